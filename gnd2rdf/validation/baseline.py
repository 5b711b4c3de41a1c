"""The findings of an earlier run, which no longer count."""

import bz2
import csv
import gzip
import json
import lzma
import re
import sqlite3
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from hashlib import blake2b
from itertools import chain, product
from operator import itemgetter
from pathlib import Path
from typing import TextIO

from gnd2rdf.errors import InputError
from gnd2rdf.text.controls import visible
from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.format.forms import ends_of
from gnd2rdf.validation.locator import shortened
from gnd2rdf.validation.reports.tables import JSON_OPENING
from gnd2rdf.validation.values import ddc_number

_OPENERS: dict[str, Callable[..., TextIO]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
# Neither field, message nor position: these change with dialect, language and every edit of the file.
_KEY = ("record", "rule", "value")
# How the parts of a name are punctuated is our choice, which a release may correct.
_PUNCTUATION = str.maketrans("(),.", "    ")
# Invisible characters, also as escapes, and leading zeros: mending them makes no other finding new.
_NO_DIFFERENCE = re.compile(
    r"\\u20[0-6][0-9a-f]|\\ufeff|[\u00ad\u200b-\u200f\u2060\ufeff]|(?<![0-9])0(?=[0-9][.])"
)
_OF_PERIODS = ("date-form", "date-precision", "date-impossible")


def _words(text: str) -> list[str]:
    return _NO_DIFFERENCE.sub("", text).translate(_PUNCTUATION).split()


def _keys(record: str, rule: str, value: str) -> list[bytes]:
    """One for each value. They are the same for a finding and for its row in a report of any release."""
    record, rule, value = (visible(cell).lstrip("'") for cell in (record, rule, value))
    values = ddc_number(value).split(" | ") if rule == "ddc-form" else value.split(" | ")
    if rule in _OF_PERIODS:
        values = [end for value in values for end in ends_of(value)] or values
    start = _words(shortened(record)), rule
    return [blake2b(json.dumps([start, _words(text)]).encode(), digest_size=12).digest() for text in values]


class Baseline:
    """Each value of the earlier report is excused once. They wait in a temporary file, however many."""

    def __init__(self, path: str) -> None:
        self._db = sqlite3.connect("")
        self._db.execute("CREATE TABLE known (key BLOB, entry INTEGER, rule TEXT, used INTEGER DEFAULT 0)")
        self._has_one_for_each_field = False
        """Whether release 0.1 or 0.2 wrote the report."""
        remedy = "write one with `gnd2rdf validate INPUT -o baseline.csv`"
        try:
            with _OPENERS.get(Path(path).suffix, open)(path, "rt", encoding="utf-8-sig", newline="") as file:
                self._db.executemany(
                    "INSERT INTO known (key, entry, rule) VALUES (?, ?, ?)", self._rows(file)
                )
        except OSError as error:
            raise InputError(
                f"{path}: cannot read the baseline: {error.strerror or error}; {remedy}"
            ) from None
        except (
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            EOFError,
            RecursionError,
            csv.Error,
            lzma.LZMAError,
        ):
            raise InputError(f"{path}: is no whole CSV or JSON report of findings; {remedy}") from None
        self._db.execute("CREATE INDEX known_by_key ON known (key, used)")

    def _rows(self, file: TextIO) -> Iterator[tuple[bytes, int, str]]:
        for entry, row in enumerate(_entries(file)):
            self._has_one_for_each_field = "subfield" not in row
            yield from ((key, entry, row["rule"]) for key in _keys(*itemgetter(*_KEY)(row)))

    def excuses(self, finding: Finding) -> bool:
        """Whether the baseline has this finding, or one that the same fault used to raise. Uses it up."""
        records = [finding.record, *filter(None, [finding.former_record])]
        faults = (finding.rule, finding.value), *finding.stands_for
        if any(self._use(_keys(record, *fault)) for record, fault in product(records, faults)):
            return True
        if not self._has_one_for_each_field or finding.former_value in ("", finding.value):
            return False
        key = _keys(finding.record, finding.rule, finding.former_value)[0]
        return self._db.execute("SELECT 1 FROM known WHERE key = ?", (key,)).fetchone() is not None

    def _use(self, keys: list[bytes]) -> bool:
        """Use up all of these values, or none."""
        query = "SELECT rowid FROM known WHERE key = ? AND used = 0 LIMIT ?"
        rows = [row for key, count in Counter(keys).items() for row in self._db.execute(query, (key, count))]
        if len(rows) == len(keys):
            self._db.executemany("UPDATE known SET used = 1 WHERE rowid = ?", rows)
        return len(rows) == len(keys)

    def unused(self, rules: Collection[str]) -> int:
        """How many entries of these rules have excused nothing."""
        query = "SELECT rule FROM known GROUP BY entry HAVING NOT max(used)"
        return sum(rule in rules for (rule,) in self._db.execute(query))

    def close(self) -> None:
        self._db.close()


def _entries(file: TextIO) -> Iterator[dict[str, str]]:
    first = file.readline()
    if first.lstrip().startswith("{"):
        return (
            _json_lines(file) if first == JSON_OPENING else iter(json.loads(first + file.read())["findings"])
        )
    csv.field_size_limit(1 << 30)
    rows = csv.DictReader(chain([first], file))
    if not set(_KEY) <= set(rows.fieldnames or ()):
        raise ValueError("a column is missing")
    return rows


def _json_lines(file: TextIO) -> Iterator[dict[str, str]]:
    """Our own JSON has one finding a line."""
    for line in file:
        if line.startswith("]"):
            return
        if line.strip():
            yield json.loads(line.rstrip().rstrip(","))
    raise EOFError
