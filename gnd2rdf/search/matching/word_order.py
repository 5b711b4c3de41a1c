"""Whether the words that a query and a name share stand in the same order."""

import re
from collections.abc import Iterable
from itertools import pairwise

from gnd2rdf.model.name_words import is_syllabic
from gnd2rdf.search.matching.names import NamePart, NameWord, ParsedName, is_inverted
from gnd2rdf.search.matching.pairing import Fit, Pairing

_BETWEEN_DIGITS = re.compile(r"(?<=\d)[-/.,:](?=\d)").findall


def _texts(words: Iterable[NameWord], *, minor: bool = True) -> list[str]:
    return [word.plain for word in words if minor or not word.minor]


def _in_query_order(pairing: Pairing) -> list[NameWord]:
    return [pairing.stored[pair.stored] for pair in pairing.pairs]


def _in_stored_order(pairing: Pairing) -> list[NameWord]:
    return [pairing.stored[at] for at in sorted(pair.stored for pair in pairing.pairs)]


def word_order(pairing: Pairing, query: ParsedName, name: ParsedName) -> tuple[Fit, float]:
    """The best fit that the order of the words allows, and its factor for the score."""
    typed, stored = _in_query_order(pairing), _in_stored_order(pairing)
    if _texts(typed) == _texts(stored):
        # Chapters 1-5 are not verse 1,5.
        joints = [_BETWEEN_DIGITS(one.text.replace("–", "-")) for one in (query, name)]
        if all(joints) and joints[0] != joints[1]:
            return Fit.SIMILAR, 0.9
        # "Muster, Anna" is a person rather than the firm "Anna Muster" or "Muster Anna".
        stray_comma = any(
            f"{pairing.typed[one.typed].written}," in query.text
            and f"{pairing.stored[one.stored].written} {pairing.stored[other.stored].written}" in name.text
            for one, other in pairwise(pairing.pairs)
        )
        return (Fit.POSSIBLE, 0.98) if stray_comma else (Fit.SAME, 1)
    article_behind = typed[-1].minor and f", {pairing.typed[-1].written}" in query.text
    if article_behind and _texts([typed[-1], *typed[:-1]]) == _texts(stored):
        return Fit.SAME, 1  # "Räuber, Die"
    numbers = [_texts(word for word in words if word.number) for words in (typed, stored)]
    return Fit.SIMILAR, 0.9 if numbers[0] == numbers[1] else 0.45


def person_order(pairing: Pairing) -> tuple[Fit, float]:
    """As `word_order`. A forename may stand first or after a comma, but not change sides with the surname."""
    typed, stored = _in_query_order(pairing), _in_stored_order(pairing)
    parts = [pairing.typed[pair.typed].part for pair in pairing.pairs]
    # In "Anna Muster, Malerin" the comma comes before an addition, not before a forename.
    typed_inverted = any(
        part is NamePart.AFTER_COMMA and word.part < NamePart.ADDITION
        for part, word in zip(parts, typed, strict=True)
    )
    inverted = is_inverted(pairing.stored)
    spoken = _forename_first(typed, parts) if typed_inverted else typed
    spoken_name = _forename_first(stored, [word.part for word in stored])
    as_stored = _texts(typed) == _texts(stored)

    if typed_inverted and inverted:
        surname = [word for part, word in zip(parts, typed, strict=True) if part is NamePart.HEAD]
        stored_surname = [word for word in stored if word.part is NamePart.HEAD]
        if _texts(surname, minor=False) != _texts(stored_surname, minor=False):
            return Fit.SIMILAR, 0.95 if as_stored or _texts(spoken) == _texts(spoken_name) else 0.8
    if _texts(spoken) == _texts(spoken_name):
        return (Fit.POSSIBLE, 0.98) if typed_inverted and not inverted else (Fit.SAME, 1)
    if as_stored:
        return (Fit.SAME, 1) if inverted and _is_surname_first(pairing) else (Fit.POSSIBLE, 0.95)
    if _texts(spoken, minor=False) in (_texts(spoken_name, minor=False), _texts(stored, minor=False)):
        return Fit.POSSIBLE, 0.95
    return Fit.SIMILAR, 0.9


def _forename_first(words: list[NameWord], parts: list[NamePart]) -> list[NameWord]:
    places = {NamePart.AFTER_COMMA: 0, NamePart.HEAD: 1, NamePart.ADDITION: 2, NamePart.QUALIFIER: 2}
    return [word for _, word in sorted(zip(parts, words, strict=True), key=lambda entry: places[entry[0]])]


def _is_surname_first(pairing: Pairing) -> bool:
    """Whether a query without a comma shows its order: "MUSTER Anna", "毛泽东", "Hildegard von Bingen"."""
    first, last = pairing.typed[0], pairing.typed[-1]
    after_comma = next(word for word in pairing.stored if word.part is NamePart.AFTER_COMMA)
    in_capitals = first.full and first.written.isupper() and not last.written.isupper()
    return bool(in_capitals or last.initial or is_syllabic(first.plain) or after_comma.written.islower())
