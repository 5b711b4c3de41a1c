"""A record that a query may mean, and its score."""

from dataclasses import dataclass

from gnd2rdf.search.matching.comparing import NameFit
from gnd2rdf.search.matching.fact_checks import Evidence
from gnd2rdf.search.matching.lifetimes import Verdict
from gnd2rdf.search.matching.pairing import Fit
from gnd2rdf.search.matching.readings import QueryReading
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
        return self.evidence.verdicts.count(Verdict.CONFIRMED)

    @property
    def contradicted(self) -> int:
        return self.evidence.verdicts.count(Verdict.CONTRADICTED)

    @property
    def has_the_name(self) -> bool:
        return self.comparison.fit > Fit.SIMILAR and not self.contradicted

    @property
    def doubtful(self) -> bool:
        """Part of the query is left unexplained."""
        return self.reading.doubtful or Verdict.DOUBTFUL in self.evidence.verdicts

    @property
    def merit(self) -> tuple[int, float]:
        """Of two candidates for one record, the one with more is kept."""
        return self.comparison.fit if self.has_the_name else 0, self.score

    @property
    def score(self) -> float:
        """From 0 to 100, which is the preferred name with every given fact confirmed."""
        score = self.comparison.score * _KIND_FACTORS.get(self.name.kind, 0.97)
        if self.reading.doubtful:
            # "Anna Muster" means a person sooner than the work "Anna" by Muster.
            score *= 0.8 if self.reading.guess and self.reading.creator else 0.97
        if self.evidence.same_id:
            score = 50 + score / 2
        if verdicts := self.evidence.verdicts:
            unconfirmed = len(verdicts) - self.confirmed - self.contradicted
            score *= 0.85 ** (unconfirmed / len(verdicts))
        if self.contradicted:
            score *= 0.4 if self.evidence.other_creator or self.contradicted > 1 else 0.5
        return score
