"""The progress bar, for a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

from gnd2rdf import readers
from gnd2rdf.pipeline.counts import RunCounts


def console() -> Console:
    """Standard error for a bar or a spinner, whose control codes `sys.stderr` would escape."""
    return Console(file=sys.__stderr__)


@contextmanager
def progress_bar(sources: list[str], counts: RunCounts) -> Iterator[None]:
    """Show a bar from the second batch of records on, so that a short run shows none."""
    bar = Progress(
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.fields[records]:,} records"),
        TimeRemainingColumn(),
        console=console(),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    task = bar.add_task("", total=readers.total_size(sources), records=0)

    def advance(size: int) -> None:
        if counts.read and size:
            bar.start()
        bar.update(task, advance=size, records=counts.read)

    counts.on_progress = advance
    try:
        yield
    finally:
        counts.on_progress = None
        bar.stop()
