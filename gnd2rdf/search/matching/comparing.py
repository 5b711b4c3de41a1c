"""How well one name of a record fits the name in a query."""

from collections.abc import Sequence
from typing import NamedTuple

from gnd2rdf.model.name_words import ARTICLES, is_syllabic
from gnd2rdf.search.matching.names import (
    PERSON_TYPES,
    WORDS,
    NamePart,
    NameWord,
    ParsedName,
    accents,
    is_inverted,
)
from gnd2rdf.search.matching.pairing import Fit, Pairing, pair_words
from gnd2rdf.search.matching.spellings import Spellings
from gnd2rdf.search.matching.word_order import person_order, word_order


class NameFit(NamedTuple):
    fit: Fit
    score: float
    covered: bool = False
    """Every word of the query, particles aside, has a counterpart."""
    misspelt: bool = False
    fuller: bool = False
    """It is the query with a middle name or a second surname added, which people often leave out."""
    nested: bool = False
    """One of two personal names is the other with words added or initials written out."""
    qualified: bool = False
    """The name has a qualifier that the query lacks."""


NO_FIT = NameFit(Fit.SIMILAR, 0)


def compare(query: ParsedName, name: ParsedName, record_type: str, spellings: Spellings) -> NameFit:
    """Score a name from 0 to 100 by the share of both sides' words that pair off, less penalties."""
    if query.text == name.text and query.signs == name.signs and query.text:
        return NameFit(Fit.SAME, 100, covered=True, nested=True)
    person = record_type in PERSON_TYPES
    pairing = pair_words(query, name, spellings, person=person)
    typed, stored, pairs, _ = pairing
    # Initials, particles and the beginnings of words are not enough, unless they are all of both names.
    telling = any(typed[pair.typed].full and (pair.likeness == 1 or pair.misspelt) for pair in pairs)
    if not (telling or len(typed) == len(stored) == sum(pair.likeness == 1 for pair in pairs)):
        return NO_FIT
    surname = _surname_factor(query, pairing) if person else 1
    if not surname or not pairs:
        return NO_FIT

    paired_typed, paired_stored = {pair.typed for pair in pairs}, {pair.stored for pair in pairs}
    extra = [at for at in range(len(typed)) if at not in paired_typed]
    missing = [at for at in range(len(stored)) if at not in paired_stored]
    weights = [0.2 if typed[pair.typed].minor and (extra or missing) else 1 for pair in pairs]
    shared = sum(weight * pair.likeness for weight, pair in zip(weights, pairs, strict=True))
    of_query = shared / (sum(weights) + sum(_weight(typed, at, person, 0.5) for at in extra))
    of_name = shared / (sum(weights) + sum(_weight(stored, at, person, 0.3) for at in missing))
    # A word of the query that the name lacks weighs more than the reverse: people leave words out.
    score = 100 * surname * of_query**1.5 * of_name**0.7

    extra_words = [typed[at] for at in extra if not typed[at].minor]
    missing_words = [stored[at] for at in missing if not _is_optional(stored[at], person)]
    # Each side has a word, or a number, where the other has another.
    if missing_words and any(word.part is not NamePart.QUALIFIER for word in extra_words):
        score *= 0.75
    if any(word.number for word in extra_words) and any(stored[at].number for at in missing):
        score *= 0.6

    fit = Fit.SAME
    if extra_words or missing_words or any(pair.likeness < 1 for pair in pairs):
        fit = Fit.SIMILAR
    elif extra or (missing and not (record_type == "work" and missing == [0] and _has_article(name))):
        fit = Fit.POSSIBLE
    order = person_order(pairing) if person else word_order(pairing, query, name)
    signs = (Fit.SAME, 1.0) if query.signs == name.signs else _other_signs(query, name)
    for best_fit, factor in (order, signs, _spelling(pairing, person)):
        fit, score = min(fit, best_fit), score * factor
    longer = bool(missing_words) and not extra_words
    fuller = person and longer and order[0] > Fit.SIMILAR and _shares_first_forename(pairing)
    fuller = fuller and all(pair.likeness == 1 for pair in pairs)
    misspelt = any(pair.misspelt for pair in pairs)
    nested = fit > Fit.SIMILAR or (
        person
        and not (misspelt or (extra_words and missing_words))
        and order[0] > Fit.SIMILAR
        and _shares_first_forename(pairing)
    )
    qualified = any(stored[at].part is NamePart.QUALIFIER for at in missing)
    return NameFit(fit, score, not extra_words, misspelt, fuller, nested, qualified)


def _shares_first_forename(pairing: Pairing) -> bool:
    """Whether the stored name's first forename has a counterpart in the query."""
    first = next((at for at, word in enumerate(pairing.stored) if word.part is NamePart.AFTER_COMMA), None)
    return any(pair.stored == first for pair in pairing.pairs)


def _has_article(title: ParsedName) -> bool:
    return title.words[0].minor and title.text.partition(" ")[0].lower() in ARTICLES


def _is_optional(word: NameWord, person: bool) -> bool:
    return word.minor or word.part is NamePart.QUALIFIER or (person and word.part is NamePart.ADDITION)


def _weight(words: Sequence[NameWord], at: int, person: bool, middle_name: float) -> float:
    """What a word without a counterpart costs: 1, or `middle_name` for a middle name, or less."""
    word = words[at]
    if _is_optional(word, person):
        return 0.1 if word.minor else middle_name / 2.5
    if not person or word.number or is_syllabic(word.plain):
        return 1
    follows_forename = at > 0 and words[at - 1].part is word.part
    inverted = is_inverted(words)
    is_middle = follows_forename and (word.part is NamePart.AFTER_COMMA if inverted else at < len(words) - 1)
    return middle_name if is_middle or word.initial or word.plain in WORDS["generation"] else 1


def _surname_factor(query: ParsedName, pairing: Pairing) -> float:
    """0 where only forenames fit, less than 1 where the query's surname may be another, else 1."""
    typed, stored, pairs, _ = pairing
    whole = [pair for pair in pairs if typed[pair.typed].initial == stored[pair.stored].initial]
    inverted = is_inverted(stored)
    of_name = _surname(stored)
    of_query = _surname(typed)
    name_fits = any(pair.stored in of_name for pair in whole)
    if not name_fits and (inverted or len(whole) < 2):
        return 0
    if not query.has_comma and len(of_query) == 1 and of_query[0] > 0:
        before, last = typed[of_query[0] - 1 : of_query[0] + 1]
        of_query += [of_query[0] - 1] if f"{before.written}-{last.written}" in query.text else []
    if any(pair.typed in of_query for pair in whole):
        return 1
    return 0.6 if len(whole) > 1 else 0


def _surname(words: Sequence[NameWord]) -> list[int]:
    """The positions of the words before the comma, or of the last word if there is no comma."""
    head = [at for at, word in enumerate(words) if word.part is NamePart.HEAD]
    proper = [
        at
        for at in head
        if words[at].full and not words[at].number and words[at].plain not in WORDS["generation"]
    ] or head
    return proper if is_inverted(words) else proper[-1:]


def _other_signs(query: ParsedName, name: ParsedName) -> tuple[Fit, float]:
    if query.signs.replace("&", "") == name.signs.replace("&", ""):
        return Fit.POSSIBLE, 0.99
    return Fit.SIMILAR, 0.7 if query.signs and name.signs else 0.85


def _spelling(pairing: Pairing, person: bool) -> tuple[Fit, float]:
    """Judge the accents of words that are otherwise equal. People often leave one out, but rarely add one."""
    fit, factor = (Fit.POSSIBLE if person else Fit.SAME, 0.99) if pairing.closed_up else (Fit.SAME, 1.0)
    for pair in pairing.pairs:
        typed, stored = pairing.typed[pair.typed], pairing.stored[pair.stored]
        if pair.likeness < 1 or typed.written == stored.written:
            continue
        if person and _is_elided(typed) != _is_elided(stored) and typed.plain != stored.plain:
            fit, factor = min(fit, Fit.POSSIBLE), factor * 0.97
        elif (own := accents(typed.written)) <= (other := accents(stored.written)):
            factor *= 1 if own == other else 0.995
        else:
            spelt_out = stored.written.isascii() and (stored.plain != typed.plain or "ß" in typed.written)
            fit, factor = min(fit, Fit.POSSIBLE if spelt_out else Fit.SIMILAR), factor * 0.96
    return fit, factor


def _is_elided(word: NameWord) -> bool:
    """As "D'Amico", which is also found as "Amico"."""
    return any(word.plain[1:].endswith(form) for form in word.forms)
