"""`gnd2rdf info`."""

import json
from contextlib import closing
from pathlib import Path

import click

from gnd2rdf.cli.options.storing import notice, open_store, store_option


@click.command()
@store_option(required=True)
@click.option("--to", type=click.Choice(["text", "json"]), default="text", help="JSON has the whole log.")
@click.option("--dismiss", is_flag=True, help="End the warning about runs that did not finish.")
@click.option("--check", "thoroughly", is_flag=True, help="Read the whole store, to find any damage.")
def info(store: Path, to: str, dismiss: bool, thoroughly: bool) -> None:
    """Show what a store holds: its versions, its counts, and what was loaded when.

    \b
    Examples:
      gnd2rdf info --store gnd
      gnd2rdf info --store gnd --to json
    """
    from gnd2rdf.store.embedded.overview import overview, overview_lines

    if dismiss:
        from gnd2rdf.store.embedded.folder import check
        from gnd2rdf.store.embedded.writer import Writer

        check(store)
        with closing(Writer(store, notice)) as writer:
            writer.dismiss_unfinished()
    with open_store(store) as opened:
        opened.check(thoroughly=thoroughly)
        facts = overview(opened)
    click.echo(json.dumps(facts, indent=2) if to == "json" else "\n".join(overview_lines(facts)))
