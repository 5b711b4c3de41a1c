"""Matching: the records that a name may mean, each with a score, and whether the best one is sure."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import islice

from gnd2rdf.model.name_words import ARTICLES, Word, is_syllabic, query_words, words
from gnd2rdf.search.hits import Hit, make_hit
from gnd2rdf.search.index import (
    MAX_WORDS,
    having_prefixes,
    is_initial,
    record_with_id,
)
from gnd2rdf.search.known_facts import PROPERTIES, weigh
from gnd2rdf.store.embedded.name_index import Condition, IndexedName, NameIndex
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.snapshot import Snapshot

__all__ = ["PROPERTIES", "Match", "match"]

CANDIDATES = 100
"""Names read for each way of asking the index; ten times as many if properties may tell them apart."""
LEAST_SCORE = 40

# Words that people leave out of a name without meaning another one.
_MINOR = ARTICLES | {"von", "van", "vom", "zu", "zur", "und", "and", "of", "da", "di", "du", "del", "den"}
_QUALIFIER = re.compile(r"\([^()]*\)|<[^<>]*>")
_LIFE_DATES = re.compile(r"[\s,(\[*]+(\d{3,4})\s*[-–]\s*†?(\d{3,4})?[\s)\].]*$")


@dataclass(frozen=True, slots=True)
class Match:
    hit: Hit
    score: float
    """From 0 to 100, which is the preferred name with every given property confirmed."""
    sure: bool
    """It has this very name, no property speaks against it, and no other record fits as well."""


@dataclass(slots=True)
class _Candidate:
    name: IndexedName
    score: float
    exact: bool
    """The name has the query's words and, but for qualifiers and particles, no others."""
    confirmed: int = 0
    contradicted: int = 0


def match(
    store: Store,
    name: str,
    types: Collection[str] = (),
    properties: Mapping[str, Sequence[str]] | None = None,
    limit: int = 10,
) -> list[Match]:
    """The records that a name may mean, best first. A GND id or an IRI means its record.

    The keys of `properties` are those of `PROPERTIES`, or the name of any other gndo: property.
    A value is a date, a name, a GND id or an IRI; one value of each property has to fit.
    """
    given = {
        key: kept for key, values in (properties or {}).items() if (kept := list(filter(str.strip, values)))
    }
    with store.reading() as snapshot:
        if record := record_with_id(snapshot, name, types):
            return [Match(make_hit(snapshot, record), 100, True)][:limit]
        ranked, complete = _rank(snapshot, name, types, given)
        # "Goethe, Johann Wolfgang von (1749-1832)", unless the years belong to the name, as a title's may.
        if (dates := _LIFE_DATES.search(name[-40:])) and not any(candidate.exact for candidate in ranked):
            years = {key: [year] for key, year in zip(PROPERTIES, dates.groups(), strict=False) if year}
            other, other_complete = _rank(snapshot, name.removesuffix(dates[0]), types, years | given)
            if other and (not ranked or other[0].score > ranked[0].score):
                ranked, complete, name = other, other_complete, name.removesuffix(dates[0])
        hits = [make_hit(snapshot, c.name.record, c.name[1:]) for c in ranked[:limit]]
    sure = bool(hits) and complete and _is_sure(name, hits[0], ranked)
    return [
        Match(hit, round(c.score, 1), sure and c is ranked[0]) for hit, c in zip(hits, ranked, strict=False)
    ]


def _is_sure(name: str, hit: Hit, ranked: list[_Candidate]) -> bool:
    best, *others = ranked
    # An undifferentiated name stands for any number of persons.
    if not best.exact or best.contradicted or hit.type == "name":
        return False
    # A surname, alone or with initials, may as well mean the others who bear it.
    vague = hit.type in ("person", "family") and sum(not is_initial(word) for word in query_words(name)) < 2
    return not any(
        other.confirmed > best.confirmed or (other.confirmed == best.confirmed and (other.exact or vague))
        for other in others
        if not other.contradicted
    )


def _rank(
    snapshot: Snapshot, name: str, types: Collection[str], properties: Mapping[str, Sequence[str]]
) -> tuple[list[_Candidate], bool]:
    """The candidates, best first, and whether all that have this very name are among them."""
    query = words(name)[:MAX_WORDS]
    most = CANDIDATES * (10 if properties else 1)
    candidates: dict[int, _Candidate] = {}
    complete = True
    for needed, condition in _conditions(query_words(name)[:MAX_WORDS]):
        if not needed and any(candidate.exact for candidate in candidates.values()):
            break
        with closing(NameIndex(snapshot.db).where(condition, types)) as names:
            scored = [_score(name, query, found) for found in islice(names, most if needed else CANDIDATES)]
        # The shortest names come first. Those left unread must be too long for a namesake with a qualifier.
        if needed and len(scored) == most and len(words(scored[-1].name.text)) <= len(query) + 2:
            complete = False
        for candidate in scored:
            known = candidates.get(candidate.name.record)
            if not known or (candidate.exact, candidate.score) > (known.exact, known.score):
                candidates[candidate.name.record] = candidate

    ranked = [candidate for candidate in candidates.values() if candidate.score >= LEAST_SCORE]
    for candidate in ranked if properties else ():
        verdicts = weigh(snapshot, candidate.name.record, properties)
        candidate.confirmed, candidate.contradicted = verdicts.count(True), verdicts.count(False)
        candidate.score *= 0.5**candidate.contradicted * 0.85 ** (verdicts.count(None) / len(verdicts))
    return sorted(ranked, key=lambda candidate: -candidate.score), complete


def _conditions(query: list[Word]) -> Iterator[tuple[bool, Condition]]:
    """Ever looser ways to ask the index, and whether each is needed even if the very name has been found."""
    if not query:
        return
    yield True, Condition(query)
    main = [word for word in query if word[0] not in _MINOR or is_initial(word)] or query
    if main != query:
        yield True, Condition(main)
    yield any(map(is_initial, main)), having_prefixes(main)
    full = [word for word in main if not is_initial(word)] or main
    if full != main:
        yield False, Condition(full)
    # One word is misspelt, cut to its initial in the record, or not there at all.
    for position, word in enumerate(full[:8]):
        others = full[:position] + full[position + 1 :]
        if len(word[0]) > 3:
            yield False, Condition(others, [(word[0][: 2 if others else 3],)])
        if others:
            yield False, Condition(others)


def _score(text: str, query: list[Word], found: IndexedName) -> _Candidate:
    """Score a name by the share of words that it has in common with the query, less small penalties."""
    core = words(_QUALIFIER.sub(" ", found.text))
    qualifiers = words(" ".join(_QUALIFIER.findall(found.text)))
    unpaired = [(word, 0.2 if _is_minor(word) else 1.0) for word in core] + [
        (word, 0.1) for word in qualifiers
    ]
    paired = 0.0
    rest = []
    for word in query:
        if twin := next((other for other in unpaired if not set(word).isdisjoint(other[0])), None):
            unpaired.remove(twin)
            paired += 2
        else:
            rest.append(word)
    exact = bool(paired) and all(map(_is_minor, rest)) and all(weight < 1 for _, weight in unpaired)
    total = paired
    for word in rest:
        likeness, twin = max(
            ((_likeness(word[0], other[0][0]), other) for other in unpaired), default=(0, None)
        )
        if likeness and twin and not _is_minor(word):
            unpaired.remove(twin)
            paired += 2 * likeness
            total += 2
        else:
            total += 0.2 if _is_minor(word) else 1
    score = 100 * paired / ((total + sum(weight for _, weight in unpaired)) or 1)

    if found.kind != "preferred":
        score *= 0.94 if found.kind == "other" else 0.97
    if exact and not _in_order(query, core + qualifiers, found.text):
        score *= 0.95
        # The same characters in another order are another Chinese name.
        exact = not is_syllabic(query[0][0])
    if (typed := _accents(text)) != (stored := _accents(found.text)):
        # People often leave accents out, but rarely add one by mistake.
        score *= 0.995 if typed < stored else 0.96
    return _Candidate(found, score, exact)


def _is_minor(word: Word) -> bool:
    return word[0] in _MINOR and len(word[0]) > 1


def _likeness(one: str, other: str) -> float:
    if one.isdigit() or other.isdigit():
        return 0
    if one.startswith(other) or other.startswith(one):
        return 0.7
    matcher = SequenceMatcher(None, one, other)
    return 0.9 * ratio if matcher.quick_ratio() >= 0.75 and (ratio := matcher.ratio()) >= 0.75 else 0


def _in_order(query: list[Word], name: list[Word], text: str) -> bool:
    """Whether the words stand as in the name, or with the forename first."""
    surname, _, rest = text.partition(",")
    forename, _, addition = rest.partition(",")
    for order in (name, words(f"{rest} {surname}"), words(f"{forename} {surname} {addition}")):
        remaining = iter(order)
        if all(_is_minor(word) or any(set(word) & set(other) for other in remaining) for word in query):
            return True
    return False


def _accents(text: str) -> set[str]:
    return {c for c in unicodedata.normalize("NFC", text.lower()) if unicodedata.decomposition(c)}
