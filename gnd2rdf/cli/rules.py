"""gnd2rdf rules"""

import click

from gnd2rdf.cli.options.validating import lang_option, rules_option


@click.command()
@rules_option
@lang_option
def rules(rule_sets: tuple[str, ...], lang: str) -> None:
    """List the validation rules: id, severity, what each demands, its fields and source, and its repair.

    \b
    Examples:
      gnd2rdf rules --rules all
      gnd2rdf rules --rules nl --lang de
    """
    from gnd2rdf.validation import Validator

    listed = Validator(rules=rule_sets, lang=lang).rules.values()
    width = max(len(rule.id) for rule in listed)
    for rule in listed:
        origin = "; ".join(filter(None, [", ".join(rule.fields), *rule.sources]))
        repair = f"  fix: {rule.repair}" if rule.repair else ""
        click.echo(f"{rule.id:{width}}  {rule.severity:9}  {rule.label}  [{origin}]{repair}")
