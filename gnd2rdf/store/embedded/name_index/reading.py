"""Looking up names by their words."""

import sqlite3
from collections.abc import Collection, Generator, Sequence
from contextlib import closing
from typing import NamedTuple

from gnd2rdf.model.name_words import Word
from gnd2rdf.store.embedded.name_index.names import (
    KEY_MASK,
    KEY_SHIFT,
    NAME_BITS,
    NAMES_OF,
    TYPE_MASK,
    TYPE_NUMBERS,
)

_KEY = f"((name_index.rowid >> {KEY_SHIFT}) & {KEY_MASK})"


class IndexedName(NamedTuple):
    record: int
    text: str
    kind: str
    language: str


class Condition(NamedTuple):
    """What one name must have: all these words, and a word that begins with each prefix."""

    words: Sequence[Word]
    prefixes: Sequence[Word] = ()


def _expression(condition: Condition) -> str:
    """Write a condition for FTS5. Words hold only letters, digits and marks, so none can leave its quotes."""
    terms = [" OR ".join(f'"{form}"' for form in word) for word in condition.words]
    terms += [" OR ".join(f'"{form}"*' for form in word) for word in condition.prefixes]
    return " AND ".join(f"({alternatives})" for alternatives in terms)


class NameIndex:
    """The index as one connection sees it."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def where(self, condition: Condition, types: Collection[str]) -> Generator[IndexedName, None, None]:
        """Yield the names that fit, best first. Close the generator, or its transaction stays open."""
        numbers = ", ".join(str(number) for number, name in enumerate(TYPE_NUMBERS) if name in types)
        of_type = f"AND (name_index.rowid & {TYPE_MASK}) IN ({numbers})" if types else ""
        query = f"""SELECT key >> {NAME_BITS}, text, kind, language
                    FROM name_index CROSS JOIN names ON key = {_KEY}
                    WHERE name_index MATCH ? {of_type} ORDER BY name_index.rowid"""
        with closing(self._db.execute(query, (_expression(condition),))) as rows:
            yield from map(IndexedName._make, rows)

    def count_by_type(self, condition: Condition, most: int) -> tuple[dict[str, int], bool]:
        """Count the records with a name that fits, and tell whether reading `most` names was enough."""
        rows = self._db.execute(
            f"""SELECT type, count(DISTINCT record), count(*) FROM (
                    SELECT name_index.rowid & {TYPE_MASK} AS type, {_KEY} >> {NAME_BITS} AS record
                    FROM name_index WHERE name_index MATCH ? LIMIT ?
                ) GROUP BY type""",
            (_expression(condition), most),
        ).fetchall()
        by_type = {TYPE_NUMBERS[number]: records for number, records, _ in rows}
        return by_type, sum(names for _, _, names in rows) < most

    def of_record(self, record: int) -> list[str]:
        query = f"SELECT text FROM names WHERE {NAMES_OF.format('?1')}"
        return [text for (text,) in self._db.execute(query, (record,))]
