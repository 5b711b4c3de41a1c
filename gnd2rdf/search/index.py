"""Searching: the records whose names have the words of a text, or else what matching makes of it."""

from collections import Counter
from collections.abc import Collection, Generator
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from gnd2rdf.model.name_words import (
    closed_up,
    index_words,
    is_syllabic,
    query_words,
    signed_words,
    signs_word,
)
from gnd2rdf.model.record_types import TYPES
from gnd2rdf.search.hits import KINDS, Hit, make_hit
from gnd2rdf.search.ids import live_record
from gnd2rdf.search.matching.names import MAX_WORDS
from gnd2rdf.search.matching.ranking import Ranking
from gnd2rdf.search.scope import scope_of
from gnd2rdf.store.embedded.name_index import Condition, IndexedName, NameIndex, Scope
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.snapshot import Snapshot

__all__ = ["KINDS", "TYPES", "Hit", "HitCounts", "count", "hit", "in_other_types", "search"]

COUNTED_NAMES = 50_000
"""`count` reads no more names than this."""


class HitCounts(NamedTuple):
    by_type: dict[str, int]
    complete: bool
    """False if counting stopped early, so that the numbers are lower bounds."""


def search(
    store: Store, text: str, types: Collection[str] = (), limit: int = 20, offset: int = 0
) -> list[Hit]:
    """Find the records with a name that has all the words, then those where the words are prefixes.

    Within each group, shorter names come first, then preferred names, then records with more names.
    The text may also be an id, a name with its dates or titles, or a title with its creator. If all this
    finds nothing, other spellings and typing errors are tried. Types are as for `match`.
    """
    with store.reading() as snapshot:
        query = _Query(snapshot, text, scope_of(types))
        with closing(query.names()) as names:
            found = list(islice(names, offset, offset + limit))
        hits = [make_hit(snapshot, name.record, name[2:]) for name in found]
    return [replace(one, similar=True) for one in hits] if query.only_similar else hits


def count(store: Store, text: str) -> HitCounts:
    """How many records `search` finds, by type."""
    with store.reading() as snapshot:
        return _Query(snapshot, text, Scope()).counts()


def in_other_types(store: Store, text: str, types: Collection[str]) -> dict[str, int]:
    """By type, how many records have such a name that a search among `types` does not find."""
    # Of a type that is narrowed to a class, the records outside the class count only if none is inside.
    shown = scope_of(types).types | {hit.type for hit in search(store, text, types, 1) if not hit.similar}
    with store.reading() as snapshot:
        query = _Query(snapshot, text, Scope())
        by_type = query.counts().by_type
    return {} if query.only_similar else {name: hits for name, hits in by_type.items() if name not in shown}


def hit(store: Store, iri: str) -> Hit | None:
    """The live record that an IRI leads to."""
    with store.reading() as snapshot:
        record = live_record(snapshot, iri)
        return make_hit(snapshot, record) if record else None


class _Query:
    def __init__(self, snapshot: Snapshot, text: str, scope: Scope) -> None:
        self.index = NameIndex(snapshot.db)
        self._ranking = Ranking(snapshot, text, scope, {})
        self._ranking.add_by_id()
        self._by_id = self._understood()
        self._scope = scope
        self._length = len(query_words(text))
        self.conditions = [] if self._ranking.is_id else _conditions(text)
        self.only_similar = False

    def _understood(self) -> list[IndexedName]:
        ranked = self._ranking.ranked()
        return [one.name for one in ranked if one.comparison.covered and not one.contradicted]

    def interpreted(self) -> list[IndexedName]:
        """The records found by an id, or after taking titles, dates or a creator out of the text."""
        if self.conditions:
            self._ranking.add_interpreted()
        return self._understood()

    def similar(self) -> list[IndexedName]:
        if self.conditions:
            self._ranking.add_similar()
        self.only_similar = True
        return self._understood()

    def counts(self) -> HitCounts:
        interpreted = self.interpreted()
        by_type: dict[str, int] = {}
        complete = True
        if self.conditions:
            without = [name.record for name in interpreted]
            by_type, complete = self.index.count_by_type(self.conditions, COUNTED_NAMES, without)
        others = interpreted or ([] if by_type else self.similar())
        return HitCounts(dict(Counter(by_type) + Counter(name.type for name in others)), complete)

    def names(self) -> Generator[IndexedName, None, None]:
        """Yield one name for each record, best first."""
        seen = set()
        with closing(self._with_repeats()) as names:
            for name in names:
                if name.record not in seen:
                    seen.add(name.record)
                    yield name
        if not seen:
            yield from self.similar()

    def _with_repeats(self) -> Generator[IndexedName, None, None]:
        yield from self._by_id
        interpreted = False
        for condition in self.conditions:
            with closing(self.index.where(condition, self._scope)) as names:
                for name in names:
                    # "Goethe Faust" means the play sooner than a longer name that has both words.
                    if not interpreted and (condition.prefixes or index_words(name.text)[1] > self._length):
                        interpreted = True
                        yield from self.interpreted()
                    yield name
        if not interpreted:
            yield from self.interpreted()


def _conditions(text: str) -> list[Condition]:
    """The ways to ask for the words of a text, best first."""
    if not (words := query_words(text)[:MAX_WORDS]):
        return [Condition([(word,)]) for word in signs_word(text).split()]
    signed = [(word,) for word in signed_words(text)[:MAX_WORDS]]
    spellings = [words] + ([query_words(joined)[:MAX_WORDS]] if (joined := closed_up(text)) != text else [])
    conditions = [Condition(words + signed)] if signed else []
    conditions += [Condition(spelling) for spelling in spellings]
    for spelling in spellings:
        # A Chinese, Japanese or Korean character is a whole word.
        whole = [word for word in spelling if is_syllabic(word[0])]
        conditions.append(Condition(whole, [word for word in spelling if word not in whole]))
    return conditions
