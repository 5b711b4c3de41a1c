"""Writing the records to records.sqlite. It tells what has to change in the graph."""

import json
import sqlite3
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from gnd2rdf.pipeline.recognition import SourceRecord
from gnd2rdf.store.embedded import name_index
from gnd2rdf.store.embedded.tables import AMONG, SHOWN, as_json, format_of
from gnd2rdf.store.embedded.writing.link_labels import LinkLabels
from gnd2rdf.store.embedded.writing.origins import Origins
from gnd2rdf.store.embedded.writing.preparing import InGraph, PreparedVersion, in_graph
from gnd2rdf.store.packing import pack, unpack
from gnd2rdf.store.showing import Holdings, Write
from gnd2rdf.store.updates import Plan
from gnd2rdf.store.versions import Version

_SCHEMA = Path(__file__).parents[1] / "schema.sql"
_SESSION = """
    PRAGMA cache_size = -131072;
    PRAGMA journal_size_limit = 16777216;
    CREATE TEMP TABLE rewritten (record INTEGER PRIMARY KEY, first BLOB);
"""


class _Row(NamedTuple):
    """What has to be known of a record to replace it."""

    id: int
    counted_as: str
    origin: bytes | None
    facts: str | None
    shown: bytes


class Catalogue(Holdings):
    """The records' tables, within the transactions of a connection. `begin` starts each generation."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self.db = db
        if not format_of(db):
            # Merging the name index frees many pages, which would otherwise stay in the file.
            db.executescript("PRAGMA page_size = 8192; PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL;")
            db.executescript(f"BEGIN; {_SCHEMA.read_text(encoding='utf-8')}")
            name_index.create(db)
            db.execute("COMMIT")
        db.executescript(_SESSION)
        self.name_index = name_index.IndexWriter(db)
        self.origins = Origins(db)
        self.begin()

    def begin(self) -> None:
        self._labels = LinkLabels(self.db)
        self._last_old_id = self.last_id()
        self._replaced: set[int] = set()
        self._has_deletions = bool(self.db.execute("SELECT 1 FROM deletions").fetchone())
        self.added_triples = 0
        self.has_changed = self.has_rewritten = False

    def discard(self) -> None:
        """Forget what a rollback has undone."""
        self.name_index.discard()
        self.origins.discard()

    def last_id(self) -> int:
        return int(self.db.execute("SELECT coalesce(max(id), 0) FROM records").fetchone()[0])

    def set_state(self, key: str, value: int | str) -> None:
        self.db.execute("INSERT OR REPLACE INTO state VALUES (?, ?)", (key, value))

    def versions(self, iris: Collection[str]) -> dict[str, Version]:
        query = f"SELECT iri, status, modified, idn, facts, received FROM records WHERE iri {AMONG}"
        return {
            iri: Version.stored(iri, status, modified, idn or "", packed, json.loads(facts or "{}"))
            for iri, status, modified, idn, facts, packed in self.db.execute(query, as_json(iris))
        }

    def survivors(self, iris: Collection[str]) -> list[tuple[str, str]]:
        query = f"SELECT old, iri FROM merged JOIN records ON id = record WHERE old {AMONG}"
        return self.db.execute(query, as_json(iris)).fetchall()

    def idn_owners(self, idns: Collection[str]) -> list[tuple[str, str]]:
        return self.db.execute(f"SELECT idn, iri FROM records WHERE idn {AMONG}", as_json(idns)).fetchall()

    def linking_to(self, idns: Collection[str]) -> list[str]:
        query = f"SELECT iri FROM idn_links AS link JOIN records ON id = record WHERE link.idn {AMONG}"
        return [iri for (iri,) in self.db.execute(query, as_json(idns))]

    def deletions(self, idns: Collection[str]) -> dict[str, str]:
        if not self._has_deletions:
            return {}
        return dict(self.db.execute(f"SELECT idn, time FROM deletions WHERE idn {AMONG}", as_json(idns)))

    def write(self, plan: Plan, origins: dict[str, SourceRecord | None]) -> tuple[list[bytes], list[bytes]]:
        """Carry out a plan, and return the N-Triples that must leave the graph and those that enter it.

        The triples of a record that was already written in this generation come from `rewritten` instead.
        """
        self.db.executemany("INSERT OR REPLACE INTO deletions VALUES (?, ?)", plan.deletions.items())
        self._has_deletions |= bool(plan.deletions)
        self.has_changed |= bool(plan.writes)
        writes = {write.version.iri: write for write in plan.writes}
        origins = {iri: origin for iri, origin in origins.items() if origin or iri in writes}
        query = f"SELECT iri, id, counted_as, origin, facts, {SHOWN} FROM records WHERE iri {AMONG}"
        before = {row[0]: _Row(*row[1:]) for row in self.db.execute(query, as_json(writes.keys() | origins))}
        self._note_origins(origins, before)

        last_id = self.last_id()
        counts: Counter[str] = Counter()
        leaving, entering, newly_labelled = [], [], []
        records, merged, links = [], [], []
        for iri, write in writes.items():
            version, old = write.version, before.get(iri)
            names, new = _derived(write)
            if old:
                record, was = old.id, self._drop(iri, old)
                counts.subtract({old.counted_as: 1, "triples": was.triples})
                if record > self._last_old_id or record in self._replaced:
                    self.db.execute("INSERT OR IGNORE INTO rewritten VALUES (?, ?)", (record, old.shown))
                    self.has_rewritten = True
                else:
                    self._replaced.add(record)
                    leaving.append(was.ntriples)
                    entering.append(new.ntriples)
                if was.labelled and not new.labelled:
                    self._labels.lost_own_label(iri)
            else:
                record = last_id = last_id + 1
                entering.append(new.ntriples)
            if new.labelled and not (old and was.labelled):
                newly_labelled.append(iri)
            self._labels.add(new.link_names)
            if live := write.status == "live":
                self.name_index.add(record, names)
            counted_as = names.type if live else write.status
            counts[counted_as] += 1
            counts["triples"] += new.triples
            self.added_triples += new.triples
            origin, facts = origins.get(iri), version.facts()
            digest = origin.digest if origin else old.origin if old and iri not in origins else None
            records.append(
                (
                    *(record, iri, version.idn or None, version.status, version.modified, counted_as),
                    *(names.preferred if live else "", new.labelled, digest),
                    json.dumps(facts, separators=(",", ":")) if facts else None,
                    *(version.packed, pack(*write.altered) if write.altered else None),
                )
            )
            merged += [(target, record) for target in version.merged]
            links += [(idn, record) for idn in version.linked_idns]

        self.db.executemany(f"INSERT OR REPLACE INTO records VALUES ({', '.join('?' * 12)})", records)
        self.db.executemany("INSERT INTO merged VALUES (?, ?)", merged)
        self.db.executemany("INSERT INTO idn_links VALUES (?, ?)", links)
        labels = self._labels.got_own_label(newly_labelled)
        counts["triples"] -= len(labels)
        self._count(counts)
        return leaving + labels, entering

    def _note_origins(self, origins: dict[str, SourceRecord | None], before: dict[str, _Row]) -> None:
        held = [(before[iri], origin) for iri, origin in origins.items() if iri in before]
        self.origins.replace([row.origin for row, _ in held if row.origin], [*filter(None, origins.values())])
        self.db.executemany(
            "UPDATE records SET origin = ? WHERE id = ?", [(new.digest, row.id) for row, new in held if new]
        )

    def _drop(self, iri: str, row: _Row) -> InGraph:
        """Take a record out of the tables beside `records`, and return what it had in the graph."""
        self.name_index.remove(row.id)
        facts = json.loads(row.facts or "{}")
        for old in facts.get("merged", ()):
            self.db.execute("DELETE FROM merged WHERE old = ? AND record = ?", (old, row.id))
        for idn in facts.get("linked_idns", ()):
            self.db.execute("DELETE FROM idn_links WHERE idn = ? AND record = ?", (idn, row.id))
        was = in_graph(iri, *unpack(row.shown))
        self._labels.remove(was.link_names)
        return was

    def _count(self, counts: Counter[str]) -> None:
        self.db.executemany(
            "INSERT INTO counts VALUES (?, ?) ON CONFLICT DO UPDATE SET value = value + excluded.value",
            [item for item in counts.items() if item[1]],
        )

    def rewritten(self) -> Iterator[tuple[bytes, bytes]]:
        """Yield the first and the last N-Triples of each record written more than once in this generation."""
        query = f"SELECT iri, first, {SHOWN} FROM rewritten CROSS JOIN records ON id = record"
        for iri, first, last in self.db.execute(query):
            yield in_graph(iri, *unpack(first)).ntriples, in_graph(iri, *unpack(last)).ntriples
        self.db.execute("DELETE FROM rewritten")

    def link_labels(self) -> tuple[list[bytes], list[bytes]]:
        """After the last write of a generation: the link targets' labels that leave, and those that enter."""
        leaving, entering = self._labels.finish()
        self._count(Counter(triples=len(entering) - len(leaving)))
        return leaving, entering


def _derived(write: Write) -> tuple[name_index.Names, InGraph]:
    version = write.version
    if isinstance(version, PreparedVersion) and not write.altered:
        return version.names, version.in_graph
    content = version.iri, write.nodes, write.link_names
    return name_index.names_of(*content), in_graph(*content)
