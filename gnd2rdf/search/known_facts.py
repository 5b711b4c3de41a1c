"""Whether a record fits what else is known of a name's bearer: a year of birth, a creator, a profession."""

import re
import sqlite3
from collections.abc import Mapping, Sequence

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import index_words, query_words
from gnd2rdf.model.terms import GND, PREFIXES, term
from gnd2rdf.search.hits import CREATORS, values_of
from gnd2rdf.store.embedded import reader
from gnd2rdf.store.embedded.catalogue import NAMES_OF
from gnd2rdf.store.nodes import text_of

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


def weigh(db: sqlite3.Connection, record: int, properties: Mapping[str, Sequence[str]]) -> list[bool | None]:
    """For each property: the record confirms it, contradicts it, or (None) does not say."""
    (iri,) = db.execute("SELECT iri FROM records WHERE id = ?", (record,)).fetchone()
    description = reader.description(db, iri)
    assert description
    verdicts = []
    for key, given in properties.items():
        key = key.removeprefix(PREFIXES["gndo"]).removeprefix("gndo:")
        predicates = CREATORS if key == "creator" else {term(f"gndo:{key}"), term(f"gndo:{key}AsLiteral")}
        held = values_of(description, predicates)
        if key.startswith("dateOf"):
            answers = {_same_date(one, text_of(other)) for one in given for other in held}
        else:
            answers = {_same_thing(db, iri, one, other) for one in given for other in held}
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


def _same_thing(db: sqlite3.Connection, record: str, given: str, held: str) -> bool | None:
    given = given.strip()
    if held[0] == '"':
        return None if gnd_id(given) or "://" in given else _is_named(given, [text_of(held)])
    iri = held[1:-1]
    if (identifier := gnd_id(given)) or "://" in given:
        wanted = GND + identifier if identifier else given
        return reader.resolve(db, wanted).iri == reader.resolve(db, iri).iri
    if not iri.startswith(GND) and re.split("[#/]", iri)[-1].lower() == given.lower():
        return True  # a code, such as XA-DE
    query = f"SELECT text FROM records CROSS JOIN names ON {NAMES_OF.format('id')} WHERE iri = ?"
    names = [text for (text,) in db.execute(query, (iri,))] or list(reader.names(db, [iri], record).values())
    return _is_named(given, names) if names else None


def _is_named(given: str, names: list[str]) -> bool | None:
    """Whether one name has all the given words; an initial stands for any word that it begins."""
    wanted = query_words(given)
    if not wanted:
        return None
    shares_a_word = False
    for name in names:
        held = set(index_words(name)[0].split())
        initials = {word[0] for word in held}
        found = [not held.isdisjoint(word) or word[0] in initials for word in wanted]
        if all(found):
            return True
        shares_a_word |= sum(found) > len(found) / 2
    return None if shares_a_word else False
