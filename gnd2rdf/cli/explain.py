import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.reading import Reading, reading_options

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description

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
    from gnd2rdf.explain import views
    from gnd2rdf.pipeline.selection import Selection
    from gnd2rdf.pipeline.worker import Each
    from gnd2rdf.writers.files import open_output
    from gnd2rdf.writers.suffixes import format_for

    run = partial(reading.run, inputs, link_labels=link_labels, selection=Selection(ids=ids) if ids else None)
    if (view or format_for(output, _FORMATS, "text")) == "csv":
        with closing(run(Each(views.as_csv))) as batches, open_output(output) as file:
            header = views.CSV_HEADER
            for rows in batches:
                file.write((header + "".join(rows)).encode())
                header = ""
    else:
        # Text is for reading, so each record is shown as soon as it is explained.
        with closing(run(list)) as read:
            _show((description for batch in read for description in batch), output)
    context.exit(reading.finish())


def _show(descriptions: Iterable["Description"], output: str | None) -> None:
    from gnd2rdf.explain.views import as_text
    from gnd2rdf.writers.files import open_output

    if output in (None, "-") and sys.stdout.isatty():
        width, colour = shutil.get_terminal_size().columns, not os.environ.get("NO_COLOR")
        for description in descriptions:
            # open_output would escape the colours. What comes from the record is escaped already.
            click.echo(as_text(description, width, colour), nl=False)
        return
    with open_output(output) as file:
        for description in descriptions:
            file.write(as_text(description, _WIDTH_IN_FILES, colour=False).encode())
            file.flush()
