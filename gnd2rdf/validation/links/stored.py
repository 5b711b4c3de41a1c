"""Brings the records of a store that bear on the input into the database, and no others."""

import marshal
from collections.abc import Iterable

from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import GND, text_of
from gnd2rdf.store.embedded.name_index import NameIndex
from gnd2rdf.store.embedded.resolver import resolve
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.store.nodes import DEPRECATED, TRUE
from gnd2rdf.validation.faults import Origin
from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.properties import BROADER, REPLACED_BY, SPLIT_INTO, numbers_in_sql
from gnd2rdf.validation.links.rows import comparable, rows_of
from gnd2rdf.validation.links.targets import iri_for, key_of

_LINKS_AT_A_TIME = 500
_FOLLOWED = numbers_in_sql([*BROADER, REPLACED_BY, SPLIT_INTO])


class StoredRecords:
    """A record of the input stands in for its version in the store."""

    def __init__(self, db: Database, snapshot: Snapshot) -> None:
        self._db = db
        self._snapshot = snapshot
        self._names = NameIndex(snapshot.db)
        self._input_size = db.size

    def add(self) -> None:
        self._add_namesakes()
        self._add_targets()

    def has_gnd(self) -> bool:
        """Whether the store holds records of the GND, and not only an institution's own."""
        query = "SELECT 1 FROM records WHERE iri BETWEEN ?1 AND ?1 || '~'"
        return self._snapshot.db.execute(query, (GND,)).fetchone() is not None

    def _add_namesakes(self) -> None:
        """The records that share a heading, a subject's variant or an identifier with one of the input."""
        sql, size = self._db.sql, (self._input_size,)
        query = "SELECT origin FROM records WHERE id < ? AND heading IS NOT NULL GROUP BY heading"
        for (packed,) in sql.execute(query, size):
            origin = Origin._make(marshal.loads(packed)[0])
            found = self._names.bearers(comparable(origin.heading), [origin.record_type])
            self._add_found(found, "" if origin.record_type == "subject" else origin.heading)
        for (text,) in sql.execute("SELECT text FROM variants WHERE record < ? GROUP BY digest", size):
            self._add_found(self._names.bearers(text, ["subject"]), text)
        for (terms,) in sql.execute("SELECT names FROM lives WHERE record < ? AND is_draft", size):
            heading, *variants = (comparable(text_of(name)) for name in terms.split("\n"))
            self._add_found(self._names.bearers(heading, ["person"]))
            for name in variants:
                self._add_found(self._names.bearers(name, ["person"]), name)
        for (iri,) in sql.execute("SELECT text FROM identifiers WHERE record < ? GROUP BY digest", size):
            self._add_found(self._names.with_external_id(iri))

    def _add_found(self, records: Iterable[int], heading: str = "") -> None:
        for summary in map(self._snapshot.summary, records):
            if not heading or comparable(summary.name) == comparable(heading):
                self._add(summary.iri)

    def _add_targets(self) -> None:
        """The targets of the input's links, and from there on all successors and broader terms."""
        query = f"""SELECT rowid, target, by_idn FROM links WHERE rowid > ?
                    AND (record < ? OR property IN {_FOLLOWED}) ORDER BY rowid LIMIT {_LINKS_AT_A_TIME}"""
        last = 0
        while links := self._db.sql.execute(query, (last, self._input_size)).fetchall():
            last = links[-1][0]
            idns = {key for _, key, by_idn in links if by_idn and self._db.find(key, is_idn=True) is None}
            iris = self._snapshot.iris_by_idn(idns) if idns else {}
            for _, key, by_idn in links:
                if by_idn and key in iris:
                    self._add(iris[key])
                    # The input may have that record without its IDN.
                    if (record := self._db.find(key_of(iris[key]))) is not None:
                        self._db.add_key(key, record, is_idn=True)
                elif not by_idn or key in idns:
                    self._add(iri_for(key))

    def _add(self, iri: str) -> None:
        db, key = self._db, key_of(iri)
        if db.find(key) is not None or not (description := self._description(iri)):
            return
        rows = rows_of([description])
        for _, _, idn, *_ in rows.records:
            # A record of the input that has only its IDN so far is this one.
            record = db.find(str(idn), is_idn=True) if idn else None
            if record is None:
                record = db.size
                db.add(rows, stored=True)
            db.add_key(key, record)
            if idn:
                db.add_key(str(idn), record, is_idn=True)

    def _description(self, iri: str) -> Description | None:
        """The stored record, or a stub that says what became of an id that has no record of its own."""
        if description := self._snapshot.description(iri):
            return description
        found = resolve(self._snapshot, key_of(iri))
        if found.last not in ("", iri) and found.status != "current":
            return Description(iri, {f"<{iri}>": [(REPLACED_BY, f"<{found.last}>")]}, Place(iri, 0))
        if found.status == "deleted":
            return Description(iri, {f"<{iri}>": [(DEPRECATED, TRUE)]}, Place(iri, 0))
        return None
