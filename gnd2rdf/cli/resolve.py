"""`gnd2rdf resolve`."""

import sys
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.guards.paths import is_forced, written_by
from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.cli.options.writing import output_option
from gnd2rdf.writers.suffixes import format_for

if TYPE_CHECKING:
    from gnd2rdf.resolving.occurrences import Occurrence
    from gnd2rdf.resolving.reports import ReportWriter

_SUFFIXES = {"text": [".txt"], "csv": [".csv"], "json": [".json"], "ids": [".ids"]}


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@store_option()
@click.option("--column", metavar="NAME", help="The heading or number of a table's column of ids.")
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook in which --column is.")
@click.option("--complete", is_flag=True, help="The store has the whole GND, so an unknown id is a fault.")
@output_option
@click.option("--to", "form", type=click.Choice(list(_SUFFIXES)), help="[default: text]")
@click.option(
    "--update", metavar="FILE", help="Write a copy with each merged id replaced; a folder for several files."
)
@reading_options
@click.pass_context
def resolve(
    context: click.Context,
    inputs: tuple[str, ...],
    store: Path | None,
    column: str | None,
    sheet: str | None,
    complete: bool,
    output: str | None,
    form: str | None,
    update: str | None,
    reading: Reading,
) -> None:
    """Find the GND ids in your own data, and say which were merged, split or deleted.

    INPUT is title or authority records, a table, a list of ids, a BEACON file, any other text such as TEI,
    or a folder. The status is 1 if an id is merged, split, deleted or invalid.

    \b
    Examples:
      gnd2rdf resolve titles.mrc --store gnd -o stale.csv --update titles-new.mrc
      gnd2rdf resolve listperson.xml letters/ --store gnd
      gnd2rdf resolve authors.csv --column GND --store gnd
      gnd2rdf resolve titles.mrc --to ids -o wanted.txt
    """
    from gnd2rdf.api.overwriting import refuse_stores
    from gnd2rdf.api.resolving import planned
    from gnd2rdf.resolving.occurrences import IdCounts
    from gnd2rdf.resolving.reports import summary
    from gnd2rdf.resolving.run import Run
    from gnd2rdf.writers.files import descriptor_of, open_output

    if not store and (complete or update is not None):
        raise click.UsageError(f"{'--complete' if complete else '--update'} needs --store.")
    if sheet and not column:
        raise click.UsageError("--sheet needs --column.")
    if update is not None and (not update or descriptor_of(update) == descriptor_of(output) == 1):
        raise click.UsageError("--update needs a file of its own; the report goes to standard output.")
    refuse_stores(inputs)
    reports = [path for path in written_by(context)[0] if path != update]
    files = planned(list(inputs), update, reading.is_own, reports, [store] if store else [], is_forced())
    writer = _writer(form or format_for(output, _SUFFIXES, "text"), complete, bool(store))
    counts = reading.run_counts = IdCounts(on_damage=reading.run_counts.on_damage, on_notice=say)

    with ExitStack() as stack:
        opened = stack.enter_context(open_store(store)) if store else None
        file = stack.enter_context(open_output(output))
        stack.enter_context(reading.keeping_rejects())
        opening = [writer.start()]

        def write(text: str) -> None:
            # The header waits for the first input, which may be refused.
            file.write("".join([*opening, text]).encode(errors="replace"))
            opening.clear()

        def report(occurrences: "list[Occurrence]") -> None:
            write(writer.add(occurrences))

        run = Run(opened, reading.settings, counts, report, column, sheet)
        if sys.stderr.isatty() and not reading.quiet and not file.isatty():
            from gnd2rdf.cli.progress import progress_bar

            stack.enter_context(progress_bar(list(inputs), counts))
            # The bytes are counted as they are read here, not again in the pipeline.
            run.progress, counts.on_progress = counts.on_progress, None
        for one in files:
            run.check(one)
        write(writer.end())
    for line in () if reading.quiet else summary(counts, bool(store), update is not None):
        say(line)
    reading.quiet = True
    reading.finish()
    context.exit(0 if counts.is_sound(complete) else 1)


def _writer(form: str, complete: bool, has_store: bool) -> "ReportWriter":
    from gnd2rdf.resolving import reports

    if form == "text":
        from gnd2rdf.search.ids import fate

        return reports.TextReport(fate, complete, has_store)
    return {"csv": reports.CsvReport, "json": reports.JsonReport, "ids": reports.IdList}[form]()
