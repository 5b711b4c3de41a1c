"""How far a store has followed a repository, and which spans before that point it still lacks."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from gnd2rdf.harvest.oai import DAY, SECOND, Window, stamp
from gnd2rdf.store.target import Target

Gap = tuple[datetime, datetime]


def parsed(time: str | None) -> datetime | None:
    return datetime.fromisoformat(time) if time else None


class Checkpoint:
    """Each change is saved in the store at once."""

    def __init__(self, target: Target, key: str) -> None:
        self._target, self._key = target, key
        self.time = parsed(target.checkpoint(key))
        """Every change up to this time is stored, but for those in the `gaps`."""
        spans = (span.partition("/") for span in (target.checkpoint(f"missing {key}") or "").split())
        self.gaps = [(datetime.fromisoformat(start), datetime.fromisoformat(end)) for start, _, end in spans]
        self.granularity = DAY if target.checkpoint(f"granularity {key}") == "day" else SECOND

    def move_to(self, time: datetime) -> None:
        self.time = time
        self._target.set_checkpoint(self._key, stamp(time))

    def advance_to(self, time: datetime) -> None:
        if self.time is None or time > self.time:
            self.move_to(time)

    def set_gaps(self, gaps: list[Gap]) -> None:
        if sorted(gaps) != self.gaps:
            self.gaps = sorted(gaps)
            spans = (f"{stamp(start)}/{stamp(end)}" for start, end in self.gaps)
            self._target.set_checkpoint(f"missing {self._key}", " ".join(spans))

    def set_granularity(self, granularity: timedelta) -> None:
        if granularity != self.granularity:
            self.granularity = granularity
            self._target.set_checkpoint(f"granularity {self._key}", "day" if granularity == DAY else "")

    def windows_from(self, start: datetime) -> Iterator[Window]:
        """The time from `start` on, around the gaps, which would only fail again."""
        for first, last in self.gaps:
            if first > start:
                yield Window(start, first - SECOND)
            start = max(start, last + SECOND)
        yield Window(start, None)
