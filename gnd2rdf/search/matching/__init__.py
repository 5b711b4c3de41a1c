"""Matching: the records that a name may mean, each with a score, and whether the best one is sure.

A query is read in several ways (`readings`, `forms`, `titles`). For each, the index is asked ever more
loosely (`conditions`, `spellings`), the names found are scored (`pairing`, `word_order`, `comparing`), and
their records are held against the query's other facts (`facts`, `dates`, `fact_checks`, `lifetimes`, `codes`,
`verdicts`). `ranking` runs these steps and collects `candidates`; `certainty` judges them.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from gnd2rdf.search.hits import Hit, make_hit
from gnd2rdf.search.matching.certainty import Certainty, certainty_of
from gnd2rdf.search.matching.facts import ID_PROPERTIES, PROPERTIES, property_named, tidied
from gnd2rdf.search.matching.ranking import Ranking
from gnd2rdf.search.scope import scope_of
from gnd2rdf.store.embedded.reader import Store

__all__ = ["ID_PROPERTIES", "PROPERTIES", "Match", "match", "property_named"]


@dataclass(frozen=True, slots=True)
class Match:
    hit: Hit
    score: float
    """From 0 to 100, which is the preferred name with every given property confirmed."""
    sure: bool
    """Nothing speaks against it, no other record fits as well, and for a person more than the name fits."""
    reason: str = ""
    """In a few words, why it is sure or not."""


def match(
    store: Store,
    name: str,
    types: Collection[str] = (),
    properties: Mapping[str, Sequence[str]] | None = None,
    limit: int = 10,
    min_score: float = 0,
) -> list[Match]:
    """The records that a name may mean, best first. An id or an IRI means its record.

    A type is a record type or a class of the GND ontology. The keys of `properties` are those of
    `PROPERTIES`, the name of any other gndo: property, or an IRI. A value is a date, a name, a code, an id
    or an IRI, or several with `;` or `|` between them. One value of each property has to fit.
    """
    name, facts = tidied(name, properties or {})
    with store.reading() as snapshot:
        ranking = Ranking(snapshot, name, scope_of(types), facts)
        ranking.add_all()
        ranked = ranking.ranked()
        notices, is_split = ranking.notices()
        matches = []
        for one in ranked[: max(limit, 0)]:
            if round(one.score, 1) < min_score:
                break
            hit = make_hit(snapshot, one.name.record, one.name[2:])
            has_creator = hit.type == "work" and ranking.checker.has_creator(one.name.record)
            certainty = certainty_of(one, ranked, hit, has_creator)
            if notices:
                reason = notices if certainty.reason == "id" else f"{certainty.reason}; {notices}"
                certainty = Certainty(certainty.sure and not (is_split and certainty.reason == "id"), reason)
            matches.append(Match(hit, round(one.score, 1), *certainty))
    return matches
