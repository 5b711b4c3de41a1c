"""The writer's copy of the graph, from which each generation is saved."""

import tempfile
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from pathlib import Path

import pyoxigraph

from gnd2rdf.sparql.vocabulary import add_vocabulary
from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.checksums import verify, write_checksums


class WorkingGraph:
    """Takes N-Triples. The copy is made when it is first needed."""

    def __init__(self, path: Path, generation: int) -> None:
        self._path = path
        self._saved = folder.graph_path(path, generation) if generation else None

    @cached_property
    def _graph(self) -> pyoxigraph.Store:
        work = Path(tempfile.mkdtemp(prefix="work-", dir=self._path))
        if self._saved:
            verify(self._saved, whole=False)
            folder.clone_graph(self._saved, work)
        return pyoxigraph.Store(str(work))

    def remove(self, ntriples: list[bytes]) -> None:
        for quad in _quads(ntriples):
            self._graph.remove(quad)

    def add(self, ntriples: list[bytes]) -> None:
        if ntriples:
            self._graph.extend(_quads(ntriples))

    def add_in_bulk(self, batches: Iterable[list[bytes]]) -> None:
        """The bulk loader pulls the batches, so its threads work while the input is still being read."""
        self._graph.bulk_extend(chain.from_iterable(map(_quads, batches)))

    def add_vocabulary(self) -> None:
        add_vocabulary(self._graph)

    def compact(self) -> None:
        self._graph.flush()
        self._graph.optimize()

    def save(self, generation: int) -> None:
        saved = folder.graph_path(self._path, generation)
        self._graph.backup(str(saved))
        write_checksums(saved, self._saved)
        (saved / folder.READER_LOCK).touch()
        self._saved = saved

    def close(self) -> None:
        """Close the database, and remove it with whatever a killed writer has left."""
        vars(self).pop("_graph", None)
        folder.remove_work(self._path)


class NoGraph(WorkingGraph):
    """Leaves the graph empty, for a store that is only searched. That saves most of the time."""

    def add(self, ntriples: list[bytes]) -> None:
        pass

    def add_in_bulk(self, batches: Iterable[list[bytes]]) -> None:
        for _ in batches:
            pass

    def add_vocabulary(self) -> None:
        pass


def _quads(ntriples: list[bytes]) -> Iterator[pyoxigraph.Quad]:
    """Oxigraph's own loading would rename the blank nodes, and they could not be removed later."""
    return pyoxigraph.parse(b"".join(ntriples), pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)
