"""What `load` and `sync` write to: the embedded store or a remote endpoint."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, Protocol

from gnd2rdf import mapping
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.pipeline.runner import Each
from gnd2rdf.store.updates import Changes
from gnd2rdf.store.versions import Version


class StoreError(Gnd2RdfError):
    """A store cannot be opened, read or written."""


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


class Target(Protocol):
    prepare: Each[Any]
    """Makes of descriptions the versions that `apply` and `load` take. It can run in a worker."""

    def apply(self, versions: Sequence[Version]) -> Changes:
        """Store a batch: all of it or, if this fails, none. It is durable on return."""

    def load(self, batches: Iterable[Sequence[Version]], counts: Counter[str]) -> None:
        """Store any number of batches the fastest way, adding to `counts` what has become durable."""

    def idn_owners(self, idns: Collection[str]) -> Iterable[tuple[str, str]]:
        """(IDN, IRI of a record that has it)."""

    def versions(self, iris: Collection[str]) -> dict[str, Version]:
        """The versions held of these records."""

    def newest(self) -> str:
        """The latest `Version.modified` held, or nothing. It may read every record."""

    def checkpoint(self, key: str) -> str | None:
        """Where the harvest named `key` stopped."""

    def set_checkpoint(self, key: str, value: str) -> None: ...

    def log(self, load: Load) -> None:
        """Note a run, in place of any earlier note with the same `started`."""

    def close(self) -> None: ...


def _now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ")


@contextmanager
def logged(target: Target, command: str, source: str) -> Iterator[Counter[str]]:
    """Log a run before it starts and when it ends. Yields its counts, for the caller to add to."""
    load = Load(command, source, _now(), str(mapping.VERSION))
    target.log(load)
    try:
        yield load.counts
    except BaseException as error:
        load.finished, load.error = _now(), str(error) or "interrupted"
        with suppress(Gnd2RdfError, OSError):
            target.log(load)
        raise
    load.finished = _now()
    target.log(load)
