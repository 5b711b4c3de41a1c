"""A record that a query may mean, and its score."""

import math
from dataclasses import dataclass

from gnd2rdf.search.matching.comparing import NameFit
from gnd2rdf.search.matching.names import PERSON_TYPES
from gnd2rdf.search.matching.pairing import Fit
from gnd2rdf.search.matching.readings import QueryReading
from gnd2rdf.search.matching.verdicts import LIFE_DATES, Evidence, Verdict
from gnd2rdf.store.embedded.name_index import IndexedName

_KIND_FACTORS = {"preferred": 1, "other": 0.94}


@dataclass(slots=True)
class Candidate:
    """A record, by one of its names and under one reading of the query."""

    name: IndexedName
    reading: QueryReading
    comparison: NameFit
    evidence: Evidence
    unread_namesakes: bool = False
    """So many records have the name that not all were looked at."""

    @property
    def confirmed(self) -> int:
        return len(self.evidence.facts(Verdict.CONFIRMED))

    @property
    def weight(self) -> tuple[bool, int]:
        """How well the facts fit. A date, a creator or an id outweighs all others."""
        return self.evidence.telling, self.confirmed

    @property
    def contradicted(self) -> int:
        return len(self.evidence.facts(Verdict.CONTRADICTED))

    @property
    def has_the_name(self) -> bool:
        return self.comparison.fit > Fit.SIMILAR and not self.contradicted

    @property
    def doubtful(self) -> bool:
        """Part of the query is left unexplained."""
        return self.reading.doubtful or bool(self.evidence.facts(Verdict.DOUBTFUL))

    @property
    def merit(self) -> tuple[int, float]:
        """Of two candidates for one record, the one with more is kept."""
        return self.comparison.fit if self.has_the_name else 0, self.score

    @property
    def score(self) -> float:
        """From 0 to 100, which is the preferred name with every given fact confirmed."""
        score = self.comparison.score * _KIND_FACTORS.get(self.name.kind, 0.97)
        score *= self.reading.likelihood
        evidence = self.evidence
        if evidence.same_id or (evidence.same_life and self.name.type in PERSON_TYPES):
            score = 50 + score / 2
        if not evidence:
            return score
        contradicted = evidence.facts(Verdict.CONTRADICTED)
        score *= math.pow(0.85, (len(evidence) - self.confirmed - len(contradicted)) / len(evidence))
        score *= 0.85 if evidence.facts(Verdict.DIFFERENT) else 1
        if len(contradicted) > 1 or "creator" in contradicted:
            return score * 0.4
        # Sources often disagree on one of two life dates.
        is_slip = contradicted and contradicted[0] in LIFE_DATES and evidence.confirms(*LIFE_DATES)
        return score * (0.7 if is_slip else 0.5 if contradicted else 1)
