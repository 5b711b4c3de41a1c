"""The record that a row of a table gives."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gnd2rdf.model.records import Record

THIS_TABLE = "table"
"""Stands for the agency in a link to another row, as in `$0 (table)007`."""


class Entry(NamedTuple):
    """A field in no dialect yet, in the words of vocab/format/."""

    element: str
    kind: str
    parts: list[tuple[str, str]]
    column: str = ""
    """The heading of the column that it comes from, or of several."""


@dataclass(slots=True)
class RowRecord(Record):
    """A row, spelt as a record in the GND's MARC 21. The line of its place is the row's number."""

    columns: list[str] = field(default_factory=list)
    """The `Entry.column` of each field."""
    entries: list[Entry] = field(default_factory=list)


def column_of(record: Record, index: int | None) -> str:
    """The heading of the column that gave a field; empty if none did, or the record is no row."""
    return record.columns[index] if isinstance(record, RowRecord) and index is not None else ""
