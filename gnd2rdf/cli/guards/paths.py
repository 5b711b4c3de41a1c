"""Finds the files that a command reads and writes among its parameters, and has them checked."""

import os
from collections.abc import Iterator

import click

from gnd2rdf.cli.options.config import current_config

_OUTPUTS = ("output", "rejects", "stats")
_ONLY_RECORDS = ("convert", "explain")
"""These commands pass over the RDF in a folder."""


def check_paths(context: click.Context) -> None:
    """Refuse an output that would replace an input or another output, before the command begins.

    Any argument counts as an input, and so does any option that takes a FILE or a DIR.
    """
    options = context.params
    if not any(name in options for name in _OUTPUTS):
        return
    from gnd2rdf.api.overwriting import refuse_overwriting

    config = current_config()
    inputs = [*_inputs(context), *filter(None, [config.path, config.validate.get("baseline")])]
    inputs += config.validate.get("shapes", [])
    refuse_overwriting(inputs, *written_by(context), reads_rdf=context.command.name not in _ONLY_RECORDS)


def written_by(context: click.Context) -> tuple[list[str], list[str]]:
    """The command's output files, with `-` for standard output, and the store that it names."""
    options = context.params
    outputs = [path for name in _OUTPUTS for path in _paths(options.get(name))]
    if "output" in options and not _paths(options["output"]):
        outputs.append("-")
    return outputs, _paths(options.get("store"))


def _inputs(context: click.Context) -> Iterator[str]:
    for parameter in context.command.params:
        takes_path = parameter.metavar in ("FILE", "DIR") or isinstance(parameter.type, click.Path)
        if (takes_path or isinstance(parameter, click.Argument)) and parameter.name not in _OUTPUTS:
            yield from _paths(context.params.get(str(parameter.name)))


def _paths(value: object) -> list[str]:
    values = value if isinstance(value, tuple | list) else [value]
    return [os.fspath(one) for one in values if one and isinstance(one, str | os.PathLike)]
