"""Every finding, for programs: CSV, JSON, and the ids of the records."""

import csv
import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby
from operator import attrgetter

from gnd2rdf.text.spreadsheets import spreadsheet_safe
from gnd2rdf.validation.findings import SEVERITIES, Finding
from gnd2rdf.validation.tally import Tally

COLUMNS = ("record", "field", "rule", "severity", "message", "value", "file", "position")
JSON_OPENING = '{"findings": [\n'

_cells = attrgetter(*COLUMNS)


class _Echo:
    """Makes `writerow` return the row."""

    def write(self, row: str) -> str:
        return row


def write_csv(findings: Iterable[Finding], tally: Tally) -> Iterator[str]:
    writer = csv.writer(_Echo())
    yield writer.writerow(COLUMNS)
    for finding in findings:
        yield writer.writerow([spreadsheet_safe(str(cell)) for cell in _cells(finding)])


def write_json(findings: Iterable[Finding], tally: Tally) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    yield JSON_OPENING
    for number, finding in enumerate(findings):
        row = {key: getattr(finding, key) for key in (*COLUMNS, "heading", "name", "iri")}
        yield (",\n" if number else "") + encode(row)
    summary = {
        "conforms": not tally.severities["violation"],
        "records": tally.checked,
        "records_with_findings": tally.affected.count,
        "damaged": tally.damaged,
        "in_baseline": tally.excused,
        "counts": {severity: tally.severities[severity] for severity in SEVERITIES},
    }
    yield f"\n], {encode(summary)[1:]}\n"


def write_ids(findings: Iterable[Finding], tally: Tally) -> Iterator[str]:
    """Each id once. A temporary file remembers them, since they may be millions."""
    with closing(sqlite3.connect("")) as seen:
        seen.execute("CREATE TABLE ids (id TEXT PRIMARY KEY) WITHOUT ROWID")
        for record, _ in groupby(finding.record for finding in findings if finding.has_id):
            if seen.execute("INSERT OR IGNORE INTO ids VALUES (?)", (record,)).rowcount:
                yield f"{record}\n"
