"""Write the shapes that follow from the tables, and the table of rules in docs/reference/rules.md.

python tools/make_shapes.py           writes them
python tools/make_shapes.py --check   fails if a file is not current
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import make_links_shapes as links
import make_shapes_messages as messages
import make_shapes_names as names
import make_shapes_ontology as ontology
import make_shapes_repeats as repeats
import make_shapes_scripts as scripts
import make_shapes_typed_names as typed_names
import make_shapes_types as types
from make_shapes_text import document

from gnd2rdf.validation.rule_sets import rule_sets, shapes_turtle
from gnd2rdf.validation.rules import Rule, rule_book
from gnd2rdf.validation.shape_graph import ShapeGraph, term

ROOT = Path(__file__).resolve().parents[1]
START, END = "<!-- rules: made by tools/make_shapes.py -->\n", "<!-- end of rules -->\n"
SHAPES = {
    "generated-records.ttl": ("Which nodes are records.", ontology.records),
    "generated-domains.ttl": ("The record types that may have each property.", ontology.domains),
    "generated-types.ttl": ("What must suit the type of a record.", types.types),
    "generated-value-kinds.ttl": ("Whether a property takes a text or a link.", ontology.value_kinds),
    "generated-code-lists.ttl": ("The value vocabularies, and the codes of 5XX.", ontology.code_lists),
    "generated-name-codes.ttl": ("$4 in variant names.", names.name_codes),
    "generated-repeatability.ttl": ("The subfields that may not be repeated.", repeats.gnd),
    "generated-typed-names.ttl": ("Names of persons in a 5XX without a link.", typed_names.typed_names),
    "generated-scripts.ttl": (
        "The codes of scripts and languages, and which text is Latin.",
        scripts.scripts,
    ),
    "links/generated-ranges.ttl": ("The record types that each relation may point to.", links.link_ranges),
    "nl/generated-repeatability.ttl": ("The subfields marked NR in the Swiss table.", repeats.nl),
}


def _elsewhere(rule: Rule, graph: ShapeGraph) -> str:
    """How much of a rule another validator enforces. tests/validation/test_other_validators.py checks it."""
    node = term(f"rule:{rule.id}")
    parts = [node, *(part for part in graph.nodes if graph.value(part, "dcterms:isPartOf") == node)]
    targeted = [
        part
        for part in parts
        if graph.value(part, "sh:targetSubjectsOf") or graph.value(part, "sh:targetClass")
    ]
    if not targeted:
        return "no"
    if all(graph.value(part, "sh:sparql") for part in targeted):
        return "SPARQL"
    missed = graph.text(node, "meta:missedInRdf")
    return f"partly: not {missed}" if missed else "wholly"


def _table(rules: list[Rule], rule_set: str) -> str:
    graph = ShapeGraph.from_turtle(shapes_turtle([rule_set]))
    rows = (
        f"| `{rule.id}` | {rule.severity} | {rule.label} | {', '.join(rule.fields)} "
        f"| {'; '.join(rule.sources)} | {rule.repair} | {_elsewhere(rule, graph)} |\n"
        for rule in rules
    )
    head = "| Rule | Severity | What it demands | Fields | Source | What `fix` does | Other validators |"
    return f"{head}\n{'|---' * 7}|\n{''.join(rows)}"


def _rules_page(page: str) -> str:
    base = rule_book().rules
    # The SPARQL constraint for the check digit of the GND id comes with `links`.
    text = f"\n{_table(list(base.values()), 'links')}"
    for name in rule_sets()[1:]:
        added = [rule for rule in rule_book((name,)).rules.values() if rule.id not in base]
        text += f"\n### Added by `--rules {name}`\n\n{_table(added, name)}"
    return f"{page.partition(START)[0]}{START}{text}\n{END}{page.partition(END)[2]}"


def files() -> Iterator[tuple[Path, str]]:
    for name, (topic, make) in SHAPES.items():
        yield ROOT / "shapes" / name, document(topic, make())
    for folder in "", "gnd-older", "nl", "format":
        blocks = messages.from_templates(ROOT / "shapes" / folder)
        topic = "sh:message for the shapes that have a template in meta:message."
        yield ROOT / "shapes" / folder / "generated-messages.ttl", document(topic, blocks)
    page = ROOT / "docs/reference/rules.md"
    yield page, _rules_page(page.read_text(encoding="utf-8"))


def main(check: bool) -> None:
    for path, text in files():
        if not check:
            path.write_text(text, encoding="utf-8")
        elif not path.is_file() or path.read_text(encoding="utf-8") != text:
            sys.exit(f"{path.relative_to(ROOT)} is not current; run python tools/make_shapes.py")


if __name__ == "__main__":
    main(check=sys.argv[1:] == ["--check"])
