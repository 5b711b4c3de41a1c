"""From store formats 1 and 2 to the current one.

The records are written into a new store, which derives all else from them. In place, its tables then replace
the old ones in one SQLite transaction. A kill before that leaves the old tables and their graph, and whoever
opens the store next begins again. The graph of format 2 is kept as it is.
"""

import json
import shutil
import sqlite3
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from gnd2rdf.model.terms import literal
from gnd2rdf.store.embedded import folder, run_log
from gnd2rdf.store.embedded.connections import Connections
from gnd2rdf.store.embedded.tables import NoRoomError, damaged, explained, format_of, set_state, state
from gnd2rdf.store.embedded.writing.commits import Commits
from gnd2rdf.store.format_1 import upgraded_version
from gnd2rdf.store.target import Load, Progress, StoreError, unseen
from gnd2rdf.store.versions import Version

_BATCH = 400


@contextmanager
def migrated(path: Path, on_notice: Callable[[str], None], progress: Progress = unseen) -> Iterator[Path]:
    """For a reader: the store itself once it is migrated, or a temporary copy if that cannot be done."""
    try:
        lock = folder.claim(path)
    except (OSError, sqlite3.OperationalError, StoreError):
        obstacle, remedy = "cannot be written to just now", "with write access"
    else:
        obstacle, remedy = "its disk has no room to migrate it", "with more free space"
        with closing(lock), suppress(NoRoomError, OSError):
            migrate(path, on_notice, progress)
            obstacle = ""
    if not obstacle:
        yield path
        return
    on_notice(
        f"{path}: has an older format and {obstacle}, so a temporary copy is migrated; "
        f"`gnd2rdf info --store {path}` {remedy} does that once and for all"
    )
    with tempfile.TemporaryDirectory(prefix="gnd2rdf-", ignore_cleanup_errors=True) as copy:
        with explained(Path(copy)):
            is_rebuilt = _rebuild(path, Path(copy), path.absolute(), progress)
        yield Path(copy) if is_rebuilt else path


def migrate(
    path: Path, on_notice: Callable[[str], None], progress: Progress = unseen, *, sparql: bool = True
) -> None:
    """Migrate a store in place, unless that has been done. The caller holds the writer's lock."""
    with closing(Connections(path)) as connections, connections.transaction() as (db, _):
        if (old_format := format_of(db)) == folder.FORMAT:
            return
        old_generation = state(db, "generation")
    with explained(path):
        folder.remove_work(path)
        folder.remove_other_graphs(path, graph := folder.graph_name(old_generation))
        _check_room(path, with_graph=sparql and old_format == 1)
        on_notice(
            f"{path}: migrating the store from format {old_format} to {folder.FORMAT}; this is done once"
        )
        try:
            work = Path(tempfile.mkdtemp(prefix="work-", dir=path))
            _rebuild(path, work, Path(), progress, sparql=sparql)
            graph = _move_into(path, work, old_generation + 1)
        except (NoRoomError, OSError, sqlite3.OperationalError):
            folder.remove_work(path)
            with closing(Connections(path)) as connections, connections.transaction() as (db, _):
                if format_of(db) == old_format:
                    folder.remove_other_graphs(path, graph)
                    folder.write_mark(path, old_format)
            raise
        finally:
            folder.remove_work(path)
        folder.remove_other_graphs(path, graph)


def _check_room(path: Path, *, with_graph: bool) -> None:
    """The new tables are there twice for a moment: in the new store, and in the log of the old one."""
    tables = (path / folder.CATALOGUE).stat().st_size
    needed = 2 * tables + (folder.size(path) - tables if with_graph else 0)
    if shutil.disk_usage(path).free < needed:
        raise NoRoomError(
            f"{path}: has an older format, and migrating it needs {needed / 1e6:,.0f} MB; "
            "free that much on its disk, or move the store to another"
        )


def _move_into(path: Path, work: Path, generation: int) -> str:
    """Put the new store in the place of the old one, and return the name of its graph."""
    with closing(sqlite3.connect(work / folder.CATALOGUE, isolation_level=None)) as new:
        if (graph := state(new, "graph") or "") and (work / graph).exists():
            (work / graph).rename(path / (graph := folder.graph_name(generation)))
            set_state(new, "graph", graph)
        if state(new, "generation"):
            set_state(new, "generation", generation)
        # From here on the earlier releases refuse the store, as they must before the tables change.
        folder.write_mark(path)
        with folder.writing_connection(path) as old:
            new.backup(old)
    return str(graph)


def _rebuild(
    path: Path, target: Path, way_back: Path, progress: Progress = unseen, *, sparql: bool = True
) -> bool:
    """Write an older store into a new one. False if it has meanwhile been migrated by someone else.

    `way_back` leads to the old store's folder from where the new one will be read.
    """
    with closing(Connections(path)) as connections, connections.transaction() as (old, _):
        if (old_format := format_of(old)) == folder.FORMAT:
            return False
        expected = int(old.execute("SELECT total(value) FROM counts WHERE key != 'triples'").fetchone()[0])
        folder.write_mark(target)
        with folder.writing_connection(target) as new, closing(Commits(target, new, progress)) as commits:
            with commits.transaction():
                _copy_notes(old, new)
            commits.sparql = sparql and old_format == 1
            commits.load(_versions(old, expected, progress), Counter())
            if commits.catalogue.last_id() != expected:
                raise damaged(path, folder.CATALOGUE, "records are missing")
            set_state(new, "no_sparql", not sparql)
            if sparql and old_format == 2 and (generation := state(old, "generation")):
                set_state(new, "graph", str(way_back / folder.graph_name(generation)))
                set_state(new, "vocabulary", state(old, "vocabulary"))
    return True


def _copy_notes(old: sqlite3.Connection, new: sqlite3.Connection) -> None:
    """Copy what does not follow from the records."""
    is_first = format_of(old) == 1
    for table in ("checkpoints",) if is_first else ("checkpoints", "deletions"):
        new.executemany(f"INSERT INTO {table} VALUES (?, ?)", old.execute(f"SELECT * FROM {table}"))
    for load in _loads(old) if is_first else reversed(run_log.loads(old)):
        run_log.write(new, load)


def _versions(db: sqlite3.Connection, number: int, progress: Progress) -> Iterator[list[Version]]:
    is_first = format_of(db) == 1
    facts = "merged, linked_idns, link_labels" if is_first else "coalesce(facts, '{}')"
    rows = db.execute(
        f"SELECT iri, status, modified, coalesce(idn, ''), received, {facts} FROM records ORDER BY id"
    )
    with progress("migrating the records", number) as advance:
        while batch := rows.fetchmany(_BATCH):
            yield [_of_format_1(*row) if is_first else _of_format_2(*row) for row in batch]
            advance(len(batch))


def _of_format_1(
    iri: str, status: str, modified: str, idn: str, packed: bytes, merged: str, linked: str, labels: str
) -> Version:
    old = Version(iri, status, modified, idn, (*merged.split(),), (*linked.split(),), packed)
    return upgraded_version(
        old, {f"<{target}>": literal(name) for target, name in json.loads(labels).items()}
    )


def _of_format_2(iri: str, status: str, modified: str, idn: str, packed: bytes, facts: str) -> Version:
    return Version.stored(iri, status, modified, idn, packed, json.loads(facts))


def _loads(db: sqlite3.Connection) -> Iterator[Load]:
    query = "SELECT command, source, started, mapping, finished, error, counts FROM loads ORDER BY started"
    for command, source, started, mapping, finished, error, text in db.execute(query).fetchall():
        counts = Counter(json.loads(text))
        cut_short = not finished or (error and (command != "load" or counts.total()))
        yield Load(
            command, source, started, mapping, finished, error, counts, [source] * bool(cut_short), [source]
        )
