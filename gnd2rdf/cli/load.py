"""`gnd2rdf load`."""

import sys
from collections.abc import Iterator
from contextlib import closing
from itertools import chain
from typing import Never

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.cli.options.storing import Location, location_options


@click.command()
@click.argument("inputs", nargs=-1, required=True, metavar="INPUT...")
@location_options
@reading_options
def load(inputs: tuple[str, ...], location: Location, reading: Reading) -> None:
    """Build or update a store from records or RDF.

    A record replaces its older self, and a redirect or deletion leaves only a marker.
    Loading twice changes nothing, so a load that was cut short is completed by running it again.

    \b
    Examples:
      gnd2rdf load person.mrc.gz werk.mrc.gz --store gnd
      gnd2rdf load umlenk_loesch.mrc.xml.gz --store gnd
      gnd2rdf load werk.mrc.gz --endpoint http://localhost:8890/sparql-auth
    """
    from gnd2rdf.store.target import logged
    from gnd2rdf.store.updates import summary

    with (
        location.open_target() as target,
        logged(target, "load", ", ".join(inputs)) as counts,
        closing(reading.run(inputs, target.prepare, accept_rdf=True)) as batches,
    ):
        target.load(chain(batches, _after_reading(reading)), counts)
    status = reading.finish()
    if not reading.quiet:
        say(f"store: {summary(counts)}")
    sys.exit(status)


def _after_reading(reading: Reading) -> Iterator[Never]:
    """The progress bar ends with the input, and a large load goes on for a while after that."""
    if sys.stderr.isatty() and not reading.quiet and reading.run_counts.converted > 10_000:
        say("all records are read; finishing the indexes")
    yield from ()
