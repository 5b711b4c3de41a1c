"""The keywords for reading that Python's functions share, and the run that follows from them."""

import os
from collections.abc import Generator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar

from gnd2rdf.api.overwriting import own_files, store_around
from gnd2rdf.api.sources import ConfigPath, as_sources, counts_that_warn, settings_for
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.recognition import Recognise
from gnd2rdf.pipeline.selection import Ids, Types, selection_of
from gnd2rdf.pipeline.worker import Work

if TYPE_CHECKING:
    from gnd2rdf.api.sources import Source

T = TypeVar("T")


class ReadingOptions(TypedDict, total=False):
    format: str | None
    dialect: str | None
    encoding: str | None
    base_uri: str | None
    strict: bool
    jobs: int
    config: ConfigPath


class SelectingOptions(ReadingOptions, total=False):
    type: Types
    ids: Ids
    with_linked: bool


class QuietReading:
    """Runs the pipeline for a function. Damage and notices become warnings."""

    def __init__(self, options: SelectingOptions | ReadingOptions) -> None:
        given: dict[str, Any] = dict(options)
        for name in given.keys() - SelectingOptions.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        selection = selection_of(
            given.pop("type", None), given.pop("ids", None), given.pop("with_linked", False)
        )
        self.settings = settings_for(given.pop("config", None), selection=selection, **given)
        self.config = replace(self.settings.config, base_uri=self.settings.base_uri)
        self.counts = counts_that_warn()

    def run(
        self,
        source: "Source",
        work: Work[T],
        *,
        leave_out: runner.LeaveOut | None = None,
        recognise: Recognise | None = None,
        **changes: Any,
    ) -> Generator[T, None, None]:
        """Yield the result of `work` for each batch. `changes` are to the settings."""
        sources, settings = as_sources(source, self.settings.dialect), replace(self.settings, **changes)
        named = [settings.config.path, settings.selection.ids_file if settings.selection else None]
        is_own = own_files(filter(None, named), [])

        def is_no_input(path: Path) -> bool:
            return is_own(path) or bool(store_around(path) or (leave_out and leave_out(path)))

        return runner.run(sources, work, settings, self.counts, 0, is_no_input, recognise)


def paths_in(source: object) -> list[str]:
    """The paths among the sources, with `-` for anything else."""
    given = source if isinstance(source, list | tuple) else [source]
    return list(dict.fromkeys(os.fspath(one) if isinstance(one, str | os.PathLike) else "-" for one in given))
