"""A batch of whole records as bytes, and its parsing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import BinaryIO, Protocol, cast

from gnd2rdf.model.records import Damage, Notice, Place, Record
from gnd2rdf.readers.damage import Unreadable
from gnd2rdf.readers.formats import MODULES

Item = Record | Damage | Notice


@dataclass(slots=True)
class Batch:
    file: str
    format: str
    data: bytes
    ends: list[int]
    """Cuts `data` into pieces: a record each, with whatever stands between the records."""
    number: int
    """Of the first record."""
    line: int | None
    """Of the first byte, where lines tell the records apart."""
    encoding: str
    dialect: str | None
    assumed: bool
    """The dialect was detected, so a record may prove to be in another."""


@dataclass(slots=True)
class RdfInput:
    """A file of RDF. The stream is open until the next item is asked for."""

    file: str
    syntax: str
    stream: BinaryIO
    member: bool = False
    """It was found in a folder or an archive; the user did not name it."""


class Reader(Protocol):
    """What the module of a serialisation offers."""

    END: bytes
    """Parts a rejected record from the next."""

    def ends(self, data: bytes, /) -> list[int]:
        """The offsets at which one piece is known to end and the next begins. `data` starts with a piece."""

    def read(self, piece: bytes, place: Place, batch: Batch, /) -> Iterable[Item]:
        """Raises Unreadable to reject the whole piece."""


def reader_of(format: str) -> Reader:
    return cast(Reader, import_module(f"gnd2rdf.readers.{MODULES[format]}"))


def parse(batch: Batch) -> Iterator[Item]:
    """The records of a batch in order, with a Damage in the place of each that cannot be read."""
    reader = reader_of(batch.format)
    read, data, line, start = reader.read, batch.data, batch.line, 0
    for number, end in enumerate(batch.ends, batch.number):
        piece = data[start:end]
        place = Place(batch.file, number, line)
        try:
            yield from read(piece, place, batch)
        except Unreadable as error:
            yield error.damage(piece, place, reader.END)
        start = end
        if line:
            line += piece.count(b"\n")


def further(place: Place, before: bytes) -> Place:
    """The place that is reached after the bytes `before`."""
    return Place(place.file, place.number, place.line and place.line + before.count(b"\n"))
