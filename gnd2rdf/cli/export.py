"""`gnd2rdf export`."""

from contextlib import closing
from pathlib import Path

import click

from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.cli.options.writing import write_descriptions, writing_options


@click.command()
@store_option(required=True)
@writing_options
def export(store: Path, output: str | None, syntax: str) -> None:
    """Write the records of a store as RDF, in the order of their IRIs.

    \b
    Examples:
      gnd2rdf export --store gnd -o gnd.nt.gz
      gnd2rdf export --store gnd --to jsonld
    """
    with open_store(store) as opened, closing(opened.descriptions()) as descriptions:
        write_descriptions(descriptions, output, syntax)
