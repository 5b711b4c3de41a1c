"""The folder of an embedded store: its format mark, its locks, and the generations of its graph.

    gnd2rdf-store.json   the format version
    records.sqlite       every record, the indexes of names and links, the log, and which graph is current
    graph-N/             the Oxigraph database as of commit N, unless the store has none; never changed
    writer.lock, work-*/ the writer's

A writer changes a hard-linked copy of the graph, saves it as the next generation, and then commits records
and the graph's name in one SQLite transaction. So the two agree whenever it is killed, and no reader ever
opens a database that is being written.
"""

import json
import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

from gnd2rdf.store.target import StoreError

FORMAT = 3
MARK = "gnd2rdf-store.json"
CATALOGUE = "records.sqlite"
WRITER_LOCK = "writer.lock"
READER_LOCK = "readers.lock"
CHECKSUMS = "checksums.json"


def check(path: Path) -> None:
    """Refuse anything but a store in a format that this version knows. Touches nothing."""
    if not path.exists() or is_vacant(path):
        raise StoreError(f"{path}: there is no store here; build one with `gnd2rdf load FILE --store {path}`")
    if not (path / MARK).is_file():
        what = "holds other files" if path.is_dir() else "is a file"
        raise StoreError(f"{path}: not a gnd2rdf store: it {what}; name a store, or a new or empty folder")
    try:
        version = int(json.loads((path / MARK).read_bytes())["format"])
    except (ValueError, KeyError, TypeError):
        raise StoreError(f"{path / MARK}: damaged; restore the store from a copy, or load it anew") from None
    if version > FORMAT:
        raise StoreError(
            f"{path}: the store has format {version}, newer than format {FORMAT} of this gnd2rdf; "
            "upgrade gnd2rdf. The store was not touched"
        )


def is_vacant(path: Path) -> bool:
    """An empty folder, or one whose writer was killed before it had marked it."""
    ignorable = {WRITER_LOCK, f"{MARK}.new", "lost+found", ".DS_Store"}
    return path.is_dir() and all(child.name in ignorable for child in path.iterdir())


def claim(path: Path) -> sqlite3.Connection:
    """Become the only writer of a store, making it if need be. Closing the result ends that."""
    if path.exists() and not is_vacant(path):
        check(path)
        if (path / CATALOGUE).exists() and not is_writable(path):
            raise StoreError(f"{path}: you may not write to this store; check your rights to the folder")
    path.mkdir(parents=True, exist_ok=True)
    # Closing any handle of a file drops the process's locks on it, so one that exists is left alone.
    if not (path / WRITER_LOCK).exists():
        (path / WRITER_LOCK).touch()
    # A reader that asks whether a writer is at work holds the lock for an instant.
    lock = take_lock(path / WRITER_LOCK, exclusive=True, wait=0.5)
    if lock is None:
        raise StoreError(f"{path}: another process is writing to this store; try again when it has finished")
    if not (path / MARK).exists():
        write_mark(path)
    return lock


def write_mark(path: Path, format: int = FORMAT) -> None:
    with (path / f"{MARK}.new").open("wb") as file:
        file.write(json.dumps({"format": format}).encode() + b"\n")
        file.flush()
        os.fsync(file.fileno())
    (path / f"{MARK}.new").replace(path / MARK)


def is_writable(path: Path) -> bool:
    return all(os.access(place, os.W_OK) for place in (path, path / CATALOGUE))


def sqlite_uri(file: Path, parameter: str) -> str:
    """SQLite takes no host in a URI, so a Windows share's server stays part of the path."""
    name = file.absolute().as_posix()
    return f"file://{'' if name.startswith('/') else '/'}{quote(os.fsencode(name), safe='/:')}?{parameter}"


@contextmanager
def writing_connection(path: Path) -> Iterator[sqlite3.Connection]:
    """Open records.sqlite for the holder of the writer's lock, and leave SQLite's log files in place.

    A reader without write access cannot make these files, and without them it cannot take part in locking.
    SQLite deletes them on closing the last connection, unless that is read-only.
    """
    file = path / CATALOGUE
    db = sqlite3.connect(file, isolation_level=None, timeout=60, check_same_thread=False)
    last = sqlite3.connect(sqlite_uri(file, "mode=ro"), uri=True, check_same_thread=False)
    with closing(last), closing(db):
        db.execute("PRAGMA synchronous = FULL")
        try:
            yield db
        finally:
            with suppress(sqlite3.Error):
                last.execute("PRAGMA user_version")
                db.execute("PRAGMA busy_timeout = 0")
                db.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def take_lock(file: Path, *, exclusive: bool, wait: float = 0) -> sqlite3.Connection | None:
    """Lock an empty file until the result is closed; None if it is taken. FileNotFoundError if it is gone.

    SQLite's locks work on every system, end with their process, and do not pass to forked workers.
    """
    uri = sqlite_uri(file, "mode=rw" if exclusive else "mode=ro")
    try:
        lock = sqlite3.connect(uri, uri=True, timeout=wait, isolation_level=None, check_same_thread=False)
    except sqlite3.OperationalError:
        file.stat()
        raise
    try:
        if exclusive:
            lock.execute("PRAGMA journal_mode = MEMORY")
        lock.execute("BEGIN EXCLUSIVE" if exclusive else "BEGIN")
        lock.execute("SELECT * FROM sqlite_master").fetchall()
    except sqlite3.OperationalError as error:
        lock.close()
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        return None
    return lock


def has_writer(path: Path) -> bool:
    try:
        lock = take_lock(path / WRITER_LOCK, exclusive=False)
    except FileNotFoundError:
        return False
    if lock:
        lock.close()
    return lock is None


def graph_name(generation: int) -> str:
    return f"graph-{generation}"


def clone_graph(source: Path, target: Path) -> None:
    """RocksDB never changes a table file, so these are shared and only the small files are copied."""
    for file in source.iterdir():
        if file.suffix == ".sst":
            try:
                (target / file.name).hardlink_to(file)
                continue
            except OSError:
                pass  # a file system without hard links
        if file.name not in (READER_LOCK, CHECKSUMS):
            shutil.copyfile(file, target / file.name)


def remove_work(path: Path) -> None:
    """Remove the working copies, also those that a killed writer has left. For the writer only."""
    for work in path.glob("work-*"):
        shutil.rmtree(work, ignore_errors=True)


def remove_other_graphs(path: Path, current: str) -> None:
    """Remove every generation that is neither current nor being read. For the writer only."""
    for graph in path.glob("graph-*"):
        if graph.name == current:
            continue
        try:
            if (lock := take_lock(graph / READER_LOCK, exclusive=True)) is None:
                continue
            # A reader that comes now finds that its generation is not current, and takes the current one.
            lock.close()
        except FileNotFoundError:
            pass
        shutil.rmtree(graph, ignore_errors=True)


def remove_empty_store(path: Path, lock: sqlite3.Connection, *, with_folder: bool) -> None:
    """Remove a store, given its writer's lock. In this order, a kill leaves a store or a vacant folder."""
    with suppress(OSError):
        for name in (f"{CATALOGUE}-wal", f"{CATALOGUE}-shm", CATALOGUE, MARK):
            (path / name).unlink(missing_ok=True)
        if os.name == "nt":
            lock.close()  # Windows removes no file that is open
        (path / WRITER_LOCK).unlink()
        if with_folder:
            path.rmdir()


def size(path: Path) -> int:
    """Bytes on disk; a file that generations share counts once."""
    sizes = {}
    for parent, _, names in os.walk(path):
        for name in names:
            try:
                status = Path(parent, name).stat()
            except FileNotFoundError:
                continue
            sizes[status.st_ino] = status.st_size
    return sum(sizes.values())
