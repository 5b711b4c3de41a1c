"""`gnd2rdf query`."""

import codecs
import re
import shutil
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from traceback import clear_frames
from typing import TYPE_CHECKING, BinaryIO, cast

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, refuse_overwriting
from gnd2rdf.cli.options.storing import Location, open_store, query_location_options
from gnd2rdf.cli.options.writing import output_option
from gnd2rdf.errors import InputError
from gnd2rdf.text.controls import visible
from gnd2rdf.writers.suffixes import format_for

if TYPE_CHECKING:
    from gnd2rdf.sparql.queries import Query, Results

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
    from gnd2rdf.sparql.queries import prepare
    from gnd2rdf.sparql.results import check_format, write_results
    from gnd2rdf.writers.files import open_output

    if source == "-" and "-" in inputs:
        raise click.UsageError("Standard input can hold the query or the records, not both.")
    name, text = _read_query(source)
    if bool(inputs) == bool(location.store or location.endpoint):
        raise click.UsageError("Say what to query: input files, or --store DIR, or --endpoint URL.")
    refuse_overwriting([name, *inputs], output)
    prepared = prepare(text, values, name=name, check=not location.endpoint)
    for warning in prepared.warnings:
        click.echo(f"gnd2rdf: warning: {warning}", err=True)
    terminal = output in (None, "-") and sys.stdout.isatty()
    chosen = format_name or _default_format(prepared, output, terminal)
    check_format(prepared, chosen)

    def write(file: BinaryIO, results: "Results") -> None:
        width = shutil.get_terminal_size().columns if terminal else None
        write_results(results, chosen, cast(BinaryIO, _Terminal(file)) if terminal else file, width)

    with open_output(output) as file:
        if location.endpoint:
            with _ask_endpoint(location.endpoint, location.graph, prepared, text, name) as results:
                write(file, results)
        else:
            _answer_locally(location.store, inputs, reading, prepared, partial(write, file))
    sys.exit(reading.finish() if inputs else 0)


def _read_query(source: str) -> tuple[str, str]:
    """The name for messages, and the text."""
    from gnd2rdf.sparql.shipped import shipped_queries

    queries = shipped_queries()
    if source in queries:
        return source, queries[source].text
    if source == "-":
        return "query", _decode(sys.stdin.buffer.read())
    if "{" in source or "\n" in source or source.lstrip().upper().startswith(("DESCRIBE ", "PREFIX ")):
        return "query", source
    try:
        with Path(source).open("rb") as file:
            head = file.read(1 << 16)
            if not re.search(r"(?i)\b(select|ask|construct|describe|prefix|insert|delete)\b", _decode(head)):
                raise InputError(f"{source}: holds no SPARQL query; the query comes first, then the input")
            return source, _decode(head + file.read())
    except FileNotFoundError:
        if " " in source and not source.endswith((".rq", ".sparql")):
            return "query", source
    close = get_close_matches(Path(source).stem, queries, 1)
    hint = f"did you mean {close[0]}?" if close else "`gnd2rdf query --list` shows their names"
    raise InputError(f"{source}: neither a file nor a shipped query; {hint}")


def _decode(data: bytes) -> str:
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16", "replace") if utf16 else data.decode("utf-8", "surrogateescape")


def _default_format(prepared: "Query", output: str | None, terminal: bool) -> str:
    from gnd2rdf.sparql.results import FORMATS

    default = "turtle" if prepared.gives_graph else "table" if terminal else "tsv"
    return format_for(output, {name: format.suffixes for name, format in FORMATS.items()}, default)


@contextmanager
def _ask_endpoint(
    url: str, graph: str | None, prepared: "Query", text: str, name: str
) -> Iterator["Results"]:
    from gnd2rdf.sparql.endpoint import Endpoint, EndpointError
    from gnd2rdf.sparql.queries import QueryError, check_syntax
    from gnd2rdf.sparql.vocabulary import VOCABULARY_GRAPH

    dataset = {"default-graph-uri": [graph], "named-graph-uri": [VOCABULARY_GRAPH]} if graph else None
    try:
        with closing(Endpoint(url)) as endpoint, endpoint.query(prepared, dataset) as results:
            yield results
    except EndpointError as refusal:
        # The server is asked first, since it may have its own extensions of SPARQL.
        if refusal.http_status == 400:
            try:
                check_syntax(text, name)
            except QueryError as error:
                raise QueryError(f"{error}\n{refusal}") from None
        raise


def _answer_locally(
    path: Path | None,
    inputs: tuple[str, ...],
    reading: Reading,
    prepared: "Query",
    write: Callable[["Results"], None],
) -> None:
    from pyoxigraph import Store

    from gnd2rdf.sparql.local import answer, in_memory, ntriples_of

    def run(graph: Store) -> None:
        with answer(graph, prepared) as results:
            write(results)

    if path:
        with open_store(path) as store, store.graph_snapshot() as snapshot:
            _interruptibly(partial(run, snapshot.graph()))
    else:
        _interruptibly(partial(run, in_memory(reading.run(inputs, ntriples_of, accept_rdf=True))))


def _interruptibly(work: Callable[[], None]) -> None:
    """Run `work` in a thread. Oxigraph ignores signals, so in the main thread Ctrl-C would wait for it."""
    failures: list[BaseException] = []

    def guarded() -> None:
        try:
            work()
        except Exception as error:
            # Oxigraph's results may be dropped only by their own thread, and a traceback holds them.
            clear_frames(error.__traceback__)
            if error.__context__:
                clear_frames(error.__context__.__traceback__)
            failures.append(error)

    threading.stack_size(64 << 20)
    thread = threading.Thread(target=guarded, daemon=True)
    thread.start()
    thread.join()
    if failures:
        raise failures[0]


class _Terminal:
    """Shows control characters in values instead of letting the terminal obey them."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._decoder = codecs.getincrementaldecoder("utf-8")()
        self.flush = file.flush

    def write(self, data: bytes) -> int:
        text = self._decoder.decode(data).replace("\r", "")
        self._file.write(visible(text, keep="\n\t").encode())
        self._file.flush()
        return len(data)
