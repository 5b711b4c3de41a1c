"""`gnd2rdf load`."""

import sys
from collections import Counter
from contextlib import closing, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.cli.options.selecting import selection_options
from gnd2rdf.cli.options.storing import Location, location_options, notice, warn_if_unfinished
from gnd2rdf.text.phrases import counted

if TYPE_CHECKING:
    from gnd2rdf.store.target import Progress


@click.command()
@click.argument("inputs", nargs=-1, metavar="[INPUT...]")
@location_options
@click.option(
    "--sparql/--no-sparql",
    default=None,
    help="Add or drop the graph, which only SPARQL needs and which takes most of the time and disk."
    "  [default: as before; a new store has one]",
)
@selection_options
@reading_options
def load(inputs: tuple[str, ...], location: Location, sparql: bool | None, reading: Reading) -> None:
    """Build or update a store from records or RDF.

    A record replaces its older self, and a redirect or deletion leaves only a marker.
    Loading twice changes nothing, so a load that was cut short is completed by running it again.

    \b
    Examples:
      gnd2rdf load person.mrc.gz werk.mrc.gz --store gnd
      gnd2rdf load werk.mrc.gz person.mrc.gz --type work --with-linked --store works
      gnd2rdf load dumps/ --store gnd --no-sparql
      gnd2rdf load --store gnd --sparql
      gnd2rdf load umlenk_loesch.mrc.xml.gz --store gnd
      gnd2rdf load werk.mrc.gz --endpoint http://localhost:8890/sparql-auth
    """
    if sparql is not None and location.endpoint:
        raise click.UsageError(
            "--sparql and --no-sparql are for --store; an endpoint is nothing but a graph."
        )
    if not inputs:
        _change_graph(location.store, sparql, reading)
        return

    from gnd2rdf.api.loading import logged_load
    from gnd2rdf.cli.progress import progress_bar
    from gnd2rdf.store.embedded.room import shortage
    from gnd2rdf.store.embedded.writer import Writer
    from gnd2rdf.store.updates import summary

    # On a terminal `reading` shows its own bar.
    passes = 2 if reading.selection and reading.selection.with_linked else 1
    is_logged = not (reading.quiet or sys.stderr.isatty())
    with (
        location.open_target(graph=sparql, config=reading.config, progress=_progress(reading)) as target,
        logged_load(target, inputs, reading.selection) as counts,
        closing(reading.run(inputs, target.prepare, recognise=target.recognise, accept_rdf=True)) as batches,
        progress_bar(list(inputs) * passes, reading.run_counts) if is_logged else nullcontext(),
    ):
        if isinstance(target, Writer) and not reading.selection and (warning := shortage(target, inputs)):
            notice(f"warning: {warning}")
        target.load(batches, counts, say)
    status = reading.finish()
    if not reading.quiet:
        say(f"store: {summary(counts)}")
    if location.store:
        warn_if_unfinished(location.store)
    sys.exit(1 if counts["refused"] else status)


def _progress(reading: Reading) -> "Progress":
    from gnd2rdf.cli.progress import step
    from gnd2rdf.store.target import unseen

    return unseen if reading.quiet else step


def _change_graph(store: Path | None, sparql: bool | None, reading: Reading) -> None:
    """Add, mend or drop the graph of a store that has its records already."""
    if sparql is None:
        raise click.UsageError("Missing argument 'INPUT...'. Only --sparql and --no-sparql work without one.")
    if store is None or reading.selection:
        raise click.UsageError("Without INPUT, give --store DIR, and select no records.")
    from gnd2rdf.store.embedded.folder import check
    from gnd2rdf.store.embedded.room import shortage
    from gnd2rdf.store.embedded.writer import Writer

    check(store)
    with closing(Writer(store, notice, graph=sparql, progress=_progress(reading))) as writer:
        if warning := shortage(writer, ()):
            notice(f"warning: {warning}")
        writer.load([], Counter())
        records = counted(writer.number_of_records(), "record")
    if not reading.quiet:
        say(f"store: {records}, {'with' if sparql else 'without'} the graph for SPARQL")
    warn_if_unfinished(store)
