"""Circles of broader terms: Tarjan's strongly connected components, with all state on disk."""

import sqlite3
from collections.abc import Iterator

from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.properties import BROADER, numbers_in_sql

_MOST_NAMED = 5

# Few records both have a broader term and are one, and only those can be in a circle.
_EDGES = f"""
INSERT OR IGNORE INTO edges WITH broader AS (
    SELECT record, found, tag, line, target FROM resolved CROSS JOIN records ON id = record
    WHERE status = 'live' AND property IN {numbers_in_sql(BROADER)} AND found NOT NULL AND NOT by_former_id
) SELECT * FROM broader
WHERE +record IN (SELECT found FROM broader) AND +found IN (SELECT record FROM broader)
"""


def report_circles(db: Database) -> None:
    """One finding for each circle, on the record of the input with the lowest key."""
    db.sql.execute(_EDGES)
    for circle, size in _components(db.sql):
        query = """SELECT id FROM visits CROSS JOIN records ON id = record
                   WHERE circle = ? ORDER BY stored, key LIMIT ?"""
        first, *others = (row[0] for row in db.sql.execute(query, (circle, _MOST_NAMED + 1)))
        query = """SELECT tag, line, target FROM edges CROSS JOIN visits ON visits.record = found
                   CROSS JOIN records ON id = edges.record AND NOT stored
                   WHERE edges.record = ? AND circle = ? ORDER BY found = edges.record, line LIMIT 1"""
        if not (link := db.sql.execute(query, (first, circle)).fetchone()):
            continue
        if others:
            names, more = [db.named(other) for other in others], ", …" * (size > len(others) + 1)
            listed = ", ".join(en for en, _ in names) + more, ", ".join(de for _, de in names) + more
            db.report("broader-circle", first, *link, count=str(size), others=listed)
        else:
            db.report("broader-circle.self", first, *link)


def _components(sql: sqlite3.Connection) -> Iterator[tuple[int, int]]:
    """Number and size of each circle. Its records have that number in `visits.circle`."""
    count = 0
    for (root,) in sql.execute("SELECT DISTINCT record FROM edges"):
        if sql.execute("SELECT 1 FROM visits WHERE record = ?", (root,)).fetchone():
            continue
        count += 1
        sql.execute("INSERT INTO visits VALUES (?, ?, ?, NULL, NULL)", (root, count, count))
        # `after` is the last broader term of `record` that has been dealt with.
        record, after = root, -1
        while record is not None:
            edge = sql.execute(
                """SELECT found, number, circle FROM edges LEFT JOIN visits ON visits.record = found
                   WHERE edges.record = ? AND found > ? ORDER BY found LIMIT 1""",
                (record, after),
            ).fetchone()
            if edge is None:
                query = "SELECT number, low, parent FROM visits WHERE record = ?"
                number, low, parent = sql.execute(query, (record,)).fetchone()
                if low < number:
                    _lower(sql, parent, low)
                elif (size := _close(sql, number)) > 1 or _has_loop(sql, record):
                    yield number, size
                record, after = parent, record
            elif edge[1] is None:
                count += 1
                sql.execute("INSERT INTO visits VALUES (?, ?, ?, ?, NULL)", (edge[0], count, count, record))
                record, after = edge[0], -1
            else:
                after, number, circle = edge
                if circle is None:
                    _lower(sql, record, number)


def _lower(sql: sqlite3.Connection, record: int, low: int) -> None:
    sql.execute("UPDATE visits SET low = min(low, ?) WHERE record = ?", (low, record))


def _close(sql: sqlite3.Connection, number: int) -> int:
    """Make a component of the open records from this one on; return how many they are."""
    query = "UPDATE visits SET circle = ? WHERE circle IS NULL AND number >= ?"
    return sql.execute(query, (number, number)).rowcount


def _has_loop(sql: sqlite3.Connection, record: int) -> bool:
    return bool(sql.execute("SELECT 1 FROM edges WHERE record = ? AND found = record", (record,)).fetchone())
