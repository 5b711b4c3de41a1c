"""Every finding, for programs: CSV, JSON, and the ids of the records."""

import csv
import json
import sqlite3
from collections.abc import Iterator

from gnd2rdf.text.controls import visible
from gnd2rdf.text.spreadsheets import spreadsheet_safe
from gnd2rdf.validation.findings import SEVERITIES, Finding
from gnd2rdf.validation.reports.escapes import with_unicode_escapes
from gnd2rdf.validation.reports.writer import ReportWriter
from gnd2rdf.validation.tally import Tally

_FIRST_COLUMNS = ("record", "field", "rule", "severity", "message", "value", "file", "position")
# Programs count columns, so new ones go to the end.
COLUMNS = (*_FIRST_COLUMNS, "subfield", "source_field", "heading", "repairable")
_KEYS = (*_FIRST_COLUMNS, "heading", "name", "iri", "record_type", "subfield", "source_field", "repairable")
JSON_OPENING = '{"findings": [\n'

_encode = json.JSONEncoder(ensure_ascii=False).encode


def _row(finding: Finding, keys: tuple[str, ...]) -> dict[str, object]:
    return {key: getattr(finding, key) for key in keys}


class _Echo:
    """Makes `writerow` return the row."""

    def write(self, row: str) -> str:
        return row


class CsvReport(ReportWriter):
    _writer = csv.writer(_Echo())

    def start(self) -> str:
        return str(self._writer.writerow(COLUMNS))

    def add(self, finding: Finding) -> str:
        row = _row(finding, COLUMNS) | {"repairable": "yes" if finding.repairable else "no"}
        return str(self._writer.writerow([spreadsheet_safe(visible(str(cell))) for cell in row.values()]))


class JsonReport(ReportWriter):
    _separator = ""

    def start(self) -> str:
        return JSON_OPENING

    def add(self, finding: Finding) -> str:
        before, self._separator = self._separator, ",\n"
        return before + with_unicode_escapes(_encode(_row(finding, _KEYS)))

    def end(self) -> Iterator[str]:
        tally = self.tally
        summary = {
            "conforms": not tally.severities["violation"],
            "records": tally.checked,
            "records_with_findings": tally.affected.count,
            "damaged": tally.damaged,
            "in_baseline": tally.excused,
            "counts": {severity: tally.severities[severity] for severity in SEVERITIES},
            "rule_sets": tally.rule_sets,
            "repairable": tally.repairable,
            "unused_in_baseline": tally.unused,
        }
        yield f"\n], {_encode(summary)[1:]}\n"


class IdList(ReportWriter):
    """Each id once. A temporary file remembers them, since they may be millions."""

    def __init__(self, tally: Tally) -> None:
        super().__init__(tally)
        self._seen = sqlite3.connect("")
        self._seen.execute("CREATE TABLE ids (id TEXT PRIMARY KEY) WITHOUT ROWID")

    def add(self, finding: Finding) -> str:
        if not finding.has_id:
            return ""
        record = visible(finding.record)
        is_new = self._seen.execute("INSERT OR IGNORE INTO ids VALUES (?)", (record,)).rowcount
        return f"{record}\n" if is_new else ""

    def end(self) -> Iterator[str]:
        self._seen.close()
        yield from ()
