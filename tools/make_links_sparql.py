"""What the SPARQL constraints of the published shapes have in common."""

import re
from collections.abc import Iterable
from textwrap import dedent, indent

from make_format_shapes import declared
from make_shapes_text import RuleText, Text, wrapped

from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.shape_graph import compact

TYPES = table("record-types")
HEADINGS = {row["type"]: f"gndo:preferredName{row['suffix']}" for row in TYPES}
RETIRED = "owl:deprecated|dcterms:isReplacedBy|gndx:splitInto"
# From a link by IDN to its record. Where a GND id has no hyphen, it is the record's IDN too.
BY_IDN = "gndx:idn/(^gndx:idn/^wdrs:describedby|^gndo:gndIdentifier)"
TO_RECORD = f"({BY_IDN})?"


def listed(terms: Iterable[str], between: str) -> str:
    return wrapped(between.join(sorted(map(compact, terms))))


def is_live(node: str) -> str:
    return f"FILTER NOT EXISTS {{ {node} {RETIRED} ?retired }}"


def same_file(node: str) -> str:
    """Two records are of one authority file if both are the GND's, or both have one namespace."""
    outside = "EXISTS {{ {} wdrs:describedby/gndx:outsideGnd ?outside }}".format
    space = 'REPLACE(STR({}), "[^/:]+$", "")'.format
    return f"""FILTER IF({outside("$this")},
        {space("$this")} = {space(node)}, !{outside(node)})"""


def constraint(rule: RuleText, part: str, message: Text, targets: str, pattern: str, *more: str) -> str:
    shown = " ?value" if "?value" in pattern else ""
    query = f"SELECT DISTINCT $this{shown} WHERE {{\n{indent(dedent(pattern).strip(), '    ')}\n}}"
    used = dict.fromkeys(name for name in re.findall(r"(?<![\w?])([a-z]+):", query) if name in PREFIXES)
    text = "".join(f"PREFIX {name}: <{PREFIXES[name]}>\n" for name in used) + query
    select = f'sh:sparql [ sh:select """\n{indent(text, " " * 8)}""" ]'
    return rule.part(part, message, f"sh:targetSubjectsOf {targets}", *more, select)


def of_live_records(
    rule: str, message: Text, pattern: str, *more: str, targets: str = "", part: str = ""
) -> str:
    targets = targets or wrapped(", ".join(dict.fromkeys(HEADINGS.values())))
    return constraint(
        declared(rule), part or "graph", message, targets, f"{pattern}\n    {is_live('$this')}", *more
    )
