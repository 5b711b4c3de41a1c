"""From SHACL results and the faults of checks in code to findings."""

import re
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage
from gnd2rdf.model.terms import literal
from gnd2rdf.validation.advice import details_for
from gnd2rdf.validation.faults import Fault, LocatedFault, field_place, field_text, origin_of
from gnd2rdf.validation.findings import DAMAGED, Finding, Result
from gnd2rdf.validation.locator import FaultLocation, Locator, shortened
from gnd2rdf.validation.messages import field_tags, fill, pica3_tag, subfield_code, subfield_codes
from gnd2rdf.validation.rules import RuleBook, Shape
from gnd2rdf.validation.shape_graph import local_name, term
from gnd2rdf.validation.values import faulty_values

_IN_CODE = term("meta:CodeConstraintComponent")

_TAG = re.compile("[0-9][0-9X]{2}").fullmatch

_Keys = tuple[tuple[str, str], ...]


class _Found(NamedTuple):
    location: FaultLocation
    result: Result
    shape: Shape
    fault: Fault | None = None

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
        _Found(location, result, shape)
        for result, shape in results
        if shape.rule not in ignored
        for location in faulty_values(result, shape, locator, rules.graph)
    ]
    for fault in faults:
        result = _in_code(fault.rule, locator.root, fault.value)
        if (shape := rules.shapes.get(result.shape)) and shape.rule not in ignored:
            found.append(_Found(_location(fault, shape, locator), result, shape, fault))
    found.sort(
        key=lambda f: (f.location.field or 0, f.location.tag, f.shape.rule, f.location.value, f.result)
    )
    origin = origin_of(description, locator)
    authority = description.authority
    record = authority.record if authority else None
    for (at, result, shape, in_code), others in _one_for_each_fault(found):
        details = {
            **details_for(shape.message, description, locator, at),
            **(in_code.details if in_code else {}),
        }
        if at.subfield:
            details["code"] = code = subfield_code(at.subfield, shape.kind, origin.dialect)
            details.setdefault("subfield", f'{code} "{at.value}"' if at.value else code)
        if "code" not in details and authority and at.field is not None and at.position >= 0:
            details["code"] = f"${authority.subfield(at.field, at.position)[0]}"
        tag, line = field_place(description, at.field)
        content = record.fields[at.field][1] if record and at.field is not None else ""
        name = "" if record and record.lines else locator.variant_name(at.field, at.node)
        yield replace(
            _finding(
                LocatedFault(origin, shape.rule, tag or at.tag, line, at.value, details, content, at.field),
                shape,
                result,
                rules.lang,
            ),
            name=shortened(name) if name != at.value else "",
            stands_for=others,
            former_value=in_code.former_value if in_code else "",
        )


def _location(fault: Fault, shape: Shape, locator: Locator) -> FaultLocation:
    if fault.node:
        index, tag = locator.field_of(fault.node)
    elif fault.field is not None or fault.tag:
        index, tag = fault.field, fault.tag or locator.tag(fault.field)
    else:
        index, tag = locator.field(shape.element, fault.value, "".join(shape.shows[:1]))
    position = fault.position
    # The rules on whole fields show one of the field's values only to tell it from the others.
    if position < 0 and not shape.rule.startswith("field-"):
        position = locator.position(index, fault.value)
    return FaultLocation(index, tag, fault.value, fault.node, fault.subfield, position)


def _one_for_each_fault(found: list[_Found]) -> Iterator[tuple[_Found, _Keys]]:
    """Drop the results that yield to another in their field; pair the rest with those they replace."""
    first: dict[tuple[int | str, str, str | None], int] = {}
    for number, item in enumerate(found):
        for name, value in product(
            (item.shape.rule, local_name(item.result.shape)), (item.location.value, None)
        ):
            first.setdefault((item.where, name, value), number)
    dropped: dict[int, list[tuple[str, str]]] = {}
    kept = []
    for number, item in enumerate(found):
        value = item.location.value if item.shape.per_value else None
        better = (first.get((item.where, rule, value), number) for rule in item.shape.yields_to)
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
        subfield=details.get("code", "")[1:] if details.get("code", "").startswith("$") else "",
        source_field=field_text(origin.dialect, fault.tag, fault.content)
        if fault.content and not origin.is_row
        else "",
        pica3=pica3_tag(origin.dialect, fault.tag),
        repairable=bool(details.get("repairable") and fault.content and not origin.is_row),
        index=fault.field,
        is_column=origin.is_row and not _TAG(fault.tag),
        former_record=origin.former_record,
    )
