"""Whether a record fits the facts of a query."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import index_words, query_words
from gnd2rdf.model.terms import GND, iri_of, is_iri, is_literal, term, text_of
from gnd2rdf.search.hits import predicates_of, target_names, values_of
from gnd2rdf.search.ids import iri_for
from gnd2rdf.search.matching.codes import PREFIX_OF, judge_codes, label_of, stored_codes
from gnd2rdf.search.matching.comparing import compare
from gnd2rdf.search.matching.facts import Facts, is_id
from gnd2rdf.search.matching.lifetimes import dates_of, judge_dates
from gnd2rdf.search.matching.names import PERSON_TYPES, parse_name
from gnd2rdf.search.matching.spellings import Spellings
from gnd2rdf.search.matching.titles import NO_REMARKS
from gnd2rdf.search.matching.verdicts import Check, Evidence, Verdict
from gnd2rdf.store.embedded.name_index import NameIndex, Scope, listed_names
from gnd2rdf.store.embedded.name_index.external_ids import external_ids, possible_ids
from gnd2rdf.store.embedded.resolver import resolve
from gnd2rdf.store.embedded.snapshot import Snapshot

_NAMES_OF_A_CREATOR = 30
_IN_REMARKS = """
    creator professionOrOccupation affiliation titleOfNobility formOfWorkAndExpression
    placeOfBirth placeOfDeath placeOfActivity placeOfBusiness placeOfConferenceOrEvent
    broaderTermInstantial broaderTermPartitive broaderTermGeneral
"""
_TOLD_IN_REMARKS = {predicate for name in _IN_REMARKS.split() for predicate in predicates_of(name)}
_ONE_PLACE = {
    "placeOfBirth": "born in",
    "placeOfDeath": "died in",
    "placeOfBusiness": "seated in",
    "placeOfConferenceOrEvent": "held in",
}
"""Of these a record names all, where it names only some of a person's professions or places of activity."""
_CREATOR_IN_HEADING = term("gndx:creatorName")


class FactChecker:
    """Holds records against facts."""

    def __init__(self, snapshot: Snapshot, index: NameIndex, spellings: Spellings) -> None:
        self._snapshot, self._index, self._spellings = snapshot, index, spellings
        self._descriptions: dict[int, Description] = {}

    def evidence(self, record: int, facts: Facts) -> Evidence:
        if not facts:
            return Evidence()
        person = self._snapshot.summary(record).type in PERSON_TYPES
        description = self._description(record)
        return Evidence(
            [
                *(judge_dates(facts.dates, dates_of(description), person=person) if facts.dates else []),
                *(self._creator(description, role, values) for role, values in facts.creators),
                *(self._ids(description, values) for values in facts.ids),
                *(self._other(description, name, values) for name, values in facts.others.items()),
                *(self._remark(description, remark) for remark in facts.remarks),
                *(Check(Verdict.DOUBTFUL, "text", f'"{text}" is no date') for text in facts.no_dates),
            ]
        )

    def has_creator(self, record: int) -> bool:
        return bool(_creators(self._description(record), "creator"))

    def _description(self, record: int) -> Description:
        if record not in self._descriptions:
            description = self._snapshot.description(self._snapshot.summary(record).iri)
            assert description
            self._descriptions[record] = description
        return self._descriptions[record]

    def _ids(self, description: Description, given: list[str]) -> Check:
        verdicts = {self._id(description, value) for value in given}
        verdict = next(
            (one for one in (Verdict.CONFIRMED, Verdict.CONTRADICTED) if one in verdicts), Verdict.SILENT
        )
        return Check(verdict, "id", "the record has another id")

    def _id(self, description: Description, value: str) -> Verdict:
        if given := [] if gnd_id(value) else possible_ids(value):
            stored = external_ids(description.nodes.get(f"<{description.iri}>", []))
            if not set(given).isdisjoint(stored):
                return Verdict.CONFIRMED
            has_another = any(one.scheme == other.scheme for one in given for other in stored)
            return Verdict.CONTRADICTED if has_another else Verdict.SILENT
        found = resolve(self._snapshot, value)
        if found.last == description.iri:
            return Verdict.CONFIRMED
        if found.status == "split" and description.iri.removeprefix(GND) in found.parts:
            return Verdict.SILENT
        if value in map(text_of, values_of(description, predicates_of("sameAs"))):
            return Verdict.CONFIRMED
        is_gnd = (found.is_live or iri_for(value).startswith(GND)) and description.iri.startswith(GND)
        return Verdict.CONTRADICTED if is_gnd else Verdict.SILENT

    def _creator(self, description: Description, role: str, given: list[str]) -> Check:
        stored = _creators(description, role)
        verdicts = {self._same_creator(description, one, other) for one in given for other in stored}
        if verdicts == {Verdict.CONTRADICTED}:
            return Check(
                Verdict.CONTRADICTED, "creator", f"by {self._name(description, stored[0])}, not {given[0]}"
            )
        verdict = Verdict.CONFIRMED if Verdict.CONFIRMED in verdicts else Verdict.DOUBTFUL
        return Check(verdict, "creator", "creator not confirmed")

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

    def _other(self, description: Description, name: str, given: list[str]) -> Check:
        stored = values_of(description, predicates_of(name))
        if name in PREFIX_OF:
            codes = stored_codes(name, [iri_of(value) for value in stored if is_iri(value)])
            objection = f"{label_of(name, codes[0])}, not {given[0]}" if codes else ""
            return Check(judge_codes(name, given, codes), name, objection)
        if any(self._is_same(description, one, other) for one in given for other in stored):
            return Check(Verdict.CONFIRMED, name)
        if (
            name in _ONE_PLACE
            and stored
            and all(self._differs(description, one, other) for one in given for other in stored)
        ):
            return Check(
                Verdict.DIFFERENT,
                name,
                f"{_ONE_PLACE[name]} {self._name(description, stored[0])}, not {given[0]}",
            )
        return Check(Verdict.SILENT, name)

    def _is_same(self, description: Description, given: str, stored: str) -> bool:
        if is_id(given) and not is_literal(stored):
            return self._leads_to(given, stored)
        if not is_literal(stored) and re.split("[#/]", iri_of(stored))[-1].lower() == given.lower():
            return True  # a code
        wanted = query_words(given)
        # "Wien, Österreich" and "Wien (Österreich)" say more than the record's name.
        head = query_words(re.split("[,(<]", given)[0])
        for name in self._names(description, stored) if wanted else ():
            words = _with_both_genders(name)
            initials = {word[0] for word in words}
            if all(not words.isdisjoint(word) or word[0] in initials for word in wanted):
                return True
            if head != wanted and head == query_words(name):
                return True
        return False

    def _differs(self, description: Description, given: str, stored: str) -> bool:
        """Whether two values that are not the same can be compared at all."""
        if is_id(given):
            return not is_literal(stored)
        wanted = {form for word in query_words(given) for form in word}
        names = [query_words(name) for name in self._names(description, stored)]
        is_part = any(all(wanted.intersection(word) for word in name) for name in names)
        return bool(wanted and names) and not is_part

    def _remark(self, description: Description, remark: str) -> Check:
        """Confirmed if the record has each word."""
        texts = [name.text for name in listed_names(description.iri, description.nodes)]
        texts += target_names(self._snapshot, description, _TOLD_IN_REMARKS)
        stored = _with_both_genders(" ".join(texts))
        wanted = [word for word in parse_name(remark).words if word.full and word.plain not in NO_REMARKS]
        # Numbers count only in their order, which is lost here.
        confirmed = bool(wanted) and all(stored & set(word.forms) and not word.number for word in wanted)
        return Check(Verdict.CONFIRMED if confirmed else Verdict.DOUBTFUL, "remark", "addition not confirmed")

    def _name(self, description: Description, value: str) -> str:
        return next(self._names(description, value), None) or iri_of(value).removeprefix(GND)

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


def _creators(description: Description, role: str) -> list[str]:
    """A record that has no field for its creator may name one in its heading."""
    pairs = (pair for pairs in description.nodes.values() for pair in pairs)
    in_heading = (
        value for predicate, value in pairs if predicate == _CREATOR_IN_HEADING and role == "creator"
    )
    return values_of(description, predicates_of(role)) or list(dict.fromkeys(in_heading))


def _with_both_genders(text: str) -> set[str]:
    """The words of a text. "Malerin" counts for "Maler", and the other way round."""
    words = index_words(text)[0].split()
    return {
        form
        for word in words
        for form in (word, f"{word}in", word.removesuffix("in") if len(word) > 6 else word)
    }
