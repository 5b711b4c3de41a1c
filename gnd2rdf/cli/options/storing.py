"""The options that name a store: `--store DIR` or `--endpoint URL`."""

import functools
from collections.abc import Callable
from contextlib import AbstractContextManager, closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gnd2rdf.text.controls import spelt_out

if TYPE_CHECKING:
    from gnd2rdf.store.embedded.reader import Store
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
    """Open a store for reading, and tell the user if a run did not finish."""
    from gnd2rdf.store.embedded.reader import Store
    from gnd2rdf.store.target import StoreError

    store = Store(path, notice, _step)
    # Damage is reported when it stands in the way. `export` can still read around it.
    with suppress(StoreError):
        if warning := store.warning():
            notice(warning)
    return store


def _step(name: str, total: int) -> AbstractContextManager[Callable[[int], None]]:
    """The progress of a migration. Its module is slow to import, and most runs do not need it."""
    from gnd2rdf.cli.progress import step

    return step(name, total)


def warn_if_unfinished(path: Path) -> None:
    """After writing to a store: tell the user of earlier runs that are still unfinished."""
    if path.exists() and any(path.glob("records.sqlite")):
        open_store(path).close()


def notice(message: str) -> None:
    click.echo(f"gnd2rdf: {spelt_out(message)}", err=True)


@dataclass
class Location:
    """At most one of `store` and `endpoint` is set; the rest goes with `endpoint`."""

    store: Path | None
    endpoint: str | None
    graph: str | None = None
    update_endpoint: str | None = None

    def open_target(self, **options: Any) -> "closing[Target]":
        """Open it for writing. The options are for an embedded store's `Writer`."""
        from gnd2rdf.api.loading import open_target

        if self.store is None and not self.endpoint:
            raise click.UsageError("Say where the records go: --store DIR or --endpoint URL.")
        return open_target(self.store, self.endpoint, self.graph, self.update_endpoint, notice, **options)


def _graph_iri(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    if text is None:
        return None
    from pyoxigraph import NamedNode

    try:
        return NamedNode(text).value
    except ValueError:
        raise click.BadParameter("give an absolute IRI, such as https://d-nb.info/gnd/") from None


def query_location_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --store, --endpoint and --graph, and pass them as `location`."""

    @store_option()
    @click.option("--endpoint", metavar="URL", help="A SPARQL 1.1 server, in place of --store.")
    @click.option("--graph", metavar="IRI", callback=_graph_iri, help="The records' graph at the endpoint.")
    @functools.wraps(command)
    def wrapper(*, store: Path | None, endpoint: str | None, graph: str | None, **arguments: Any) -> Any:
        update_endpoint = arguments.pop("update_endpoint", None)
        if store and endpoint:
            raise click.UsageError("Give --store or --endpoint, not both.")
        if not endpoint and (graph or update_endpoint):
            raise click.UsageError(f"{'--graph' if graph else '--update-endpoint'} needs --endpoint.")
        return command(location=Location(store, endpoint, graph, update_endpoint), **arguments)

    return wrapper


def location_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The same for a command that writes."""
    option = click.option("--update-endpoint", metavar="URL", help="Where updates go, if not to --endpoint.")
    return query_location_options(option(command))
