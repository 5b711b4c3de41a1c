"""The report of `resolve`: for the terminal, as CSV, as JSON, or as a list of ids."""

import csv
import io
import json
import sqlite3
from collections import Counter
from collections.abc import Callable

from gnd2rdf.model.identifiers import gnd_id, id_of
from gnd2rdf.resolving.occurrences import COLUMNS, IdCounts, Occurrence
from gnd2rdf.store.embedded.resolver import STATUSES, Resolution
from gnd2rdf.text.controls import visible
from gnd2rdf.text.spreadsheets import spreadsheet_safe
from gnd2rdf.validation.reports.escapes import with_unicode_escapes

_PLACES = 5
"""The terminal shows an id at no more places than this."""
_UNKNOWN = 20
_REMEMBERED = 100_000


class ReportWriter:
    def start(self) -> str:
        return ""

    def add(self, occurrences: list[Occurrence]) -> str:
        raise NotImplementedError

    def end(self) -> str:
        return ""


class TextReport(ReportWriter):
    """What is not current. Unless the store is `complete`, only the first unknown ids are shown."""

    def __init__(self, fate: Callable[[Resolution], str], complete: bool, has_store: bool) -> None:
        self._fate, self._has_store = fate, has_store
        self._unknown_left = float("inf") if complete else _UNKNOWN
        self._shown: Counter[tuple[str, str]] = Counter()
        self._not_shown = 0

    def add(self, occurrences: list[Occurrence]) -> str:
        notable = (one for one in occurrences if one.outdated_heading or one.resolution.status != "current")
        return "".join(self._line(one) for one in notable if self._is_shown(one))

    def _is_shown(self, one: Occurrence) -> bool:
        key = one.id, one.name if one.outdated_heading else ""
        is_unknown = one.status == "unknown"
        if is_unknown and not self._has_store:
            return False
        if self._shown[key] >= _PLACES or (is_unknown and self._unknown_left <= 0):
            self._not_shown += 1
            return False
        if len(self._shown) > _REMEMBERED:
            self._shown.clear()
        self._shown[key] += 1
        self._unknown_left -= is_unknown
        return True

    def _line(self, one: Occurrence) -> str:
        where = [f"record {one.record}"] * bool(one.record) + [one.field] * bool(one.field)
        found = one.resolution
        if found.fault == "form":
            # As it stands, since the fault may be a blank or an escape such as %20.
            found = found._replace(id=f'"{one.id}"', iri="")
        said = self._fate(found) or one.id
        if one.outdated_heading:
            said += f': the heading "{one.name}" is now "{one.current_name}"'
        elif one.name:
            where.append(f'"{one.name}"')
        return visible(f"{one.file}:{one.position}: {', '.join(where)}{': ' * bool(where)}{said}") + "\n"

    def end(self) -> str:
        return f"and {self._not_shown:,} more; --to csv lists them all\n" if self._not_shown else ""


class CsvReport(ReportWriter):
    def start(self) -> str:
        return ",".join(COLUMNS) + "\r\n"

    def add(self, occurrences: list[Occurrence]) -> str:
        text = io.StringIO()
        csv.writer(text).writerows(map(_row, occurrences))
        return text.getvalue()


def _row(one: Occurrence) -> tuple[object, ...]:
    found = one.resolution
    return (
        *(_cell(one.file), one.position, _cell(one.record), _cell(one.field), _cell(one.id), found.status),
        *(_cell(found.current_id), _cell(one.name), _cell(found.current_name)),
        *("yes" if one.outdated_heading else "", " ".join(found.parts), found.date),
    )


def _cell(text: str) -> str:
    return text if text[:1].isalnum() and text.isprintable() else spreadsheet_safe(visible(text))


class JsonReport(ReportWriter):
    _separator = "\n"

    def start(self) -> str:
        return "["

    def add(self, occurrences: list[Occurrence]) -> str:
        lines = []
        for one in occurrences:
            lines.append(
                self._separator + with_unicode_escapes(json.dumps(one.as_dict(), ensure_ascii=False))
            )
            self._separator = ",\n"
        return "".join(lines)

    def end(self) -> str:
        return "\n]\n"


class IdList(ReportWriter):
    """The ids that a store for this data needs: each valid one, and what became of it. They wait on disk."""

    def __init__(self) -> None:
        self._seen = sqlite3.connect("")
        self._seen.execute("CREATE TABLE ids (id TEXT PRIMARY KEY) WITHOUT ROWID")

    def add(self, occurrences: list[Occurrence]) -> str:
        ids = []
        for found in dict.fromkeys(one.resolution for one in occurrences if one.status != "invalid"):
            ids += [id_of(found.iri) or gnd_id(found.id) or found.id, id_of(found.last), *found.parts]
        insert = "INSERT OR IGNORE INTO ids VALUES (?)"
        return "".join(
            f"{visible(one)}\n" for one in ids if one and self._seen.execute(insert, (one,)).rowcount
        )

    def end(self) -> str:
        self._seen.close()
        return ""


def summary(counts: IdCounts, has_store: bool, has_copy: bool) -> list[str]:
    def counted(count: int, noun: str) -> str:
        return f"{count:,} {noun}{'s' * (count != 1)}"

    places = [counted(counts.converted, "record")] * bool(counts.converted)
    places += [counted(counts.files, "file")] * bool(counts.files)
    statuses = [f"{counts.statuses[status]:,} {status}" for status in STATUSES if counts.statuses[status]]
    statuses += [counted(counts.outdated_headings, "outdated heading")] * bool(counts.outdated_headings)
    line = f"{counted(counts.statuses.total(), 'id')} in {' of '.join(places) or 'no file'}"
    line += f": {', '.join(statuses)}" * bool(statuses)
    lines = [line + f"; {counts.damaged:,} damaged and not searched" * bool(counts.damaged)]
    if not has_store:
        lines.append("without --store, only the form and the check digit of each id were checked")
    if has_copy:
        left = counts.statuses["merged"] - counts.replaced
        lines.append(f"{counted(counts.replaced, 'merged id')} replaced in the copy")
        lines[-1] += f"; {left:,} left to you" * bool(left)
    return lines
