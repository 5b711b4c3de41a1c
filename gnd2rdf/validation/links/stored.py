"""Brings the records of a store that bear on the input into the database, and no others."""

import marshal
from collections.abc import Iterable

from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Place
from gnd2rdf.store.embedded.name_index import NameIndex
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.validation.faults import Origin
from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.properties import BROADER, REPLACED_BY, SPLIT_INTO, numbers_in_sql
from gnd2rdf.validation.links.rows import rows_of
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

    def _add_namesakes(self) -> None:
        """The records that share a heading, a subject's variant or an identifier with one of the input."""
        sql, size = self._db.sql, (self._input_size,)
        query = "SELECT origin FROM records WHERE id < ? AND heading IS NOT NULL GROUP BY heading"
        for (packed,) in sql.execute(query, size):
            origin = Origin._make(marshal.loads(packed)[0])
            found = self._names.bearers(origin.heading, [origin.record_type])
            self._add_found(found, "" if origin.record_type == "subject" else origin.heading)
        for (text,) in sql.execute("SELECT text FROM variants WHERE record < ? GROUP BY digest", size):
            self._add_found(self._names.bearers(text, ["subject"]), text)
        for (iri,) in sql.execute("SELECT text FROM identifiers WHERE record < ? GROUP BY digest", size):
            self._add_found(self._names.with_external_id(iri))

    def _add_found(self, records: Iterable[int], heading: str = "") -> None:
        for summary in map(self._snapshot.summary, records):
            if not heading or summary.name.lower() == heading.lower():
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
        """The stored record, or a redirect for an id that another record lists as a former one."""
        if description := self._snapshot.description(iri):
            return description
        status, successor = self._snapshot.resolve(iri)
        if status != "redirected":
            return None
        return Description(iri, {f"<{iri}>": [(REPLACED_BY, f"<{successor}>")]}, Place(iri, 0))
