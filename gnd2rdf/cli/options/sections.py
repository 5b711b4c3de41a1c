"""The headings under which `--help` lists the options that several commands share."""

from collections import defaultdict
from functools import partial
from typing import Any

import click


class SharedOption(click.Option):
    def __init__(self, *arguments: Any, section: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.section = section


reading_option = partial(click.option, cls=SharedOption, section="Reading")
selecting_option = partial(click.option, cls=SharedOption, section="Selecting")


class SectionedCommand(click.Command):
    """Lists its own options first, and then each section."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = defaultdict(list, Options=[])
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (row := parameter.get_help_record(ctx)):
                sections[parameter.section if isinstance(parameter, SharedOption) else "Options"].append(row)
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows)
