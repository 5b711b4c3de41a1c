"""Tables of names, as spreadsheets save them: any delimiter, UTF-16, a title above the header."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median_low
from typing import TYPE_CHECKING, BinaryIO

from gnd2rdf.errors import InputError
from gnd2rdf.readers.io.stream import Stream
from gnd2rdf.readers.io.unpack import members
from gnd2rdf.text.spreadsheets import spreadsheet_safe

if TYPE_CHECKING:
    from _csv import Reader

_DELIMITERS = ",;\t|"
_TITLE_ROWS = 50
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_WORKBOOKS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?(?:\r\n|\r|\n)', re.IGNORECASE)
ASSUMED_ENCODING = "cp1252"


@dataclass
class Table:
    file: str
    encoding: str
    delimiter: str
    title: list[list[str]]
    """The rows above the header."""
    header: list[str]
    rows: list[list[str]]
    """None is wider than the header."""

    def column(self, name: str) -> int:
        found = _positions(self.header, name)
        if len(found) > 1:
            raise InputError(f'{self.file}: {len(found)} columns are called "{name}"; rename all but one')
        if not found:
            raise _no_column(self.file, name, self.header)
        return found[0]


def read_table(data: bytes, file: str, column: str, encoding: str | None = None) -> Table:
    """Parse a table. Its header is the first row with a cell `column`, under the best-fitting delimiter."""
    if data.startswith(_WORKBOOKS):
        raise InputError(f"{file}: this is a workbook, not a text table; save the sheet as CSV")
    text, encoding = _decode(_unpacked(data, file), file, encoding)
    if not text.strip():
        raise InputError(f"{file}: the table is empty")
    stated = _SEPARATOR_LINE.match(text)
    text = text[stated.end() :] if stated else text
    readings = {delimiter: _rows(text, delimiter) for delimiter in (stated[1] if stated else _DELIMITERS)}

    # A title above the table may equal the column's name, so the row with more cells wins.
    # Among equals the delimiter that splits fewest rows wins, which keeps the commas of a single column.
    candidates = [
        (_filled(row), -sum(len(below) > len(row) for below in rows[number:]), -number, -order, delimiter)
        for order, (delimiter, rows) in enumerate(readings.items())
        for number, row in enumerate(rows[:_TITLE_ROWS])
        if _positions(row, column)
        and (number < 1 or _filled(row) > max(map(_filled, rows[:number])) or _filled(row) == 1)
    ]
    if not candidates:
        tops = (row for rows in readings.values() for row in rows[:5])
        raise _no_column(file, column, max(tops, key=_filled, default=[]))
    _, _, negative_number, _, delimiter = max(candidates)
    rows, number = readings[delimiter], -negative_number
    _check_quotes(text, delimiter, file)
    header, *body = rows[number:]
    for position, row in enumerate(body, number + 2):
        if any(cell.strip() for cell in row[len(header) :]):
            raise InputError(
                f"{file}: row {position} has more cells than the header; "
                f"put quotes around a value that holds {delimiter!r}, or name the column"
            )
    # Empty columns at the right stay only if most rows have them, so that one wide row cannot widen all.
    width = max(median_low(map(len, rows[number:])), *map(_used_width, rows[number:]))
    header = header[:width] + [""] * (width - len(header))
    return Table(file, encoding, delimiter, rows[:number], header, [row[:width] for row in body])


def write_table(table: Table, rows: Iterable[list[str]], out: BinaryIO) -> None:
    """Write rows in UTF-8 with the table's delimiter, and a byte order mark unless it was plain UTF-8."""
    if codecs.lookup(table.encoding).name != "utf-8":
        out.write(codecs.BOM_UTF8)
    writer = csv.writer(codecs.getwriter("utf-8")(out), delimiter=table.delimiter)
    writer.writerows([spreadsheet_safe(cell) for cell in row] for row in rows)


def _unpacked(data: bytes, file: str) -> bytes:
    """The table itself, if it was compressed."""
    name, stream = next(members(file, Stream([data])), ("", None))
    if name != file or not isinstance(stream, Stream):
        raise InputError(f"{file}: this is an archive, not a text table; unpack it first")
    unpacked = stream.read()
    if stream.fault:
        raise InputError(f"{file}: {stream.fault}; compress the table again")
    return unpacked or b""


def _decode(data: bytes, file: str, encoding: str | None) -> tuple[str, str]:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), encoding)
    if not encoding and b"\0" in data[:200]:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    try:
        try:
            return data.decode(encoding or "utf-8"), encoding or "utf-8"
        except UnicodeDecodeError:
            # A file that has UTF-8 in it is damaged UTF-8, and no code page would read it right.
            if encoding or _is_mostly_utf8(data):
                raise
            return data.decode(ASSUMED_ENCODING), ASSUMED_ENCODING
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file}:{line}: not valid as {encoding or 'UTF-8'}; "
            "save the table as CSV UTF-8, or give --csv-encoding"
        ) from None
    except LookupError:
        raise InputError(
            f'unknown encoding "{encoding}"; use a name such as utf-8, cp1252 or mac-roman'
        ) from None


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode(errors="replace")
    return sum(not character.isascii() for character in text) > 2 * text.count("\ufffd")


def _reader(text: str, delimiter: str, *, strict: bool = False) -> "Reader":
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )


def _rows(text: str, delimiter: str) -> list[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    return list(_reader(text, delimiter))


def _check_quotes(text: str, delimiter: str, file: str) -> None:
    """Refuse a quote that is never closed, since it would swallow the rows after it."""
    reader = _reader(text, delimiter, strict=True)
    line = 1
    while True:
        try:
            for _ in reader:
                line = reader.line_num + 1
            return
        except csv.Error:
            if reader.line_num > line:
                raise InputError(
                    f"{file}:{line}: a quote is opened and not closed; close or double it"
                ) from None
            line += 1


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _used_width(row: list[str]) -> int:
    return next((position for position in range(len(row), 0, -1) if row[position - 1].strip()), 0)


def _positions(header: list[str], name: str) -> list[int]:
    exact = [position for position, cell in enumerate(header) if cell == name]
    return exact or [position for position, cell in enumerate(header) if _plain(cell) == _plain(name)]


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("\ufeff", "").split())


def _no_column(file: str, name: str, header: list[str]) -> InputError:
    columns = ", ".join(repr(cell.strip()[:40]) for cell in header[:20] if cell.strip())
    return InputError(f'{file}: no column is called "{name}"; the header seems to have {columns}')
