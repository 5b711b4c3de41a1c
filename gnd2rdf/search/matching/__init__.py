"""Matching: the records that a name may mean, each with a score, and whether the best one is sure.

A query is read in several ways (`readings`). For each, the index is asked ever more loosely (`conditions`,
`spellings`), the names found are scored (`pairing`, `word_order`, `comparing`), and their records are held
against the query's other facts (`facts`, `dates`, `fact_checks`, `lifetimes`).
`ranking` runs these steps and collects `candidates`; `certainty` judges the best.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from gnd2rdf.search.hits import Hit, make_hit
from gnd2rdf.search.matching.certainty import is_sure
from gnd2rdf.search.matching.facts import ID_PROPERTIES, PROPERTIES
from gnd2rdf.search.matching.ranking import Ranking
from gnd2rdf.search.scope import scope_of
from gnd2rdf.store.embedded.reader import Store

__all__ = ["ID_PROPERTIES", "PROPERTIES", "Match", "match"]


@dataclass(frozen=True, slots=True)
class Match:
    hit: Hit
    score: float
    """From 0 to 100, which is the preferred name with every given property confirmed."""
    sure: bool
    """It has this very name, nothing speaks against it, and no other record fits as well."""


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
    `PROPERTIES`, or the name of any other gndo: property. A value is a date, a name, an id or an IRI;
    one value of each property has to fit.
    """
    with store.reading() as snapshot:
        ranking = Ranking(snapshot, name, scope_of(types), properties or {})
        ranking.add_all()
        ranked = ranking.ranked()
        shown = [candidate for candidate in ranked[:limit] if round(candidate.score, 1) >= min_score]
        hits = [make_hit(snapshot, one.name.record, one.name[2:]) for one in shown]
    sure = bool(hits) and is_sure(ranked, hits[0].name)
    return [
        Match(hit, round(one.score, 1), sure and one is ranked[0])
        for hit, one in zip(hits, shown, strict=True)
    ]
