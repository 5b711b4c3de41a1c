"""What MARC and PICA fields have in common once they are split."""

import re
from datetime import datetime

from gnd2rdf.dialects.layout import FieldLayout, Unmapped, split
from gnd2rdf.model.authority import CREATOR_CODES, Authority, Name, Parts, Statement
from gnd2rdf.model.name_strings import name_string, without_marks
from gnd2rdf.model.vocab import table

_ISO_SHAPE = re.compile(r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d{3})?)?", re.ASCII).fullmatch

DNB = "DE-101"
RECORD_TYPES = {row["code"]: row["type"] for row in table("record-types") if row["code"]}

# The elements that apply to the whole field, wherever in it they stand.
_OF_THE_FIELD = {
    row["element"]
    for row in table("name-parts")
    if row["kind"] in ("all", "link", "other") and not row["joiner"]
}


class NoAuthorityError(Exception):
    """The record is undamaged but no authority record. The argument says what it is."""


def read_statement(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    if parts := split(content, field.codes, index, unmapped):
        authority.statements.append(Statement(field.element, parts, index))


def add_name(authority: Authority, element: str, name: Name) -> None:
    if element == "variant":
        authority.variant_names.append(name)
    elif element == "heading":
        authority.headings.append(name)
    else:
        authority.other_names.append(name)


def note_change(authority: Authority, status: str) -> None:
    """Set the record's status. A split and a deletion or redirect come in two fields, and are combined."""
    if status == "split" and authority.status in ("deleted", "redirected"):
        authority.status = f"split and {authority.status}"
    elif not authority.status.startswith(f"{status} and"):
        authority.status = status


def with_creator(kind: str, creator: Parts, title: Parts) -> Parts:
    """The parts of a name made of creator and title. The creator's parts are joined into one, `creator`."""
    label = without_marks(name_string(kind, creator))
    # Some catalogues repeat the creator's own $4 before the title.
    rest = [part for part in creator if part[0] in _OF_THE_FIELD and part[1] not in CREATOR_CODES]
    return ([("creator", label)] if label else []) + rest + title


def iso_date(year: str, month: str, day: str, time: str = "") -> str:
    """An ISO 8601 date, with the time if one is given; empty if there is no such moment."""
    if len(year) == 2:
        # MARC itself dates from 1968.
        year = ("19" if year >= "68" else "20") + year
    text = f"{year}-{month}-{day}T{time}" if time else f"{year}-{month}-{day}"
    if not _ISO_SHAPE(text):
        return ""
    try:
        datetime.fromisoformat(text)
    except ValueError:
        return ""
    return f"{text}.000" if len(text) == 19 else text
