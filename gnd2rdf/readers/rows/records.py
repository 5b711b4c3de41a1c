"""The rows of a file as records, with word of every sheet, column and cell that is not taken."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from gnd2rdf.errors import InputError
from gnd2rdf.model.records import Damage, Notice, Place, Record
from gnd2rdf.readers import limits
from gnd2rdf.readers.damage import Unreadable, quoted
from gnd2rdf.readers.fields import tidy
from gnd2rdf.readers.rows import values
from gnd2rdf.readers.rows.columns import (
    SINGLE,
    TYPES_IN_WORDS,
    Column,
    ColumnSettings,
    RowType,
    is_name,
    label,
    type_named,
)
from gnd2rdf.readers.rows.entries import Cell, RowReader, Target, is_yes, shape_of
from gnd2rdf.readers.rows.spelling import as_record
from gnd2rdf.readers.tables import ASSUMED_ENCODING, Table, read_tables
from gnd2rdf.readers.tables.delimited import Text
from gnd2rdf.readers.tables.table import find_header

_BATCH_SIZE = 300
# The lines of JSON or XML part at commas too.
_DOCUMENT = re.compile(rb'\s*(?:[\[{]\s*["\[{]|<[?!A-Za-z]|@prefix)').match
_FORMULA_ERROR = re.compile(r"#(?:N/A|NV|[A-Z/0]{3,6}[!?])|Err:5\d\d").fullmatch
_NO_NAMES = (
    "no column of names; call it preferredName, Name or Bevorzugter Name, or give surname and forename, "
    "or map its heading under [columns] in gnd2rdf.toml"
)
_NO_TYPE = (
    f'nothing says what the rows are; add a column "type" with {TYPES_IN_WORDS}, or set type under [columns]'
)


def is_table(head: bytes, settings: ColumnSettings | None = None, least: int = 1) -> bool:
    """Whether the start of a file has a header that names `least` columns, one of them for names."""
    if _DOCUMENT(head):
        return False
    columns = settings or ColumnSettings()
    text = head.decode(errors="replace")
    if "\ufffd" in text[:-1]:
        text = head.decode(ASSUMED_ENCODING, errors="replace")
    return bool(find_header(Text("", text, ""), lambda row: columns.fit(row) >= least))


def records_in(
    data: bytes, file: str, encoding: str | None = None, settings: ColumnSettings | None = None
) -> Iterator[list[Record | Damage] | Notice]:
    """The rows in batches. Raises InputError if no sheet can be read as records."""
    if len(data) > limits.RECORD_TABLE_BYTES:
        raise InputError(
            f"{file}: a table of more than {limits.RECORD_TABLE_BYTES // limits.MB} MB; split it"
        )
    settings = settings or ColumnSettings()
    everywhere = [settings, *map(settings.of_sheet, settings.sheets)]
    tables = read_tables(data, file, lambda row: max(s.fit(row) for s in everywhere), encoding, "--encoding")
    sheets = [_Sheet(table, settings.of_sheet(table.sheet)) for table in tables]
    usable = [sheet for sheet in sheets if not sheet.obstacle]
    if not usable:
        raise InputError(_refusal(file, sheets))
    for obstacle in dict.fromkeys(sheet.obstacle for sheet in sheets if sheet.obstacle):
        names = ", ".join(quoted(sheet.table.sheet) for sheet in sheets if sheet.obstacle == obstacle)
        yield Notice(Place(file, 0), f"skipped the sheet {names}: {obstacle}")
    if usable[0].table.encoding == ASSUMED_ENCODING and not encoding:
        yield Notice(Place(file, 0), "not UTF-8; read as Windows-1252 or Latin-1 (--encoding names another)")
    book = _Book(usable)
    for sheet in usable:
        items = book.records(sheet)
        while batch := list(islice(items, _BATCH_SIZE)):
            yield batch
        yield from (Notice(Place(sheet.table.name, 0), message) for message in sheet.notices())


def _refusal(file: str, sheets: list["_Sheet"]) -> str:
    if not sheets:
        return f"{file}: the table is empty; export the records again"
    sheet = max(sheets, key=lambda sheet: sheet.table.has_header)
    if sheet.obstacle != _NO_NAMES:
        return f"{sheet.table.name}: {sheet.obstacle}"
    headings = ", ".join(quoted(label(cell)) for cell in sheet.table.likely_header()[:20] if cell.strip())
    return f"{sheet.table.name}: the table has {_NO_NAMES}; its header seems to have {headings}"


@dataclass
class _Row:
    place: Place
    indexes: list[int]
    """In `Table.rows`. There are several where the cell of the id or the name is merged downwards."""


class _Sheet:
    def __init__(self, table: Table, settings: ColumnSettings) -> None:
        self.table, self.columns = table, settings.columns(table.header)
        self._remarks: dict[tuple[str, str], dict[int, str]] = {}
        self._unsure: set[tuple[int, int]] = set()
        self._assumed = False
        self._has_header_in_rejects = False
        self._ids, self._names = self._indexes("id"), [c.at for c in self.columns if is_name(c.meaning)]
        self._day_first = values.day_comes_first(
            self._text(row, index) for index in self._indexes("date") for row in table.rows
        )
        self._type = type_named(settings.type) or type_named(table.sheet)
        self.obstacle = ""
        if table.hidden:
            self.obstacle = "it is hidden; show it to have it read"
        elif not self._names:
            self.obstacle = _NO_NAMES
        elif not (self._type or self._indexes("type")):
            self._type = _type_shown(self.columns) or self._type_of_names()
            self.obstacle = "" if self._type else _NO_TYPE

    def _indexes(self, role: str) -> list[int]:
        return [column.at for column in self.columns if column.meaning.role == role]

    @staticmethod
    def _text(row: list[str], index: int) -> str:
        return row[index].strip() if index < len(row) else ""

    def _type_of_names(self) -> RowType | None:
        names = [name for row in self.table.rows if (name := self._text(row, self._names[0]))]
        self._assumed = sum(", " in name for name in names) >= 0.8 * len(names)
        return type_named("person") if self._assumed else None

    def rows(self) -> Iterator[_Row]:
        """Without empty rows, and without the header where it is repeated."""
        table, rows = self.table, list[_Row]()
        anchor = (self._ids or self._names)[0]
        for index, cells in enumerate(table.rows):
            if rows and (index, anchor) in table.merged and rows[-1].indexes[-1] == index - 1:
                rows[-1].indexes.append(index)
            elif any(map(str.strip, cells)) and not self._repeats_header(cells):
                rows.append(_Row(Place(table.name, len(rows) + 1, table.number(index)), [index]))
        return iter(rows)

    def _repeats_header(self, cells: list[str]) -> bool:
        return all(self._text(cells, c.at) == self.table.header[c.at].strip() for c in self.columns)

    def id_of(self, row: _Row) -> str:
        return next(
            (tidy(_unguarded(self._text(self.table.rows[row.indexes[0]], at))) for at in self._ids), ""
        )

    def reader(self, row: _Row) -> RowReader:
        """Raises Unreadable."""
        if self.table.is_too_wide(row.indexes[0]):
            raise Unreadable(
                "too many cells",
                "the row has more cells than the header; "
                f"put quotes around a value that holds {self.table.delimiter!r}, or name the column",
            )
        cells = [*dict.fromkeys(self._cells(row))]
        if len(cells) > limits.ROW_VALUES:
            raise Unreadable("too large", f"the row has more than {limits.ROW_VALUES:,} values; shorten it")

        def remark(column: Column, text: str, message: str) -> None:
            self._remarks.setdefault((column.heading, message), {}).setdefault(row.place.position, text)

        for cell in [cell for cell in cells if _FORMULA_ERROR(cell[1])]:
            remark(*cell, "is the error of a formula; it was left out")
            cells.remove(cell)

        return RowReader(cells, self._type_of(cells), self._day_first, remark)

    def _cells(self, row: _Row) -> Iterator[Cell]:
        for column in self.columns:
            for index in row.indexes if column.meaning.role != "ignored" else ():
                cells = self.table.rows[index]
                if not (text := _unguarded(self._text(cells, column.at))):
                    continue
                sure = self._text(cells, column.sure_at) if column.sure_at is not None else ""
                if sure and not is_yes(sure):
                    self._unsure.add((index, column.at))
                    continue
                texts = map(tidy, [text] if column.meaning.role in SINGLE else text.split("|"))
                yield from ((column, value) for value in texts if value)

    def _type_of(self, cells: list[Cell]) -> RowType:
        for column, text in cells:
            if column.meaning.role == "type":
                if found := type_named(text):
                    return found
                raise Unreadable(
                    "unknown type",
                    f"column {quoted(column.heading)} has {quoted(text)}; write {TYPES_IN_WORDS}",
                )
        if found := self._type or _type_shown([column for column, _ in cells]):
            return found
        raise Unreadable("row without type", f"the row has no type; write {TYPES_IN_WORDS}")

    def damage(self, row: _Row, error: Unreadable) -> Damage:
        """Its bytes are CSV, the first time with the header."""
        rows = [self.table.rows[index] for index in row.indexes]
        text = io.StringIO()
        writer = csv.writer(text, delimiter=self.table.delimiter)
        writer.writerows(rows if self._has_header_in_rejects else [self.table.header, *rows])
        self._has_header_in_rejects = True
        id = "".join(self._text(rows[0], at) for at in self._ids[:1])
        return Damage(row.place, error.kind, error.message, id[:60], text.getvalue().encode(errors="replace"))

    def notices(self) -> Iterator[str]:
        table, known = self.table, {column.at for column in self.columns}
        filled = {index for row in table.rows for index, cell in enumerate(row) if cell.strip()}
        unknown = [
            f'"{label(cell)}"' if cell.strip() else f"column {index + 1}, which has no heading"
            for index, cell in enumerate(table.header)
            if index in filled and index not in known
        ]
        if above := [cell for row in table.title for cell in row if cell.strip()]:
            yield f"left out above the header in row {len(table.title) + 1}: {quoted(above[0])}"
        if unknown:
            yield (
                f"columns that are not understood and were left out: {', '.join(unknown)}; "
                "rename them, or map them under [columns] in gnd2rdf.toml"
            )
        if self._assumed:
            yield 'no column "type"; the rows were taken for persons, since their names have a comma'
        if count := len(self._unsure):
            words = (
                "match is marked as not sure, and was"
                if count == 1
                else "matches are marked as not sure, and were"
            )
            yield f"{count:,} {words} not taken; write yes under sure to take one"
        for (heading, message), found in self._remarks.items():
            (number, text), more = min(found.items()), len(found) - 1
            others = f" ({more:,} more in this column)" if more else ""
            yield f"row {number}, column {quoted(heading)}: {quoted(text)} {message}{others}"


class _Book:
    """The sheets of one file. They share their ids, so a row may point to one in another sheet."""

    def __init__(self, sheets: list[_Sheet]) -> None:
        self._first: dict[str, tuple[Place, list[list[str]]]] = {}
        self._targets: dict[str, Target] = {}
        for sheet in sheets:
            for row in sheet.rows():
                try:
                    if (id := sheet.id_of(row)) and id not in self._first:
                        self._targets[id] = sheet.reader(row).target()
                        self._first[id] = row.place, [sheet.table.rows[index] for index in row.indexes]
                except Unreadable:
                    continue  # it is reported in its turn
        self._shapes = set(map(shape_of, self._targets)) - {""}

    def records(self, sheet: _Sheet) -> Iterator[Record | Damage]:
        for row in sheet.rows():
            try:
                reader = sheet.reader(row)
                self._check_id(sheet, row)
                yield as_record(reader.entries(self._targets, self._shapes), row.place)
            except Unreadable as error:
                yield sheet.damage(row, error)

    def _check_id(self, sheet: _Sheet, row: _Row) -> None:
        place, cells = self._first.get(sheet.id_of(row), (row.place, []))
        if place != row.place and cells != [sheet.table.rows[index] for index in row.indexes]:
            raise Unreadable("id twice", f"{place} has this id too; give each row its own, or join the two")


def _type_shown(columns: list[Column]) -> RowType | None:
    """The one type that can have all of these columns, such as a date of birth."""
    types = {column.meaning.types[0] for column in columns if _shows_type(column)}
    return type_named(types.pop()) if len(types) == 1 else None


def _shows_type(column: Column) -> bool:
    meaning = column.meaning
    return meaning.types == ("person", "family") or (len(meaning.types) == 1 and meaning.key != "spra")


def _unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking the text for a formula."""
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text
