import os
import shutil
import sys
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.reading import Reading, reading_options

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description
    from gnd2rdf.model.options import MappingOptions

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
    from dataclasses import replace

    from gnd2rdf.explain.views import CSV_HEADER
    from gnd2rdf.pipeline.selection import Selection
    from gnd2rdf.pipeline.worker import Each
    from gnd2rdf.writers.files import open_output
    from gnd2rdf.writers.suffixes import format_for

    view = view or format_for(output, _FORMATS, "text")
    on_terminal = view == "text" and output in (None, "-") and sys.stdout.isatty()
    width = shutil.get_terminal_size().columns if on_terminal else _WIDTH_IN_FILES
    options = replace(reading.settings.mapping, link_labels=link_labels)
    work = Each(partial(_explained, options, view, width, on_terminal and not os.environ.get("NO_COLOR")))
    selection = Selection(ids=ids) if ids else None
    with closing(reading.run(inputs, work, link_labels=link_labels, selection=selection)) as batches:
        if on_terminal:
            # The text has colours, and what came from the records is escaped already.
            for batch in batches:
                click.echo("".join(batch), nl=False)
        else:
            with open_output(output) as file:
                header = CSV_HEADER if view == "csv" else ""
                for batch in batches:
                    file.write((header + "".join(batch)).encode())
                    header = ""
    context.exit(reading.finish())


def _explained(
    options: "MappingOptions", view: str, width: int, colour: bool, description: "Description"
) -> str:
    from gnd2rdf.explain import explain, views

    explanation = explain(description, options)
    return views.as_csv(explanation) if view == "csv" else views.as_text(explanation, width, colour)
