"""The PICA+ fields that hold a name: 1XX, 4XX, 5XX and 7XX."""

import re

from gnd2rdf.dialects import marks
from gnd2rdf.dialects.common import DNB, PLACEHOLDERS, RECORD_TYPES, add_name, with_creator
from gnd2rdf.dialects.layout import UNDEFINED, FieldLayout, Layout, position_at, split
from gnd2rdf.model.authority import WHOLE_FIELD, Authority, Name, Placed, Relation
from gnd2rdf.model.format import FIELDS
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.model.vocab import table

K10PLUS = "DE-627"

_KINDS = {row["type"]: row["kind"] for row in table("record-types")}
_NAME_TAGS = {field.kind: field.tag("pica") for field in FIELDS if field.element == "relation"}
_MARKED = {"title", "mainName", "personalName", "surname", "forename", "subunit", "part", "subdivision"}
_IDN = re.compile("[0-9]{6,11}[0-9X]").fullmatch
_TYPED_SUBFIELD = re.compile(r"\$(\$|[A-Za-z0-9])")
_DISPLAY_EXTRAS = re.compile(r" ?\[T[a-z]\w{0,3}\]| ; ID: gnd/([0-9Xx-]+)")
_K10PLUS_COPY = re.compile("\x1f[ADCLN]")
_FAMILY = re.compile("\x1f(?:[Vw]pif|lFamilie)").search


def typed_subfields(text: str) -> str:
    """Mark the subfields in typed text, where `$` and a code open one and `$$` is a dollar sign."""
    return _TYPED_SUBFIELD.sub(lambda match: "$" if match[1] == "$" else SUBFIELD + match[1], text)


def typed_name(kind: str, content: str, linked: bool) -> str:
    """PICA+ subfields for a name as cataloguers type and see it, whose first subfield has no code."""
    first, mark, rest = content.partition(SUBFIELD)
    first, rest = first.strip(), mark + rest
    if kind == "title" and linked and "\x1fa" in rest:
        # A work is shown after its creator, with the title in $a.
        creator, _, title = rest.partition("\x1fa")
        creator_kind = "body" if re.search("\x1f[bg]", creator) else "person"
        return f"{typed_name(creator_kind, first + creator, linked)}\x1ft{title}"
    if not first:
        return rest
    if kind == "person":
        surname, comma, forename = first.partition(", ")
        return f"\x1fa{surname}\x1fd{forename.strip()}{rest}" if comma else f"\x1fa{first}{rest}"
    return f"\x1fa{first}{rest}"


def read_name(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    kind, parts = _parts(authority, field, index, content)
    if field.element == "otherName":
        parts = _with_agency(authority, index, parts)
    add_name(authority, field.element, Name(kind, parts, index))


def _with_agency(authority: Authority, index: int, parts: Placed) -> Placed:
    """Put the $S of a 7XX before each of its numbers, as MARC does."""
    agency = next((part for part in parts if part[0] == "agency"), None)
    number = next((part for part in parts if part[0] == "identifier"), None)
    if not (agency and number):
        return parts
    authority.joined.append((index, agency[2], number[2]))
    parts.remove(agency)
    return [(key, f"({agency[1]}){value}" if key == "identifier" else value, at) for key, value, at in parts]


def read_relation(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    authority.relations.append(linked(authority, field, index, content))


def linked(authority: Authority, field: FieldLayout, index: int, content: str) -> Relation:
    """Read a field that may link to a record: by its IDN in $9, with or without a copy of its data."""
    relation = Relation(field.kind or "title", [], index, element=field.element)
    agency = authority.agency
    # A work's creator is copied first, so the last id is the target's.
    code = "6" if "\x1f6" in content else "7" if "\x1f7gnd/" in content else "0"
    if code != "0":
        # K10plus copies the target's name into capital subfields.
        agency = K10PLUS
        content = _K10PLUS_COPY.sub(lambda match: match[0].lower(), content)
    numbers = []
    number, position = _last(content, code)
    if number:
        relation.gnd_id, relation.id_position = gnd_id(number), position
        if not relation.gnd_id:
            numbers.append(("strayLink", number, position))
            authority.report(index, position)
    number, position = _last(content, "9")
    if number and number not in PLACEHOLDERS:
        if agency == DNB and _IDN(number.upper()):
            relation.idn, relation.idn_position = number.upper(), position
        else:
            numbers.append(("identifier", number if agency == DNB else f"({agency}){number}", position))
    if content.count("\x1f9") > 1:
        others = [n for n, subfield in enumerate(content.split(SUBFIELD)[1:]) if subfield[:1] == "9"][:-1]
        authority.reported += [(index, position) for position in others]
    origins: list[int] = []
    if "\x1f8" in content:
        content, origins = _with_display_text_split(relation, content)
    if field.element not in ("relation", "medium", "key") and (kind := _copied_kind(content, last=True)):
        # A 260 or 682 can point to a record of any type.
        name_field = _NAME_FIELDS[_NAME_TAGS[kind]]
        assert name_field is not None
        field = name_field
    reported, joined = len(authority.reported), len(authority.joined)
    relation.kind, parts = _parts(authority, field, index, content)
    if relation.kind == "person" and (family := _FAMILY(content)):
        relation.kind = "family"
        position = position_at(content, family.start())
        authority.facts.append(("family", "", index, origins[position] if origins else position))
    if origins:
        parts = [(element, value, origins[at]) for element, value, at in parts]
        authority.reported[reported:] = [(index, origins[at]) for _, at in authority.reported[reported:]]
        authority.joined[joined:] = [(index, origins[a], origins[b]) for _, a, b in authority.joined[joined:]]
    relation.placed = [part for part in parts if part[0] != "link"] + numbers
    return relation


def _last(content: str, code: str) -> tuple[str, int]:
    """Value and position of the last subfield with this code."""
    before, found, rest = content.rpartition(SUBFIELD + code)
    return (rest.partition(SUBFIELD)[0], before.count(SUBFIELD)) if found else ("", WHOLE_FIELD)


def _with_display_text_split(relation: Relation, content: str) -> tuple[str, list[int]]:
    """The content with each $8 replaced by the subfields that it shows, and the source position of each."""
    expanded, *subfields = content.split(SUBFIELD)
    origins = []
    for position, subfield in enumerate(subfields):
        shown = SUBFIELD + subfield
        if subfield[:1] == "8":
            for extra in _DISPLAY_EXTRAS.finditer(subfield):
                if not relation.gnd_id:
                    relation.gnd_id, relation.id_position = gnd_id(extra[1] or ""), position
            typed = typed_subfields(_DISPLAY_EXTRAS.sub("", subfield[1:]))
            shown = typed_name(relation.kind, typed, linked=True)
        expanded += shown
        origins += [position] * shown.count(SUBFIELD)
    return expanded, origins


def _copied_kind(content: str, last: bool) -> str:
    """The kind of name of the first or last record that a link has copied, from its record type in $7."""
    start = content.rfind("\x1f7T") if last else content.find("\x1f7T")
    return _KINDS.get(RECORD_TYPES.get(content[start + 3 : start + 4], ""), "") if start >= 0 else ""


def _parts(authority: Authority, field: FieldLayout, index: int, content: str) -> tuple[str, Placed]:
    start = content.find("\x1ft")
    if start > 0 and field.kind not in ("subject", "place"):
        creator = content[:start]
        kind = field.kind or "title"
        if kind == "title":
            kind = _copied_kind(creator, last=False) or (
                "body" if re.search("\x1f[bg]", creator) else "person"
            )
        creator_field = _NAME_FIELDS[_NAME_TAGS[kind]]
        assert creator_field is not None
        creator_parts = _with_marks(
            creator, split(authority, index, creator, creator_field.codes | _own(field))
        )
        title = split(authority, index, content[start:], field.title_codes, position_at(content, start))
        return "title", with_creator(authority, index, kind, creator_parts, _with_marks(content, title))
    return field.kind or "title", _with_marks(content, split(authority, index, content, field.codes))


def _own(field: FieldLayout) -> dict[str, str]:
    """The subfields that the field has whatever kind of name it holds."""
    return {code: element for code, element in field.codes.items() if code in (*"0S2u", UNDEFINED)}


def _with_marks(content: str, parts: Placed) -> Placed:
    if "@" not in content and "{" not in content:
        return parts
    return [(key, marks.from_pica(value) if key in _MARKED else value, at) for key, value, at in parts]


_NAME_FIELDS = Layout("pica", {}, read_relation)
