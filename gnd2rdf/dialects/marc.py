"""MARC 21 in the GND's current and older layouts, plain MARC 21, and Aleph's GND format."""

import re

from gnd2rdf.dialects import marc21, marc_names, marks
from gnd2rdf.dialects.common import DNB, RECORD_TYPES, NoAuthorityError, iso_date, note_change, read_statement
from gnd2rdf.dialects.layout import FieldLayout, FieldReader, Layout, Unmapped, split
from gnd2rdf.model.authority import Authority, DateStatement, Statement, values
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.records import Field, Record
from gnd2rdf.model.vocab import table, value_codes

_GND = "DE-588"
_GND_NUMBER = f"({_GND})"
_DNB_NUMBER = f"({DNB})"
_GND_CODES = "|".join(
    {row["code"] for name in ("name-codes", "relation-codes", "date-codes") for row in table(name)}
)
_LINKAGE = re.compile(r"\x1f6(\d{3})-\d+(?:/([^/\x1f]+))?")


def read(record: Record, unmapped: Unmapped) -> Authority:
    authority = Authority(record)
    if record.dialect == "aleph":
        layout = _ALEPH
    elif record.convention == "gnd" or (not record.convention and _follows_gnd(record.fields)):
        layout = _MARC
    else:
        layout, authority.outside_gnd = _MARC21, True
    for index, (tag, content) in enumerate(record.fields):
        if field := layout[tag]:
            if field.element == "otherScript":
                _other_script(authority, layout, index, content, unmapped)
            else:
                field.read(authority, field, index, content, unmapped)
        elif tag == "245" and record.fields[0][0] != "LDR":
            raise NoAuthorityError("title record")
        else:
            unmapped.append((index, ""))
    if authority.agency == DNB:
        authority.idn = authority.idn or authority.control_number.upper()
    elif authority.agency == _GND:
        authority.gnd_id = authority.gnd_id or authority.control_number.upper()
    return authority


def _follows_gnd(fields: list[Field]) -> bool:
    """Whether a record follows the GND's rules. A link to the GND is no sign: other files have those too."""
    for tag, content in fields:
        if tag == "035":
            if f"\x1fa{_GND_NUMBER}" in content:
                return True
        elif tag in ("001", "003"):
            if content.startswith((DNB, _GND, _GND_NUMBER)):
                return True
        elif tag in ("079", "548") or (tag in ("075", "042") and "gnd" in content):
            return True
    if any(tag in ("003", "010") for tag, _ in fields):
        return False
    # A draft has no number, so it is recognised by the GND's $4 codes or a prefixed $9.
    evidence = re.compile(f"\x1f9[A-Za-z4]:|\x1f4(?i:{_GND_CODES})")
    return any(
        evidence.search(content) or (tag == "024" and "d-nb.info/gnd/" in content) for tag, content in fields
    )


def _leader(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    if content[6:7].isalpha() and content[6] != "z":
        raise NoAuthorityError(value_codes("other records").get(content[6], "other MARC record"))
    authority.status = value_codes("leader").get(content[5:6], authority.status)


def _control_number(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    if content.startswith("(") and ")" in content:
        authority.agency, _, content = content[1:].partition(")")
    authority.control_number = content.strip()


def _agency(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    authority.agency = authority.agency or content.strip()


def _created(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    authority.created = iso_date(content[:2], content[2:4], content[4:6])
    if not authority.created:
        unmapped.append((index, ""))


def _modified(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    # Some union catalogues leave out the seconds.
    time = content[8:].partition(".")[0].ljust(6, "0")
    authority.modified = iso_date(
        content[:4], content[4:6], content[6:8], f"{time[:2]}:{time[2:4]}:{time[4:]}"
    )
    if not authority.modified:
        unmapped.append((index, ""))


def _numbers(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    for part in split(content, field.codes, index, unmapped):
        element, value = part
        if element == "oldNumber":
            authority.statements.append(Statement(element, [part], index))
        elif field.element == "lccn":
            authority.agency, authority.control_number = "DLC", value
        elif value.startswith(_GND_NUMBER):
            authority.gnd_id = value[len(_GND_NUMBER) :].strip().upper()
        elif value.startswith(_DNB_NUMBER):
            authority.idn = value[len(_DNB_NUMBER) :].upper()


def _external_id(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    parts = split(content, field.codes, index, unmapped)
    if not authority.outside_gnd and ("d-nb.info/gnd/" in content or ("scheme", "gnd") in parts):
        if not authority.gnd_id:
            authority.gnd_id = next(filter(None, (gnd_id(value) for _, value in parts)), "")
    elif parts:
        authority.statements.append(Statement(field.element, parts, index))


def _record_type(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    parts = split(content, field.codes, index, unmapped)
    if ("scheme", "gndspec") in parts or field.element == "entityCode":
        authority.entity_codes += values(parts, "code")
    elif authority.outside_gnd:
        unmapped.append((index, ""))
    else:
        for code in values(parts, "code"):
            _set_type(authority, code, index, unmapped)


def _older_type(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    parts = split(content, field.codes, index, unmapped)
    for element, value in parts:
        if element == "code":
            _set_type(authority, value, index, unmapped)
        elif element == "entityCode":
            authority.entity_codes.append(value)
        elif element == "level":
            _set_level(authority, value, index, "c", unmapped)
    authority.statements.append(Statement(field.element, parts, index))


def _set_type(authority: Authority, code: str, index: int, unmapped: Unmapped) -> None:
    if code.lower() in RECORD_TYPES:
        authority.record_type = authority.record_type or RECORD_TYPES[code.lower()]
    else:
        unmapped.append((index, "b"))


def _level(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    for code in values(split(content, field.codes, index, unmapped), "code"):
        _set_level(authority, code.removeprefix("gnd"), index, "a", unmapped)


def _set_level(authority: Authority, level: str, index: int, code: str, unmapped: Unmapped) -> None:
    if level.isdigit() or level in value_codes("level"):
        authority.level = level
    elif code != "c":
        unmapped.append((index, code))


def _date(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    parts = split(marc_names.without_property_uri(content), field.codes, index, unmapped)
    rest = [part for part in parts if part[0] != "point"]
    authority.dates += [DateStatement(text, rest, index) for text in values(parts, "point") or [""]]


def _key(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    key = marc_names.linked(authority, field, index, content, unmapped)
    if content[0] == "1":
        key.parts = [("ofVersion" if element == "ofWork" else element, value) for element, value in key.parts]
    authority.relations.append(key)


def _publication(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    read_statement(authority, field, index, marks.from_angle_brackets(content), unmapped)


def _redirect(authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped) -> None:
    target = marc_names.linked(authority, field, index, content, unmapped)
    for change in values(target.parts, "change"):
        if change in value_codes("change"):
            note_change(authority, value_codes("change")[change])
        else:
            unmapped.append((index, "i"))
    if target.gnd_id or target.idn or target.uri or target.label:
        authority.successors.append(target)


def _other_script(authority: Authority, layout: Layout, index: int, content: str, unmapped: Unmapped) -> None:
    """Read an 880 as the field that its $6 names. One for a 1XX is read as a 7XX, not as a second heading."""
    linkage = _LINKAGE.search(content)
    tag = linkage[1] if linkage else ""
    field = layout["7" + tag[1:] if tag.startswith("1") else tag]
    if not linkage or not field or not (field.kind or field.read is read_statement):
        unmapped.append((index, ""))
        return
    script = value_codes("script").get(linkage[2], linkage[2] or "")
    if field.kind and len(script) == 4 and "\x1f9U:" not in content:
        content += f"\x1f9U:{script}"
    field.read(authority, field, index, content, unmapped)
    if tag.startswith("1"):
        authority.other_names[-1].parts.append(("original", tag))


_READERS: dict[str, FieldReader] = {
    "change": _leader,
    "controlNumber": _control_number,
    "agency": _agency,
    "created": _created,
    "modified": _modified,
    "gndId": _numbers,
    "lccn": _numbers,
    "externalId": _external_id,
    "recordType": _record_type,
    "entityCode": _record_type,
    "olderRecordType": _older_type,
    "level": _level,
    "date": _date,
    "codedDates": marc21.read_coded_dates,
    "attribute": marc21.read_attribute,
    "key": _key,
    "publication": _publication,
    "redirect": _redirect,
    **dict.fromkeys(("heading", "variant", "otherName"), marc_names.read_name),
    **dict.fromkeys(("relation", "seeReference", "formOfWork", "medium"), marc_names.read_relation),
}
_MARC, _MARC21, _ALEPH = (Layout(name, _READERS, read_statement) for name in ("marc", "marc21", "aleph"))
