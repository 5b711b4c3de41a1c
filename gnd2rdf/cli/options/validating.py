"""The options that `validate`, `rules` and `shapes` share."""

import click

rules_option = click.option(
    "--rules",
    "rule_sets",
    metavar="SET",
    multiple=True,
    help="Add a rule set: format, links, all (these two), nl or gnd-older. May be repeated.",
)
lang_option = click.option(
    "--lang",
    type=click.Choice(["en", "de"]),
    default="en",
    show_default=True,
    help="The language of the rules.",
)
