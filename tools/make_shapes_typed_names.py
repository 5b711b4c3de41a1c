"""The rules on a person's name, again for a name that is typed into a 5XX without a link.

SHACL has no path for "any property", so the way from the record to such a name lists all relations.
"""

from collections.abc import Iterator

from make_shapes_text import RuleText, members

from gnd2rdf.model.vocab import DATA, table
from gnd2rdf.validation.shape_graph import ShapeGraph, compact, local_name, term

_PARTS = ("surname", "forename", "prefix", "personalName")
_EITHER = "sh:or ( [ sh:path gndo:personalName ; sh:maxCount 0 ] [ sh:path gndo:surname ; sh:maxCount 0 ] )"
# By shape: the property of the faulty value where the path can lead to it, and the constraint.
CONSTRAINTS = {
    "surname-comma": ("gndo:surname", "sh:node is:Surname"),
    "date-impossible.name": ("gndx:date", "sh:not is:ImpossibleDate"),
    "surname-and-personal-name": ("", _EITHER),
    **{
        f"subfield-repeated.person.{part}": (
            "",
            f"sh:or ( [ sh:path gndo:{part} ; sh:maxCount 1 ] )",
        )
        for part in _PARTS
    },
}


def typed_names() -> Iterator[str]:
    files = ("form.ttl", "headings.ttl", "in-code.ttl", "generated-repeatability.ttl")
    graph = ShapeGraph.from_turtle("".join((DATA / "shapes" / name).read_text("utf-8") for name in files))
    links = {row["property"] for row in table("properties") if row["value"] == "link"}
    relations = sorted(links & {row["property"] for row in table("relation-codes")})
    yield f"_:relations sh:alternativePath {members(['gndx:relation', *relations])} .\n"
    for name, (value, constraint) in CONSTRAINTS.items():
        shape, (rule, _, part) = term(f"rule:{name}"), name.partition(".")
        severity = local_name(graph.value(shape, "sh:severity"))
        notes = [f"meta:shows {compact(shown)}" for shown in graph.values(shape, "meta:shows")]
        notes += [f"meta:yieldsTo {compact(other)}.typed" for other in graph.values(shape, "meta:yieldsTo")]
        yield RuleText(rule, severity, ("", ""), "", "").part(
            f"{part}.typed".lstrip("."),
            (graph.text(shape, "sh:message", "en"), graph.text(shape, "sh:message", "de")),
            *notes,
            "sh:targetSubjectsOf gndx:preferredNameEntity, wdrs:describedby",
            f"sh:path ( _:relations [ sh:zeroOrOnePath gndx:target ] gndx:targetName {value} )",
            constraint,
        )
