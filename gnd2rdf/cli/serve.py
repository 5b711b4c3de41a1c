"""`gnd2rdf serve`."""

import os
import re
import sys
from contextlib import ExitStack, closing
from pathlib import Path

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.harvest import DEFAULT_SET, OAI_URL
from gnd2rdf.web import check_public_url
from gnd2rdf.web.limits import Limits

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}
_AS_CHILD = (
    "import sys; from gnd2rdf.cli import main; from gnd2rdf.web.sparql.confinement import end_with_parent; "
    "end_with_parent(int(sys.argv[1])); main(sys.argv[2:], 'gnd2rdf')"
)


def _duration(_context: click.Context, _option: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]+)?) ?([smhd]?)", text)
    if not match or not 0 < (seconds := float(match[1]) * _SECONDS[match[2] or "s"]) <= 366 * _SECONDS["d"]:
        raise click.BadParameter("write a time such as 30s, 15m, 1h or 1d")
    return seconds


def public_url_of(_context: click.Context, _option: click.Parameter, text: str | None) -> str:
    try:
        check_public_url(text or "")
    except Gnd2RdfError as error:
        raise click.BadParameter(str(error)) from None
    return text or ""


@click.command()
@click.argument("inputs", nargs=-1, metavar="[INPUT]...")
@store_option()
@click.option("--host", default="127.0.0.1", show_default=True, help="Listen here; 0.0.0.0 is everywhere.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    metavar="N",
    help="0 takes any free port.",
)
@click.option("--public-url", callback=public_url_of, metavar="URL", help="The address behind a proxy.")
@click.option(
    "--query-timeout",
    callback=_duration,
    default=f"{Limits.seconds}s",
    show_default=True,
    metavar="TIME",
    help="Stop a SPARQL query after this long.",
)
@click.option(
    "--query-rows",
    type=click.IntRange(min=1),
    default=Limits.rows,
    show_default=True,
    metavar="N",
    help="Cut a result after so many rows or triples.",
)
@click.option(
    "--query-memory",
    type=click.IntRange(256, 1 << 30),
    default=Limits.megabytes,
    show_default=True,
    metavar="MB",
    help="Stop a query that needs more memory.",
)
@click.option(
    "--query-workers",
    type=click.IntRange(min=1),
    default=Limits.workers,
    show_default=True,
    metavar="N",
    help="Run so many queries at once; others wait.",
)
@click.option(
    "--client-timeout",
    callback=_duration,
    default=f"{Limits.client_seconds}s",
    show_default=True,
    metavar="TIME",
    help="Drop a client that takes longer to send a request, or stops reading.",
)
@click.option(
    "--connections",
    type=click.IntRange(min=1),
    default=Limits.connections,
    show_default=True,
    metavar="N",
    help="Keep at most so many connections open.",
)
@click.option("--sync-every", callback=_duration, metavar="TIME", help="Run `sync` now, and then this often.")
@click.option("--sync-url", metavar="URL", help=f"The OAI-PMH service.  [default: {OAI_URL}]")
@click.option("--sync-set", metavar="SET", help=f"The OAI set.  [default: {DEFAULT_SET}]")
@reading_options
def serve(
    inputs: tuple[str, ...],
    store: Path | None,
    host: str,
    port: int,
    public_url: str,
    query_timeout: float,
    query_rows: int,
    query_memory: int,
    query_workers: int,
    client_timeout: float,
    connections: int,
    sync_every: float | None,
    sync_url: str | None,
    sync_set: str | None,
    reading: Reading,
) -> None:
    """Serve a SPARQL endpoint, record pages and name reconciliation, until Ctrl-C.

    INPUT is a file of records or of RDF, a folder, or - for standard input. It is loaded anew at each
    start; serve a store to start at once.

    \b
    Examples:
      gnd2rdf serve records.mrc
      gnd2rdf serve --store gnd --sync-every 1h
      gnd2rdf serve --store gnd --port 8080 --public-url https://example.org/authorities
    """
    if bool(inputs) == bool(store):
        raise click.UsageError("Give either INPUT or --store DIR. `gnd2rdf load` adds files to a store.")
    if sync_every and not store:
        raise click.UsageError("--sync-every needs --store DIR; build one with `gnd2rdf load`.")
    if (sync_url or sync_set) and not sync_every:
        raise click.UsageError("--sync-url and --sync-set need --sync-every.")

    from gnd2rdf.store.embedded.writer import Writer, temporary_store
    from gnd2rdf.web.context import WebService
    from gnd2rdf.web.server import running
    from gnd2rdf.web.server.schedule import Schedule
    from gnd2rdf.web.server.scratch import swept_temporary_files

    sync = None
    if sync_every:
        command = [sys.executable, "-P", "-c", _AS_CHILD, str(os.getpid()), "sync", f"--store={store}"]
        command += [f"--url={sync_url or OAI_URL}", f"--set={sync_set or DEFAULT_SET}"]
        command += ["--quiet"] if reading.quiet else []
        command += [f"--config={reading.config.path}"] if reading.config.path else []
        failure = f"gnd2rdf: sync failed; still serving, and trying again in {sync_every:g} s"
        sync = Schedule(command, sync_every, lambda: say(failure))

    with ExitStack() as stack:
        listener = stack.enter_context(running.bind(host, port))
        if store:
            opened, status = stack.enter_context(open_store(store)), 0
        else:
            stack.enter_context(swept_temporary_files())
            batches = reading.run(inputs, Writer.prepare, accept_rdf=True)
            opened = stack.enter_context(temporary_store(batches, on_notice=say, config=reading.config))
            status = reading.finish()
        limits = Limits(query_timeout, query_rows, query_memory, query_workers, client_timeout, connections)
        service = stack.enter_context(closing(WebService(opened, limits, reading.config, public_url)))
        running.run(service, listener, lambda address: say(f"serving at {address} (Ctrl-C stops)"), sync)
    sys.exit(status)
