"""What a command says of a warning or a failure, and with which status it ends."""

import errno
import os
import warnings

import click

from gnd2rdf.errors import Gnd2RdfError, OutputNameWarning, unexpected
from gnd2rdf.text.controls import spelt_out

# Whoever closes the pipe of these has seen all they want. `validate` and `diff` also give a verdict.
_ONLY_PRINTING = ("convert", "explain", "export", "get", "info", "query", "rules", "search", "shapes")
_OTHER_PRODUCTS = ("rejects", "stats", "validate")


def explained(error: BaseException) -> tuple[str, int]:
    """The message and the exit status for an exception."""
    if isinstance(error, Gnd2RdfError):
        return str(error), error.status
    if isinstance(error, KeyboardInterrupt):
        return "interrupted", 130
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        remedy = "; free some space or write elsewhere" if error.errno in (errno.ENOSPC, errno.EFBIG) else ""
        return f"{place}{error.strerror or error}{remedy}", 2
    if os.environ.get("GND2RDF_DEBUG"):
        import traceback

        traceback.print_exception(error)
    if isinstance(error, MemoryError):
        return "out of memory; run again with fewer --jobs or on less input", 2
    return f"stopped by {unexpected(error)}; please report it, with what GND2RDF_DEBUG=1 shows", 2


def show_warnings() -> None:
    """Show each warning of the library once, as a line for the user and without its place in the code."""
    shown: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if (text := spelt_out(str(message))) not in shown:
            shown.add(text)
            click.echo(f"gnd2rdf: warning: {text}", err=True)

    warnings.simplefilter("always", OutputNameWarning)
    warnings.showwarning = show


def may_end_quietly(context: click.Context) -> bool:
    """Whether standard output is all that this command was asked for."""
    options = context.params
    return (
        context.command.name in _ONLY_PRINTING
        and not any(options.get(name) for name in _OTHER_PRODUCTS)
        and _is_standard_output(options.get("output"))
    )


def _is_standard_output(output: str | None) -> bool:
    from gnd2rdf.writers.files import descriptor_of

    return descriptor_of(output) == 1
