"""The options, messages and summary of every command that reads records."""

import functools
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

import click

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.readers.formats import DIALECTS, FORMATS
from gnd2rdf.text.controls import spelt_out

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description
    from gnd2rdf.model.records import Damage

T = TypeVar("T")

_MOST_IN_SUMMARY = 8
_FILE = click.Path(dir_okay=False)
_OPTIONS = [
    click.option(
        "--from", "format", type=click.Choice(list(FORMATS)), help="The input's format.  [default: detected]"
    ),
    click.option(
        "--dialect", type=click.Choice(list(DIALECTS)), help="What typed lines mean.  [default: detected]"
    ),
    click.option("--encoding", metavar="NAME", help="The input's character encoding.  [default: detected]"),
    click.option("--base-uri", metavar="URI", help="Where records without a GND id get their IRI."),
    click.option(
        "-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Worker processes.  [default: cores]"
    ),
    click.option("--strict", is_flag=True, help="Stop at the first damaged record."),
    click.option("--rejects", type=_FILE, help="Keep the bytes of damaged records in this file."),
    click.option(
        "--stats", type=_FILE, help="Write the counts and the unmapped fields to this file, as JSON."
    ),
    click.option("-q", "--quiet", is_flag=True, help="Show neither progress nor summary."),
]
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.")


def say(message: object) -> None:
    """One line on standard error. Control characters from a record must not reach the terminal."""
    click.echo(spelt_out(str(message)), file=sys.stderr)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Reading:
    """Runs the pipeline for a command, and reports on it: damage, rejects, progress and summary."""

    def __init__(self, settings: Settings, rejects: str | None, stats: str | None, quiet: bool) -> None:
        from gnd2rdf.pipeline.counts import RunCounts

        self.settings = settings
        self.run_counts = RunCounts(on_damage=self._on_damage, on_notice=say)
        self.quiet = quiet
        self.rejects_path, self._stats_path = rejects, stats
        self._rejects: BinaryIO | None = None
        if stats and not Path(stats).resolve().parent.is_dir():
            raise Gnd2RdfError(f"{stats}: its folder does not exist; create it or write elsewhere")

    def run(
        self,
        inputs: Iterable[str],
        work: Callable[[list["Description"]], T],
        *,
        accept_rdf: bool = False,
        profile: str = "full",
        skip: int = 0,
    ) -> Generator[T, None, None]:
        from gnd2rdf.pipeline import runner
        from gnd2rdf.writers.files import open_output

        sources = list(inputs)
        refuse_overwriting(sources, self.rejects_path, self._stats_path)
        settings = replace(self.settings, accept_rdf=accept_rdf, profile=profile)
        failure = None
        with ExitStack() as stack:
            if self.rejects_path:
                self._rejects = stack.enter_context(open_output(self.rejects_path))
            if sys.stderr.isatty() and not self.quiet:
                stack.enter_context(self._progress(sources))
            try:
                yield from stack.enter_context(
                    closing(runner.run(sources, work, settings, self.run_counts, skip))
                )
            except Gnd2RdfError as error:
                # The rejects are wanted most when every record was damaged.
                if not self.run_counts.damaged:
                    raise
                failure = error
        if failure:
            raise failure

    def finish(self) -> int:
        """Write the statistics and the summary; return the exit status."""
        counts = self.run_counts
        if self._stats_path:
            import json

            from gnd2rdf.writers.files import open_output

            with open_output(self._stats_path) as file:
                file.write(json.dumps(counts.as_json(), indent=2, ensure_ascii=False).encode() + b"\n")
        if not self.quiet and counts.read:
            skipped = f" ({_listed(counts.skipped)})" if counts.skipped else ""
            say(
                f"{counted(counts.read, 'record')} read, {counts.converted:,} converted "
                f"to {counted(counts.triples, 'triple')}, {counts.skipped.total():,} skipped{skipped}"
            )
            if counts.unmapped:
                say(f"not mapped: {_listed(counts.unmapped)}")
        return 1 if counts.damaged else 0

    def _on_damage(self, damage: "Damage") -> None:
        say(damage)
        if self._rejects:
            self._rejects.write(damage.data)

    @contextmanager
    def _progress(self, sources: list[str]) -> Iterator[None]:
        from gnd2rdf.cli.progress import progress_bar

        with progress_bar(sources, self.run_counts):
            yield


def _listed(counts: dict[str, int]) -> str:
    items = [f"{count:,} × {name}" for name, count in counts.items()]
    more = len(items) - _MOST_IN_SUMMARY
    return ", ".join(items[:_MOST_IN_SUMMARY]) + (f" and {more} more (see --stats)" if more > 0 else "")


def refuse_overwriting(inputs: Iterable[str], *outputs: str | None) -> None:
    existing = [Path(name) for name in outputs if name and name != "-" and Path(name).is_file()]
    for name in inputs:
        if Path(name).is_file() and any(path.samefile(name) for path in existing):
            raise Gnd2RdfError(f"{name}: is an input and would be overwritten; write to another file")


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options for reading records, and pass the command a `reading`."""

    @functools.wraps(command)
    def with_reading(*arguments: Any, **options: Any) -> Any:
        from gnd2rdf.pipeline.executors import available_cores

        settings = Settings(
            **{name: options.pop(name) for name in ("format", "dialect", "encoding", "base_uri", "strict")},
            jobs=options.pop("jobs") or available_cores(),
            scheduler=options.pop("scheduler", None),
        )
        reading = Reading(settings, options.pop("rejects"), options.pop("stats"), options.pop("quiet"))
        return command(*arguments, reading=reading, **options)

    decorated: Callable[..., Any] = with_reading
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
