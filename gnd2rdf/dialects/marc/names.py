"""The MARC and Aleph fields that hold a name: 1XX, 4XX, 5XX and 7XX."""

import re

from gnd2rdf.dialects import marks
from gnd2rdf.dialects.common import add_name, with_creator
from gnd2rdf.dialects.layout import FieldLayout, split
from gnd2rdf.dialects.marc import plain
from gnd2rdf.dialects.marc.codes import with_codes_for_addresses
from gnd2rdf.dialects.marc.links import add_link
from gnd2rdf.dialects.marc.punctuation import unpunctuated
from gnd2rdf.model.authority import Authority, Name, Parts, Relation
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.vocab import value_codes

_WITH_CREATOR = ("person", "body", "conference")
_GENERATED = re.compile("\x1f([iej]|w(?!r))(?=[^\x1f])").findall
_PREFIX = re.compile(
    f"(.*?[^ ,])[ ,]*{NON_SORT_START}([^{NON_SORT_START}{NON_SORT_END}]+){NON_SORT_END}"
).fullmatch


def read_name(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    kind, parts = _parts(authority, field, index, content)
    if field.element == "variant":
        if authority.outside_gnd:
            parts += plain.variant_code(parts)
    elif field.element == "heading":
        if content[0] == "3" and kind == "person" and authority.record_type in ("", "person", "name"):
            authority.record_type = "family"
    elif scheme := value_codes("thesaurus").get(content[1]):
        parts.append(("scheme", scheme))
    add_name(authority, field.element, Name(kind, parts, index))


def read_relation(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    relation = linked(authority, field, index, content)
    if authority.outside_gnd and field.element == "relation":
        relation.parts += plain.relation_code(relation.parts) if relation.has_target else []
    authority.relations.append(relation)


def linked(authority: Authority, field: FieldLayout, index: int, content: str) -> Relation:
    """Read a field that may link to a record."""
    # Aleph links in $9, and some of its exports keep that.
    kind, parts = _parts(authority, field, index, content.replace("\x1f9(", "\x1f0("))
    relation = Relation("family" if kind == "person" and content[0] == "3" else kind or "title", [], index)
    relation.element = field.element
    for part in parts:
        if part[0] == "link":
            add_link(authority, relation, part[1])
        else:
            relation.parts.append(part)
    return relation


def _parts(authority: Authority, field: FieldLayout, index: int, content: str) -> tuple[str, Parts]:
    """The kind of name and its parts. X00, X10 and X11 with $t name a work."""
    if "<<" in content:
        content = marks.from_angle_brackets(content)
    if "\x1f4" in content:
        content = with_codes_for_addresses(content, field.element)
    elif (typed := _GENERATED(content)) and "\x1f94:" not in content:
        # The GND generates these subfields from $4. Without one, a cataloguer has typed them.
        authority.unmapped += [(index, code) for code in typed if field.codes.get(code) == ""]
    kind = field.kind
    title: Parts = []
    if "\x1ft" in content and kind in _WITH_CREATOR:
        start = content.index("\x1ft")
        title = split(content[start:], field.title_codes, index, authority.unmapped)
        content = content[:start]
    parts = split(content, field.codes, index, authority.unmapped)
    if authority.outside_gnd:
        non_filing = content[1] if kind == "title" and field.element != "otherName" else ""
        parts, title = unpunctuated(parts, kind, non_filing), unpunctuated(title, "title")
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
