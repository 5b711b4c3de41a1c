"""The ids in a table, and a copy of a text table in which only they have changed."""

import codecs
import re
from collections.abc import Iterator

from gnd2rdf.model.identifiers import has_gnd_form, parse_id
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.readers.tables import Table, read_tables
from gnd2rdf.resolving.occurrences import Occurrence, answers
from gnd2rdf.resolving.spellings import Mention, listed_ids, marked_ids, replaced, successor
from gnd2rdf.store.embedded.reader import Store

_GND = r"gnd(?:[-_ ]?(?:id|identifier|nr\.?|nummer|number|uri|url))?"
_is_gnd_heading = re.compile(rf"(?is)\s*{_GND} *(?:[\r\n].*)?").fullmatch
may_have_gnd_heading = re.compile(rf"""(?im)(?:^|[,;\t|"\ufeff]) *{_GND} *(?:$|[,;\t|"\r])""").search
_is_name_heading = re.compile(
    r"(?i)\s*(?:(?:preferred|vorzugs)?[_ ]?name|label|heading|ansetzung|verfasser|auth?or|person)\s*"
).fullmatch
_ROWS = 2000
_BIG_ENDIAN = (codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)

Columns = dict[int, bool]
"""The columns to look at, and for each whether it is meant to hold ids."""


def tables_with_ids(data: bytes, file: str, encoding: str | None) -> list[tuple[Table, Columns]]:
    """Each sheet with all its columns. One that is headed "GND" is meant to hold ids, if most cells do."""
    found = []
    for table in read_tables(data, file, lambda row: any(map(_is_gnd_heading, row)), encoding, "--encoding"):
        width = max(map(len, [table.header, *table.rows]))
        headed = [index for index, heading in enumerate(table.header) if _is_gnd_heading(heading)]
        columns = {index: index in headed and _holds_ids(table, index) for index in range(width)}
        found.append((table, columns))
    return found


def _holds_ids(table: Table, column: int) -> bool:
    cells = [row[column] for row in table.rows[:_ROWS] if column < len(row) and row[column].strip()]
    ids = [one for cell in cells for one in listed_ids(cell)[:1]]
    return 2 * sum(has_gnd_form(parse_id(one.id).value) for one in ids) >= len(cells) > 0


class TableFile:
    def __init__(self, table: Table, columns: Columns, store: Store | None, to_copy: bool) -> None:
        self._table, self._columns, self._store, self._to_copy = table, columns, store, to_copy
        self._changes: list[tuple[Mention, str]] = []
        headings = enumerate(table.header)
        self._name_column = next((index for index, heading in headings if _is_name_heading(heading)), None)

    def occurrences(self) -> Iterator[list[Occurrence]]:
        table = self._table
        for first in range(0, len(table.rows), _ROWS):
            cells = [
                (index, column, mentions)
                for index, row in enumerate(table.rows[first : first + _ROWS], first)
                for column, cell in enumerate(row)
                if column in self._columns and (index, column) not in table.merged
                if (mentions := self._mentions(cell, column))
            ]
            known = answers(self._store, [one.id for *_, mentions in cells for one in mentions])
            occurrences = []
            for index, column, mentions in cells:
                new = {one.id: successor(one, known[one.id]) for one in mentions} if self._to_copy else {}
                if any(new.values()):
                    self._note_changes(index, column, new)
                place = (
                    table.file,
                    table.line(index),
                    self._cell(index, 0) if column else "",
                    self._field(column),
                )
                name = self._cell(index, self._name_column) if self._columns[column] else ""
                occurrences += [
                    Occurrence(*place, known[one.id], name, replaced=bool(new.get(one.id)))
                    for one in mentions
                ]
            yield occurrences

    def copy(self, data: bytes) -> bytes:
        """The table that was read from `data`, once `occurrences` has been gone through."""
        source = self._table.source
        if not (source and self._changes):
            return data
        text = replaced(source.text, self._changes)
        if source.encoding in ("utf-16", "utf-32"):
            return f"\ufeff{text}".encode(
                source.encoding + ("-be" if data.startswith(_BIG_ENDIAN) else "-le")
            )
        return text.encode(source.encoding)

    def _mentions(self, cell: str, column: int) -> list[Mention]:
        return listed_ids(cell) if self._columns[column] else list(marked_ids(cell))

    def _note_changes(self, index: int, column: int, new: dict[str, str]) -> None:
        assert self._table.source
        start, end = self._table.span(index, column)
        for one in self._mentions(self._table.source.text[start:end], column):
            if new.get(one.id):
                self._changes.append((Mention(start + one.start, start + one.end, ""), new[one.id]))

    def _cell(self, index: int, column: int | None) -> str:
        row = self._table.rows[index]
        return (
            " ".join(without_marks(row[column]).split())[:200]
            if column is not None and column < len(row)
            else ""
        )

    def _field(self, column: int) -> str:
        table = self._table
        heading = " ".join("".join(table.header[column : column + 1]).split()) or str(column + 1)
        return f"{table.sheet}!{heading}" if table.sheet else heading
