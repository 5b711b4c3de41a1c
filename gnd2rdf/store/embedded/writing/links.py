"""Keeping links and the labels of their targets in step with the records. See `store.labels`."""

import sqlite3
from collections import Counter
from functools import cache

from gnd2rdf.store.embedded.writing.preparing import Derived
from gnd2rdf.store.labels import least

# Targets come in no order, so the changes of a commit wait here and enter the large tables sorted.
_SESSION = """
    CREATE TEMP TABLE link_changes (target, property, record, change);
    CREATE TEMP TABLE name_changes (target, name, change);
    CREATE TEMP TABLE relabelled (target TEXT PRIMARY KEY, old, new) WITHOUT ROWID;
"""
_LINKS = "SELECT target, property, record FROM link_changes GROUP BY 1, 2, 3 HAVING sum(change)"
_REMOVE = (
    f"DELETE FROM links WHERE (target, property, record) IN ({_LINKS} < 0)",
    """DELETE FROM link_names
       WHERE uses <= 0 AND (target, name) IN (SELECT target, name FROM name_changes WHERE change < 0)""",
)
_ADD = (
    f"INSERT OR IGNORE INTO links {_LINKS} > 0",
    """INSERT INTO link_names SELECT target, name, sum(change) FROM name_changes WHERE true GROUP BY 1, 2
       HAVING sum(change) ON CONFLICT DO UPDATE SET uses = uses + excluded.uses""",
)
# A label can change where the names given change, and where the target itself was written.
_RELABEL = (
    """INSERT INTO relabelled SELECT * FROM (
           SELECT iri, (SELECT label FROM link_labels WHERE target = iri) AS old,
               CASE WHEN NOT EXISTS (SELECT 1 FROM records WHERE records.iri = touched.iri AND labelled)
               THEN (SELECT least(name) FROM link_names WHERE target = iri) END AS new
           FROM (SELECT target AS iri FROM name_changes UNION SELECT iri FROM replaced
                 UNION SELECT iri FROM records CROSS JOIN link_labels ON target = iri WHERE id > :last
           ) AS touched
       ) WHERE old IS NOT new""",
    "DELETE FROM link_labels WHERE target IN (SELECT target FROM relabelled WHERE new IS NULL)",
    "INSERT OR REPLACE INTO link_labels SELECT target, new FROM relabelled WHERE new IS NOT NULL",
)


class _Least:
    """`labels.least` as an aggregate function."""

    def __init__(self) -> None:
        self._names: list[str] = []

    def step(self, name: str) -> None:
        self._names.append(name)

    def finalize(self) -> str:
        return least(self._names)


class Links:
    """Call `save` after each batch and `flush` before each commit."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        db.executescript(_SESSION)
        db.create_aggregate("least", 1, _Least)  # type: ignore[arg-type]
        self._property = cache(self._number_of)
        self.discard()

    def discard(self) -> None:
        """Forget what a rollback has undone."""
        self._property.cache_clear()
        self._links: list[tuple[str, int, int, int]] = []
        self._names: Counter[tuple[str, str]] = Counter()
        self._has_removals = False

    def add(self, record: int, derived: Derived) -> None:
        self._links += [(target, self._property(name), record, 1) for target, name in derived.links]
        self._names.update(derived.link_names.items())

    def remove(self, record: int, derived: Derived) -> None:
        self._links += [(target, self._property(name), record, -1) for target, name in derived.links]
        self._names.subtract(derived.link_names.items())
        self._has_removals = True

    def save(self) -> None:
        names = [(target[1:-1], name, change) for (target, name), change in self._names.items() if change]
        self._db.executemany("INSERT INTO link_changes VALUES (?, ?, ?, ?)", self._links)
        self._db.executemany("INSERT INTO name_changes VALUES (?, ?, ?)", names)
        self._links.clear()
        self._names.clear()

    def flush(self, last_old_id: int) -> int:
        """Update the tables, and return how many more labels there are. `relabelled` lists the changes."""
        self.save()
        self._db.execute("DELETE FROM relabelled")
        for statement in (*_ADD, *(_REMOVE if self._has_removals else ()), *_RELABEL):
            self._db.execute(statement, {"last": last_old_id})
        for table in "link_changes", "name_changes":
            self._db.execute(f"DELETE FROM {table}")
        self._has_removals = False
        return int(self._db.execute("SELECT count(new) - count(old) FROM relabelled").fetchone()[0])

    def _number_of(self, term: str) -> int:
        self._db.execute("INSERT OR IGNORE INTO properties (term) VALUES (?)", (term,))
        return int(self._db.execute("SELECT id FROM properties WHERE term = ?", (term,)).fetchone()[0])
