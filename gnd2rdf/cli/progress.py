"""Progress with the time left: a bar on a terminal, and elsewhere a line now and then."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from gnd2rdf import readers
from gnd2rdf.pipeline.counts import RunCounts

_SECONDS_BEFORE_A_BAR = 1
_SECONDS_BETWEEN_LINES = 60


def console() -> Console:
    """Standard error for a bar or a spinner, whose control codes `sys.stderr` would escape."""
    return Console(file=sys.__stderr__)


class _Estimate:
    """The time left, by the speed since the start, since a load pauses for each commit."""

    def __init__(self, total: int | None) -> None:
        self._total, self._start = total, time.monotonic()
        self.done = 0

    def seconds(self) -> float:
        return time.monotonic() - self._start

    def share(self) -> str:
        return f"{min(self.done / self._total, 0.99):.0%}, " if self._total else ""

    def __str__(self) -> str:
        if not (self._total and self.done):
            return f"{timedelta(seconds=round(self.seconds()))} so far"
        if self.done >= self._total:
            return "nearly done"
        return f"{timedelta(seconds=round(self.seconds() * (self._total / self.done - 1)))} left"


@contextmanager
def _shown(
    name: Callable[[], str], total: int | None, is_long: Callable[[_Estimate], bool]
) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with each part of `total` that is done."""
    estimate, lines = _Estimate(total), 0
    columns = (
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.description}, {task.fields[left]}", markup=False),
    )
    bar = Progress(*columns, console=console(), transient=True, redirect_stdout=False, refresh_per_second=4)
    task, on_terminal = bar.add_task("", total=total, left=""), sys.stderr.isatty()

    def advance(size: int) -> None:
        nonlocal lines
        estimate.done += size
        if on_terminal:
            bar.update(task, advance=size, description=name(), left=str(estimate))
            if size and is_long(estimate):
                bar.start()
        elif estimate.seconds() >= (lines + 1) * _SECONDS_BETWEEN_LINES:
            lines = int(estimate.seconds() // _SECONDS_BETWEEN_LINES)
            print(f"{name()}, {estimate.share()}{estimate}", file=sys.stderr, flush=True)

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()


@contextmanager
def progress_bar(sources: list[str], counts: RunCounts) -> Iterator[None]:
    """The reading of the input. A bar is shown from the second batch on, so that a short run shows none."""
    with _shown(
        lambda: f"{counts.read:,} records", readers.total_size(sources), lambda _: counts.read > 0
    ) as advance:
        counts.on_progress = advance
        try:
            yield
        finally:
            counts.on_progress = None


def step(name: str, total: int) -> AbstractContextManager[Callable[[int], None]]:
    """A `store.target.Progress`, for what follows the reading."""
    return _shown(lambda: name, total, lambda estimate: estimate.seconds() > _SECONDS_BEFORE_A_BAR)
