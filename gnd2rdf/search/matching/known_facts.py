"""Whether a record fits what else is known of a name's bearer: dates, a creator, a profession, an id."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import index_words, query_words
from gnd2rdf.model.terms import GND, iri_of, is_literal, term, text_of
from gnd2rdf.search.hits import predicates_of, target_names, values_of
from gnd2rdf.search.ids import iri_for
from gnd2rdf.search.matching import lifetimes
from gnd2rdf.search.matching.comparing import compare
from gnd2rdf.search.matching.dates import Dates
from gnd2rdf.search.matching.lifetimes import Verdict, dates_in, dates_of, judge_dates
from gnd2rdf.search.matching.names import PERSON_TYPES, parse_name
from gnd2rdf.search.matching.readings import Reading, creators_in, repaired
from gnd2rdf.search.matching.spellings import Spellings
from gnd2rdf.search.matching.titles import NO_REMARKS
from gnd2rdf.search.scope import local_name
from gnd2rdf.store.embedded.name_index import NameIndex, Scope, listed_names
from gnd2rdf.store.embedded.name_index.external_ids import SCHEMES, external_ids, possible_ids
from gnd2rdf.store.embedded.name_index.keys import CREATORS
from gnd2rdf.store.embedded.snapshot import Snapshot

PROPERTIES = (
    *("dateOfBirth", "dateOfDeath", "creator", "professionOrOccupation", "placeOfBirth", "placeOfDeath"),
    *("affiliation", "dateOfEstablishment", "dateOfPublication", "dateOfConferenceOrEvent"),
    *("geographicAreaCode", *SCHEMES),
)
"""The properties that help most. `creator` stands for author, composer, artist and director."""
ID_PROPERTIES = (*SCHEMES, "gndIdentifier", "sameAs")
"""These find a record by themselves."""

_NAMES_OF_A_CREATOR = 30
_DATE_PROPERTIES = {*lifetimes.BEGIN, *lifetimes.END, *lifetimes.WHOLE, *lifetimes.DURING}
_TOLD_IN_REMARKS = {
    predicate
    for name in (
        *("creator", "professionOrOccupation"),
        *("placeOfBirth", "placeOfDeath", "placeOfActivity", "placeOfBusiness", "placeOfConferenceOrEvent"),
        *(
            "affiliation",
            "titleOfNobility",
            "formOfWorkAndExpression",
        ),
        *("broaderTermInstantial", "broaderTermPartitive", "broaderTermGeneral"),
    )
    for predicate in predicates_of(name)
}


@dataclass
class Facts:
    """What a query says besides the name."""

    dates: Dates = field(default_factory=Dates)
    creators: list[tuple[str, list[str]]] = field(default_factory=list)
    """A role, with names or ids of which one has to fit."""
    ids: list[str] = field(default_factory=list)
    remarks: tuple[str, ...] = ()
    others: dict[str, list[str]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return any(vars(self).values())


def facts_of(reading: Reading, properties: Mapping[str, Sequence[str]]) -> Facts:
    facts = Facts(reading.dates, ids=list(reading.ids), remarks=reading.remarks)
    if reading.creator:
        facts.creators.append(("creator", creators_in(reading.creator)))
    for key, given in properties.items():
        name, values = local_name(key), [repaired(value) for value in given if value.strip()]
        if not values:
            continue
        if name in _DATE_PROPERTIES:
            for value in values:
                facts.dates = facts.dates.joined(dates_in(name, value))
        elif name in SCHEMES:
            # A spreadsheet drops the zeros in front of an ISNI.
            numbers = [value.zfill(16) if name == "isni" else value for value in values]
            facts.ids += [
                f"{name} {one.number}"
                for number in numbers
                for one in possible_ids(number)
                if one.scheme == name
            ]
        elif name in ID_PROPERTIES:
            facts.ids += values
        elif term(f"gndo:{name}") in CREATORS:
            names = [one for value in values for one in ([value] if is_id(value) else creators_in(value))]
            facts.creators += [(name, names)] if names else []
        else:
            facts.others[name] = values
    return facts


def is_id(value: str) -> bool:
    return bool(gnd_id(value)) or "://" in value


class Evidence(NamedTuple):
    """The verdicts of one record on the facts of one query."""

    verdicts: tuple[Verdict, ...] = ()
    telling: bool = False
    """A date, the creator or an id is confirmed, which few namesakes would share."""
    same_id: bool = False
    other_creator: bool = False


class Judge:
    """Holds records against facts."""

    def __init__(self, snapshot: Snapshot, index: NameIndex, spellings: Spellings) -> None:
        self._snapshot, self._index, self._spellings = snapshot, index, spellings
        self._descriptions: dict[int, Description] = {}

    def evidence(self, record: int, facts: Facts) -> Evidence:
        if not facts:
            return Evidence()
        summary = self._snapshot.summary(record)
        description = self._descriptions.get(record) or self._snapshot.description(summary.iri)
        assert description
        self._descriptions[record] = description
        dates = (
            judge_dates(facts.dates, dates_of(description), person=summary.type in PERSON_TYPES)
            if facts.dates
            else []
        )
        creators = [self._creator(description, role, values) for role, values in facts.creators]
        ids = [self._id(description, value) for value in facts.ids]
        others = [self._other(description, name, values) for name, values in facts.others.items()]
        others += [self._remark(description, remark) for remark in facts.remarks]
        return Evidence(
            (*dates, *creators, *ids, *others),
            Verdict.CONFIRMED in dates + creators + ids,
            Verdict.CONFIRMED in ids,
            Verdict.CONTRADICTED in creators,
        )

    def _id(self, description: Description, value: str) -> Verdict:
        if given := [] if gnd_id(value) else possible_ids(value):
            stored = external_ids(description.nodes.get(f"<{description.iri}>", []))
            if not set(given).isdisjoint(stored):
                return Verdict.CONFIRMED
            has_another = any(one.scheme == other.scheme for one in given for other in stored)
            return Verdict.CONTRADICTED if has_another else Verdict.SILENT
        if self._snapshot.resolve(iri_for(value)).iri == description.iri:
            return Verdict.CONFIRMED
        if value in map(text_of, values_of(description, predicates_of("sameAs"))):
            return Verdict.CONFIRMED
        return Verdict.CONTRADICTED if gnd_id(value) and description.iri.startswith(GND) else Verdict.SILENT

    def _creator(self, description: Description, role: str, given: list[str]) -> Verdict:
        stored = values_of(description, predicates_of(role))
        verdicts = {self._same_creator(description, one, other) for one in given for other in stored}
        order = Verdict.CONFIRMED, Verdict.DOUBTFUL, Verdict.CONTRADICTED
        return next((verdict for verdict in order if verdict in verdicts), Verdict.DOUBTFUL)

    def _same_creator(self, description: Description, given: str, stored: str) -> Verdict:
        if is_id(given):
            if is_literal(stored):
                return Verdict.DOUBTFUL
            return Verdict.CONFIRMED if self._leads_to(given, stored) else Verdict.CONTRADICTED
        names = list(self._names(description, stored))
        query = parse_name(given)
        verdict = Verdict.CONTRADICTED if names else Verdict.DOUBTFUL
        typed = {form for word in query.words if word.full for form in word.forms}
        sharing = (name for name in names[1:] if not typed.isdisjoint(index_words(name)[0].split()))
        # A famous author has hundreds of names, and comparing takes long.
        for name in map(parse_name, chain(names[:1], islice(sharing, _NAMES_OF_A_CREATOR))):
            comparison = compare(query, name, "person" if name.has_comma else "other", self._spellings)
            if comparison.covered and comparison.score >= 30 and not comparison.misspelt:
                return Verdict.CONFIRMED
            verdict = Verdict.DOUBTFUL if comparison.score >= 50 else verdict
        return verdict

    def _other(self, description: Description, name: str, given: list[str]) -> Verdict:
        """A record names only some of a person's professions or places, so it cannot contradict one."""
        stored = values_of(description, predicates_of(name))
        confirmed = any(self._is_same(description, one, other) for one in given for other in stored)
        return Verdict.CONFIRMED if confirmed else Verdict.SILENT

    def _is_same(self, description: Description, given: str, stored: str) -> bool:
        if is_id(given):
            return not is_literal(stored) and self._leads_to(given, stored)
        if not is_literal(stored) and re.split("[#/]", iri_of(stored))[-1].lower() == given.lower():
            return True  # a code, such as XA-DE
        wanted = query_words(given)
        for name in self._names(description, stored) if wanted else ():
            words = set(index_words(name)[0].split())
            initials = {word[0] for word in words}
            if all(not words.isdisjoint(word) or word[0] in initials for word in wanted):
                return True
        return False

    def _remark(self, description: Description, remark: str) -> Verdict:
        """Confirmed if the record has each word; "Malerin" counts for "Maler" and the other way round."""
        texts = [name.text for name in listed_names(description.iri, description.nodes)]
        texts += target_names(self._snapshot, description, _TOLD_IN_REMARKS)
        stored = set(index_words(" ".join(texts))[0].split())
        stored |= {form for word in stored for form in (f"{word}in", word.removesuffix("in"))}
        wanted = [word for word in parse_name(remark).words if word.full and word.plain not in NO_REMARKS]
        # Numbers count only in their order, which is lost here.
        confirmed = bool(wanted) and all(stored & set(word.forms) and not word.number for word in wanted)
        return Verdict.CONFIRMED if confirmed else Verdict.DOUBTFUL

    def _leads_to(self, given: str, stored: str) -> bool:
        return self._snapshot.resolve(iri_for(given)).iri == self._snapshot.resolve(iri_of(stored)).iri

    def _names(self, description: Description, value: str) -> Iterator[str]:
        """The text of a literal, or all names of a link's target."""
        if is_literal(value):
            yield text_of(value)
            return
        target = self._snapshot.find(self._snapshot.resolve(iri_of(value)).iri)
        if names := target and self._index.of_record(target.id, Scope()):
            yield from (name.text for name in names)
        else:
            yield from self._snapshot.names([iri_of(value)], description.iri).values()
