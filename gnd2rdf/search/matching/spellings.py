"""Other spellings of a word: another transliteration, or one typing error away.

They are made from the query and checked against the store's list of words, so no name has to be scanned.
"""

import unicodedata
from collections import defaultdict
from functools import cache, cached_property, lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from anyascii import anyascii
from rapidfuzz.distance import OSA

from gnd2rdf.model.name_words import Word, index_words, is_syllabic, words
from gnd2rdf.model.vocab import table
from gnd2rdf.search.matching.names import LOST_LETTER, NameWord
from gnd2rdf.store.embedded.name_index import Condition, NameIndex, Scope
from gnd2rdf.store.embedded.name_index.layout import LONGEST_WORD
from gnd2rdf.store.embedded.snapshot import Commit, Snapshot

_REMEMBERED_WORDS = 20_000
_MOST_CHANGES = 4
_UNCHECKED_PREFIXES = 10
"""When there are more beginnings of spellings than this, those that no word has are dropped."""
_NAMES_BESIDE = 100
_SHORTEST_MISTYPED = 4
_SHORTEST_MISTYPED_TWICE = 8


class _Rule(NamedTuple):
    typed: str
    where: str
    others: list[str]


def _rules_by_letter() -> dict[str, list[_Rule]]:
    rules: dict[str, list[_Rule]] = defaultdict(list)
    for row in table("search-spellings"):
        spellings = row["spellings"].split()
        for typed in spellings:
            rules[typed[0]].append(
                _Rule(typed, row["where"], [other for other in spellings if other != typed])
            )
    # The letters that take accents, ß, and the half rings of transliteration, which fold to nothing.
    return dict(rules) | {LOST_LETTER: [_Rule(LOST_LETTER, "", [*"acdeghiklnorstuyz", "ss", "ae", ""])]}


_RULES = _rules_by_letter()


class _Known(NamedTuple):
    respelt: dict[str, dict[str, int]]
    mistyped: dict[str, list[str]]


@lru_cache(maxsize=1)
def _known_at(_: Commit) -> _Known:
    """What has been worked out for one commit. The same forenames come up in row after row."""
    return _Known({}, {})


class Spellings:
    """The spellings that the names of one snapshot have."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._index = NameIndex(snapshot.db)

    @cached_property
    def _known(self) -> _Known:
        commit = self._snapshot.commit
        if len(_known_at(commit).respelt) > _REMEMBERED_WORDS:
            _known_at.cache_clear()
        return _known_at(commit)

    def respelt(self, word: NameWord) -> dict[str, int]:
        """The known words that sound like this one, each with the number of changes that lead to it."""
        latin = _in_latin(word)
        if latin not in self._known.respelt:
            fit = not word.number and len(latin) <= LONGEST_WORD
            self._known.respelt[latin] = self._respell(latin) if fit else {}
        return self._known.respelt[latin]

    def _respell(self, text: str) -> dict[str, int]:
        # For each position in the text: how what stands before it may be spelt, with the number of changes.
        beginnings: list[dict[str, int]] = [{"": 0}, *({} for _ in text)]
        for at, letter in enumerate(text):
            so_far = beginnings[at]
            if len(so_far) > _UNCHECKED_PREFIXES:
                so_far = {prefix: so_far[prefix] for prefix in self._index.known_prefixes(so_far)}
            steps = [(at + 1, letter, 0)]
            for typed, where, others in _RULES.get(letter, ()):
                end = at + len(typed)
                misplaced = (where in ("start", "word") and at) or (
                    where in ("end", "word") and end < len(text)
                )
                if text.startswith(typed, at) and not misplaced:
                    steps += [(end, other, 1) for other in others]
            for end, piece, cost in steps:
                reached = beginnings[end]
                for prefix, changes in so_far.items():
                    if changes + cost < reached.get(prefix + piece, _MOST_CHANGES + 1):
                        reached[prefix + piece] = changes + cost
        return {word: beginnings[-1][word] for word in self._index.known_words(beginnings[-1])}

    def mistyped(self, word: NameWord) -> list[str]:
        """The known words that differ by one letter left out, added, replaced or swapped with the next."""
        text = word.plain
        if word.number or not _SHORTEST_MISTYPED - 1 <= len(text) <= LONGEST_WORD:
            return []
        if text not in self._known.mistyped:
            cuts = [(text[:at], text[at:]) for at in range(len(text) + 1)]
            letters = _alphabet(ord(text[0]) >> 7)
            edits = [head + letter + tail for head, tail in cuts for letter in letters]
            if len(text) >= _SHORTEST_MISTYPED:
                edits += [head + letter + tail[1:] for head, tail in cuts[:-1] for letter in letters]
                edits += [head + tail[1:] for head, tail in cuts[:-1]]
                edits += [head + tail[1] + tail[0] + tail[2:] for head, tail in cuts[:-2]]
            self._known.mistyped[text] = self._index.known_words(edits)
        return self._known.mistyped[text]

    def mistyped_twice(self, word: NameWord, beside: list[Word]) -> Word:
        """The words two errors away, in the first names that have the words `beside`.

        There are too many such spellings to look each up, so the help of the other words is needed.
        """
        if word.number or len(word.plain) < _SHORTEST_MISTYPED_TWICE - 2:
            return ()
        names = self._index.first(Condition(beside), Scope(), _NAMES_BESIDE)
        others = set(index_words(" ".join(name.text for name in names))[0].split())
        return tuple(
            sorted(other for other in others if OSA.distance(word.plain, other, score_cutoff=2) <= 2)
        )

    def likeness(self, typed: NameWord, stored: NameWord) -> float:
        """From 0 to 1: how likely it is that one word was written for the other."""
        if typed.number or stored.number:
            return 0
        respelt = self.respelt(typed)
        changes = min((respelt[form] for form in stored.forms if form in respelt), default=None)
        best = 0 if changes is None else (0.75 if typed.initial else 0.93) - 0.035 * changes
        for one in {*typed.forms, _in_latin(typed)}:
            for other in stored.forms:
                longest = max(len(one), len(other))
                allowed = (longest >= _SHORTEST_MISTYPED) + (longest >= _SHORTEST_MISTYPED_TWICE)
                if (distance := OSA.distance(one, other, score_cutoff=allowed)) <= allowed:
                    best = max(best, min(0.89, 1 - 0.8 * distance / longest))
        return best


@lru_cache(maxsize=1000)
def _in_latin(word: NameWord) -> str:
    if word.plain.replace(LOST_LETTER, "").isascii() or is_syllabic(word.plain):
        return word.plain
    return "".join(forms[0] for forms in words(anyascii(word.written)))


@cache
def _alphabet(block: int) -> str:
    """The letters among the 128 code points of a block, as the index has them."""
    if block == 0:
        return ascii_lowercase
    characters = map(chr, range(block << 7, (block + 1) << 7))
    letters = (one for one in characters if unicodedata.category(one) in ("Ll", "Lo"))
    return "".join(letter for letter in letters if words(letter) == [(letter,)])
