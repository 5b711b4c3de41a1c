"""What `load` and `sync` write to: the embedded store or a remote endpoint."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, Protocol

from gnd2rdf.errors import Gnd2RdfError

# A command that only reads a store starts sooner without the pipeline and the rules of updating.
if TYPE_CHECKING:
    from gnd2rdf.pipeline.recognition import Recognise
    from gnd2rdf.pipeline.runner import Each
    from gnd2rdf.store.deletions import Deletion
    from gnd2rdf.store.updates import Changes
    from gnd2rdf.store.versions import Version


WITH_SELECTION = "\0"
"""Stands between an input's name and the options that select from it. No path has this character."""


class StoreError(Gnd2RdfError):
    """A store cannot be opened, read or written."""


class NoGraphError(StoreError):
    """SPARQL was asked of a store that has no graph."""


@dataclass
class Load:
    """One run of `load` or `sync`."""

    command: str
    source: str
    """The input files, or the address harvested."""
    started: str
    """UTC, with microseconds; it identifies the run."""
    mapping: str
    """The version of the mapping."""
    finished: str = ""
    """Empty while it runs, and for ever if it was killed."""
    error: str = ""
    counts: Counter[str] = field(default_factory=Counter)
    pending: list[str] = field(default_factory=list)
    """The inputs that it has not read to their end, and that no later run has. Empty once dismissed."""
    completes: list[str] = field(default_factory=list)
    """What it takes off the `pending` of earlier runs if it succeeds."""

    def has_read(self, pending: str) -> bool:
        """Whether this run read that input with the same selection, or with none."""
        return pending in self.completes or pending.partition(WITH_SELECTION)[0] in self.completes


class Target(Protocol):
    prepare: "Each[Any]"
    """Makes of descriptions the versions that `apply` and `load` take. It can run in a worker."""
    recognise: "Recognise | None" = None
    """For the pipeline, if the store can tell the source records that it holds already."""

    def apply(self, versions: Sequence["Version"]) -> "Changes":
        """Store a batch: all that is not refused or, if this fails, none. It is durable on return."""

    def delete(self, deletions: Sequence["Deletion"]) -> "Changes":
        """Store deletions that come without a record. They also hold for a record that arrives later."""

    def load(
        self, batches: Iterable[Sequence[Any]], counts: Counter[str], on_notice: Callable[[str], None] = ...
    ) -> None:
        """Store the pipeline's results the fastest way, adding to `counts` what has become durable.

        `on_notice` is told of each record that is refused, and of the `Changes.notices`.
        """

    def newest(self) -> str:
        """The latest `Version.modified` held, or nothing. It may read every record."""

    def checkpoint(self, key: str) -> str | None:
        """Where the harvest named `key` stopped."""

    def set_checkpoint(self, key: str, value: str) -> None: ...

    def log(self, load: Load) -> None:
        """Note a run, in place of any earlier note with the same `started`."""

    def close(self) -> None: ...


Progress = Callable[[str, int], AbstractContextManager[Callable[[int], None]]]
"""Given the name and the size of a long step, it offers a function to call with each part that is done."""


def unseen(_name: str, _size: int) -> AbstractContextManager[Callable[[int], None]]:
    """For a caller that shows no progress."""
    return nullcontext(lambda _done: None)


def ignore(_message: str) -> None:
    """For a caller that wants no messages."""


def _now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ")


@contextmanager
def logged(
    target: Target, command: str, source: str, reads: Sequence[str] = (), completes: Sequence[str] = ()
) -> Iterator[Counter[str]]:
    """Log a run before it starts and when it ends. Yields its counts, for the caller to add to.

    If it is cut short, it stays unfinished until later runs have completed all that it `reads`. By default
    it reads and completes its `source`.
    """
    from gnd2rdf import mapping

    load = Load(command, source, _now(), mapping.VERSION)
    load.pending, load.completes = list(reads or [source]), list(completes if reads else [source])
    target.log(load)
    try:
        yield load.counts
    except BaseException as error:
        load.finished, load.error = _now(), str(error) or "interrupted"
        if command == "load" and not load.counts.total():
            load.pending = []  # it changed nothing, and has said so itself
        with suppress(Gnd2RdfError, OSError):
            target.log(load)
        raise
    load.finished, load.pending = _now(), []
    target.log(load)
