"""The rule sets that `--rules` chooses from.

A rule set is a subfolder of shapes/. A subpackage of the same name here may add checks in code:

check(description) -> Iterable[Fault]                    for one record, in a worker
collect(descriptions) -> Any                             what a batch adds to the next, in a worker
across_records(complete, store, rules) -> AcrossRecords  compares the records, in the main process
"""

from collections.abc import Iterable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from gnd2rdf.errors import InputError
from gnd2rdf.model.terms import literal
from gnd2rdf.model.vocab import DATA
from gnd2rdf.validation.shape_graph import ShapeGraph

DEFAULT = "gnd"
ALL = ("format", "links")
"""What `all` adds. The other sets replace rules, so they are chosen by name."""
_FOLDER = DATA / "shapes"
# These files are for validators that hold the whole graph. Here, code checks their rules.
_SPARQL = ".sparql.ttl"
_WHOLE_GRAPH = _SPARQL, "generated-ranges.ttl"


def rule_sets() -> list[str]:
    """The names for `--rules`: `gnd`, on which the others build, and each subfolder of shapes/."""
    return [DEFAULT, *sorted(path.name for path in _FOLDER.iterdir() if path.is_dir())]


def listed(names: Iterable[str]) -> list[str]:
    """The names in an option that may be repeated, and may hold several with commas between them."""
    texts = [names] if isinstance(names, str) else names
    return [name.strip() for text in texts for name in text.split(",") if name.strip()]


def chosen(names: Iterable[str]) -> tuple[str, ...]:
    """The rule sets that these names add to the default one. Raises InputError for an unknown name."""
    known, found = rule_sets(), set()
    for name in listed(names):
        if name != "all" and name not in known:
            raise InputError(f'there is no rule set "{name}"; use one of {", ".join(known)} or all')
        found |= set(ALL) if name == "all" else {name}
    return tuple(name for name in known[1:] if name in found)


def shapes_turtle(
    rules: Iterable[str] = (), name_codes: Iterable[str] = (), whole_graph: bool = True, core: bool = False
) -> str:
    """The GND's shapes, with those of the named rule sets, as one Turtle document.

    `name_codes` are the local codes to allow in the $4 of a variant name. Without `whole_graph`, only the
    shapes that apply to a record alone are there. `core` leaves out the SPARQL constraints.
    """
    rules = listed(rules)
    folders = [_FOLDER, *(_FOLDER / name for name in chosen(rules))]
    prefixes: dict[str, None] = {}
    body = []
    for path in (path for folder in folders for path in sorted(folder.glob("*.ttl"))):
        if path.name.endswith(_WHOLE_GRAPH if not whole_graph else _SPARQL if core else ()):
            continue
        body.append(f"\n#### {path.relative_to(_FOLDER).as_posix()}\n")
        for line in path.read_text(encoding="utf-8").splitlines(keepends=True):
            if line.startswith("@prefix"):
                prefixes[line] = None
            else:
                body.append(line)
    if codes := [f"[ sh:hasValue {literal(code.lower())} ]" for code in name_codes]:
        body.append(f"\n#### Local name codes\nis:NoLocalNameCode sh:not {', '.join(codes)} .\n")
    return "".join([*sorted(prefixes), _header(rules, core), *body])


def _header(rules: Iterable[str], core: bool) -> str:
    from gnd2rdf import __version__

    sets = ", ".join(map(literal, (DEFAULT, *chosen(rules))))
    title = "GND shapes, SHACL Core only" if core else "GND shapes"
    return (
        f'\n<https://w3id.org/gnd2rdf/shapes> a owl:Ontology ; dcterms:title "{title}"@en ;\n'
        f"    owl:versionInfo {literal(__version__)} ; meta:ruleSet {sets} .\n"
    )


@cache
def built_in(rules: tuple[str, ...], name_codes: tuple[str, ...] = ()) -> ShapeGraph:
    """The shapes of these rule sets that apply to a record alone."""
    return ShapeGraph.from_turtle(shapes_turtle(rules, name_codes, whole_graph=False))


@cache
def functions(rules: tuple[str, ...], name: str) -> list[Any]:
    """The function of this name, from each of the rule sets that has one."""
    packages = (f"{__package__}.{rule_set}" for rule_set in rules)
    modules = [import_module(package) for package in packages if find_spec(package)]
    return [getattr(module, name) for module in modules if hasattr(module, name)]
