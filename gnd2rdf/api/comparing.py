"""Comparing two inputs or stores, for the command and for Python."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from gnd2rdf.api.overwriting import is_store
from gnd2rdf.api.reading import QuietReading, ReadingOptions
from gnd2rdf.comparing.records import NEW, OLD, Comparison, Row, rows_of
from gnd2rdf.comparing.reports import COLUMNS, table_rows
from gnd2rdf.pipeline.settings import Settings

if TYPE_CHECKING:
    from gnd2rdf.api.sources import Source

Run = Callable[..., Iterator[Any]]
"""Takes a source, the work for each batch, and changes to the settings."""


def diff(
    old: "Source", new: "Source", *, profile: str = "full", **options: Unpack[ReadingOptions]
) -> list[dict[str, str]]:
    """The differences between two sources or stores, as the rows of `gnd2rdf diff --to csv`."""
    reading = QuietReading(options)
    with closing(Comparison(warnings.warn)) as comparison:
        add_sides(comparison, old, new, reading.run, replace(reading.settings, profile=profile))
        return [dict(zip(COLUMNS, row, strict=True)) for row in table_rows(comparison.changes())]


def add_sides(comparison: Comparison, old: "Source", new: "Source", run: Run, settings: Settings) -> None:
    # A store resolves links by IDN, reduces redirects, and gives concepts their hierarchy.
    # So if one side may have been through a store, both must.
    as_stored = bool(_store_at(old) or _store_at(new)) or settings.profile == "skos"
    for side, source in (OLD, old), (NEW, new):
        batches: Iterator[Iterable[Row]]
        if as_stored:
            batches = _stored_rows(source, run, settings, comparison.on_notice)
        else:
            batches = run(source, rows_of, accept_rdf=True, profile=settings.profile)
        for rows in batches:
            comparison.add(side, rows)


def _store_at(source: "Source") -> Path | None:
    return Path(source) if isinstance(source, str | os.PathLike) and is_store(source) else None


def _stored_rows(
    source: "Source", run: Run, settings: Settings, on_notice: Callable[[str], None]
) -> Iterator[list[Row]]:
    from gnd2rdf.api.exporting import StoredRecords
    from gnd2rdf.store.embedded.reader import Store
    from gnd2rdf.store.embedded.writer import Writer, temporary_store

    path = _store_at(source)
    with (
        Store(path, on_notice)
        if path
        else temporary_store(run(source, Writer.prepare, accept_rdf=True), graph=False, on_notice=on_notice)
    ) as store:
        if warning := store.warning():
            on_notice(warning)
        exported = StoredRecords(store, on_notice).in_profile(store.descriptions, settings)
        yield from (rows_of([description], as_stored=True) for description in exported)
