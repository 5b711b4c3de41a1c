"""The blank nodes of RDF input, kept in SQLite until the records that reach them are put together."""

import sqlite3
from collections.abc import Iterator
from hashlib import blake2b

from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import is_blank
from gnd2rdf.readers.rdf import spooled

SHARED = "urn:gnd2rdf:shared:"
_MOST_COPIED = 50
"""A shared blank node with more triples gets an IRI, since a copy for each record takes quadratic space."""

_SCHEMA = """
    CREATE TABLE blanks (id INTEGER PRIMARY KEY, node TEXT, file INTEGER, triples INTEGER, data BLOB);
    CREATE TABLE links (node TEXT, file INTEGER, source TEXT);
    CREATE TABLE renamed (node TEXT PRIMARY KEY, name TEXT);
    CREATE TABLE reached (id INTEGER PRIMARY KEY);
    CREATE TABLE linked (node TEXT PRIMARY KEY);
    CREATE TABLE line_files (file INTEGER PRIMARY KEY);
    CREATE TABLE shared (iri TEXT PRIMARY KEY, node TEXT UNIQUE, file INTEGER);
"""
# A label that two files of N-Triples use is one node, unless each of them both links to it and describes it.
_JOIN_CUT_NODES = """
    CREATE TABLE uses AS
        SELECT node, substr(node, 1, instr(node, ' ')) AS label, max(link) AS link, min(link) = 0 AS described
        FROM (SELECT node, file, 0 AS link FROM blanks UNION ALL SELECT node, file, 1 FROM links)
        WHERE file IN line_files GROUP BY node;
    INSERT INTO renamed SELECT node, label FROM uses WHERE label IN (
        SELECT label FROM uses GROUP BY label
        HAVING count(*) > 1 AND max(link) AND max(described) AND sum(link AND described) < 2);
    UPDATE blanks SET node = substr(node, 1, instr(node, ' ')) WHERE node IN (SELECT node FROM renamed);
    UPDATE links SET node = substr(node, 1, instr(node, ' ')) WHERE node IN (SELECT node FROM renamed);
    DROP TABLE uses;
"""
_RENAME_JOINED_NODES = """
    UPDATE renamed SET name = (SELECT iri FROM shared WHERE shared.node = name)
    WHERE name IN (SELECT node FROM shared)
"""


def scoped(node: str, file: int) -> str:
    """A label that no other file has."""
    return f"{node} {file}"


class BlankNodes:
    """Takes `scoped` labels. After `finish`, `renamed` must be applied to the triples that link to them."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._any_renamed = False
        db.executescript(_SCHEMA)

    def add(self, file: int, nodes: dict[str, Pairs], links: set[tuple[str, str]]) -> None:
        """Save triples of blank nodes, and `links`: each blank node with a subject that links to it."""
        rows = ((node, file, len(pairs), spooled.dumps(pairs)) for node, pairs in nodes.items())
        self._db.executemany("INSERT INTO blanks VALUES (NULL, ?, ?, ?, ?)", rows)
        self._db.executemany("INSERT INTO links VALUES (?, ?, ?)", ((n, file, source) for n, source in links))

    def finish(self, line_files: list[int]) -> None:
        """`line_files` have a triple on each line, so they may be parts of one file that was cut."""
        if len(line_files) > 1:
            self._db.executemany("INSERT INTO line_files VALUES (?)", zip(line_files))
            self._db.executescript(_JOIN_CUT_NODES)
            self._any_renamed = bool(self._db.execute("SELECT 1 FROM renamed").fetchone())
        self._db.execute("CREATE INDEX blanks_by_node ON blanks (node)")
        candidates = """SELECT node, min(file), min(source) FROM links
            GROUP BY node HAVING min(source) < max(source)"""
        for number, (node, file, source) in enumerate(self._db.execute(candidates)):
            if self._is_large(node):
                self._give_iri(node, file, source, number)
        self._db.execute(_RENAME_JOINED_NODES)
        if self._db.execute("INSERT OR REPLACE INTO renamed SELECT node, iri FROM shared").rowcount:
            self._any_renamed = True

    def renamed(self, pairs: Pairs) -> Pairs:
        if not self._any_renamed:
            return pairs
        return [(predicate, self._name(value) if is_blank(value) else value) for predicate, value in pairs]

    def take(self, node: str) -> Iterator[Pairs]:
        """The triples of a node, in portions. It then counts as reached."""
        for row, data in self._db.execute("SELECT id, data FROM blanks WHERE node = ? ORDER BY id", (node,)):
            self._db.execute("INSERT OR IGNORE INTO reached VALUES (?)", (row,))
            yield self.renamed(spooled.loads(data))

    def shared(self) -> Iterator[tuple[str, str, int]]:
        """IRI term, label and file of each node that was too large to be copied."""
        return iter(self._db.execute("SELECT iri, node, file FROM shared ORDER BY rowid"))

    def unreached(self) -> Iterator[tuple[str, int]]:
        """Label and file of the nodes not yet taken: first the roots of trees, then what is left of rings."""
        left = "FROM blanks WHERE id NOT IN reached"
        for (data,) in self._db.execute(f"SELECT data {left}"):
            linked = [(value,) for _, value in self.renamed(spooled.loads(data)) if is_blank(value)]
            self._db.executemany("INSERT OR IGNORE INTO linked VALUES (?)", linked)
        for condition in "node NOT IN linked", "1":
            last = 0
            following = f"SELECT id, node, file {left} AND id > ? AND {condition} ORDER BY id LIMIT 1"
            while row := self._db.execute(following, (last,)).fetchone():
                last, node, file = row
                yield node, file

    def _name(self, node: str) -> str:
        row = self._db.execute("SELECT name FROM renamed WHERE node = ?", (node,)).fetchone()
        return str(row[0]) if row else node

    def _is_large(self, start: str) -> bool:
        nodes, total = [start], 0
        for node in nodes:
            for row, triples in self._db.execute("SELECT id, triples FROM blanks WHERE node = ?", (node,)):
                if (total := total + triples) > _MOST_COPIED:
                    return True
                (data,) = self._db.execute("SELECT data FROM blanks WHERE id = ?", (row,)).fetchone()
                values = dict.fromkeys(value for _, value in self.renamed(spooled.loads(data)))
                nodes += [value for value in values if is_blank(value) and value not in nodes]
        return False

    def _give_iri(self, node: str, file: int, source: str, number: int) -> None:
        """The IRI follows from the content, so that it is the same in each run and syntax."""
        total = 0
        for (data,) in self._db.execute("SELECT data FROM blanks WHERE node = ?", (node,)):
            total += sum(_hash(p + ("" if is_blank(o) else o)) for p, o in spooled.loads(data))
        iri = f"{SHARED}{_hash(str(total) + ('' if is_blank(source) else source)):024x}"
        if self._db.execute("SELECT 1 FROM shared WHERE iri = ?", (f"<{iri}>",)).fetchone():
            iri += f"-{number}"
        self._db.execute("INSERT INTO shared VALUES (?, ?, ?)", (f"<{iri}>", node, file))


def _hash(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=12).digest())
