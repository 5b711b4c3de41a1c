"""PICA+, as DNB and the union catalogues hold the GND."""

import re

from gnd2rdf.dialects import marks, pica_names
from gnd2rdf.dialects.common import (
    DNB,
    RECORD_TYPES,
    NoAuthorityError,
    attributes,
    iso_date,
    note_change,
    read_cataloguing_source,
    read_date_parts,
    read_entity_codes,
    read_statement,
    record_type_of,
    set_level,
    state,
    take,
)
from gnd2rdf.dialects.layout import FieldLayout, FieldReader, Layout, split
from gnd2rdf.model.authority import WHOLE_FIELD, Authority, Statement, once, values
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
            authority.report(index)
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
    for _, code, position in take(authority, field, index, content, "code"):
        if code[0] not in "Tt":
            raise NoAuthorityError("title record")
        if code[1:2].lower() not in RECORD_TYPES:
            raise NoAuthorityError("library address record" if code[1:2] == "w" else "other PICA record")
        record_type, level = RECORD_TYPES[code[1].lower()], code[2:]
        if level[:1] in ("v", "x"):
            # K10plus puts its own status before the level, and has its own record numbers.
            authority.agency, level = pica_names.K10PLUS, level[1:]
            authority.facts.append(("agency", authority.agency, index, position))
        if authority.record_type and (authority.record_type, authority.level) != (record_type, level[:1]):
            authority.report(index, position)
            continue
        if not authority.record_type and level[1:2] == "e":
            authority.reference = True
            authority.facts.append(("reference", "", index, position))
        state(authority, "record_type", record_type, index, position)
        if level:
            set_level(authority, level[0], index, position)


def _stamp(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    parts = take(authority, field, index, content, "stamp", "time")
    firsts = once(index, parts, authority.reported, authority.repeats)
    if "stamp" not in firsts or not (stamp := _STAMP(firsts["stamp"][1])):
        authority.report(index)
        return
    day, month, year, time = stamp.groups()
    position = firsts["stamp"][2]
    if "time" in firsts:
        time = firsts["time"][1]
        if authority.modified:
            authority.facts.append((field.element, "", index, firsts["time"][2]))
        else:
            authority.joined.append((index, firsts["time"][2], position))
    moment = iso_date(year, month, day, "" if field.element == "created" else time or "00:00:00")
    is_sound = moment and getattr(authority, field.element) in ("", moment)
    state(authority, field.element, moment, index, position if is_sound else WHOLE_FIELD)


def _control_number(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, number, position in take(authority, field, index, content, "number"):
        state(authority, "control_number", number.upper(), index, position)


def _uri(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for element, uri, position in take(authority, field, index, content, "uri", "formerUri"):
        if element == "uri":
            is_usual = uri == f"http://d-nb.info/gnd/{authority.gnd_id}"
            state(authority, "gnd_id", authority.gnd_id if is_usual else gnd_id(uri), index, position)
        elif old := gnd_id(uri):
            authority.statements.append(Statement("oldNumber", [("formerId", old, position)], index))
        else:
            authority.report(index, position)


def _numbers(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    parts = take(authority, field, index, content, "file", "number", "oldNumber")
    firsts = once(index, parts, authority.reported, authority.repeats)
    file = firsts["file"][1].lower() if "file" in firsts else "gnd"
    if old := firsts.get("oldNumber"):
        number = f"({value_codes('file').get(file, file)}){old[1].upper()}"
        authority.statements.append(Statement("oldNumber", [("oldNumber", number, old[2])], index))
        if "file" in firsts:
            authority.joined.append((index, firsts["file"][2], old[2]))
    elif file == "gnd" and (own := firsts.get("number")):
        state(authority, "gnd_id", own[1].upper(), index, own[2])
        if len(values(parts, "file")) > 1:
            authority.joined.append((index, firsts["file"][2], own[2]))
    else:
        authority.report(index)


def _change(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    for _, code, position in take(authority, field, index, content, "code"):
        if status := value_codes("change").get(code):
            authority.status = status
            authority.facts.append(("status", status, index, position))
        else:
            authority.report(index, position)


def _successor(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    if field.element == "split":
        # The kind of split is in a leading $a; a later $a belongs to the target's name.
        code = content[2:].partition("\x1f")[0] if content.startswith("\x1fa") else ""
        if code and code not in value_codes("change"):
            authority.report(index, 0)
        note_change(authority, value_codes("change").get(code, "split"), index, 0 if code else WHOLE_FIELD)
        if content.startswith("\x1fa"):
            # An empty subfield in its place keeps the positions of the others.
            content = "\x1f" + content[2 + len(code) :]
    elif authority.status in ("live", "redirected"):
        note_change(authority, "redirected", index, WHOLE_FIELD)
    if content != "\x1f":
        authority.successors.append(pica_names.linked(authority, field, index, content))


def _attribute(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 372, whose subfields are those of a 380, as the 550 that says the same."""
    relation = pica_names.linked(authority, LAYOUT["032W"] or field, index, content)
    relation.element = "relation"
    code = attributes("372", record_type_of(authority))["a"]["code"]
    relation.placed.append(("relationCode", code, WHOLE_FIELD))
    authority.relations.append(relation)


def _publication(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    parts = split(authority, index, content, field.codes)
    if "@" in content:
        parts = [(key, marks.from_pica(value) if key == "text" else value, at) for key, value, at in parts]
    authority.statements.append(Statement(field.element, parts, index))


_READERS: dict[str, FieldReader] = {
    "recordType": _record_type,
    "created": _stamp,
    "modified": _stamp,
    "controlNumber": _control_number,
    "gndId": _numbers,
    "oldNumber": _numbers,
    "entityCode": read_entity_codes,
    "cataloguingSource": read_cataloguing_source,
    "change": _change,
    "redirect": _successor,
    "split": _successor,
    "date": read_date_parts,
    "attribute": _attribute,
    "publication": _publication,
    **dict.fromkeys(("heading", "variant", "otherName"), pica_names.read_name),
    **dict.fromkeys(("relation", "seeReference", "formOfWork", "medium", "key"), pica_names.read_relation),
}
LAYOUT = Layout("pica", _READERS, read_statement)
