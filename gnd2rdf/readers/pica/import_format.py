"""PICA+ import format: a line with 1D opens a record, and each field is a line that starts with 1E."""

import re
from collections.abc import Iterator

from gnd2rdf.model.records import Field, Place
from gnd2rdf.readers.batch import Batch, Item
from gnd2rdf.readers.lines import field_lines
from gnd2rdf.readers.pica import normalised

END = b"\n"


def ends(data: bytes) -> list[int]:
    first = data.find(b"\x1e")
    return [found.start() for found in re.compile(rb"'?\x1d").finditer(data, first)] if first >= 0 else []


def read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    rows = field_lines.numbered(piece, place, batch)
    return field_lines.record("pica", [row for row in rows if row[1].strip("' \t") != "\x1d"], place, _field)


def _field(line: str) -> Field | None:
    return normalised.field(line.strip("\x1e ")) if "\x1e" in line or "\x1f" in line else None
