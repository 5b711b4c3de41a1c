"""The three ways to write what has changed."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from gnd2rdf.comparing.names import Difference
from gnd2rdf.comparing.records import ChangedRecord
from gnd2rdf.comparing.statements import short
from gnd2rdf.model.terms import GND, is_iri, is_literal, text_of
from gnd2rdf.text.controls import visible
from gnd2rdf.text.spreadsheets import spreadsheet_safe

COLUMNS = ("record", "change", "property", "old", "new")


def _id(record: ChangedRecord) -> str:
    return record.iri.removeprefix(GND) or GND


def _text(records: Iterable[ChangedRecord]) -> Iterator[str]:
    for record in records:
        lines = [f"{record.change} {_id(record)} {text_of(record.name[1]) if record.name else ''}".rstrip()]
        for found in record.differences:
            sign = "~" if found.old and found.new else "-" if found.old else "+"
            values = " → ".join(short(value) for value in (found.old, found.new) if value)
            lines.append(f"  {sign} {short(found.predicate)} {values}")
        yield "".join(visible(line) + "\n" for line in lines)


def table_rows(records: Iterable[ChangedRecord]) -> Iterator[tuple[str, ...]]:
    """A row of COLUMNS for each difference."""
    for record in records:
        for found in record.differences or [_heading(record)]:
            values = _cell(found.old), _cell(found.new)
            if values[0] == values[1]:
                # They differ in their language or datatype alone.
                values = short(found.old), short(found.new)
            yield _id(record), record.change, _cell(short(found.predicate)), *values


def _csv(records: Iterable[ChangedRecord]) -> Iterator[str]:
    for row in chain([COLUMNS], table_rows(records)):
        text = io.StringIO()
        csv.writer(text).writerow(spreadsheet_safe(visible(cell, keep="\n")) for cell in row)
        yield text.getvalue()


def _heading(record: ChangedRecord) -> Difference:
    predicate, name = record.name or ("", "")
    return Difference(predicate, new=name) if record.change == "added" else Difference(predicate, old=name)


def _cell(value: str) -> str:
    return text_of(value) if is_iri(value) or is_literal(value) else value


def _ids(records: Iterable[ChangedRecord]) -> Iterator[str]:
    return (visible(_id(record)) + "\n" for record in records)


REPORTS: dict[str, Callable[[Iterable[ChangedRecord]], Iterator[str]]] = {
    "text": _text,
    "csv": _csv,
    "ids": _ids,
}
