"""From inputs to results, a batch of records at a time: cut, parse, interpret, map, and work."""

import gc
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import Generic, TypeVar

from gnd2rdf import dialects, mapping, readers
from gnd2rdf.errors import DamagedRecordError, InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage, Notice, Place, Record
from gnd2rdf.pipeline.counts import Counts, RunCounts
from gnd2rdf.pipeline.executors import ordered_map
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.readers.io.sources import name_of

__all__ = ["Each", "RecordsInMemory", "Settings", "Source", "Streaming", "descriptions", "run"]

T = TypeVar("T")
Work = Callable[[list[Description]], T]

_BATCH_SIZE = 300


class Streaming(ABC, Generic[T]):
    """Work that takes a batch as an iterator. Freeing each record before the next is made is faster."""

    @abstractmethod
    def __call__(self, batch: Iterable[Description]) -> T: ...


@dataclass(frozen=True)
class Each(Streaming[list[T]]):
    """Work that calls a function with each record and returns the results as a list."""

    function: Callable[[Description], T]

    def __call__(self, batch: Iterable[Description]) -> list[T]:
        return list(map(self.function, batch))


@dataclass
class RecordsInMemory:
    """Records that the caller holds in memory, as a source."""

    records: Iterator[Record | Damage]


Source = readers.Source | RecordsInMemory


@dataclass
class _EndOfInput:
    name: str


# What cannot be cut as bytes (RDF, and records that the caller holds) is batched as a list.
_Unit = readers.Batch | list[Description] | list[Record | Damage] | Damage | Notice | _EndOfInput | InputError


@dataclass
class _Outcome(Generic[T]):
    results: list[T] = field(default_factory=list)
    counts: Counts = field(default_factory=Counts)
    events: list[Damage | Notice | _EndOfInput | InputError] = field(default_factory=list)


def run(
    sources: Iterable[Source], work: Work[T], settings: Settings, counts: RunCounts, skip: int = 0
) -> Generator[T, None, None]:
    """Call `work` with each batch of descriptions, maybe in another process; yield its results in order.

    A batch is counted only after its result has been consumed. So a later run can resume at that batch,
    given the same counts, and their `steps` as `skip`.
    """
    units = islice(_units(list(sources), settings, counts), skip, None)
    outcomes = ordered_map(partial(_process, work, settings), units, settings.jobs, settings.scheduler)
    converted, skipped = counts.converted, counts.skipped.copy()
    with closing(outcomes):
        for outcome in outcomes:
            yield from outcome.results
            counts.add(outcome.counts)
            counts.steps += 1
            for event in outcome.events:
                if isinstance(event, InputError):
                    raise event
                if isinstance(event, _EndOfInput):
                    if counts.converted == converted:
                        raise InputError(_no_authority(event.name, counts.skipped - skipped))
                    converted, skipped = counts.converted, counts.skipped.copy()
                elif isinstance(event, Damage) and settings.strict:
                    raise DamagedRecordError(f"{event} (stopped at the first damaged record)")
                else:
                    counts.report(event)


def descriptions(
    sources: Iterable[Source],
    settings: Settings | None = None,
    run_counts: RunCounts | None = None,
) -> Iterator[Description]:
    """The description of each record, made in this process."""
    here = (settings or Settings()).in_this_process()
    batches: Iterator[list[Description]] = run(sources, list, here, run_counts or RunCounts())
    for batch in batches:
        yield from batch


def _no_authority(name: str, skipped: dict[str, int]) -> str:
    found = ", ".join(f"{count} × {reason}" for reason, count in skipped.items())
    damaged = any(reason.startswith("damaged") for reason in skipped)
    remedy = "mend the damage, or export the records again" if damaged else "give a file of authority records"
    return f"{name}: no authority record{f', only {found}' if found else ''}; {remedy}"


def _units(sources: list[Source], settings: Settings, counts: RunCounts) -> Iterator[_Unit]:
    """The batches of all sources, with the damage and notices between them."""
    readers.check_sources([source for source in sources if not isinstance(source, RecordsInMemory)])
    try:
        for source in sources:
            if isinstance(source, RecordsInMemory):
                yield from _in_lists(source.records)
                yield _EndOfInput("the records given")
            else:
                yield from _cut(source, settings, counts)
                yield _EndOfInput(name_of(source))
    except InputError as error:
        # Reading runs ahead of the workers, so the error is queued and raised in input order.
        yield error


def _in_lists(items: Iterator[T]) -> Iterator[list[T]]:
    while batch := list(islice(items, _BATCH_SIZE)):
        yield batch


def _cut(source: readers.Source, settings: Settings, counts: RunCounts) -> Iterator[_Unit]:
    for unit in readers.batches(
        [source],
        format=settings.format,
        dialect=settings.dialect,
        encoding=settings.encoding,
        progress=counts.on_progress,
    ):
        if not isinstance(unit, readers.RdfInput):
            yield unit
        elif settings.accept_rdf:
            from gnd2rdf.readers import rdf

            yield from _in_lists(rdf.descriptions(unit.stream, unit.syntax, unit.file))
        elif unit.member:
            yield Notice(Place(unit.file, 0), "is RDF already, and was passed over")
        else:
            raise InputError(
                f"{unit.file}: is RDF already; give MARC or PICA records, or use validate or query"
            )


def _process(work: Work[T], settings: Settings, unit: _Unit) -> _Outcome[T]:
    """Parse, map and work on one batch. This is what runs in a worker."""
    outcome: _Outcome[T] = _Outcome()
    if not isinstance(unit, list | readers.Batch):
        outcome.events.append(unit)
        return outcome
    # A batch makes many small containers and no cycles, so the collector would only cost time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        found = _describe(unit if isinstance(unit, list) else readers.parse(unit), settings, outcome)
        if first := next(found, None):
            batch = chain([first], found)
            outcome.results.append(work(batch) if isinstance(work, Streaming) else work(list(batch)))
    finally:
        if collecting:
            gc.enable()
    return outcome


def _describe(
    items: Iterable[Record | Description | Damage | Notice], settings: Settings, outcome: _Outcome[T]
) -> Iterator[Description]:
    counts = outcome.counts
    not_mapped = []
    for item in items:
        if isinstance(item, Record):
            unmapped: list[tuple[int, str]] = []
            try:
                authority = dialects.read(item, unmapped)
            except dialects.NoAuthorityError as reason:
                counts.skipped[str(reason)] += 1
                continue
            for index, code in unmapped:
                not_mapped.append((item.dialect, item.fields[index][0], code))
            item = mapping.describe(authority, settings.profile, settings.base_uri)
        if isinstance(item, Description):
            counts.converted += 1
            counts.triples += item.size
            yield item
        else:
            outcome.events.append(item)
            if settings.strict and isinstance(item, Damage):
                break
    counts.not_mapped.update(not_mapped)
