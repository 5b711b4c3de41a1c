"""MARC 21 in the GND's current and older layouts, plain MARC 21, and Aleph's GND format."""

import re

from gnd2rdf.dialects import marks
from gnd2rdf.dialects.common import (
    NoAuthorityError,
    add_dates,
    note_change,
    read_cataloguing_source,
    read_date_parts,
    read_entity_codes,
    read_statement,
)
from gnd2rdf.dialects.layout import FieldLayout, FieldReader, Layout, position_at, split
from gnd2rdf.dialects.marc import control, dates, names, numbers, plain
from gnd2rdf.dialects.marc.convention import follows_gnd
from gnd2rdf.model.authority import WHOLE_FIELD, Authority
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import SUBFIELD, Record
from gnd2rdf.model.vocab import value_codes

_LINKAGE = re.compile(r"\x1f6(\d{3})-\d+(?:/([^/\x1f]+))?")
_DATE_IN_PARTS = re.compile("\x1f[bcd]").search
# What these fields mean depends on the record's type, numbers or status, so they are read after the others.
_READ_LAST = frozenset({"lccn", "externalId", "codedDates", "attribute", "changeNote", "otherScript"})


def read(record: Record, options: MappingOptions) -> Authority:
    authority = Authority(record, fields=record.fields)
    if record.dialect == "aleph":
        layout = _ALEPH
    elif follows_gnd(record, options.prefer_plain_marc):
        layout = _MARC
    else:
        layout, authority.outside_gnd = _MARC21, True
    last = []
    for index, (tag, content) in enumerate(record.fields):
        field = layout[tag]
        if field is None or not (field.is_control_field or SUBFIELD in content):
            if tag == "245" and record.fields[0][0] != "LDR":
                raise NoAuthorityError("title record")
            authority.report(index)
        elif field.element in _READ_LAST:
            last.append((field, index, content))
        else:
            read_field = field.read  # Python calls a local more cheaply than an attribute
            read_field(authority, field, index, content)
    numbers.settle_numbers(authority)
    for field, index, content in last:
        if field.element == "otherScript":
            _other_script(authority, layout, index, content)
        else:
            field.read(authority, field, index, content)
    dates.add_dates_of_heading(authority)
    return authority


def _date(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    if authority.record.dialect == "aleph" and _DATE_IN_PARTS(content):
        from gnd2rdf.dialects.pica import LAYOUT

        read_date_parts(authority, LAYOUT["060R"] or field, index, content)
        return
    parts = split(authority, index, names.with_codes_for_addresses(content, "date"), field.codes)
    add_dates(authority, [(value, [at]) for key, value, at in parts if key == "point"], parts, index)


def _key(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    key = names.linked(authority, field, index, content)
    if content[0] == "1":
        key.placed = [("ofVersion", *part[1:]) if part[0] == "ofWork" else part for part in key.placed]
    authority.relations.append(key)


def _coordinates(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    known = len(authority.statements)
    read_statement(authority, field, index, content)
    if content[1] == "1" and len(authority.statements) > known:
        authority.statements[-1].placed.append(("exclusionRing", content[1], WHOLE_FIELD))


def _publication(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    read_statement(authority, field, index, marks.from_angle_brackets(content))


def _redirect(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    target = names.linked(authority, field, index, content)
    changes = value_codes("change")
    # Aleph has the kind of change in $v.
    stated = [p for p in target.placed if p[0] == "change" or (p[0] == "remark" and p[1] in changes)]
    target.placed = [part for part in target.placed if part[0] != "change" and part not in stated]
    for _, change, position in stated:
        if change in changes:
            note_change(authority, changes[change], index, position)
        else:
            target.placed.append(("remark", change, position))
            authority.report(index, position)
    if stated and authority.status == "live":
        # The field is a note of another kind, and what it names is no successor.
        authority.reported[-1] = (index, WHOLE_FIELD)
    elif target.gnd_id or target.idn or target.uri or target.placed:
        authority.successors.append(target)


def _change_note(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a plain 682. It is a note, unless it uses one of the GND's words for a change."""
    if content.partition("\x1fi")[2].partition(SUBFIELD)[0] in value_codes("change"):
        _redirect(authority, _MARC["682"] or field, index, content)
    else:
        plain.read_change_note(authority, field, index, content)


def _other_script(authority: Authority, layout: Layout, index: int, content: str) -> None:
    """Read an 880 as the field that its $6 names. One for a 1XX is read as a 7XX, not as a second heading."""
    linkage = _LINKAGE.search(content)
    tag = linkage[1] if linkage else ""
    field = layout["7" + tag[1:] if tag.startswith("1") else tag]
    if not linkage or not field or not (field.kind or field.read is read_statement):
        authority.report(index)
        return
    script = value_codes("script").get(linkage[2], linkage[2] or "")
    if len(script) == 4 and "9U:" in field.codes and "\x1f9U:" not in content:
        content += f"\x1f9U:{script}"
    field.read(authority, field, index, content)
    authority.joined.append((index, position_at(content, linkage.start()), WHOLE_FIELD))
    if tag.startswith("1") and field.element == "otherName":
        authority.other_names[-1].placed.append(("original", tag, WHOLE_FIELD))


_READERS: dict[str, FieldReader] = {
    "change": control.read_leader,
    "deletion": control.read_deletion,
    "created": control.read_fixed_data,
    "modified": control.read_modified,
    "recordType": control.read_record_type,
    "entityCode": read_entity_codes,
    "olderRecordType": control.read_older_type,
    "level": control.read_level,
    "controlNumber": numbers.read_control_number,
    "agency": numbers.read_agency,
    "gndId": numbers.read_system_numbers,
    "lccn": numbers.read_lccn,
    "externalId": numbers.read_external_id,
    "cataloguingSource": read_cataloguing_source,
    "coordinates": _coordinates,
    "date": _date,
    "codedDates": dates.read_coded_dates,
    "attribute": plain.read_attribute,
    "key": _key,
    "publication": _publication,
    "redirect": _redirect,
    "changeNote": _change_note,
    **dict.fromkeys(("heading", "variant", "otherName"), names.read_name),
    **dict.fromkeys(("relation", "seeReference", "formOfWork", "medium"), names.read_relation),
}
_MARC, _MARC21, _ALEPH = (Layout(name, _READERS, read_statement) for name in ("marc", "marc21", "aleph"))
