"""A set of ids in a temporary file, so that it may be as large as the GND."""

import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

from gnd2rdf.errors import Gnd2RdfError


def scratch_database(path: Path, schema: str) -> sqlite3.Connection:
    # Nobody writes while workers read, and locking the file for each look-up is slow on Windows.
    db = sqlite3.connect(f"file:{quote(os.fsencode(path))}?nolock=1", uri=True, check_same_thread=False)
    db.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; {schema}")
    return db


@contextmanager
def writing(db: sqlite3.Connection, path: Path) -> Iterator[None]:
    try:
        with db:
            yield
    except sqlite3.OperationalError as error:
        raise Gnd2RdfError(f"{path}: {error}; free some space, or set TMPDIR") from None


class IdSet:
    """Iterates in sorted order. A copy that is sent to a worker process reads the same file."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._db = scratch_database(
            path, "CREATE TABLE IF NOT EXISTS ids (id TEXT PRIMARY KEY) WITHOUT ROWID"
        )

    def update(self, ids: Iterable[str]) -> None:
        with writing(self._db, self._path):
            self._db.executemany("INSERT OR IGNORE INTO ids VALUES (?)", ((one,) for one in ids))

    def __contains__(self, one: object) -> bool:
        return self._db.execute("SELECT 1 FROM ids WHERE id = ?", (one,)).fetchone() is not None

    def __iter__(self) -> Iterator[str]:
        return (row[0] for row in self._db.execute("SELECT id FROM ids ORDER BY id"))

    def __reduce__(self) -> tuple[Any, ...]:
        return IdSet, (self._path,)

    def close(self) -> None:
        self._db.close()
