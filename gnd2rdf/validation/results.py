"""From SHACL results and the faults of checks in code to findings."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import literal
from gnd2rdf.validation.faults import Details, Fault, LocatedFault, field_place, origin_of
from gnd2rdf.validation.findings import Finding, Result
from gnd2rdf.validation.locator import Locator
from gnd2rdf.validation.messages import field_tags, fill, subfield_codes
from gnd2rdf.validation.rules import RuleBook, Shape
from gnd2rdf.validation.shape_graph import term

_IN_CODE = term("meta:CodeConstraintComponent")


class _InField(NamedTuple):
    field: int | None
    tag: str
    value: str
    result: Result
    shape: Shape
    details: Details


def findings_of(
    description: Description,
    results: Iterable[tuple[Result, Shape]],
    faults: Iterable[Fault],
    rules: RuleBook,
    ignored: frozenset[str],
) -> Iterator[Finding]:
    """The findings of one record, in the order of its fields."""
    locator = Locator(description)
    located = [_InField(*locator.locate(result, shape), result, shape, {}) for result, shape in results]
    for fault in faults:
        result = _in_code(fault.rule, locator.root, fault.value)
        if shape := rules.shapes.get(result.shape):
            index, tag = fault.field, fault.tag or locator.tag(fault.field)
            if index is None and not tag:
                index, tag = locator.field(shape.element, fault.value)
            located.append(_InField(index, tag, fault.value, result, shape, fault.details))
    located = [item for item in located if item.shape.rule not in ignored]
    located.sort(key=lambda item: (item.field or 0, item.tag, item.shape.rule, item.value, item.result))
    broken = {(item.field, item.shape.rule) for item in located}
    origin = origin_of(description, locator)
    has_lines = bool(description.authority and description.authority.record.lines)
    for index, tag, value, result, shape, details in located:
        if any((index, rule) in broken for rule in shape.yields_to):
            continue
        fault_at = LocatedFault(origin, shape.rule, tag, field_place(description, index)[1], value, details)
        name = "" if has_lines else locator.variant_name(index, result.focus)
        yield _finding(fault_at, shape, result, rules.lang, name if name != value else "")


def finding_across_records(fault: LocatedFault, rules: RuleBook) -> Finding:
    result = _in_code(fault.rule, f"<{fault.origin.iri}>", fault.value)
    return _finding(fault, rules.shapes[result.shape], result, rules.lang)


def _in_code(rule: str, focus: str, value: str) -> Result:
    return Result(term(f"rule:{rule}"), focus, _IN_CODE, value and literal(value))


def _finding(fault: LocatedFault, shape: Shape, result: Result, lang: str, name: str = "") -> Finding:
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
        name,
        result._replace(path=result.path or shape.path),
    )
