"""A run: cuts the inputs into batches, has them worked on, and counts the outcomes in input order."""

import io
import shutil
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass, replace
from itertools import chain, islice, tee
from pathlib import Path
from typing import Any, BinaryIO, TypeVar, cast

from gnd2rdf import readers
from gnd2rdf.errors import DamagedRecordError, InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage, Notice, Place, Record
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.pipeline.executors import ordered_map
from gnd2rdf.pipeline.recognition import Recognise, sift
from gnd2rdf.pipeline.selection import Seen
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.pipeline.worker import Each, EndOfInput, Job, PieceWork, Streaming, Unit, Work
from gnd2rdf.readers.io.sources import Progress, name_of, open_file, path_of

__all__ = ["Each", "PieceWork", "RecordsInMemory", "Settings", "Source", "Streaming", "descriptions", "run"]

T = TypeVar("T")
LeaveOut = Callable[[Path], bool]
"""True for a file in an input folder that is not to be read."""

_BATCH_SIZE = 300


@dataclass
class RecordsInMemory:
    """Records that the caller holds in memory, as a source."""

    records: Iterator[Record | Damage]


Source = readers.Source | RecordsInMemory


def run(
    sources: Iterable[Source],
    work: Work[T] | PieceWork[T],
    settings: Settings,
    counts: RunCounts,
    skip: int = 0,
    leave_out: LeaveOut | None = None,
    recognise: Recognise | None = None,
) -> Generator[T, None, None]:
    """Call `work` with each batch of descriptions, maybe in another process; yield its results in order.

    A batch is counted only after its result has been consumed. So a later run can resume at that batch,
    given the same counts, and their `steps` as `skip`.

    `recognise` needs an `Each` as work, and has no effect under a selection. The lists then hold an `Origin`
    for a recognised record, a tuple of result and `Origin` for one that can be recognised later, or a result.
    """
    given = list(sources)
    readers.check_sources([source for source in given if not isinstance(source, RecordsInMemory)])
    if not settings.selection:
        yield from _Pass(given, counts, skip, leave_out, recognise).results(Job(work, settings))
        return
    from gnd2rdf.pipeline.selector import Selector

    with Selector(settings.selection) as selector, ExitStack() as files:
        linked, remote = settings.selection.with_linked, bool(settings.scheduler)
        if linked:
            # A link may point back to a record that has gone by, so the input is read twice.
            twice = [_twice(source, selector.folder / str(n), files) for n, source in enumerate(given)]
            first, given = [source for source, _ in twice], [source for _, source in twice]
            plain = replace(settings, profile="full", link_labels=False)
            silent = RunCounts(on_progress=counts.on_progress)
            survey = _Pass(first, silent, 0, leave_out, on_seen=selector.note)
            for _ in survey.results(Job(len, plain, selector.filter(in_memory=remote))):
                pass
            selector.follow_links()
        main = _Pass(given, counts, skip, leave_out, on_seen=selector.note)
        yield from main.results(Job(work, settings, selector.filter(linked=linked, in_memory=remote)))
        if isinstance(work, Each) and work.keeps_newest:
            yield from cast("Iterator[T]", selector.unselected())
        else:
            selector.name_outdated(counts.report)
        selector.finish(counts.converted > 0, counts.report)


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


@dataclass
class _Pass:
    """One reading of the sources."""

    sources: list[Source]
    counts: RunCounts
    skip: int
    leave_out: LeaveOut | None
    recognise: Recognise | None = None
    on_seen: Callable[[Seen], None] | None = None

    def results(self, job: Job[T]) -> Generator[T, None, None]:
        settings, counts = job.settings, self.counts
        units = islice(self._units(settings), self.skip, None)
        authorities, skipped = counts.authorities, counts.skipped.copy()
        with closing(ordered_map(job, units, settings.jobs, settings.scheduler)) as outcomes:
            for outcome in outcomes:
                yield from outcome.results
                counts.add(outcome.counts)
                counts.steps += 1
                if self.on_seen:
                    self.on_seen(outcome.seen)
                for event in outcome.events:
                    if isinstance(event, InputError):
                        raise event
                    if isinstance(event, EndOfInput):
                        if counts.authorities == authorities:
                            raise InputError(_no_authority(event.name, counts.skipped - skipped))
                        authorities, skipped = counts.authorities, counts.skipped.copy()
                    elif isinstance(event, Damage) and settings.strict:
                        raise DamagedRecordError(f"{event} (stopped at the first damaged record)")
                    else:
                        counts.report(event)

    def _units(self, settings: Settings) -> Iterator[Unit]:
        """The batches of all sources, with the damage and notices between them."""
        units: Iterator[Unit]
        if settings.accept_rdf:
            from gnd2rdf.readers.rdf import Pace, collected

            # One record may be spread over several RDF files.
            pace = Pace(self.counts.on_progress)
            units = collected(self._cut_all(settings, pace), lambda unit: isinstance(unit, EndOfInput), pace)
        else:
            units = self._cut_all(settings, self.counts.on_progress)
        try:
            yield from units
        except InputError as error:
            # Reading runs ahead of the workers, so the error is queued and raised in input order.
            yield error

    def _cut_all(self, settings: Settings, progress: Progress | None) -> Iterator[Any]:
        return chain.from_iterable(self._cut(source, settings, progress) for source in self.sources)

    def _cut(
        self, source: Source, settings: Settings, progress: Progress | None
    ) -> Iterator[Unit | readers.RdfInput]:
        if isinstance(source, RecordsInMemory):
            while batch := list(islice(source.records, _BATCH_SIZE)):
                yield batch
            yield EndOfInput("the records given")
            return
        for unit in readers.batches(
            [source],
            format=settings.format,
            dialect=settings.dialect,
            encoding=settings.encoding,
            progress=progress,
            leave_out=self.leave_out,
            columns=settings.config.column_settings(),
        ):
            if self.recognise and isinstance(unit, readers.Batch):
                yield sift(unit, settings.mapping, self.recognise)
            elif settings.accept_rdf or not isinstance(unit, readers.RdfInput):
                yield unit
            elif unit.member:
                yield Notice(Place(unit.file, 0), "is RDF already, and was passed over")
            else:
                raise InputError(
                    f"{unit.file}: is RDF already; give MARC or PICA records, or use validate or query"
                )
        yield EndOfInput(name_of(source))


def _no_authority(name: str, skipped: dict[str, int]) -> str:
    found = ", ".join(f"{count} × {reason}" for reason, count in skipped.items())
    damaged = any(reason.startswith("damaged") for reason in skipped)
    remedy = "mend the damage, or export the records again" if damaged else "give a file of authority records"
    return f"{name}: no authority record{f', only {found}' if found else ''}; {remedy}"


def can_be_read_again(source: readers.Source) -> bool:
    """True for a file or a folder; false for a pipe, and for `/dev/stdin` whatever is behind it."""
    path = path_of(source)
    return (
        path is not None
        and not str(path).startswith(("/dev/fd/", "/dev/stdin"))
        and (path.is_file() or path.is_dir())
    )


def _twice(source: Source, path: Path, files: ExitStack) -> tuple[Source, Source]:
    """The source for two readings. One that can be read only once is copied to `path`."""
    if isinstance(source, RecordsInMemory):
        first, second = tee(source.records)
        return RecordsInMemory(first), RecordsInMemory(second)
    if can_be_read_again(source):
        return source, source
    given = open_file(source)
    with path.open("wb") as copy, nullcontext(given) if given else Path(str(source)).open("rb") as original:
        shutil.copyfileobj(original, copy)

    def opened() -> BinaryIO:
        raw = io.FileIO(path)
        raw.name = name_of(source)
        return files.enter_context(io.BufferedReader(raw))

    return opened(), opened()
