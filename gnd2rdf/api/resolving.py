"""Checking the GND ids in one's own data, for the Python API."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from gnd2rdf.api.overwriting import Output, own_files, refuse_overwriting, store_around
from gnd2rdf.api.sources import ConfigPath, as_sources, counts_that_warn, settings_for
from gnd2rdf.api.store import Store
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.pipeline import runner
from gnd2rdf.resolving.files import File, files_of, refuse_other_texts
from gnd2rdf.resolving.occurrences import IdCounts, Occurrence
from gnd2rdf.resolving.run import Run
from gnd2rdf.store.embedded.resolver import STATUSES

if TYPE_CHECKING:
    from gnd2rdf.api.sources import Source

_Path = str | os.PathLike[str]


@dataclass(frozen=True)
class IdReport:
    """The ids of some data. Iterating gives its occurrences."""

    occurrences: list[Occurrence]
    counts: dict[str, int]
    """The number of occurrences with each status."""
    replaced: int
    ok: bool
    """False where the command ends with status 1."""

    def __iter__(self) -> Iterator[Occurrence]:
        return iter(self.occurrences)


def resolve(
    source: "Source",
    store: Store | _Path | None = None,
    *,
    column: str | int | None = None,
    sheet: str | None = None,
    update: _Path | None = None,
    complete: bool = False,
    only_stale: bool = False,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    jobs: int = 1,
    force: bool = False,
    config: ConfigPath = None,
) -> IdReport:
    """Find the GND ids in records, tables or texts, and say what became of each, as `gnd2rdf resolve` does.

    With `only_stale` the report keeps only faults and outdated headings, which saves memory on a catalogue.
    """
    if store is None and (complete or update is not None):
        raise Gnd2RdfError("`update` and `complete` need a store, which knows what became of an id")
    settings = settings_for(
        config, format=format, dialect=dialect, encoding=encoding, strict=strict, jobs=jobs
    )
    warning = counts_that_warn()
    counts = IdCounts(on_damage=warning.on_damage, on_notice=warning.on_notice)
    harmless = () if not only_stale else ("current",) if complete else ("current", "unknown")
    kept: list[Occurrence] = []

    def keep(occurrences: list[Occurrence]) -> None:
        kept.extend(one for one in occurrences if one.status not in harmless or one.outdated_heading)

    with ExitStack() as stack:
        opened = store if isinstance(store, Store | None) else stack.enter_context(Store(store))
        reader = opened._store if opened else None
        stores = [reader.path] if reader else []
        target = None if update is None else os.fspath(update)
        files = planned(as_sources(source, dialect), target, own_files([], stores), [], stores, force)
        run = Run(reader, settings, counts, keep, None if column is None else str(column), sheet)
        for file in files:
            run.check(file)
    by_status = {status: counts.statuses[status] for status in STATUSES}
    return IdReport(kept, by_status, counts.replaced, counts.is_sound(complete))


def planned(
    sources: list[runner.Source],
    update: str | None,
    is_own: Callable[[Path], bool],
    reports: list[str],
    stores: list[Path],
    force: bool,
) -> list[File]:
    """The files to read. Raises if a copy would replace an input, one of the `reports`, or other data."""
    files = files_of(sources, update, lambda path: is_own(path) or store_around(path) is not None)
    if copies := [file.copy for file in files if file.copy is not None]:
        inputs = [file.source for file in files if not isinstance(file.source, runner.RecordsInMemory)]
        refuse_overwriting(inputs, [*reports, *copies], stores, force=True)
        if not force:
            refuse_overwriting(inputs, [Output(copy, rdf=True, table=True) for copy in copies])
            refuse_other_texts(files)
    return files
