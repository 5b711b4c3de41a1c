"""Reading the embedded store. A reader never waits for a writer, and never sees half a commit."""

import threading
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Place
from gnd2rdf.store.embedded import folder, run_log, tables
from gnd2rdf.store.embedded.checksums import verify
from gnd2rdf.store.embedded.connections import Connections, FileId, not_loaded
from gnd2rdf.store.embedded.graph_snapshot import GraphSnapshot
from gnd2rdf.store.embedded.salvage import readable_records
from gnd2rdf.store.embedded.snapshot import Commit, Snapshot, Standing
from gnd2rdf.store.target import Load, NoGraphError, Progress, ignore, unseen

if TYPE_CHECKING:
    from gnd2rdf.pipeline.config import Config

_NAMED_RUNS = 3
_LONGEST_SOURCE = 200


class Store:
    """A store opened for reading, by any number of threads. Each call answers from the newest commit.

    A store of an older format is migrated when it is first read: in place, or else into a temporary copy.
    `on_notice` is told so, and `progress` how far it has come.
    """

    def __init__(
        self, path: Path, on_notice: Callable[[str], None] = ignore, progress: Progress = unseen
    ) -> None:
        self.path = path = Path(path)
        folder.check(path)
        self._on_notice, self._progress = on_notice, progress
        self._connections = Connections(path)
        self._copy: tuple[tuple[FileId, int], Connections] | None = None
        """The migrated copy, and the file and generation that it was made from."""
        self._migrating = threading.Lock()
        self._cleanup = ExitStack()
        self._cleanup.callback(self._connections.close)
        if not self.format():
            raise not_loaded(path)

    def __reduce__(self) -> tuple[Callable[[Path], "Store"], tuple[Path]]:
        """A store can be sent to worker processes, each of which opens it once."""
        with self.reading() as snapshot:
            return _opened_in_worker, (snapshot.path.absolute(),)

    def format(self) -> int:
        """The format of the store itself, which is the old one while only a copy of it is migrated."""
        with self._connections.salvaging() as db:
            return tables.format_of(db)

    @contextmanager
    def reading(self) -> Iterator[Snapshot]:
        """The records as of the newest commit, unchanged until the block ends."""
        while True:
            with self._connections.transaction() as (db, file_id):
                if (found := tables.format_of(db)) == folder.FORMAT:
                    yield Snapshot(db, self.path, file_id)
                    return
                if not 0 < found < folder.FORMAT:
                    folder.check(self.path)
                    raise not_loaded(self.path)
                original = file_id, tables.state(db, "generation")
            if copy := self._migrate(original):
                with copy.transaction() as (db, file_id):
                    yield Snapshot(db, copy.path, file_id)
                return

    def _migrate(self, original: tuple[FileId, int]) -> Connections | None:
        """Give the migrated copy, or nothing if the store itself has been migrated."""
        from gnd2rdf.store.embedded.migration import migrated

        with self._migrating:
            if self._copy is None or self._copy[0] != original:
                place = self._cleanup.enter_context(migrated(self.path, self._on_notice, self._progress))
                if place == self.path:
                    return None
                self._copy = original, Connections(place)
                self._cleanup.callback(self._copy[1].close)
            return self._copy[1]

    def generation(self) -> int:
        """Grows with each commit."""
        return self.commit().generation

    def commit(self) -> Commit:
        """Changes with each commit, and when another store is moved to this place."""
        with self.reading() as snapshot:
            return snapshot.commit

    def has_graph(self) -> bool:
        with self.reading() as snapshot:
            return snapshot.has_graph()

    def config(self, given: "Config") -> "Config":
        """Fill in what a configuration leaves open from the one that the store was loaded with."""
        with self.reading() as snapshot:
            kept: dict[str, Any] = snapshot.dataset()
        return replace(given, **{key: value for key, value in kept.items() if not getattr(given, key)})

    def graph_snapshot(self) -> GraphSnapshot:
        """The newest graph, for SPARQL. Raises NoGraphError if the store has none."""
        while True:
            with self.reading() as snapshot:
                commit, name = snapshot.commit, tables.state(snapshot.db, "graph")
                is_chosen, path = tables.state(snapshot.db, "no_sparql"), snapshot.path / str(name)
            if not commit.generation:
                raise not_loaded(self.path)
            if not name:
                cause = "was loaded with --no-sparql" if is_chosen else "is not loaded to the end"
                raise NoGraphError(
                    f"{self.path}: the store {cause}, and has no graph to answer SPARQL; "
                    f"add it with `gnd2rdf load --store {self.path} --sparql`"
                )
            try:
                with tables.explained(self.path):
                    lock = folder.take_lock(path / folder.READER_LOCK, exclusive=False, wait=10)
            except FileNotFoundError:
                if commit == self.commit():
                    raise tables.damaged(self.path, "the graph", f"{path.name} is incomplete") from None
                continue
            # A writer removes only generations that are no longer current.
            if lock and commit == self.commit():
                return GraphSnapshot(path, commit, lock)
            if lock:
                lock.close()

    def check(self, *, thoroughly: bool) -> None:
        """Raise a StoreError if the store is damaged. Only `thoroughly` reads all of a large one."""
        if self.has_graph():
            with self.graph_snapshot() as graph:
                verify(graph.path, whole=thoroughly)
        if thoroughly:
            with self.reading() as snapshot:
                if (found := snapshot.db.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                    raise tables.damaged(self.path, folder.CATALOGUE, " ".join(found.split()))
            for _ in self.descriptions():
                pass

    def description(self, iri: str) -> Description | None:
        """A record as the store shows it, with its literals as they were loaded."""
        with self.reading() as snapshot:
            return snapshot.description(iri)

    def descriptions(
        self, on_damage: Callable[[str], None] | None = None
    ) -> Generator[Description, None, None]:
        """Every record, in the order of their IRIs.

        What cannot be read is named to `on_damage`; without that, it raises a StoreError.
        """

        from gnd2rdf.store.format_1 import upgraded

        def report(what: str) -> None:
            if on_damage is None:
                raise tables.damaged(self.path, folder.CATALOGUE, what)
            on_damage(f"{self.path}: damaged: {what}")

        # This reads format 1 as it is, since a damaged store cannot be migrated.
        with self._connections.salvaging() as db:
            is_old = tables.format_of(db) == 1
            for number, (iri, nodes) in enumerate(readable_records(db, report), 1):
                yield Description(
                    iri, upgraded(iri, nodes) if is_old else nodes, Place(str(self.path), number)
                )

    def resolve(self, iri: str) -> Standing:
        with self.reading() as snapshot:
            return snapshot.resolve(iri)

    def names(self, iris: Collection[str], given_by: str = "") -> dict[str, str]:
        """See `Snapshot.names`."""
        with self.reading() as snapshot:
            return snapshot.names(iris, given_by)

    def counts(self) -> dict[str, int]:
        """Live records by type, and `redirected`, `deleted` and `triples`; zeros are left out."""
        with self.reading() as snapshot:
            return dict(snapshot.db.execute("SELECT key, value FROM counts WHERE value"))

    def checkpoints(self) -> dict[str, str]:
        with self.reading() as snapshot:
            return dict(snapshot.db.execute("SELECT key, value FROM checkpoints"))

    def loads(self, limit: int = -1) -> list[Load]:
        """The runs of `load` and `sync`, newest first."""
        with self.reading() as snapshot:
            return run_log.loads(snapshot.db, limit)

    def unfinished(self) -> list[Load]:
        """The runs that failed or were killed and have been neither completed nor dismissed, newest first."""
        with self.reading() as snapshot:
            runs = run_log.loads(snapshot.db, unfinished=True)
            if runs and not runs[0].finished and runs[0] == run_log.loads(snapshot.db, 1)[0]:
                return runs[1:] if folder.has_writer(self.path) else runs
        return runs

    def warning(self) -> str:
        """What a user of the data should know: that a run is unfinished."""
        if not (runs := self.unfinished()):
            return ""
        named = list(dict.fromkeys(f"the {run.command} of {_shortened(run.source)}" for run in runs))
        listed = named[:_NAMED_RUNS] + [f"{len(named) - _NAMED_RUNS} more"] * (len(named) > _NAMED_RUNS)
        return (
            f"{self.path}: {' and '.join(listed)} did not finish. No record is half stored, but some may be "
            "missing or out of date; run it again to resume, or end this warning with "
            f"`gnd2rdf info --dismiss --store {self.path}`"
        )

    def close(self) -> None:
        self._cleanup.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


@cache
def _opened_in_worker(path: Path) -> Store:
    return Store(path)


def _shortened(source: str) -> str:
    """A run may have had thousands of files. `info` shows them all."""
    return source if len(source) <= _LONGEST_SOURCE else f"{source[:_LONGEST_SOURCE]}…"
