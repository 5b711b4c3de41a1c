"""What a record says to the facts in a query."""

from enum import Enum, auto
from typing import NamedTuple

LIFE_DATES = ("birth", "death", "year of birth or death")
DATES = (*LIFE_DATES, "date")


class Verdict(Enum):
    CONFIRMED = auto()
    SILENT = auto()
    """Nothing, or nothing against it. The match can still be sure."""
    DOUBTFUL = auto()
    """Nothing, though the fact was given to tell namesakes apart."""
    DIFFERENT = auto()
    """Something else, which may be another name for the same, such as a place. The match cannot be sure."""
    CONTRADICTED = auto()


class Check(NamedTuple):
    """The verdict on one fact."""

    verdict: Verdict
    fact: str
    """One of `DATES`, or creator, id, remark, or the name of a property."""
    objection: str = ""
    """What speaks against the match, as in "born 1908, not 1808"."""


class Evidence(tuple[Check, ...]):
    """The checks of one record against one query."""

    __slots__ = ()

    def facts(self, verdict: Verdict) -> list[str]:
        return [check.fact for check in self if check.verdict is verdict]

    def confirms(self, *facts: str) -> bool:
        return any(check.verdict is Verdict.CONFIRMED and check.fact in facts for check in self)

    def objection(self, *verdicts: Verdict) -> str:
        return next(
            (check.objection for verdict in verdicts for check in self if check.verdict is verdict), ""
        )

    @property
    def telling(self) -> bool:
        """A date, the creator or an id is confirmed, which few namesakes would share."""
        return self.confirms(*DATES, "creator", "id")

    @property
    def same_id(self) -> bool:
        return self.confirms("id")

    @property
    def same_life(self) -> bool:
        return self.confirms("birth") and self.confirms("death")
