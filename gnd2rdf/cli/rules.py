"""gnd2rdf rules"""

import click

from gnd2rdf.cli.shapes import rules_option

lang_option = click.option(
    "--lang",
    type=click.Choice(["en", "de"]),
    default="en",
    show_default=True,
    help="The language of the rules.",
)


@click.command()
@rules_option
@lang_option
def rules(rule_sets: tuple[str, ...], lang: str) -> None:
    """List the validation rules: id, severity, what each demands, and its fields and source.

    \b
    Examples:
      gnd2rdf rules
      gnd2rdf rules --rules nl --lang de
    """
    from gnd2rdf.validation import Validator

    listed = Validator(rules=rule_sets, lang=lang).rules.values()
    width = max(len(rule.id) for rule in listed)
    for rule in listed:
        origin = "; ".join(filter(None, [", ".join(rule.fields), *rule.sources]))
        click.echo(f"{rule.id:{width}}  {rule.severity:9}  {rule.label}  [{origin}]")
