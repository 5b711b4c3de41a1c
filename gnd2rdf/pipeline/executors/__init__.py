"""Where batches are worked on: in this process, in a pool, or on a Dask cluster. Results keep their order."""

import os
from collections.abc import Callable, Generator, Iterable
from itertools import chain, islice
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_FEWEST_FOR_A_POOL = 12
"""Fewer items are done sooner than workers start."""


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def ordered_map(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int, scheduler: str | None
) -> Generator[Result, None, None]:
    """Like `map`, on the Dask scheduler if one is given, else in up to `jobs` processes."""
    if scheduler:
        from gnd2rdf.pipeline.executors.cluster import cluster_map

        yield from cluster_map(function, items, scheduler)
        return
    rest = iter(items)
    first = list(islice(rest, _FEWEST_FOR_A_POOL if jobs > 1 else 0))
    if len(first) < _FEWEST_FOR_A_POOL:
        yield from map(function, chain(first, rest))
        return
    from gnd2rdf.pipeline.executors.pool import pool_map

    yield from pool_map(function, chain(first, rest), jobs)
