"""`gnd2rdf query`."""

import shutil
import sys
from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.cli.options.storing import Location, open_store, query_location_options
from gnd2rdf.cli.options.writing import output_option
from gnd2rdf.writers.suffixes import format_for

if TYPE_CHECKING:
    from gnd2rdf.sparql.labels import Labels
    from gnd2rdf.sparql.merges import Follow
    from gnd2rdf.sparql.queries import Query, Results

_Write = Callable[["Results", "Labels"], None]
_Following = Callable[["Follow"], "Query"]
"""Gives the query once it is known how to follow the merges of its values."""
FORMATS = ["table", "csv", "tsv", "json", "xml", "spreadsheet", "turtle", "ntriples", "jsonld", "rdfxml"]


def _list_queries(context: click.Context, _option: click.Parameter, wanted: bool) -> None:
    if not wanted:
        return
    from gnd2rdf.sparql.shipped import shipped_queries

    queries = shipped_queries()
    width = max(map(len, queries)) + 2
    for shipped in queries.values():
        click.echo(f"{shipped.name:{width}}{shipped.title}")
        for p in shipped.parameters:
            click.echo(f"{'':{width}}  {p.name}{' (required)' if p.required else ''}: {p.description}")
    context.exit()


def _bindings(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    values = {}
    for binding in given:
        name, equals, value = binding.partition("=")
        if not (name and equals):
            raise click.BadParameter(f"write NAME=VALUE, not {binding!r}")
        if name in values:
            raise click.BadParameter(f"{name} is given twice; a variable takes one value")
        values[name] = value
    return values


@click.command()
@click.argument("source", metavar="QUERY")
@click.argument("inputs", nargs=-1, metavar="[INPUT]...")
@query_location_options
@click.option(
    "--bind",
    "values",
    multiple=True,
    callback=_bindings,
    metavar="NAME=VALUE",
    help='Give a variable a value: text, a number, gnd:118540238, <IRI> or "text"@de.',
)
@click.option(
    "--to",
    "format_name",
    type=click.Choice(FORMATS),
    help="Default: a table on a terminal, else tsv; turtle for CONSTRUCT and DESCRIBE.",
)
@output_option
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_queries,
    help="List the shipped queries with their parameters.",
)
@reading_options
def query(
    source: str,
    inputs: tuple[str, ...],
    location: Location,
    values: dict[str, str],
    format_name: str | None,
    output: str | None,
    reading: Reading,
) -> None:
    """Answer a SPARQL query over files, a store or an endpoint.

    QUERY is SPARQL text, a .rq file, the name of a shipped query, or - for standard input. INPUT is records
    or RDF. Common prefixes, such as gnd:, gndo: and gndx:, need no declaration.

    \b
    Examples:
      gnd2rdf query 'SELECT * { ?work gndo:abbreviatedName ?name }' werk.mrc.gz
      gnd2rdf query names --bind record=118540238 --store gnd
      gnd2rdf query mine.rq --endpoint http://localhost:8890/sparql -o answer.csv
    """
    from gnd2rdf.sparql.merges import followed
    from gnd2rdf.sparql.queries import prepare
    from gnd2rdf.sparql.results import check_format, write_results
    from gnd2rdf.sparql.sources import read_query
    from gnd2rdf.writers.files import open_output

    if source == "-" and "-" in inputs:
        raise click.UsageError("Standard input can hold the query or the records, not both.")
    name, text = read_query(source)
    if bool(inputs) == bool(location.store or location.endpoint):
        raise click.UsageError("Say what to query: input files, or --store DIR, or --endpoint URL.")
    prepared = prepare(text, values, name=name, check=not location.endpoint)
    _warn(prepared.warnings)

    def following(follow: "Follow") -> "Query":
        current, notices = followed(text, values, follow)
        for notice in notices:
            say(f"gnd2rdf: {notice}")
        return prepare(text, current, name=name, check=not location.endpoint) if values else prepared

    terminal = output in (None, "-") and sys.stdout.isatty()
    chosen = format_name or _default_format(prepared, output, terminal)
    check_format(prepared, chosen)
    width = shutil.get_terminal_size().columns if terminal else None

    with open_output(output) as file:

        def write(results: "Results", labels: "Labels") -> None:
            write_results(results, chosen, file, width, labels)

        if location.endpoint:
            _ask_endpoint(location.endpoint, location.graph, following, text, name, write)
        else:
            _answer_locally(location.store, inputs, reading, following, write)
    sys.exit(reading.finish() if inputs else 0)


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"gnd2rdf: warning: {warning}")


def _default_format(prepared: "Query", output: str | None, terminal: bool) -> str:
    from gnd2rdf.sparql.results import FORMATS

    default = "turtle" if prepared.gives_graph else "table" if terminal else "tsv"
    return format_for(output, {name: format.suffixes for name, format in FORMATS.items()}, default)


def _ask_endpoint(
    url: str, graph: str | None, following: _Following, text: str, name: str, write: _Write
) -> None:
    from gnd2rdf.sparql.endpoint import Endpoint, EndpointError
    from gnd2rdf.sparql.labels import labels_from
    from gnd2rdf.sparql.merges import follow_in_graph
    from gnd2rdf.sparql.queries import QueryError, check_syntax
    from gnd2rdf.sparql.vocabulary import VOCABULARY_GRAPH

    dataset = {"default-graph-uri": [graph], "named-graph-uri": [VOCABULARY_GRAPH]} if graph else None
    try:
        with closing(Endpoint(url)) as endpoint:
            answer = partial(endpoint.query, dataset=dataset)
            with answer(following(follow_in_graph(answer))) as results:
                write(results, labels_from(answer))
    except EndpointError as refusal:
        # The server is asked first, since it may have its own extensions of SPARQL.
        if refusal.http_status == 400:
            try:
                check_syntax(text, name)
            except QueryError as error:
                raise QueryError(f"{error}\n{refusal}") from None
        raise


def _answer_locally(
    path: Path | None, inputs: tuple[str, ...], reading: Reading, following: _Following, write: _Write
) -> None:
    from pyoxigraph import Store

    from gnd2rdf.sparql.labels import labels_from
    from gnd2rdf.sparql.local import answer, data_warnings, interruptibly

    def run(graph: Store, prepared: "Query") -> None:
        _warn(data_warnings(graph, prepared))
        with answer(graph, prepared) as results:
            write(results, labels_from(partial(answer, graph)))

    if path:
        from gnd2rdf.search.ids import follow_in_store

        with open_store(path) as store, store.graph_snapshot() as snapshot, snapshot.explained():
            with store.reading() as records:
                prepared = following(follow_in_store(records))
            interruptibly(partial(run, snapshot.graph(), prepared), snapshot.damage_watch())
        return

    from gnd2rdf.sparql.merges import follow_in_graph
    from gnd2rdf.sparql.vocabulary import add_vocabulary
    from gnd2rdf.store.in_memory import graph_of, prepare_batch

    graph = graph_of(reading.run(inputs, prepare_batch, accept_rdf=True))
    prepared = following(follow_in_graph(partial(answer, graph)))
    if prepared.names_graphs:
        add_vocabulary(graph)
    interruptibly(partial(run, graph, prepared))
