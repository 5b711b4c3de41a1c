"""Reading the embedded store. A reader never waits for a writer, and never sees half a commit."""

import json
import os
import sqlite3
from collections import Counter
from collections.abc import Collection, Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

import pyoxigraph

from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Place
from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.catalogue import SHOWN, has_schema
from gnd2rdf.store.embedded.snapshot import Resolution, Snapshot
from gnd2rdf.store.nodes import from_ntriples
from gnd2rdf.store.target import Load, StoreError
from gnd2rdf.store.versions import unpack


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the failures of SQLite and RocksDB into errors that name the store and a remedy."""
    try:
        yield
    except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
        raise
    except sqlite3.OperationalError as error:
        raise StoreError(f"{path}: {error}; check the free space and your rights to this folder") from error
    except sqlite3.DatabaseError as error:
        raise StoreError(f"{path}: {error}; restore the store from a copy, or load it anew") from error
    except RuntimeError as error:
        if "Corruption" not in str(error):
            raise
        raise _damaged_graph(path, error) from error


def _damaged_graph(path: Path, cause: Exception) -> StoreError:
    return StoreError(
        f"{path}: the graph is damaged ({cause}); `export` the store and load that into a new one"
    )


class GraphSnapshot:
    """One generation of the graph, kept on disk until it is closed."""

    def __init__(self, path: Path, generation: int, lock: sqlite3.Connection) -> None:
        self.path = path
        self.generation = generation
        self._lock = lock

    def graph(self) -> pyoxigraph.Store:
        try:
            return pyoxigraph.Store.read_only(str(self.path))
        except (RuntimeError, FileNotFoundError) as error:
            raise _damaged_graph(self.path.parent, error) from error

    def close(self) -> None:
        self._lock.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Store:
    """A store opened for reading, by any number of threads. Each call answers from the newest commit."""

    def __init__(self, path: Path) -> None:
        self.path = path = Path(path)
        folder.check(path)
        self._idle: list[sqlite3.Connection] = []
        if not (path / folder.CATALOGUE).exists():
            raise self._not_loaded()
        with self._transaction() as db:
            if not has_schema(db):
                raise self._not_loaded()

    def _not_loaded(self) -> StoreError:
        if folder.has_writer(self.path):
            return StoreError(f"{self.path}: the first load is still running; try again when it has finished")
        return StoreError(f"{self.path}: holds no records yet; run `load` or `sync` again to resume")

    def _connect(self) -> sqlite3.Connection:
        file = (self.path / folder.CATALOGUE).absolute()
        # SQLite cannot make its log files in a folder that is read-only. If there are none, nobody writes.
        frozen = not os.access(self.path, os.W_OK) and not Path(f"{file}-wal").exists()
        uri = f"{file.as_uri()}?{'immutable=1' if frozen else 'mode=rw'}"
        db = sqlite3.connect(uri, uri=True, isolation_level=None, timeout=60, check_same_thread=False)
        db.execute("PRAGMA query_only = ON")
        return db

    @contextmanager
    def reading(self) -> Iterator[Snapshot]:
        """The records as of the newest commit, unchanged until the block ends."""
        with self._transaction() as db:
            yield Snapshot(db)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with explained(self.path):
            try:
                db = self._idle.pop()
            except IndexError:
                db = self._connect()
            try:
                db.execute("BEGIN")
                yield db
            finally:
                db.rollback()
                self._idle.append(db)

    def generation(self) -> int:
        """Grows with each commit."""
        with self.reading() as snapshot:
            return snapshot.generation()

    def graph_snapshot(self) -> GraphSnapshot:
        """The newest graph, for SPARQL."""
        while generation := self.generation():
            path = folder.graph_path(self.path, generation)
            try:
                with explained(self.path):
                    lock = folder.take_lock(path / folder.READER_LOCK, exclusive=False, wait=10)
            except FileNotFoundError as error:
                if generation == self.generation():
                    raise _damaged_graph(self.path, error) from None
                continue
            # A writer removes only generations that are no longer current.
            if lock and generation == self.generation():
                return GraphSnapshot(path, generation, lock)
            if lock:
                lock.close()
        raise self._not_loaded()

    snapshot = graph_snapshot

    def description(self, iri: str) -> Description | None:
        """A record as the store shows it, with its literals as they were loaded."""
        with self.reading() as snapshot:
            return snapshot.description(iri)

    def descriptions(self) -> Generator[Description, None, None]:
        """Every record, in the order of their IRIs."""
        with self._transaction() as db:
            rows = db.execute(f"SELECT iri, {SHOWN} FROM records ORDER BY iri")
            for number, (iri, packed) in enumerate(rows, 1):
                yield Description(iri, from_ntriples(unpack(packed).decode()), Place(str(self.path), number))

    def resolve(self, iri: str) -> Resolution:
        with self.reading() as snapshot:
            return snapshot.resolve(iri)

    def names(self, iris: Collection[str], given_by: str = "") -> dict[str, str]:
        """Preferred names. For a record that is not here, the name that the record `given_by` has for it."""
        with self.reading() as snapshot:
            return snapshot.names(iris, given_by)

    def counts(self) -> dict[str, int]:
        """Live records by type, and `redirected`, `deleted` and `triples`; zeros are left out."""
        with self._transaction() as db:
            return dict(db.execute("SELECT key, value FROM counts WHERE value"))

    def checkpoints(self) -> dict[str, str]:
        with self._transaction() as db:
            return dict(db.execute("SELECT key, value FROM checkpoints"))

    def loads(self, limit: int = -1) -> list[Load]:
        """The runs of `load` and `sync`, newest first."""
        columns = "command, source, started, mapping, finished, error, counts"
        with self._transaction() as db:
            rows = db.execute(
                f"SELECT {columns} FROM loads ORDER BY started DESC LIMIT ?", (limit,)
            ).fetchall()
        return [Load(*row[:-1], counts=Counter(json.loads(row[-1]))) for row in rows]  # type: ignore[misc]

    def warning(self) -> str:
        """What a user of the data should know: that the last run failed, or was killed."""
        # A load that failed before it changed anything has said so itself.
        runs = (run for run in self.loads(20) if run.command != "load" or not run.error or run.counts.total())
        last = next(runs, None)
        if last is None or (last.finished and not last.error) or folder.has_writer(self.path):
            return ""
        return (
            f"{self.path}: the last {last.command} did not finish. No record is half stored, but some may be "
            "missing or out of date; run it again to resume"
        )

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
