"""Records as the readers deliver them: tags and subfields, with no meaning attached yet."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

SUBFIELD = "\x1f"

Field = tuple[str, str]
"""Tag and content. The content stays one string, so that a field nobody asks for is never split.

marc, aleph  two indicators, then SUBFIELD + code + value for each subfield: ("400", "1 \\x1faBarnes, Susan").
             The leader (tag "LDR", 24 characters) and the control fields 00X are plain text.
pica         SUBFIELD + code + value for each subfield; a non-zero occurrence follows the tag: "047A/03".
pica3        the line after tag and blank, as typed: ("430", "FAZ$4abku").

Content is NFC, has no trailing blank, and has no C0 control character but SUBFIELD. For writing, a record is
read again with `readers.fields.verbatim`, which neither composes nor trims.
"""


def is_control_field(tag: str) -> bool:
    """Whether a MARC or Aleph field is plain text, without indicators and subfields."""
    return tag.startswith("00") or tag == "LDR"


@dataclass(slots=True)
class Place:
    """Where a record stands in the input."""

    file: str
    number: int
    """Counts the records of the file from 1, damaged ones included. 0 stands for the file as a whole."""
    line: int | None = None
    """The record's first line, in a format that has lines."""

    @property
    def position(self) -> int:
        """The line where the format has lines, else the record's number."""
        return self.line or self.number

    def __str__(self) -> str:
        if self.line:
            return f"{self.file}:{self.line}"
        return f"{self.file}:#{self.number}" if self.number else self.file


@dataclass(slots=True)
class Record:
    dialect: str
    """What tags and subfields mean: marc, pica, pica3 or aleph."""
    fields: list[Field]
    place: Place
    lines: list[int] | None = None
    """The line of each field, in a format with one field a line."""
    convention: str | None = None
    """`gnd` or `plain`, where the user has said whose rules a MARC 21 record follows."""
    system_number: str = ""
    """The number before each line of Aleph sequential."""


class Change(NamedTuple):
    """A field of a record is replaced or deleted, or a new one is put before it."""

    position: int
    """The index in `Record.fields`."""
    field: Field | None
    insert: bool = False


def changed_fields(fields: list[Field], changes: Iterable[Change]) -> list[Field]:
    result: list[list[Field]] = [[] for _ in fields]
    kept: list[Field | None] = list(fields)
    for position, field, insert in changes:
        if insert and field:
            result[position].append(field)
        else:
            kept[position] = field
    return [field for before, own in zip(result, kept, strict=True) for field in (*before, own) if field]


@dataclass(slots=True)
class Damage:
    """Input that could not be read. Reading goes on after it."""

    place: Place
    kind: str
    """A few fixed words under which such damage is counted, such as "invalid tag"."""
    message: str
    """Cause and remedy."""
    record_id: str = ""
    data: bytes = b""
    """The skipped bytes, in a form that can be mended and read again."""

    def __str__(self) -> str:
        record = f" record {self.record_id}:" if self.record_id else ""
        return f"{self.place}:{record} {self.message}"


@dataclass(slots=True)
class Notice:
    """Something a reader had to assume, such as a code page. It is shown, and nothing was skipped."""

    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"
