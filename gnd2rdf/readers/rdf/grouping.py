"""Groups triples into records, by way of a temporary SQLite file, since they may come in any order."""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from hashlib import blake2b
from itertools import groupby

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import LABEL, iri_of, is_blank, is_iri
from gnd2rdf.readers import limits
from gnd2rdf.readers.damage import Unreadable
from gnd2rdf.readers.rdf import spooled, versions
from gnd2rdf.readers.rdf.blank_nodes import BlankNodes, scoped
from gnd2rdf.readers.rdf.spelling import LINK_NAME, Triple, canonical
from gnd2rdf.readers.rdf.versions import Run, Version
from gnd2rdf.text.controls import spelt_out

UNNAMED = "urn:gnd2rdf:unnamed:"

_ABOUT = "/about>"
_PORTION_BYTES = 1 << 18
_TRIPLE_BYTES = 100
"""What a triple counts for beside its text, towards `limits.RDF_RECORD_BYTES`."""
_canonical_predicate = lru_cache(maxsize=1024)(canonical)
_SCHEMA = """
    PRAGMA journal_mode = OFF;
    PRAGMA cache_size = -16000;
    CREATE TABLE runs (id INTEGER PRIMARY KEY, record TEXT, file INT, size INT, label TEXT, data BLOB);
    CREATE TABLE targets (record TEXT PRIMARY KEY, label TEXT, linked INTEGER);
    CREATE TABLE link_names (record TEXT PRIMARY KEY, label TEXT);
    CREATE TABLE later_versions (run INTEGER, data BLOB);
    CREATE INDEX later_versions_by_run ON later_versions (run);
"""
_FIND_TARGETS = """
    INSERT INTO targets SELECT record, min(label), 0 FROM runs
    WHERE record IN (SELECT record FROM runs WHERE label NOT NULL)
    GROUP BY record HAVING count(label) = count(*)
"""
# Thousands of links may each have brought the same name for a record. It is taken once from each file.
_RUNS = """
    SELECT file, id, size, data FROM runs WHERE record = ?1 AND label IS NULL
    UNION ALL
    SELECT file, min(id), size, data FROM runs WHERE record = ?1 AND label NOT NULL GROUP BY file, data
    ORDER BY 2
"""
_ADD_LINK_NAMES = """
    INSERT INTO targets SELECT record, label, 1 FROM link_names WHERE record NOT IN (SELECT record FROM runs)
"""


class Spool:
    """Takes the triples of any number of files, and then gives their records."""

    def __init__(self) -> None:
        self._files: list[str] = []
        self._line_files: list[int] = []
        self._counts: Counter[int] = Counter()
        self._has_targets = False
        self._runs = self._last_given = 0
        # The empty name asks for a file that exists only once the cache is full, and is deleted on exit.
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript(_SCHEMA)
        self._blanks = BlankNodes(self._db)

    def close(self) -> None:
        self._db.close()

    def share_given(self) -> float:
        """How far `descriptions` has come, from 0 to 1."""
        return self._last_given / (self._runs or 1)

    def add(self, triples: Iterable[Triple], name: str, by_line: bool = False) -> bool:
        """Add a file, and say whether it has any triple. A file `by_line` may be a part of a larger one."""
        file = len(self._files)
        self._files.append(name)
        if by_line:
            self._line_files.append(file)
        with self._explained():
            return self._add(triples, file)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except Unreadable as error:
            raise InputError(f"{self._files[-1]}: {error.message}") from None
        except sqlite3.OperationalError as error:
            raise InputError(
                f"{self._files[-1]}: no room to sort its triples ({error}); "
                "set TMPDIR to a folder with more space"
            ) from None

    def _add(self, triples: Iterable[Triple], file: int) -> bool:
        record = written = source = ""
        run: Run = []
        blanks: dict[str, Pairs] = {}
        links: set[tuple[str, str]] = set()
        about = in_blank = False
        run_size = unsaved = 0
        for subject, predicate, value in triples:
            if predicate == LINK_NAME:
                row = canonical(subject), canonical(value)
                self._db.execute("INSERT OR REPLACE INTO link_names VALUES (?, ?)", row)
                continue
            if subject != written:
                written, node = subject, canonical(subject)
                if in_blank := is_blank(node):
                    source = scoped(node, file)
                else:
                    about = node.endswith(_ABOUT)
                    source = node[: -len(_ABOUT)] + ">" if about else node
                    if source != record:
                        self._add_run(record, file, run_size, run)
                        record, run, run_size = source, [], 0
            predicate, value = _canonical_predicate(predicate), canonical(value)
            size = len(predicate) + len(value) + _TRIPLE_BYTES
            if value[0] == "_":
                value = scoped(value, file)
                links.add((value, source))
            if in_blank:
                blanks.setdefault(source, []).append((predicate, value))
            else:
                run.append((about, predicate, value))
                if (run_size := run_size + size) > limits.RDF_RECORD_BYTES:
                    raise self._too_large(record, file)
            if (unsaved := unsaved + size + len(source)) > _PORTION_BYTES:
                self._blanks.add(file, blanks, links)
                blanks, links, unsaved = {}, set(), 0
        self._add_run(record, file, run_size, run)
        self._blanks.add(file, blanks, links)
        return bool(written)

    def _add_run(self, record: str, file: int, size: int, run: Run) -> None:
        if run:
            label = min(run)[2] if versions.is_only_labels(run) else None
            row = record, file, size, label, spooled.dumps(run)
            self._db.execute("INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?)", row)
            self._runs += 1

    def descriptions(self) -> Iterator[Description]:
        """The records in the order of their first triples, then the blank nodes that belong to none."""
        with self._explained():
            self._db.execute("CREATE INDEX runs_by_record ON runs (record)")
            self._blanks.finish(self._line_files)
            found = self._db.execute(_FIND_TARGETS).rowcount + self._db.execute(_ADD_LINK_NAMES).rowcount
            self._has_targets = found > 0
            yield from self._records("record NOT IN (SELECT record FROM targets)")
            for iri, node, file in self._blanks.shared():
                yield self._describe({iri: self._blanks.take(node)}, file)
            for node, file in self._blanks.unreached():
                yield self._describe({node: self._blanks.take(node)}, file)
            if self._has_targets:
                yield from self._records("record IN (SELECT record FROM targets WHERE NOT linked)")

    def _records(self, condition: str) -> Iterator[Description]:
        is_first = "id = (SELECT min(id) FROM runs WHERE record = r.record)"
        starts = f"SELECT id, record, file, {is_first} FROM runs r WHERE {condition} ORDER BY id"
        for run, record, file, first in self._db.execute(starts):
            self._last_given = max(self._last_given, run)
            for version in self._first_versions(record, run) if first else self._later_versions(run):
                nodes: dict[str, Pairs] = {
                    record: [(p, o) for about, p, o in version if not about],
                    record[:-1] + _ABOUT: [(p, o) for about, p, o in version if about],
                }
                roots = {node: [self._blanks.renamed(pairs)] for node, pairs in nodes.items() if pairs}
                yield self._describe(roots, file)

    def _first_versions(self, record: str, first_run: int) -> list[Run]:
        """The versions in a record's first run. Later ones are saved, to keep the input's order."""
        rows = self._db.execute(_RUNS, (record,))
        files: list[list[Version]] = []
        total = 0
        for file, own_rows in groupby(rows, lambda row: row[0]):
            runs = []
            for _, number, size, data in own_rows:
                if (total := total + size) > limits.RDF_RECORD_BYTES:
                    raise self._too_large(record, file)
                runs.append((number, spooled.loads(data)))
            files.append(versions.in_one_file(runs))
        found = versions.across_files(files)
        if later := [(run, spooled.dumps(version)) for run, version in found if run != first_run]:
            self._db.executemany("INSERT INTO later_versions VALUES (?, ?)", later)
        return [version for run, version in found if run == first_run]

    def _later_versions(self, run: int) -> list[Run]:
        rows = self._db.execute("SELECT data FROM later_versions WHERE run = ? ORDER BY rowid", (run,))
        return [spooled.loads(data) for (data,) in rows]

    def _describe(self, roots: Mapping[str, Iterable[Pairs]], file: int) -> Description:
        """Add the blank nodes that these nodes reach, and label them by the content of the whole."""
        self._counts[file] += 1
        place = Place(self._files[file], self._counts[file])
        nodes = self._with_blank_nodes(roots, file)
        if self._has_targets:
            nodes |= self._labelled_targets(nodes)
        first = next(iter(nodes))
        numbers = {node: str(n) for n, node in enumerate(nodes) if is_blank(node)}
        # Two equal trees of blank nodes can be told apart only by their place in the input.
        digest = blake2b(
            f"{place.file!a}#{place.number}".encode() if first in numbers else b"", digest_size=12
        )
        for subject, pairs in nodes.items():
            text = numbers.get(subject, subject) + "".join([p + numbers.get(o, o) for p, o in pairs])
            digest.update(text.encode())
        stem = digest.hexdigest()
        labels = {node: f"_:r{stem}n{number}" for node, number in numbers.items()}
        return Description(
            UNNAMED + stem if first in numbers else iri_of(first),
            {
                labels.get(s, s): [(p, labels.get(o, o)) for p, o in pairs]
                for s, pairs in nodes.items()
                if pairs
            },
            place,
        )

    def _with_blank_nodes(self, roots: Mapping[str, Iterable[Pairs]], file: int) -> dict[str, Pairs]:
        nodes: dict[str, Pairs] = {root: [] for root in roots}
        subjects, size = list(nodes), 0
        for subject in subjects:
            pairs: Pairs = []
            for portion in roots.get(subject) or self._blanks.take(subject):
                size += sum([len(p) + len(o) for p, o in portion]) + _TRIPLE_BYTES * len(portion)
                if size > limits.RDF_RECORD_BYTES:
                    raise self._too_large(subjects[0], file)
                pairs += portion
            nodes[subject] = list(dict.fromkeys(pairs))
            for _, value in pairs:
                if value[0] == "_" and value not in nodes:
                    nodes[value] = []
                    subjects.append(value)
        return nodes

    def _labelled_targets(self, nodes: dict[str, Pairs]) -> dict[str, Pairs]:
        """The link targets of which the input has only a label or a name. They are no records."""
        found = {}
        for target in dict.fromkeys(o for pairs in nodes.values() for _, o in pairs if is_iri(o)):
            if row := self._db.execute(
                "SELECT label, linked FROM targets WHERE record = ?", (target,)
            ).fetchone():
                found[target] = [(LABEL, row[0])]
                if not row[1]:
                    self._db.execute("UPDATE targets SET linked = 1 WHERE record = ?", (target,))
        return found

    def _too_large(self, record: str, file: int) -> InputError:
        what = "a blank node" if is_blank(record) else spelt_out(record[:200])
        return InputError(
            f"{self._files[file]}: the triples about {what} take more than the limit of "
            f"{limits.RDF_RECORD_BYTES // limits.MB} MB for one record; remove it, or some of them"
        )
