"""A batch of whole records as bytes, and its parsing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import BinaryIO, Protocol, cast

from gnd2rdf.errors import unexpected
from gnd2rdf.model.records import Damage, Notice, Place, Record
from gnd2rdf.readers.damage import Unreadable
from gnd2rdf.readers.formats import MODULES
from gnd2rdf.readers.io.decode import Saved
from gnd2rdf.readers.marc import records as marc_records

Item = Record | Damage | Notice


@dataclass(slots=True)
class Batch:
    file: str
    format: str
    data: bytes
    ends: list[int]
    """The offset in `data` at which each piece ends. A piece is a record and the text around it.

    Only the white space at the end of a file follows the last one.
    """
    number: int
    """The number of the first record in its file."""
    line: int | None
    """The line of the first byte, or None if records are located by number."""
    encoding: str
    dialect: str | None
    assumed: bool
    """True if the dialect was detected, not named by the user. A record may then be in another."""
    convention: str | None = None
    """What the user said of MARC 21 records; see `Record.convention`."""
    saved: Saved = Saved()  # noqa: RUF009


@dataclass(slots=True)
class RdfInput:
    """A file of RDF. The stream is open until the next item is asked for."""

    file: str
    syntax: str
    stream: BinaryIO
    member: bool = False
    """True if it was found in a folder or an archive; the user did not name it."""


class Reader(Protocol):
    """The interface of each module in `formats.MODULES`."""

    END: bytes
    """The separator between rejected records."""

    def ends(self, data: bytes, /) -> list[int]:
        """The offsets at which one piece is known to end and the next begins. `data` starts with a piece."""

    def read(self, piece: bytes, place: Place, batch: Batch, /) -> Iterable[Item]:
        """Parse one piece. Raises Unreadable to reject all of it."""


_HASH = ord("#")
"""One byte is found much faster than two."""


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
            for item in read(piece, place, batch):
                if isinstance(item, Record) and item.dialect != "pica":
                    try:
                        marc_records.finish(item, batch.convention, _HASH in piece and b"#x" in piece)
                    except Unreadable as error:
                        item = error.damage(piece, item.place, reader.END)
                yield item
        except Unreadable as error:
            yield error.damage(piece, place, reader.END)
        except MemoryError:
            raise
        except Exception as error:
            yield Unreadable("internal error", unexpected(error)).damage(piece, place, reader.END)
        start = end
        if line:
            line += piece.count(b"\n")


def rejected(batch: Batch, place: Place, kind: str, message: str) -> Damage:
    """The Damage, with its bytes, for a record that was parsed from this batch and failed later."""
    index = place.number - batch.number
    piece = batch.data[batch.ends[index - 1] if index else 0 : batch.ends[index]]
    return Unreadable(kind, message).damage(piece, place, reader_of(batch.format).END)


def advanced(place: Place, before: bytes) -> Place:
    """The place that is reached after the bytes `before`."""
    return Place(place.file, place.number, place.line and place.line + before.count(b"\n"))
