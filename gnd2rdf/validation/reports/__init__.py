"""Report formats. Each turns a stream of findings into a stream of text, in flat memory."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.reports import html, junit, tables, text, w3c
from gnd2rdf.validation.tally import Tally


class ReportFormat(NamedTuple):
    write: Callable[[Iterable[Finding], Tally], Iterator[str]]
    """The tally is complete once the findings are exhausted."""
    most_examples: int = 0
    """How many findings of each rule it lists, if it does not stream them all."""


FORMATS = {
    "text": ReportFormat(text.write, 10),
    "csv": ReportFormat(tables.write_csv),
    "json": ReportFormat(tables.write_json),
    "turtle": ReportFormat(w3c.write),
    "html": ReportFormat(html.write, 1000),
    "junit": ReportFormat(junit.write, 1000),
    "ids": ReportFormat(tables.write_ids),
}
