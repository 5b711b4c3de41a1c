"""Plain PICA+ (`$` opens a subfield, `$$` is a dollar sign) and WinIBW downloads (`ƒ`, and `$` is text)."""

import re
from collections.abc import Iterator
from functools import lru_cache

from gnd2rdf.model.records import Field, Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.batch import Batch, Item
from gnd2rdf.readers.damage import Unreadable
from gnd2rdf.readers.lines import field_lines, record_borders
from gnd2rdf.readers.lines.record_borders import WINIBW_OPENING, LineFormat, Stage

END = field_lines.END

_TAG = re.compile(rb"(?:\xef\xbb\xbf)?[ \t]*(\d{3}[A-Z@])")
_FIELD = re.compile(r"\s*?([0-9]{3}\S{0,5}?)[^\S\x1f]*([$ƒ\x83\x1f])(.*)")
_EMPTY = re.compile(r"\s*[0-9]{3}[A-Z@](?:/[0-9]{1,3})?\s*")
_HEADINGS = (b"022A", b"028A", b"029A", b"030A", b"041A", b"065A")


@lru_cache(maxsize=1024)
def _stage(tag: bytes) -> Stage:
    if tag <= b"003@":
        return Stage.OPENING
    return Stage.HEADING if tag in _HEADINGS else Stage.CODES if tag < b"022" else Stage.BODY


LINE_FORMAT = LineFormat(
    _TAG,
    _stage,
    body=rb"(?!0[01]|02[01]|" + b"|".join(_HEADINGS) + rb")\d{3}[A-Z@]",
    openings=(WINIBW_OPENING, rb"00[1-3][@A] (?:\$|\xc6\x92|\x83)0"),
)


def ends(data: bytes) -> list[int]:
    return record_borders.ends(data, LINE_FORMAT)


def read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    return field_lines.read_isolating_junk(_read, LINE_FORMAT, piece, place, batch)


def _read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    rows, header = field_lines.without_header(field_lines.numbered(piece, place, batch))
    for item in field_lines.record("pica", rows, place, _field):
        if isinstance(item, Record) and item.lines and all(tag != "003@" for tag, _ in item.fields):
            for line, (tag, number) in header:
                if tag == "797":
                    item.fields.append(fields.pica_field("003@", [("0", number)]))
                    item.lines.append(line)
        yield item


def _field(line: str) -> Field | None:
    found = _FIELD.fullmatch(line)
    if not found:
        return fields.pica_field(line.strip(), []) if _EMPTY.fullmatch(line) else None
    tag, mark, rest = found.groups()
    if mark == "$":
        # A dollar sign that should have been doubled is text all the same, if no code follows it.
        parts = re.findall(r"\$([0-9A-Za-z])((?:[^$]+|\$\$|\$(?![0-9A-Za-z]))*+)", mark + rest)
        subfields = [(code, value.replace("$$", "$")) for code, value in parts]
    else:
        subfields = [(part[:1], part[1:]) for part in re.split(f"{mark}(?=[0-9A-Za-z])", rest)]
    if not re.match("[0-9A-Za-z]", rest):
        raise Unreadable("invalid subfield code", "the first subfield has no code; add it")
    return fields.pica_field(tag, subfields)
