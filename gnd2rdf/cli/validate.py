"""gnd2rdf validate"""

from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from io import BytesIO
from typing import TYPE_CHECKING, Any

import click

from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.reading import Reading, reading_options, say, scheduler_option
from gnd2rdf.cli.options.validating import lang_option, rules_option

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description
    from gnd2rdf.pipeline.counts import RunCounts
    from gnd2rdf.validation.run import CheckedBatch


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    multiple=True,
    help="Write a report to this file; its name sets the format. May be repeated.",
)
@click.option(
    "--to",
    type=click.Choice(["text", "csv", "json", "turtle", "html", "junit", "ids"]),
    help="The report's format.  [default: text]",
)
@lang_option
@click.option(
    "--fail-on",
    type=click.Choice(["violation", "warning", "info", "never"]),
    default="violation",
    show_default=True,
    help="End with status 1 at a finding this grave.",
)
@click.option("--ignore", metavar="RULE", multiple=True, help="Leave out this rule; see `gnd2rdf rules`.")
@click.option("--only", metavar="RULE", multiple=True, help="Report only this rule. Adds its rule set.")
@click.option("--baseline", metavar="FILE", help="Leave out the findings of this earlier CSV or JSON report.")
@rules_option
@click.option("--complete", is_flag=True, help="Report links whose target is absent. Implies --rules links.")
@click.option("--store", metavar="DIR", help="Check against this store too. Implies --rules links.")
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
    /,
    inputs: tuple[str, ...],
    output: tuple[str, ...],
    to: str | None,
    rule_sets: tuple[str, ...],
    reading: Reading,
    **options: Any,
) -> None:
    """Check records or RDF against the GND's cataloguing rules. INPUT is a file, a folder or -.

    \b
    Examples:
      gnd2rdf validate drafts.txt --rules all
      gnd2rdf validate drafts.txt --rules all --store gnd/
      gnd2rdf validate werk.mrc.gz -o report.html -o findings.csv --lang de
      gnd2rdf validate werk.mrc.gz --only entity-code-missing --to ids
      gnd2rdf validate export.dat --baseline known.csv --fail-on warning -o junit.xml
    """
    from gnd2rdf.validation.reports.phrases import ReportPhrases
    from gnd2rdf.validation.run import ValidationRun

    output = output or ("-",)
    options |= {"name_codes": reading.config.name_codes, "base_uri": reading.config.base_uri}
    with ValidationRun(inputs, rules=rule_sets, on_notice=say, **options) as run:
        _mention_slow_engine(options["engine"])
        run.open_reports(output, to)
        run.watch(reading.run_counts)
        batches = reading.run(inputs, run.work, accept_rdf=True, prefer_plain_marc=run.prefers_plain_marc)
        with closing(batches):
            for batch in batches:
                run.add(batch)
        run.finish()
    reading.finish()
    tally, phrases = run.tally, ReportPhrases(run.tally.lang)
    if not reading.quiet and ("-", "text") not in zip(output, run.formats, strict=True):
        say(phrases.rule_sets(tally))
        say(phrases.summary(tally))
    if "ids" in run.formats and tally.without_id:
        say(
            f"records without an id are not in the list; --to csv shows their findings ({tally.without_id:,})"
        )
    context.exit(tally.status)


def _mention_slow_engine(engine: str) -> None:
    from gnd2rdf.validation.engines.fast import FastEngine

    if engine == "fast" and not FastEngine.available() and not click.get_current_context().params["quiet"]:
        say("the compiled engine (package shacl) is not installed; pySHACL finds the same, more slowly")


class Checks:
    """Validation beside another job: `convert --validate` and `sync --validate`.

    Its options are those under [validate] in gnd2rdf.toml.
    """

    def __init__(self, counts: "RunCounts | None" = None) -> None:
        """With `counts`, the report names the damaged records that they are told of."""
        from gnd2rdf.validation.run import ValidationRun

        config = current_config()
        self._report = BytesIO()
        self._run = ValidationRun(
            name_codes=config.name_codes, base_uri=config.base_uri, on_notice=say, **config.validate
        )
        self._run.report_to(self._report, "text")
        _mention_slow_engine(config.validate.get("engine", "fast"))
        if counts:
            self._run.watch(counts)
        self.validator = partial(_in_list, self._run.work)
        """Checks a batch, in any process. Give its result to `add`."""

    def add(self, batches: Iterable["CheckedBatch"]) -> None:
        for batch in batches:
            self._run.add(batch)

    def finish(self) -> int:
        """Print the text report on standard error; return the exit status."""
        with self._run:
            self._run.finish()
        click.echo(self._report.getvalue().decode(), err=True, nl=False)
        return self._run.tally.status


def _in_list(
    work: Callable[[list["Description"]], "CheckedBatch"], batch: list["Description"]
) -> list["CheckedBatch"]:
    return [work(batch)]
