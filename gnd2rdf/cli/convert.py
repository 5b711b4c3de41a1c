"""`gnd2rdf convert`."""

from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, refuse_overwriting, say, scheduler_option
from gnd2rdf.cli.options.writing import output_option, syntax_option
from gnd2rdf.pipeline.settings import PROFILES
from gnd2rdf.writers.syntaxes import syntax_for


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@output_option
@syntax_option
@click.option(
    "--profile", type=click.Choice(PROFILES), default="full", show_default=True, help="Which RDF to write."
)
@click.option("--validate", is_flag=True, help="Also check the records, and report on standard error.")
@click.option(
    "--split",
    type=click.IntRange(min=1),
    metavar="N",
    help="Write gzipped parts of N records into the folder after -o, by default as N-Triples.",
)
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
    split: int | None,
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
    from gnd2rdf.writers.conversion import Serialise, write_file
    from gnd2rdf.writers.files import compressor, gzipped

    refuse_overwriting(inputs, output)
    checks = None
    if validate:
        from gnd2rdf.cli.validate import Checks

        checks = Checks()
    serialise = Serialise(
        syntax or ("ntriples" if split else syntax_for(output)),
        gzipped if split else compressor(output),
        checks.validator if checks else None,
        inspects_own_profile=profile == "full",
        base_uri=reading.settings.base_uri,
    )
    on_found = checks.add if checks else None
    if not split:
        with closing(reading.run(inputs, serialise, profile=profile)) as results:
            write_file(results, output, serialise, on_found)
    elif output in (None, "-") or Path(output or "").is_file():
        raise click.UsageError("--split needs a folder to write to, such as -o dump/")
    else:
        from gnd2rdf.writers.dump.journal import open_journal, plan_for
        from gnd2rdf.writers.dump.parts import write_parts

        plan = plan_for(list(inputs), replace(reading.settings, profile=profile), serialise.syntax, split)
        journal = open_journal(Path(output or ""), plan)
        if journal.parts and not reading.quiet:
            say(f"{output}: going on after {journal.parts[-1].name}")
        # Findings and rejects must cover the finished parts too.
        reread = validate or bool(reading.rejects_path)
        run = partial(reading.run, inputs, profile=profile)
        write_parts(run, journal, serialise, reading.run_counts, on_found, reread)
    context.exit(max(reading.finish(), checks.finish() if checks else 0))
