"""`gnd2rdf fix`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say, scheduler_option
from gnd2rdf.cli.options.selecting import selection_options
from gnd2rdf.cli.options.validating import rules_option
from gnd2rdf.readers.formats import MODULES
from gnd2rdf.text.phrases import counted

if TYPE_CHECKING:
    from gnd2rdf.api.fixing import FixedBatch, Fixing


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option(
    "-o", "--output", metavar="FILE", help="Write here. The name sets the compression.  [default: stdout]"
)
@click.option("--to", type=click.Choice(list(MODULES)), help="The records' format.  [default: the input's]")
@click.option("--changed-only", is_flag=True, help="Write only the records that were repaired.")
@click.option("--diff", is_flag=True, help="Write no records; show each field before and after its repair.")
@click.option("--log", metavar="FILE", help="Write a row for each repair to this CSV file.")
@rules_option
@click.option(
    "--only", metavar="RULE", multiple=True, help="Check and repair only this rule. Adds its rule set."
)
@click.option("--ignore", metavar="RULE", multiple=True, help="Leave out this rule; see `gnd2rdf rules`.")
@click.option(
    "--store", metavar="DIR", help="Take successors of redirected records from here. Implies --rules links."
)
@click.option(
    "--fail-on",
    type=click.Choice(["violation", "warning", "info", "never"]),
    help="End with status 1 if a finding this grave is left.  [default: violation]",
)
@selection_options
@scheduler_option
@reading_options
@click.pass_context
def fix(
    context: click.Context,
    /,
    inputs: tuple[str, ...],
    output: str | None,
    to: str | None,
    changed_only: bool,
    diff: bool,
    log: str | None,
    rule_sets: tuple[str, ...],
    reading: Reading,
    **given: Any,
) -> None:
    """Repair the findings that have one right answer, and write the records. INPUT is never changed.

    `gnd2rdf rules` marks the rules that have a repair. The status is that of `validate` on the result.

    \b
    Examples:
      gnd2rdf fix drafts.txt --diff
      gnd2rdf fix export.dat --rules all -o fixed.dat --log changes.csv
      gnd2rdf fix export.dat --rules all --changed-only --to pica3
    """
    from gnd2rdf.api.fixing import Fixing
    from gnd2rdf.validation.run import ValidationRun
    from gnd2rdf.writers.files import descriptor_of, open_output
    from gnd2rdf.writers.records.output import write_records
    from gnd2rdf.writers.suffixes import format_for

    def show(batches: Iterator["FixedBatch"]) -> None:
        with open_output(output) as file:
            for batch in batches:
                file.write("".join(f"{repair}\n" for repair in batch.repairs).encode(errors="replace"))

    def write(batches: Iterator["FixedBatch"]) -> None:
        write_records((batch.written for batch in batches), output)

    if log is not None:
        format_for(log, {"csv": [".csv"]}, "csv")
        if descriptor_of(log) == descriptor_of(output) == 1:
            raise click.UsageError("Standard output can take the records or the log, not both; add -o FILE.")
    config = reading.config
    given["rules"] = rule_sets
    options = config.validate | {name: value for name, value in given.items() if value}
    with ValidationRun(inputs, name_codes=config.name_codes, base_uri=config.base_uri, **options) as run:
        run.watch(reading.run_counts)
        fixing = Fixing(run, reading.settings, options.get("store"), to, changed_only)
        work = fixing.work(list(inputs), diff=diff)
        fixing.finish(
            reading.run(inputs, work, prefer_plain_marc=run.prefers_plain_marc), show if diff else write, log
        )
    reading.finish("examined" if diff or changed_only else "written")
    if not reading.quiet:
        _summarise(fixing, diff)
    context.exit(run.tally.status)


def _summarise(fixing: "Fixing", diff: bool) -> None:
    tally = fixing.run.tally
    more = "" if "format" in tally.rule_sets else " (--rules all repairs more)"
    say(f"rule sets: {', '.join(tally.rule_sets)}{more}")
    rules = ", ".join(f"{count:,} × {rule}" for rule, count in fixing.by_rule.most_common())
    repairs = counted(fixing.by_rule.total(), "repair") + (" possible" if diff else "")
    made = f"{repairs} in {counted(fixing.changed, 'record')}"
    say(f"{made}: {rules}" if rules else "nothing to repair")
    left = ", ".join(
        counted(tally.severities[name], name)
        for name in ("violation", "warning", "info")
        if tally.severities[name]
    )
    say(f"left: {left}; `gnd2rdf validate` lists them" if left else "no finding is left")
