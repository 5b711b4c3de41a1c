"""The triples of an embedded store as of one commit, for SPARQL."""

import sqlite3
import sys
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Self

from gnd2rdf.store.embedded.checksums import verify
from gnd2rdf.store.embedded.snapshot import Commit
from gnd2rdf.store.embedded.tables import damaged, explained

if TYPE_CHECKING:
    import pyoxigraph

_SUSPECT_BYTES = 200 << 20
_SUSPECT_SECONDS = 2


class GraphSnapshot:
    """One generation of the graph, kept on disk until it is closed."""

    def __init__(self, path: Path, commit: Commit, lock: sqlite3.Connection) -> None:
        self.path = path
        self.commit = commit
        self.generation = commit.generation
        self._lock = lock
        self._verified = False

    def graph(self) -> "pyoxigraph.Store":
        import pyoxigraph

        verify(self.path, whole=False)
        try:
            return pyoxigraph.Store.read_only(str(self.path))
        except (RuntimeError, FileNotFoundError) as error:
            raise damaged(self.path.parent, "the graph", error) from error

    def explained(self) -> AbstractContextManager[None]:
        """A context in which Oxigraph's reports of damage become a StoreError."""
        return explained(self.path.parent)

    def verify(self) -> None:
        """Read all the graph's files, once, and raise a StoreError if one is damaged."""
        if not self._verified:
            verify(self.path, whole=True)
            self._verified = True

    def damage_watch(self) -> Callable[[], None]:
        """A function to call often while a query runs. It verifies the graph if the query eats memory."""
        if sys.platform == "win32":
            measure, limit = time.monotonic, time.monotonic() + _SUSPECT_SECONDS
        else:
            measure, limit = _peak_memory, _peak_memory() + _SUSPECT_BYTES
        return lambda: self.verify() if measure() > limit else None

    def close(self) -> None:
        self._lock.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _peak_memory() -> float:
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
