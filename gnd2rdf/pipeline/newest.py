"""The newest version of each record that a selection has seen, and the redirects, in a temporary file."""

from collections.abc import Iterator
from pathlib import Path

from gnd2rdf.pipeline.id_set import scratch_database, writing
from gnd2rdf.pipeline.selection import Seen

_SCHEMA = """
    PRAGMA cache_size = -32000;
    CREATE TABLE versions (iri TEXT PRIMARY KEY, modified, taken, links, ever_taken) WITHOUT ROWID;
    CREATE TABLE redirects (address TEXT PRIMARY KEY, successor TEXT) WITHOUT ROWID;
"""
# As in a store, the later of two versions wins unless it is dated earlier.
_IS_OLDER = "excluded.modified != '' AND excluded.modified < modified"
_ADD = f"""
    INSERT INTO versions VALUES (?1, ?2, ?3, ?4, ?3) ON CONFLICT DO UPDATE SET
        modified = max(modified, excluded.modified),
        taken = CASE WHEN {_IS_OLDER} THEN taken ELSE excluded.taken END,
        links = CASE WHEN {_IS_OLDER} THEN links ELSE excluded.links END,
        ever_taken = ever_taken OR excluded.taken
"""


class NewestVersions:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._db = scratch_database(path, _SCHEMA)

    def add(self, seen: Seen) -> None:
        with writing(self._db, self._path):
            self._db.executemany(_ADD, seen.versions)
            self._db.executemany("INSERT OR REPLACE INTO redirects VALUES (?, ?)", seen.redirects)

    def links(self) -> Iterator[str]:
        for (links,) in self._db.execute("SELECT links FROM versions WHERE links != ''"):
            yield from links.split("\n")

    def successor(self, address: str) -> str | None:
        row = self._db.execute("SELECT successor FROM redirects WHERE address = ?", (address,)).fetchone()
        return row[0] if row else None

    def not_taken(self) -> Iterator[tuple[str, str]]:
        """IRI and time of change."""
        return self._db.execute("SELECT iri, modified FROM versions WHERE NOT taken")

    def taken_when_older(self) -> Iterator[str]:
        return (iri for (iri,) in self._db.execute("SELECT iri FROM versions WHERE ever_taken AND NOT taken"))

    def clear(self) -> None:
        with writing(self._db, self._path):
            self._db.execute("DELETE FROM versions")

    def close(self) -> None:
        self._db.close()
