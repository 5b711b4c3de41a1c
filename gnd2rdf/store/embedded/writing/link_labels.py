"""Keeping the labels of link targets in step with the names that records give them. See `store.labels`."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Collection

from gnd2rdf.model.terms import LABEL, iri_of
from gnd2rdf.store.embedded.tables import AMONG, as_json, names_given
from gnd2rdf.store.labels import least
from gnd2rdf.store.packing import LinkNames

_CHUNK = 5000


class LinkLabels:
    """The changes of one commit. The table `link_names` stays as it was until `finish`."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._uses: Counter[tuple[str, str]] = Counter()
        self._without: set[str] = set()
        """IRIs that may have names in the table, but have no label from them in the graph."""

    def add(self, link_names: LinkNames) -> None:
        self._uses.update(link_names.items())

    def remove(self, link_names: LinkNames) -> None:
        self._uses.subtract(link_names.items())

    def got_own_label(self, iris: Collection[str]) -> list[bytes]:
        """Return the triples that must leave the graph before these records enter it."""
        names = {iri: n for iri, n in names_given(self._db, iris).items() if iri not in self._without}
        self._without.update(names)
        return [_triple(iri, least(given)) for iri, given in names.items()]

    def lost_own_label(self, iri: str) -> None:
        self._without.add(iri)

    def finish(self) -> tuple[list[bytes], list[bytes]]:
        """Update the table, and return the triples that must leave the graph and those that enter it."""
        changes: dict[str, list[tuple[str, str, int]]] = defaultdict(list)
        for (target, name), uses in self._uses.items():
            if uses:
                iri = iri_of(target)
                changes[iri].append((iri, name, uses))
        targets = sorted(changes.keys() | self._without)
        leaving, entering = [], []
        for start in range(0, len(targets), _CHUNK):
            chunk = targets[start : start + _CHUNK]
            query = f"SELECT iri FROM records WHERE iri {AMONG} AND labelled"
            unlabelled = set(chunk).difference(iri for (iri,) in self._db.execute(query, as_json(chunk)))
            before = names_given(self._db, unlabelled - self._without)
            self._write([row for iri in chunk for row in changes.get(iri, ())])
            after = names_given(self._db, unlabelled)
            for iri in sorted(unlabelled):
                old, new = least(before.get(iri, ())), least(after.get(iri, ()))
                if old != new:
                    leaving += [_triple(iri, old)] if old else []
                    entering += [_triple(iri, new)] if new else []
        return leaving, entering

    def _write(self, changes: list[tuple[str, str, int]]) -> None:
        self._db.executemany(
            "INSERT INTO link_names VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET uses = uses + excluded.uses",
            changes,
        )
        self._db.executemany(
            "DELETE FROM link_names WHERE target = ? AND name = ? AND uses <= 0",
            [(target, name) for target, name, uses in changes if uses < 0],
        )


def _triple(iri: str, name: str) -> bytes:
    return f"<{iri}> {LABEL} {name} .\n".encode()
