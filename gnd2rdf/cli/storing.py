"""The options that name a store: `--store DIR` or `--endpoint URL`."""

import functools
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from gnd2rdf.store.embedded import Store
    from gnd2rdf.store.target import Target


def store_option(*, required: bool = False) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option(
        "--store",
        type=click.Path(path_type=Path),
        required=required,
        metavar="DIR",
        help="The folder of an embedded store.",
    )


def open_store(path: Path) -> "Store":
    """Open a store for reading, and tell the user if its last load did not finish."""
    from gnd2rdf.store.embedded import Store

    store = Store(path)
    if warning := store.warning():
        click.echo(f"gnd2rdf: {warning}", err=True)
    return store


@dataclass
class Location:
    """At most one of the two is set."""

    store: Path | None
    endpoint: str | None

    def open_target(self) -> "closing[Target]":
        """Open it for writing."""
        if self.endpoint:
            from gnd2rdf.store.remote import RemoteStore

            return closing(RemoteStore(self.endpoint))
        if self.store is None:
            raise click.UsageError("Say where the records go: --store DIR or --endpoint URL.")
        from gnd2rdf.store.writer import Writer

        return closing(Writer(self.store))


def location_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --store and --endpoint, and pass them as `location`."""

    @store_option()
    @click.option("--endpoint", metavar="URL", help="A SPARQL 1.1 server, in place of --store.")
    @functools.wraps(command)
    def wrapper(*, store: Path | None, endpoint: str | None, **arguments: Any) -> Any:
        if store and endpoint:
            raise click.UsageError("Give --store or --endpoint, not both.")
        return command(location=Location(store, endpoint), **arguments)

    return wrapper
