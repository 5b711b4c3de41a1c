"""Creating the name index, and keeping it in step with the records."""

import sqlite3

from gnd2rdf.store.embedded.name_index.names import KEY_MASK, KEY_SHIFT, NAME_BITS, NAMES_OF, Names

_TABLES = (
    """CREATE TABLE names (
        key INTEGER PRIMARY KEY, -- record << 16 | the name's number
        rank INTEGER NOT NULL,   -- its rowid in name_index
        text TEXT NOT NULL,
        kind TEXT NOT NULL,
        language TEXT NOT NULL,
        words TEXT NOT NULL
    )""",
    # Without an index for its length, a prefix makes FTS5 gather all its names before it gives the first.
    """CREATE VIRTUAL TABLE name_index USING fts5(
        words, content='', detail=none, columnsize=0, tokenize=ascii, prefix='1 2 3 4 5 6 7 8 9 10 11 12'
    )""",
)


def create(db: sqlite3.Connection) -> None:
    """Make the empty tables, in the caller's transaction."""
    for statement in _TABLES:
        db.execute(statement)


class IndexWriter:
    """Changes the index within the transactions of its connection. Call `flush` before each commit."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._added: set[int] = set()
        db.execute("CREATE TEMP TABLE IF NOT EXISTS added_records (record INTEGER PRIMARY KEY)")
        db.execute("CREATE TEMP TABLE IF NOT EXISTS removed_names (rank INTEGER, words TEXT)")

    def add(self, record: int, names: Names) -> None:
        """Add a record that the index does not hold."""
        self._added.add(record)
        high = record << (NAME_BITS + KEY_SHIFT)
        self._db.executemany(
            f"INSERT INTO names VALUES (((?1 | ?2) >> {KEY_SHIFT}) & {KEY_MASK}, ?1 | ?2, ?3, ?4, ?5, ?6)",
            [(high, *row) for row in names.rows],
        )

    def remove(self, record: int) -> None:
        """Remove a record's names, if it has any."""
        own_names = f"FROM names WHERE {NAMES_OF.format('?1')}"
        if record not in self._added:
            self._db.execute(f"INSERT INTO removed_names SELECT rank, words {own_names}", (record,))
        self._db.execute(f"DELETE {own_names}", (record,))

    def flush(self) -> None:
        """Bring the full-text index up to date. It is fast only when fed in the order of its rowids."""
        self._db.executemany("INSERT INTO added_records VALUES (?)", ((record,) for record in self._added))
        self._db.execute(
            "INSERT INTO name_index (name_index, rowid, words) "
            "SELECT 'delete', rank, words FROM removed_names ORDER BY rank"
        )
        self._db.execute(
            "INSERT INTO name_index (rowid, words) SELECT rank, words "
            f"FROM added_records CROSS JOIN names ON {NAMES_OF.format('record')} ORDER BY rank"
        )
        for table in ("added_records", "removed_names"):
            self._db.execute(f"DELETE FROM {table}")
        self.discard()

    def discard(self) -> None:
        """Forget the changes since the last flush, after a rollback."""
        self._added.clear()

    def optimize(self) -> None:
        """Merge the full-text index into one segment, which makes look-ups quicker."""
        self._db.execute("INSERT INTO name_index (name_index) VALUES ('optimize')")
