"""The `gnd2rdf` command. A subcommand's module is imported only when it runs, so `--help` answers at once."""

import errno
import os
import signal
import sys
from importlib import import_module
from typing import Any

import click

from gnd2rdf import __version__
from gnd2rdf.errors import Gnd2RdfError

COMMANDS = {
    "convert": "Convert authority records to RDF.",
    "validate": "Check records or RDF against the cataloguing rules.",
    "rules": "List the validation rules.",
    "shapes": "Print the SHACL shapes as one Turtle file.",
    "query": "Answer a SPARQL query over files, a store or an endpoint.",
    "search": "Find records by any of their names.",
    "load": "Build or update a store.",
    "info": "Show what a store holds.",
    "export": "Write a store out as RDF.",
    "sync": "Bring a store up to date over OAI-PMH.",
    "get": "Fetch records by GND id over SRU.",
    "serve": "Serve a SPARQL endpoint, record pages and reconciliation.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"gnd2rdf.cli.{cmd_name}"), cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        """Turn every expected failure into one line and an exit status."""
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            _drop_output()
            ctx.exit(0)
        except Gnd2RdfError as error:
            message, status = str(error), error.status
        except OSError as error:
            _drop_output()
            message, status = _explain(error), 2
        except KeyboardInterrupt:
            message, status = "interrupted", 130
        click.echo(f"gnd2rdf: {message}", err=True)
        raise click.exceptions.Exit(status)


def _drop_output() -> None:
    """Point standard output at the null device, since Python flushes it at exit and would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _explain(error: OSError) -> str:
    place = f"{error.filename}: " if error.filename else ""
    remedy = "; free some space or write elsewhere" if error.errno in (errno.ENOSPC, errno.EFBIG) else ""
    return f"{place}{error.strerror or error}{remedy}"


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="gnd2rdf")
def main() -> None:
    """Convert GND authority records (MARC 21, PICA, Aleph) to RDF, validate them and query them.

    \b
    Examples:
      gnd2rdf convert werk.mrc.gz -o werk.ttl.gz
      gnd2rdf validate drafts.txt
      gnd2rdf query 'SELECT * { ?work gndo:abbreviatedName ?name }' werk.mrc.gz
      gnd2rdf serve werk.mrc.gz

    \b
    Exit status:
      0  done
      1  done, but records were unreadable or findings reached --fail-on
      2  could not run
    """
    # SIGTERM cleans up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
