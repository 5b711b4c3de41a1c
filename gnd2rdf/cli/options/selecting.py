"""`--type`, `--ids` and `--with-linked`: the options that select records."""

import functools
from collections.abc import Callable
from typing import Any

import click

from gnd2rdf.cli.options.sections import selecting_option
from gnd2rdf.model.vocab import table

type_option = selecting_option(
    "--type",
    "types",
    multiple=True,
    type=click.Choice([row["type"] for row in table("record-types")], case_sensitive=False),
    help="Only records of this type; may be repeated.",
)


def selection_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options, and pass them as `selection`. Put above `reading_options`, it goes into `reading`."""

    @type_option
    @selecting_option("--ids", "ids_file", metavar="FILE", help="Only the records whose ids this file lists.")
    @selecting_option("--with-linked", is_flag=True, help="Also the records that the chosen ones point to.")
    @functools.wraps(command)
    def with_selection(
        *, types: tuple[str, ...], ids_file: str | None, with_linked: bool, **options: Any
    ) -> Any:
        from gnd2rdf.pipeline.selection import Selection

        chosen = bool(types) or ids_file is not None
        if with_linked and not chosen:
            raise click.UsageError("--with-linked needs a choice of records: give --type or --ids.")
        if ids_file == "":
            raise click.UsageError("--ids needs the name of a file.")
        if ids_file == "-" and "-" in options.get("inputs", ()):
            raise click.UsageError("Standard input can hold the ids or the records, not both.")
        selection = Selection(frozenset(types), ids_file, with_linked) if chosen else None
        return command(selection=selection, **options)

    return with_selection
