"""`gnd2rdf export`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.reading import say
from gnd2rdf.cli.options.selecting import selected_in, selection_options
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.cli.options.writing import (
    link_labels_option,
    profile_option,
    write_descriptions,
    writing_options,
)
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.writers.syntaxes import SYNTAXES

if TYPE_CHECKING:
    from gnd2rdf.pipeline.selection import Selection


@click.command()
@store_option(required=True)
@writing_options
@profile_option
@link_labels_option
@selection_options
def export(
    store: Path,
    output: str | None,
    syntax: str,
    profile: str,
    link_labels: bool,
    selection: "Selection | None",
) -> None:
    """Write the records of a store as RDF, in the order of their IRIs.

    From a damaged store it writes what is readable, names the rest, and ends with status 1.

    \b
    Examples:
      gnd2rdf export --store gnd -o gnd.nt.gz
      gnd2rdf export --store gnd --type work --with-linked --to jsonld
      gnd2rdf export --store gnd --type subject --profile skos -o subjects.ttl
    """
    from gnd2rdf.mapping.profiles import reshape_all

    SYNTAXES[syntax].check_profile(profile)
    options = Settings(profile=profile, link_labels=link_labels, config=current_config()).mapping
    damage: set[str] = set()

    def on_damage(message: str) -> None:
        # The records may be read more than once.
        if message not in damage:
            damage.add(message)
            say(message)

    labelled = link_labels or not SYNTAXES[syntax].is_rdf
    with open_store(store) as opened, selected_in(opened, selection, on_damage, link_labels=labelled) as read:
        write_descriptions(reshape_all(read, options), output, syntax)
    sys.exit(1 if damage else 0)
