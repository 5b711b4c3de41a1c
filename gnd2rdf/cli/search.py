"""`gnd2rdf search`."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.vocab import table as vocabulary
from gnd2rdf.writers.suffixes import format_for

if TYPE_CHECKING:
    from gnd2rdf.readers.tables import Table
    from gnd2rdf.search.enriching import Task
    from gnd2rdf.search.hits import Hit
    from gnd2rdf.store.embedded.reader import Store

_SUFFIXES = {"csv": [".csv"], "json": [".json"]}
_TABLE_SUFFIXES = {"csv": [".csv"], "tsv": [".tsv"]}
_RECORD_TYPES = [row["type"] for row in vocabulary("record-types")]
_MIN_SCORE = 50


def _types(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
    from gnd2rdf.search.scope import scope_of

    try:
        scope_of(values)
    except Gnd2RdfError as error:
        raise click.BadParameter(str(error)) from None
    return values


def _properties(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> dict[str, list[str]]:
    from gnd2rdf.search.matching import property_named

    form = "give a property and a column, as in dateOfBirth=Born, creator=Author or orcid=ORCID"
    properties: dict[str, list[str]] = {}
    for value in values:
        key, _equals, column = value.partition("=")
        if not column:
            raise click.BadParameter(f'"{value}": {form}')
        try:
            properties.setdefault(property_named(key), []).append(column)
        except Gnd2RdfError as error:
            raise click.BadParameter(f"{error}\n{form.capitalize()[0]}{form[1:]}.") from None
    return properties


@click.command()
@click.argument("arguments", nargs=-1, metavar="TEXT [INPUT]...")
@store_option()
@click.option(
    "--type",
    "types",
    multiple=True,
    metavar="TYPE",
    callback=_types,
    help=f"Only records of this type ({', '.join(_RECORD_TYPES)}) or class, such as MusicalWork; "
    "may be repeated.",
)
@click.option(
    "--limit", type=click.IntRange(min=1), default=20, show_default=True, help="The most hits to show."
)
@click.option(
    "--to", type=click.Choice(["table", "csv", "json"]), help="The form of the hits.  [default: table]"
)
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
@click.option(
    "--csv", "csv_file", metavar="FILE", help="In place of TEXT: a table whose names are to be matched."
)
@click.option("--column", metavar="NAME", help="The table's column of names: its heading, or its number.")
@click.option(
    "--csv-sheet", metavar="NAME", help="The sheet of a workbook.  [default: the first with that column]"
)
@click.option(
    "--type-column", metavar="NAME", help="A column with each row's type; an empty cell leaves it to --type."
)
@click.option(
    "--property",
    "properties",
    multiple=True,
    metavar="PROPERTY=COLUMN",
    callback=_properties,
    help="A column that tells namesakes apart, as in dateOfBirth=Born; may be repeated.",
)
@click.option(
    "--min-score",
    type=click.FloatRange(0, 100),
    metavar="N",
    help=f"Leave a row of the table without an id if its best match scores less.  [default: {_MIN_SCORE}]",
)
@click.option(
    "--candidates",
    type=click.IntRange(1, 100),
    metavar="N",
    help="Give up to so many records for each row, the next best in further columns.  [default: 1]",
)
@click.option("--csv-encoding", metavar="NAME", help="The table's encoding, if not Unicode or Windows-1252.")
@reading_options
def search(
    arguments: tuple[str, ...],
    store: Path | None,
    types: tuple[str, ...],
    limit: int,
    to: str | None,
    output: str | None,
    csv_file: str | None,
    column: str | None,
    csv_sheet: str | None,
    type_column: str | None,
    properties: dict[str, list[str]],
    min_score: float | None,
    candidates: int | None,
    csv_encoding: str | None,
    reading: Reading,
) -> None:
    """Find records by any of their names, in a store or in input files.

    Case, accents, word order and a leading article do not matter, and a word may be cut short.
    TEXT may also be a name with its dates, a title with its author, or an id such as an ORCID.
    With --csv, add to a table the GND id of each name, whether the match is sure, and why.

    \b
    Examples:
      gnd2rdf search 'mark twain' --store gnd
      gnd2rdf search Raeuber werk.mrc.gz --type work
      gnd2rdf search --csv authors.csv --column Name --property dateOfBirth=Born --store gnd
    """
    if csv_file and not column:
        raise click.UsageError("--csv needs --column, the heading or the number of the column of names.")
    if csv_file and to not in (None, "csv"):
        raise click.UsageError("With --csv the result is the table itself; leave out --to.")
    of_a_table = column, csv_sheet, type_column, properties, candidates, csv_encoding, min_score is not None
    if not csv_file and any(of_a_table):
        raise click.UsageError(
            "--column, --type-column, --property, --candidates, --min-score, --csv-sheet and --csv-encoding "
            "need a table: --csv FILE."
        )
    if not csv_file and not (arguments and arguments[0].strip()):
        raise click.UsageError("Give the name to search for.")
    inputs = arguments if csv_file else arguments[1:]
    if store and inputs:
        raise click.UsageError(
            "Give --store or input files, not both. Put a name of several words in quotes."
        )
    if not store and not inputs:
        raise click.UsageError("Say where to search: give input files or --store DIR.")
    if csv_file == "-" and "-" in inputs:
        raise click.UsageError("Standard input can hold the table or the records, not both.")
    form = to or format_for(output, _TABLE_SUFFIXES if csv_file else _SUFFIXES, "table")

    if csv_file and column:
        from gnd2rdf.search.enriching import Task

        least = _MIN_SCORE if min_score is None else min_score
        task = Task(column, types, type_column, properties, least, candidates or 1)
        table = _read(csv_file, task, csv_sheet, csv_encoding)
        if (
            table.sheet
            and output
            and Path(output).exists()
            and csv_file != "-"
            and Path(output).samefile(csv_file)
        ):
            raise click.UsageError(
                f"The result is CSV, and would replace the workbook {csv_file}; give -o another name."
            )
        table.delimiter = "\t" if form == "tsv" else table.delimiter
        with _opened(store, inputs, reading) as opened:
            summary = _enrich(table, opened, task, output)
    else:
        with _opened(store, inputs, reading) as opened:
            hits, summary = _find(opened, arguments[0], types, limit)
        _write(hits, form, output)
    status = reading.finish() if inputs else 0
    if summary and not reading.quiet:
        say(summary)
    sys.exit(status)


@contextmanager
def _opened(path: Path | None, inputs: tuple[str, ...], reading: Reading) -> Iterator["Store"]:
    if path:
        with open_store(path) as store:
            yield store
    else:
        from gnd2rdf.store.embedded.writer import Writer, temporary_store

        with temporary_store(
            reading.run(inputs, Writer.prepare, accept_rdf=True), graph=False, on_notice=say
        ) as store:
            yield store


def _find(store: "Store", text: str, types: tuple[str, ...], limit: int) -> tuple[list["Hit"], str]:
    """The hits, and what is to be said about them."""
    from gnd2rdf.search import ids, index

    hits = index.search(store, text, types, limit + 1)
    with store.reading() as snapshot:
        summary = ids.notice(snapshot, text)
    if not hits or hits[0].similar:
        hidden = index.in_other_types(store, text, types) if types else {}
        if hidden or not summary:
            summary += "; " * bool(summary) + f"no record {'of this type ' * bool(hidden)}has such a name"
        summary += "; these are similar" * bool(hits)
        if hidden:
            summary += "; without --type there are: " + ", ".join(
                f"{n:,} × {name}" for name, n in hidden.items()
            )
    elif len(hits) > limit:
        summary = "there are more hits; raise --limit to see them"
    return hits[:limit], summary


def _write(hits: list["Hit"], form: str, output: str | None) -> None:
    import shutil

    from gnd2rdf.search.hit_lists import hit_list
    from gnd2rdf.writers.files import open_output

    width = shutil.get_terminal_size().columns if not output and sys.stdout.isatty() else None
    with open_output(output) as out:
        out.write(hit_list(hits, form, width).encode())


def _read(file: str, task: "Task", sheet: str | None, encoding: str | None) -> "Table":
    from gnd2rdf.readers.tables import ASSUMED_ENCODING, read_table

    data = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    table = read_table(data, file, task.column, encoding, sheet=sheet)
    for name in task.columns:
        table.column(name)
    if table.encoding == ASSUMED_ENCODING and not encoding:
        click.echo(
            f"{file}: not Unicode, so read as Windows-1252; if names look wrong, give --csv-encoding",
            err=True,
        )
    return table


def _enrich(table: "Table", store: "Store", task: "Task", output: str | None) -> str:
    from gnd2rdf.search.enriching import enriched, write_table
    from gnd2rdf.writers.files import open_output

    counts: Counter[str] = Counter()
    with open_output(output) as out:
        write_table(table, enriched(table, store, task, counts), out)
    return f"names: {counts['sure']:,} sure, {counts['unsure']:,} to check, {counts['not found']:,} not found"
