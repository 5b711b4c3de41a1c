"""Validation of a whole input, for the Python API."""

import os
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, cast

from gnd2rdf.errors import InputError
from gnd2rdf.validation.findings import Report
from gnd2rdf.validation.validator import Validator

if TYPE_CHECKING:
    from rdflib import Graph

    from gnd2rdf.api.conversion import Source

_BATCH_SIZE = 300


def nothing_checked(name: str) -> InputError:
    return InputError(
        f"{name}: no node was checked, since none is a record of the GND ontology; "
        "give authority records, or RDF in the profile full or dnb"
    )


def validate(
    source: "Source | Graph",
    *,
    rules: Iterable[str] = (),
    shapes: Iterable[str | os.PathLike[str]] = (),
    ignore: Iterable[str] = (),
    engine: str = "fast",
    lang: str = "en",
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
) -> Report:
    """Check an rdflib graph, pymarc records, or records or RDF in a path or a binary file.

    Raises InputError if there is no record to check. The options are those of `gnd2rdf validate`.
    """
    from gnd2rdf.api import conversion
    from gnd2rdf.pipeline import runner

    validator = Validator(rules=rules, shapes=shapes, ignore=ignore, engine=engine, lang=lang)
    # Whoever holds a Graph has imported rdflib already.
    if "rdflib" in sys.modules and isinstance(source, sys.modules["rdflib"].Graph):
        name, batches = "graph", _check_graph(cast("Graph", source), validator)
    else:
        name = str(source if isinstance(source, str | os.PathLike) else getattr(source, "name", "the input"))
        settings = runner.Settings(format, dialect, encoding, strict=strict, accept_rdf=True)
        sources = [conversion.as_source(cast("Source", source))]
        batches = runner.run(sources, validator.check, settings, conversion.counts_that_warn())
    report = Report([], 0)
    for batch in batches:
        report.findings += batch.findings
        report.records += batch.records
    if not report.records:
        raise nothing_checked(name)
    return report


def _check_graph(graph: "Graph", validator: Validator) -> Iterator[Report]:
    from gnd2rdf.readers.rdf import from_graph

    descriptions = from_graph(graph)
    while batch := list(islice(descriptions, _BATCH_SIZE)):
        yield validator.check(batch)
