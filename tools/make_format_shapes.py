"""The shapes for what RDF shows of the tables in vocab/format/."""

from collections.abc import Iterator
from functools import cache

from make_shapes_text import RuleText, from_record, members, quoted, statements, step, strings

from gnd2rdf.dialects.pica_names import K10PLUS
from gnd2rdf.model.format import FIELDS, SUBFIELDS
from gnd2rdf.model.vocab import DATA, table
from gnd2rdf.validation.format import conditions as table_of
from gnd2rdf.validation.format.conditions import RDF_PATHS, Term
from gnd2rdf.validation.format.forms import expanded
from gnd2rdf.validation.shape_graph import ShapeGraph, local_name, term

OUTSIDE_GND = ["wdrs:describedby", "gndx:outsideGnd"]

_CLASSES = {row["type"]: row["class"] for row in table("record-types")}
_HEADINGS = {row["type"]: f"gndo:preferredName{row['suffix']}" for row in table("record-types")}
_ELEMENTS = {field.pica3: field.element for field in FIELDS}
_ON_ABOUT = {row.property for row in SUBFIELDS if row.on == "about"}


@cache
def _written_by_hand() -> ShapeGraph:
    files = (path for name in ("format", "links") for path in sorted((DATA / "shapes" / name).glob("*.ttl")))
    texts = [path.read_text(encoding="utf-8") for path in files if not path.name.startswith("generated")]
    return ShapeGraph.from_turtle("".join(texts))


def declared(rule: str) -> RuleText:
    """A rule of the hand-written files, to which parts are added."""
    severity = local_name(_written_by_hand().value(term(f"rule:{rule}"), "sh:severity"))
    return RuleText(rule, severity, ("", ""), "", "")


def _path(steps: list[str]) -> str:
    return f"sh:path {steps[0] if len(steps) == 1 else members(steps)}"


def _shape(part: Term, holds: bool) -> str:
    """The shape of a record for which the term holds, or for which it does not."""
    if part.name == "type" and holds == part.negated and not {"person", "name"} & set(part.codes):
        # A wrong entity code adds the class of another type, but not its heading.
        headings = step(_HEADINGS[name] for name in part.codes)
        return f"[ sh:property [ sh:path {headings} ; sh:maxCount 0 ] ]"
    if part.name == "type":
        path, values = "sh:path rdf:type", members(_CLASSES[name] for name in part.codes)
    else:
        path, values = _path(RDF_PATHS[part.name]), strings(part.codes)
    if holds == part.negated:
        return f"[ {path} ; sh:not [ sh:in {values} ] ]" if part.codes else f"[ {path} ; sh:maxCount 0 ]"
    if len(part.codes) == 1:
        return f"[ {path} ; sh:hasValue {values[2:-2]} ]"
    assert not part.codes or part.name == "type", "several codes are needed only of a type"
    if part.codes:
        return " ".join(f"[ {path} ; sh:hasValue {_CLASSES[name]} ]" for name in part.codes)
    return f"[ {path} ; sh:minCount 1 ]"


def conditions() -> Iterator[str]:
    """A record passes if it meets the demand, if the condition does not apply, or if it is exempt."""
    exempt = [f"[ {_path(steps)} ; sh:minCount 1 ]" for steps in (OUTSIDE_GND, ["owl:deprecated"])]
    exempt.append("is:OnlyInK10plus")
    yield statements(
        "is:OnlyInK10plus",
        "a sh:NodeShape",
        'rdfs:comment "A record that K10plus keeps beside its copy of the GND."@en',
        "sh:property [ sh:path gndo:gndIdentifier ; sh:maxCount 0 ] ,\n        "
        f'[ {_path(["wdrs:describedby", "gndx:controlNumber"])} ; sh:minCount 1 ; sh:pattern "^.{K10PLUS}" ]',
    )
    for row in table_of.conditions(in_rdf=True):
        ways = [_shape(part, True) for part in row.needs] + [_shape(part, False) for part in row.excludes]
        path = RDF_PATHS[row.field]
        if row.most:
            ways.append(f"[ {_path(path)} ; sh:maxCount {row.most} ]")
        ways += [_shape(part, False) for part in row.when] + exempt
        # Only the profile full has this property, and only there does a missing triple mean a missing field.
        target = path[0] if row.most else "gndx:preferredNameEntity"
        yield declared(row.rule).part(
            row.part,
            row.message,
            f"meta:element {quoted(_ELEMENTS[row.field])}" + (f" ; meta:shows {target}" if row.most else ""),
            f"sh:targetSubjectsOf {target}",
            "sh:or (\n        " + "\n        ".join(ways) + " )",
        )


def conditions_in_code() -> Iterator[str]:
    """The messages of the conditions that RDF does not show."""
    for row in table_of.conditions(in_rdf=False):
        yield declared(row.rule).part(row.part, row.message)


def forms() -> Iterator[str]:
    """A shape for each path under which RDF shows values of a form."""
    for row in table("format/forms"):
        pattern = quoted(f"^(?:{expanded(row['pattern'])})$".replace("(?:", "(").replace("\\", "\\\\"))
        message = f"the value is not well formed; {row['en']}", f"der Wert ist falsch gebildet; {row['de']}"
        for steps in (path.split() for path in row["rdf"].split(", ") if path):
            back = [f"[ sh:inversePath {step} ]" for step in reversed(steps)]
            exempt = _path(back + (OUTSIDE_GND[1:] if steps[0] in _ON_ABOUT else OUTSIDE_GND))
            first, *onwards = ["wdrs:describedby", *steps] if steps[0] in _ON_ABOUT else steps
            yield declared(row["rule"]).part(
                "-".join(step.partition(":")[2] for step in steps),
                message,
                "meta:onlyForRdf true",
                from_record([first], *onwards),
                f"sh:or ( [ sh:pattern {pattern} ]\n        [ {exempt} ; sh:minCount 1 ] )",
            )
