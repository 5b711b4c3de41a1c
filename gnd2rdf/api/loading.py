"""Filling a store and keeping it current, for the commands and for Python."""

import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, closing
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from gnd2rdf.api.reading import QuietReading, SelectingOptions, paths_in
from gnd2rdf.api.sources import ConfigPath, counts_that_warn, settings_for
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.harvest import DEFAULT_SET, OAI_URL, OVERLAP_HOURS, RETRIES, TIMEOUT
from gnd2rdf.pipeline.runner import can_be_read_again
from gnd2rdf.pipeline.selection import Selection
from gnd2rdf.store.target import WITH_SELECTION, Target, logged

if TYPE_CHECKING:
    from gnd2rdf.api.sources import Source

_Path = str | os.PathLike[str]


def load(
    source: "Source | None",
    store: _Path | None = None,
    *,
    sparql: bool | None = None,
    endpoint: str | None = None,
    graph: str | None = None,
    update_endpoint: str | None = None,
    **options: Unpack[SelectingOptions],
) -> Counter[str]:
    """Build or update a store from records or RDF. Returns how many were added, changed, and so on.

    With None as the source, `sparql` only adds or drops the graph.
    """
    reading = QuietReading(options)
    if sparql is None and source is None:
        raise Gnd2RdfError("there is nothing to load; give a source, or sparql=True or False")
    if sparql is not None and endpoint:
        raise Gnd2RdfError("sparql is for a store; an endpoint is nothing but a graph")
    with open_target(
        store, endpoint, graph, update_endpoint, warnings.warn, graph=sparql, config=reading.config
    ) as to:
        if source is None:
            to.load([], Counter())
            return Counter()
        with (
            logged_load(to, paths_in(source), reading.settings.selection) as counts,
            closing(reading.run(source, to.prepare, recognise=to.recognise, accept_rdf=True)) as batches,
        ):
            to.load(batches, counts, warnings.warn)
    return counts + Counter(damaged=reading.counts.damaged)


def sync(
    store: _Path | None = None,
    *,
    url: str = OAI_URL,
    set: str = DEFAULT_SET,
    since: datetime | None = None,
    overlap: float = OVERLAP_HOURS,
    forget_missing: bool = False,
    retries: int = RETRIES,
    timeout: float = TIMEOUT,
    endpoint: str | None = None,
    graph: str | None = None,
    update_endpoint: str | None = None,
    config: ConfigPath = None,
) -> Counter[str]:
    """Bring a store up to date over OAI-PMH. Returns counts as `load` does; what is missing is warned of."""
    from gnd2rdf.harvest.sync import Sync

    job = Sync(url, set, since, retries, timeout, timedelta(hours=overlap), forget_missing)
    job.settings = settings_for(config)
    job.on_notice, job.on_damage = warnings.warn, counts_that_warn().report
    with open_target(store, endpoint, graph, update_endpoint, warnings.warn) as target:
        return job.run(target)


def info(store: _Path, *, check: bool = False) -> dict[str, Any]:
    """What `gnd2rdf info --to json` shows. `check` reads the whole store, and raises if it is damaged."""
    from gnd2rdf.store.embedded.overview import overview
    from gnd2rdf.store.embedded.reader import Store

    with Store(Path(store), warnings.warn) as opened:
        opened.check(thoroughly=check)
        return overview(opened)


def open_target(
    store: _Path | None,
    endpoint: str | None,
    named_graph: str | None,
    update_endpoint: str | None,
    on_notice: Callable[[str], None],
    **options: Any,
) -> closing[Target]:
    """Open a store or an endpoint for writing. The options are for an embedded store's `Writer`."""
    if endpoint and store is None:
        from gnd2rdf.store.remote.writer import RemoteStore

        return closing(RemoteStore(endpoint, named_graph, update_endpoint, on_notice))
    if store is None or endpoint or named_graph or update_endpoint:
        raise Gnd2RdfError("say where the records go: either a store, or an endpoint with its graph")
    from gnd2rdf.store.embedded.writer import Writer

    return closing(Writer(Path(store), on_notice, **options))


def logged_load(
    target: Target, inputs: Iterable[str], selection: Selection | None
) -> AbstractContextManager[Counter[str]]:
    """Log a load, so that a later one of the same files and selection is known to complete it."""
    names, options = list(inputs), _in_words(selection) if selection else ""
    source = f"{', '.join(names)} {options}".strip()
    scope = WITH_SELECTION + options if options else ""
    files = [str(Path(name).resolve()) + scope for name in names if can_be_read_again(name)]
    pipes = [name for name in names if not can_be_read_again(name)]
    # A run from format 1 is known by its `source` alone.
    return logged(target, "load", source, files + pipes, files if pipes else [*files, source])


def _in_words(selection: Selection) -> str:
    options = [f"--type {name}" for name in sorted(selection.types)]
    options += [f"--ids {selection.ids_file or '-'}"] * selection.has_ids
    return " ".join(options + ["--with-linked"] * selection.with_linked)
