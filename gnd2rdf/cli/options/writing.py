"""The options of every command that writes records as RDF."""

import functools
from collections.abc import Callable
from typing import Any

import click

from gnd2rdf.pipeline.settings import PROFILES
from gnd2rdf.writers.syntaxes import SYNTAXES, syntax_for

output_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write here. The name sets format and compression.  [default: stdout]",
)
syntax_option = click.option("--to", "syntax", type=click.Choice(list(SYNTAXES)), help="[default: turtle]")
profile_option = click.option(
    "--profile", type=click.Choice(PROFILES), default="full", show_default=True, help="Which RDF to write."
)
link_labels_option = click.option(
    "--link-labels", is_flag=True, help="Also write the name of each record that is linked to."
)


def writing_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add `-o` and `--to`, and pass the command `output` and the `syntax` that follows from both."""

    @functools.wraps(command)
    def with_syntax(*arguments: Any, output: str | None, syntax: str | None, **options: Any) -> Any:
        return command(*arguments, output=output, syntax=syntax or syntax_for(output), **options)

    return output_option(syntax_option(with_syntax))
