"""The records of an embedded store as of one commit, and all that can be asked of them without SPARQL."""

import json
import sqlite3
from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import end_of_chain, id_of
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import iri_of, is_iri, text_of
from gnd2rdf.store.embedded.tables import AMONG, SHOWN, as_json, names_given, state
from gnd2rdf.store.labels import least
from gnd2rdf.store.nodes import REPLACED_BY, Nodes
from gnd2rdf.store.packing import LinkNames, unpack
from gnd2rdf.store.versions import Version

RETIRED = ("redirected", "deleted")
_SUMMARIES = "SELECT id, iri, counted_as, name FROM records"


class Commit(NamedTuple):
    """Tells one state of a store from every other. Compare it with `==`."""

    identity: str
    generation: int


class Standing(NamedTuple):
    """Enough to follow a link. `resolver` has the full answer for an id that a user gives."""

    status: str
    """live, redirected, deleted or unknown."""
    iri: str
    """For a redirect, the last record of the chain, which may be deleted or missing from the store."""


class Summary(NamedTuple):
    """What a list shows of a record, read without unpacking its triples."""

    id: int
    """The record's number within this store."""
    iri: str
    type: str
    """The record type or `other`; for a retired record, `redirected` or `deleted`."""
    name: str


class Snapshot:
    """Made by `Store.reading`, and valid within its `with` block."""

    def __init__(self, db: sqlite3.Connection, path: Path, file_id: tuple[int, int]) -> None:
        self.db = db
        """For the modules of this package only."""
        self.path = path
        self._file_id = file_id

    @cached_property
    def commit(self) -> Commit:
        return Commit(f"{self._file_id} {state(self.db, 'commit')}", self.generation())

    def generation(self) -> int:
        """The number of this commit; later ones have higher numbers."""
        return int(state(self.db, "generation"))

    def description(self, iri: str) -> Description | None:
        """A record as the store shows it, with its literals as they were loaded."""
        content = self._content(iri)
        return Description(iri, content[0], Place(iri, 0)) if content else None

    def _content(self, iri: str) -> tuple[Nodes, LinkNames] | None:
        row = self.db.execute(f"SELECT {SHOWN} FROM records WHERE iri = ?", (iri,)).fetchone()
        return unpack(row[0]) if row else None

    def last_id(self) -> int:
        """The records have the ids from 1 to this one, retired records included."""
        return int(self.db.execute("SELECT coalesce(max(id), 0) FROM records").fetchone()[0])

    def live_records(self, first_id: int, last_id: int) -> list[tuple[str, str]]:
        """IRI and time of change (German local time, or empty) of the live records with these ids."""
        query = """SELECT iri, modified FROM records
                   WHERE id BETWEEN ? AND ? AND counted_as NOT IN ('redirected', 'deleted')"""
        return self.db.execute(query, (first_id, last_id)).fetchall()

    def iris_between(self, start: str, stop: str, limit: int) -> list[tuple[str, str]]:
        """IRI and `Summary.type` of the first records with start <= IRI < stop, in the order of IRIs."""
        query = "SELECT iri, counted_as FROM records WHERE iri >= ? AND iri < ? ORDER BY iri LIMIT ?"
        return self.db.execute(query, (start, stop, limit)).fetchall()

    def iris_by_idn(self, idns: Collection[str]) -> dict[str, str]:
        query = f"SELECT idn, iri FROM records WHERE idn {AMONG} ORDER BY iri"
        return dict(self.db.execute(query, as_json(idns)))

    def summary(self, record: int) -> Summary:
        """The record with an `id` that this snapshot has given out."""
        return Summary(*self.db.execute(f"{_SUMMARIES} WHERE id = ?", (record,)).fetchone())

    def find(self, iri: str) -> Summary | None:
        """The record with this very IRI; a redirect is not followed."""
        row = self.db.execute(f"{_SUMMARIES} WHERE iri = ?", (iri,)).fetchone()
        return Summary(*row) if row else None

    def summaries(
        self, types: Collection[str], limit: int, among: Collection[str] | None = None
    ) -> list[Summary]:
        """Some records of these types, in no set order. `among` restricts them to these IRIs."""
        query, parameters = f"{_SUMMARIES} WHERE counted_as {AMONG}", [*as_json(types)]
        if among is not None:
            # The plus keeps SQLite from reading all records of a type.
            query = f"{_SUMMARIES} WHERE +counted_as {AMONG} AND iri {AMONG}"
            parameters += as_json(among)
        return list(map(Summary._make, self.db.execute(f"{query} LIMIT ?", (*parameters, limit))))

    def held_among(self, iris: Collection[str]) -> set[str]:
        """Those of the IRIs that the store holds as records, or that a record lists as merged into it."""
        query = f"SELECT iri FROM records WHERE iri {AMONG} UNION SELECT old FROM merged WHERE old {AMONG}"
        return {iri for (iri,) in self.db.execute(query, as_json(iris) * 2)}

    def names(self, iris: Collection[str], given_by: str = "") -> dict[str, str]:
        """The preferred names of records, and the labels of other link targets.

        Where linking records disagree, the name that the record `given_by` has for a target comes first.
        """
        query = f"SELECT iri, name FROM records WHERE iri {AMONG} AND name != ''"
        held = dict(self.db.execute(query, as_json(iris)))
        given = names_given(self.db, set(iris) - held.keys()) if len(held) < len(iris) else {}
        content = self._content(given_by) if any(len(names) > 1 for names in given.values()) else None
        own = content[1] if content else {}
        return {iri: text_of(own.get(f"<{iri}>") or least(names)) for iri, names in given.items()} | held

    def current(self, iri: str) -> str:
        """The IRI at the end of this one's merges, which is itself if it has none. See also `resolver`."""
        return self.chain(iri)[-1]

    def chain(self, iri: str) -> list[str]:
        """This IRI and those that its merges lead through, up to `current`."""
        passed = []

        def successor(one: str) -> str | None:
            passed.append(one)
            return self._successor(one)

        return passed if end_of_chain(iri, successor) else [iri]

    def _successor(self, iri: str) -> str | None:
        record = self.find(iri)
        if record and record.type != "redirected":
            return None
        marker = self.description(iri) if record else None
        for predicate, value in marker.nodes[f"<{iri}>"] if marker else []:
            if predicate == REPLACED_BY and is_iri(value):
                return iri_of(value)
        query = """SELECT iri FROM merged JOIN records ON id = record WHERE old = ?
                   ORDER BY status = 'live' DESC, modified DESC, iri DESC LIMIT 1"""
        survivor = self.db.execute(query, (iri,)).fetchone()
        return survivor[0] if survivor else None

    def resolve(self, iri: str) -> Standing:
        """The status of an IRI, and the record at the end of its redirects."""
        if (last := self.current(iri)) != iri:
            return Standing("redirected", last)
        if record := self.find(iri):
            return Standing("deleted" if record.type in RETIRED else "live", iri)
        return Standing("deleted" if self.held_among([iri]) else "unknown", iri)

    def incoming(self, iri: str, most: int) -> dict[str, list[str]]:
        """By property, up to `most` records that link to this one, or to one that was merged into it."""
        found: dict[str, dict[str, None]] = {}
        # One step through the index for each property, however many links it has.
        query = """SELECT property, term FROM links CROSS JOIN properties ON id = property
                   WHERE target = ? AND property > ? ORDER BY property LIMIT 1"""
        for target in iri, *self.former(iri):
            number = 0
            while row := self.db.execute(query, (id_of(target), number)).fetchone():
                number, predicate = row
                if predicate != REPLACED_BY:
                    sources = [
                        source for source in self._linking(target, predicate, most + 1) if source != iri
                    ]
                    found.setdefault(predicate, {}).update(dict.fromkeys(sources))
        return {predicate: list(sources)[:most] for predicate, sources in found.items() if sources}

    def _linking(self, target: str, predicate: str, most: int = -1) -> list[str]:
        query = """SELECT iri FROM links CROSS JOIN records ON id = record
                   WHERE target = ? AND property = (SELECT id FROM properties WHERE term = ?) LIMIT ?"""
        return [iri for (iri,) in self.db.execute(query, (id_of(target), predicate, most))]

    def former(self, iri: str) -> list[str]:
        """The IRIs whose merges lead to this one."""
        found = {iri: None}
        waiting = [iri]
        for later in waiting:
            row = self.db.execute("SELECT facts FROM records WHERE iri = ?", (later,)).fetchone()
            listed = json.loads(row[0]).get("merged", []) if row and row[0] else []
            for old in (*listed, *self._linking(later, REPLACED_BY)):
                if old not in found and self._successor(old) == later:
                    found[old] = None
                    waiting.append(old)
        return waiting[1:]

    def former_numbers(self, iri: str) -> list[str]:
        """The old numbers and former own ids that a record lists, each with its agency in brackets."""
        version = self.version(iri)
        return version.last_known.old_numbers if version else []

    def version(self, iri: str) -> Version | None:
        """A record as it is held. What is shown of it also depends on the other records."""
        query = "SELECT status, modified, coalesce(idn, ''), received, facts FROM records WHERE iri = ?"
        row = self.db.execute(query, (iri,)).fetchone()
        return (
            Version.stored(iri, row[0], row[1], row[2], row[3], json.loads(row[4] or "{}")) if row else None
        )

    def has_graph(self) -> bool:
        """Whether the store answers SPARQL."""
        return bool(state(self.db, "graph"))

    def dataset(self) -> dict[str, str]:
        """`title`, `description`, `publisher`, `license` and `base_uri`, as the last load had them."""
        return dict(json.loads(state(self.db, "dataset") or "{}"))
