"""Finding records by the words of their names."""

import sqlite3
from collections.abc import Collection, Generator
from contextlib import closing
from typing import NamedTuple

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import Word, is_syllabic, query_words
from gnd2rdf.model.terms import GND
from gnd2rdf.search.hits import KINDS, Hit, make_hit
from gnd2rdf.store.embedded.entries import KEY_MASK, KEY_SHIFT, NAME_BITS, TYPE_MASK, TYPE_NUMBERS, TYPES
from gnd2rdf.store.embedded.reader import Store, resolve

__all__ = ["KINDS", "TYPES", "Counts", "Hit", "count", "hit", "search"]

MAX_WORDS = 40
COUNTED_NAMES = 50_000
"""`count` reads no more names than this."""

_KEY = f"((name_index.rowid >> {KEY_SHIFT}) & {KEY_MASK})"


class Counts(NamedTuple):
    by_type: dict[str, int]
    complete: bool
    """If not, there are more than these."""


class Found(NamedTuple):
    """A name in the index."""

    record: int
    text: str
    kind: str
    language: str


def search(
    store: Store, text: str, types: Collection[str] = (), limit: int = 20, offset: int = 0
) -> list[Hit]:
    """The records with a name that has all the words, then those where they only begin words.

    Within each group, shorter names come first, then preferred names, then records with more names.
    A GND id or a record's IRI finds that record.
    """
    with store.reading() as db:
        if record := record_with_id(db, text, types):
            return [make_hit(db, record)][offset : offset + limit]
        found: dict[int, Found] = {}
        words = query_words(text)[:MAX_WORDS]
        for condition in (having(words), having_prefixes(words)) if words else ():
            if len(found) >= offset + limit:
                break
            with closing(names_where(db, condition, types)) as names:
                for name in names:
                    found.setdefault(name.record, name)
                    if len(found) >= offset + limit:
                        break
        return [make_hit(db, name.record, name[1:]) for name in list(found.values())[offset:]]


def count(store: Store, text: str) -> Counts:
    """How many records `search` finds, by type."""
    with store.reading() as db:
        if record := record_with_id(db, text, ()):
            return Counts({make_hit(db, record).type: 1}, True)
        if not (words := query_words(text)[:MAX_WORDS]):
            return Counts({}, True)
        rows = db.execute(
            f"""SELECT type, count(DISTINCT record), count(*) FROM (
                    SELECT name_index.rowid & {TYPE_MASK} AS type, {_KEY} >> {NAME_BITS} AS record
                    FROM name_index WHERE name_index MATCH ? LIMIT {COUNTED_NAMES}
                ) GROUP BY type""",
            (having_prefixes(words),),
        ).fetchall()
    by_type = {TYPE_NUMBERS[number]: records for number, records, _ in rows}
    return Counts(by_type, sum(names for _, _, names in rows) < COUNTED_NAMES)


def hit(store: Store, iri: str) -> Hit | None:
    """The live record that an IRI leads to."""
    with store.reading() as db:
        record = record_with_id(db, iri, ())
        return make_hit(db, record) if record else None


def iri_for(identifier: str) -> str:
    """The IRI for a GND id in any of its spellings; any other text is taken to be one."""
    return GND + found if (found := gnd_id(identifier)) else identifier


def record_with_id(db: sqlite3.Connection, text: str, types: Collection[str]) -> int | None:
    """The live record that a GND id or an IRI leads to."""
    named = iri_for(text.strip().encode(errors="replace").decode())
    if ":" not in named:
        return None
    iri = resolve(db, named).iri
    row = db.execute("SELECT id, counted_as FROM records WHERE iri = ?", (iri,)).fetchone()
    return int(row[0]) if row and row[1] in (types or TYPE_NUMBERS) else None


def having(words: list[Word], prefixes: list[Word] | None = None) -> str:
    """For FTS5. Words hold only letters, digits and marks, so none can break out of its quotes."""
    terms = [" OR ".join(f'"{form}"' for form in word) for word in words]
    terms += [" OR ".join(f'"{form}"*' for form in word) for word in prefixes or []]
    return " AND ".join(f"({alternatives})" for alternatives in terms)


def having_prefixes(words: list[Word]) -> str:
    whole = [word for word in words if is_syllabic(word[0])]
    return having(whole, [word for word in words if word not in whole])


def is_initial(word: Word) -> bool:
    return len(word[0]) == 1 and word[0].isalpha() and not is_syllabic(word[0])


def names_where(
    db: sqlite3.Connection, condition: str, types: Collection[str]
) -> Generator[Found, None, None]:
    """Best first. Close it when done, since an open cursor keeps its transaction alive."""
    numbers = ", ".join(str(number) for number, name in enumerate(TYPE_NUMBERS) if name in types)
    of_type = f"AND (name_index.rowid & {TYPE_MASK}) IN ({numbers})" if types else ""
    query = f"""SELECT key >> {NAME_BITS}, text, kind, language
                FROM name_index CROSS JOIN names ON key = {_KEY}
                WHERE name_index MATCH ? {of_type} ORDER BY name_index.rowid"""
    with closing(db.execute(query, (condition,))) as rows:
        yield from map(Found._make, rows)
