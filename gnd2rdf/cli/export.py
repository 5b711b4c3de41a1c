"""`gnd2rdf export`."""

import sys
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.reading import say
from gnd2rdf.cli.options.selecting import selected_in, selection_options
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.cli.options.writing import (
    link_labels_option,
    output_option,
    profile_option,
    write_descriptions,
)
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.writers.syntaxes import SYNONYMS, SYNTAXES, check_profile, syntax_for

if TYPE_CHECKING:
    from gnd2rdf.mapping.profiles import Follow
    from gnd2rdf.pipeline.selection import Selection
    from gnd2rdf.store.embedded.reader import Store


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
    from gnd2rdf.mapping.profiles import reshape_all
    from gnd2rdf.writers.synonyms import names_of, write_synonyms

    syntax = syntax or syntax_for(output)
    check_profile(syntax, profile)
    options = Settings(profile=profile, link_labels=link_labels, config=current_config()).mapping
    damage: set[str] = set()

    def on_damage(message: str) -> None:
        # The records may be read more than once.
        if message not in damage:
            damage.add(message)
            say(message)

    labelled = link_labels or syntax == "jsonl"
    with open_store(store) as opened, selected_in(opened, selection, on_damage, link_labels=labelled) as read:
        if syntax == SYNONYMS:
            say(write_synonyms(map(names_of, read()), output))
        else:
            write_descriptions(reshape_all(read, options, _follower(opened, on_damage)), output, syntax)
    sys.exit(1 if damage else 0)


def _follower(store: "Store", on_damage: Callable[[str], None]) -> "Follow":
    from gnd2rdf.store.target import StoreError

    @lru_cache(maxsize=1 << 16)
    def follow(iri: str) -> tuple[str, bool]:
        try:
            with store.reading() as snapshot:
                last = snapshot.current(iri)
                return last, snapshot.resolve(last).status == "deleted"
        except StoreError as error:
            on_damage(f"cannot follow the links to {iri}: {error}")
            return iri, False

    return follow
