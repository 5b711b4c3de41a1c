"""`gnd2rdf diff`."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.pipeline.settings import PROFILES
from gnd2rdf.text.phrases import counted
from gnd2rdf.writers.suffixes import format_for

if TYPE_CHECKING:
    from gnd2rdf.comparing.records import ChangedRecord

_SUFFIXES = {"text": [".txt"], "csv": [".csv"], "ids": [".ids"]}


@click.command()
@click.argument("old")
@click.argument("new")
@click.option(
    "-o", "--output", metavar="FILE", help="Write here. The name sets the format.  [default: stdout]"
)
@click.option("--to", "report", type=click.Choice(list(_SUFFIXES)), help="[default: text]")
@click.option(
    "--profile",
    type=click.Choice(PROFILES),
    default="full",
    show_default=True,
    help="Compare both sides as this profile has them.",
)
@reading_options
def diff(old: str, new: str, output: str | None, report: str | None, profile: str, reading: Reading) -> None:
    """Compare two files, folders or stores, record by record.

    The status is 0 if they are the same, 1 if they differ, and 2 if something could not be read.

    \b
    Examples:
      gnd2rdf diff march.mrc.gz september.mrc.gz
      gnd2rdf diff gnd corrected.xml -o changes.csv
      gnd2rdf diff old.ttl new.ttl --to ids
    """
    from gnd2rdf.api.comparing import add_sides
    from gnd2rdf.comparing.records import CHANGES, NEW, OLD, Comparison
    from gnd2rdf.comparing.reports import REPORTS
    from gnd2rdf.readers import check_sources
    from gnd2rdf.writers.files import open_output

    report = report or format_for(output, _SUFFIXES, "text")
    if old == new == "-":
        raise click.UsageError("Standard input can be OLD or NEW, not both.")
    check_sources([old, new])

    def run(name: str, work: Any, **changes: Any) -> Iterator[Any]:
        return reading.run([name], work, **changes)

    counts: Counter[str] = Counter()
    with closing(Comparison(say)) as comparison, open_output(output) as file:
        with reading.keeping_rejects():
            add_sides(comparison, old, new, run, replace(reading.settings, profile=profile))
        for text in REPORTS[report](_counting(comparison.changes(), counts)):
            file.write(text.encode())
        sizes = comparison.size(OLD), comparison.size(NEW)
    damaged = reading.finish()
    if not reading.quiet:
        changes = ", ".join(f"{counts[change]:,} {change}" for change in CHANGES)
        say(f"{counted(sizes[0], 'record')} before and {sizes[1]:,} after: {changes}")
    if damaged:
        say("gnd2rdf: damaged records were skipped, so they count as added or removed, or not at all")
    sys.exit(2 if damaged else 1 if counts else 0)


def _counting(records: Iterable["ChangedRecord"], counts: Counter[str]) -> Iterator["ChangedRecord"]:
    for record in records:
        counts[record.change] += 1
        yield record
