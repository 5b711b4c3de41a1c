"""Validation of a whole input, for the Python API."""

import os
import sys
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from itertools import islice
from typing import TYPE_CHECKING, cast

from gnd2rdf.model.description import Description
from gnd2rdf.validation.findings import Finding, Report
from gnd2rdf.validation.rule_sets import implied
from gnd2rdf.validation.run import CheckedBatch, ValidationRun, nothing_checked
from gnd2rdf.validation.validator import Validator

if TYPE_CHECKING:
    from rdflib import Graph

    from gnd2rdf.api.conversion import Source

_BATCH_SIZE = 300
_Path = str | os.PathLike[str]


def validate(
    source: "Source | Graph",
    *,
    rules: Iterable[str] = (),
    shapes: Iterable[_Path] = (),
    ignore: Iterable[str] = (),
    engine: str = "fast",
    lang: str = "en",
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    baseline: _Path | None = None,
    fail_on: str = "violation",
    complete: bool = False,
    store: _Path | None = None,
    output: _Path | Iterable[_Path] = (),
    to: str | None = None,
    base_uri: str | None = None,
    jobs: int = 1,
) -> Report:
    """Check an rdflib graph, pymarc records, or records or RDF in paths or a binary file.

    The options are those of `gnd2rdf validate`; `output` names the report files to write.
    Raises InputError if there is no record to check.
    """
    from gnd2rdf.api import conversion
    from gnd2rdf.pipeline import runner

    rules = implied(rules, complete, store)
    validator = Validator(rules=rules, shapes=shapes, ignore=ignore, engine=engine, lang=lang)
    settings = runner.Settings(format, dialect, encoding, base_uri, strict=strict, jobs=jobs, accept_rdf=True)
    # Whoever holds a Graph has imported rdflib already.
    is_graph = "rdflib" in sys.modules and isinstance(source, sys.modules["rdflib"].Graph)
    sources = [] if is_graph else [conversion.as_source(cast("Source", source))]
    paths = [os.fspath(path) for path in sources if isinstance(path, str | os.PathLike)]
    findings: list[Finding] = []
    with ValidationRun(
        validator,
        inputs=paths,
        fail_on=fail_on,
        baseline=baseline,
        complete=complete,
        store=store,
        on_finding=findings.append,
    ) as run:
        run.open_reports([output] if isinstance(output, str | os.PathLike) else output, to)
        if is_graph:
            batches = _check_graph(cast("Graph", source), run.work)
        else:
            run.watch(counts := conversion.counts_that_warn())
            batches = runner.run(sources, run.work, settings, counts)
        with closing(batches):
            for batch in batches:
                run.add(batch)
        if not (run.tally.checked or paths):
            raise nothing_checked("graph" if is_graph else getattr(source, "name", "the input"))
        run.finish()
    tally = run.tally
    return Report(findings, tally.checked, tally.damaged, tally.excused, tally.rule_sets, tally.status)


def _check_graph(
    graph: "Graph", work: Callable[[list[Description]], CheckedBatch]
) -> Generator[CheckedBatch, None, None]:
    from gnd2rdf.readers.rdf import from_graph

    descriptions = from_graph(graph)
    while batch := list(islice(descriptions, _BATCH_SIZE)):
        yield work(batch)
