"""Report formats. Each turns a stream of findings into a stream of text, in flat memory."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.reports import html, junit, tables, text, w3c
from gnd2rdf.validation.tally import Tally


class Format(NamedTuple):
    write: Callable[[Iterable[Finding], Tally], Iterator[str]]
    """The tally is complete once the findings are exhausted."""
    most_examples: int = 0
    """How many findings of each rule it lists, if it does not stream them all."""


FORMATS = {
    "text": Format(text.write, 10),
    "csv": Format(tables.write_csv),
    "json": Format(tables.write_json),
    "turtle": Format(w3c.write),
    "html": Format(html.write, 1000),
    "junit": Format(junit.write, 1000),
    "ids": Format(tables.write_ids),
}
