"""Finds the files that a command reads and writes among its parameters, and has them checked."""

import os
from collections.abc import Iterator
from pathlib import Path

import click

from gnd2rdf.cli.options.config import current_config

_OUTPUTS = ("output", "rejects", "stats", "log", "update")
_ONLY_RECORDS = ("convert", "explain", "fix")
"""These commands pass over the RDF in a folder."""
_WRITING_RDF = ("convert", "export", "get", "query", "shapes")
_FORCE = "gnd2rdf.force"

force_option = click.Option(
    ["--force"],
    is_flag=True,
    expose_value=False,
    callback=lambda context, _, given: context.meta.__setitem__(_FORCE, given),
    help="Let an output replace a file that holds records.",
)


def writes_files(command: click.Command) -> bool:
    return any(parameter.name in _OUTPUTS for parameter in command.params)


def is_forced() -> bool:
    return bool(click.get_current_context().meta.get(_FORCE))


def check_paths(context: click.Context) -> None:
    """Refuse an output that would destroy something or cannot be written, before the command begins.

    Any argument counts as an input, and so does any option that takes a FILE or a DIR.
    """
    if not writes_files(context.command):
        return
    from gnd2rdf.api.overwriting import Output, refuse_overwriting

    options, command, config = context.params, context.command.name, current_config()
    inputs = [*_inputs(context), *filter(None, [config.path, config.validate.get("baseline")])]
    inputs += config.validate.get("shapes", [])
    paths, stores = written_by(context)
    # The answer to a query and a matched table can look like any table of records.
    writes_names = command == "query" or bool(options.get("csv_file"))
    outputs = [
        Output(path, rdf=command in _WRITING_RDF, table=writes_names)
        if path in _paths(options.get("output"))
        else Output(path, rejects=path == options.get("rejects"))
        for path in paths
    ]
    refuse_overwriting(inputs, outputs, stores, reads_rdf=command not in _ONLY_RECORDS, force=is_forced())
    if options.get("stats") is not None:
        _check_stats(options["stats"], [*paths, *stores])


def written_by(context: click.Context) -> tuple[list[str], list[str]]:
    """The command's output files, with `-` for standard output, and the store that it names."""
    options = context.params
    outputs = [path for name in _OUTPUTS for path in _paths(options.get(name))]
    if "output" in options and not _paths(options["output"]):
        outputs.append("-")
    return outputs, _paths(options.get("store"))


def _check_stats(name: str, written: list[str]) -> None:
    """The statistics are written last, which is too late to fail. The run may make their folder, though."""
    from gnd2rdf.writers.files import check_writable
    from gnd2rdf.writers.suffixes import format_for

    format_for(name, {"json": [".json"]}, "json")
    if Path(name).absolute().parent not in [Path(path).absolute() for path in written]:
        check_writable(name)


def _inputs(context: click.Context) -> Iterator[str]:
    for parameter in context.command.params:
        takes_path = parameter.metavar in ("FILE", "DIR") or isinstance(parameter.type, click.Path)
        if (takes_path or isinstance(parameter, click.Argument)) and parameter.name not in _OUTPUTS:
            paths = _paths(context.params.get(str(parameter.name)))
            # `search --csv` writes the whole table again, with more columns.
            if not (parameter.name == "csv_file" and paths and _is_replaced_by_name(paths[0], context)):
                yield from paths


def _is_replaced_by_name(path: str, context: click.Context) -> bool:
    """Whether `-o` names this file. A shell's `>` would have emptied it before it was read."""
    return any(os.path.realpath(path) == os.path.realpath(one) for one in _paths(context.params["output"]))


def _paths(value: object) -> list[str]:
    values = value if isinstance(value, tuple | list) else [value]
    return [os.fspath(one) for one in values if one and isinstance(one, str | os.PathLike)]
