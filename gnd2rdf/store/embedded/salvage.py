"""Reading all records of a store in either format, also where records.sqlite is damaged."""

import sqlite3
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress

from gnd2rdf.store.embedded.tables import SHOWN
from gnd2rdf.store.nodes import Nodes
from gnd2rdf.store.packing import unpack

_UNREADABLE = (sqlite3.DatabaseError, zlib.error, ValueError, TypeError, IndexError)
_SMALLEST_RECORD = 64
"""Bytes. With the file's size, it tells how many records there can be at most."""

Stored = tuple[str, Nodes]


def readable_records(db: sqlite3.Connection, on_damage: Callable[[str], None]) -> Iterator[Stored]:
    """Yield what can be read, and name the rest. The order is that of the IRIs, as far as their index holds.

    Memory grows by one byte for each record.
    """
    pages, page_size = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("page_count", "page_size"))
    most = pages * page_size // _SMALLEST_RECORD
    number = _number_of_records(db, most)
    seen = bytearray(1 + (most if number is None else number))
    is_sorted = True
    try:
        for record, iri in db.execute("SELECT id, iri FROM records ORDER BY iri"):
            if not (isinstance(record, int) and 0 < record < len(seen)) or seen[record]:
                is_sorted = False
                continue
            seen[record] = 1
            if stored := _read(db, record):
                yield stored
            else:
                on_damage(f"{iri} cannot be read")
    except sqlite3.DatabaseError:
        is_sorted = False
    if not is_sorted:
        on_damage("the index of IRIs cannot be read to its end, so the other records follow unsorted")
    if number is not None or not is_sorted:
        yield from _by_id(db, seen, on_damage, is_exact=number is not None)


def _by_id(
    db: sqlite3.Connection, seen: bytearray, on_damage: Callable[[str], None], *, is_exact: bool
) -> Iterator[Stored]:
    """The records that the index has not led to. `is_exact` tells whether `seen` ends with the last one."""
    lost: list[list[int]] = []
    record = 0
    while (record := seen.find(0, record + 1)) > 0:
        if stored := _read(db, record):
            yield stored
        elif lost and lost[-1][1] == record - 1:
            lost[-1][1] = record
        else:
            lost.append([record, record])
    for first, last in lost:
        is_open = not is_exact and last == len(seen) - 1
        span = f"any records from no. {first:,} on" if is_open else f"records no. {first:,} to {last:,}"
        on_damage(f"{span}, in the order of loading, cannot be read, nor their IRIs")


def _read(db: sqlite3.Connection, record: int) -> Stored | None:
    with suppress(*_UNREADABLE):
        iri, packed = db.execute(f"SELECT iri, {SHOWN} FROM records WHERE id = ?", (record,)).fetchone()
        return iri, unpack(packed)[0]
    return None


def _number_of_records(db: sqlite3.Connection, most: int) -> int | None:
    """The larger of the two figures that the store has for it, if either can be read."""
    numbers = []
    for query in "SELECT total(value) FROM counts WHERE key != 'triples'", "SELECT max(id) FROM records":
        with suppress(*_UNREADABLE):
            numbers.append(int(db.execute(query).fetchone()[0]))
    # A file that was cut short has had more records than it has room for, but not a hundred times as many.
    return max((number for number in numbers if 0 <= number <= 100 * most), default=None)
