"""Whether a record fits what else is known of a name's bearer: a year of birth, a creator, a profession."""

import re
from collections.abc import Mapping, Sequence

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import index_words, query_words
from gnd2rdf.model.terms import GND, PREFIXES, iri_of, is_literal, term, text_of
from gnd2rdf.search.hits import CREATORS, values_of
from gnd2rdf.store.embedded.name_index import NameIndex
from gnd2rdf.store.embedded.snapshot import Snapshot

PROPERTIES = (
    "dateOfBirth",
    "dateOfDeath",
    "creator",
    "professionOrOccupation",
    "placeOfBirth",
    "placeOfDeath",
    "affiliation",
    "dateOfEstablishment",
    "dateOfPublication",
    "dateOfConferenceOrEvent",
    "geographicAreaCode",
)
"""The properties that help most. `creator` stands for author, composer, artist and director."""

_DAYS = (
    re.compile(r"(?P<year>-?\d{3,4})-(?P<month>\d\d)-(?P<day>\d\d)(?!\d)"),
    re.compile(r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{3,4})"),
)
_YEAR = re.compile(r"(^-|v)?(?<!\d)(\d{3,4}|^\d\d?$|(?<=^-)\d\d?$|(?<=v)\d\d?)(?![\dXx])")


def weigh(snapshot: Snapshot, record: int, properties: Mapping[str, Sequence[str]]) -> list[bool | None]:
    """Tell for each property whether the record confirms it, contradicts it, or (None) does not say."""
    iri = snapshot.summary(record).iri
    description = snapshot.description(iri)
    assert description
    verdicts = []
    for key, given in properties.items():
        key = key.removeprefix(PREFIXES["gndo"]).removeprefix("gndo:")
        predicates = CREATORS if key == "creator" else {term(f"gndo:{key}"), term(f"gndo:{key}AsLiteral")}
        stored = values_of(description, predicates)
        if key.startswith("dateOf"):
            answers = {_same_date(one, text_of(other)) for one in given for other in stored}
        else:
            answers = {_same_thing(snapshot, iri, one, other) for one in given for other in stored}
            # A record names only some of a person's professions or places, but it does name a work's creator.
            if not predicates <= CREATORS | {term(f"gndo:{key}AsLiteral")}:
                answers.discard(False)
        verdicts.append(True if True in answers else False if answers == {False} else None)
    return verdicts


def _same_date(one: str, other: str) -> bool | None:
    """Years are compared, and days where both have them. The first of January often stands for a year."""
    days = [next(filter(None, (day.search(text) for day in _DAYS)), None) for text in (one, other)]
    dates = [tuple(map(int, day.group("year", "month", "day"))) for day in days if day]
    if len(dates) == 2 and all(date[1:] != (1, 1) for date in dates):
        return dates[0] == dates[1]
    years = [
        {-int(year) if bc else int(year) for bc, year in _YEAR.findall(text.strip())} for text in (one, other)
    ]
    return bool(years[0] & years[1]) if all(years) else None


def _same_thing(snapshot: Snapshot, record: str, given: str, stored: str) -> bool | None:
    given = given.strip()
    if is_literal(stored):
        return None if gnd_id(given) or "://" in given else _is_named(given, [text_of(stored)])
    iri = iri_of(stored)
    if (identifier := gnd_id(given)) or "://" in given:
        wanted = GND + identifier if identifier else given
        return snapshot.resolve(wanted).iri == snapshot.resolve(iri).iri
    if not iri.startswith(GND) and re.split("[#/]", iri)[-1].lower() == given.lower():
        return True  # a code, such as XA-DE
    target = snapshot.find(iri)
    names = NameIndex(snapshot.db).of_record(target.id) if target else []
    names = names or list(snapshot.names([iri], record).values())
    return _is_named(given, names) if names else None


def _is_named(given: str, names: list[str]) -> bool | None:
    """Whether one name has all the given words; an initial stands for any word that it begins."""
    wanted = query_words(given)
    if not wanted:
        return None
    shares_a_word = False
    for name in names:
        stored = set(index_words(name)[0].split())
        initials = {word[0] for word in stored}
        found = [not stored.isdisjoint(word) or word[0] in initials for word in wanted]
        if all(found):
            return True
        shares_a_word |= sum(found) > len(found) / 2
    return None if shares_a_word else False
