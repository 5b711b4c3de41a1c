"""A table with its header, wherever that stands and however the file was saved."""

import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from statistics import median_low

from gnd2rdf.errors import InputError
from gnd2rdf.readers import limits
from gnd2rdf.readers.io.stream import Stream
from gnd2rdf.readers.io.unpack import members
from gnd2rdf.readers.tables.delimited import SAMPLE_ROWS, Row, Text, decoded
from gnd2rdf.readers.tables.workbooks import Sheet, is_workbook, sheets_of

_TITLE_ROWS = 50

Fit = Callable[[list[str]], int]
"""How well a row would do as the header. 0 if it is none."""


@dataclass
class Table:
    file: str
    encoding: str
    delimiter: str
    title: list[list[str]]
    """The rows above the header."""
    header: list[str]
    """Empty cells, as many as the table is wide, if it has no header."""
    rows: list[list[str]]
    has_header: bool = True
    sheet: str = ""
    """The name of the sheet in a workbook."""
    hidden: bool = False
    merged: set[tuple[int, int]] = field(default_factory=set)
    """Row index and column of each cell that is merged with the one above. It repeats that one's value."""
    source: Text | None = None
    """The decoded file, unless it is a workbook."""
    _found: list[Row] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{self.file}[{self.sheet}]" if self.sheet else self.file

    def column(self, name: str) -> int:
        """The index of the column with this heading or, failing that, this number."""
        found = _positions(self.header, name)
        if len(found) > 1:
            raise InputError(f'{self.name}: {len(found)} columns are called "{name}"; rename all but one')
        if found:
            return found[0]
        if _is_number(name) and 0 < int(name) <= len(self.header):
            return int(name) - 1
        if _is_number(name) or not self.has_header:
            raise InputError(f'{self.name}: no column "{name}"; give a number from 1 to {len(self.header)}')
        raise _no_column(self.name, name, self.header)

    def number(self, index: int) -> int:
        """The number that a spreadsheet shows beside `rows[index]`."""
        return len(self.title) + self.has_header + index + 1

    def line(self, index: int) -> int:
        """The first line of `rows[index]` in a text file; its number in a workbook."""
        return self._found[index].line

    def span(self, index: int, column: int) -> tuple[int, int]:
        """Where a cell starts and ends in `source.text`, quotes included."""
        assert self.source
        return self.source.spans(self._found[index], self.delimiter)[column]

    def is_too_wide(self, index: int) -> bool:
        return len(self.rows[index]) > len(self.header)

    def likely_header(self) -> list[str]:
        """For messages about a table in which no header was found."""
        return max((self.title + self.rows[:5])[:5], key=_filled, default=[])


def read_table(
    data: bytes, file: str, column: str, encoding: str | None = None, *, sheet: str | None = None
) -> Table:
    """The table whose header has a cell `column`; of a workbook, the first such sheet, or the one named.

    A number that is no heading asks for a table without a header. No row is wider than the header.
    """
    tables = read_tables(data, file, lambda row: bool(_positions(row, column)), encoding, "--csv-encoding")
    if sheet is not None:
        names = ", ".join(repr(table.sheet) for table in tables if table.sheet) or "none"
        tables = [table for table in tables if plain(table.sheet) == plain(sheet)]
        if not tables:
            raise InputError(f'{file}: no sheet is called "{sheet}"; it has {names}')
    tables.sort(key=lambda table: table.hidden)
    if not tables:
        raise InputError(f"{file}: the table is empty")
    table = next((table for table in tables if table.has_header), None)
    if _is_number(column) and (table is None or table.title):
        # A cell further down that holds this number is data.
        plain_tables = read_tables(data, file, None, encoding) if table else tables
        return next(one for one in plain_tables if one.sheet == tables[0].sheet)
    if table is None:
        raise _no_column(tables[0].name, column, tables[0].likely_header())
    for index in filter(table.is_too_wide, range(len(table.rows))):
        raise InputError(
            f"{file}: row {table.number(index)} has more cells than the header; "
            f"put quotes around a value that holds {table.delimiter!r}, or name the column"
        )
    return table


def read_tables(
    data: bytes, file: str, fit: Fit | None = None, encoding: str | None = None, option: str = ""
) -> list[Table]:
    """Each sheet that is not empty; a text file has one. Where no row fits, the table has no header.

    `option` is the one with which the user can name the encoding.
    """
    data = _unpacked(data, file)
    if is_workbook(data):
        return [_of_sheet(sheet, file, fit) for sheet in sheets_of(data, file) if sheet.rows]
    text = decoded(data, file, encoding, option)
    if not text.text.strip():
        return []
    found = find_header(text, fit) if fit else None
    delimiter, top = found or (text.likely_delimiter(), None)
    rows = list(text.rows(delimiter))
    if top is None and text.is_beacon:
        start = next((at for at, row in enumerate(rows) if row.cells[0][:1] not in "#"), len(rows))
    else:
        start = 0 if top is None else top + 1
    table = Table(file, text.encoding, delimiter, [], [], [], top is not None, source=text)
    return [_filled_with(table, rows, start)]


def rows_of(data: bytes, file: str, encoding: str | None = None) -> Iterator[tuple[int, list[str]]]:
    """Line and cells of each row, one by one, with no regard to a header. Rows may differ in width."""
    data = _unpacked(data, file)
    if is_workbook(data):
        for sheet in sheets_of(data, file):
            yield from enumerate(sheet.rows, 1)
    else:
        text = decoded(data, file, encoding, "")
        for row in text.rows(text.likely_delimiter(ragged=True)):
            yield row.line, row.cells


def find_header(text: Text, fit: Fit) -> tuple[str, int] | None:
    """The delimiter under which a row fits best, and the index of that row."""
    candidates = [
        (rank, -order, delimiter)
        for order, delimiter in enumerate(text.delimiters)
        for rank in _header_ranks(text.sample(delimiter), fit)
    ]
    if not candidates:
        return None
    rank, _, delimiter = max(candidates)
    return delimiter, -rank[-1]


def _header_ranks(rows: list[list[str]], fit: Fit) -> Iterator[tuple[int, int, int, int]]:
    """A title above the table may equal a column's name, so the row with more cells wins.

    Among equals the delimiter that splits fewest rows wins, which keeps the commas of a single column.
    """
    widest = 0
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        score, filled = fit(row), _filled(row)
        if score > 1 or (score and (filled > widest or filled == 1)):
            wider = sum(len(below) > len(row) for below in islice(rows, index, SAMPLE_ROWS))
            yield score, filled, -wider, -index
        widest = max(widest, filled)


def _of_sheet(sheet: Sheet, file: str, fit: Fit | None) -> Table:
    best = max(_header_ranks(sheet.rows, fit), default=None) if fit else None
    start = 1 - best[-1] if best else 0
    table = Table(file, "utf-8-sig", ",", [], [], [], bool(best), sheet.name, sheet.hidden)
    table.merged = {(row - start, column) for row, column in sheet.merged if row >= start}
    return _filled_with(table, [Row(number, cells) for number, cells in enumerate(sheet.rows, 1)], start)


def _filled_with(table: Table, found: list[Row], start: int) -> Table:
    """`start` is the index of the first row of data."""
    top = start - table.has_header
    rows = [row.cells for row in found[top:]] or [[]]
    header = rows[0] if table.has_header else []
    # Empty columns at the right stay only if most rows have them, so that one wide row cannot widen all.
    width = max(median_low(map(len, rows)), *map(_used_width, rows))
    if table.source and table.has_header:
        width = min(width, len(header))
    table.title, table._found = [row.cells for row in found[:top]], found[start:]
    table.header = header[:width] + [""] * (width - len(header))
    table.rows = [row.cells[: max(width, _used_width(row.cells))] for row in table._found]
    return table


def _unpacked(data: bytes, file: str) -> bytes:
    """The table itself, if it was compressed."""
    if not is_workbook(data):
        name, stream = next(members(file, Stream([data])), ("", None))
        if name != file or not isinstance(stream, Stream):
            raise InputError(
                f"{file}: this is an archive or a damaged workbook, not a table; unpack it first"
            )
        data = stream.take(limits.TABLE_BYTES + 1)
        if stream.fault:
            raise InputError(f"{file}: {stream.fault}; compress the table again")
    if len(data) > limits.TABLE_BYTES:
        raise InputError(f"{file}: a table of more than {limits.TABLE_BYTES // limits.MB} MB; split it")
    return data


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _used_width(row: list[str]) -> int:
    return next((position for position in range(len(row), 0, -1) if row[position - 1].strip()), 0)


def _is_number(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 6


def _positions(header: list[str], name: str) -> list[int]:
    """Of the exact heading; else of one in another case or spacing; else of one whose first line it is."""
    exact = [position for position, cell in enumerate(header) if cell == name]
    alike = exact or [position for position, cell in enumerate(header) if plain(cell) == plain(name)]
    return alike or [at for at, cell in enumerate(header) if plain(cell.partition("\n")[0]) == plain(name)]


def plain(heading: str) -> str:
    """A heading without regard to case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", heading).casefold().replace("\ufeff", "").split())


def _no_column(file: str, name: str, header: list[str]) -> InputError:
    columns = ", ".join(repr(cell.strip()[:40]) for cell in header[:20] if cell.strip())
    return InputError(f'{file}: no column is called "{name}"; the header seems to have {columns}')
