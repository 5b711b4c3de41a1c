"""The store's newest graph, swapped whenever a writer has committed."""

import threading
import weakref

from gnd2rdf.store.embedded import Snapshot, Store


class Graph:
    """One generation. It stays on disk as long as a request holds it."""

    def __init__(self, snapshot: Snapshot) -> None:
        weakref.finalize(self, snapshot.close)
        self.path = snapshot.path.absolute()
        self.generation = snapshot.generation
        self.triples = snapshot.graph()


class Graphs:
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
