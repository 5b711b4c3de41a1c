"""Two records with one number: telling them from two versions of one record, and naming their places."""

import sqlite3
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from gnd2rdf.model.identifiers import id_of
from gnd2rdf.model.terms import GND, text_of
from gnd2rdf.store.labels import own_label
from gnd2rdf.store.nodes import CONTROL_NUMBER, Nodes, about, fingerprint, first, split_number, time_of_change


class Bearer(NamedTuple):
    """What decides whether two live records with one IRI are rivals."""

    modified: str
    agency: str
    """Of the control number, unless the IRI is the same for every agency's copy of the record."""
    number: str
    name: str
    content: str
    """Any text that is equal for equal records."""


def agency_and_number(iri: str, nodes: Nodes) -> tuple[str, str]:
    agency, number = split_number(first(about(iri, nodes), CONTROL_NUMBER))
    return ("", id_of(iri)) if iri.startswith((GND, "http://id.loc.gov/")) or not number else (agency, number)


def bearer_of(iri: str, nodes: Nodes) -> Bearer:
    name = text_of(own_label(iri, nodes))
    return Bearer(time_of_change(iri, nodes), *agency_and_number(iri, nodes), name, fingerprint(nodes))


def are_of_two_agencies(one: Bearer, other: Bearer) -> bool:
    return bool(one.agency and other.agency) and one.agency != other.agency


def are_rivals(iri: str, one: Bearer, other: Bearer) -> bool:
    """Whether two live records with this IRI are neither equal copies nor dated versions of each other."""
    if are_of_two_agencies(one, other):
        return True
    if one.modified and other.modified:
        if one.modified != other.modified:
            return False
        if iri.startswith(GND):
            # One version of a GND record gives slightly different triples in MARC, PICA and DNB's RDF.
            return one.name != other.name
    return one.content != other.content


def about_rivals(earlier: Bearer, earlier_place: str, later: Bearer, later_place: str) -> str:
    """The message. Its reader is told what to do, but not which of the two is kept."""
    start = f'{later_place}: the number {later.number} of "{later.name}" is also that of "{earlier.name}"'
    if are_of_two_agencies(earlier, later):
        return (
            f"{start} ({earlier_place}), so only one is kept; "
            f"give the records of {earlier.agency} and {later.agency} a --base-uri each"
        )
    return (
        f"{start} ({earlier_place}), and nothing says which is newer, so only one is kept; "
        "give one another number, or both a time of change"
    )


class Places:
    """Where the records of one run stood, by any key. They are kept in a temporary file."""

    def __init__(self) -> None:
        self._files: dict[str, int] = {}

    @cached_property
    def _db(self) -> sqlite3.Connection:
        db = sqlite3.connect("", check_same_thread=False)
        db.executescript("PRAGMA journal_mode = OFF; CREATE TABLE places (key, file INTEGER, position TEXT)")
        return db

    def add(self, places: Iterable[tuple[str | bytes, str]]) -> None:
        rows, files = [], self._files
        for key, place in places:
            file, colon, position = place.rpartition(":")
            file, position = (file, colon + position) if position.lstrip("#").isdigit() else (place, "")
            rows.append((key, files.setdefault(file, len(files)), position))
        self._db.executemany("INSERT INTO places VALUES (?, ?, ?)", rows)

    def last(self, key: str, other_key: bytes | None = None) -> str:
        """The last place that was added under either key, or nothing."""
        # Most runs never ask, and do without the index.
        self._db.execute("CREATE INDEX IF NOT EXISTS places_by_key ON places (key)")
        query = "SELECT file, position FROM places WHERE key IN (?, ?) ORDER BY rowid DESC"
        row = self._db.execute(query, (key, other_key)).fetchone()
        return list(self._files)[row[0]] + str(row[1]) if row else ""

    def close(self) -> None:
        if db := vars(self).pop("_db", None):
            db.close()
