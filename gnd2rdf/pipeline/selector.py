"""Applies a selection, to a run or to a store. The ids and links wait in temporary files."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from gnd2rdf.errors import NothingSelectedError
from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.records import Notice, Place
from gnd2rdf.model.terms import GND, iri_of, term
from gnd2rdf.pipeline.id_set import IdSet
from gnd2rdf.pipeline.selection import Filter, Selection, links_of
from gnd2rdf.readers.io.sources import name_of

Records = Callable[[Iterable[str] | None], Iterable[Description]]
"""Gives the stored records that have these IRIs, or for None all, in the order of their IRIs."""

_REPLACED_BY = term("dcterms:isReplacedBy")
_MOST_NAMED = 10
_BATCH_SIZE = 300


class Selector:
    def __init__(self, selection: Selection) -> None:
        self._selection = selection

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.folder = Path(stack.enter_context(TemporaryDirectory(prefix="gnd2rdf-selection-")))
            self._ids, self.found, self.linked, self._chosen = (
                stack.enter_context(closing(IdSet(self.folder / name)))
                for name in ("ids", "found", "linked", "chosen")
            )
            self._ids.update(self._selection.all_ids())
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def filter(self, *, linked: bool = False, in_memory: bool = False) -> Filter:
        """`in_memory` is for workers on other machines, which cannot read the files."""
        chosen = Filter(self._selection.types, None)
        if self._selection.has_ids:
            chosen = replace(chosen, ids=frozenset(self._ids) if in_memory else self._ids)
        if linked:
            chosen = replace(chosen, linked=frozenset(self.linked) if in_memory else self.linked)
        return chosen

    def finish(self, any_taken: bool, on_notice: Callable[[Notice], None]) -> None:
        """Name the ids that no record had, and raise if no record was taken."""
        missing = (one for one in self._ids if one not in self.found)
        if first := list(islice(missing, _MOST_NAMED)):
            more = sum(1 for _ in missing)
            listed = ", ".join(first) + (f" and {more:,} more" if more else "")
            file = name_of(self._selection.ids_file) if self._selection.ids_file else "gnd2rdf"
            on_notice(Notice(Place(file, 0), f"no record was found for {listed}"))
        if not any_taken:
            given = ["--type"] * bool(self._selection.types) + ["the ids"] * self._selection.has_ids
            raise NothingSelectedError(f"no record is selected; check {' and '.join(given)}")

    def choose_stored(
        self, records: Records, on_notice: Callable[[Notice], None]
    ) -> Callable[[], Iterable[Description]]:
        """Select among the records of a store. Return a function that reads the selected ones."""
        ids = self._selection.has_ids
        if not ids and not self._selection.with_linked:
            of_type = self.filter()

            def read() -> Iterator[Description]:
                return (found for found in records(None) if of_type.takes(found, listed=False))

            self.finish(any(read()), on_notice)
            return read
        # Looking ids up is quick. Local numbers and some outdated ids are found only by reading all records.
        self._choose(_with_successors(records, map(_iri, self._ids)))
        if not ids or any(one not in self.found for one in self._ids):
            self._choose(records(None))
        self._chosen.update(found.iri for found in _with_successors(records, self.linked))
        self.finish(any(self._chosen), on_notice)
        return lambda: records(self._chosen)

    def _choose(self, candidates: Iterable[Description]) -> None:
        chosen, rest = self.filter(), iter(candidates)
        while batch := [(found, chosen.listed_as(found)) for found in islice(rest, _BATCH_SIZE)]:
            taken = [found for found, ids in batch if chosen.takes(found, bool(ids))]
            self.found.update(one for _, ids in batch for one in ids)
            self._chosen.update(found.iri for found in taken)
            if self._selection.with_linked:
                self.linked.update(links_of(taken))


def _iri(one: str) -> str:
    return GND + one if gnd_id(one) else one


def _with_successors(records: Records, iris: Iterable[str]) -> Iterator[Description]:
    """The records with these IRIs, and those that they have been merged into."""
    for description in records(iris):
        yield description
        own = next(iter(description.nodes.values()))
        if successors := [iri_of(value) for name, value in own if name == _REPLACED_BY]:
            yield from records(successors)
