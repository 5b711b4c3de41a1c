"""Read-only connections to records.sqlite that follow its writers, and a store that is moved into place."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.tables import explained
from gnd2rdf.store.target import StoreError

FileId = tuple[int, int]


def read_only(file: Path, parameter: str = "mode=ro") -> sqlite3.Connection:
    """Such a connection never deletes SQLite's log files, which a reader without write access needs."""
    uri = folder.sqlite_uri(file, parameter)
    return sqlite3.connect(uri, uri=True, isolation_level=None, timeout=60, check_same_thread=False)


class Connections:
    """A pool for any number of threads."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = path / folder.CATALOGUE
        self._idle: list[tuple[sqlite3.Connection, FileId]] = []

    def file_id(self) -> FileId:
        """Which file is at the path now."""
        try:
            status = self._file.stat()
        except (FileNotFoundError, NotADirectoryError):
            folder.check(self.path)
            raise not_loaded(self.path) from None
        return status.st_dev, status.st_ino

    @contextmanager
    def transaction(self) -> Iterator[tuple[sqlite3.Connection, FileId]]:
        """A connection that sees the newest commit until the block ends, and the file that it reads."""
        with explained(self.path):
            db, file_id, reusable = self._take()
            try:
                db.execute("BEGIN")
                yield db, file_id
            finally:
                db.rollback()
                if reusable:
                    self._idle.append((db, file_id))
                else:
                    db.close()

    @contextmanager
    def salvaging(self) -> Iterator[sqlite3.Connection]:
        """A transaction that also reads what is left of a file that was cut short."""
        self.file_id()
        with explained(self.path), closing(self._connect(lenient=True)[0]) as db:
            db.execute("BEGIN")
            yield db

    def _take(self) -> tuple[sqlite3.Connection, FileId, bool]:
        while True:
            file_id = self.file_id()
            try:
                db, its_file = self._idle.pop()
                reusable = True
            except IndexError:
                its_file, (db, reusable) = file_id, self._connect()
                file_id = self.file_id()
            if its_file == file_id:
                return db, file_id, reusable
            db.close()

    def _connect(self, *, lenient: bool = False) -> tuple[sqlite3.Connection, bool]:
        db = read_only(self._file)
        try:
            # This turns off SQLite's check of the file's length. Nothing can be written all the same.
            db.execute(f"PRAGMA writable_schema = {lenient}")
            db.execute("PRAGMA user_version")
        except sqlite3.Error as error:
            db.close()
            log = Path(f"{self._file}-wal")
            if not isinstance(error, sqlite3.OperationalError) or (log.exists() and log.stat().st_size):
                raise
            # The log files are missing and cannot be made, so nobody writes just now. Such a connection
            # would never notice a later writer, and serves once.
            return read_only(self._file, "immutable=1"), False
        return db, True

    def close(self) -> None:
        while self._idle:
            self._idle.pop()[0].close()


def not_loaded(path: Path) -> StoreError:
    if folder.has_writer(path):
        return StoreError(f"{path}: the first load is still running; try again when it has finished")
    return StoreError(f"{path}: holds no records yet; run `load` or `sync` again to resume")
