"""What the reader and the writer of records.sqlite share."""

import json
import sqlite3
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gnd2rdf.store.target import StoreError

AMONG = "IN (SELECT value FROM json_each(?))"
SHOWN = "coalesce(altered, received)"


class NoRoomError(StoreError):
    """SQLite could not write, mostly for want of space."""


def as_json(keys: Collection[str]) -> tuple[str]:
    """The parameters for `AMONG`."""
    return (json.dumps(list(keys)),)


def format_of(db: sqlite3.Connection) -> int:
    """The store format of the tables; 0 if there are none yet."""
    if version := db.execute("PRAGMA user_version").fetchone()[0]:
        return int(version)
    return 1 if db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] else 0


def state(db: sqlite3.Connection, key: str) -> Any:
    row = db.execute("SELECT value FROM state WHERE key = ?", (key,)).fetchone()
    return row[0] if row else 0


def set_state(db: sqlite3.Connection, key: str, value: int | str) -> None:
    db.execute("INSERT OR REPLACE INTO state VALUES (?, ?)", (key, value))


def names_given(db: sqlite3.Connection, targets: Collection[str]) -> dict[str, list[str]]:
    """For each IRI that records link to, the literals with which they name it."""
    names = defaultdict(list)
    for target, name in db.execute(
        f"SELECT target, name FROM link_names WHERE target {AMONG}", as_json(targets)
    ):
        names[target].append(name)
    return names


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the failures of SQLite, zlib and RocksDB into errors that name the store and a remedy."""
    try:
        yield
    except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
        raise
    except sqlite3.OperationalError as error:
        if "decode to UTF-8" in str(error):
            raise damaged(path, "records.sqlite", "it holds unreadable text") from error
        if "no such table" in str(error):
            raise damaged(path, "records.sqlite", error) from error
        raise NoRoomError(f"{path}: {error}; check the free space and your rights to this folder") from error
    except (sqlite3.DatabaseError, zlib.error) as error:
        raise damaged(path, "records.sqlite", error) from error
    except RuntimeError as error:
        if "Corruption" not in str(error):
            raise
        raise damaged(path, "the graph", error) from error


def damaged(path: Path, part: str, cause: object) -> StoreError:
    remedy = "restore the store from a copy, or `export` what is readable and load that into a new store"
    if part == "the graph":
        remedy = f"`gnd2rdf load --store {path} --sparql` builds it anew"
    return StoreError(f"{path}: {part} is damaged ({cause}); {remedy}")
