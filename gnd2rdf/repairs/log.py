"""The repairs that were made: as rows of a table, and as each field before and after."""

import csv
import io
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from gnd2rdf.model.records import Field, Place, Record
from gnd2rdf.repairs.trial import Step
from gnd2rdf.text.controls import spelt_out, visible
from gnd2rdf.text.spreadsheets import spreadsheet_safe
from gnd2rdf.writers.records import FORMATS
from gnd2rdf.writers.records.pica3 import as_pica3

COLUMNS = ("record", "field", "rule", "before", "after")

_SHOWN_AS = {"pica": "pica-plain", "pica3": "pica3", "marc": "lines", "aleph": "lines"}


class Repaired(NamedTuple):
    """One repair. `before` is empty for a new field, and `after` for a deleted one."""

    record: str
    """The GND id, else the control number, else the heading."""
    field: str
    rule: str
    before: str
    after: str
    place: str

    def __str__(self) -> str:
        lines = [f"{self.place}: record {self.record}, field {self.field}: {self.rule}"]
        lines += [f"{sign} {text}" for sign, text in (("-", self.before), ("+", self.after)) if text]
        return "\n".join(map(spelt_out, lines))


def repaired(name: str, record: Record, step: Step, as_typed: bool) -> Repaired:
    """`as_typed` shows a field of PICA+ as PICA3, where it has such a form."""

    def line(field: Field | None) -> str:
        typed = as_pica3(field, Counter()) if field and as_typed and record.dialect == "pica" else None
        dialect = "pica3" if typed else record.dialect
        write = FORMATS[_SHOWN_AS[dialect]].field
        return write(typed or field, dialect, "") if field and write else ""

    before, after = line(step.before), line(step.after)
    own_line = record.lines[step.position] if record.lines and record.place.line else record.place.line
    place = Place(record.place.file, record.place.number, own_line)
    return Repaired(name, (before or after).partition(" ")[0], step.rule, before, after, str(place))


def csv_rows(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([spreadsheet_safe(visible(cell)) for cell in row] for row in rows)
    return text.getvalue().encode(errors="replace")
