"""The `gnd2rdf` command. A subcommand's module is imported only when it runs, so `--help` answers at once."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import Any

import click

from gnd2rdf import __version__
from gnd2rdf.cli.guards import streams
from gnd2rdf.cli.guards.failures import explained, may_end_quietly, show_warnings
from gnd2rdf.cli.guards.paths import check_paths, force_option, writes_files
from gnd2rdf.cli.options.config import config_option
from gnd2rdf.cli.options.sections import SectionedCommand

_JOBS = {
    "Convert and publish": {
        "convert": "Convert authority records to RDF, or to another record format.",
        "explain": "Show each field of a record beside the triples that it gives.",
        "site": "Write the records as a static web site.",
        "serve": "Serve a SPARQL endpoint, record pages and reconciliation.",
    },
    "Check and repair": {
        "validate": "Check records or RDF against the cataloguing rules.",
        "fix": "Repair the findings that need no judgement.",
        "diff": "Compare two files or stores, record by record.",
        "rules": "List the validation rules.",
        "shapes": "Print the SHACL shapes as one Turtle file.",
    },
    "Ask and link": {
        "query": "Answer a SPARQL query over files, a store or an endpoint.",
        "search": "Find records by any of their names, or match a table of names.",
        "resolve": "Check the GND ids in your own data.",
    },
    "Keep a copy of the GND": {
        "load": "Build or update a store.",
        "sync": "Bring a store up to date over OAI-PMH.",
        "get": "Fetch records by GND id over SRU.",
        "info": "Show what a store holds.",
        "export": "Write a store out as RDF.",
    },
    "Try it": {"examples": "Copy the files that the guides use."},
}
COMMANDS = {name: summary for commands in _JOBS.values() for name, summary in commands.items()}


class _Commands(click.Group):
    """Gives every command `--config`, `--force`, the check of its paths, and one line for any failure."""

    _output: streams.Outlet | None = None
    _running: click.Context | None = None

    def main(self, *arguments: Any, **options: Any) -> Any:
        # A caller that has replaced the streams, as click's test runner does, keeps them.
        if sys.stdout is sys.__stdout__ and sys.stderr is sys.__stderr__:
            self._output = streams.take_over()
        return super().main(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        plain: click.Command = getattr(import_module(f"gnd2rdf.cli.{cmd_name}"), cmd_name)
        return SectionedCommand(
            cmd_name,
            plain.context_settings,
            callback=partial(self._run, plain.callback),
            params=[*plain.params, *[force_option] * writes_files(plain), config_option],
            help=plain.help,
            epilog=plain.epilog,
            no_args_is_help=plain.no_args_is_help,
        )

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        for job, commands in _JOBS.items():
            with formatter.section(job):
                formatter.write_dl([(name.ljust(width), summary) for name, summary in commands.items()])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with self._explaining():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with self._explaining():
            return super().invoke(ctx)

    def _run(self, callback: Any, /, **options: Any) -> Any:
        self._running = click.get_current_context()
        show_warnings()
        check_paths(self._running)
        return callback(**options)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """Turn every failure into one line and an exit status."""
        status = 0
        try:
            try:
                yield
            except (click.exceptions.Exit, SystemExit) as end:
                status = int(bool(end.code)) if isinstance(end, SystemExit) else end.exit_code
                sys.stdout.flush()
                raise
            sys.stdout.flush()
        except (click.ClickException, click.Abort, click.exceptions.Exit, SystemExit):
            raise
        # A panic in a compiled library is no Exception.
        except BaseException as error:
            if not (self._output and self._output.reader_left):
                message, status = explained(error)
            elif self._running is None or may_end_quietly(self._running):
                raise click.exceptions.Exit(status) from None
            else:
                message, status = "standard output was closed before the work was done; write it with -o", 2
            with suppress(OSError):
                sys.stdout.flush()
            click.echo(f"gnd2rdf: {message}", err=True)
            raise click.exceptions.Exit(status) from None


@click.group(
    cls=_Commands,
    params=[config_option],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="gnd2rdf")
def main() -> None:
    """Convert GND authority records (MARC 21, PICA, Aleph, tables) to RDF, check them and query them.

    \b
    Examples:
      gnd2rdf convert werk.mrc.gz -o werk.ttl.gz
      gnd2rdf validate drafts.txt
      gnd2rdf fix export.dat --rules all -o fixed.dat
      gnd2rdf query 'SELECT * { ?work gndo:abbreviatedName ?name }' werk.mrc.gz
      gnd2rdf serve werk.mrc.gz

    \b
    Exit status:
      0  done
      1  done, but records were unreadable or findings reached --fail-on
      2  could not run, or could not finish
    """
    # SIGTERM cleans up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
