"""One run of the rules across records."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.validation.faults import LocatedFault
from gnd2rdf.validation.links import circles, duplicates, numbers, relations, stale
from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.rows import Rows


@contextmanager
def _with_space_explained() -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode & 0xFF not in (
            sqlite3.SQLITE_FULL,
            sqlite3.SQLITE_IOERR,
            sqlite3.SQLITE_CANTOPEN,
        ):
            raise
        raise Gnd2RdfError(
            f"the rules across records cannot write their temporary files ({error}); "
            "free some space, or set TMPDIR (on Windows TMP) to a folder that has it"
        ) from error


class LinkChecker:
    """Collects the records on disk, and compares them when all have been read."""

    def __init__(self, complete: bool, store: str | None, rules: Collection[str]) -> None:
        self._complete = complete
        self._rules = rules
        self._store = None
        self._store_has_gnd = False
        if store is not None:
            from gnd2rdf.store.embedded.reader import Store

            self._store = Store(Path(store))
        with _with_space_explained():
            self._db = Database()

    def add(self, collected: Rows) -> None:
        with _with_space_explained():
            self._db.add(collected)

    def faults(self) -> Iterator[LocatedFault]:
        db = self._db
        with _with_space_explained():
            db.index_keys()
            numbers.report_rivals(db)
            db.drop_older_versions()
            self._add_stored_records()
            db.index_former_ids()
            db.resolve_links()
            stale.report_stale_links(db)
            if self._complete:
                stale.report_absent_targets(db, store_has_gnd=self._store_has_gnd)
            numbers.report_malformed_links(db)
            numbers.report_links_to_self(db)
            relations.report_wrong_types(db, beside_wrong_tags="relation-target" not in self._rules)
            relations.report_missing_counterparts(db)
            circles.report_circles(db)
            if "duplicate-identifier" in self._rules:
                duplicates.report_shared_identifiers(db)
            if "duplicate-heading" in self._rules:
                duplicates.report_shared_headings(db)
            duplicates.report_drafts_under_variants(db)
            duplicates.report_variants_that_are_headings(db)
            yield from db.faults()

    def _add_stored_records(self) -> None:
        if self._store:
            from gnd2rdf.validation.links.stored import StoredRecords

            with self._store.reading() as snapshot, _with_space_explained():
                stored = StoredRecords(self._db, snapshot)
                stored.add()
                self._store_has_gnd = stored.has_gnd()

    def close(self) -> None:
        self._db.sql.close()
        if self._store:
            self._store.close()
