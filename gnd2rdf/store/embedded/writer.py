"""Writing to the embedded store. `folder` tells how a commit survives a kill."""

import secrets
import sqlite3
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from itertools import chain, islice
from pathlib import Path

from gnd2rdf.pipeline.recognition import SourceRecord
from gnd2rdf.sparql.vocabulary import vocabulary_digest
from gnd2rdf.store.deletions import Deletion
from gnd2rdf.store.embedded import folder, run_log
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.tables import explained, format_of, state
from gnd2rdf.store.embedded.writing.catalogue import Catalogue
from gnd2rdf.store.embedded.writing.origins import Result
from gnd2rdf.store.embedded.writing.preparing import Preparing
from gnd2rdf.store.embedded.writing.working_graph import NoGraph, WorkingGraph
from gnd2rdf.store.target import Load, Target, ignore
from gnd2rdf.store.updates import Changes, Plan, plan, plan_deletions
from gnd2rdf.store.versions import Version

COMMIT_RECORDS = 500_000
"""A load commits after so many, which bounds both SQLite's log and the work that a kill can undo."""
BULK_RECORDS = 5_000
"""Fewer go through ordinary transactions, since each bulk load leaves files for RocksDB to merge."""
COMPACT_TRIPLES = 20_000
COMPACT_SHARE = 50
"""A load compacts the store once so many triples, and one in so many, have come since the last time."""

_Step = tuple[Plan, dict[str, SourceRecord | None]]
"""What to write for a batch, and where its versions came from."""


class Writer(Target):
    """The only writer of a store, from its creation until `close`. It migrates a store of format 1."""

    prepare = Preparing()

    def __init__(
        self,
        path: Path,
        on_notice: Callable[[str], None] = ignore,
        *,
        keep_empty: bool = False,
        graph: bool = True,
    ) -> None:
        self.path = path
        with explained(path), ExitStack() as cleanup:
            self._is_kept = keep_empty or (path / folder.MARK).exists()
            made_folder = not path.exists()
            lock = cleanup.enter_context(closing(folder.claim(path)))
            cleanup.callback(self._remove_if_unused, lock, made_folder)
            self._db = cleanup.enter_context(folder.writing_connection(path))
            if format_of(self._db) == 1:
                from gnd2rdf.store.embedded.migration import migrate

                migrate(path, on_notice)
            self._catalogue = Catalogue(self._db)
            self.recognise = self._catalogue.origins.recognise
            self._graph = (WorkingGraph if graph else NoGraph)(path, state(self._db, "generation"))
            self._clear_away()
            cleanup.callback(self._clear_away)
            self._cleanup = cleanup.pop_all()

    def apply(self, versions: Sequence[Version]) -> Changes:
        with self._transaction():
            planned, origins = self._plan(versions)
            self._write([(planned, origins)])
        return planned.changes

    def delete(self, deletions: Sequence[Deletion]) -> Changes:
        with self._transaction():
            planned = plan_deletions(deletions, self._catalogue)
            self._write([(planned, {})])
        self._is_kept = True
        return planned.changes

    def load(
        self,
        batches: Iterable[Sequence[Result]],
        counts: Counter[str],
        on_refused: Callable[[str], None] = ignore,
    ) -> None:
        remaining = iter(batches)
        at_end = False

        def steps(committed: Counter[str]) -> Iterator[_Step]:
            nonlocal at_end
            for batch in remaining:
                planned, origins = self._plan(batch)
                committed.update(planned.changes.counts)
                for message in planned.changes.refused.values():
                    on_refused(message)
                yield planned, origins
                if committed.total() >= COMMIT_RECORDS:
                    return
            at_end = True

        while not at_end:
            committed: Counter[str] = Counter()
            with self._transaction():
                self._write(steps(committed), may_compact=lambda: at_end)
            counts.update(committed)

    def number_of_records(self) -> int:
        return self._catalogue.last_id()

    def newest(self) -> str:
        with explained(self.path):
            return str(self._db.execute("SELECT coalesce(max(modified), '') FROM records").fetchone()[0])

    def checkpoint(self, key: str) -> str | None:
        with explained(self.path):
            row = self._db.execute("SELECT value FROM checkpoints WHERE key = ?", (key,)).fetchone()
        return str(row[0]) if row else None

    def set_checkpoint(self, key: str, value: str) -> None:
        with explained(self.path):
            self._db.execute("INSERT OR REPLACE INTO checkpoints VALUES (?, ?)", (key, value))
        self._is_kept = True

    def log(self, load: Load) -> None:
        with self._transaction():
            run_log.write(self._db, load)

    def dismiss_unfinished(self) -> None:
        """End the warning about runs that did not finish."""
        with explained(self.path):
            run_log.dismiss(self._db)

    def close(self) -> None:
        with explained(self.path):
            self._cleanup.close()

    def _plan(self, results: Sequence[Result]) -> _Step:
        arrivals = self._catalogue.origins.arrivals(results, self._catalogue.versions)
        planned = plan(arrivals.versions, self._catalogue)
        planned.changes.counts["unchanged"] += arrivals.unchanged
        return planned, {iri: arrivals.origins.get(id(version)) for iri, version in planned.current.items()}

    def _write(self, steps: Iterable[_Step], may_compact: Callable[[], bool] = lambda: False) -> None:
        """Write all of one generation: records, graph and name index."""
        catalogue, graph = self._catalogue, self._graph
        labels: tuple[list[bytes], list[bytes]] = [], []
        compacting = is_new_vocabulary = False
        indexing: list[Future[None]] = []

        def entering() -> Iterator[list[bytes]]:
            nonlocal labels, compacting, is_new_vocabulary
            for planned, origins in steps:
                old, new = catalogue.write(planned, origins)
                graph.remove(old)
                if new:
                    yield new
            labels = catalogue.link_labels()
            compacting = self._note_additions(may_compact())
            is_new_vocabulary = catalogue.has_changed and self._note_vocabulary()
            # The graph has much left to do now, and SQLite and RocksDB both work without Python's lock.
            indexing.append(thread.submit(self._finish_index, compacting))

        with ThreadPoolExecutor(1) as thread:
            try:
                self._add(entering(), bulk=not state(self._db, "generation"))
                if catalogue.has_rewritten:
                    indexing[0].result()
                    rewritten = catalogue.rewritten()
                    while pairs := list(islice(rewritten, 500)):
                        graph.remove([first for first, _ in pairs])
                        graph.add([last for _, last in pairs])
                graph.remove(labels[0])
                self._add(iter([labels[1]]), bulk=False)
                if is_new_vocabulary:
                    graph.add_vocabulary()
                if compacting:
                    graph.compact()
                indexing[0].result()
            except BaseException:
                if indexing and not indexing[0].done():
                    self._db.interrupt()
                raise

    def _add(self, batches: Iterator[list[bytes]], *, bulk: bool) -> None:
        head: list[bytes] = []
        for batch in batches:
            head += batch
            if bulk or len(head) >= BULK_RECORDS:
                self._graph.add_in_bulk(chain([head], batches))
                return
        self._graph.add(head)

    def _note_additions(self, may_compact: bool) -> bool:
        """Count the triples added since the last compaction, and tell whether the next is to be done now."""
        added = state(self._db, "uncompacted") + self._catalogue.added_triples
        triples = self._db.execute("SELECT total(value) FROM counts WHERE key = 'triples'").fetchone()[0]
        compacting = may_compact and added > max(COMPACT_TRIPLES, triples // COMPACT_SHARE)
        self._catalogue.has_changed |= compacting
        if self._catalogue.has_changed:
            self._catalogue.set_state("uncompacted", 0 if compacting else added)
        return bool(compacting)

    def _note_vocabulary(self) -> bool:
        """Tell whether the graph's vocabulary is to be replaced by this release's."""
        old, new = state(self._db, "vocabulary"), vocabulary_digest()
        self._catalogue.set_state("vocabulary", new)
        return bool(old != new)

    def _finish_index(self, compacting: bool) -> None:
        self._catalogue.name_index.flush()
        if compacting:
            self._catalogue.name_index.optimize()

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        """Commit on leaving. If records were written, the graph is first saved as the next generation."""
        with explained(self.path):
            try:
                self._db.execute("BEGIN IMMEDIATE")
                self._catalogue.begin()
                yield
                generation = state(self._db, "generation") + 1
                if self._catalogue.has_changed:
                    self._save_graph(generation)
                self._db.execute("COMMIT")
            except BaseException:
                self._db.rollback()
                self._catalogue.discard()
                self._clear_away()
                raise
            if self._catalogue.has_changed:
                self._is_kept = True
                folder.remove_other_graphs(self.path, generation)

    def _save_graph(self, generation: int) -> None:
        self._graph.save(generation)
        self._catalogue.set_state("generation", generation)
        self._catalogue.set_state("commit", secrets.token_hex(8))

    def _clear_away(self) -> None:
        """Drop the working graph, and whatever a killed writer left."""
        self._graph.close()
        with suppress(sqlite3.Error):  # the error that led here says more
            generation = state(self._db, "generation")
            self._graph = type(self._graph)(self.path, generation)
            folder.remove_other_graphs(self.path, generation)

    def _remove_if_unused(self, lock: sqlite3.Connection, made_folder: bool) -> None:
        """A mistyped input or address leaves no empty store behind."""
        if not self._is_kept:
            folder.remove_empty_store(self.path, lock, with_folder=made_folder)


@contextmanager
def temporary_store(batches: Iterable[Sequence[Version]], *, graph: bool = True) -> Iterator[Store]:
    """A store of what `Writer.prepare` made, removed afterwards. Without `graph` it can only be searched."""
    with tempfile.TemporaryDirectory(prefix="gnd2rdf-", ignore_cleanup_errors=True) as path:
        with closing(Writer(Path(path), graph=graph)) as writer:
            writer.load(batches, Counter())
        with Store(Path(path)) as store:
            yield store
