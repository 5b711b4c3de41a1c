"""From store format 1 to format 2.

The records are written into a new store by the ordinary writer. In place, its graph then becomes the next
generation, and its tables replace the old ones in one SQLite transaction. A kill before that leaves the old
tables and their graph, and whoever opens the store next begins again.
"""

import json
import sqlite3
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from gnd2rdf.model.terms import literal
from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.connections import Connections
from gnd2rdf.store.embedded.tables import damaged, explained, format_of, state
from gnd2rdf.store.embedded.writer import Writer
from gnd2rdf.store.format_1 import upgraded_version
from gnd2rdf.store.target import Load, StoreError
from gnd2rdf.store.versions import Version


@contextmanager
def migrated(path: Path, on_notice: Callable[[str], None]) -> Iterator[Path]:
    """For a reader: the store itself once it is migrated, or a temporary copy if it cannot be written to."""
    try:
        lock = folder.claim(path)
    except (OSError, sqlite3.OperationalError, StoreError):
        lock = None
    if lock:
        with closing(lock):
            migrate(path, on_notice)
        yield path
        return
    on_notice(
        f"{path}: has format 1 and cannot be written to just now, so a temporary copy is migrated; "
        f"`gnd2rdf info --store {path}` with write access does that once and for all"
    )
    with tempfile.TemporaryDirectory(prefix="gnd2rdf-", ignore_cleanup_errors=True) as copy:
        yield Path(copy) if _rebuild(path, Path(copy)) else path


def migrate(path: Path, on_notice: Callable[[str], None]) -> None:
    """Migrate a store in place, unless that has been done. The caller holds the writer's lock."""
    with closing(Connections(path)) as connections, connections.transaction() as (db, _):
        if format_of(db) != 1:
            return
        old_generation = state(db, "generation")
    on_notice(f"{path}: migrating the store from format 1 to {folder.FORMAT}; this is done once")
    with explained(path):
        folder.remove_work(path)
        folder.remove_other_graphs(path, old_generation)
        try:
            work = Path(tempfile.mkdtemp(prefix="work-", dir=path))
            _rebuild(path, work)
            generation = _move_into(path, work, old_generation)
        finally:
            folder.remove_work(path)
        folder.remove_other_graphs(path, generation)


def _move_into(path: Path, work: Path, old_generation: int) -> int:
    with closing(sqlite3.connect(work / folder.CATALOGUE, isolation_level=None)) as new:
        if generation := state(new, "generation"):
            graph, generation = folder.graph_path(work, generation), old_generation + 1
            graph.rename(folder.graph_path(path, generation))
            new.execute("UPDATE state SET value = ? WHERE key = 'generation'", (generation,))
        # From here on the first release refuses the store, as it must before the tables change.
        folder.write_mark(path)
        with folder.writing_connection(path) as old:
            new.backup(old)
    return int(generation)


def _rebuild(path: Path, target: Path) -> bool:
    """Write a store of format 1 into a new one. False if it has meanwhile been migrated by someone else."""
    with closing(Connections(path)) as connections, connections.transaction() as (db, _):
        if format_of(db) != 1:
            return False
        with closing(Writer(target, keep_empty=True)) as writer:
            counts: Counter[str] = Counter()
            writer.load(_versions(db), counts)
            expected = db.execute("SELECT total(value) FROM counts WHERE key != 'triples'").fetchone()[0]
            if writer.number_of_records() != expected:
                raise damaged(path, folder.CATALOGUE, "records are missing")
            for key, value in db.execute("SELECT key, value FROM checkpoints").fetchall():
                writer.set_checkpoint(key, value)
            for load in _loads(db):
                writer.log(load)
    return True


def _versions(db: sqlite3.Connection) -> Iterator[list[Version]]:
    columns = "iri, status, modified, idn, merged, linked_idns, link_labels, received"
    rows = db.execute(f"SELECT {columns} FROM records ORDER BY id")
    while batch := rows.fetchmany(400):
        versions = []
        for iri, status, modified, idn, merged, linked, labels, packed in batch:
            old = Version(iri, status, modified, idn or "", (*merged.split(),), (*linked.split(),), packed)
            names = {f"<{target}>": literal(name) for target, name in json.loads(labels).items()}
            versions.append(upgraded_version(old, names))
        yield versions


def _loads(db: sqlite3.Connection) -> Iterator[Load]:
    query = "SELECT command, source, started, mapping, finished, error, counts FROM loads ORDER BY started"
    for command, source, started, mapping, finished, error, text in db.execute(query).fetchall():
        counts = Counter(json.loads(text))
        cut_short = not finished or (error and (command != "load" or counts.total()))
        yield Load(
            command, source, started, mapping, finished, error, counts, [source] * bool(cut_short), [source]
        )
