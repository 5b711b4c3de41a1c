"""Reading all records of a store in either format, also where records.sqlite is damaged."""

import sqlite3
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress

from gnd2rdf.store.embedded.tables import SHOWN
from gnd2rdf.store.nodes import Nodes
from gnd2rdf.store.packing import unpack

_UNREADABLE = (sqlite3.DatabaseError, zlib.error, ValueError, TypeError, IndexError)
_MOST_RECORDS = 1 << 30
"""A larger id comes from a damaged page."""
_LONGEST_GAP = 100_000
"""Where the number of records is lost, so many unreadable ids in a row are taken for the end."""

Stored = tuple[str, Nodes]


def readable_records(db: sqlite3.Connection, on_damage: Callable[[str], None]) -> Iterator[Stored]:
    """Yield what can be read, and name the rest. The order is that of the IRIs, as far as their index holds.

    Memory grows by one byte for each record.
    """
    seen = bytearray()
    index_is_whole = True
    try:
        for record, iri in db.execute("SELECT id, iri FROM records ORDER BY iri"):
            if (
                not (isinstance(record, int) and 0 < record < _MOST_RECORDS)
                or seen[record : record + 1] == b"\1"
            ):
                index_is_whole = False
                continue
            seen.extend(bytes(max(0, record + 1 - len(seen))))
            seen[record] = 1
            if stored := _read(db, record):
                yield stored
            else:
                on_damage(f"{iri} cannot be read")
    except sqlite3.DatabaseError:
        index_is_whole = False

    number = _number_of_records(db)
    if not index_is_whole:
        on_damage("the index of IRIs cannot be read to its end, so the other records follow unsorted")
    # Whatever the index has not led to is looked for by its id.
    last = number if number is not None else len(seen) + (0 if index_is_whole else _LONGEST_GAP)
    lost: list[list[int]] = []
    record = 0
    while (record := record + 1) <= last:
        if record < len(seen) and seen[record]:
            continue
        if stored := _read(db, record):
            yield stored
            last = last if number is not None else max(last, record + _LONGEST_GAP)
        elif lost and lost[-1][1] == record - 1:
            lost[-1][1] = record
        else:
            lost.append([record, record])
    for first, end in lost:
        span = (
            f"from {first:,} on, if there are any,"
            if number is None and end == last
            else f"{first:,} to {end:,}"
        )
        on_damage(f"records {span} in the order of loading cannot be read, nor their IRIs")


def _read(db: sqlite3.Connection, record: int) -> Stored | None:
    with suppress(*_UNREADABLE):
        iri, packed = db.execute(f"SELECT iri, {SHOWN} FROM records WHERE id = ?", (record,)).fetchone()
        return iri, unpack(packed)[0]
    return None


def _number_of_records(db: sqlite3.Connection) -> int | None:
    for query in "SELECT total(value) FROM counts WHERE key != 'triples'", "SELECT max(id) FROM records":
        with suppress(*_UNREADABLE):
            if 0 <= (number := int(db.execute(query).fetchone()[0])) < _MOST_RECORDS:
                return number
    return None
