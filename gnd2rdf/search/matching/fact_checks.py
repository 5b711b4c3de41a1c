"""Whether a record fits the facts of a query."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import index_words, query_words
from gnd2rdf.model.terms import GND, iri_of, is_literal, text_of
from gnd2rdf.search.hits import predicates_of, target_names, values_of
from gnd2rdf.search.ids import iri_for
from gnd2rdf.search.matching.comparing import compare
from gnd2rdf.search.matching.facts import Facts, is_id
from gnd2rdf.search.matching.lifetimes import Verdict, dates_of, judge_dates
from gnd2rdf.search.matching.names import PERSON_TYPES, parse_name
from gnd2rdf.search.matching.spellings import Spellings
from gnd2rdf.search.matching.titles import NO_REMARKS
from gnd2rdf.store.embedded.name_index import NameIndex, Scope, listed_names
from gnd2rdf.store.embedded.name_index.external_ids import external_ids, possible_ids
from gnd2rdf.store.embedded.snapshot import Snapshot

_NAMES_OF_A_CREATOR = 30
_IN_REMARKS = """
    creator professionOrOccupation affiliation titleOfNobility formOfWorkAndExpression
    placeOfBirth placeOfDeath placeOfActivity placeOfBusiness placeOfConferenceOrEvent
    broaderTermInstantial broaderTermPartitive broaderTermGeneral
"""
_TOLD_IN_REMARKS = {predicate for name in _IN_REMARKS.split() for predicate in predicates_of(name)}


class Evidence(NamedTuple):
    """The verdicts of one record on the facts of one query."""

    verdicts: tuple[Verdict, ...] = ()
    telling: bool = False
    """A date, the creator or an id is confirmed, which few namesakes would share."""
    same_id: bool = False
    other_creator: bool = False


class FactChecker:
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
        person = summary.type in PERSON_TYPES
        dates = judge_dates(facts.dates, dates_of(description), person=person) if facts.dates else []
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
        # The variant "Mann, T." would confirm Theodor as well as Thomas.
        variants = (name for name in names[1:] if not name.endswith("."))
        sharing = (name for name in variants if not typed.isdisjoint(index_words(name)[0].split()))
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
