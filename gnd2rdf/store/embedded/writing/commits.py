"""The transactions of a store's writer. `folder` tells how a commit survives a kill."""

import json
import secrets
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from gnd2rdf.model.identifiers import id_of
from gnd2rdf.pipeline.selection import Unselected
from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.tables import explained, set_state, state
from gnd2rdf.store.embedded.writing.catalogue import Catalogue
from gnd2rdf.store.embedded.writing.graph import GraphWriter
from gnd2rdf.store.embedded.writing.origins import Result
from gnd2rdf.store.rivals import Places
from gnd2rdf.store.target import Progress, ignore, unseen
from gnd2rdf.store.updates import Changes, plan, plan_removals

COMMIT_RECORDS = 500_000
"""A load commits after so many, which bounds both SQLite's log and the work that a kill can undo."""
COMPACT_TRIPLES = 20_000
COMPACT_SHARE = 50
"""A load compacts the store once so many triples, and one in so many, have come since the last time."""

Batches = Iterable[Sequence[Result] | Unselected]


class Commits:
    """For the holder of the writer's lock, on tables of the current format or an empty file."""

    def __init__(self, path: Path, db: sqlite3.Connection, progress: Progress = unseen) -> None:
        self._path, self._db, self._progress = path, db, progress
        self.catalogue = Catalogue(db)
        self._graph = GraphWriter(path, db)
        self.sparql: bool | None = None
        """The user's choice, for the next commit to carry out. True also replaces a damaged graph."""
        self.dataset: dict[str, str | None] = {}
        """What the next commit changes of `Snapshot.dataset`."""
        self.close()

    def load(self, batches: Batches, counts: Counter[str], on_notice: Callable[[str], None] = ignore) -> None:
        """See `Target.load`."""
        remaining, at_end = iter(batches), False
        with closing(Places()) as places:
            while not at_end:
                committed: Counter[str] = Counter()
                with self.transaction():
                    self.catalogue.begin()
                    for batch in remaining:
                        changes = self.write(batch, places)
                        committed.update(changes.counts)
                        for message in changes.messages():
                            on_notice(message)
                        if committed.total() >= COMMIT_RECORDS:
                            break
                    else:
                        at_end = True
                    is_compacted = self._finish(is_last=at_end, may_compact=at_end)
                counts.update(committed)
                self.sparql = None
        if is_compacted:
            index = self.catalogue.name_index
            with explained(self._path), self._progress("merging the name index", index.pages()) as advance:
                index.optimize(advance)

    @contextmanager
    def generation(self) -> Iterator[Catalogue]:
        """A transaction in which to write a few records."""
        with self.transaction():
            self.catalogue.begin()
            yield self.catalogue
            self._finish(is_last=True, may_compact=False)

    def write(self, batch: Sequence[Result] | Unselected, places: Places | None = None) -> Changes:
        """Write a batch within a generation. Given the places of its run, rivals are named."""
        catalogue = self.catalogue
        if isinstance(batch, Unselected):
            catalogue.write(planned := plan_removals(batch, catalogue, batch.types), {})
            return planned.changes
        arrivals = catalogue.origins.arrivals(batch, catalogue.versions)
        planned = plan(
            arrivals.versions,
            catalogue,
            (lambda iri: places.last(id_of(iri), catalogue.origin_of(iri))) if places else None,
        )
        planned.changes.counts["unchanged"] += len(arrivals.unchanged)
        if places:
            places.add((source.digest, source.place) for source in arrivals.unchanged)
            places.add((id_of(iri), version.place) for iri, version in planned.current.items())
        catalogue.write(planned, {iri: arrivals.origins.get(id(new)) for iri, new in planned.current.items()})
        return planned.changes

    def _finish(self, *, is_last: bool, may_compact: bool) -> bool:
        """Complete the tables and the graph, and tell whether a compaction was due."""
        db, catalogue = self._db, self.catalogue
        catalogue.flush()
        added = state(db, "uncompacted") + catalogue.added_triples
        triples = int(db.execute("SELECT total(value) FROM counts WHERE key = 'triples'").fetchone()[0])
        is_due = may_compact and added > max(COMPACT_TRIPLES, triples // COMPACT_SHARE)
        if self.dataset:
            dataset = json.loads(state(db, "dataset") or "{}") | self.dataset
            set_state(db, "dataset", json.dumps({key: text for key, text in dataset.items() if text}))

        had_graph, generation = bool(self._graph.current()), state(db, "generation") + 1
        if self.sparql is not None:
            set_state(db, "no_sparql", not self.sparql)
            if had_graph and not (self.sparql and self._graph.is_sound()):
                self._graph.drop()
        has_graph = bool(self._graph.current())
        # A first load builds the graph once, at its end. Adding to it with each commit would have
        # RocksDB merge the same triples again and again.
        builds = is_last and not has_graph and not state(db, "no_sparql") and bool(catalogue.last_id())
        if not (catalogue.has_changed or is_due or builds or had_graph != has_graph):
            return False
        progress = self._progress if is_last else unseen
        if builds:
            self._graph.build(catalogue.last_id(), progress)
        elif has_graph and catalogue.has_changed:
            self._graph.update(catalogue.last_old_id, progress)
        if builds or has_graph:
            if is_due or (builds and triples > COMPACT_TRIPLES):
                self._graph.compact(triples, progress)
            self._graph.save(generation)
        set_state(db, "uncompacted", 0 if is_due else added)
        set_state(db, "generation", generation)
        set_state(db, "commit", secrets.token_hex(8))
        return bool(is_due)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with explained(self._path):
            try:
                self._db.execute("BEGIN IMMEDIATE")
                yield
                self._db.execute("COMMIT")
            except BaseException:
                self._db.rollback()
                self.catalogue.discard()
                self.close()
                raise
            folder.remove_other_graphs(self._path, self._graph.current())

    def close(self) -> None:
        """Drop the working graph, and whatever a killed writer left. Further commits are possible."""
        self._graph.close()
        with suppress(sqlite3.Error):  # the error that led here says more
            folder.remove_other_graphs(self._path, self._graph.current())
