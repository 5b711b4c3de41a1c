"""Queries in Oxigraph: over records in memory, or over an embedded store."""

import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from traceback import clear_frames
from typing import TypeVar

from pyoxigraph import NamedNode, Store

from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.sparql.messages import message
from gnd2rdf.sparql.queries import Query, QueryError, Results

T = TypeVar("T")

_STACK_BYTES = 64 << 20
_WATCH_SECONDS = 0.05


@contextmanager
def answer(graph: Store, query: Query) -> Iterator[Results]:
    """Run a query. It is a context, since evaluation goes on, and can fail, while the results are read."""
    try:
        yield graph.query(query.text)
    except (RuntimeError, OSError) as error:
        # A damaged store and a failed write are explained elsewhere. A failed SERVICE has no errno.
        if "Corruption" in str(error) or getattr(error, "errno", None):
            raise
        raise QueryError("the query failed: " + re.sub(r"\s+", " ", str(error)).strip()) from None


def data_warnings(graph: Store, query: Query, lang: str = "en") -> list[str]:
    """Say so if the query asks for what only the profile `full` has, and the records are not in it."""

    def has(iri: str) -> bool:
        return next(graph.quads_for_pattern(None, NamedNode(iri), None), None) is not None

    is_dnb = not has(PREFIXES["gndo"] + "preferredName") and has(PREFIXES["gndo"] + "gndIdentifier")
    return [message(lang, "needs full")] if is_dnb and query.needs_full_profile else []


def interruptibly(work: Callable[[], T], watch: Callable[[], None] | None = None) -> T:
    """Run `work` in a thread. Oxigraph ignores signals, so in the main thread Ctrl-C would wait for it.

    `watch` is called meanwhile, and may end the wait by raising.
    """
    results: list[T] = []
    failures: list[BaseException] = []

    def guarded() -> None:
        try:
            results.append(work())
        except Exception as error:
            # Oxigraph's results may be dropped only by their own thread, and a traceback holds them.
            clear_frames(error.__traceback__)
            if error.__context__:
                clear_frames(error.__context__.__traceback__)
            failures.append(error)

    usual = threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=guarded, daemon=True)
    try:
        thread.start()
    finally:
        threading.stack_size(usual)
    while thread.is_alive():
        thread.join(_WATCH_SECONDS)
        if watch:
            watch()
    if failures:
        raise failures[0]
    return results[0]
