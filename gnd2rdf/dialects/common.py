"""What MARC and PICA fields have in common once they are split."""

import re
from datetime import datetime
from functools import lru_cache

from gnd2rdf.dialects.layout import FieldLayout, split
from gnd2rdf.model.authority import CREATOR_CODES, Authority, DateStatement, Name, Parts, Statement, values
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
# Keeps the triples of a field from growing with the square of its length.
_MOST_SHARED = 16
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
    additions = values(authority.headings[0].parts, "nameAddition") if authority.headings else []
    return any(addition.partition(" ")[0].rstrip(",") == "Familie" for addition in additions)


def read_statement(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    if parts := split(content, field.codes, index, authority.unmapped):
        authority.statements.append(Statement(field.element, parts, index))


def take(authority: Authority, field: FieldLayout, index: int, content: str, *wanted: str) -> Parts:
    """Split a field and return the wanted parts. The others go to the mapping, as a statement."""
    parts = split(content, field.codes, index, authority.unmapped)
    for element, _ in parts:
        if element not in wanted:
            others = [part for part in parts if part[0] not in wanted]
            authority.statements.append(Statement(field.element, others, index))
            return [part for part in parts if part[0] in wanted] if len(others) < len(parts) else []
    return parts


def first(authority: Authority, known: str, value: str, index: int, code: str) -> str:
    """The value for a fact that a record has once: the first. A later one that differs is reported."""
    if not value or (known and known != value):
        authority.unmapped.append((index, code))
    return known or value


def set_level(authority: Authority, level: str, index: int, code: str) -> None:
    """Set the cataloguing level. An unknown one is reported, and kept so that validation can name it."""
    if level not in value_codes("level") or authority.level not in ("", level):
        authority.unmapped.append((index, code))
    if not authority.level:
        authority.level, authority.level_field = level, index


def read_cataloguing_source(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, language in take(authority, field, index, content, "language"):
        if language.lower() not in _LANGUAGES or authority.language not in ("", language.lower()):
            authority.unmapped.append((index, "b"))
        authority.language = authority.language or language.lower()


def read_date_parts(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 548 that has subfields for start, end, point in time and approximate date."""
    parts = split(content, field.codes, index, authority.unmapped)
    texts = []
    start = end = ""
    for element, value in parts:
        if element == "start":
            start = f"{start} {value}" if start else value
        elif element == "end":
            end = f"{end} {value}" if end else value
        elif element == "point":
            texts.append(value)
        elif element == "approximate":
            texts.append(value if value.lower().startswith("ca.") else f"ca. {value}")
    if start or end:
        # A whole range is sometimes typed into $a.
        texts.insert(0, start if "-" in start and not end else f"{start}-{end}")
    add_dates(authority, texts, parts, index)


def add_dates(authority: Authority, texts: list[str], parts: Parts, index: int) -> None:
    """Add the dates of a 548, each with the field's code and remarks."""
    rest = [part for part in parts if part[0] not in _DATE_PARTS]
    authority.dates += [DateStatement(text, shared(rest, n), index) for n, text in enumerate(texts or [""])]


def shared(parts: Parts, position: int) -> Parts:
    """The parts that one of a field's values shares with the others. Only the first gets a great many."""
    return parts[:_MOST_SHARED] if position else parts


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
    """The parts of a name made of creator and title. The creator's name becomes one part, `creator`."""
    label = without_marks(name_string(kind, creator))
    parts = [("creator", label)] if label else []
    for element, value in creator:
        if element == "lifeDates":
            parts.append(("creatorDates", value))
        # Some catalogues repeat the creator's own $4 before the title.
        elif element not in NAME_ELEMENTS[kind] and value not in CREATOR_CODES:
            parts.append((element, value))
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
