"""The store's newest graph, swapped whenever a writer has committed or another store has taken its place."""

import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

from gnd2rdf.store.embedded.graph_snapshot import GraphSnapshot
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.snapshot import Snapshot


class Graph:
    """The graph of one commit. Its files stay on disk as long as this object is referenced."""

    def __init__(self, snapshot: GraphSnapshot) -> None:
        weakref.finalize(self, snapshot.close)
        self.path = snapshot.path.absolute()
        self.commit = snapshot.commit
        self.verify = snapshot.verify
        self.triples = snapshot.graph()


class Graphs:
    """Hands out the newest graph to requests."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._lock = threading.Lock()
        self._current: Graph | None = Graph(store.graph_snapshot())

    def current(self) -> Graph:
        with self._lock:
            commit = self._store.commit()
            if self._current is None or self._current.commit != commit:
                self._current = Graph(self._store.graph_snapshot())
            return self._current

    @contextmanager
    def reading(self) -> Iterator[tuple[Snapshot, Graph]]:
        """The records and the graph of one commit."""
        while True:
            graph = self.current()
            with self._store.reading() as snapshot:
                if snapshot.commit == graph.commit:
                    yield snapshot, graph
                    return

    def close(self) -> None:
        """Let go of the graph's files: Windows cannot remove a temporary store while they are open."""
        self._current = None
