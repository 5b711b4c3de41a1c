"""Writing records.sqlite: the records with their name index. It tells what has to change in the graph."""

import json
import sqlite3
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from gnd2rdf.model.description import count_triples
from gnd2rdf.store.embedded import name_index
from gnd2rdf.store.embedded.preparing import PreparedVersion
from gnd2rdf.store.updates import Holdings, Write
from gnd2rdf.store.versions import Version, pack

SCHEMA = Path(__file__).with_name("schema.sql")
AMONG = "IN (SELECT value FROM json_each(?))"
SHOWN = "coalesce(altered, received)"

_SESSION = """
    PRAGMA synchronous = FULL;
    PRAGMA cache_size = -131072;
    PRAGMA journal_size_limit = 16777216;
    CREATE TEMP TABLE rewritten (record INTEGER PRIMARY KEY, first BLOB);
"""


def as_json(keys: Collection[str]) -> tuple[str]:
    """The parameters for `AMONG`."""
    return (json.dumps(list(keys)),)


def has_schema(db: sqlite3.Connection) -> bool:
    return bool(db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0])


def state(db: sqlite3.Connection, key: str) -> Any:
    row = db.execute("SELECT value FROM state WHERE key = ?", (key,)).fetchone()
    return row[0] if row else 0


class Catalogue(Holdings):
    """The writer's connection to records.sqlite."""

    def __init__(self, file: Path) -> None:
        self.db = sqlite3.connect(file, isolation_level=None, timeout=60, check_same_thread=False)
        if not has_schema(self.db):
            self.db.executescript("PRAGMA page_size = 8192; PRAGMA journal_mode = WAL;")
            self.db.executescript(f"BEGIN; {SCHEMA.read_text(encoding='utf-8')}")
            name_index.create(self.db)
            self.db.execute("COMMIT")
        self.db.executescript(_SESSION)
        self.name_index = name_index.IndexWriter(self.db)

    def set_state(self, key: str, value: int | str) -> None:
        self.db.execute("INSERT OR REPLACE INTO state VALUES (?, ?)", (key, value))

    def versions(self, iris: Collection[str]) -> dict[str, Version]:
        columns = "iri, status, modified, idn, merged, linked_idns, received"
        rows = self.db.execute(f"SELECT {columns} FROM records WHERE iri {AMONG}", as_json(iris))
        return {
            iri: Version(iri, status, modified, idn or "", _lines(merged), _lines(linked), packed)
            for iri, status, modified, idn, merged, linked, packed in rows
        }

    def survivors(self, iris: Collection[str]) -> list[tuple[str, str]]:
        query = f"SELECT old, iri FROM merged JOIN records ON id = record WHERE old {AMONG}"
        return self.db.execute(query, as_json(iris)).fetchall()

    def idn_owners(self, idns: Collection[str]) -> list[tuple[str, str]]:
        return self.db.execute(f"SELECT idn, iri FROM records WHERE idn {AMONG}", as_json(idns)).fetchall()

    def linking_to(self, idns: Collection[str]) -> list[str]:
        query = f"SELECT iri FROM idn_links AS link JOIN records ON id = record WHERE link.idn {AMONG}"
        return [iri for (iri,) in self.db.execute(query, as_json(idns))]

    def write(self, writes: list[Write], generation: int) -> tuple[list[bytes], list[bytes]]:
        """Store records, and return the packed triples that must leave the graph and those that enter it.

        The triples of a record that was already written in this generation come from `rewritten` instead.
        """
        query = f"""SELECT iri, id, merged, linked_idns, counted_as, triples, generation, link_labels, {SHOWN}
                    FROM records WHERE iri {AMONG}"""
        before = {row[0]: row[1:] for row in self.db.execute(query, as_json([w.version.iri for w in writes]))}
        last_id = self.db.execute("SELECT coalesce(max(id), 0) FROM records").fetchone()[0]
        counts: Counter[str] = Counter()
        leaving, entering = [], []
        records, merged, links = [], [], []
        for write in writes:
            version = write.version
            altered = pack(write.altered) if write.altered else None
            if old := before.get(version.iri):
                record, old_merged, old_links, counted_as, triples, old_generation, labels, shown = old
                counts.subtract({counted_as: 1, "triples": triples})
                self._drop(record, old_merged, old_links)
                if old_generation < generation:
                    leaving.append(shown)
                    entering.append(altered or version.packed)
                else:
                    self.db.execute("INSERT OR IGNORE INTO rewritten VALUES (?, ?)", (record, shown))
            else:
                record = last_id = last_id + 1
                labels = "{}"
                entering.append(altered or version.packed)

            if isinstance(version, PreparedVersion):
                names, triples, labels = version.names, version.triples, version.link_labels
            else:
                names, triples = name_index.names_of(version.iri, write.nodes), count_triples(write.nodes)
            triples = count_triples(write.altered) if write.altered else triples
            live = write.status == "live"
            counted_as = names.type if live else write.status
            counts[counted_as] += 1
            counts["triples"] += triples
            records.append(
                (
                    *(record, version.iri, version.idn or None, version.status, version.modified),
                    *("\n".join(version.merged), "\n".join(version.linked_idns), counted_as),
                    *(names.preferred if live else "", triples, generation, labels, version.packed, altered),
                )
            )
            merged += [(iri, record) for iri in version.merged]
            links += [(idn, record) for idn in version.linked_idns]
            if live:
                self.name_index.add(record, names)

        self.db.executemany(f"INSERT OR REPLACE INTO records VALUES ({', '.join('?' * 14)})", records)
        self.db.executemany("INSERT INTO merged VALUES (?, ?)", merged)
        self.db.executemany("INSERT INTO idn_links VALUES (?, ?)", links)
        self.db.executemany(
            "INSERT INTO counts VALUES (?, ?) ON CONFLICT DO UPDATE SET value = value + excluded.value",
            counts.items(),
        )
        return leaving, entering

    def _drop(self, record: int, merged: str, linked_idns: str) -> None:
        self.name_index.remove(record)
        for iri in _lines(merged):
            self.db.execute("DELETE FROM merged WHERE old = ? AND record = ?", (iri, record))
        for idn in _lines(linked_idns):
            self.db.execute("DELETE FROM idn_links WHERE idn = ? AND record = ?", (idn, record))

    def rewritten(self) -> Iterator[tuple[bytes, bytes]]:
        """Yield the first and the last triples of each record written more than once in this generation."""
        return self.db.execute(f"SELECT first, {SHOWN} FROM rewritten CROSS JOIN records ON id = record")

    def flush(self) -> None:
        """Complete the changes of this generation, before they are committed."""
        self.name_index.flush()
        self.db.execute("DELETE FROM rewritten")


def _lines(text: str) -> tuple[str, ...]:
    return tuple(text.split("\n")) if text else ()
