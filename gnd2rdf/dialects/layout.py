"""What to do with each tag and subfield code of a dialect, prepared once from the format."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from gnd2rdf.model.authority import Authority, Placed, code_in
from gnd2rdf.model.format import FieldFormat, field_format
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.records import SUBFIELD

Codes = dict[str, str]
"""Subfield code to element. An empty element marks a subfield that is left out on purpose."""

UNDEFINED = "undefined"
"""The key in `Codes` of the element that keeps subfields with any other code, where the field has one."""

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


FieldReader = Callable[[Authority, FieldLayout, int, str], None]


def split(authority: Authority, index: int, content: str, codes: Codes, before: int = 0) -> Placed:
    """The parts of a field, without the empty ones. `before` subfields were cut off the content's start."""
    if NON_SORT_START in content or NON_SORT_END in content:
        content = _ONLY_MARKS.sub(SUBFIELD, content)
    parts = []
    for position, subfield in enumerate(content.split(SUBFIELD)[1:], before):
        element = codes.get(subfield[:1])
        if element:
            if value := subfield[1:]:
                parts.append((element, value, position))
        elif element is None or subfield[0] == "9":
            # The GND's MARC packs the subfields that MARC lacks into $9, each behind a prefix.
            code = code_in(subfield)
            element = codes.get(code, element)
            if element == "" or not (value := subfield[len(code) :].lstrip()):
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
            return None
        self[tag] = layout = FieldLayout(
            field.element,
            field.kind,
            self._codes(field, in_title=False),
            self._codes(field, in_title=True) | {"t": "title"} if field.kind else {},
            self._readers.get(field.element, self._default),
        )
        return layout

    def _codes(self, field: FieldFormat, in_title: bool) -> Codes:
        codes = {code: s.part if s.on else "" for code, s in field.subfields(self.dialect, in_title).items()}
        return codes | {UNDEFINED: "undefinedSubfield"} if field.element in ("heading", "variant") else codes
