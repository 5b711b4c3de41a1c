"""PICA+, as DNB and the union catalogues hold the GND."""

import re

from gnd2rdf.dialects import marks, pica_names
from gnd2rdf.dialects.common import DNB, RECORD_TYPES, NoAuthorityError, iso_date, note_change, read_statement
from gnd2rdf.dialects.layout import FieldLayout, FieldReader, Layout, Unmapped, split
from gnd2rdf.model.authority import Authority, DateStatement, Statement, values
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.records import Field, Record
from gnd2rdf.model.vocab import value_codes

_K10PLUS = "DE-627"
_STAMP = re.compile(r"[^:]*:(\d\d)-(\d\d)-(\d\d)(?: +(\S+))?").match
_DATE_PARTS = ("start", "end", "point", "approximate")


def read(record: Record, unmapped: Unmapped, fields: list[Field] | None = None) -> Authority:
    """Interpret a PICA+ record. For a PICA3 record, `fields` are its lines rewritten as PICA+."""
    authority = Authority(record, agency=DNB)
    for index, (tag, content) in enumerate(record.fields if fields is None else fields):
        if field := LAYOUT[tag]:
            field.read(authority, field, index, content, unmapped)
        elif tag == "021A" and not authority.record_type:
            raise NoAuthorityError("title record")
        else:
            unmapped.append((index, ""))
    if authority.agency == DNB:
        authority.idn = authority.control_number
    return authority


def _record_type(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    for code in values(split(content, field.codes, index, unmapped), "code"):
        if code[0] not in "Tt":
            raise NoAuthorityError("title record")
        if code[1:2].lower() not in RECORD_TYPES:
            raise NoAuthorityError("library address record" if code[1:2] == "w" else "other PICA record")
        authority.record_type = RECORD_TYPES[code[1].lower()]
        level = code[2:3]
        if level in ("v", "x"):
            # K10plus puts its own status before the level, and has its own record numbers.
            authority.agency, level = _K10PLUS, code[3:4]
        authority.level = level


def _stamp(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    parts = dict(split(content, field.codes, index, unmapped))
    moment = ""
    if stamp := _STAMP(parts.get("stamp", "")):
        day, month, year, time = stamp.groups()
        if field.element == "created":
            moment = authority.created = iso_date(year, month, day)
        else:
            moment = authority.modified = iso_date(year, month, day, parts.get("time") or time or "00:00:00")
    if not moment:
        unmapped.append((index, ""))


def _control_number(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    for _, number in split(content, field.codes, index, unmapped):
        authority.control_number = number.upper()


def _uri(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    for element, uri in split(content, field.codes, index, unmapped):
        if element == "formerUri":
            if old := gnd_id(uri):
                authority.statements.append(Statement("oldNumber", [("formerId", old)], index))
            else:
                unmapped.append((index, "z"))
        elif not authority.gnd_id:
            authority.gnd_id = gnd_id(uri)


def _numbers(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    parts = dict(split(content, field.codes, index, unmapped))
    file = parts.get("file", "gnd").lower()
    if old := parts.get("oldNumber"):
        number = f"({value_codes('file').get(file, file)}){old.upper()}"
        authority.statements.append(Statement("oldNumber", [("oldNumber", number)], index))
    elif file == "gnd" and "number" in parts:
        authority.gnd_id = parts["number"].upper()
    else:
        unmapped.append((index, ""))


def _entity_codes(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    authority.entity_codes += values(split(content, field.codes, index, unmapped), "code")


def _change(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    for _, code in split(content, field.codes, index, unmapped):
        if code in value_codes("change"):
            authority.status = value_codes("change")[code]
        else:
            unmapped.append((index, "a"))


def _successor(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    if field.element == "split":
        # The kind of split is in a leading $a; a later $a belongs to the target's name.
        code = content[2:].partition("\x1f")[0] if content.startswith("\x1fa") else ""
        note_change(authority, value_codes("change").get(code, "split"))
        content = content.removeprefix(f"\x1fa{code}")
    elif authority.status == "live":
        authority.status = "redirected"
    if content:
        authority.successors.append(pica_names.linked(authority, field, index, content, unmapped))


def _date(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    parts = split(content, field.codes, index, unmapped)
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
    rest = [part for part in parts if part[0] not in _DATE_PARTS]
    authority.dates += [DateStatement(text, rest, index) for text in texts or [""]]


def _publication(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    parts = split(content, field.codes, index, unmapped)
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
    "uri": _uri,
    "gndId": _numbers,
    "oldNumber": _numbers,
    "entityCode": _entity_codes,
    "change": _change,
    "redirect": _successor,
    "split": _successor,
    "date": _date,
    "publication": _publication,
    **dict.fromkeys(("heading", "variant", "otherName"), pica_names.read_name),
    **dict.fromkeys(("relation", "seeReference", "formOfWork", "medium", "key"), pica_names.read_relation),
}
LAYOUT = Layout("pica", _READERS, read_statement)
