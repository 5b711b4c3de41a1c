"""Pairing the words of a query with the words of a name."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from gnd2rdf.search.matching.names import NamePart, NameWord, ParsedName, is_inverted
from gnd2rdf.search.matching.spellings import Spellings

_INITIAL, _CUT_SHORT = 0.75, 0.8
_LONGEST_RUN = 4


class Fit(IntEnum):
    SIMILAR = 0
    """Another name, however close: never a sure match."""
    POSSIBLE = 1
    """The same but for a qualifier, a particle or the like: sure only if a date or a creator confirms it."""
    SAME = 2


class Pair(NamedTuple):
    typed: int
    stored: int
    """Positions in `Pairing.typed` and `Pairing.stored`."""
    likeness: float
    misspelt: bool = False


class Pairing(NamedTuple):
    typed: list[NameWord]
    stored: list[NameWord]
    pairs: list[Pair]
    """In the order of the query."""
    closed_up: bool
    """One side has as one word what the other has as several."""


def pair_words(query: ParsedName, name: ParsedName, spellings: Spellings, *, person: bool) -> Pairing:
    typed, stored = list(query.words), list(name.words)
    pairs = _equal_words(typed, stored)
    closed_up = False
    if len(pairs) < min(len(typed), len(stored)):
        typed = _closed_up(typed, _unpaired(stored, {pair.stored for pair in pairs}))
        stored = _closed_up(stored, _unpaired(list(query.words), {pair.typed for pair in pairs}))
        if closed_up := len(typed) + len(stored) < len(query.words) + len(name.words):
            pairs = _equal_words(typed, stored)
        pairs = sorted(pairs + _similar_words(typed, stored, pairs, spellings, person))
    return Pairing(typed, stored, pairs, closed_up)


def _unpaired(words: Sequence[NameWord], paired: set[int]) -> set[str]:
    return {form for at, word in enumerate(words) if at not in paired for form in word.forms}


def _equal_words(typed: list[NameWord], stored: list[NameWord]) -> list[Pair]:
    pairs, free = [], list(range(len(stored)))
    for at, word in enumerate(typed):
        for other in free:
            if word.plain in stored[other].forms or word.forms[-1] in stored[other].forms:
                pairs.append(Pair(at, other, 1))
                free.remove(other)
                break
    return pairs


def _closed_up(words: list[NameWord], wanted: set[str]) -> list[NameWord]:
    """Join each run of words that makes up a wanted word: "E-Mail" for "email"."""
    found, at = [], 0
    while at < len(words):
        word, length = words[at], 1
        if any(form.startswith(word.forms) for form in wanted):
            for size in range(2, _LONGEST_RUN + 1):
                run = words[at : at + size]
                forms = tuple("".join(one.forms[which] for one in run) for which in (0, -1))
                fits = (
                    len(run) == size and not (run[-2].number and run[-1].number) and run[-1].part is word.part
                )
                if not fits:
                    break
                if not wanted.isdisjoint(forms):
                    written = "".join(one.written for one in run)
                    word, length = NameWord(forms, written, word.part, False, False, False), size
                    break
        found.append(word)
        at += length
    return found


def _similar_words(
    typed: list[NameWord], stored: list[NameWord], equal: list[Pair], spellings: Spellings, person: bool
) -> list[Pair]:
    taken_typed, taken_stored = {pair.typed for pair in equal}, {pair.stored for pair in equal}
    inverted = is_inverted(stored)
    options = []
    for at, word in enumerate(typed):
        for other_at, other in enumerate(stored) if at not in taken_typed else ():
            if other_at in taken_stored:
                continue
            # Forenames are cut short; a surname that begins another is another surname.
            surname = person and inverted and other.part is NamePart.HEAD
            if likeness := spellings.likeness(word, other):
                options.append(Pair(at, other_at, likeness, misspelt=True))
            elif not surname and (likeness := _cut_short(word, other)):
                options.append(Pair(at, other_at, likeness))
    pairs = []
    for pair in sorted(options, key=lambda pair: -pair.likeness):
        if pair.typed not in taken_typed and pair.stored not in taken_stored:
            taken_typed.add(pair.typed)
            taken_stored.add(pair.stored)
            pairs.append(pair)
    return pairs


def _cut_short(one: NameWord, other: NameWord) -> float:
    short, long = sorted((one, other), key=lambda word: len(word.plain))
    if short.number or long.number or short.minor or long.minor or not long.plain.startswith(short.forms):
        return 0
    return _INITIAL if short.initial else _CUT_SHORT
