"""One run of `sync`: harvest what has changed, store it, and only then move the checkpoint."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from gnd2rdf.harvest import DEFAULT_SET, OAI_URL, OVERLAP_HOURS, RETRIES, TIMEOUT, HarvestError
from gnd2rdf.harvest.checkpoint import Checkpoint, parsed
from gnd2rdf.harvest.oai import BEGINNING, SECOND, IncompleteList, Repository, Window, stamp
from gnd2rdf.harvest.receiver import Receiver
from gnd2rdf.harvest.service import Service, TooManyHits, Unavailable
from gnd2rdf.harvest.windows import Lister, WindowEnd
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage
from gnd2rdf.model.times import LOCAL_ZONE
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.store.target import Target, logged

# A dump takes hours to write, so it can lack changes that are older than its newest record.
_DUMP_MARGIN = timedelta(days=1)
_GUARANTEED = timedelta(days=182)
"""For how long DNB guarantees that redirects and deletions can be harvested."""
_FIRST_SYNC = "first sync"
_MOST_SPANS_SHOWN = 10


def _ignore(_: object) -> None:
    pass


@dataclass
class Sync:
    """`Sync(url).run(target)` brings a store up to date, or raises a Gnd2RdfError."""

    url: str = OAI_URL
    set_spec: str = DEFAULT_SET
    since: datetime | None = None
    """Start here instead of at the checkpoint. Without a zone it is UTC."""
    retries: int = RETRIES
    timeout: float = TIMEOUT
    overlap: timedelta = timedelta(hours=OVERLAP_HOURS)
    """How long before the checkpoint a run starts, since a record can appear well after its datestamp."""
    forget_missing: bool = False
    """Stop asking for the spans and records that earlier runs could not get."""
    settings: Settings = field(default_factory=Settings)
    on_notice: Callable[[str], None] = _ignore
    on_damage: Callable[[Damage], None] = _ignore
    on_changed: Callable[[list[Description]], None] = _ignore
    """Gets the live records that were added or changed, once they are stored."""
    on_progress: Callable[[Counter[str]], None] = _ignore
    counts: Counter[str] = field(default_factory=Counter, init=False)
    """The records of the last run, even if it failed, by the store's outcomes and "damaged"."""
    complete: bool = field(default=False, init=False)
    """Whether the last run left no span of time and no record missing."""

    def run(self, target: Target) -> Counter[str]:
        service = Service(self.url, retries=self.retries, timeout=self.timeout, on_notice=self.on_notice)
        key = f"{service.name} set={self.set_spec}"
        self.complete = False
        with closing(service), logged(target, "sync", key) as self.counts:
            checkpoint = Checkpoint(target, key)
            callbacks = self.on_notice, self.on_damage, self.on_changed
            receiver = Receiver(target, f"unreadable {key}", self.settings, self.counts, *callbacks)
            current_until = checkpoint.time
            start = self._start(target, checkpoint)
            if self.forget_missing:
                self.on_notice(
                    f"no longer asking for {len(checkpoint.gaps):,} spans of time "
                    f"and {len(receiver.missing):,} records"
                )
                checkpoint.set_gaps([])
                receiver.forget()
            repository = Repository(service, self.set_spec, checkpoint.granularity)
            try:
                failed = _Harvest(repository, checkpoint, receiver, self.on_progress).run(start)
            finally:
                # Also after a failure: the checkpoint may have moved, so the next run cannot tell.
                self._warn_of_long_pause(current_until or start, repository.clock)
            receiver.ask_again(repository)
            self._report(failed)
            self.complete = not failed and not receiver.missing
        return self.counts

    def _start(self, target: Target, checkpoint: Checkpoint) -> datetime:
        """The time to harvest from. A first sync saves it at once, since new records would move it."""
        first = parsed(target.checkpoint(_FIRST_SYNC))
        since = self.since and self.since.replace(tzinfo=self.since.tzinfo or UTC, microsecond=0)
        if since and since > datetime.now(UTC):
            raise HarvestError(f"--since {stamp(since)} lies in the future; a time without a zone is UTC")
        if first is None:
            first = _before_newest(target) or since or BEGINNING
            target.set_checkpoint(_FIRST_SYNC, stamp(first))
        if since:
            since = max(since, BEGINNING)
            if checkpoint.time is None or since < checkpoint.time:
                checkpoint.move_to(since)
            elif since > checkpoint.time:
                self.on_notice(
                    f"the changes between {stamp(checkpoint.time)} and {stamp(since)} are left out"
                )
            return since
        if checkpoint.time:
            return max(checkpoint.time - self.overlap, BEGINNING).replace(microsecond=0)
        self.on_notice(
            f"first sync: harvesting from {stamp(first)}, going by the newest record loaded; "
            "if part of the data is older, run it again with --since and that date"
            if first > BEGINNING
            else "first sync: harvesting the whole set; loading a dump first is much faster"
        )
        return first

    def _warn_of_long_pause(self, current_until: datetime, now: datetime) -> None:
        if BEGINNING < current_until < now - _GUARANTEED:
            self.on_notice(
                f"warning: the store was last current on {current_until:%Y-%m-%d}, and DNB guarantees "
                "redirects and deletions over OAI for only half a year, so some may be missed; also load "
                "each authorities-gnd_umlenk_loesch file since then from https://data.dnb.de/GND/"
            )

    def _report(self, failed: list[WindowEnd]) -> None:
        if waiting := self.counts.pop("not held", 0):
            self.on_notice(
                f"deletions of records that the store does not hold: {waiting:,}; they are remembered"
            )
        spans: list[WindowEnd] = []
        for span in sorted(failed, key=lambda span: span.start):
            if spans and span.start <= spans[-1].end + SECOND:
                spans[-1].end = max(spans[-1].end, span.end)
            else:
                spans.append(span)
        for span in spans[:_MOST_SPANS_SHOWN]:
            self.on_notice(
                f"the changes from {stamp(span.start)} to {stamp(span.end)} could not be had: {_cause(span)}"
            )
        if len(spans) > _MOST_SPANS_SHOWN:
            self.on_notice(
                f"nor could those of {len(spans) - _MOST_SPANS_SHOWN:,} more spans; `info` lists them"
            )


@dataclass
class _Harvest:
    """Lists the new changes and then the old gaps, and keeps the checkpoint in step."""

    repository: Repository
    checkpoint: Checkpoint
    receiver: Receiver
    on_progress: Callable[[Counter[str]], None]

    def run(self, start: datetime) -> list[WindowEnd]:
        """Returns the windows that failed."""
        lister, old_gaps = Lister(self.repository), self.checkpoint.gaps
        failed = self._new_changes(lister, start)
        for gap in old_gaps:
            again = [end for end in self._ends(lister, Window(*gap), failed_before=True) if end.failure]
            others = [other for other in self.checkpoint.gaps if other != gap]
            self.checkpoint.set_gaps(others + [(end.start, end.end) for end in again])
            failed += again
        return failed

    def _new_changes(self, lister: Lister, start: datetime) -> list[WindowEnd]:
        checkpoint, failed, reached = self.checkpoint, [], None
        for window in list(checkpoint.windows_from(start)):
            # After a gap that is today, the last window of a repository with days begins tomorrow.
            if window.start > max(datetime.now(UTC), start):
                continue
            for end in self._ends(lister, window):
                if end.failure:
                    failed.append(end)
                    if not isinstance(end.failure, IncompleteList):
                        checkpoint.set_gaps([*checkpoint.gaps, (end.start, end.end)])
                reached = min(end.end, self.repository.clock)
                if not lister.has_met_incomplete_list:
                    checkpoint.advance_to(reached)
        # Where a list has broken off, the checkpoint stays unless narrower lists have made up for it.
        if reached and not any(isinstance(end.failure, IncompleteList) for end in failed):
            checkpoint.advance_to(reached)
        return failed

    def _ends(self, lister: Lister, window: Window, failed_before: bool = False) -> Iterator[WindowEnd]:
        """Store the records of a window, and give the end of each part of it once that is stored."""
        for part in lister.changes(window, failed_before):
            self.checkpoint.set_granularity(self.repository.granularity)
            if isinstance(part, WindowEnd):
                yield part
            else:
                self.receiver.store(part)
                self.on_progress(self.receiver.counts)


def _cause(span: WindowEnd) -> str:
    if isinstance(span.failure, TooManyHits):
        return "too many hits (HTTP 413); harvest a smaller --set, or load a newer dump"
    if isinstance(span.failure, IncompleteList):
        return f"{span.failure}; the checkpoint has not moved"
    return span.failure.cause if isinstance(span.failure, Unavailable) else str(span.failure)


def _before_newest(target: Target) -> datetime | None:
    newest = parsed(target.newest())
    if newest is None or newest.year <= BEGINNING.year:
        return None
    in_utc = newest.replace(tzinfo=LOCAL_ZONE, microsecond=0).astimezone(UTC)
    return min(in_utc, datetime.now(UTC).replace(microsecond=0)) - _DUMP_MARGIN
