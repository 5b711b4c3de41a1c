"""gnd2rdf validate"""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, refuse_overwriting, say, scheduler_option
from gnd2rdf.cli.rules import lang_option
from gnd2rdf.cli.shapes import rules_option

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description
    from gnd2rdf.validation import Finding, Report, Validator

_SUFFIXES = {
    "text": [".txt"],
    "csv": [".csv"],
    "json": [".json"],
    "turtle": [".ttl"],
    "html": [".html", ".htm"],
    "junit": [".xml"],
    "ids": [".ids"],
}


def _check(validator: "Validator", batch: list["Description"]) -> tuple[str, "Report"]:
    return batch[0].place.file, validator.check(batch)


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option(
    "-o", "--output", metavar="FILE", help="Write the report to this file; its name sets the format."
)
@click.option("--to", type=click.Choice(list(_SUFFIXES)), help="The report's format.  [default: text]")
@lang_option
@click.option(
    "--fail-on",
    type=click.Choice(["violation", "warning", "info", "never"]),
    default="violation",
    show_default=True,
    help="End with status 1 at a finding this grave.",
)
@click.option("--ignore", metavar="RULE", multiple=True, help="Leave out this rule; see `gnd2rdf rules`.")
@click.option("--baseline", metavar="FILE", help="Leave out the findings of this earlier CSV or JSON report.")
@rules_option
@click.option("--shapes", metavar="FILE", multiple=True, help="Apply the SHACL shapes in this file too.")
@click.option(
    "--engine",
    type=click.Choice(["fast", "pyshacl"]),
    default="fast",
    show_default=True,
    help="The SHACL engine. Both give the same findings.",
)
@scheduler_option
@reading_options
@click.pass_context
def validate(
    context: click.Context,
    inputs: tuple[str, ...],
    output: str | None,
    to: str | None,
    lang: str,
    fail_on: str,
    ignore: tuple[str, ...],
    baseline: str | None,
    rule_sets: tuple[str, ...],
    shapes: tuple[str, ...],
    engine: str,
    reading: Reading,
) -> None:
    """Check records or RDF against the GND's cataloguing rules. INPUT is a file, a folder or -.

    \b
    Examples:
      gnd2rdf validate drafts.txt
      gnd2rdf validate werk.mrc.gz -o report.html --lang de
      gnd2rdf validate werk.mrc.gz --to ids --ignore gnd-id-missing
      gnd2rdf validate export.dat --baseline known.csv --fail-on warning -o junit.xml
    """
    from gnd2rdf.api.validation import nothing_checked
    from gnd2rdf.readers.io.sources import name_of
    from gnd2rdf.validation import Validator
    from gnd2rdf.validation.baseline import Baseline
    from gnd2rdf.validation.engines.fast import FastEngine
    from gnd2rdf.validation.reports import FORMATS
    from gnd2rdf.validation.reports.phrases import ReportPhrases
    from gnd2rdf.validation.tally import Tally
    from gnd2rdf.writers.files import open_output
    from gnd2rdf.writers.suffixes import format_for

    refuse_overwriting([*inputs, *shapes, *filter(None, [baseline])], output)
    to = to or format_for(output, _SUFFIXES, "text")
    ignored = [name for names in ignore for name in names.split(",")]
    validator = Validator(rules=rule_sets, shapes=shapes, ignore=ignored, engine=engine, lang=lang)
    if engine == "fast" and not FastEngine.available() and not reading.quiet:
        say("the compiled engine (package shacl) is not installed; pySHACL finds the same, more slowly")
    known = Baseline(baseline) if baseline else None
    tally = Tally(validator.rules, lang, fail_on, FORMATS[to].most_examples, inputs)
    without_id = 0

    def findings() -> Iterator["Finding"]:
        nonlocal without_id
        unchecked = set(map(Path, map(name_of, inputs)))
        for name, batch in batches:
            tally.checked += batch.records
            if batch.records:
                # A file counts for the folder or archive that holds it.
                unchecked -= {Path(name), *Path(name).parents}
            for finding in batch.findings:
                if known and known.excuses(finding):
                    tally.excused += 1
                    continue
                tally.add(finding)
                without_id += not finding.has_id
                yield finding
        if unchecked:
            raise nothing_checked(", ".join(sorted(map(str, unchecked))))
        tally.damaged = reading.run_counts.damaged

    with (
        open_output(output) as file,
        closing(reading.run(inputs, partial(_check, validator), accept_rdf=True)) as batches,
    ):
        # No report is begun for an input that cannot be read.
        rest = findings()
        for text in FORMATS[to].write(chain(list(islice(rest, 1)), rest), tally):
            file.write(text.encode(errors="replace"))
        file.flush()
    status = reading.finish()
    if not reading.quiet and (to != "text" or output not in (None, "-")):
        say(ReportPhrases(lang).summary(tally))
    if to == "ids" and without_id:
        say(f"records without an id are not in the list; --to csv shows their findings ({without_id:,})")
    context.exit(max(status, tally.status))


class Checks:
    """Validation beside another job: `convert --validate` and `sync --validate`."""

    def __init__(self) -> None:
        from gnd2rdf.validation import Validator
        from gnd2rdf.validation.reports import FORMATS
        from gnd2rdf.validation.tally import Tally

        self.validator = Validator()
        self._text = FORMATS["text"]
        self._tally = Tally(self.validator.rules, most_examples=self._text.most_examples)

    def add(self, findings: Iterable["Finding"]) -> None:
        for finding in findings:
            self._tally.add(finding)

    def finish(self) -> int:
        """Print the text report on standard error; return the exit status."""
        click.echo("".join(self._text.write((), self._tally)), err=True, nl=False)
        return self._tally.status
