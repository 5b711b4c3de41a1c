"""Records with the bytes that they were read from, for work that writes records again."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from gnd2rdf import readers
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.formats import MODULES


@dataclass(slots=True)
class Entry:
    """A record that was read and selected."""

    record: Record
    authority: Authority | None = None
    description: Description | None = None
    other: str = ""
    """What the record is if it is no authority record, such as `title record`."""


@dataclass(slots=True)
class Piece:
    """As a rule one record and the text around it. It has no entry if that is damaged or not selected."""

    batch: readers.Batch | None
    """A batch of this piece alone; None for a record that was given in memory."""
    entries: list[Entry] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    """All that were read, selected or not."""
    is_damaged: bool = False

    @property
    def data(self) -> bytes:
        return self.batch.data if self.batch else b""

    @property
    def is_one_record(self) -> bool:
        return self.batch is not None and len(self.records) == 1 and not self.is_damaged

    def verbatim(self) -> list[Record]:
        """The entries' records as the source spells them: not composed, and with the blanks around values."""
        read = [entry.record for entry in self.entries]
        if not (read and self.batch and self.batch.format in MODULES):
            return read
        with fields.verbatim():
            sources = [item for item in readers.parse(self.batch) if isinstance(item, Record)]
        pairs = zip(self.records, sources, strict=False)
        same = {id(one): source for one, source in pairs if len(one.fields) == len(source.fields)}
        return [same.get(id(record), record) for record in read]

    def rejected(self, entry: Entry, kind: str, message: str) -> Damage:
        """The report on a record that was read, but cannot be worked on."""
        place, authority = entry.record.place, entry.authority
        damage = (
            readers.rejected(self.batch, place, kind, message) if self.batch else Damage(place, kind, message)
        )
        damage.record_id = (authority and (authority.gnd_id or authority.control_number)) or damage.record_id
        return damage


def one_by_one(batch: readers.Batch) -> Iterator[readers.Batch]:
    """A batch for each piece. The last one also gets the white space at the end of the file."""
    start, line = 0, batch.line
    for index, end in enumerate(batch.ends):
        data = batch.data[start : None if end == batch.ends[-1] else end]
        yield replace(batch, data=data, ends=[end - start], number=batch.number + index, line=line)
        start = end
        if line:
            line += data.count(b"\n")
