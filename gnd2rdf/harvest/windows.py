"""Lists a span of time in windows, and narrows those that fail until only what cannot be had is left."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from gnd2rdf.harvest import HarvestError
from gnd2rdf.harvest.oai import (
    BEGINNING,
    SECOND,
    IncompleteList,
    OaiRecord,
    Repository,
    TokenExpired,
    Window,
    stamp,
)
from gnd2rdf.harvest.service import TooManyHits, Unavailable

MOST_SPLITS = 200
"""How often a run halves a failing window. Finding one bad second in a day takes 17."""
_PAGES_TO_TRUST = 100
"""After so many good pages, a failed request gets all its retries again, to save the list."""


@dataclass
class WindowEnd:
    """Follows the pages of each window. The windows come in the order of time, and leave nothing out."""

    start: datetime
    end: datetime
    failure: HarvestError | None = None
    """Why some of its records could not be had."""


class Lister:
    def __init__(self, repository: Repository) -> None:
        self._repository = repository
        self._splits_left = MOST_SPLITS
        self.has_met_incomplete_list = False

    def changes(self, whole: Window, failed_before: bool = False) -> Iterator[list[OaiRecord] | WindowEnd]:
        """The records of a span, page by page. A record may come twice.

        Raises HarvestError if the repository fails as a whole.
        """
        repository, service = self._repository, self._repository.service
        waiting, repeated = [whole], None
        service.patient = service.patient and not failed_before
        while waiting:
            window = waiting.pop()
            try:
                for count, page in enumerate(repository.pages(window)):
                    service.patient = service.patient or count == _PAGES_TO_TRUST
                    yield page
            except (TooManyHits, TokenExpired, IncompleteList, Unavailable) as error:
                failure = error
            else:
                yield WindowEnd(window.start, min(window.end or repository.clock, repository.clock))
                continue
            self.has_met_incomplete_list |= isinstance(failure, IncompleteList)
            if isinstance(failure, TokenExpired | IncompleteList) and repeated is None:
                # Once is bad luck: a slow connection, or a record that changed while the list was read.
                repeated = window
                service.notice(f"{failure}; listing again{_since(window)}")
                waiting.append(window)
                continue
            if isinstance(failure, Unavailable):
                was_patient, service.patient = service.patient, False
                if not repository.is_working():
                    raise failure
                if was_patient:
                    service.notice(f"{service.name}: {failure.cause}; looking for the records that cause it")
            if halves := self._halves(window, counted=not isinstance(failure, TooManyHits)):
                waiting += reversed(halves)
            else:
                yield WindowEnd(window.start, window.end or max(window.start, self._end_of_now()), failure)

    def _halves(self, window: Window, counted: bool) -> list[Window]:
        """No halves if the window is as narrow as the repository allows, or the run has split enough."""
        self._repository.identify()
        unit = self._repository.granularity
        first = _floor(window.start, unit)
        units = (_floor(window.end or datetime.now(UTC), unit) - first) // unit + 1
        if units < 2 or (counted and not self._splits_left):
            return []
        self._splits_left -= counted
        middle = first + units // 2 * unit
        return [Window(window.start, middle - SECOND), Window(middle, window.end)]

    def _end_of_now(self) -> datetime:
        unit = self._repository.granularity
        return _floor(self._repository.clock, unit) + unit - SECOND


def _floor(time: datetime, unit: timedelta) -> datetime:
    return time - (time - BEGINNING) % unit


def _since(window: Window) -> str:
    return f" from {stamp(window.start)}" if window.start > BEGINNING else ""
