"""The findings of an earlier run, which no longer count."""

import bz2
import csv
import gzip
import json
import lzma
import sqlite3
from collections.abc import Callable, Iterator
from hashlib import blake2b
from itertools import chain
from operator import itemgetter
from pathlib import Path
from typing import TextIO

from gnd2rdf.errors import InputError
from gnd2rdf.text.controls import visible
from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.locator import shortened
from gnd2rdf.validation.reports.tables import JSON_OPENING

_OPENERS: dict[str, Callable[..., TextIO]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
# Neither field, message nor position: these change with dialect, language and every edit of the file.
_KEY = ("record", "rule", "value")
# Release 0.1.0 joined the values of these rules in one finding; now each has its own.
_ONCE_JOINED = ("domain", "title-subfield-in-name")
# How the parts of a name are punctuated is our choice, which a release may correct.
_PUNCTUATION = str.maketrans("(),.", "    ")


def _key(record: str, rule: str, value: str) -> bytes:
    """The same for a finding and for its row in a CSV or JSON report of any release."""
    record, rule, value = (visible(cell).lstrip("'") for cell in (record, rule, value))
    plain = [shortened(record).translate(_PUNCTUATION).split(), rule, value.translate(_PUNCTUATION).split()]
    return blake2b(json.dumps(plain).encode(), digest_size=12).digest()


class Baseline:
    """Each finding of the earlier report excuses one finding. They wait in a temporary file, however many."""

    def __init__(self, path: str) -> None:
        self._db = sqlite3.connect("")
        self._db.execute("CREATE TABLE known (key BLOB PRIMARY KEY, unused INTEGER) WITHOUT ROWID")
        insert = "INSERT INTO known VALUES (?, 1) ON CONFLICT DO UPDATE SET unused = unused + 1"
        remedy = "write one with `gnd2rdf validate INPUT -o baseline.csv`"
        try:
            with _OPENERS.get(Path(path).suffix, open)(path, "rt", encoding="utf-8-sig", newline="") as file:
                self._db.executemany(insert, ((key,) for key in _keys(file)))
        except OSError as error:
            raise InputError(
                f"{path}: cannot read the baseline: {error.strerror or error}; {remedy}"
            ) from None
        except (ValueError, LookupError, TypeError, EOFError, RecursionError, csv.Error, lzma.LZMAError):
            raise InputError(f"{path}: is no whole CSV or JSON report of findings; {remedy}") from None

    def excuses(self, finding: Finding) -> bool:
        """Whether the baseline has this finding, or one that the same fault used to raise. Uses it up."""
        update = "UPDATE known SET unused = unused - 1 WHERE key = ? AND unused > 0"
        keys = (_key(finding.record, *key) for key in ((finding.rule, finding.value), *finding.stands_for))
        return any(self._db.execute(update, (key,)).rowcount for key in keys)

    def close(self) -> None:
        self._db.close()


def _keys(file: TextIO) -> Iterator[bytes]:
    first = file.readline()
    if first.lstrip().startswith("{"):
        rows = _json_lines(file) if first == JSON_OPENING else json.loads(first + file.read())["findings"]
    else:
        csv.field_size_limit(1 << 30)
        rows = csv.DictReader(chain([first], file))
        if not set(_KEY) <= set(rows.fieldnames or ()):
            raise ValueError("a column is missing")
    for record, rule, value in map(itemgetter(*_KEY), rows):
        yield _key(record, rule, value)
        if rule in _ONCE_JOINED and " | " in value:
            yield from (_key(record, rule, part) for part in value.split(" | "))


def _json_lines(file: TextIO) -> Iterator[dict[str, str]]:
    """Our own JSON has one finding a line."""
    for line in file:
        if line.startswith("]"):
            return
        if line.strip():
            yield json.loads(line.rstrip().rstrip(","))
    raise EOFError
