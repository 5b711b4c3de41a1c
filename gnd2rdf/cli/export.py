"""`gnd2rdf export`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.reading import say
from gnd2rdf.cli.options.selecting import selection_options
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.cli.options.writing import (
    link_labels_option,
    output_option,
    profile_option,
)
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.writers.syntaxes import SYNONYMS, SYNTAXES, syntax_for

if TYPE_CHECKING:
    from gnd2rdf.pipeline.selection import Selection


@click.command()
@store_option(required=True)
@output_option
@click.option("--to", "syntax", type=click.Choice([*SYNTAXES, SYNONYMS]), help="[default: turtle]")
@profile_option
@link_labels_option
@selection_options
def export(
    store: Path,
    output: str | None,
    syntax: str | None,
    profile: str,
    link_labels: bool,
    selection: "Selection | None",
) -> None:
    """Write the records of a store as RDF, JSON or synonyms, in the order of their IRIs.

    From a damaged store it writes what is readable, names the rest, and ends with status 1.

    \b
    Examples:
      gnd2rdf export --store gnd -o gnd.nt.gz
      gnd2rdf export --store gnd --type work --with-linked --to jsonld
      gnd2rdf export --store gnd --type subject --profile skos -o subjects.ttl
      gnd2rdf export --store gnd --type subject --to synonyms -o synonyms.txt
    """
    from gnd2rdf.api.exporting import StoredRecords

    settings = Settings(
        profile=profile, link_labels=link_labels, selection=selection, config=current_config()
    )
    damage: set[str] = set()

    def on_damage(message: str) -> None:
        # The records may be read more than once.
        if message not in damage:
            damage.add(message)
            say(message)

    with open_store(store) as opened:
        if summary := StoredRecords(opened, say, on_damage).write(
            output, syntax or syntax_for(output), settings
        ):
            say(summary)
    sys.exit(1 if damage else 0)
