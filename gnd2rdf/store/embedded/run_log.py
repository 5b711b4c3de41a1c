"""The log of `load` and `sync` runs in records.sqlite, and which of them are unfinished."""

import json
import sqlite3
from collections import Counter

from gnd2rdf.store.target import Load


def loads(db: sqlite3.Connection, limit: int = -1, *, unfinished: bool = False) -> list[Load]:
    """The log, newest first."""
    query = f"""SELECT command, source, started, mapping, finished, error, counts, pending FROM loads
                {"WHERE pending IS NOT NULL" if unfinished else ""} ORDER BY started DESC LIMIT ?"""
    return [
        Load(
            command,
            source,
            started,
            mapping,
            finished,
            error,
            Counter(json.loads(n)),
            json.loads(left or "[]"),
        )
        for command, source, started, mapping, finished, error, n, left in db.execute(query, (limit,))
    ]


def write(db: sqlite3.Connection, load: Load) -> None:
    """Note a run. One that has succeeded completes the earlier ones that read the same."""
    # File names need not be valid Unicode.
    source, error = (text.encode(errors="replace").decode() for text in (load.source, load.error))
    row = load.started, load.command, source, load.mapping, load.finished, error, json.dumps(load.counts)
    db.execute("INSERT OR REPLACE INTO loads VALUES (?, ?, ?, ?, ?, ?, ?, ?)", (*row, _array(load.pending)))
    if load.finished and not load.error:
        for earlier in loads(db, unfinished=True):
            left = [name for name in earlier.pending if not load.has_read(name)]
            db.execute("UPDATE loads SET pending = ? WHERE started = ?", (_array(left), earlier.started))


def _array(names: list[str]) -> str | None:
    return json.dumps(names) if names else None


def dismiss(db: sqlite3.Connection) -> None:
    db.execute("UPDATE loads SET pending = NULL WHERE pending IS NOT NULL")
