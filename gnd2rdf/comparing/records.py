"""Matches the records of two sides by their IRIs, in a temporary SQLite file."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from heapq import merge
from typing import NamedTuple

from gnd2rdf.comparing.names import HEADINGS, Difference, is_about_preferred_name
from gnd2rdf.comparing.statements import differences
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import TYPE, is_blank, term
from gnd2rdf.readers.rdf import UNNAMED
from gnd2rdf.store import nodes as n
from gnd2rdf.store.packing import pack, unpack
from gnd2rdf.store.rivals import about_rivals, are_rivals, bearer_of
from gnd2rdf.store.versions import version_of

OLD, NEW = "old", "new"
CHANGES = ("added", "removed", "redirected", "changed")

_SCHEME = (TYPE, term("skos:ConceptScheme"))
_DRAFT = "urn:gnd2rdf:draft:"
_SCHEMA = """
    PRAGMA journal_mode = OFF;
    PRAGMA cache_size = -32000;
    CREATE TABLE old (iri TEXT UNIQUE, status, modified, heading TEXT, rest TEXT, packed, place);
    CREATE TABLE new (iri TEXT UNIQUE, status, modified, heading TEXT, rest TEXT, packed, place);
    CREATE TABLE merged (iri TEXT, survivor TEXT, PRIMARY KEY (iri, survivor)) WITHOUT ROWID;
    CREATE TABLE drafts (new TEXT PRIMARY KEY, old TEXT UNIQUE);
"""
_ADD = "INSERT OR {} INTO {} VALUES (?, ?, ?, ?, ?, ?, ?)"
# A draft's IRI is a hash of its content. So a corrected draft is known by what has stayed the same.
_MATCH_DRAFTS = """
    INSERT INTO drafts
    SELECT max(CASE WHEN is_new THEN iri END), max(CASE WHEN NOT is_new THEN iri END) FROM (
        SELECT iri, {0}, 0 AS is_new FROM old
        WHERE {0} != '' AND iri NOT IN (SELECT iri FROM new) AND iri NOT IN (SELECT old FROM drafts)
        UNION ALL SELECT iri, {0}, 1 FROM new
        WHERE {0} != '' AND iri NOT IN (SELECT iri FROM old) AND iri NOT IN (SELECT new FROM drafts)
    ) GROUP BY {0} HAVING count(*) = 2 AND sum(is_new) = 1
"""
_IN_NEW = """
    SELECT new.iri, new.status, new.packed, old.iri, old.status, old.packed FROM new
    LEFT JOIN drafts ON drafts.new = new.iri LEFT JOIN old ON old.iri = coalesce(drafts.old, new.iri)
    WHERE old.packed IS NOT new.packed ORDER BY new.iri
"""
_ONLY_IN_OLD = """
    SELECT iri, packed, (SELECT min(survivor) FROM merged WHERE merged.iri = old.iri AND status = 'live')
    FROM old WHERE iri NOT IN (SELECT iri FROM new) AND iri NOT IN (SELECT old FROM drafts) ORDER BY iri
"""


class Row(NamedTuple):
    """What is kept of a record. It is small and picklable, so that workers can make it."""

    iri: str
    status: str
    modified: str
    heading: str
    """For a draft: its classes and preferred name."""
    rest: str
    """For a draft that has more than a preferred name: a hash of that."""
    packed: bytes
    place: str
    merged: tuple[str, ...]


@dataclass
class ChangedRecord:
    iri: str
    change: str
    """One of CHANGES."""
    name: tuple[str, str] | None
    """Property and literal of its preferred name."""
    differences: list[Difference]


def rows_of(descriptions: Iterable[Description], *, as_stored: bool = False) -> list[Row]:
    """A concept scheme stands in the RDF of the profile skos, but is no record."""
    return [_row(d, as_stored) for d in descriptions if _SCHEME not in d.nodes.get(f"<{d.iri}>", ())]


def _row(description: Description, as_stored: bool) -> Row:
    iri, nodes = description.iri, description.nodes
    if iri.startswith(UNNAMED):
        # Blank nodes outside any record are known only by what they say.
        iri, root = UNNAMED + n.fingerprint(nodes), next(iter(nodes))
        description = Description(iri, {f"<{iri}>": nodes[root], **nodes}, description.place)
    version = version_of(description)
    # A version keeps only the marker of a redirected or deleted record.
    packed = version.packed if as_stored or version.status == "live" else pack(description.nodes, {})
    heading, rest = _draft_keys(iri, nodes) if iri.startswith(_DRAFT) else ("", "")
    return Row(
        iri, version.status, version.modified, heading, rest, packed, str(description.place), version.merged
    )


def _draft_keys(iri: str, nodes: n.Nodes) -> tuple[str, str]:
    pairs, hashes = nodes.get(f"<{iri}>", []), n.content_hashes(nodes)
    heading = sorted(value for predicate, value in pairs if predicate == TYPE or predicate in HEADINGS)
    others = [(p, o) for p, o in pairs if p not in (TYPE, n.DESCRIBED_BY) and not is_about_preferred_name(p)]
    rest = sorted(p + (hashes[o] if is_blank(o) else o) for p, o in others)
    return n.digest(" ".join(heading)), n.digest(" ".join(rest)) if rest else ""


class Comparison:
    def __init__(self, on_notice: Callable[[str], None]) -> None:
        self.on_notice = on_notice
        # The empty name asks for a file that exists only once the cache is full, and is deleted on exit.
        self._db = sqlite3.connect("")
        self._db.executescript(_SCHEMA)

    def close(self) -> None:
        self._db.close()

    def add(self, side: str, rows: Iterable[Row]) -> None:
        """Add records to OLD or NEW. Of two versions of a record the newer counts, or else the later."""
        with _explained():
            add = _ADD.format("IGNORE", side)
            for row in rows:
                if not self._db.execute(add, row[:-1]).rowcount:
                    self._add_version(side, row)
                if side == NEW and row.merged and row.status == "live":
                    merged = [(iri, row.iri) for iri in row.merged]
                    self._db.executemany("INSERT OR IGNORE INTO merged VALUES (?, ?)", merged)

    def _add_version(self, side: str, row: Row) -> None:
        held = Row(*self._db.execute(f"SELECT *, '' FROM {side} WHERE iri = ?", (row.iri,)).fetchone())
        if held.status == row.status == "live" and held.packed != row.packed:
            earlier, later = (bearer_of(row.iri, unpack(one.packed)[0]) for one in (held, row))
            if are_rivals(row.iri, earlier, later):
                self.on_notice(about_rivals(earlier, held.place, later, row.place))
        if not row.modified or row.modified >= held.modified:
            self._db.execute(_ADD.format("REPLACE", side), row[:-1])

    def size(self, side: str) -> int:
        return int(self._db.execute(f"SELECT count(*) FROM {side}").fetchone()[0])

    def changes(self) -> Iterator[ChangedRecord]:
        """The records that differ, in the order of their IRIs."""
        with _explained():
            for key in "heading", "rest":
                self._db.execute(_MATCH_DRAFTS.format(key))
            yield from merge(self._in_new(), self._only_in_old(), key=lambda record: record.iri)

    def _in_new(self) -> Iterator[ChangedRecord]:
        for iri, status, packed, old_iri, old_status, old_packed in self._db.execute(_IN_NEW):
            nodes, old_nodes = unpack(packed)[0], unpack(old_packed)[0] if old_iri else {}
            pairs, old_pairs = nodes.get(f"<{iri}>", []), old_nodes.get(f"<{old_iri}>", [])
            name = _name(pairs) or _name(old_pairs)
            successors = _successors(iri, nodes)
            if status == "redirected" and successors != _successors(old_iri, old_nodes):
                yield ChangedRecord(
                    iri, "redirected", name, [Difference(n.REPLACED_BY, new=o) for o in successors]
                )
            elif status == "deleted" != old_status:
                yield ChangedRecord(iri, "removed", name, [Difference(n.DEPRECATED, new=n.TRUE)])
            elif not old_iri:
                yield ChangedRecord(iri, "added", name, [])
            elif found := differences(old_iri, old_nodes, iri, nodes):
                yield ChangedRecord(iri, "changed", name, found)

    def _only_in_old(self) -> Iterator[ChangedRecord]:
        for iri, packed, survivor in self._db.execute(_ONLY_IN_OLD):
            name = _name(unpack(packed)[0].get(f"<{iri}>", []))
            if survivor:
                yield ChangedRecord(iri, "redirected", name, [Difference(n.REPLACED_BY, new=f"<{survivor}>")])
            else:
                yield ChangedRecord(iri, "removed", name, [])


def _name(pairs: Pairs) -> tuple[str, str] | None:
    return next(((p, min(names)) for p in HEADINGS if (names := [o for q, o in pairs if q == p])), None)


def _successors(iri: str, nodes: n.Nodes) -> list[str]:
    """Where a record is redirected to: an IRI, or the IDN or name of a target that has none."""
    targets = [value for predicate, value in nodes.get(f"<{iri}>", []) if predicate == n.REPLACED_BY]
    return sorted(min(nodes[value])[1] if is_blank(value) and value in nodes else value for value in targets)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise Gnd2RdfError(
            f"no room to sort the records ({error}); set TMPDIR to a folder with more space"
        ) from None
