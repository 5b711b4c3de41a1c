"""Recognising source records by their bytes, so that a store need not have the same record mapped again."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from hashlib import blake2b
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from gnd2rdf import __version__, mapping
from gnd2rdf.model.description import Description
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import Place
from gnd2rdf.pipeline.counts import Counts
from gnd2rdf.readers import Batch

_CONTENT_AND_PLACE = ("file", "data", "ends", "number", "line")
_GROUP = 8
"""So many pieces are mapped together, which is quicker than one by one."""


class SourceRecord(NamedTuple):
    """A source record that gave one description and no message, and what it added to the counts."""

    digest: bytes
    """Of its bytes, and of all else that decides which triples they give."""
    triples: int
    counts: str
    """The other counts, as a text that many records share."""
    place: str = ""
    """Where it stands in this run, if it was recognised."""


Recognise = Callable[[list[bytes]], dict[bytes, SourceRecord]]
"""Gives the origin of those digests whose records need no work. It is called in the main process."""


@dataclass
class SiftedBatch:
    """A batch with the digest of each piece, and the origins of those that were recognised."""

    batch: Batch
    digests: list[bytes]
    known: dict[bytes, SourceRecord]

    def pieces(self) -> Iterator[SourceRecord | Batch]:
        """In order: the origin of each recognised piece, and batches of the pieces between them."""
        batch, line, starts = self.batch, self.batch.line, [0, *self.batch.ends]
        for _, group in groupby(range(len(self.digests)), self._group_of):
            first, *others = group
            start, ends = starts[first], batch.ends[first : first + 1 + len(others)]
            data, number = batch.data[start : ends[-1]], batch.number + first
            if known := self.known.get(self.digests[first]):
                # Without the bytes the line is not known.
                place = Place(batch.file, number, line if batch.data else None)
                yield SourceRecord(known.digest, known.triples, known.counts, str(place))
            else:
                yield replace(batch, data=data, ends=[end - start for end in ends], number=number, line=line)
            if line:
                line += data.count(b"\n")

    def _group_of(self, index: int) -> int:
        return -1 - index if self.digests[index] in self.known else index // _GROUP

    def origins(
        self, part: Batch, found: list[Description], counts: Counts, events: list[Any]
    ) -> list[SourceRecord | None]:
        """For each description from a batch of `pieces`, its origin if its piece gave nothing else."""
        numbers = Counter([one.place.number for one in found])
        with_events = {event.place.number for event in events}
        is_clear = counts.read == len(part.ends) and min(with_events, default=part.number) >= part.number
        return [
            _origin_of(self.digests[number - self.batch.number], one)
            if is_clear and numbers[number := one.place.number] == 1 and number not in with_events
            else None
            for one in found
        ]

    def known_counts(self) -> Counts:
        """What the recognised pieces would have added to the counts."""
        origins = [origin for digest in self.digests if (origin := self.known.get(digest))]
        total = Counts(triples=sum(origin.triples for origin in origins))
        for text, times in Counter(origin.counts for origin in origins).items():
            for name, key, count in _decoded(text):
                if key is None:
                    setattr(total, name, getattr(total, name) + count * times)
                else:
                    getattr(total, name)[key] += count * times
        return total


def sift(batch: Batch, options: MappingOptions, recognise: Recognise) -> SiftedBatch:
    reading = [getattr(batch, field.name) for field in fields(batch) if field.name not in _CONTENT_AND_PLACE]
    key = blake2b(ascii((__version__, mapping.VERSION, options, reading)).encode()).digest()
    data = memoryview(batch.data)
    digests = [blake2b(data[a:b], key=key, digest_size=12).digest() for a, b in pairwise([0, *batch.ends])]
    known = recognise(digests)
    if all(digest in known for digest in digests):
        batch = replace(batch, data=b"")  # nothing is left to parse, so no worker needs the bytes
    return SiftedBatch(batch, digests, known)


def _origin_of(digest: bytes, description: Description) -> SourceRecord | None:
    if (authority := description.authority) is None:
        return None
    dialect, fields = authority.record.dialect, authority.record.fields
    not_mapped = sorted([(dialect, fields[index][0], code) for index, code in description.unmapped])
    return SourceRecord(digest, description.size, _encoded(authority.read_as, tuple(not_mapped)))


@lru_cache(maxsize=4096)
def _encoded(read_as: str, not_mapped: tuple[tuple[str, str, str], ...]) -> str:
    counts = [
        ("converted", 1),
        ("read_as", [(read_as, 1)]),
        ("not_mapped", list(Counter(not_mapped).items())),
    ]
    return json.dumps(counts)


@lru_cache(maxsize=4096)
def _decoded(text: str) -> list[tuple[str, object, int]]:
    """(Name of a count, key within it or None, number)."""
    return [
        (name, tuple(key) if isinstance(key, list) else key, count)
        for name, value in json.loads(text)
        for key, count in (value if isinstance(value, list) else [(None, value)])
    ]
