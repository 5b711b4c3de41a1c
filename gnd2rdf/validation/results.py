"""From SHACL results and the faults of checks in code to findings."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage
from gnd2rdf.model.terms import is_blank, literal
from gnd2rdf.validation.faults import Details, Fault, LocatedFault, field_place, field_text, origin_of
from gnd2rdf.validation.findings import DAMAGED, Finding, Result
from gnd2rdf.validation.locator import FaultLocation, Locator, shortened
from gnd2rdf.validation.messages import field_tags, fill, pica3_tag, subfield_code, subfield_codes
from gnd2rdf.validation.rules import RuleBook, Shape
from gnd2rdf.validation.shape_graph import local_name, term

_IN_CODE = term("meta:CodeConstraintComponent")

_Keys = tuple[tuple[str, str], ...]


class _Found(NamedTuple):
    location: FaultLocation
    result: Result
    shape: Shape
    details: Details

    @property
    def where(self) -> int | str:
        """The field, as far as it is known. In RDF, a blank node stands for it."""
        at = self.location
        return at.field if at.field is not None else at.node or f"{at.tag} {at.value}"


def findings_of(
    description: Description,
    results: Iterable[tuple[Result, Shape]],
    faults: Iterable[Fault],
    rules: RuleBook,
    ignored: frozenset[str],
) -> Iterator[Finding]:
    """The findings of one record, in the order of its fields."""
    locator = Locator(description)
    found = [
        _Found(location, result, shape, {})
        for result, shape in results
        if shape.rule not in ignored
        for at_field in _at_fields(result, shape, locator)
        for location in locator.locate(at_field, shape)
    ]
    for fault in faults:
        result = _in_code(fault.rule, locator.root, fault.value)
        if (shape := rules.shapes.get(result.shape)) and shape.rule not in ignored:
            found.append(_Found(_location(fault, shape, locator), result, shape, fault.details))
    found.sort(
        key=lambda f: (f.location.field or 0, f.location.tag, f.shape.rule, f.location.value, f.result)
    )
    origin = origin_of(description, locator)
    authority = description.authority
    has_lines = bool(authority and authority.record.lines)
    for (location, result, shape, details), others in _one_for_each_fault(found):
        index, tag, value, node, subfield = location[:5]
        code = subfield_code(subfield, shape.kind, origin.dialect) if subfield else details.get("code", "")
        if subfield:
            details = {"subfield": f'{code} "{value}"' if value else code, **details}
        if shape.rule == "invisible-character":
            details = {
                "invisible": ", ".join(f"U+{ord(c):04X}" for c in dict.fromkeys(value) if not c.isprintable())
            }
        source = field_text(authority.record, index) if authority and index is not None else ""
        line = field_place(description, index)[1]
        finding = _finding(
            LocatedFault(origin, shape.rule, tag, line, value, details, source), shape, result, rules.lang
        )
        name = "" if has_lines else locator.variant_name(index, node)
        yield replace(
            finding,
            name=shortened(name) if name != value else "",
            stands_for=others,
            subfield=code[1:] if isinstance(code, str) and code.startswith("$") else "",
            index=index,
        )


def _at_fields(result: Result, shape: Shape, locator: Locator) -> list[Result]:
    """A result about a value, once for each field that has the value. SHACL reports a value only once."""
    if not (shape.steps and result.value) or is_blank(result.value):
        return [result]
    nodes = [result.focus]
    for step in shape.steps[:-1]:
        reached = [value for node in nodes for value in locator.values(node, *step)]
        nodes = list(dict.fromkeys([*nodes, *reached] if "" in step else reached))
    found = [
        result._replace(focus=node, path=name)
        for node in nodes
        for name in shape.steps[-1]
        if result.value in locator.values(node, name)
    ]
    return found or [result]


def _location(fault: Fault, shape: Shape, locator: Locator) -> FaultLocation:
    if fault.node:
        index, tag = locator.field_of(fault.node)
    elif fault.field is not None or fault.tag:
        index, tag = fault.field, fault.tag or locator.tag(fault.field)
    else:
        index, tag = locator.field(shape.element, fault.value, "".join(shape.shows[:1]))
    return FaultLocation(index, tag, fault.value, fault.node, fault.subfield)


def _one_for_each_fault(found: list[_Found]) -> Iterator[tuple[_Found, _Keys]]:
    """Drop the results that yield to another in their field; pair the rest with those they replace."""
    first: dict[tuple[int | str, str], int] = {}
    for number, item in enumerate(found):
        for name in item.shape.rule, local_name(item.result.shape):
            first.setdefault((item.where, name), number)
    dropped: dict[int, list[tuple[str, str]]] = {}
    kept = []
    for number, item in enumerate(found):
        better = (first.get((item.where, rule), number) for rule in item.shape.yields_to)
        if (winner := next((other for other in better if other != number), None)) is None:
            kept.append(number)
        else:
            dropped.setdefault(winner, []).append((item.shape.rule, item.location.value))
    return ((found[number], tuple(dropped.get(number, ()))) for number in kept)


def finding_of_damage(damage: Damage) -> Finding:
    """A record without an id is told from other damaged ones by a checksum of its bytes."""
    value = damage.kind
    if damage.data and not damage.record_id:
        value += f" ({zlib.crc32(damage.data):08x})"
    place = damage.place
    return Finding(
        damage.record_id,
        "",
        DAMAGED,
        "violation",
        damage.message,
        value,
        place.file,
        place.position,
        line=place.line,
        number=place.number,
        result=_in_code(DAMAGED, "[]", value),
    )


def finding_across_records(fault: LocatedFault, rules: RuleBook) -> Finding:
    result = _in_code(fault.rule, f"<{fault.origin.iri}>", fault.value)
    return _finding(fault, rules.shapes[result.shape], result, rules.lang)


def _in_code(rule: str, focus: str, value: str) -> Result:
    return Result(term(f"rule:{rule}"), focus, _IN_CODE, value and literal(value))


def _finding(fault: LocatedFault, shape: Shape, result: Result, lang: str) -> Finding:
    origin = fault.origin
    after_creator = origin.dialect.startswith("marc") and not fault.tag.endswith("30")
    codes = subfield_codes(shape.kind, shape.dialect, origin.dialect, after_creator)
    details = {k: text if isinstance(text, str) else text[lang == "de"] for k, text in fault.details.items()}
    return Finding(
        origin.record,
        fault.tag,
        shape.rule,
        shape.severity,
        fill(shape.message, codes, field_tags(origin.dialect), fault.value, details),
        fault.value,
        origin.file,
        fault.line or origin.number,
        origin.heading,
        origin.iri,
        fault.line,
        origin.number,
        result=result._replace(path=result.path or shape.path),
        record_type=origin.record_type,
        source_field=fault.source_field,
        pica3=pica3_tag(origin.dialect, fault.tag),
    )
