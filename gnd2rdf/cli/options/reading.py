"""The options, messages and summary of every command that reads records."""

import functools
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

import click

from gnd2rdf.cli.guards.paths import written_by
from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.sections import reading_option
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.readers.formats import DIALECTS, FORMATS
from gnd2rdf.text.controls import spelt_out
from gnd2rdf.text.phrases import counted

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description
    from gnd2rdf.model.records import Damage
    from gnd2rdf.pipeline.recognition import Recognise
    from gnd2rdf.pipeline.worker import PieceWork

T = TypeVar("T")

_MOST_IN_SUMMARY = 8
_FILE = click.Path(dir_okay=False, readable=False)
_OPTIONS = [
    reading_option(
        "--from",
        "format",
        type=click.Choice(list(FORMATS)),
        metavar="FORMAT",
        help=f"The input's format: {', '.join(FORMATS)}.  [default: detected]",
    ),
    reading_option(
        "--dialect",
        type=click.Choice(list(DIALECTS)),
        metavar="NAME",
        help=f"What the tags mean: {', '.join(DIALECTS)}. marc-gnd and marc-plain say whether MARC 21 "
        "follows the GND.  [default: detected]",
    ),
    reading_option("--encoding", metavar="NAME", help="The input's character encoding.  [default: detected]"),
    reading_option("--base-uri", metavar="URI", help="Where records without a GND id get their IRI."),
    reading_option(
        "-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Worker processes.  [default: cores]"
    ),
    reading_option("--strict", is_flag=True, help="Stop at the first damaged record."),
    reading_option("--rejects", type=_FILE, help="Keep the bytes of damaged records in this file."),
    reading_option(
        "--stats", type=_FILE, help="Write the counts and the unmapped fields to this file, as JSON."
    ),
    reading_option("-q", "--quiet", is_flag=True, help="Show neither progress nor summary."),
]
scheduler_option = reading_option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.")


def say(message: object) -> None:
    """One line on standard error, with all that cannot be seen spelt out."""
    click.echo(spelt_out(str(message)), file=sys.stderr)


class Reading:
    """Runs the pipeline for a command, and reports on it: damage, rejects, progress and summary."""

    def __init__(self, settings: Settings, rejects: str | None, stats: str | None, quiet: bool) -> None:
        from gnd2rdf.api.overwriting import own_files
        from gnd2rdf.pipeline.counts import RunCounts

        self.settings = settings
        self.config = replace(settings.config, base_uri=settings.base_uri)
        self.selection = settings.selection
        self.run_counts = RunCounts(on_damage=self._on_damage, on_notice=say)
        self.quiet = quiet
        self.rejects_path, self._stats_path = rejects, stats
        self._rejects: BinaryIO | None = None
        self._outputs, stores = written_by(click.get_current_context())
        named = [settings.config.path, self.selection.ids_file if self.selection else None]
        self.is_own = own_files([*self._outputs, *filter(None, named)], stores)
        """True for the files that the command writes, and for its configuration and its ids."""
        if warning := settings.warning():
            say(f"gnd2rdf: warning: {warning}")

    def run(
        self,
        inputs: Iterable[str],
        work: "Callable[[list[Description]], T] | PieceWork[T]",
        *,
        skip: int = 0,
        leave_out: Callable[[Path], bool] | None = None,
        recognise: "Recognise | None" = None,
        **changes: Any,
    ) -> Generator[T, None, None]:
        """Yield the result of `work` for each batch. `changes` are to the settings, as `accept_rdf=True`.

        Stores and the command's own files are not read with an input folder, nor is what `leave_out` names.
        """
        from gnd2rdf.api.overwriting import refuse_stores, store_around
        from gnd2rdf.pipeline import runner

        sources, settings = list(inputs), replace(self.settings, **changes)
        refuse_stores(sources, _way_to_a_store())
        stores: set[Path] = set()

        def is_no_input(path: Path) -> bool:
            if self.is_own(path) or (leave_out and leave_out(path)):
                return True
            if (store := store_around(path)) and store not in stores:
                stores.add(store)
                say(f"{store}: is a store, and was passed over")
            return store is not None

        results = runner.run(sources, work, settings, self.run_counts, skip, is_no_input, recognise)
        if not self.quiet:
            _mention_slow_gzip([*sources, *self._outputs])
        with self.keeping_rejects(), ExitStack() as stack:
            if sys.stderr.isatty() and not self.quiet:
                from gnd2rdf.cli.progress import progress_bar

                passes = 2 if self.selection and self.selection.with_linked else 1
                stack.enter_context(progress_bar(sources * passes, self.run_counts))
            yield from stack.enter_context(closing(results))

    @contextmanager
    def keeping_rejects(self) -> Iterator[None]:
        """Keep the file of rejects open. Around several runs, it gets the damaged records of them all."""
        from gnd2rdf.writers.files import open_output

        if self.rejects_path is None or self._rejects:
            yield
            return
        failure = None
        with open_output(self.rejects_path) as self._rejects:
            try:
                yield
            except Gnd2RdfError as error:
                # The rejects are wanted most when every record was damaged.
                if not self.run_counts.damaged:
                    raise
                failure = error
            finally:
                self._rejects = None
        if failure:
            raise failure

    def finish(self, done: str = "") -> int:
        """Write the statistics and the summary; return the exit status. `done` is such as "written"."""
        counts = self.run_counts
        if self._stats_path:
            import json

            from gnd2rdf.writers.files import open_output

            with open_output(self._stats_path) as file:
                text = json.dumps(counts.as_json(), indent=2, ensure_ascii=False)
                file.write(f"{text}\n".encode(errors="replace"))
        if not self.quiet and counts.read:
            skipped = f" ({_listed(counts.skipped)})" if counts.skipped else ""
            ways = f"; read as {_listed(dict(counts.read_as.most_common()))}" if counts.read_as else ""
            done = done or f"converted to {counted(counts.triples, 'triple')}"
            say(
                f"{counted(counts.read, 'record')} read, {counts.converted:,} {done}, "
                f"{counts.skipped.total():,} skipped{skipped}{ways}"
            )
            if counts.not_written:
                lost = _listed(dict(counts.not_written.most_common()))
                say(f"not written, since the format has no form for it: {lost}")
            if counts.unmapped:
                say(f"not mapped: {_listed(counts.unmapped)}")
        return 1 if counts.damaged else 0

    def _on_damage(self, damage: "Damage") -> None:
        say(damage)
        if self._rejects:
            self._rejects.write(damage.data)


def _mention_slow_gzip(files: list[str]) -> None:
    options = click.get_current_context().params
    if options.get("store") or options.get("split") or any(name.lower().endswith(".gz") for name in files):
        from gnd2rdf.readers.io.deflate import FAST

        if not FAST:
            say("the package isal is not installed; Python's zlib does the same, more slowly")


def _way_to_a_store() -> str:
    """What to do with a store that was given as INPUT; `{}` stands for its folder."""
    command = click.get_current_context().command
    if command.name != "load" and any("--store" in option.opts for option in command.params):
        return "give it as --store {}"
    return "`gnd2rdf export --store {}` writes its records out"


def _listed(counts: dict[str, int]) -> str:
    items = [f"{count:,} × {name}" for name, count in counts.items()]
    more = len(items) - _MOST_IN_SUMMARY
    return ", ".join(items[:_MOST_IN_SUMMARY]) + (f" and {more} more (see --stats)" if more > 0 else "")


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options for reading records, and pass the command a `reading`."""

    @functools.wraps(command)
    def with_reading(*arguments: Any, **options: Any) -> Any:
        from gnd2rdf.pipeline.executors import available_cores

        settings = Settings(
            **{name: options.pop(name) for name in ("format", "dialect", "encoding", "base_uri", "strict")},
            jobs=options.pop("jobs") or available_cores(),
            scheduler=options.pop("scheduler", None),
            selection=options.pop("selection", None),
            config=current_config(),
        )
        reading = Reading(settings, options.pop("rejects"), options.pop("stats"), options.pop("quiet"))
        return command(*arguments, reading=reading, **options)

    decorated: Callable[..., Any] = with_reading
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
