"""The MARC and Aleph fields that hold a name: 1XX, 4XX, 5XX and 7XX."""

import re
from functools import cache

from gnd2rdf.dialects import marks
from gnd2rdf.dialects.common import with_creator
from gnd2rdf.dialects.layout import FieldLayout, position_at, split
from gnd2rdf.dialects.marc import plain
from gnd2rdf.dialects.marc.links import add_link
from gnd2rdf.dialects.marc.punctuation import unpunctuated
from gnd2rdf.model.authority import WHOLE_FIELD, Authority, Name, Placed, Relation
from gnd2rdf.model.format import KINDS_WITH_TITLE
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.terms import iri_of, term, with_https
from gnd2rdf.model.vocab import table, value_codes

_ADDRESS = re.compile("\x1f4(http[^\x1f]*)")
_GENERATED = re.compile("\x1f(?:[iej]|w(?!r))[^\x1f]").search
_WHOLE_NAME = {"invertedName", "personalName"}
_NOT_INVERTED = {"0", "3"}
_ARABIC_COMMA = "\u060c"
_PREFIX = re.compile(
    f"(.*?[^ ,])[ ,]*{NON_SORT_START}([^{NON_SORT_START}{NON_SORT_END}]+){NON_SORT_END}"
).fullmatch


def read_name(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    kind, parts = _parts(authority, field, index, content)
    name = Name(kind, parts, index)
    if field.element == "variant":
        authority.variant_names.append(name)
        if authority.outside_gnd:
            name.placed += plain.variant_code(parts)
    elif field.element == "heading":
        authority.headings.append(name)
        if content[0] == "3" and kind == "person" and authority.record_type in ("", "person", "name"):
            authority.record_type = "family"
    else:
        authority.other_names.append(name)
        if scheme := value_codes("thesaurus").get(content[1]):
            name.placed.append(("scheme", scheme, WHOLE_FIELD))


def read_relation(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    relation = linked(authority, field, index, content)
    if authority.outside_gnd and field.element == "relation":
        relation.placed += plain.relation_code(relation.placed) if relation.has_target else []
    authority.relations.append(relation)


def linked(authority: Authority, field: FieldLayout, index: int, content: str) -> Relation:
    """Read a field that may link to a record."""
    # Aleph links in $9, and some of its exports keep that.
    if "\x1f9(" in content:
        content = content.replace("\x1f9(", "\x1f0(")
    kind, parts = _parts(authority, field, index, content)
    others: Placed = []
    kind = "family" if kind == "person" and content[0] == "3" else kind or "title"
    relation = Relation(kind, others, index, "", "", field.element)
    for part in parts:
        if part[0] == "link":
            add_link(authority, relation, part[1], part[2])
        else:
            others.append(part)
    return relation


def _parts(authority: Authority, field: FieldLayout, index: int, content: str) -> tuple[str, Placed]:
    """The kind of name and its parts. X00, X10 and X11 with $t name a work."""
    if "<" in content:
        content = marks.from_angle_brackets(content)
    if "\x1f4" in content:
        if "\x1f4http" in content:
            content = with_codes_for_addresses(content, field.element)
    elif "\x1f94:" not in content and _GENERATED(content):
        _report_typed_labels(authority, field, index, content)
    kind = field.kind
    title: Placed = []
    if kind in KINDS_WITH_TITLE and "\x1ft" in content:
        start = content.index("\x1ft")
        title = split(authority, index, content[start:], field.title_codes, position_at(content, start))
        content = content[:start]
    parts = split(authority, index, content, field.codes)
    if authority.outside_gnd:
        non_filing = content[1] if kind == "title" and field.element != "otherName" else ""
        parts, title = unpunctuated(parts, kind, non_filing), unpunctuated(title, "title")
    if kind == "person":
        parts = _personal_name(parts, content[0], authority.outside_gnd)
    return ("title", with_creator(authority, index, kind, parts, title)) if title else (kind, parts)


def _report_typed_labels(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """The GND generates $e, $i, $j and $w from $4. In a field without one, a cataloguer has typed them."""
    for position, subfield in enumerate(content.split("\x1f")[1:]):
        if _GENERATED(f"\x1f{subfield}") and field.codes.get(subfield[0]) == "":
            authority.report(index, position)


def _personal_name(parts: Placed, indicator: str, is_plain: bool) -> Placed:
    """Split MARC's one subfield into surname, forename and the prefix between non-sort marks."""
    result = []
    for part in parts:
        if part[0] not in _WHOLE_NAME:
            result.append(part)
            continue
        element, value, position = part
        match = value[-1] == NON_SORT_END and _PREFIX(value)
        if match:
            value = match[1]
        if element == "personalName" or indicator in _NOT_INVERTED:
            result.append(("personalName", value, position))
        else:
            surname, _, forename = value.partition(", ")
            if is_plain and _ARABIC_COMMA in surname:
                surname, _, forename = map(str.strip, value.partition(_ARABIC_COMMA))
                result.append(("comma", _ARABIC_COMMA, position))
            if surname:
                result.append(("surname", surname, position))
            if forename:
                result.append(("forename", forename, position))
        if match and (prefix := match[2].strip()):
            result.append(("prefix", prefix, position))
    return result


def with_codes_for_addresses(content: str, element: str) -> str:
    """Drop each $4 that is the address of a property if the field has a code too, else make it that code."""
    if "\x1f4http" not in content:
        return content
    # The address is generated from the code, and PICA lacks it. Every layout leaves out $8.
    without = content.replace("\x1f4http", "\x1f8")
    if "\x1f4" in without or "\x1f94:" in without:
        return without
    codes = _codes(element)
    return _ADDRESS.sub(lambda match: "\x1f4" + codes.get(with_https(match[1]), match[1]), content)


@cache
def _codes(element: str) -> dict[str, str]:
    """The code for each property and class that a $4 may name."""
    codes: dict[str, str] = {}
    if element == "variant":
        suffixes = ["", *(row["suffix"] for row in table("record-types"))]
        for row in table("name-codes"):
            codes |= {row[column] + end: row["code"] for column in ("property", "class") for end in suffixes}
    elif element == "date":
        codes = {row["property"]: row["code"] for row in reversed(table("date-codes"))}
    elif element == "relation":
        # Of two codes for one property, the later is the more general: beru, not berc.
        codes = {row["property"]: row["code"] for row in table("relation-codes")} | value_codes("relation")
    return {iri_of(term(name)): code for name, code in codes.items()}
