"""What `sync` and `get` share."""

from collections.abc import Callable
from typing import Any

import click

from gnd2rdf.cli.options.reading import say
from gnd2rdf.harvest import RETRIES, TIMEOUT


def service_options(url: str, protocol: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Add --url, --retries and --timeout."""
    options = [
        click.option("--url", default=url, show_default=True, metavar="URL", help=f"The {protocol} service."),
        click.option(
            "--retries",
            type=click.IntRange(0),
            default=RETRIES,
            show_default=True,
            metavar="N",
            help="How often a failed request is repeated.",
        ),
        click.option(
            "--timeout",
            type=click.FloatRange(0, 86400, min_open=True),
            default=TIMEOUT,
            show_default=True,
            metavar="SECONDS",
            help="How long to wait for an answer.",
        ),
    ]

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def warn(message: object) -> None:
    say(f"gnd2rdf: {message}")
