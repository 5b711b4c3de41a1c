"""Reads RDF files that follow one another as one graph, so that a record cut across two stays whole."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage, Notice, Place
from gnd2rdf.readers import limits
from gnd2rdf.readers.batch import RdfInput
from gnd2rdf.readers.damage import quoted
from gnd2rdf.readers.rdf.grouping import Spool
from gnd2rdf.readers.rdf.parsing import triples_in

T = TypeVar("T")

_BATCH_RECORDS = 300
# As a literal has them: the control characters are escaped, and so is a backslash.
_NOT_IN_XML = re.compile(r"(?<!\\)(?:\\\\)*+\\u(00[01][0-9A-F])|([\ufffe\uffff])")


class Pace:
    """Passes on the number of bytes read. Half of an RDF file's are held back until its records are given."""

    def __init__(self, progress: Callable[[int], None] | None = None) -> None:
        self._progress = progress
        self._held = self._released = 0
        self.is_rdf = False

    def __call__(self, size: int) -> None:
        held = size // 2 if self.is_rdf else 0
        self._held += held
        if self._progress:
            self._progress(size - held)

    def release(self, share: float) -> None:
        due = int(self._held * share)
        if self._progress:
            self._progress(due - self._released)
        self._held, self._released = (self._held, due) if share < 1 else (0, 0)


def collected(
    units: Iterable[T | RdfInput], is_end: Callable[[T], bool], pace: Pace | None = None
) -> Iterator[T | list[Description] | Notice]:
    """Replace the RDF files among `units` by lists of their records. Raises InputError.

    `is_end` knows the unit that follows each source. Of the sources that are read together, only the last
    keeps it, after the records of them all.
    """
    pace = pace or Pace()
    spool: Spool | None = None
    ends: list[T] = []
    has_triples = False
    try:
        for unit in units:
            if isinstance(unit, RdfInput):
                spool = spool or Spool()
                undefined: set[str] = set()
                triples = triples_in(unit.stream, unit.syntax, unit.file, undefined)
                pace.is_rdf = True
                has_triples |= spool.add(triples, unit.file, by_line=unit.syntax in ("ntriples", "nquads"))
                pace.is_rdf = False
                if undefined:
                    keys = ", ".join(map(quoted, sorted(undefined)))
                    source = "the GND ontology" if unit.syntax == "lobid" else "its @context"
                    yield Notice(Place(unit.file, 0), f"keys that {source} lacks are left out: {keys}")
            elif has_triples and is_end(unit):
                ends, has_triples = [unit], False
            elif isinstance(unit, Notice | Damage):
                yield unit
            else:
                if spool:
                    yield from _batches(spool, pace)
                    spool = None
                yield from [*ends, unit]
                ends = []
        if spool:
            yield from _batches(spool, pace)
        yield from ends
    finally:
        if spool:
            spool.close()


def _batches(spool: Spool, pace: Pace) -> Iterator[list[Description] | Notice]:
    batch: list[Description] = []
    size = 0
    for description in spool.descriptions():
        text = "".join([p + o for pairs in description.nodes.values() for p, o in pairs])
        if "\\u00" in text or "\ufffe" in text or "\uffff" in text:
            yield from _control_character(description, text)
        batch.append(description)
        size += len(text)
        if len(batch) == _BATCH_RECORDS or size > 4 * limits.MB:
            yield batch
            pace.release(spool.share_given())
            batch, size = [], 0
    spool.close()
    pace.release(1)
    if batch:
        yield batch


def _control_character(description: Description, text: str) -> Iterator[Notice]:
    if found := _NOT_IN_XML.search(text):
        code = found[1] or f"{ord(found[2]):04X}"
        message = f"{description.iri} has U+{code} in a text; it is kept, but XML output cannot hold it"
        yield Notice(description.place, message)
