from functools import partial

import click

from gnd2rdf.cli.reading import Reading, reading_options, refuse_overwriting, scheduler_option
from gnd2rdf.cli.writing import output_option, syntax_option
from gnd2rdf.settings import PROFILES
from gnd2rdf.writers import syntax_for


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@output_option
@syntax_option
@click.option(
    "--profile", type=click.Choice(PROFILES), default="full", show_default=True, help="Which RDF to write."
)
@click.option("--validate", is_flag=True, help="Also check the records, and report on standard error.")
@scheduler_option
@reading_options
@click.pass_context
def convert(
    context: click.Context,
    inputs: tuple[str, ...],
    output: str | None,
    syntax: str | None,
    profile: str,
    validate: bool,
    reading: Reading,
) -> None:
    """Convert authority records to RDF.

    INPUT is a file, a folder, or - for standard input. Format, compression and encoding are detected.

    \b
    Examples:
      gnd2rdf convert werk.mrc.gz -o werk.ttl.gz
      gnd2rdf convert export.dat --to ntriples --profile dnb --stats stats.json
      gnd2rdf convert person.mrc.gz -o dump/ --split 500000
    """
    from gnd2rdf.conversion import write_file

    refuse_overwriting(inputs, output)
    run = partial(reading.run, inputs, profile=profile)
    write_file(run, output, syntax or syntax_for(output))
    context.exit(reading.finish())
