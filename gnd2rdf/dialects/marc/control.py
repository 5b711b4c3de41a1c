"""The MARC fields for the kind of record and its dates of entry: leader, 005, 008, 042, 07X."""

from gnd2rdf.dialects.common import RECORD_TYPES, NoAuthorityError, first, iso_date, set_level, take
from gnd2rdf.dialects.layout import FieldLayout
from gnd2rdf.model.authority import Authority, values
from gnd2rdf.model.vocab import value_codes


def read_leader(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    if content[6:7].isalpha() and content[6] != "z":
        raise NoAuthorityError(value_codes("other records").get(content[6], "other MARC record"))
    authority.status = value_codes("leader").get(content[5:6], authority.status)


def read_deletion(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Aleph marks a deleted record with `DEL $a Y` or `STA $a DELETED`, and leaves the leader as it was."""
    for _, mark in take(authority, field, index, content, "mark"):
        if mark.upper() not in value_codes("deletion"):
            authority.unmapped.append((index, "a"))
        elif authority.status == "live":
            authority.status = "deleted"


def read_fixed_data(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read the date of entry and the kind of record from 008."""
    created = iso_date(content[:2], content[2:4], content[4:6])
    authority.created = first(authority, authority.created, created, index, "")
    if content[9:10] in value_codes("kind of record"):
        authority.reference = True


def read_modified(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    # Some union catalogues leave out the seconds.
    time = content[8:].partition(".")[0].ljust(6, "0")
    modified = iso_date(content[:4], content[4:6], content[6:8], f"{time[:2]}:{time[2:4]}:{time[4:]}")
    authority.modified = first(authority, authority.modified, modified, index, "")


def read_record_type(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    parts = take(authority, field, index, content, "code", "scheme")
    schemes = values(parts, "scheme")
    if "gndspec" in schemes or field.element == "entityCode":
        authority.entity_codes += values(parts, "code")
    elif schemes == ["gndgen"] or not (schemes or authority.outside_gnd):
        for code in values(parts, "code"):
            _set_type(authority, code, index)
    else:
        authority.unmapped.append((index, ""))


def read_older_type(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for element, value in take(authority, field, index, content, "code", "entityCode", "level"):
        if element == "code":
            _set_type(authority, value, index)
        elif element == "entityCode":
            authority.entity_codes.append(value)
        elif _is_level(value):
            set_level(authority, value, index, "c")


def read_level(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, code in take(authority, field, index, content, "code"):
        if _is_level(level := code.removeprefix("gnd")):
            set_level(authority, level, index, "a")
        else:
            authority.unmapped.append((index, "a"))


def _set_type(authority: Authority, code: str, index: int) -> None:
    record_type = RECORD_TYPES.get(code.lower(), "")
    if not record_type or authority.record_type not in ("", record_type):
        # A heading that came first may have made a family of a person.
        if (authority.record_type, record_type) != ("family", "person"):
            authority.report(index, "code", code)
    else:
        authority.record_type = record_type


def _is_level(level: str) -> bool:
    return level.isdigit() or level in value_codes("level")
