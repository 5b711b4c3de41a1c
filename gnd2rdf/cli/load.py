"""`gnd2rdf load`."""

import sys
from collections.abc import Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Never

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.cli.options.selecting import selection_options
from gnd2rdf.cli.options.storing import Location, location_options, warn_if_unfinished

if TYPE_CHECKING:
    from gnd2rdf.pipeline.selection import Selection


@click.command()
@click.argument("inputs", nargs=-1, required=True, metavar="INPUT...")
@location_options
@selection_options
@reading_options
def load(inputs: tuple[str, ...], location: Location, reading: Reading) -> None:
    """Build or update a store from records or RDF.

    A record replaces its older self, and a redirect or deletion leaves only a marker.
    Loading twice changes nothing, so a load that was cut short is completed by running it again.

    \b
    Examples:
      gnd2rdf load person.mrc.gz werk.mrc.gz --store gnd
      gnd2rdf load werk.mrc.gz person.mrc.gz --type work --with-linked --store works
      gnd2rdf load umlenk_loesch.mrc.xml.gz --store gnd
      gnd2rdf load werk.mrc.gz --endpoint http://localhost:8890/sparql-auth
    """
    from gnd2rdf.pipeline.runner import can_be_read_again
    from gnd2rdf.store.target import WITH_SELECTION, logged
    from gnd2rdf.store.updates import summary

    options = _in_words(reading.selection) if reading.selection else ""
    source = f"{', '.join(inputs)} {options}".strip()
    scope = WITH_SELECTION + options if options else ""
    files = [str(Path(name).resolve()) + scope for name in inputs if can_be_read_again(name)]
    pipes = [name for name in inputs if not can_be_read_again(name)]
    # A run from format 1 is known by its `source` alone.
    completes = files if pipes else [*files, source]
    with (
        location.open_target() as target,
        logged(target, "load", source, files + pipes, completes) as counts,
        closing(reading.run(inputs, target.prepare, recognise=target.recognise, accept_rdf=True)) as batches,
    ):
        target.load(chain(batches, _after_reading(reading)), counts, say)
    status = reading.finish()
    if not reading.quiet:
        say(f"store: {summary(counts)}")
    if location.store:
        warn_if_unfinished(location.store)
    sys.exit(1 if counts["refused"] else status)


def _in_words(selection: "Selection") -> str:
    options = [f"--type {name}" for name in sorted(selection.types)]
    options += [f"--ids {selection.ids_file}"] if selection.ids_file else []
    return " ".join(options + ["--with-linked"] * selection.with_linked)


def _after_reading(reading: Reading) -> Iterator[Never]:
    """The progress bar ends with the input, and a large load goes on for a while after that."""
    if sys.stderr.isatty() and not reading.quiet and reading.run_counts.converted > 10_000:
        say("all records are read; finishing the indexes")
    yield from ()
