"""`--config`, which every command takes."""

from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from gnd2rdf.pipeline.config import Config

_KEY = "gnd2rdf.config"
_VALIDATING_COMMANDS = ("validate", "rules", "shapes")


def current_config() -> "Config":
    """The configuration of the running command."""
    config: Config = click.get_current_context().meta[_KEY]
    return config


def _load(context: click.Context, _option: click.Parameter, path: str | None) -> None:
    from gnd2rdf.pipeline.config import load_config

    # The option may also stand before the command's name.
    if path is not None or (context.parent and _KEY not in context.meta):
        context.meta[_KEY] = load_config(path)
    if context.command.name in _VALIDATING_COMMANDS:
        given = {f"--{key.replace('_', '-')}": value for key, value in current_config().validate.items()}
        context.default_map = {
            str(option.name): given[flag]
            for option in context.command.params
            for flag in option.opts
            if flag in given
        }


config_option = click.Option(
    ["--config"],
    metavar="FILE",
    is_eager=True,
    expose_value=False,
    callback=_load,
    help="Read settings from this file.  [default: gnd2rdf.toml]",
)
