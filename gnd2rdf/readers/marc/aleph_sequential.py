"""Aleph sequential: `000000794 1001  L $$aName`, holding MARC 21 or Aleph's GND dialect."""

import re
from collections import Counter
from collections.abc import Iterator

from gnd2rdf.model.records import Field, Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.batch import Batch, Item
from gnd2rdf.readers.damage import Unreadable, quoted
from gnd2rdf.readers.detection.dialect import dialects_of_field
from gnd2rdf.readers.lines import field_lines
from gnd2rdf.readers.lines.typed import typed_control_field, without_indicators

END = b"\n"

_START = re.compile(rb"(?m)^(?:\xef\xbb\xbf)?(\d{9})(?:[ \t]|\xc2?\xa0)(.{0,3})")
_FIELD = re.compile(r"[0-9]{9}\s(\w{3})(.{0,2}?)\s+[A-Z](?:\s(.*))?")


def ends(data: bytes) -> list[int]:
    """A record ends before a new system number, or where its first tag recurs, as in concatenated files."""
    borders = []
    current, first, previous = b"", b"", b""
    for found in _START.finditer(data):
        number, tag = found.groups()
        opens = tag == first != previous and (tag in (b"FMT", b"LDR") or tag < b"100" <= previous < b"A")
        if number != current or opens:
            borders.append(found.start())
            current, first = number, tag
        previous = tag
    return borders[1:]


def read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    for item in field_lines.record("marc", field_lines.numbered(piece, place, batch), place, _field):
        if isinstance(item, Record):
            item = in_its_dialect(item, batch.dialect)
            item.system_number = start[1].decode() if (start := _START.search(piece)) else ""
        yield item


def in_its_dialect(record: Record, named: str | None) -> Record:
    """A record from Aleph, as MARC 21 or in Aleph's GND dialect. `named` is the user's choice."""
    if (named or _dialect(record.fields)) == "aleph":
        record.dialect, record.fields = "aleph", list(map(without_indicators, record.fields))
    return record


def _dialect(found: list[Field]) -> str:
    """Tell MARC 21 from Aleph's dialect. Names stand in $a in MARC 21, and never in Aleph's."""
    votes = Counter(
        dialect for tag, content in found for dialect in dialects_of_field(tag, fields.subfields_in(content))
    )
    return "aleph" if votes["aleph"] > votes["marc"] else "marc"


def _field(line: str) -> Field | None:
    found = _FIELD.fullmatch(line)
    if not found:
        if re.match(r"[0-9]{9}\s", line):
            raise Unreadable(
                "invalid tag",
                f"{quoted(line[10:])} has no tag after the system number; export the record again",
            )
        return None
    tag, indicators, content = found[1], found[2], found[3] or ""
    if " L " in content and (joint := re.search(r"[0-9]{9} \w{3}.. L ", content)):
        raise Unreadable("joined lines", f"{quoted(joint[0])} stands within field {tag}; start a line there")
    if content.strip() and not content.startswith("$$"):
        return typed_control_field(tag, content)
    parts = re.split(r"\$\$([0-9A-Za-z])", content)
    if parts[0].strip():
        raise Unreadable("invalid subfield code", f"the first subfield of field {tag} has no code; add it")
    return fields.data_field(tag, indicators, zip(parts[1::2], parts[2::2], strict=True))
