"""The MARC and Aleph fields that hold a name: 1XX, 4XX, 5XX and 7XX."""

import re

from gnd2rdf.dialects import marc21, marks
from gnd2rdf.dialects.common import DNB, add_name, with_creator
from gnd2rdf.dialects.layout import FieldLayout, Unmapped, split
from gnd2rdf.model.authority import Authority, Name, Parts, Relation
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START

_WITH_CREATOR = ("person", "body", "conference")
_PREFIX = re.compile(
    f"(.*?[^ ,])[ ,]*{NON_SORT_START}([^{NON_SORT_START}{NON_SORT_END}]+){NON_SORT_END}"
).fullmatch
_OF_DNB = f"({DNB})"


def without_property_uri(content: str) -> str:
    """Hide the property URI that current MARC generates as a second $4. PICA lacks it."""
    return content.replace("\x1f4http", "\x1fwhttp")


def read_name(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    kind, parts = _parts(authority, field, index, content, unmapped)
    if authority.outside_gnd:
        parts += marc21.variant_code(parts) if field.element == "variant" else []
    elif field.element == "heading" and content[0] == "3" and kind == "person":
        authority.record_type = "family"
    add_name(authority, field.element, Name(kind, parts, index))


def read_relation(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    relation = linked(authority, field, index, content, unmapped)
    if authority.outside_gnd and field.element == "relation":
        relation.parts += marc21.relation_code(relation.parts)
    authority.relations.append(relation)


def linked(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> Relation:
    kind, parts = _parts(authority, field, index, content, unmapped)
    relation = Relation("family" if kind == "person" and content[0] == "3" else kind or "title", [], index)
    relation.element = field.element
    for part in parts:
        if part[0] != "link":
            relation.parts.append(part)
        elif (link := part[1]).startswith(_OF_DNB):
            relation.idn = link[len(_OF_DNB) :].upper()
        elif relation.gnd_id:
            continue
        elif link.startswith(("(DE-588)", "https://d-nb.info/gnd/", "http://d-nb.info/gnd/")):
            relation.gnd_id = gnd_id(link.removeprefix("(DE-588)"))
        elif link.startswith(("http", "(uri)")):
            relation.uri = relation.uri or link.removeprefix("(uri)").strip()
        elif link.startswith("(DLC)"):
            relation.parts.append(("lccn", link[5:]))
    return relation


def _parts(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> tuple[str, Parts]:
    """The kind of name and its parts. X00, X10 and X11 with $t name a work."""
    if "<<" in content:
        content = marks.from_angle_brackets(content)
    if "\x1f4" in content:
        content = (
            content.replace("\x1f4http", "\x1f8") if authority.outside_gnd else without_property_uri(content)
        )
    kind = field.kind
    title: Parts = []
    if "\x1ft" in content and kind in _WITH_CREATOR:
        start = content.index("\x1ft")
        title = split(content[start:], field.title_codes, index, unmapped)
        content = content[:start]
    parts = split(content, field.codes, index, unmapped)
    if authority.outside_gnd:
        non_filing = content[1] if kind == "title" and field.element != "otherName" else ""
        parts, title = marc21.unpunctuated(parts, non_filing), marc21.unpunctuated(title, "")
    if kind == "person":
        parts = _personal_name(parts, content[0])
    return ("title", with_creator(kind, parts, title)) if title else (kind, parts)


def _personal_name(parts: Parts, indicator: str) -> Parts:
    """Split MARC's one subfield into surname, forename and the prefix between non-sort marks."""
    result = []
    for part in parts:
        element, value = part
        if element != "invertedName" and element != "personalName":
            result.append(part)
            continue
        prefix = ""
        if value[-1] == NON_SORT_END and (match := _PREFIX(value)):
            value, prefix = match[1], match[2].strip()
        if element == "personalName" or indicator in "03":
            result.append(("personalName", value))
        else:
            surname, _, forename = value.partition(", ")
            if surname:
                result.append(("surname", surname))
            if forename:
                result.append(("forename", forename))
        if prefix:
            result.append(("prefix", prefix))
    return result
