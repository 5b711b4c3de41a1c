"""What became of each subfield of a record, read from the trace of its mapping."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from gnd2rdf import mapping
from gnd2rdf.mapping.tracing import Trace, Triple
from gnd2rdf.model.authority import WHOLE_FIELD, Address, Authority, code_in
from gnd2rdf.model.description import Description
from gnd2rdf.model.format import field_format, reason_left_out
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.records import SUBFIELD, is_control_field
from gnd2rdf.model.rows import RowRecord

MAPPED, REDUNDANT, LEFT_OUT, NOT_MAPPED = "mapped", "redundant", "left out", "not mapped"
COLUMNS = ("record", "field", "subfield", "value", "fate", "detail")
UNEXPLAINED = "has no effect on the triples"
"""The detail of a subfield that is lost and not counted. That is a fault in gnd2rdf."""

_LINKED_TAG = re.compile(r"\x1f6(\d{3})").search

_Fate = tuple[str, str]
_MAPPED = MAPPED, ""


class SubfieldFate(NamedTuple):
    code: str
    value: str
    fate: str
    detail: str


@dataclass(slots=True)
class ExplainedField:
    tag: str
    indicators: str
    subfields: list[SubfieldFate]
    """A control field, and a field without subfields, has one with an empty code."""
    triples: list[Triple]
    column: str = ""
    """The heading of the column that gave the field, in a row of a table."""


@dataclass(slots=True)
class Explanation:
    record: str
    """The GND id, else the control number, else the IRI."""
    read_as: str
    fields: list[ExplainedField]
    other_triples: list[Triple]
    """Those that come from no one field."""


def explain(description: Description) -> Explanation:
    """Explain a record that was mapped to the profile `full`."""
    authority = description.authority
    assert authority is not None
    trace = mapping.trace(description)
    fates = _Fates(authority, trace)
    fields = [fates.of_field(index) for index in range(len(authority.fields))]
    if isinstance(authority.record, RowRecord):
        for field, column in zip(fields, authority.record.columns, strict=True):
            field.column = column
    others = []
    for triple in description.triples():
        if not (givers := trace.givers.get(triple)):
            others.append(triple)
        elif len(givers) == 1:
            fields[givers[0][0]].triples.append(triple)
        else:
            for index in {index for index, _ in givers}:
                fields[index].triples.append(triple)
    record = authority.gnd_id or authority.control_number or description.iri
    return Explanation(record, authority.read_as, fields, others)


class _Fates:
    def __init__(self, authority: Authority, trace: Trace) -> None:
        self._authority = authority
        self._trace = trace
        self._has_control_fields = not authority.record.dialect.startswith("pica")
        self._reported = set(trace.reported)
        self._joined = {(field, position): (field, into) for field, position, into in authority.joined}
        self._twins = dict(trace.twins)
        self._used = set(trace.needed)
        self._giving = set()
        repeated = []
        for givers in trace.givers.values():
            field, positions = givers[0]
            self._giving.add(field)
            for position in positions:
                self._used.add((field, position))
            if len(givers) > 1:
                repeated += [(source, (field, positions[0])) for source in givers[1:]]
        # A subfield that gives a triple again is redundant, unless it could only go together with others.
        together = [[(f, at), into] for (f, at), into in self._joined.items() if into[1] != WHOLE_FIELD]
        for (field, positions), first in repeated:
            idle = {(field, at) for at in positions if at != WHOLE_FIELD or len(positions) == 1} - self._used
            self._twins |= {address: first for address in idle if address not in self._twins}
            together += [[*idle]] if len(idle) > 1 else []
        self._used.update(a for group in together if group[-1] in self._twins for a in group)

    def of_field(self, index: int) -> ExplainedField:
        tag, content = self._authority.record.fields[index][0], self._authority.fields[index][1]
        if self._has_control_fields and is_control_field(tag):
            return ExplainedField(
                tag, "", [SubfieldFate("", content, *self._fate(index, WHOLE_FIELD, ""))], []
            )
        indicators, *subfields = content.split(SUBFIELD)
        fates = []
        for position, subfield in enumerate(subfields or [""]):
            address = index, position
            is_mapped = address in self._used and address not in self._reported
            fate, detail = _MAPPED if is_mapped else self._fate(index, position, subfield)
            fates.append(SubfieldFate._make((subfield[:1], subfield[1:], fate, detail)))
        return ExplainedField(tag, indicators, fates, [])

    def _fate(self, index: int, position: int, subfield: str) -> _Fate:
        address = index, position
        if address in self._reported and position != WHOLE_FIELD:
            return NOT_MAPPED, "Not understood" + (", and kept as text" if address in self._used else "")
        if (index, WHOLE_FIELD) in self._reported:
            return _MAPPED if address in self._used else self._whole_field(index)
        if address in self._used:
            return _MAPPED
        if into := self._joined.get(address):
            if into in self._used or (into[1] == WHOLE_FIELD and index in self._giving):
                return _MAPPED
            address = address if into[1] == WHOLE_FIELD else into
        if twin := self._twins.get(address):
            return REDUNDANT, self._named(twin)
        if position != WHOLE_FIELD and not without_marks(subfield[len(code_in(subfield)) :]).strip():
            return LEFT_OUT, "Empty"
        reason = self._trace.omitted.get(address) or self._reason(index, subfield)
        return (LEFT_OUT, reason) if reason else (NOT_MAPPED, UNEXPLAINED)

    def _whole_field(self, index: int) -> _Fate:
        """The fate of the subfields of a field that was not read."""
        record = self._authority.record
        tag, content = record.fields[index][0], self._authority.fields[index][1]
        if reason := reason_left_out(record.dialect, tag):
            return LEFT_OUT, reason
        if not (content if self._has_control_fields and is_control_field(tag) else SUBFIELD in content):
            return NOT_MAPPED, "The field is empty"
        field = self._authority.format_of(index)
        return NOT_MAPPED, "The field is not understood" if field and field.element else "Unknown field"

    def _reason(self, index: int, subfield: str) -> str:
        """Why the format leaves a subfield out where it gives nothing."""
        authority = self._authority
        dialect = "marc21" if authority.outside_gnd else authority.record.dialect
        field = authority.format_of(index)
        if field and field.element == "otherScript" and (linked := _LINKED_TAG(authority.fields[index][1])):
            field = field_format(dialect, linked[1])
        if field is None or not subfield:
            return field.left_out if field else ""
        return field.reason_left_out(dialect, subfield)

    def _named(self, twin: Address) -> str:
        tag, content = self._authority.record.fields[twin[0]]
        if self._has_control_fields and is_control_field(tag):
            return f"{tag} {content}"
        if twin[1] == WHOLE_FIELD:
            is_name = getattr(self._authority.format_of(twin[0]), "element", "") in ("heading", "variant")
            return f"{tag}, whose kind of name shows the type" if is_name else tag
        subfield = "".join(self._authority.subfield(*twin))
        return f"{tag} ${subfield[:1]} {without_marks(subfield[1:])}"
