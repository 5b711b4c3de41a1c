"""The store's newest graph, swapped whenever a writer has committed."""

import sqlite3
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

from gnd2rdf.store.embedded.catalogue import state
from gnd2rdf.store.embedded.reader import Snapshot, Store


class Graph:
    """One generation of the graph. Its files stay on disk as long as this object is referenced."""

    def __init__(self, snapshot: Snapshot) -> None:
        weakref.finalize(self, snapshot.close)
        self.path = snapshot.path.absolute()
        self.generation = snapshot.generation
        self.triples = snapshot.graph()


class Graphs:
    """Hands out the newest generation to requests."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._lock = threading.Lock()
        self._current = Graph(store.snapshot())

    def current(self) -> Graph:
        generation = self._store.generation()
        with self._lock:
            if self._current.generation < generation:
                self._current = Graph(self._store.snapshot())
            return self._current

    @contextmanager
    def reading(self) -> Iterator[tuple[sqlite3.Connection, Graph]]:
        """The records and the graph of one commit."""
        while True:
            graph = self.current()
            with self._store.reading() as db:
                if state(db, "generation") <= graph.generation:
                    yield db, graph
                    return
