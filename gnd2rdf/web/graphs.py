"""The store's newest graph, swapped whenever a writer has committed."""

import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

from gnd2rdf.store.embedded.reader import GraphSnapshot, Store
from gnd2rdf.store.embedded.snapshot import Snapshot


class Graph:
    """One generation of the graph. Its files stay on disk as long as this object is referenced."""

    def __init__(self, snapshot: GraphSnapshot) -> None:
        weakref.finalize(self, snapshot.close)
        self.path = snapshot.path.absolute()
        self.generation = snapshot.generation
        self.triples = snapshot.graph()


class Graphs:
    """Hands out the newest generation to requests."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._lock = threading.Lock()
        self._current = Graph(store.graph_snapshot())

    def current(self) -> Graph:
        generation = self._store.generation()
        with self._lock:
            if self._current.generation < generation:
                self._current = Graph(self._store.graph_snapshot())
            return self._current

    @contextmanager
    def reading(self) -> Iterator[tuple[Snapshot, Graph]]:
        """The records and the graph of one commit."""
        while True:
            graph = self.current()
            with self._store.reading() as snapshot:
                if snapshot.generation() <= graph.generation:
                    yield snapshot, graph
                    return
