"""Writing to the embedded store. `folder` tells how a commit survives a kill."""

import json
import shutil
import sqlite3
import tempfile
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence, Sized
from contextlib import closing, contextmanager
from hashlib import sha256
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

import pyoxigraph

from gnd2rdf.pipeline.runner import Each
from gnd2rdf.sparql.vocabulary import VOCABULARY, add_vocabulary
from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.catalogue import Catalogue, state
from gnd2rdf.store.embedded.preparing import prepare_version
from gnd2rdf.store.embedded.reader import Store, explained
from gnd2rdf.store.target import Load, Target
from gnd2rdf.store.updates import Changes, plan
from gnd2rdf.store.versions import Version, unpack

T = TypeVar("T", bound=Sized)

COMMIT_RECORDS = 500_000
"""A load commits after so many, which bounds both SQLite's log and the work that a kill can undo."""
BULK_RECORDS = 5_000
"""Fewer go through ordinary transactions, since each bulk load leaves files for RocksDB to merge."""
COMPACT_TRIPLES = 10_000_000
"""The bulk loader writes a set of files per million triples, and a look-up has to ask them all."""


class Writer(Target):
    """The only writer of a store, from its creation until `close`."""

    prepare = Each(prepare_version)

    def __init__(self, path: Path) -> None:
        self.path = path
        self._graph: pyoxigraph.Store | None = None
        with explained(path):
            self._is_new = not (path / folder.MARK).exists()
            self._made_folder = not path.exists()
            self._lock = folder.claim(path)
            try:
                self._catalogue = Catalogue(path / folder.CATALOGUE)
            except BaseException:
                self._lock.close()
                raise
            self._db = self._catalogue.db
            self._clear_away()

    def apply(self, versions: Sequence[Version]) -> Changes:
        changes = Changes()
        self._commit([versions], changes.counts, changes.iris.update)
        return changes

    def load(self, batches: Iterable[Sequence[Version]], counts: Counter[str]) -> None:
        remaining = iter(batches)
        for batch in remaining:
            committed: Counter[str] = Counter()
            self._commit(_up_to(COMMIT_RECORDS, chain([batch], remaining)), committed, lambda _: None)
            counts.update(committed)
        self._compact()

    def idn_owners(self, idns: Collection[str]) -> Iterable[tuple[str, str]]:
        with explained(self.path):
            return self._catalogue.idn_owners(idns)

    def versions(self, iris: Collection[str]) -> dict[str, Version]:
        with explained(self.path):
            return self._catalogue.versions(iris)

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

    def log(self, load: Load) -> None:
        # File names need not be valid Unicode.
        source, error = (text.encode(errors="replace").decode() for text in (load.source, load.error))
        row = load.started, load.command, source, load.mapping, load.finished, error, json.dumps(load.counts)
        with explained(self.path):
            self._db.execute("INSERT OR REPLACE INTO loads VALUES (?, ?, ?, ?, ?, ?, ?)", row)

    def close(self) -> None:
        with closing(self._lock), explained(self.path):
            with closing(self._db):
                self._clear_away()
                used = self._db.execute("SELECT 1 FROM state UNION SELECT 1 FROM checkpoints").fetchone()
            # A mistyped input or address leaves no empty store behind.
            if self._is_new and not used:
                folder.remove_empty_store(self.path, with_folder=self._made_folder)

    def _commit(
        self,
        batches: Iterable[Sequence[Version]],
        counts: Counter[str],
        changed: Callable[[set[str]], None],
    ) -> None:
        with self._transaction() as generation:

            def entering() -> Iterator[list[bytes]]:
                for batch in batches:
                    writes, changes = plan(batch, self._catalogue)
                    counts.update(changes.counts)
                    changed(changes.iris)
                    if writes:
                        old, new = self._catalogue.write(writes, generation)
                        self._remove(old)
                        yield new

            self._add(entering(), bulk=generation == 1)
            rewritten = self._catalogue.rewritten()
            while pairs := list(islice(rewritten, 500)):
                self._remove([first for first, _ in pairs])
                self._working_graph().extend(_quads([last for _, last in pairs]))
            self._catalogue.flush()

    def _remove(self, packed: list[bytes]) -> None:
        for quad in _quads(packed):
            self._working_graph().remove(quad)

    def _add(self, batches: Iterator[list[bytes]], *, bulk: bool) -> None:
        """Add triples to the graph. The bulk loader pulls the batches, so it works while input is read."""
        head = list(_up_to(1 if bulk else BULK_RECORDS, batches))
        if head and (bulk or sum(map(len, head)) >= BULK_RECORDS):
            before = self._triples()
            self._working_graph().bulk_extend(chain.from_iterable(map(_quads, chain(head, batches))))
            added = max(0, self._triples() - before)
            self._catalogue.set_state("uncompacted", state(self._db, "uncompacted") + added)
        else:
            for batch in head:
                self._working_graph().extend(_quads(batch))

    def _compact(self) -> None:
        """Merge the files of the graph and of the name index, if a large load has left many."""
        with self._transaction():
            if state(self._db, "uncompacted") > max(COMPACT_TRIPLES, self._triples() // 10):
                self._working_graph().optimize()
                self._catalogue.name_index.optimize()
                self._catalogue.set_state("uncompacted", 0)

    def _triples(self) -> int:
        return int(self._db.execute("SELECT total(value) FROM counts WHERE key = 'triples'").fetchone()[0])

    @contextmanager
    def _transaction(self) -> Iterator[int]:
        """Yield the number of the next generation, and make it the current one if anything was written."""
        with explained(self.path):
            try:
                self._db.execute("BEGIN IMMEDIATE")
                generation = state(self._db, "generation") + 1
                changes = self._db.total_changes
                yield generation
                if written := self._db.total_changes > changes:
                    self._save_graph(generation)
                self._db.execute("COMMIT")
            except BaseException:
                self._db.rollback()
                self._catalogue.name_index.discard()
                self._clear_away()
                raise
            if written:
                folder.remove_other_graphs(self.path, generation)

    def _save_graph(self, generation: int) -> None:
        vocabulary = sha256(VOCABULARY.read_bytes()).hexdigest()
        if vocabulary != state(self._db, "vocabulary"):
            add_vocabulary(self._working_graph())
            self._catalogue.set_state("vocabulary", vocabulary)
        saved = folder.graph_path(self.path, generation)
        self._working_graph().backup(str(saved))
        (saved / folder.READER_LOCK).touch()
        self._catalogue.set_state("generation", generation)

    def _working_graph(self) -> pyoxigraph.Store:
        if self._graph is None:
            work = Path(tempfile.mkdtemp(prefix="work-", dir=self.path))
            if generation := state(self._db, "generation"):
                folder.clone_graph(folder.graph_path(self.path, generation), work)
            self._graph = pyoxigraph.Store(str(work))
        return self._graph

    def _clear_away(self) -> None:
        """Drop the working graph, and whatever a killed writer left."""
        self._graph = None
        for work in self.path.glob("work-*"):
            shutil.rmtree(work, ignore_errors=True)
        try:
            generation = state(self._db, "generation")
        except sqlite3.Error:
            return  # the error that led here says more
        folder.remove_other_graphs(self.path, generation)


def _quads(packed: list[bytes]) -> Iterator[pyoxigraph.Quad]:
    """Parse packed triples. Oxigraph's own loading would rename the blank nodes, which removal needs."""
    return pyoxigraph.parse(b"".join(map(unpack, packed)), pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)


def _up_to(records: int, batches: Iterator[T]) -> Iterator[T]:
    for batch in batches:
        yield batch
        records -= len(batch)
        if records <= 0:
            return


@contextmanager
def temporary_store(batches: Iterable[Sequence[Version]], *, graph: bool = True) -> Iterator[Store]:
    """A store of what `Writer.prepare` made, removed afterwards. Without `graph` it can only be searched."""
    with tempfile.TemporaryDirectory(prefix="gnd2rdf-") as path:
        with closing(Writer(Path(path)) if graph else _NamesWriter(Path(path))) as writer:
            writer.load(batches, Counter())
        with Store(Path(path)) as store:
            yield store


class _NamesWriter(Writer):
    """Leaves the graph empty, which saves most of the time."""

    def _add(self, batches: Iterator[list[bytes]], *, bulk: bool) -> None:
        for _ in batches:
            pass
