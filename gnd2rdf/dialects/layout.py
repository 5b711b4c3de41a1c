"""What each tag and subfield code of a dialect stands for, from the tables in vocab/."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

from gnd2rdf.dialects.left_out import subfields_left_out
from gnd2rdf.model.authority import Authority, Parts, Unmapped
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.model.subfield_codes import code_in
from gnd2rdf.model.vocab import table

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


def split(content: str, codes: Codes, index: int, unmapped: Unmapped) -> Parts:
    """The subfields of a field as (element, value), without the empty ones."""
    if NON_SORT_START in content or NON_SORT_END in content:
        content = _ONLY_MARKS.sub("", content)
    parts = []
    for subfield in content.split(SUBFIELD)[1:]:
        element = codes.get(subfield[:1])
        if element:
            if value := subfield[1:]:
                parts.append((element, value))
        elif element is None or subfield[0] == "9":
            # The GND's MARC packs the subfields that MARC lacks into $9, each behind a prefix.
            code = code_in(subfield)
            element = codes.get(code, element)
            if element == "" or not (value := subfield[len(code) :].lstrip()):
                continue
            if element:
                parts.append((element, value))
            else:
                unmapped.append((index, code))
                if UNDEFINED in codes:
                    parts.append((codes[UNDEFINED], f"${code} {value}"))
    return parts


def tags(row: Mapping[str, str], dialect: str) -> list[str]:
    """A field's tags in a dialect, the usual one first."""
    return row[dialect].split() + (row["marc"].split() if dialect in ("aleph", "marc21") else [])


@cache
def rows_by_tag(dialect: str) -> dict[str, dict[str, str]]:
    """The row of vocab/fields.tsv for each tag. A dialect's own tags go before those that it shares."""
    # Where one MARC field holds what PICA spreads over several, the first row is used.
    rows = table("fields")[::-1]
    own = {tag: row for row in rows for tag in row[dialect].split()}
    return {tag: row for row in rows for tag in tags(row, dialect)} | own


class Layout(dict[str, FieldLayout | None]):
    """The layout of each tag, worked out when the tag is first met; None for a tag that is not read."""

    def __init__(self, dialect: str, readers: Mapping[str, FieldReader], default: FieldReader) -> None:
        self.dialect = dialect
        self._readers = readers
        self._default = default
        self._rows = rows_by_tag(dialect)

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
            if element in ("heading", "variant"):
                codes[UNDEFINED] = "undefinedSubfield"
        for row in table("subfields"):
            if row["element"] == element:
                for code in row["pica" if self.dialect == "pica" else "marc"].split():
                    codes[code] = row["part"]
                    if self.dialect == "aleph" and code.endswith(":"):
                        codes.setdefault(code[1], row["part"])
        if self.dialect == "aleph":
            rows = (row for row in table("subfields") if row["element"] == element)
            codes |= {code: row["part"] for row in rows for code in row["aleph"].split()}
        for code in subfields_left_out(self.dialect, tag):
            codes.setdefault(code, "")
        return codes
