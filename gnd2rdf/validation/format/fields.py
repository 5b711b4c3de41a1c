"""The fields of one record: which are defined, repeated, identical or foreign to its type."""

import re
from collections.abc import Iterator
from functools import cached_property

from gnd2rdf.model.authority import Authority
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.records import SUBFIELD, Field
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.format.definitions import FieldDefinition, definitions, is_local
from gnd2rdf.validation.format.subfields import subfield_faults

_TYPE_LABELS = {row["type"]: (row["en"].lower(), row["de"]) for row in table("record-types")}
# DNB's system checks nothing else in a record that is redirected or deleted.
_ABOUT_THE_CHANGE = ("010", "682", "689")
_DISPLAY_TEXT = re.compile("\x1f8[^\x1f]*")
_SUBFIELD_CODE = re.compile("\x1f(?:9.:|.)")


def coded_fields(authority: Authority) -> list[Field]:
    """The fields under their own tags, with a code on every subfield. PICA3 types the first one without."""
    if authority.record.dialect != "pica3":
        return authority.fields
    pairs = zip(authority.record.fields, authority.fields, strict=True)
    return [(tag, content) for (tag, _), (_, content) in pairs]


def field_faults(authority: Authority, fields: list[Field]) -> list[Fault]:
    dialect, record_type = authority.record.dialect, authority.record_type
    defined = definitions(dialect)
    is_retired = authority.status not in ("live", "split")
    shown = _FieldTexts(authority, fields)
    local = {s.field: {value for _, value in s.parts} for s in authority.statements if s.element == "local"}
    faults: list[Fault] = []
    seen: set[FieldDefinition] = set()
    contents: set[Field] = set()
    for index, (tag, content) in enumerate(fields):
        field = defined.get(tag)
        if field is None:
            if not (is_retired or index in local or is_local(tag, dialect)):
                faults.append(Fault("field-undefined", index, shown(index), {"tag": tag}))
            continue
        if is_retired and field.pica3 not in _ABOUT_THE_CHANGE:
            continue
        left = field.left_to_default_rules
        key = tag, _DISPLAY_TEXT.sub("", content) if field.copies_target else content
        if field in seen:
            if not field.repeatable and "repeat" not in left:
                faults.append(Fault("field-repeated", index, shown(index), _named(field, tag)))
            elif key in contents and field.repeatable:
                faults.append(Fault("field-identical", index, shown(index)))
            if key in contents:
                continue
        seen.add(field)
        contents.add(key)
        if field.types and record_type and record_type not in field.types and "type" not in left:
            details = _named(field, tag) | {"type": _TYPE_LABELS[record_type]}
            faults.append(Fault("field-not-for-type", index, shown(index), details))
        if field.subfields and "subfields" not in left:
            own = _without_local(field, content, local[index]) if index in local else content
            faults += subfield_faults(field, own, index)
    return faults


def _without_local(field: FieldDefinition, content: str, values: set[str]) -> str:
    """The content without the subfields that the institution has added to the format."""
    start, *subfields = content.split(SUBFIELD)
    return SUBFIELD.join([start, *(s for s in subfields if s[:1] in field.subfields or s[1:] not in values)])


def _named(field: FieldDefinition, tag: str) -> dict[str, str | tuple[str, str]]:
    return {"tag": tag, "label": field.label}


def _values(content: str) -> Iterator[str]:
    before, *values = _SUBFIELD_CODE.split(content)
    # Two characters before the first subfield are MARC's indicators.
    yield from filter(None, values if values and len(before) == 2 else [before, *values])


class _FieldTexts:
    """What each field says, in a few words that tell it from the others with its tag."""

    def __init__(self, authority: Authority, fields: list[Field]) -> None:
        self._authority = authority
        self._fields = fields

    @cached_property
    def _names(self) -> dict[int, str]:
        authority = self._authority
        names = {name.field: name.text for name in (*authority.variant_names, *authority.other_names)}
        names |= {date.field: date.text for date in authority.dates}
        return names | {link.field: link.label for link in (*authority.relations, *authority.successors)}

    def __call__(self, index: int) -> str:
        return self._names.get(index) or without_marks(" ".join(_values(self._fields[index][1])))
