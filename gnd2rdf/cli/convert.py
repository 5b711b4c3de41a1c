"""`gnd2rdf convert`."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gnd2rdf.cli.guards.paths import written_by
from gnd2rdf.cli.options.reading import Reading, reading_options, say, scheduler_option
from gnd2rdf.cli.options.selecting import selection_options
from gnd2rdf.cli.options.writing import link_labels_option, output_option, profile_option
from gnd2rdf.readers.formats import MODULES
from gnd2rdf.writers.syntaxes import SYNONYMS, SYNTAXES, check_profile, syntax_for

if TYPE_CHECKING:
    from gnd2rdf.cli.validate import Checks
    from gnd2rdf.writers.conversion import Serialise
    from gnd2rdf.writers.records.output import Written


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@output_option
@click.option(
    "--to",
    "syntax",
    type=click.Choice([*SYNTAXES, SYNONYMS, *MODULES]),
    metavar="FORMAT",
    help=f"{', '.join([*SYNTAXES, SYNONYMS])}; or records in their own family: {', '.join(MODULES)}."
    "  [default: turtle]",
)
@profile_option
@link_labels_option
@click.option("--validate", is_flag=True, help="Also check the records, and report on standard error.")
@click.option(
    "--split",
    type=click.IntRange(min=1),
    metavar="N",
    help="Write gzipped parts of N records into the folder after -o, by default as N-Triples.",
)
@selection_options
@scheduler_option
@reading_options
@click.pass_context
def convert(
    context: click.Context,
    inputs: tuple[str, ...],
    output: str | None,
    syntax: str | None,
    profile: str,
    link_labels: bool,
    validate: bool,
    split: int | None,
    reading: Reading,
) -> None:
    """Convert authority records to RDF, or to another record format.

    INPUT is a file, a folder, or - for standard input. Format, compression and encoding are detected.

    \b
    Examples:
      gnd2rdf convert werk.mrc.gz -o werk.ttl.gz
      gnd2rdf convert export.dat --to ntriples --profile dnb --stats stats.json
      gnd2rdf convert person.mrc.gz werk.mrc.gz --ids wanted.txt --with-linked
      gnd2rdf convert person.mrc.gz -o dump/ --split 500000
      gnd2rdf convert export.dat --type work --to pica3
    """
    from gnd2rdf.writers.compression import compressor, gzipped
    from gnd2rdf.writers.conversion import Serialise, write_file

    plain = reading.settings
    reading.settings = replace(plain, profile=profile, link_labels=link_labels)
    checks = None
    if validate:
        from gnd2rdf.cli.validate import Checks

        checks = Checks(reading.run_counts)
    on_found = checks.add if checks else None
    if syntax and syntax not in SYNTAXES:
        check_profile(syntax, profile)
        unfit = {
            "--link-labels": link_labels,
            "--split": split,
            "--validate": validate and syntax == SYNONYMS,
        }
        for option in filter(unfit.get, unfit):
            raise click.UsageError(f"{option} does not go with --to {syntax}; leave it out.")
        if syntax == SYNONYMS:
            _write_synonyms(inputs, output, reading)
            context.exit(reading.finish())
        _write_records(inputs, output, syntax, reading, checks)
        context.exit(max(reading.finish(f"written as {syntax}"), checks.finish() if checks else 0))
    serialise = Serialise(
        syntax or ("ntriples" if split else syntax_for(output)),
        gzipped if split else compressor(output),
        checks.validator if checks else None,
        inspect_as=None if reading.settings == plain else plain.mapping,
    )
    SYNTAXES[serialise.syntax].check_profile(profile)
    if split:
        _write_dump(inputs, output, split, serialise, reading, on_found)
    else:
        with closing(reading.run(inputs, serialise)) as results:
            write_file(results, output, serialise, on_found)
    context.exit(max(reading.finish(), checks.finish() if checks else 0))


def _write_synonyms(inputs: tuple[str, ...], output: str | None, reading: Reading) -> None:
    from gnd2rdf.pipeline.runner import Each
    from gnd2rdf.writers.synonyms import names_of, write_synonyms

    with closing(reading.run(inputs, Each(names_of))) as batches:
        counts = write_synonyms(chain.from_iterable(batches), output)
    if not reading.quiet:
        say(counts)


def _write_records(
    inputs: tuple[str, ...], output: str | None, to: str, reading: Reading, checks: "Checks | None"
) -> None:
    from gnd2rdf.writers.records.output import Rewrite, write_records

    def batches() -> Iterator["Written"]:
        for written, found in results:
            if checks:
                checks.add(found)
            yield written

    with closing(reading.run(inputs, Rewrite(to, checks.validator if checks else None))) as results:
        write_records(batches(), output)


def _write_dump(
    inputs: tuple[str, ...],
    output: str | None,
    size: int,
    serialise: "Serialise",
    reading: Reading,
    on_found: Callable[[list[Any]], None] | None,
) -> None:
    from gnd2rdf.writers.dump.journal import belongs_to_dump, open_journal, plan_for
    from gnd2rdf.writers.dump.parts import write_parts

    if not output or output == "-" or (Path(output).exists() and not Path(output).is_dir()):
        raise click.UsageError("--split needs a folder to write to, such as -o dump/")
    in_dump = partial(belongs_to_dump, Path(output))
    outputs, _ = written_by(click.get_current_context())
    for name in filter(in_dump, map(Path, outputs)):
        raise click.UsageError(f"{name} is a file of the dump; choose another name.")
    plan = plan_for(
        list(inputs),
        reading.settings,
        serialise.syntax,
        size,
        lambda path: in_dump(path) or reading.is_own(path),
    )
    journal = open_journal(Path(output), plan)
    if journal.parts and not reading.quiet:
        say(f"{output}: going on after {journal.parts[-1].name}")
    # Findings, rejects and the ids that were not found must cover the finished parts too.
    reread = bool(on_found or reading.rejects_path or (reading.selection and reading.selection.ids_file))
    run = partial(reading.run, inputs, leave_out=in_dump)
    write_parts(run, journal, serialise, reading.run_counts, on_found, reread, reading.config)
