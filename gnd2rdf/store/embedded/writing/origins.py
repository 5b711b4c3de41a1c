"""The source records that a store's versions came from, so that a load can pass over those it holds."""

import sqlite3
import zlib
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple

from gnd2rdf.pipeline.recognition import SourceRecord
from gnd2rdf.store.embedded.tables import AMONG, as_json
from gnd2rdf.store.versions import Version

Result = Version | SourceRecord | tuple[Version, SourceRecord]
"""What the pipeline gives for a record: an Origin alone if it was recognised."""


class Arrivals(NamedTuple):
    versions: list[Version]
    origins: dict[int, SourceRecord]
    """By the `id` of a version."""
    unchanged: list[SourceRecord]
    """The records that need no further look."""


class Origins:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        # Digests are random, so they wait here and enter the large table in their order.
        db.execute("CREATE TEMP TABLE new_origins (record INTEGER PRIMARY KEY, digest, triples, counts)")
        self._under_way: Counter[bytes] = Counter()
        """Digests that were recognised, and whose batches have not come back from the pipeline yet."""
        self._replaced: dict[bytes, Version] = {}
        """The versions of those, where another version has arrived in the meantime."""
        self._counts = lru_cache(maxsize=10_000)(self._read_counts)
        self._counts_id = lru_cache(maxsize=10_000)(self._write_counts)

    def recognise(self, digests: list[bytes]) -> dict[bytes, SourceRecord]:
        query = (
            f"SELECT digest, triples, counts FROM origins WHERE digest IN ({','.join('?' * len(digests))})"
        )
        rows = self._db.execute(query, digests).fetchall()
        known = {
            digest: SourceRecord(digest, triples, self._counts(counts)) for digest, triples, counts in rows
        }
        self._under_way.update(filter(known.__contains__, digests))
        return known

    def arrivals(
        self, results: Iterable[Result], held: Callable[[Collection[str]], dict[str, Version]]
    ) -> Arrivals:
        """Sort out a batch. A recognised record counts as its version if another may have replaced that."""
        results = list(results)
        if self._under_way:
            mapped = [
                r if isinstance(r, Version) else r[0] for r in results if not isinstance(r, SourceRecord)
            ]
            self._keep_for_later({version.iri for version in mapped}, held)
        versions, origins, unchanged = [], {}, []
        for result in results:
            if isinstance(result, SourceRecord):
                if version := self._take(result.digest):
                    versions.append(replace(version, place=result.place))
                else:
                    unchanged.append(result)
            elif isinstance(result, Version):
                versions.append(result)
            else:
                versions.append(result[0])
                origins[id(result[0])] = result[1]
        return Arrivals(versions, origins, unchanged)

    def _keep_for_later(self, iris: set[str], held: Callable[[Collection[str]], dict[str, Version]]) -> None:
        rows = self._db.execute(f"SELECT iri, origin FROM records WHERE iri {AMONG}", as_json(iris))
        if digests := {iri: digest for iri, digest in rows if digest in self._under_way}:
            self._replaced |= {digests[iri]: version for iri, version in held(digests).items()}

    def _take(self, digest: bytes) -> Version | None:
        self._under_way[digest] -= 1
        if self._under_way[digest] > 0:
            return self._replaced.get(digest)
        self._under_way.pop(digest)
        return self._replaced.pop(digest, None)

    def remove(self, digests: dict[int, bytes]) -> None:
        """Forget the origins of these records."""
        self._db.executemany("DELETE FROM origins WHERE digest = ?", zip(digests.values()))
        self._db.executemany("DELETE FROM new_origins WHERE record = ?", zip(digests))

    def add(self, origins: dict[int, SourceRecord]) -> None:
        rows = [
            (record, new.digest, new.triples, self._counts_id(new.counts)) for record, new in origins.items()
        ]
        self._db.executemany("INSERT INTO new_origins VALUES (?, ?, ?, ?)", rows)

    def flush(self) -> None:
        self._db.execute(
            "INSERT OR REPLACE INTO origins SELECT digest, triples, counts FROM new_origins ORDER BY digest"
        )
        self._db.execute("DELETE FROM new_origins")

    def discard(self) -> None:
        """Forget what a rollback has undone."""
        self._counts.cache_clear()
        self._counts_id.cache_clear()

    def _read_counts(self, number: int) -> str:
        (packed,) = self._db.execute("SELECT packed FROM origin_counts WHERE id = ?", (number,)).fetchone()
        return zlib.decompress(packed).decode()

    def _write_counts(self, text: str) -> int:
        key = blake2b(text.encode(), digest_size=12).digest()
        if row := self._db.execute("SELECT id FROM origin_counts WHERE hash = ?", (key,)).fetchone():
            return int(row[0])
        added = self._db.execute(
            "INSERT INTO origin_counts VALUES (NULL, ?, ?)", (key, zlib.compress(text.encode()))
        )
        return int(added.lastrowid or 0)
