"""`gnd2rdf info`."""

import json
from pathlib import Path

import click

from gnd2rdf.cli.options.storing import open_store, store_option


@click.command()
@store_option(required=True)
@click.option("--to", type=click.Choice(["text", "json"]), default="text", help="JSON has the whole log.")
def info(store: Path, to: str) -> None:
    """Show what a store holds: its versions, its counts, and what was loaded when.

    \b
    Examples:
      gnd2rdf info --store gnd
      gnd2rdf info --store gnd --to json
    """
    from gnd2rdf.store.embedded.overview import overview, overview_lines

    with open_store(store) as opened:
        facts = overview(opened)
    click.echo(json.dumps(facts, indent=2) if to == "json" else "\n".join(overview_lines(facts)))
