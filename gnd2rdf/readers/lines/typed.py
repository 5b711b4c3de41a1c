"""Lines as cataloguers type them and the guides print them: PICA3, Aleph and MARC 21."""

import re
from collections.abc import Iterator
from functools import lru_cache

from gnd2rdf.model.records import Field, Notice, Place, Record, is_control_field
from gnd2rdf.readers import fields
from gnd2rdf.readers.batch import Batch, Item
from gnd2rdf.readers.damage import Unreadable
from gnd2rdf.readers.detection.dialect import MARKED, NAMES, dialect_of_record, in_usual_form, subfields_of
from gnd2rdf.readers.lines import field_lines, record_borders
from gnd2rdf.readers.lines.record_borders import WINIBW_OPENING, LineFormat, Stage

END = field_lines.END

_TAG = re.compile(rb"(?:\xef\xbb\xbf)?(?:[ \t]|\xc2?\xa0)*+(\d{5}(?=[a-z]{2}...22)|\d{3}|LDR|LEADER)")
_PICA3 = re.compile(r"\s*([0-9]{3})(?:\s+|(?=[$!])|$)(.*)")
_PICA3_TITLE = re.compile(r"\s*([0-9]{4}|E[0-9]{3}|[0-9]{3}[A-Z])\s+(.*)")
_DOUBLE_SPACED = re.compile(rb"\s*(?:0[^\n]*+\n\n+)*+1[^\n]*+(?:\n\n+[2-9][^\n]*+)++\s*")
# Local fields may have letters for indicators.
_LOCAL = re.compile(r"\s*(9[0-9]{2})(\s[0-9a-z#_\\□ ]{2}\s*+)(\$.*)")
_EMPTY = re.compile(r"\s*(?!00)([0-9]{3})/?(\s*+|\s*+(?:[0-9]?[#_\\□]{1,2}|[#_\\□]?[0-9]|[0-9]{2})\s*+)")
_CONTROL = re.compile(r"\s*(00[0-9]|LDR|LEADER|FMT|SYS|DEL)\s(.*)")


@lru_cache(maxsize=1024)
def marc_stage(tag: bytes) -> Stage:
    if len(tag) > 3 or tag in (b"LDR", b"000"):
        return Stage.LEADER
    if tag <= b"005":
        return Stage.OPENING
    return Stage.CODES if tag < b"100" else Stage.HEADING if tag < b"200" else Stage.BODY


LINE_FORMAT = LineFormat(
    _TAG,
    marc_stage,
    body=rb"[2-9]\d\d(?!\d)",
    openings=(WINIBW_OPENING, rb"LDR\s\S{5}[a-z]z", rb"005 T[a-z][1-7z]e?\n", rb"035 \$a ?\(DE-588\)"),
)


def ends(data: bytes) -> list[int]:
    return record_borders.ends(data, LINE_FORMAT)


def read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    return field_lines.read_isolating_junk(_read, LINE_FORMAT, piece, place, batch)


def _read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    rows = field_lines.numbered(piece, place, batch)
    dialect = batch.dialect or "pica3"
    if batch.assumed and (own := dialect_of_record([line for _, line in rows], dialect)) != dialect:
        yield Notice(place, f"this record is {NAMES[own]} among {NAMES[dialect]}, and is read as that")
        dialect = own
    rows, header = field_lines.without_header(rows)
    if place.number == 1 and not header and _DOUBLE_SPACED.fullmatch(piece):
        yield Notice(
            place, "an empty line follows every line, so a record is taken to reach up to the next 1XX"
        )
    if dialect != "pica3":
        yield from field_lines.record(
            dialect, rows, place, _aleph_field if dialect == "aleph" else _marc_field
        )
        return
    # Title records have tags of four digits, and their type in 0500.
    is_title = any(line.startswith("0500 ") for _, line in rows)
    for item in field_lines.record("pica3", rows, place, _title_field if is_title else _pica3_field):
        if isinstance(item, Record) and header and item.lines:
            tags = {tag for tag, _ in item.fields}
            header = [(number, field) for number, field in header if field[0] not in tags]
            item.fields[:0] = [field for _, field in header]
            item.lines[:0] = [number for number, _ in header]
        yield item


def _pica3_field(line: str, pattern: re.Pattern[str] = _PICA3) -> Field | None:
    found = pattern.fullmatch(line)
    if not found:
        return None
    content = found[2].strip()
    if content.isascii() or not re.search("\\$.[\u0300-\u036f]", content):
        return found[1], fields.tidy(content)
    # A combining mark at the start of a value must not fuse with the subfield code.
    parts = re.split("(?<=\\$.)(?=[\u0300-\u036f])", content)
    return found[1], "".join(map(fields.tidy, parts))


def _title_field(line: str) -> Field | None:
    return _pica3_field(line, _PICA3_TITLE) or _pica3_field(line)


def _marc_field(line: str) -> Field | None:
    line = in_usual_form(line)
    if found := MARKED.fullmatch(line) or _LOCAL.fullmatch(line):
        tag, between, content = found.groups()
        return fields.data_field(tag, _indicators(tag, between), _subfields(tag, content))
    if found := _CONTROL.fullmatch(line):
        return typed_control_field(found[1].replace("LEADER", "LDR"), found[2].strip())
    if found := _EMPTY.fullmatch(line):
        return fields.data_field(found[1], _indicators(found[1], found[2]), [])
    if re.fullmatch(r"[0-9]{5}[a-z]z .{8,12}4500\s*", line):
        return fields.control_field("LDR", line)
    return None


def _aleph_field(line: str) -> Field | None:
    field = _marc_field(line)
    return without_indicators(field) if field else None


def without_indicators(field: Field) -> Field:
    """Aleph's GND format has none, and what an export puts in their place means nothing."""
    tag, content = field
    return field if is_control_field(tag) or fields.is_verbatim() else (tag, ("  " + content[2:]).rstrip(" "))


def typed_control_field(tag: str, value: str) -> Field:
    """Build a control field in which `#`, `^` or a like sign stands for a blank."""
    return fields.control_field(tag, re.sub(r"[#^\\□]", " ", value) if tag.startswith("00") else value)


def _subfields(tag: str, content: str) -> fields.Subfields:
    subfields = subfields_of(content)
    if not subfields:
        raise Unreadable("invalid subfield code", f"the first subfield of field {tag} has no code; add it")
    return [(code, value.strip().replace("{dollar}", "$")) for code, value in subfields]


def _indicators(tag: str, between: str) -> str:
    """The indicators in the text between tag and first subfield, where a blank one may be invisible."""
    signs = "".join(between.split())
    if len(signs) != 1:
        return signs
    # A lone digit is the second indicator if it is typed in that place, or if the field has no first one.
    only_second = tag[1:] in ("30", "48", "50", "51", "55") or tag == "377"
    return " " + signs if only_second or re.match(r"\s\s\S", between) else signs
