"""Groups triples into records, by way of a temporary SQLite file, since they may come in any order."""

import marshal
import sqlite3
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import groupby

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import TYPE, iri_of, is_blank, term
from gnd2rdf.readers.rdf.spelling import Triple, canonical

UNNAMED = "urn:gnd2rdf:unnamed:"

Run = list[tuple[bool, str, str]]
"""Neighbouring triples of one record: whether the subject is its /about node, predicate and object."""

_ABOUT = "/about>"
# Each version of a record has these properties once.
_IDENTITY = {term(name) for name in ("wdrs:describedby", "gndo:gndIdentifier", "skos:notation")}
_SCHEMA = """
    PRAGMA journal_mode = OFF;
    PRAGMA cache_size = -16000;
    CREATE TABLE runs (id INTEGER PRIMARY KEY, record TEXT, data BLOB);
    CREATE TABLE blanks (id INTEGER PRIMARY KEY, node TEXT, data BLOB);
    CREATE TABLE later_versions (run INTEGER PRIMARY KEY, data BLOB);
    CREATE TABLE reached (id INTEGER PRIMARY KEY);
    CREATE TABLE linked (node TEXT PRIMARY KEY);
"""


class Spool:
    def __init__(self, file: str) -> None:
        self._file = file
        self._count = 0
        # The empty name asks for a file that exists only once the cache is full, and is deleted on exit.
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript(_SCHEMA)

    def close(self) -> None:
        self._db.close()

    def fill(self, triples: Iterable[Triple]) -> None:
        try:
            self._fill(triples)
            self._db.execute("CREATE INDEX runs_by_record ON runs (record)")
            self._db.execute("CREATE INDEX blanks_by_node ON blanks (node)")
        except sqlite3.OperationalError as error:
            raise InputError(
                f"{self._file}: no room to sort its triples ({error}); set TMPDIR to a folder with more space"
            ) from None

    def _fill(self, triples: Iterable[Triple]) -> None:
        record = written = ""
        run: Run = []
        blanks: dict[str, Pairs] = {}
        pairs: Pairs | None = None
        about = False
        for subject, predicate, value in triples:
            if subject != written:
                written, node = subject, canonical(subject)
                if len(blanks) > 2000:
                    self._add_blanks(blanks)
                if is_blank(node):
                    pairs = blanks.setdefault(node, [])
                else:
                    pairs, about = None, node.endswith(_ABOUT)
                    owner = node[: -len(_ABOUT)] + ">" if about else node
                    if owner != record:
                        self._add_run(record, run)
                        record, run = owner, []
            if pairs is None:
                run.append((about, canonical(predicate), canonical(value)))
            else:
                pairs.append((canonical(predicate), canonical(value)))
        self._add_run(record, run)
        self._add_blanks(blanks)

    def _add_run(self, record: str, run: Run) -> None:
        if run:
            self._db.execute("INSERT INTO runs VALUES (NULL, ?, ?)", (record, marshal.dumps(run)))

    def _add_blanks(self, blanks: dict[str, Pairs]) -> None:
        rows = ((node, marshal.dumps(pairs)) for node, pairs in blanks.items())
        self._db.executemany("INSERT INTO blanks VALUES (NULL, ?, ?)", rows)
        blanks.clear()

    def descriptions(self) -> Iterator[Description]:
        starts = "SELECT id, record, id = (SELECT min(id) FROM runs WHERE record = r.record) FROM runs r"
        for run, record, is_first in self._db.execute(f"{starts} ORDER BY id"):
            for version in self._first_versions(record) if is_first else self._later_versions(run):
                nodes: dict[str, Pairs] = {
                    record: [(p, o) for about, p, o in version if not about],
                    record[:-1] + _ABOUT: [(p, o) for about, p, o in version if about],
                }
                yield self._describe({node: pairs for node, pairs in nodes.items() if pairs})
        yield from self._unnamed()

    def _first_versions(self, record: str) -> list[Run]:
        """The versions in a record's first run. Later ones are saved, to keep the input's order."""
        rows = self._db.execute("SELECT id, data FROM runs WHERE record = ? ORDER BY id", (record,))
        runs = {run: _cut(marshal.loads(data)) for run, data in rows}
        pieces = [piece for cut in runs.values() for piece in cut]
        if len(pieces) > 1 and not _are_versions(pieces):
            return [[triple for piece in pieces for triple in piece]]
        first = runs.pop(min(runs))
        for run, versions in runs.items():
            self._db.execute("INSERT INTO later_versions VALUES (?, ?)", (run, marshal.dumps(versions)))
        return first

    def _later_versions(self, run: int) -> list[Run]:
        row = self._db.execute("SELECT data FROM later_versions WHERE run = ?", (run,)).fetchone()
        return marshal.loads(row[0]) if row else []

    def _unnamed(self) -> Iterator[Description]:
        """Blank nodes that no record reaches: first the roots of their trees, then what is left of rings."""
        left = "FROM blanks WHERE id NOT IN reached"
        for (data,) in self._db.execute(f"SELECT data {left}"):
            linked = [(value,) for _, value in marshal.loads(data) if is_blank(value)]
            self._db.executemany("INSERT OR IGNORE INTO linked VALUES (?)", linked)
        for condition in "node NOT IN linked", "1":
            last = 0
            following = f"SELECT id, node {left} AND id > ? AND {condition} ORDER BY id LIMIT 1"
            while row := self._db.execute(following, (last,)).fetchone():
                last, node = row
                yield self._describe({node: self._blank(node)})

    def _blank(self, node: str) -> Pairs:
        pairs: Pairs = []
        for row, data in self._db.execute("SELECT id, data FROM blanks WHERE node = ? ORDER BY id", (node,)):
            self._db.execute("INSERT OR IGNORE INTO reached VALUES (?)", (row,))
            pairs += marshal.loads(data)
        return pairs

    def _describe(self, nodes: dict[str, Pairs]) -> Description:
        """Add the blank nodes that these nodes reach, and label them by the content of the whole."""
        self._count += 1
        subjects = list(nodes)
        for subject in subjects:
            nodes[subject] = list(dict.fromkeys(nodes[subject]))
            for _, value in nodes[subject]:
                if is_blank(value) and value not in nodes:
                    nodes[value] = self._blank(value)
                    subjects.append(value)
        numbers = {node: str(n) for n, node in enumerate(subjects) if is_blank(node)}
        named = subjects[0] not in numbers
        # Two equal trees of blank nodes can be told apart only by their place in the input.
        digest = blake2b(b"" if named else f"{self._file!a}#{self._count}".encode(), digest_size=12)
        for subject, pairs in nodes.items():
            text = numbers.get(subject, subject) + "".join([p + numbers.get(o, o) for p, o in pairs])
            digest.update(text.encode())
        stem = digest.hexdigest()
        labels = {node: f"_:r{stem}n{number}" for node, number in numbers.items()}
        return Description(
            iri_of(subjects[0]) if named else UNNAMED + stem,
            {
                labels.get(s, s): [(p, labels.get(o, o)) for p, o in pairs]
                for s, pairs in nodes.items()
                if pairs
            },
            Place(self._file, self._count),
        )


def _identity(piece: Run) -> list[str]:
    return [predicate for about, predicate, _ in piece if predicate in _IDENTITY and not about]


def _cut(run: Run) -> list[Run]:
    """Split a run into versions of its record. One starts at an rdf:type if the identity then recurs."""
    stated = _identity(run)
    if len(stated) == len(set(stated)):
        return [run]
    starts = [n for n in range(1, len(run)) if run[n][:2] == (False, TYPE) != run[n - 1][:2]]
    pieces: list[Run] = []
    for start, end in zip([0, *starts], [*starts, len(run)], strict=True):
        fragment = run[start:end]
        if pieces and set(_identity(fragment)).isdisjoint(_identity(pieces[-1])):
            pieces[-1] += fragment
        else:
            pieces.append(fragment)
    return pieces


def _are_versions(pieces: list[Run]) -> bool:
    """Whether each piece is a whole record. In doubt they are one record, as RDF itself would have it."""

    def is_whole(piece: Run) -> bool:
        identity = _identity(piece)
        about_blocks = sum(about for about, _ in groupby(triple[0] for triple in piece))
        return (
            (piece[0][1] == TYPE or piece[0][1] in _IDENTITY)
            and len(identity) == len(set(identity)) > 0
            and about_blocks == (term("wdrs:describedby") in identity)
        )

    return all(map(is_whole, pieces))
