"""The graph, which is derived from records.sqlite: built whole, or brought in step with a commit."""

import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import chain, islice
from pathlib import Path

import pyoxigraph

from gnd2rdf.model.description import to_ntriples
from gnd2rdf.model.terms import LABEL
from gnd2rdf.sparql.vocabulary import add_vocabulary, vocabulary_digest
from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.checksums import verify, write_checksums
from gnd2rdf.store.embedded.tables import SHOWN, set_state, state
from gnd2rdf.store.labels import with_one_label
from gnd2rdf.store.packing import unpack
from gnd2rdf.store.target import Progress, StoreError

BULK_RECORDS = 5_000
"""Fewer go through ordinary transactions, since each bulk load leaves files for RocksDB to merge."""
_CHUNK = 200
_TRIPLES_A_SECOND = 400_000
"""Of a compaction, which tells nothing of its progress."""


class GraphWriter:
    """Changes a working copy, and saves that as the graph of the commit that is under way."""

    def __init__(self, path: Path, db: sqlite3.Connection) -> None:
        self._path, self._db = path, db
        self._graph: pyoxigraph.Store | None = None

    def current(self) -> str:
        """The name of the graph's folder, or nothing."""
        return str(state(self._db, "graph") or "")

    def is_sound(self) -> bool:
        """Whether there is a graph, and all its files are as they were written."""
        try:
            verify(self._path / self.current(), whole=True)
        except StoreError:
            return False
        return (self._path / self.current() / folder.READER_LOCK).exists()

    def drop(self) -> None:
        self._db.execute("DELETE FROM state WHERE key IN ('graph', 'vocabulary')")
        self.close()

    def build(self, last_id: int, progress: Progress) -> None:
        """Add all records to an empty graph."""
        with progress("building the graph", last_id) as advance:
            records = _triples(self._db.execute(f"SELECT iri, {SHOWN} FROM records"), advance)
            labels = _labels(self._db.execute("SELECT target, label FROM link_labels"))
            self._working().bulk_extend(_quads(chain(records, labels)))

    def update(self, last_old_id: int, progress: Progress) -> None:
        """Take over what the catalogue has noted in `replaced` and `relabelled`, and the new records."""
        graph, rows = self._working(), self._db.execute
        changed = """records WHERE id IN (SELECT id FROM records WHERE id > ?
                     UNION SELECT id FROM replaced CROSS JOIN records USING (iri))"""
        (entering,) = rows(f"SELECT count(*) FROM {changed}", (last_old_id,)).fetchone()
        (leaving,) = rows("SELECT count(shown) FROM replaced").fetchone()
        with progress("updating the graph", leaving + entering) as advance:
            records = _triples(rows("SELECT iri, shown FROM replaced WHERE shown IS NOT NULL"), advance)
            labels = _labels(rows("SELECT target, old FROM relabelled WHERE old IS NOT NULL"))
            for quad in _quads(chain(records, labels)):
                graph.remove(quad)
            records = _triples(rows(f"SELECT iri, {SHOWN} FROM {changed}", (last_old_id,)), advance)
            labels = _labels(rows("SELECT target, new FROM relabelled WHERE new IS NOT NULL"))
            (graph.bulk_extend if entering >= BULK_RECORDS else graph.extend)(_quads(chain(records, labels)))

    def compact(self, triples: int, progress: Progress) -> None:
        graph = self._working()
        graph.flush()
        seconds = triples // _TRIPLES_A_SECOND + 1
        with progress("compacting the graph", seconds) as advance, ThreadPoolExecutor(1) as thread:
            done = thread.submit(graph.optimize)
            while not wait([done], timeout=1).done:
                advance(1)
            done.result()

    def save(self, generation: int) -> None:
        graph, previous, name = self._working(), self.current(), folder.graph_name(generation)
        if state(self._db, "vocabulary") != vocabulary_digest():
            add_vocabulary(graph)
            set_state(self._db, "vocabulary", vocabulary_digest())
        graph.backup(str(self._path / name))
        write_checksums(self._path / name, self._path / previous if previous else None)
        (self._path / name / folder.READER_LOCK).touch()
        set_state(self._db, "graph", name)

    def close(self) -> None:
        """Close the working copy, and remove it with whatever a killed writer has left."""
        self._graph = None
        folder.remove_work(self._path)

    def _working(self) -> pyoxigraph.Store:
        if self._graph is None:
            work = Path(tempfile.mkdtemp(prefix="work-", dir=self._path))
            if name := self.current():
                verify(self._path / name, whole=False)
                folder.clone_graph(self._path / name, work)
            self._graph = pyoxigraph.Store(str(work))
        return self._graph


def _triples(records: Iterator[tuple[str, bytes]], advance: Callable[[int], None]) -> Iterator[str]:
    while chunk := list(islice(records, _CHUNK)):
        yield "".join([to_ntriples(with_one_label(iri, unpack(packed)[0])) for iri, packed in chunk])
        advance(len(chunk))


def _labels(labels: Iterator[tuple[str, str]]) -> Iterator[str]:
    while chunk := list(islice(labels, _CHUNK)):
        yield "".join([f"<{iri}> {LABEL} {label} .\n" for iri, label in chunk])


def _quads(texts: Iterable[str]) -> Iterator[pyoxigraph.Quad]:
    """Oxigraph's own loading would rename the blank nodes, and they could not be removed later."""
    return chain.from_iterable(
        pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True) for text in texts
    )
