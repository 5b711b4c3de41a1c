"""Applies a selection, to a run or to a store. The ids and links wait in temporary files."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from gnd2rdf.errors import NothingSelectedError
from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import end_of_chain, gnd_id, id_of
from gnd2rdf.model.records import Notice, Place
from gnd2rdf.model.terms import GND
from gnd2rdf.pipeline.id_lists import listed_ids
from gnd2rdf.pipeline.id_set import IdSet
from gnd2rdf.pipeline.newest import NewestVersions
from gnd2rdf.pipeline.selection import Filter, Seen, Selection, Unselected, links_of, normal_id, successor_of
from gnd2rdf.readers.io.sources import name_of

Records = Callable[[Iterable[str] | None], Iterable[Description]]
"""Gives the stored records that have these IRIs, or for None all, in the order of their IRIs."""

_MOST_NAMED = 10
_BATCH_SIZE = 1000


class Selector:
    def __init__(self, selection: Selection) -> None:
        self._selection = selection
        self._notices: list[Notice] = []

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.folder = Path(stack.enter_context(TemporaryDirectory(prefix="gnd2rdf-selection-")))
            self._ids, self._found, self._linked, self._chosen = (
                stack.enter_context(closing(IdSet(self.folder / name)))
                for name in ("ids", "found", "linked", "chosen")
            )
            self._newest = stack.enter_context(closing(NewestVersions(self.folder / "versions")))
            given, file = self._selection.ids, self._selection.ids_file
            self._ids.update(
                map(normal_id, chain(given, listed_ids(file, self._notices.append) if file else ()))
            )
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def filter(self, *, linked: bool = False, in_memory: bool = False) -> Filter:
        """`linked` is for the second reading. `in_memory` is for workers that cannot read the files."""
        chosen = Filter(self._selection.types, None, notes_links=self._selection.with_linked and not linked)
        if self._selection.has_ids:
            chosen = replace(chosen, ids=frozenset(self._ids) if in_memory else self._ids)
        if linked:
            chosen = replace(chosen, linked=frozenset(self._linked) if in_memory else self._linked)
        return chosen

    def note(self, seen: Seen) -> None:
        self._found.update(seen.ids)
        self._newest.add(seen)

    def follow_links(self) -> None:
        """After the first reading: what the newest versions point to, and what that is redirected to."""
        self._linked.update(
            chain.from_iterable(_way_from(link, self._newest.successor) for link in self._newest.links())
        )
        self._newest.clear()

    def unselected(self) -> Iterator[Unselected]:
        versions = self._newest.not_taken()
        while batch := Unselected(islice(versions, _BATCH_SIZE)):
            batch.types = self._selection.types
            yield batch

    def name_outdated(self, on_notice: Callable[[Notice], None]) -> None:
        """For a run that cannot take back what it has written."""
        if listed := _listed(map(id_of, self._newest.taken_when_older())):
            message = f"an older version of {listed} is selected, though the newest has another type"
            on_notice(Notice(Place("gnd2rdf", 0), f"{message}; `load` keeps only the newest"))

    def finish(self, any_taken: bool, on_notice: Callable[[Notice], None]) -> None:
        """Name the ids that no record had, and raise if no record was taken."""
        for notice in self._notices:
            on_notice(notice)
        if listed := _listed(one for one in self._ids if one not in self._found):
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
                return (found for found in records(None) if of_type.takes(found, Seen()))

            self.finish(any(read()), on_notice)
            return read
        # Looking ids up is quick. Local numbers and some outdated ids are found only by reading all records.
        self._choose(_with_successors(records, map(_iri, self._ids)))
        if not ids or any(one not in self._found for one in self._ids):
            self._choose(records(None))
        self._chosen.update(found.iri for found in _with_successors(records, self._linked))
        self.finish(any(self._chosen), on_notice)
        return lambda: records(self._chosen)

    def _choose(self, candidates: Iterable[Description]) -> None:
        chosen, rest = replace(self.filter(), notes_links=False), iter(candidates)
        while batch := list(islice(rest, _BATCH_SIZE)):
            seen = Seen()
            taken = [found for found in batch if chosen.takes(found, seen)]
            self._found.update(seen.ids)
            self._chosen.update(found.iri for found in taken)
            if self._selection.with_linked:
                self._linked.update(links_of(taken))


def _iri(one: str) -> str:
    return GND + one if gnd_id(one) else one


def _listed(ids: Iterator[str]) -> str:
    first = ", ".join(islice(ids, _MOST_NAMED))
    more = sum(1 for _ in ids)
    return f"{first} and {more:,} more" if more else first


def _way_from(start: str, successor: Callable[[str], str | None]) -> list[str]:
    """A link, and each record that its redirects lead through or to."""
    way = []

    def step(one: str) -> str | None:
        way.append(one)
        return successor(one)

    end_of_chain(start, step)
    return way


def _with_successors(records: Records, iris: Iterable[str]) -> Iterator[Description]:
    """The records with these IRIs, and those that they have been merged into."""
    found: list[Description] = []

    def successor(iri: str) -> str | None:
        held = list(records([iri]))
        found.extend(held)
        return successor_of(held[0]) if held else None

    for iri in iris:
        end_of_chain(iri, successor)
        yield from found
        found.clear()
