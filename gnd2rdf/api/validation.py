"""Validation of a whole input, for the Python API."""

import os
import sys
import warnings
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Any, cast

from gnd2rdf.api.overwriting import own_files, refuse_overwriting
from gnd2rdf.api.sources import ConfigPath, as_sources, counts_that_warn, settings_for
from gnd2rdf.model.description import Description
from gnd2rdf.pipeline import runner
from gnd2rdf.validation.findings import Finding, Report
from gnd2rdf.validation.run import CheckedBatch, ValidationRun, nothing_checked

if TYPE_CHECKING:
    from rdflib import Graph

    from gnd2rdf.api.sources import Source

_BATCH_SIZE = 300
_Path = str | os.PathLike[str]


def validate(
    source: "Source | Graph",
    *,
    rules: Iterable[str] | None = None,
    shapes: Iterable[_Path] | None = None,
    ignore: Iterable[str] | None = None,
    only: Iterable[str] | None = None,
    engine: str | None = None,
    lang: str | None = None,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    baseline: _Path | None = None,
    fail_on: str | None = None,
    complete: bool | None = None,
    store: _Path | None = None,
    output: _Path | Iterable[_Path] = (),
    to: str | None = None,
    base_uri: str | None = None,
    jobs: int = 1,
    config: ConfigPath = None,
    force: bool = False,
) -> Report:
    """Check an rdflib graph, pymarc records, or records or RDF in paths or a binary file.

    The options are those of `gnd2rdf validate`; one that is None comes from gnd2rdf.toml, else has the
    command's default. `output` names the report files to write. Raises InputError if there is no record.
    """
    settings = settings_for(
        config,
        format=format,
        dialect=dialect,
        encoding=encoding,
        strict=strict,
        base_uri=base_uri,
        jobs=jobs,
        accept_rdf=True,
    )
    shapes = [shapes] if isinstance(shapes, str | os.PathLike) else None if shapes is None else list(shapes)
    given: dict[str, Any] = {
        "rules": rules,
        "shapes": shapes,
        "ignore": ignore,
        "only": only,
        "engine": engine,
        "lang": lang,
    }
    given |= {"baseline": baseline, "fail_on": fail_on, "complete": complete, "store": store}
    options = settings.config.validate | {name: value for name, value in given.items() if value is not None}
    # Whoever holds a Graph has imported rdflib already.
    is_graph = "rdflib" in sys.modules and isinstance(source, sys.modules["rdflib"].Graph)
    sources = [] if is_graph else as_sources(cast("Source", source), dialect)
    paths = [os.fspath(path) for path in sources if isinstance(path, str | os.PathLike)]
    outputs = [output] if isinstance(output, str | os.PathLike) else list(output)
    read = [*options.get("shapes", ()), options.get("baseline"), options.get("store"), settings.config.path]
    files = [one for one in sources if not isinstance(one, runner.RecordsInMemory)]
    refuse_overwriting([*files, *filter(None, read)], outputs, force=force)
    findings: list[Finding] = []
    options |= {"name_codes": settings.config.name_codes, "base_uri": settings.base_uri}
    with ValidationRun(paths, on_finding=findings.append, **options) as run:
        run.open_reports(outputs, to)
        if is_graph:
            batches = _check_graph(cast("Graph", source), run.work)
        else:
            run.watch(counts := counts_that_warn())
            settings = replace(settings, prefer_plain_marc=run.prefers_plain_marc)
            batches = runner.run(sources, run.work, settings, counts, 0, own_files(outputs, []))
        with closing(batches):
            for batch in batches:
                run.add(batch)
        if not (run.tally.checked or paths):
            raise nothing_checked("graph" if is_graph else getattr(source, "name", "the input"))
        run.finish()
    tally = run.tally
    for notice in run.notices:
        warnings.warn(notice, stacklevel=2)
    return Report(
        findings,
        tally.checked,
        tally.damaged,
        tally.excused,
        tally.rule_sets,
        tally.status,
        tally.unused,
        tuple(run.notices),
    )


def _check_graph(
    graph: "Graph", work: Callable[[list[Description]], CheckedBatch]
) -> Generator[CheckedBatch, None, None]:
    from gnd2rdf.readers.rdf import from_graph

    descriptions = from_graph(graph)
    while batch := list(islice(descriptions, _BATCH_SIZE)):
        yield work(batch)
