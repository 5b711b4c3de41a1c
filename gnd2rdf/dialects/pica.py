"""PICA+, as DNB and the union catalogues hold the GND."""

import re

from gnd2rdf.dialects import marks, pica_names
from gnd2rdf.dialects.common import (
    DNB,
    RECORD_TYPES,
    NoAuthorityError,
    first,
    iso_date,
    note_change,
    read_cataloguing_source,
    read_date_parts,
    read_statement,
    set_level,
    take,
)
from gnd2rdf.dialects.layout import FieldLayout, FieldReader, Layout, split
from gnd2rdf.model.authority import Authority, Statement
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import Field, Record
from gnd2rdf.model.vocab import value_codes

_STAMP = re.compile(r"[^:]*:(\d\d)-(\d\d)-(\d\d)(?: +(\S+))?").match


def read(record: Record, options: MappingOptions, fields: list[Field] | None = None) -> Authority:
    """Interpret a PICA+ record. For a PICA3 record, `fields` are its lines rewritten as PICA+."""
    authority = Authority(record, agency=DNB, fields=record.fields if fields is None else fields)
    uris = []
    for index, (tag, content) in enumerate(authority.fields):
        field = LAYOUT[tag]
        if field is None or not content:
            if tag == "021A" and not authority.record_type:
                raise NoAuthorityError("title record")
            authority.unmapped.append((index, ""))
        elif field.element == "uri":
            uris.append((field, index, content))
        else:
            field.read(authority, field, index, content)
    # The URI gives the GND id only where the field for it is missing.
    for field, index, content in uris:
        _uri(authority, field, index, content)
    if authority.agency == DNB:
        authority.idn = authority.control_number
    return authority


def _record_type(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, code in take(authority, field, index, content, "code"):
        if code[0] not in "Tt":
            raise NoAuthorityError("title record")
        if code[1:2].lower() not in RECORD_TYPES:
            raise NoAuthorityError("library address record" if code[1:2] == "w" else "other PICA record")
        record_type, level = RECORD_TYPES[code[1].lower()], code[2:]
        if level[:1] in ("v", "x"):
            # K10plus puts its own status before the level, and has its own record numbers.
            authority.agency, level = pica_names.K10PLUS, level[1:]
        if not authority.record_type:
            authority.record_type = record_type
            if level:
                set_level(authority, level[0], index, "0")
            authority.reference = level[1:2] == "e"
        elif (authority.record_type, authority.level) != (record_type, level[:1]):
            authority.unmapped.append((index, "0"))


def _stamp(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    parts = authority.once(index, take(authority, field, index, content, "stamp", "time"))
    stamp = _STAMP(parts.get("stamp", ""))
    day, month, year, time = stamp.groups() if stamp else ("", "", "", "")
    if field.element == "created":
        authority.created = first(authority, authority.created, iso_date(year, month, day), index, "")
    else:
        modified = iso_date(year, month, day, parts.get("time") or time or "00:00:00")
        authority.modified = first(authority, authority.modified, modified, index, "")


def _control_number(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, number in take(authority, field, index, content, "number"):
        authority.control_number = first(authority, authority.control_number, number.upper(), index, "0")


def _uri(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for element, uri in take(authority, field, index, content, "uri", "formerUri"):
        if element == "uri":
            if uri != f"http://d-nb.info/gnd/{authority.gnd_id}":
                authority.gnd_id = first(authority, authority.gnd_id, gnd_id(uri), index, "a")
        elif old := gnd_id(uri):
            authority.statements.append(Statement("oldNumber", [("formerId", old)], index))
        else:
            authority.unmapped.append((index, "z"))


def _numbers(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    parts = authority.once(index, take(authority, field, index, content, "file", "number", "oldNumber"))
    file = parts.get("file", "gnd").lower()
    if old := parts.get("oldNumber"):
        number = f"({value_codes('file').get(file, file)}){old.upper()}"
        authority.statements.append(Statement("oldNumber", [("oldNumber", number)], index))
    elif file == "gnd" and "number" in parts:
        authority.gnd_id = first(authority, authority.gnd_id, parts["number"].upper(), index, "0")
    else:
        authority.unmapped.append((index, ""))


def _entity_codes(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    authority.entity_codes += [code for _, code in take(authority, field, index, content, "code")]


def _change(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, code in take(authority, field, index, content, "code"):
        if code in value_codes("change"):
            authority.status = value_codes("change")[code]
        else:
            authority.unmapped.append((index, "a"))


def _successor(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    if field.element == "split":
        # The kind of split is in a leading $a; a later $a belongs to the target's name.
        code = content[2:].partition("\x1f")[0] if content.startswith("\x1fa") else ""
        if code and code not in value_codes("change"):
            authority.unmapped.append((index, "a"))
        note_change(authority, value_codes("change").get(code, "split"))
        content = content.removeprefix(f"\x1fa{code}")
    elif authority.status == "live":
        authority.status = "redirected"
    if content:
        authority.successors.append(pica_names.linked(authority, field, index, content))


def _publication(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    parts = split(content, field.codes, index, authority.unmapped)
    if "@" in content:
        parts = [
            (element, marks.from_pica(value) if element == "text" else value) for element, value in parts
        ]
    authority.statements.append(Statement(field.element, parts, index))


_READERS: dict[str, FieldReader] = {
    "recordType": _record_type,
    "created": _stamp,
    "modified": _stamp,
    "controlNumber": _control_number,
    "gndId": _numbers,
    "oldNumber": _numbers,
    "entityCode": _entity_codes,
    "cataloguingSource": read_cataloguing_source,
    "change": _change,
    "redirect": _successor,
    "split": _successor,
    "date": read_date_parts,
    "publication": _publication,
    **dict.fromkeys(("heading", "variant", "otherName"), pica_names.read_name),
    **dict.fromkeys(("relation", "seeReference", "formOfWork", "medium", "key"), pica_names.read_relation),
}
LAYOUT = Layout("pica", _READERS, read_statement)
