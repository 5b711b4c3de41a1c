"""What is done with one batch, maybe in another process: parse, interpret, map, select, and work."""

import gc
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, Generic, TypeVar, cast

from gnd2rdf import dialects, mapping, readers
from gnd2rdf.errors import Gnd2RdfError, InputError, unexpected
from gnd2rdf.mapping.profiles import reshape, with_shared_nodes
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage, Notice, Record
from gnd2rdf.model.rows import RowRecord
from gnd2rdf.pipeline.counts import NOT_SELECTED, TABLE, Counts
from gnd2rdf.pipeline.pieces import Entry, Piece, one_by_one
from gnd2rdf.pipeline.recognition import SiftedBatch, SourceRecord
from gnd2rdf.pipeline.selection import Filter, Seen
from gnd2rdf.pipeline.settings import Settings

T = TypeVar("T")
Work = Callable[[list[Description]], T]
"""If it raises for a batch, it is called again for each record, so it must have no side effects."""

# These end the run. Anything else, a panic in a compiled library too, is the fault of one record.
_FATAL = (Gnd2RdfError, MemoryError, OSError, ImportError, KeyboardInterrupt, SystemExit)
_GROUP_SIZE = 32
"""Records go through a step in groups of this size, which keeps its code in the processor's caches."""


class Streaming(ABC, Generic[T]):
    """Work that takes a batch as an iterator. Freeing each record before the next is made is faster."""

    @abstractmethod
    def __call__(self, batch: Iterable[Description]) -> T: ...


@dataclass(frozen=True)
class Each(Streaming[list[T]]):
    """Work that calls a function with each record and returns the results as a list."""

    function: Callable[[Description], T]
    keeps_newest: bool = False
    """True if the results go into a store. Under a selection, `Unselected` batches then follow them."""

    def __call__(self, batch: Iterable[Description]) -> list[T]:
        return list(map(self.function, batch))


@dataclass
class EndOfInput:
    name: str


Event = Damage | Notice | EndOfInput | InputError
# What cannot be cut as bytes (RDF, and records that the caller holds) is batched as a list.
Batch = readers.Batch | list[Description] | list[Record | Damage]
_Item = Record | Description | Damage | Notice
Unit = Batch | SiftedBatch | Event


@dataclass
class Outcome(Generic[T]):
    results: list[T] = field(default_factory=list)
    counts: Counts = field(default_factory=Counts)
    events: list[Event] = field(default_factory=list)
    seen: Seen = field(default_factory=Seen)


class PieceWork(ABC, Generic[T]):
    """Work on the records of a batch as they were read, title records too. It counts what it has written."""

    @property
    def needs_descriptions(self) -> bool:
        return False

    @abstractmethod
    def __call__(self, pieces: list[Piece], outcome: Outcome[Any]) -> T: ...


@dataclass(frozen=True)
class Job(Generic[T]):
    """The function that executors call with each batch or event."""

    work: Work[T] | PieceWork[T]
    settings: Settings
    filter: Filter | None = None

    def __call__(self, unit: Unit) -> Outcome[T]:
        if not isinstance(unit, list | readers.Batch | SiftedBatch):
            return Outcome(events=[unit])
        # A batch makes many small containers and no cycles, so the collector would only cost time.
        collecting = gc.isenabled()
        gc.disable()
        try:
            return self._outcome(unit, careful=False)
        except _FATAL:
            raise
        except BaseException:
            return self._outcome(unit, careful=True)
        finally:
            if collecting:
                gc.enable()

    def _outcome(self, batch: Batch | SiftedBatch, careful: bool) -> Outcome[T]:
        if isinstance(batch, SiftedBatch):
            return self._sifted_outcome(batch, careful)
        outcome: Outcome[T] = Outcome()
        if isinstance(self.work, PieceWork):
            outcome.results.append(self.work(list(self._pieces(batch, outcome, careful)), outcome))
            return outcome
        found = self._descriptions(batch, outcome, careful)
        if first := next(found, None):
            rest, work = chain([first], found), self.work
            outcome.results.append(work(rest) if isinstance(work, Streaming) else work(list(rest)))
        return outcome

    def _pieces(self, batch: Batch, outcome: Outcome[T], careful: bool) -> Iterator[Piece]:
        """When `careful`, each piece is first tried alone, and one that fails is reported as damaged."""
        parts: Iterable[Batch] = (
            cast("list[Batch]", [[item] for item in batch]) if isinstance(batch, list) else one_by_one(batch)
        )
        for part in parts:
            items: list[_Item] = list(part if isinstance(part, list) else readers.parse(part))
            if careful:
                items = [self._failure(item, part) or item for item in items]
            piece = self._piece(items, part, outcome)
            yield piece
            if piece.is_damaged and self.settings.strict:
                return

    def _piece(self, items: list[_Item], batch: Batch, outcome: Outcome[T]) -> Piece:
        piece = Piece(None if isinstance(batch, list) else batch)
        for item in items:
            if isinstance(item, Record):
                piece.records.append(item)
                piece.entries += filter(None, [self._entry(item, outcome)])
            elif isinstance(item, Damage | Notice):
                piece.is_damaged |= isinstance(item, Damage)
                outcome.events.append(item)
        return piece

    def _entry(self, record: Record, outcome: Outcome[T]) -> Entry | None:
        """None for a record that is not selected."""
        try:
            authority = dialects.interpret(record, self.settings.mapping)
        except dialects.NoAuthorityError as reason:
            if self.filter:
                outcome.counts.skipped[str(reason)] += 1
            return None if self.filter else Entry(record, other=str(reason))
        if not (self.filter or cast("PieceWork[T]", self.work).needs_descriptions):
            return Entry(record, authority)
        # What the mapping does not understand is written all the same, so it is not counted.
        uncounted: Outcome[T] = Outcome(seen=outcome.seen)
        description = self._described(authority, uncounted)
        outcome.counts.skipped.update(uncounted.counts.skipped)
        return Entry(record, authority, description) if description else None

    def _sifted_outcome(self, sifted: SiftedBatch, careful: bool) -> Outcome[Any]:
        """Work on each piece that was not recognised, and note its origin if it gave one record alone."""
        outcome: Outcome[list[Any]] = Outcome([[]], sifted.known_counts())
        for group in _groups(self._sifted_pieces(sifted, outcome, careful)):
            done = iter(cast("Work[list[Any]]", self.work)([found for found, _ in group if found]))
            for found, origin in group:
                if not found:  # recognised, so it needed no work
                    outcome.results[0].append(origin)
                elif origin:  # can be recognised next time
                    outcome.results[0].append((next(done), origin))
                else:
                    outcome.results[0].append(next(done))
        return outcome

    def _sifted_pieces(
        self, sifted: SiftedBatch, outcome: Outcome[Any], careful: bool
    ) -> Iterator[tuple[Description | None, SourceRecord | None]]:
        for piece in sifted.pieces():
            if isinstance(piece, SourceRecord):
                yield None, piece
                continue
            own: Outcome[T] = Outcome()
            found = list(self._descriptions(piece, own, careful))
            outcome.counts.add(own.counts)
            outcome.events += own.events
            yield from zip(found, sifted.origins(piece, found, own.counts, own.events), strict=True)
            if self.settings.strict and any(isinstance(event, Damage) for event in own.events):
                return

    def _descriptions(self, batch: Batch, outcome: Outcome[T], careful: bool) -> Iterator[Description]:
        counts = outcome.counts
        for description in with_shared_nodes(self._records(batch, outcome, careful), self.settings.mapping):
            counts.converted += 1
            counts.triples += description.size
            yield description

    def _records(self, batch: Batch, outcome: Outcome[T], careful: bool) -> Iterator[Description]:
        """When `careful`, each record is first tried alone, and one that fails is reported as damaged."""
        items: Iterable[_Item] = batch if isinstance(batch, list) else readers.parse(batch)
        if careful:
            items = (self._failure(item, batch) or item for item in items)
        return self._mapped(items, outcome)

    def _mapped(self, items: Iterable[_Item], outcome: Outcome[T]) -> Iterator[Description]:
        for group in _groups(items):
            for item in [
                self._interpreted(one, outcome) if isinstance(one, Record) else one for one in group
            ]:
                if isinstance(item, (Damage, Notice)):
                    outcome.events.append(item)
                    if self.settings.strict and isinstance(item, Damage):
                        return
                elif item and (description := self._described(item, outcome)):
                    yield description

    def _interpreted(self, record: Record, outcome: Outcome[T]) -> Authority | None:
        """None for a record that is no authority record."""
        try:
            return dialects.interpret(record, self.settings.mapping)
        except dialects.NoAuthorityError as reason:
            outcome.counts.skipped[str(reason)] += 1
            return None

    def _described(self, item: Authority | Description, outcome: Outcome[T]) -> Description | None:
        """None for a record that is not selected."""
        counts, options = outcome.counts, self.settings.mapping
        chosen, seen = self.filter, outcome.seen
        if chosen and isinstance(item, Authority) and chosen.rules_out(item, options.base_uri, seen):
            counts.skipped[NOT_SELECTED] += 1
            return None
        description = (
            mapping.describe(item, options) if isinstance(item, Authority) else reshape(item, options)
        )
        if chosen and not chosen.takes(description, seen):
            counts.skipped[NOT_SELECTED] += 1
            return None
        if isinstance(item, Authority):
            counts.read_as[item.read_as] += 1
            record = item.record
            for index, code in description.unmapped:
                if isinstance(record, RowRecord) and record.columns[index]:
                    counts.not_mapped[TABLE, f'column "{record.columns[index]}"', ""] += 1
                else:
                    counts.not_mapped[record.dialect, record.fields[index][0], code] += 1
        return description

    def _failure(self, item: _Item, batch: Batch) -> Damage | None:
        if isinstance(item, Damage | Notice):
            return None
        try:
            if isinstance(self.work, PieceWork):
                self.work([self._piece([item], batch, Outcome())], Outcome())
            else:
                for description in self._mapped([item], Outcome()):
                    self.work([description])
        except _FATAL:
            raise
        except BaseException as error:
            kind, message = "internal error", f"skipped for {unexpected(error)}; please report this record"
            if isinstance(batch, readers.Batch):
                return readers.rejected(batch, item.place, kind, message)
            if isinstance(item, Record):
                return Damage(item.place, kind, message)
            return Damage(item.place, kind, message, item.iri, item.ntriples().encode(errors="replace"))
        return None


def _groups(items: Iterable[T]) -> Iterator[list[T]]:
    rest = iter(items)
    while group := list(islice(rest, _GROUP_SIZE)):
        yield group
