"""What MARC and PICA fields have in common once they are split."""

import re
from collections.abc import Sequence
from datetime import datetime
from functools import cache, lru_cache

from gnd2rdf.dialects.layout import FieldLayout, split
from gnd2rdf.model.authority import (
    CREATOR_CODES,
    WHOLE_FIELD,
    Authority,
    DateStatement,
    Name,
    Placed,
    Statement,
    values,
)
from gnd2rdf.model.name_strings import NAME_ELEMENTS, name_string, without_marks
from gnd2rdf.model.vocab import table, value_codes

_ISO_SHAPE = re.compile(r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d{3})?)?", re.ASCII).fullmatch

DNB = "DE-101"
RECORD_TYPES = {row["code"]: row["type"] for row in table("record-types") if row["code"]}
PLACEHOLDERS = ("...", "…", "IDN", "PPN")
"""What stands for a link's number in the guides' examples, and in drafts that follow them."""

# The first type of a kind is the usual one.
_TYPE_BY_KIND = {row["kind"]: row["type"] for row in reversed(table("record-types"))}
_LANGUAGES = {row["code"] for row in table("languages")}
_MOST_SHARED = 16
_MOST_KNOWN = 2000
_DATE_PARTS = ("start", "end", "point", "approximate")


class NoAuthorityError(Exception):
    """The record is undamaged but no authority record. The argument says what it is."""


def record_type_of(authority: Authority) -> str:
    """The type that the record states. Without one, as in a draft, the kind of its name decides."""
    if authority.reference and authority.outside_gnd:
        return ""
    record_type = authority.record_type
    if not record_type and (names := authority.headings or authority.variant_names):
        record_type = _TYPE_BY_KIND[names[0].kind]
    return "family" if record_type == "person" and _is_family(authority) else record_type


def _is_family(authority: Authority) -> bool:
    if authority.entity_codes:
        return "pif" in authority.entity_codes
    additions = values(authority.headings[0].placed, "nameAddition") if authority.headings else []
    return any(addition.partition(" ")[0].rstrip(",") == "Familie" for addition in additions)


def read_statement(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    if field.known is not None:
        take(authority, field, index, content)
    elif parts := split(authority, index, content, field.codes):
        authority.statements.append(Statement(field.element, parts, index))


def take(authority: Authority, field: FieldLayout, index: int, content: str, *wanted: str) -> Placed:
    """Split a field and return the wanted parts. The others go to the mapping, as a statement."""
    if field.known and content in field.known:
        taken, others = field.known[content]
    else:
        reported = len(authority.reported)
        taken, others = [], []
        for part in split(authority, index, content, field.codes):
            (taken if part[0] in wanted else others).append(part)
        if field.known is not None and len(field.known) < _MOST_KNOWN and reported == len(authority.reported):
            field.known[content] = taken, others
    if others:
        authority.statements.append(Statement(field.element, others, index))
    return taken


def state(authority: Authority, fact: str, value: str, index: int, position: int = WHOLE_FIELD) -> None:
    """Set an attribute that a record has once. An empty value, or a later one that differs, is reported."""
    known = getattr(authority, fact)
    if value and (not known or known == value):
        setattr(authority, fact, value)
        authority.facts.append((fact, value, index, position))
    else:
        authority.report(index, position)


def set_level(authority: Authority, level: str, index: int, position: int) -> None:
    """Set the cataloguing level. An unknown one is reported, and kept so that validation can name it."""
    if not authority.level:
        authority.level_field = index
    state(authority, "level", level, index, position)
    if level == authority.level and level not in value_codes("level"):
        authority.report(index, position)


def add_entity_code(authority: Authority, code: str, index: int, position: int) -> None:
    authority.entity_codes.append(code := code.lower())
    authority.facts.append(("entity_codes", code, index, position))


def read_entity_codes(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, code, position in take(authority, field, index, content, "code"):
        add_entity_code(authority, code, index, position)


def read_cataloguing_source(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, language, position in take(authority, field, index, content, "language"):
        state(authority, "language", language.lower(), index, position)
        if language.lower() == authority.language and authority.language not in _LANGUAGES:
            authority.report(index, position)


def read_date_parts(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 548 that has subfields for start, end, point in time and approximate date."""
    parts = split(authority, index, content, field.codes)
    dates: list[tuple[str, Sequence[int]]] = []
    start = end = ""
    starts, ends = [], []
    for element, value, position in parts:
        if element == "start":
            start = f"{start} {value}" if start else value
            starts.append(position)
        elif element == "end":
            end = f"{end} {value}" if end else value
            ends.append(position)
        elif element == "point":
            dates.append((value, [position]))
        elif element == "approximate":
            dates.append((value if value.lower().startswith("ca.") else f"ca. {value}", [position]))
    if start or end:
        # A whole range is sometimes typed into $a.
        dates.insert(0, (start if "-" in start and not end else f"{start}-{end}", starts + ends))
    add_dates(authority, dates, parts, index)


def add_dates(
    authority: Authority, dates: list[tuple[str, Sequence[int]]], parts: Placed, index: int
) -> None:
    """Add the dates of a 548, given as text and positions, each with the field's code and remarks."""
    rest = [part for part in parts if part[0] not in _DATE_PARTS]
    for text, positions in dates or [("", ())]:
        authority.dates.append(DateStatement(text, rest, index, None, positions))
        rest = shared(rest)


def shared(parts: Placed) -> Placed:
    """The codes and remarks that the second and later values of a field get too.

    Without a limit, a field with n values and n remarks would give n² triples.
    """
    return parts[:_MOST_SHARED]


@cache
def attributes(tag: str, record_type: str) -> dict[str, dict[str, str]]:
    """The row of vocab/marc21-attributes.tsv for each subfield of an attribute field."""
    return {
        code: row
        for row in reversed(table("marc21-attributes"))
        if row["tag"] == tag and (not row["type"] or record_type in row["type"].split())
        for code in row["subfield"].split()
    }


def add_name(authority: Authority, element: str, name: Name) -> None:
    if element == "variant":
        authority.variant_names.append(name)
    elif element == "heading":
        authority.headings.append(name)
    else:
        authority.other_names.append(name)


def note_change(authority: Authority, status: str, index: int, position: int) -> None:
    """Set the record's status. A split and a deletion or redirect come in two fields, and are combined."""
    authority.facts.append(("status", status, index, position))
    if status == "split" and authority.status in ("deleted", "redirected"):
        authority.status = f"split and {authority.status}"
    elif not authority.status.startswith(f"{status} and"):
        authority.status = status


def with_creator(authority: Authority, index: int, kind: str, creator: Placed, title: Placed) -> Placed:
    """The parts of a name made of creator and title. The creator's name becomes one part, `creator`."""
    parts = []
    if label := without_marks(name_string(kind, creator)):
        first, *others = [position for element, _, position in creator if element in NAME_ELEMENTS[kind]]
        parts.append(("creator", label, first))
        authority.joined += [(index, position, first) for position in others if position != first]
    for element, value, position in creator:
        if element == "lifeDates":
            parts.append(("creatorDates", value, position))
        # Some catalogues repeat the creator's own $4 before the title.
        elif element not in NAME_ELEMENTS[kind] and value not in CREATOR_CODES:
            parts.append((element, value, position))
    return parts + title


@lru_cache(maxsize=16384)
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
