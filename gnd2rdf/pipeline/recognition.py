"""Recognising source records by their bytes, so that a store need not have the same record mapped again."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from hashlib import blake2b
from itertools import pairwise
from typing import NamedTuple

from gnd2rdf import __version__, mapping
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.pipeline.counts import Counts
from gnd2rdf.readers import Batch

_CONTENT_AND_PLACE = ("file", "data", "ends", "number", "line")


class SourceRecord(NamedTuple):
    """A source record that gave one description and no message, and what it added to the counts."""

    digest: bytes
    """Of its bytes, and of all else that decides which triples they give."""
    triples: int
    counts: str
    """The other counts, as a text that many records share."""


Recognise = Callable[[list[bytes]], dict[bytes, SourceRecord]]
"""Gives the origin of those digests whose records need no work. It is called in the main process."""


@dataclass
class SiftedBatch:
    """A batch with the digest of each piece, and the origins of those that were recognised."""

    batch: Batch
    digests: list[bytes]
    known: dict[bytes, SourceRecord]

    def pieces(self) -> Iterator[SourceRecord | tuple[bytes, Batch]]:
        """In order: the origin of a recognised piece; of any other, its digest and a batch of it alone."""
        batch, line = self.batch, self.batch.line
        for index, (start, end) in enumerate(pairwise([0, *batch.ends])):
            data, digest = batch.data[start:end], self.digests[index]
            yield self.known.get(digest) or (
                digest,
                replace(batch, data=data, ends=[len(data)], number=batch.number + index, line=line),
            )
            if line:
                line += data.count(b"\n")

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


def origin_of(digest: bytes, counts: Counts) -> SourceRecord:
    """The origin of a piece, from the counts of that piece alone."""
    others = tuple(
        (name, tuple(sorted(value.items())) if isinstance(value, dict) else value)
        for name, value in vars(counts).items()
        if value and name != "triples"
    )
    return SourceRecord(digest, counts.triples, _encoded(others))


_encoded = lru_cache(maxsize=4096)(json.dumps)


@lru_cache(maxsize=4096)
def _decoded(text: str) -> list[tuple[str, object, int]]:
    """(Name of a count, key within it or None, number)."""
    return [
        (name, tuple(key) if isinstance(key, list) else key, count)
        for name, value in json.loads(text)
        for key, count in (value if isinstance(value, list) else [(None, value)])
    ]
