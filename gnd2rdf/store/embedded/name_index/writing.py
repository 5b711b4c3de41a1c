"""Creating the name index, and keeping it in step with the records."""

import sqlite3
from collections.abc import Callable

from gnd2rdf.store.embedded.name_index.layout import (
    LONGEST_WORD,
    MOST_NAMES,
    RECORD_SHIFT,
    TABLES,
    Names,
    Unpacked,
)

_WAITING_NAMES = 1000
_WORDS_IN_MEMORY = 100_000
_SEGMENT_BYTES = 32 << 20
_MERGED_PAGES = 5000


def create(db: sqlite3.Connection) -> None:
    """Make the empty tables, in the caller's transaction."""
    for statement in TABLES:
        db.execute(statement)
    # With the default of 1 MB, a large load writes thousands of segments and merges them again and again.
    db.execute("INSERT INTO name_index (name_index, rank) VALUES ('hashsize', ?)", (_SEGMENT_BYTES,))


class IndexWriter:
    """Changes the index within the transactions of its connection. Call `flush` before each commit.

    FTS5 is fast only when fed in the order of its rowids, so changes wait in temporary tables until then.
    """

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._new_words: set[str] = set()
        self._records: list[tuple[int, str | bytes]] = []
        self._documents: list[tuple[int, int, str]] = []
        db.execute("CREATE TEMP TABLE added_names (key INTEGER PRIMARY KEY, rank INTEGER, words TEXT)")
        db.execute("CREATE TEMP TABLE removed_names (rank INTEGER, words TEXT)")

    def add(self, record: int, names: Names) -> None:
        """Add a record that the index does not hold."""
        self._records.append((record, names.packed))
        own_bits = record << RECORD_SHIFT
        for key, (rank, words) in enumerate(names.documents, record * MOST_NAMES):
            self._documents.append((key, rank | own_bits, words))
        if len(self._records) + len(self._documents) > _WAITING_NAMES:
            self._save()

    def _save(self) -> None:
        self._db.executemany("INSERT INTO names VALUES (?, ?)", self._records)
        self._db.executemany("INSERT INTO added_names VALUES (?, ?, ?)", self._documents)
        self._new_words.update(" ".join([words for _, _, words in self._documents]).split())
        self._records, self._documents = [], []
        if len(self._new_words) > _WORDS_IN_MEMORY:
            self._save_words()

    def remove(self, record: int) -> None:
        """Remove a record's names, if it has any."""
        if self._records:
            self._save()
        row = self._db.execute("SELECT packed FROM names WHERE record = ?", (record,)).fetchone()
        if row is None:
            return
        self._db.execute("DELETE FROM names WHERE record = ?", (record,))
        keys = record * MOST_NAMES, (record + 1) * MOST_NAMES
        if not self._db.execute("DELETE FROM added_names WHERE key >= ? AND key < ?", keys).rowcount:
            self._db.executemany(
                "INSERT INTO removed_names VALUES (?, ?)",
                [(rank | record << RECORD_SHIFT, words) for rank, words in Unpacked(row[0]).documents()],
            )

    def flush(self) -> None:
        """Bring the full-text index and the list of words up to date."""
        self._save()
        self._db.execute(
            "INSERT INTO name_index (name_index, rowid, words) "
            "SELECT 'delete', rank, words FROM removed_names ORDER BY rank"
        )
        self._db.execute(
            "INSERT INTO name_index (rowid, words) SELECT rank, words FROM added_names ORDER BY rank"
        )
        for table in ("added_names", "removed_names"):
            self._db.execute(f"DELETE FROM {table}")
        self._save_words()

    def discard(self) -> None:
        """Forget the changes since the last flush, after a rollback."""
        self._records, self._documents = [], []
        self._new_words.clear()

    def pages(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM name_index_data").fetchone()[0])

    def optimize(self, advance: Callable[[int], None] = lambda _pages: None) -> None:
        """Merge the full-text index into one segment, which makes look-ups quicker.

        Outside a transaction each step is committed, so the file never holds the index twice.
        """
        pages = -_MERGED_PAGES  # the sign asks for all segments, and is for the first step only
        while True:
            before = self._db.total_changes
            self._db.execute("INSERT INTO name_index (name_index, rank) VALUES ('merge', ?)", (pages,))
            if self._db.total_changes - before < 2:
                return
            advance(pages := _MERGED_PAGES)

    def _save_words(self) -> None:
        words = sorted(word[:LONGEST_WORD] for word in self._new_words if word[0].isalpha())
        self._db.executemany("INSERT OR IGNORE INTO name_words VALUES (?)", zip(words))
        self._new_words.clear()
