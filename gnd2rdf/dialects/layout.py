"""What each tag and subfield code of a dialect stands for, from the tables in vocab/."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from gnd2rdf.dialects.left_out import subfields_left_out
from gnd2rdf.model.authority import Authority, Parts
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.model.vocab import table

Unmapped = list[tuple[int, str]]
"""What was not mapped: field index and subfield code, which is empty for a whole field."""

Codes = dict[str, str]
"""Subfield code to element. An empty element marks a subfield that is left out on purpose."""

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


FieldReader = Callable[[Authority, FieldLayout, int, str, Unmapped], None]


def split(content: str, codes: Codes, index: int, unmapped: Unmapped) -> Parts:
    """The subfields of a field as (element, value), without the empty ones."""
    if NON_SORT_START in content or NON_SORT_END in content:
        content = _ONLY_MARKS.sub("", content)
    parts = []
    for subfield in content.split(SUBFIELD)[1:]:
        if len(subfield) < 2:
            continue
        if element := codes.get(subfield[0]):
            parts.append((element, subfield[1:]))
        elif element is None:
            # The GND's MARC packs the subfields that MARC lacks into $9, each behind a prefix.
            code = subfield[:3] if subfield[0] == "9" and subfield[2:3] == ":" else subfield[0]
            element = codes.get(code)
            if element is None:
                unmapped.append((index, code))
            elif element and (value := subfield[3:].lstrip()):
                parts.append((element, value))
    return parts


def tags(row: Mapping[str, str], dialect: str) -> list[str]:
    """A field's tags in a dialect, the usual one first."""
    if dialect == "aleph":
        return row["aleph"].split() + row["marc"].split()
    return row["marc" if dialect == "marc21" else dialect].split()


class Layout(dict[str, FieldLayout | None]):
    """The layout of each tag, worked out when the tag is first met; None for a tag that is not read."""

    def __init__(self, dialect: str, readers: Mapping[str, FieldReader], default: FieldReader) -> None:
        self.dialect = dialect
        self._readers = readers
        self._default = default
        # Where one MARC field holds what PICA spreads over several, the first row is used.
        self._rows = {tag: row for row in reversed(table("fields")) for tag in tags(row, dialect)}

    def __missing__(self, tag: str) -> FieldLayout | None:
        row = self._rows.get(tag)
        if row is None:
            return None
        element, kind = row["element"], row["kind"]
        self[tag] = layout = FieldLayout(
            element,
            kind,
            self._codes(tag, element, kind),
            self._codes(tag, element, "title") | {"t": "title"} if kind else {},
            self._readers.get(element, self._default),
        )
        return layout

    def _codes(self, tag: str, element: str, kind: str) -> Codes:
        codes: Codes = {}
        if kind or element in ("redirect", "split"):
            group = {"heading": "", "variant": "", "otherName": "other"}.get(element, "link")
            for source in ("title", "all", kind, group):
                rows = (row for row in table("name-parts") if row["kind"] == source)
                codes |= {code: row["element"] for row in rows for code in row[self.dialect].split()}
        for row in table("subfields"):
            if row["element"] == element:
                for code in row["pica" if self.dialect == "pica" else "marc"].split():
                    codes[code] = row["part"]
                    if self.dialect == "aleph" and code.endswith(":"):
                        codes.setdefault(code[1], row["part"])
        for code in subfields_left_out(self.dialect, tag):
            # Only the GND generates name subfields; elsewhere a cataloguer typed them.
            if code not in codes or (kind and self.dialect == "marc" and element != "medium"):
                codes[code] = ""
        if self.dialect == "aleph" and kind == "person":
            codes["d"] = ""
        return codes
