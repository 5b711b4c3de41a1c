"""Gathering the records that a query may mean, and putting them in order."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import Word, index_words, signs_word
from gnd2rdf.search.ids import fate, iri_for, live_record, resolved
from gnd2rdf.search.matching.candidates import Candidate
from gnd2rdf.search.matching.comparing import NO_FIT, NameFit, compare
from gnd2rdf.search.matching.conditions import having_all, having_surname, looser
from gnd2rdf.search.matching.fact_checks import FactChecker
from gnd2rdf.search.matching.facts import Facts, facts_of, is_id
from gnd2rdf.search.matching.names import PERSON_TYPES, parse_name
from gnd2rdf.search.matching.pairing import Fit
from gnd2rdf.search.matching.readings import QueryReading, as_title_and_creator, other_readings, repaired
from gnd2rdf.search.matching.spellings import Spellings
from gnd2rdf.search.matching.verdicts import Evidence
from gnd2rdf.search.scope import within
from gnd2rdf.store.embedded.name_index import Condition, IndexedName, NameIndex, Scope
from gnd2rdf.store.embedded.name_index.external_ids import possible_ids
from gnd2rdf.store.embedded.name_index.keys import CREATOR, creator_key, year_key
from gnd2rdf.store.embedded.snapshot import Snapshot

CANDIDATES = 100
"""Names read for each way of asking the index; ten times as many if only facts can tell them apart."""
LEAST_SCORE = 30
_GOOD_SCORES = 85, 76, 0
"""For each round of the search for similar names: the score that the next round could hardly beat."""
_CREATOR_RECORDS = 20
_BY_ID = NameFit(Fit.SAME, 100, covered=True)
_BY_OWN_ID = NameFit(Fit.SAME, 95, covered=True)
_BY_BARE_NUMBER = NameFit(Fit.SIMILAR, 90, covered=True)


class Ranking:
    """The candidates for one query. Each `add_` method looks for more."""

    def __init__(
        self, snapshot: Snapshot, text: str, scope: Scope, properties: Mapping[str, Sequence[str]]
    ) -> None:
        self._snapshot, self._text, self._scope, self._properties = snapshot, text, scope, properties
        self._index = NameIndex(snapshot.db)
        self._spellings = Spellings(snapshot)
        self.checker = FactChecker(snapshot, self._index, self._spellings)
        self._literal = QueryReading(repaired(text))
        self._candidates: dict[int, Candidate] = {}
        self._facts: dict[QueryReading, Facts] = {}
        self._evidence: dict[tuple[QueryReading, int], Evidence] = {}
        self._compared: set[tuple[QueryReading, IndexedName]] = set()

    @cached_property
    def _interpreted(self) -> list[QueryReading]:
        return other_readings(self._literal.name)

    @cached_property
    def is_id(self) -> bool:
        """Whether the query can only be an id. An institution's own id, such as 1984, may be a name too."""
        found = resolved(self._snapshot, self._text)
        return found is not None and (found.kind != "own" or self._text.lstrip().startswith("("))

    def notices(self) -> tuple[str, bool]:
        """What became of the given ids that are not current, and whether one of them was split."""
        given = [value for ids in self._facts_of(self._literal).ids for value in ids]
        texts = [self._text, *given] if any(map(str.isdigit, self._text)) else given
        fates = [found for text in texts if (found := resolved(self._snapshot, text))]
        return "; ".join(filter(None, map(fate, fates))), any(found.status == "split" for found in fates)

    def ranked(self) -> list[Candidate]:
        """Best first; among equals, in the order of the index, which puts well-known records first."""
        kept = (candidate for candidate in self._candidates.values() if candidate.score >= LEAST_SCORE)
        return sorted(kept, key=lambda candidate: -candidate.score)

    def add_all(self) -> None:
        """Look ever more widely, until a record has the name."""
        self.add_by_id()
        if self.is_id:
            return
        self._add_having_all(self._literal)
        if not self._has(Fit.SAME):
            self.add_interpreted()
        if not self._has(Fit.POSSIBLE):
            self.add_similar()
        elif self._has_life_dates() and not any(one.evidence.telling for one in self._candidates.values()):
            # A namesake without dates must not hide the person whose name is spelt otherwise.
            self.add_similar(only_with_keys=True)
        if not any(one.evidence.same_life for one in self._candidates.values()):
            self._add_by_life_dates()

    def _has_life_dates(self) -> bool:
        return any(
            self._facts_of(reading).dates.begin + self._facts_of(reading).dates.end
            for reading in list(self._facts)
        )

    def _add_by_life_dates(self) -> None:
        """The persons with the surname and both life dates, whatever their forenames."""
        for reading, facts in list(self._facts.items()):
            if facts.dates.begin and facts.dates.end and not reading.creator:
                years = [
                    tuple(year_key((span.first + span.last) // 2) for span in spans)
                    for spans in facts.dates[:2]
                ]
                if surname := having_surname(parse_name(reading.name), self._spellings):
                    scope = within(self._scope, *PERSON_TYPES)
                    found = self._index.first(Condition([surname, *years]), scope, _CREATOR_RECORDS)
                    self._add_records(
                        dict.fromkeys(name.record for name in found), reading, None, same_life=True
                    )

    def add_by_id(self) -> None:
        """The records with an id that is the whole query, stands in it, or is given as a property."""
        if record := live_record(self._snapshot, self._text):
            self._add_records([record], QueryReading(""), _BY_ID if self.is_id else _BY_OWN_ID)
        elif ids := possible_ids(self._text):
            # A bare number may be a VIAF id, but just as well a title, or a GND id that the store lacks.
            bare = self._text.strip().isdigit() and len(ids) == 1
            records = self._index.with_external_id(self._text)
            self._add_records(records, QueryReading(""), _BY_BARE_NUMBER if bare else _BY_ID)
        has_digit = any(map(str.isdigit, self._literal.name))
        for reading in (self._literal, *(self._interpreted if has_digit else ())):
            for value in (value for ids in self._facts_of(reading).ids for value in ids):
                record = live_record(self._snapshot, value)
                records = [] if gnd_id(value) else self._index.with_external_id(value)
                nameless = not parse_name(reading.name).words
                self._add_records([record] if record else records, reading, _BY_ID if nameless else None)

    def add_interpreted(self) -> None:
        """The records that have the name, once titles, dates or a creator are taken out of the query."""
        for reading in self._interpreted:
            self._add_having_all(reading)
        works = within(self._scope, "work")
        explained = any(one.has_the_name and not one.doubtful for one in self._candidates.values())
        if explained or not (works.types or works.narrowed_types):
            return
        for reading in as_title_and_creator(self._literal.name):
            words, initials = having_all(parse_name(reading.name))
            if words and self._index.first(Condition(words, [*initials, (CREATOR,)]), works, 1):
                self._add_having_all(reading)

    def add_similar(self, *, only_with_keys: bool = False) -> None:
        """The records with a name in another spelling, with a typing error, or with a word less."""
        readings = [reading for reading in self._interpreted if reading.loose]
        # A query that is plainly more than a name is not looked for loosely as one.
        if not any(one.creator or one.ids or (one.dates and not one.guess) for one in readings[:1]):
            readings.append(self._literal)
        names = {reading: parse_name(reading.name) for reading in readings}
        rounds = {
            reading: looser(name, self._index, self._spellings)
            for reading, name in names.items()
            if name.words
        }
        for good_score, *conditions in zip(_GOOD_SCORES, *rounds.values(), strict=False):
            for reading, round_ in zip(rounds, conditions, strict=True):
                keys = self._keys(reading)
                for condition in round_:
                    is_cut_off = (
                        only_with_keys or len(self._add(reading, condition, CANDIDATES)) == CANDIDATES
                    )
                    if is_cut_off and keys:
                        self._add(reading, condition._replace(words=[*condition.words, keys]), CANDIDATES)
            if not only_with_keys and any(one.score >= good_score for one in self._candidates.values()):
                return

    def _has(self, fit: Fit) -> bool:
        named = (one for one in self._candidates.values() if one.has_the_name and not one.reading.doubtful)
        return any(one.comparison.fit >= fit for one in named)

    def _facts_of(self, reading: QueryReading) -> Facts:
        if reading not in self._facts:
            self._facts[reading] = facts_of(reading, self._properties)
        return self._facts[reading]

    def _keys(self, reading: QueryReading) -> Word:
        """The keys of which a record must have one to confirm the years or the creator."""
        facts = self._facts_of(reading)
        keys = [year_key((span.first + span.last) // 2) for span in facts.dates.spans]
        for creator in (value for _, values in facts.creators for value in values):
            if is_id(creator):
                keys.append(creator_key(self._snapshot.resolve(iri_for(creator)).iri))
            elif (name := parse_name(creator)).words:
                keys += [CREATOR + form for word in name.words if word.full for form in word.forms]
                found = self._index.first(having_all(name), Scope(), _CREATOR_RECORDS)
                keys += [creator_key(self._snapshot.summary(one.record).iri) for one in found]
        return tuple(dict.fromkeys(keys))

    def _add_having_all(self, reading: QueryReading) -> None:
        """Consider the names that have all words of a reading, first those of records with its keys."""
        name = parse_name(reading.name)
        if not (name.words or signs_word(reading.name)):
            return
        condition = having_all(name)
        keys = self._keys(reading)
        with_keys = Condition([*condition.words, keys], condition.prefixes)
        keyed = self._add(reading, with_keys, CANDIDATES) if keys else []
        if reading.guess and reading.creator:
            found, most = keyed, CANDIDATES
        else:
            # Life dates and creators are keys, so reading on would find no record that confirms them.
            facts = self._facts_of(reading)
            has_no_key = facts.others.keys() - {"gender"} or facts.remarks or facts.dates.during
            most = CANDIDATES * (10 if has_no_key and not (keyed or reading.guess) else 1)
            found = self._add(reading, condition, most)

        def left_unread(names: list[IndexedName], limit: int) -> bool:
            # The shortest names come first. Those left must be too long for a namesake with a qualifier.
            return len(names) == limit and index_words(names[-1].text)[1] <= len(name.words) + 2

        if left_unread(found, most):
            all_keyed = set() if left_unread(keyed, CANDIDATES) else {one.record for one in keyed}
            for record, candidate in self._candidates.items():
                singled_out = record in all_keyed and candidate.evidence.telling
                candidate.unread_namesakes |= not (singled_out or candidate.evidence.same_id)

    def _add(self, reading: QueryReading, condition: Condition, most: int) -> list[IndexedName]:
        """Consider the first names that fit a condition, and return them."""
        scope = within(self._scope, *reading.types) if reading.types else self._scope
        names = self._index.first(condition, scope, most)
        query = parse_name(reading.name)
        for name in names:
            if (reading, name) not in self._compared:
                self._compared.add((reading, name))
                comparison = compare(query, parse_name(name.text), name.type, self._spellings)
                if comparison.score >= LEAST_SCORE:
                    self._consider(name, reading, comparison)
        return names

    def _add_records(
        self,
        records: Iterable[int],
        reading: QueryReading,
        comparison: NameFit | None,
        *,
        same_life: bool = False,
    ) -> None:
        """Add records whatever their names. Without `comparison`, their names are compared as usual."""
        query = parse_name(reading.name)
        for record in records:
            names = self._index.of_record(record, self._scope)
            if names is None or (same_life and not self._evidence_of(reading, record).same_life):
                continue
            _, _, record_type, preferred = self._snapshot.summary(record)
            heading = IndexedName(record, record_type, preferred, "preferred", "")
            self._consider(heading, reading, comparison or NO_FIT)
            for name in () if comparison else names:
                own = compare(query, parse_name(name.text), name.type, self._spellings)
                self._consider(name, reading, own)

    def _consider(self, name: IndexedName, reading: QueryReading, comparison: NameFit) -> None:
        """Keep the best fit for each record."""
        candidate = Candidate(name, reading, comparison, self._evidence_of(reading, name.record))
        if reading.guess and (not candidate.confirmed or candidate.contradicted):
            return
        known = self._candidates.get(name.record)
        if not known or candidate.merit > known.merit:
            self._candidates[name.record] = candidate

    def _evidence_of(self, reading: QueryReading, record: int) -> Evidence:
        if (reading, record) not in self._evidence:
            self._evidence[reading, record] = self.checker.evidence(record, self._facts_of(reading))
        return self._evidence[reading, record]
