"""Finding records by the words of their names."""

from collections.abc import Collection
from contextlib import closing
from typing import NamedTuple

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import Word, is_syllabic, query_words
from gnd2rdf.model.terms import GND
from gnd2rdf.search.hits import KINDS, Hit, make_hit
from gnd2rdf.store.embedded.name_index import TYPE_NUMBERS, Condition, IndexedName, NameIndex
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.store.record_types import TYPES

__all__ = ["KINDS", "TYPES", "Hit", "HitCounts", "count", "hit", "search"]

MAX_WORDS = 40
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
    A GND id or a record's IRI finds that record.
    """
    with store.reading() as snapshot:
        if record := record_with_id(snapshot, text, types):
            return [make_hit(snapshot, record)][offset : offset + limit]
        found: dict[int, IndexedName] = {}
        words = query_words(text)[:MAX_WORDS]
        for condition in (Condition(words), having_prefixes(words)) if words else ():
            if len(found) >= offset + limit:
                break
            with closing(NameIndex(snapshot.db).where(condition, types)) as names:
                for name in names:
                    found.setdefault(name.record, name)
                    if len(found) >= offset + limit:
                        break
        return [make_hit(snapshot, name.record, name[1:]) for name in list(found.values())[offset:]]


def count(store: Store, text: str) -> HitCounts:
    """How many records `search` finds, by type."""
    with store.reading() as snapshot:
        if record := record_with_id(snapshot, text, ()):
            return HitCounts({make_hit(snapshot, record).type: 1}, True)
        if not (words := query_words(text)[:MAX_WORDS]):
            return HitCounts({}, True)
        return HitCounts(*NameIndex(snapshot.db).count_by_type(having_prefixes(words), COUNTED_NAMES))


def hit(store: Store, iri: str) -> Hit | None:
    """The live record that an IRI leads to."""
    with store.reading() as snapshot:
        record = record_with_id(snapshot, iri, ())
        return make_hit(snapshot, record) if record else None


def iri_for(identifier: str) -> str:
    """The IRI for a GND id in any of its spellings; any other text is taken to be one."""
    return GND + found if (found := gnd_id(identifier)) else identifier


def record_with_id(snapshot: Snapshot, text: str, types: Collection[str]) -> int | None:
    """The live record that a GND id or an IRI leads to."""
    named = iri_for(text.strip().encode(errors="replace").decode())
    if ":" not in named:
        return None
    record = snapshot.find(snapshot.resolve(named).iri)
    return record.id if record and record.type in (types or TYPE_NUMBERS) else None


def having_prefixes(words: list[Word]) -> Condition:
    """Ask for each word as a prefix; a Chinese, Japanese or Korean character is a whole word."""
    whole = [word for word in words if is_syllabic(word[0])]
    return Condition(whole, [word for word in words if word not in whole])


def is_initial(word: Word) -> bool:
    return len(word[0]) == 1 and word[0].isalpha() and not is_syllabic(word[0])
