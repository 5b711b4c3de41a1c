"""The MARC fields for the kind of record and its dates of entry: leader, 005, 008, 042, 07X."""

from gnd2rdf.dialects.common import (
    RECORD_TYPES,
    NoAuthorityError,
    add_entity_code,
    iso_date,
    note_change,
    set_level,
    state,
    take,
)
from gnd2rdf.dialects.layout import FieldLayout
from gnd2rdf.model.authority import WHOLE_FIELD, Authority, values
from gnd2rdf.model.vocab import value_codes


def read_leader(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    if content[6:7].isalpha() and content[6] != "z":
        raise NoAuthorityError(value_codes("other records").get(content[6], "other MARC record"))
    if status := value_codes("leader").get(content[5:6]):
        authority.status = status
        authority.facts.append(("status", status, index, WHOLE_FIELD))


def read_deletion(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Aleph marks a deleted record with `DEL $a Y` or `STA $a DELETED`, and leaves the leader as it was."""
    for _, mark, position in take(authority, field, index, content, "mark"):
        if mark.upper() not in value_codes("deletion"):
            authority.report(index, position)
        elif authority.status == "live":
            note_change(authority, "deleted", index, position)
        else:
            authority.facts.append(("status", "deleted", index, position))


def read_fixed_data(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read the date of entry and the kind of record from 008."""
    state(authority, "created", iso_date(content[:2], content[2:4], content[4:6]), index)
    if content[9:10] in value_codes("kind of record"):
        authority.reference = True
        authority.facts.append(("reference", "", index, WHOLE_FIELD))


def read_modified(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    # Some union catalogues leave out the seconds.
    time = content[8:].partition(".")[0].ljust(6, "0")
    modified = iso_date(content[:4], content[4:6], content[6:8], f"{time[:2]}:{time[2:4]}:{time[4:]}")
    state(authority, "modified", modified, index)


def read_record_type(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 075, whose $2 says whether it holds the record's type or an entity code."""
    parts = take(authority, field, index, content, "code", "scheme")
    schemes = values(parts, "scheme")
    has_entity_codes = "gndspec" in schemes
    if not (has_entity_codes or schemes == ["gndgen"] or not (schemes or authority.outside_gnd)):
        authority.report(index)
        return
    for element, value, position in parts:
        if element == "code":
            (add_entity_code if has_entity_codes else _set_type)(authority, value, index, position)
        elif value == "gndspec" or authority.outside_gnd:
            authority.joined.append((index, position, WHOLE_FIELD))


def read_older_type(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for element, value, position in take(authority, field, index, content, "code", "entityCode", "level"):
        if element == "code":
            _set_type(authority, value, index, position)
        elif element == "entityCode":
            add_entity_code(authority, value, index, position)
        elif _is_level(value):
            set_level(authority, value, index, position)


def read_level(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, code, position in take(authority, field, index, content, "code"):
        if _is_level(level := code.removeprefix("gnd")):
            set_level(authority, level, index, position)
        else:
            authority.report(index, position)


def _set_type(authority: Authority, code: str, index: int, position: int) -> None:
    record_type = RECORD_TYPES.get(code.lower(), "")
    # A heading that came first may have made a family of a person.
    is_family = (authority.record_type, record_type) == ("family", "person")
    state(authority, "record_type", "family" if is_family else record_type, index, position)


def _is_level(level: str) -> bool:
    return level.isdigit() or level in value_codes("level")
