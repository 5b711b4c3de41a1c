"""Writing the records to records.sqlite, with all the tables that follow from them."""

import json
import sqlite3
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from gnd2rdf.pipeline.recognition import SourceRecord
from gnd2rdf.store.embedded import name_index
from gnd2rdf.store.embedded.snapshot import RETIRED
from gnd2rdf.store.embedded.tables import AMONG, as_json, format_of
from gnd2rdf.store.embedded.writing.links import Links
from gnd2rdf.store.embedded.writing.origins import Origins
from gnd2rdf.store.embedded.writing.preparing import PreparedVersion, derived, numbers_of
from gnd2rdf.store.packing import pack, unpack
from gnd2rdf.store.showing import Holdings, Write
from gnd2rdf.store.updates import Plan
from gnd2rdf.store.versions import Version

_SCHEMA = Path(__file__).parents[1] / "schema.sql"
# `replaced` has the records of the last commit that were written again or removed, as they were shown then.
_SESSION = """
    PRAGMA cache_size = -65536;
    PRAGMA journal_size_limit = 16777216;
    CREATE TEMP TABLE replaced (iri TEXT UNIQUE, shown BLOB);
"""


class _Row(NamedTuple):
    """What has to be known of a record to replace it."""

    id: int
    counted_as: str
    origin: bytes | None
    altered: bytes | None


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
        self._links = Links(db)
        self.begin()

    def begin(self) -> None:
        self.db.execute("DELETE FROM replaced")
        self.last_old_id = self.last_id()
        """The records up to this one are those of the last commit, unless they are in `replaced`."""
        self._counts: Counter[str] = Counter()
        self._has_deletions = bool(self.db.execute("SELECT 1 FROM deletions").fetchone())
        self.added_triples = 0
        self.has_changed = False

    def flush(self) -> None:
        """Bring all tables up to date, after the last write of a generation."""
        self.origins.flush()
        if self.has_changed:
            self.name_index.flush()
            self._counts["triples"] += self._links.flush(self.last_old_id)
            self.db.executemany(
                "INSERT INTO counts VALUES (?, ?) ON CONFLICT DO UPDATE SET value = value + excluded.value",
                [item for item in self._counts.items() if item[1]],
            )

    def discard(self) -> None:
        """Forget what a rollback has undone."""
        self.name_index.discard()
        self.origins.discard()
        self._links.discard()

    def last_id(self) -> int:
        return int(self.db.execute("SELECT coalesce(max(id), 0) FROM records").fetchone()[0])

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

    def origin_of(self, iri: str) -> bytes | None:
        return next((row.origin for row in self._rows([iri]).values()), None)

    def write(self, plan: Plan, origins: dict[str, SourceRecord | None]) -> None:
        """Carry out a plan. `origins` has the source of each version that arrived, where that is known."""
        self.db.executemany("INSERT OR REPLACE INTO deletions VALUES (?, ?)", plan.deletions.items())
        self._has_deletions |= bool(plan.deletions)
        self.has_changed |= bool(plan.writes or plan.removals)
        writes = {write.version.iri: write for write in plan.writes}
        origins = {iri: origin for iri, origin in origins.items() if origin or iri in writes}
        before = self._rows(writes.keys() | origins)
        ids = {iri: row.id for iri, row in before.items()}
        new = [iri for iri in writes if iri not in before]
        ids |= {iri: record for record, iri in enumerate(new, self.last_id() + 1)}
        self._drop({iri: row for iri, row in before.items() if iri in writes})
        digests = {iri: row.origin for iri, row in before.items()}
        self.origins.remove({ids[iri]: old for iri, old in digests.items() if old and iri in origins})
        self.origins.add({ids[iri]: origin for iri, origin in origins.items() if origin})
        digests |= {iri: origin.digest if origin else None for iri, origin in origins.items()}
        unchanged = [(digests[iri], ids[iri]) for iri in origins if iri not in writes]
        self.db.executemany("UPDATE records SET origin = ? WHERE id = ?", unchanged)
        self._enter([(ids[iri], write, digests.get(iri)) for iri, write in writes.items()])
        for iri in plan.removals:
            self._remove(iri)

    def _rows(self, iris: Collection[str]) -> dict[str, _Row]:
        query = f"SELECT iri, id, counted_as, origin, altered FROM records WHERE iri {AMONG}"
        return {row[0]: _Row(*row[1:]) for row in self.db.execute(query, as_json(iris))}

    def _enter(self, writes: list[tuple[int, Write, bytes | None]]) -> None:
        """Write records with these ids and origins, of which the tables hold nothing."""
        records, merged, idn_links, all_numbers = [], [], [], []
        for record, write, origin in writes:
            version, is_live = write.version, write.status == "live"
            if isinstance(version, PreparedVersion) and is_live and not write.altered:
                names, shown, numbers = version.names, version.derived, version.numbers
            else:
                content = version.iri, write.nodes, write.link_names
                names, shown = name_index.names_of(*content), derived(*content)
                numbers = numbers_of(version, version.nodes)
            if is_live:
                self.name_index.add(record, names)
            self._links.add(record, shown)
            counted_as, facts = names.type if is_live else write.status, version.facts()
            self._counts[counted_as] += 1
            self._counts["triples"] += shown.triples
            self.added_triples += shown.triples
            records.append(
                (
                    *(record, version.iri, version.idn or None, version.status, version.modified, counted_as),
                    *(names.preferred if is_live else "", int(shown.labelled), int(shown.split), origin),
                    json.dumps(facts, separators=(",", ":")) if facts else None,
                    *(version.packed, pack(*write.altered) if write.altered else None),
                )
            )
            if facts:
                merged += [(old, record) for old in version.merged]
                idn_links += [(idn, record) for idn in version.linked_idns]
            all_numbers += [(number, agency, record, former) for number, agency, former in numbers]
        self.db.executemany(f"INSERT INTO records VALUES ({', '.join('?' * 13)})", records)
        self.db.executemany("INSERT INTO merged VALUES (?, ?)", merged)
        self.db.executemany("INSERT INTO idn_links VALUES (?, ?)", idn_links)
        self.db.executemany("INSERT INTO numbers VALUES (?, ?, ?, ?)", all_numbers)
        self._links.save()

    def _drop(self, rows: dict[str, _Row]) -> None:
        """Take records out of all tables but that of origins."""
        for iri, version in self.versions(rows).items() if rows else ():
            row = rows[iri]
            self.db.execute("DELETE FROM records WHERE id = ?", (row.id,))
            self.name_index.remove(row.id)
            for query, keys in (
                ("merged WHERE old", version.merged),
                ("idn_links WHERE idn", version.linked_idns),
                ("numbers WHERE number", [number for number, _, _ in numbers_of(version, version.nodes)]),
            ):
                self.db.executemany(
                    f"DELETE FROM {query} = ? AND record = ?", [(key, row.id) for key in keys]
                )
            packed = row.altered or version.packed
            shown = derived(iri, *unpack(packed))
            self._links.remove(row.id, shown)
            self._counts.subtract({row.counted_as: 1, "triples": shown.triples})
            if row.id <= self.last_old_id:
                self.db.execute("INSERT OR IGNORE INTO replaced VALUES (?, ?)", (iri, packed))

    def _remove(self, iri: str) -> None:
        """Remove a record without a trace, and move the last one to its id."""
        last_id, last = self.db.execute("SELECT id, iri FROM records ORDER BY id DESC").fetchone()
        rows, versions = self._rows({iri, last}), self.versions({last} - {iri})
        self._drop(rows)
        self.origins.remove({row.id: row.origin for row in rows.values() if row.origin})
        self.db.execute("INSERT OR IGNORE INTO replaced VALUES (?, NULL)", (last,))
        if last != iri:
            _, counted_as, _, altered = rows[last]
            status = counted_as if counted_as in RETIRED else "live"
            moved = Write(versions[last], status, unpack(altered) if altered else None)
            self._enter([(rows[iri].id, moved, None)])
        self.last_old_id = min(self.last_old_id, last_id - 1)
