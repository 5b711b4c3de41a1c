import os
import shutil
import sys
from contextlib import closing
from functools import partial
from itertools import chain

import click

from gnd2rdf.cli.options.reading import Reading, reading_options

_FORMATS = {"text": [".txt"], "csv": [".csv"]}
_WIDTH_IN_FILES = 120


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option(
    "--record",
    "ids",
    metavar="ID",
    multiple=True,
    help="Only the record with this GND id, control number or IRI; may be repeated.",
)
@click.option(
    "-o", "--output", metavar="FILE", help="Write here. The name sets the format.  [default: stdout]"
)
@click.option(
    "--to",
    "view",
    type=click.Choice(list(_FORMATS)),
    help="csv has a row for each subfield.  [default: text]",
)
@click.option("--link-labels", is_flag=True, help="Explain the triples of convert --link-labels.")
@reading_options
@click.pass_context
def explain(
    context: click.Context,
    inputs: tuple[str, ...],
    ids: tuple[str, ...],
    output: str | None,
    view: str | None,
    link_labels: bool,
    reading: Reading,
) -> None:
    """Show each field of a record beside the triples that it gives.

    A subfield is mapped, redundant (with what), left out (why) or not mapped.

    \b
    Examples:
      gnd2rdf explain person.mrc.gz --record 118540238
      gnd2rdf explain export.xml -o subfields.csv
    """
    from gnd2rdf.explaining import views
    from gnd2rdf.pipeline.selection import Selection
    from gnd2rdf.pipeline.worker import Each
    from gnd2rdf.writers.files import open_output
    from gnd2rdf.writers.suffixes import format_for

    run = partial(reading.run, inputs, link_labels=link_labels, selection=Selection(ids=ids) if ids else None)
    is_csv = (view or format_for(output, _FORMATS, "text")) == "csv"
    if not is_csv and output in (None, "-") and sys.stdout.isatty():
        width, colour = shutil.get_terminal_size().columns, not os.environ.get("NO_COLOR")
        with closing(run(list)) as read:
            for description in chain.from_iterable(read):
                # open_output would escape the colours. What comes from the record is escaped already.
                click.echo(views.as_text(description, width, colour), nl=False)
    else:
        shown = views.as_csv if is_csv else partial(views.as_text, width=_WIDTH_IN_FILES, colour=False)
        with closing(run(Each(shown))) as batches, open_output(output) as file:
            header = views.CSV_HEADER if is_csv else ""
            for texts in batches:
                file.write((header + "".join(texts)).encode())
                header = ""
    context.exit(reading.finish())
