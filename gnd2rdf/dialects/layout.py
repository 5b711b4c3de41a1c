"""What to do with each tag and subfield code of a dialect, prepared once from the format."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from gnd2rdf.model.authority import Authority, Placed
from gnd2rdf.model.format import FieldFormat, field_format
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.records import SUBFIELD, is_control_field

Codes = dict[str, str]
"""Subfield code to element. An empty element marks a subfield that is left out on purpose."""

UNDEFINED = "undefined"
"""The key in `Codes` of the element that keeps subfields with any other code, where the field has one."""

_MOST_TAGS = 2000
_OF_CODES = (
    *("recordType", "olderRecordType", "level", "entityCode", "subset", "usage", "cataloguingSource"),
    *("agencies", "geographicAreaCode", "subjectCategory", "gender", "languageCode"),
)
_ONLY_MARKS = re.compile(f"{SUBFIELD}(?:9.:|.)[{NON_SORT_START}{NON_SORT_END} ]+(?={SUBFIELD}|$)")


@dataclass(slots=True)
class FieldLayout:
    """What a tag and its subfield codes mean, and the function that reads the field."""

    element: str
    kind: str
    codes: Codes
    title_codes: Codes
    """For the subfields from $t on, where a field names a work after its creator."""
    read: "FieldReader"
    is_control_field: bool
    known: dict[str, tuple[Placed, Placed]] | None
    """In a field of codes, what `take` made of each content so far. The whole GND has few different ones."""


FieldReader = Callable[[Authority, FieldLayout, int, str], None]


def split(authority: Authority, index: int, content: str, codes: Codes, before: int = 0) -> Placed:
    """The parts of a field, without the empty ones. `before` subfields were cut off the content's start."""
    if not content.isascii() and (NON_SORT_START in content or NON_SORT_END in content):
        content = _ONLY_MARKS.sub(SUBFIELD, content)
    parts = []
    subfields = content.split(SUBFIELD)
    del subfields[0]
    position = before - 1  # `enumerate` costs more than it saves on a few subfields
    for subfield in subfields:
        position += 1
        try:
            code = subfield[0]
        except IndexError:
            continue
        if element := codes.get(code):
            if subfield != code:
                parts.append((element, subfield.removeprefix(code), position))
        elif element is None or code == "9":
            # The GND's MARC packs the subfields that MARC lacks into $9, each behind a prefix.
            if code == "9" and len(subfield) > 2 and subfield[2] == ":":
                code = subfield[:3]
                element = codes.get(code, element)
            if element == "" or not (value := subfield.removeprefix(code).lstrip()):
                continue
            if element:
                parts.append((element, value, position))
            else:
                authority.report(index, position)
                if UNDEFINED in codes:
                    parts.append((codes[UNDEFINED], f"${code} {value}", position))
    return parts


def position_at(content: str, offset: int) -> int:
    """The position of the subfield whose delimiter is at this offset."""
    return content.count(SUBFIELD, 0, offset)


class Layout(dict[str, FieldLayout | None]):
    """The layout of each tag, worked out when the tag is first met; None for a tag that is not read."""

    def __init__(self, dialect: str, readers: Mapping[str, FieldReader], default: FieldReader) -> None:
        self.dialect = dialect
        self._readers = readers
        self._default = default

    def __missing__(self, tag: str) -> FieldLayout | None:
        field = field_format(self.dialect, tag)
        if field is None or not field.element:
            if len(self) < _MOST_TAGS:
                self[tag] = None
            return None
        self[tag] = layout = FieldLayout(
            field.element,
            field.kind,
            self._codes(field, in_title=False),
            self._codes(field, in_title=True) | {"t": "title"} if field.kind else {},
            self._readers.get(field.element, self._default),
            self.dialect != "pica" and is_control_field(tag),
            {} if field.element in _OF_CODES else None,
        )
        return layout

    def _codes(self, field: FieldFormat, in_title: bool) -> Codes:
        codes = {code: s.part if s.on else "" for code, s in field.subfields(self.dialect, in_title).items()}
        return codes | {UNDEFINED: "undefinedSubfield"} if field.element in ("heading", "variant") else codes
