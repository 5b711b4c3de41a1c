"""From inputs to results, a batch of records at a time: cut, parse, interpret, map, and work."""

import gc
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Generic, TypeVar

from gnd2rdf import dialects, mapping, readers
from gnd2rdf.account import Account, Counts
from gnd2rdf.errors import DamagedRecordError, InputError
from gnd2rdf.executors import ordered_map
from gnd2rdf.records import Damage, Notice, Record
from gnd2rdf.settings import Settings
from gnd2rdf.triples import Description

__all__ = ["Settings", "descriptions", "run"]

T = TypeVar("T")
Work = Callable[[list[Description]], T]

_BATCH_SIZE = 300


@dataclass
class _EndOfInput:
    name: str


# What cannot be cut as bytes (RDF, and records that the caller holds) is batched as a list.
_Unit = readers.Batch | list[Description] | list[Record] | Damage | Notice | _EndOfInput | InputError


@dataclass
class _Outcome(Generic[T]):
    results: list[T] = field(default_factory=list)
    counts: Counts = field(default_factory=Counts)
    events: list[Damage | Notice | _EndOfInput | InputError] = field(default_factory=list)


def run(
    sources: Iterable[readers.Source | Iterator[Record]], work: Work[T], settings: Settings, account: Account
) -> Generator[T, None, None]:
    """Call `work` with each batch of descriptions, maybe in another process; yield its results in input order."""
    units = _units(list(sources), settings, account)
    converted, skipped = account.converted, account.skipped.copy()
    with closing(
        ordered_map(partial(_process, work, settings), units, settings.jobs, settings.scheduler)
    ) as outcomes:
        for outcome in outcomes:
            account.add(outcome.counts)
            yield from outcome.results
            for event in outcome.events:
                if isinstance(event, InputError):
                    raise event
                if isinstance(event, _EndOfInput):
                    if account.converted == converted:
                        raise InputError(_no_authority(event.name, account.skipped - skipped))
                    converted, skipped = account.converted, account.skipped.copy()
                elif isinstance(event, Damage) and settings.strict:
                    raise DamagedRecordError(f"{event} (stopped at the first damaged record)")
                else:
                    account.report(event)


def descriptions(
    sources: Iterable[readers.Source | Iterator[Record]],
    settings: Settings | None = None,
    account: Account | None = None,
) -> Iterator[Description]:
    """The description of each record, made in this process."""
    here = (settings or Settings()).in_this_process()
    batches: Iterator[list[Description]] = run(sources, list, here, account or Account())
    for batch in batches:
        yield from batch


def _no_authority(name: str, skipped: dict[str, int]) -> str:
    found = ", ".join(f"{count} × {reason}" for reason, count in skipped.items())
    return (
        f"{name}: no authority record{f', only {found}' if found else ''}; give a file of authority records"
    )


def _units(
    sources: list[readers.Source | Iterator[Record]], settings: Settings, account: Account
) -> Iterator[_Unit]:
    files = [source for source in sources if not isinstance(source, Generator)]
    readers.total_size(files)  # type: ignore[arg-type]
    for source in sources:
        try:
            yield from _cut(source, settings, account)
        except InputError as error:
            # Reading runs ahead of the workers; the error waits for its turn.
            yield error
            return


def _cut(source: readers.Source | Iterator[Record], settings: Settings, account: Account) -> Iterator[_Unit]:
    if isinstance(source, Generator):
        while records := list(islice(source, _BATCH_SIZE)):
            yield records
        yield _EndOfInput("records")
        return
    for unit in readers.batches(
        [source],  # type: ignore[list-item]
        format=settings.format,
        dialect=settings.dialect,
        encoding=settings.encoding,
        progress=account.on_progress,
    ):
        if not isinstance(unit, readers.RdfInput):
            yield unit
        elif settings.accept_rdf:
            from gnd2rdf.readers import rdf

            found = rdf.descriptions(unit.stream, unit.syntax, unit.file)
            while batch := list(islice(found, _BATCH_SIZE)):
                yield batch
        else:
            raise InputError(
                f"{unit.file}: is RDF already; give MARC or PICA records, or use validate, query or load"
            )
    yield _EndOfInput(
        "standard input"
        if source == "-"
        else str(getattr(source, "name", source) if hasattr(source, "read") else source)
    )


def _process(work: Work[T], settings: Settings, unit: _Unit) -> _Outcome[T]:
    outcome: _Outcome[T] = _Outcome()
    if not isinstance(unit, list | readers.Batch):
        outcome.events.append(unit)
        return outcome
    # A batch makes many small containers and no cycles, so the collector would only cost time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        if batch := _describe(unit if isinstance(unit, list) else readers.parse(unit), settings, outcome):
            outcome.counts.converted = len(batch)
            outcome.counts.triples = sum([len(pairs) for item in batch for pairs in item.nodes.values()])
            outcome.results.append(work(batch))
        del batch
    finally:
        if collecting:
            gc.enable()
    return outcome


def _describe(
    items: Iterable[Record | Description | Damage | Notice], settings: Settings, outcome: _Outcome[T]
) -> list[Description]:
    batch = []
    not_mapped = []
    for item in items:
        if isinstance(item, Record):
            unmapped: list[tuple[int, str]] = []
            try:
                authority = dialects.read(item, unmapped)
            except dialects.NoAuthorityError as reason:
                outcome.counts.skipped[str(reason)] += 1
                continue
            for index, code in unmapped:
                not_mapped.append((item.dialect, item.fields[index][0], code))
            batch.append(mapping.describe(authority, settings.profile, settings.base_uri))
        elif isinstance(item, Description):
            batch.append(item)
        else:
            outcome.events.append(item)
            if settings.strict and isinstance(item, Damage):
                break
    outcome.counts.not_mapped.update(not_mapped)
    return batch
