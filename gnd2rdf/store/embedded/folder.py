"""The folder of an embedded store: its format mark, its locks, and the generations of its graph.

    gnd2rdf-store.json   the format version
    records.sqlite       every record, the name index, the log, and the number of the current generation
    graph-N/             generation N of the Oxigraph database; never changed once it is current
    writer.lock, work-*/ the writer's

A writer changes a hard-linked copy of the graph, saves it as the next generation, and then commits records
and generation number in one SQLite transaction. So the two agree whenever it is killed, and no reader ever
opens a database that is being written.
"""

import json
import os
import shutil
import sqlite3
from contextlib import suppress
from pathlib import Path

from gnd2rdf.store.target import StoreError

FORMAT = 1
MARK = "gnd2rdf-store.json"
CATALOGUE = "records.sqlite"
WRITER_LOCK = "writer.lock"
READER_LOCK = "readers.lock"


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
    path.mkdir(parents=True, exist_ok=True)
    # Closing any handle of a file drops the process's locks on it, so one that exists is left alone.
    if not (path / WRITER_LOCK).exists():
        (path / WRITER_LOCK).touch()
    # A reader that asks whether a writer is at work holds the lock for an instant.
    lock = take_lock(path / WRITER_LOCK, exclusive=True, wait=0.5)
    if lock is None:
        raise StoreError(f"{path}: another process is writing to this store; try again when it has finished")
    if not (path / MARK).exists():
        with (path / f"{MARK}.new").open("w") as file:
            file.write(json.dumps({"format": FORMAT}) + "\n")
            file.flush()
            os.fsync(file.fileno())
        (path / f"{MARK}.new").replace(path / MARK)
    return lock


def take_lock(file: Path, *, exclusive: bool, wait: float = 0) -> sqlite3.Connection | None:
    """Lock an empty file until the result is closed; None if it is taken. FileNotFoundError if it is gone.

    SQLite's locks work on every system, end with their process, and do not pass to forked workers.
    """
    uri = f"{file.absolute().as_uri()}?mode={'rw' if exclusive else 'ro'}"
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


def graph_path(path: Path, generation: int) -> Path:
    return path / f"graph-{generation}"


def clone_graph(source: Path, target: Path) -> None:
    """RocksDB never changes a table file, so these are shared and only the small files are copied."""
    for file in source.iterdir():
        if file.suffix == ".sst":
            try:
                (target / file.name).hardlink_to(file)
                continue
            except OSError:
                pass  # a file system without hard links
        if file.name != READER_LOCK:
            shutil.copyfile(file, target / file.name)


def remove_other_graphs(path: Path, generation: int) -> None:
    """Remove every generation that is neither current nor being read. For the writer only."""
    for graph in path.glob("graph-*"):
        if graph == graph_path(path, generation):
            continue
        try:
            if (lock := take_lock(graph / READER_LOCK, exclusive=True)) is None:
                continue
            # A reader that comes now finds that its generation is not current, and takes the current one.
            lock.close()
        except FileNotFoundError:
            pass
        shutil.rmtree(graph, ignore_errors=True)


def remove_empty_store(path: Path, *, with_folder: bool) -> None:
    """For the writer only. In this order, what a kill leaves is still a store, or a vacant folder."""
    with suppress(OSError):
        for name in (f"{CATALOGUE}-wal", f"{CATALOGUE}-shm", CATALOGUE, MARK, WRITER_LOCK):
            (path / name).unlink(missing_ok=True)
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
