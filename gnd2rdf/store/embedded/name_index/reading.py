"""Looking up names by their words and their records' keys."""

import json
import sqlite3
from collections.abc import Collection, Generator, Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import NamedTuple

from gnd2rdf.model.name_words import Word, index_words, words
from gnd2rdf.store.embedded.name_index.external_ids import possible_ids
from gnd2rdf.store.embedded.name_index.keys import CLASS, id_key
from gnd2rdf.store.embedded.name_index.layout import (
    INDEXED_PREFIX,
    LONGEST_WORD,
    RECORD_MASK,
    RECORD_SHIFT,
    TYPE_MASK,
    TYPE_NUMBERS,
    Unpacked,
    name_number,
)

_RECORD = f"(name_index.rowid >> {RECORD_SHIFT} & {RECORD_MASK})"
_MOST_TERMS = 40
_MOST_COMPLETIONS = 400
_NAMES_READ_FOR_A_CLASS = 20_000
"""Classes are not in the full-text index, so the search for a rare one has to end somewhere."""


class IndexedName(NamedTuple):
    record: int
    type: str
    text: str
    kind: str
    language: str


class Condition(NamedTuple):
    """What one name must have: a form of each of `words`, and a word that begins with each prefix.

    A key of the name's record counts as one of its words.
    """

    words: Sequence[Word]
    prefixes: Sequence[Word] = ()


class Scope(NamedTuple):
    """The records to look among: all of some types, and of other types those with one of some classes."""

    types: frozenset[str] = frozenset(TYPE_NUMBERS)
    narrowed_types: frozenset[str] = frozenset()
    classes: frozenset[str] = frozenset()
    """Local names, such as MusicalWork."""


def _is_in(scope: Scope, row: Unpacked) -> bool:
    return row.type in scope.types or any(key.removeprefix(CLASS) in scope.classes for key in row.keys)


class NameIndex:
    """The index as one connection sees it."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def where(self, condition: Condition, scope: Scope) -> Generator[IndexedName, None, None]:
        """Yield the names that fit, shortest first. Close the generator, or its transaction stays open."""
        types = scope.types | scope.narrowed_types
        wanted = sum(1 << number for number, name in enumerate(TYPE_NUMBERS) if name in types)
        query = f"""SELECT name_index.rowid, record, packed
                    FROM name_index CROSS JOIN names ON record = {_RECORD}
                    WHERE name_index MATCH ? AND ? >> (name_index.rowid & {TYPE_MASK}) & 1
                    ORDER BY name_index.rowid"""
        unpacked: dict[int, Unpacked] = {}
        with closing(self._db.execute(query, (self._expression(condition), wanted))) as rows:
            for rank, record, packed in islice(rows, _NAMES_READ_FOR_A_CLASS if scope.classes else None):
                row = unpacked.get(record) or unpacked.setdefault(record, Unpacked(packed))
                # A newer Unicode may fold a rare letter differently, and so leave a removed name behind.
                if name_number(rank) < len(row) and _is_in(scope, row):
                    yield IndexedName(record, row.type, *row.name(name_number(rank)))

    def first(self, condition: Condition, scope: Scope, most: int) -> list[IndexedName]:
        with closing(self.where(condition, scope)) as names:
            return list(islice(names, most))

    def count_by_type(
        self, conditions: Sequence[Condition], most: int, without: Collection[int]
    ) -> tuple[dict[str, int], bool]:
        """Count the records with a name that fits a condition, and tell whether `most` names were enough."""
        rows = self._db.execute(
            f"""SELECT type, count(DISTINCT record), count(*) FROM (
                    SELECT name_index.rowid & {TYPE_MASK} AS type, {_RECORD} AS record FROM name_index
                    WHERE name_index MATCH ? AND record NOT IN (SELECT value FROM json_each(?)) LIMIT ?
                ) GROUP BY type""",
            (
                " OR ".join(f"({self._expression(one)})" for one in conditions),
                json.dumps(list(without)),
                most,
            ),
        ).fetchall()
        by_type = {TYPE_NUMBERS[number]: records for number, records, _ in rows}
        return by_type, sum(names for _, _, names in rows) < most

    def of_record(self, record: int, scope: Scope) -> list[IndexedName] | None:
        """The names of a record; None unless it is live and in the scope."""
        found = self._db.execute("SELECT packed FROM names WHERE record = ?", (record,)).fetchone()
        if found is None or not _is_in(scope, row := Unpacked(found[0])):
            return None
        return [IndexedName(record, row.type, *name) for name in row.names()]

    def bearers(self, text: str, types: Collection[str] = ()) -> Iterator[int]:
        """Yield each record that has this among its names, but for case, accents and punctuation."""
        wanted, length = words(text), index_words(text)[1]
        seen = set()
        scope = Scope(frozenset(types)) if types else Scope()
        with closing(self.where(Condition(wanted[:_MOST_TERMS]), scope)) as names:
            for name in names if wanted else ():
                if min(index_words(name.text)[1], 31) > length + 1:
                    return  # the rest are longer still
                own = words(name.text)
                same = len(own) == len(wanted) and all(
                    set(a) & set(b) for a, b in zip(own, wanted, strict=True)
                )
                if same and name.record not in seen:
                    seen.add(name.record)
                    yield name.record

    def with_external_id(self, text: str, scheme: str = "") -> list[int]:
        """The records that have an ORCID, ISNI, VIAF or Wikidata id, given as its IRI or its number."""
        keys = tuple(id_key(one) for one in possible_ids(text) if scheme in ("", one.scheme))
        return [name.record for name in self.first(Condition([keys]), Scope(), 100)] if keys else []

    def known_words(self, spellings: Collection[str]) -> list[str]:
        """Those of the spellings that a name has or had."""
        return self._among("SELECT value FROM json_each(?) CROSS JOIN name_words ON word = value", spellings)

    def known_prefixes(self, prefixes: Collection[str]) -> list[str]:
        """Those of the prefixes with which a known word begins."""
        query = """SELECT value FROM json_each(?) WHERE EXISTS
                   (SELECT 1 FROM name_words WHERE word >= value AND word < value || char(1114111))"""
        return self._among(query, prefixes)

    def _expression(self, condition: Condition) -> str:
        """Write a condition for FTS5. No word or key holds a quotation mark, so none can leave its quotes."""
        terms = [" OR ".join(f'"{form}"' for form in word) for word in condition.words]
        terms += [" OR ".join(map(self._prefix_term, word)) for word in condition.prefixes]
        return " AND ".join(f"({alternatives})" for alternatives in terms)

    def _prefix_term(self, prefix: str) -> str:
        """For a prefix that is not indexed, list its words: FTS5 would gather all their names beforehand."""
        if INDEXED_PREFIX < len(prefix) < LONGEST_WORD and prefix[0].isalpha():
            query = "SELECT word FROM name_words WHERE word >= ?1 AND word < ?1 || char(1114111) LIMIT ?2"
            found = [word for (word,) in self._db.execute(query, (prefix, _MOST_COMPLETIONS))]
            if len(found) < _MOST_COMPLETIONS:
                return " OR ".join(
                    f'"{word}"' + "*" * (len(word) == LONGEST_WORD) for word in found or [prefix]
                )
        return f'"{prefix}"*'

    def _among(self, query: str, texts: Collection[str]) -> list[str]:
        return [text for (text,) in self._db.execute(query, (json.dumps(list(texts)),))]
