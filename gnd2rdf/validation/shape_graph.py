"""Shapes as text, and as a graph of N-Triples terms that is quick to build and to ask."""

from collections.abc import Iterable, Iterator
from functools import cache

from gnd2rdf.errors import InputError
from gnd2rdf.model.terms import PREFIXES as DATA_PREFIXES
from gnd2rdf.model.terms import split_literal
from gnd2rdf.model.vocab import DATA

PREFIXES = {
    "sh": "http://www.w3.org/ns/shacl#",
    **{name: f"https://w3id.org/gnd2rdf/shapes/{name}#" for name in ("rule", "is", "guide", "meta")},
}
_ALL_PREFIXES = PREFIXES | DATA_PREFIXES
_FOLDER = DATA / "shapes"
_REPEATS = ("sh:inversePath", "sh:zeroOrMorePath", "sh:oneOrMorePath", "sh:zeroOrOnePath")

Triple = tuple[str, str, str]


@cache
def term(name: str) -> str:
    prefix, _, local = name.partition(":")
    return f"<{_ALL_PREFIXES[prefix]}{local}>"


def local_name(iri: str) -> str:
    return iri[1:-1].rstrip("/").replace("#", "/").rpartition("/")[2]


def compact(iri: str) -> str:
    """A term as a prefixed name, where a prefix fits."""
    local = local_name(iri)
    return next((f"{p}:{local}" for p, space in _ALL_PREFIXES.items() if iri == f"<{space}{local}>"), iri)


def rule_sets() -> list[str]:
    """The names for `--rules`: `gnd`, on which the others build, and each subfolder of shapes/."""
    return ["gnd", *sorted(path.name for path in _FOLDER.iterdir() if path.is_dir())]


def shapes_turtle(rules: Iterable[str] = ()) -> str:
    """The GND's shapes, with those of the named rule sets, as one Turtle document."""
    folders = [_FOLDER]
    for name in dict.fromkeys(rules):
        if name not in rule_sets():
            raise InputError(f'there is no rule set "{name}"; use one of {", ".join(rule_sets())}')
        folders += [_FOLDER / name] if name != "gnd" else []
    prefixes: dict[str, None] = {}
    body = []
    for path in (path for folder in folders for path in sorted(folder.glob("*.ttl"))):
        body.append(f"\n#### {path.relative_to(_FOLDER).as_posix()}\n")
        for line in path.read_text(encoding="utf-8").splitlines(keepends=True):
            if line.startswith("@prefix"):
                prefixes[line] = None
            else:
                body.append(line)
    return "".join([*sorted(prefixes), *body])


class ShapeGraph:
    def __init__(self, triples: Iterable[Triple]) -> None:
        self.triples = list(triples)
        self.nodes: dict[str, dict[str, list[str]]] = {}
        for subject, predicate, value in self.triples:
            self.nodes.setdefault(subject, {}).setdefault(predicate, []).append(value)

    def values(self, node: str, name: str) -> list[str]:
        return self.nodes.get(node, {}).get(term(name), [])

    def value(self, node: str, name: str) -> str:
        return next(iter(self.values(node, name)), "")

    def text(self, node: str, name: str, lang: str = "en") -> str:
        """The literal in this language, else one without a language, else the English one, else any."""
        literals = (split_literal(value) for value in self.values(node, name) if value[0] == '"')
        texts = {tag.partition("-")[0].lower(): text for text, tag, _ in literals}
        return texts.get(lang) or texts.get("") or texts.get("en") or next(iter(texts.values()), "")

    def objects(self, name: str) -> list[str]:
        predicate = term(name)
        return [value for node in self.nodes.values() for value in node.get(predicate, ())]

    def members(self, node: str) -> Iterator[str]:
        while first := self.value(node, "rdf:first"):
            yield first
            node = self.value(node, "rdf:rest")

    def path_turtle(self, path: str) -> str:
        """A property path as Turtle."""
        if not path.startswith("_:"):
            return path
        if self.value(path, "rdf:first"):
            return f"( {' '.join(map(self.path_turtle, self.members(path)))} )"
        name = next(name for name in ("sh:alternativePath", *_REPEATS) if self.value(path, name))
        return f"[ {name} {self.path_turtle(self.value(path, name))} ]"

    def ntriples(self) -> str:
        return "".join([f"{s} {p} {o} .\n" for s, p, o in self.triples])


@cache
def built_in(rules: tuple[str, ...]) -> ShapeGraph:
    from pyoxigraph import RdfFormat, parse

    quads = parse(shapes_turtle(rules), RdfFormat.TURTLE)
    return ShapeGraph((str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads)
