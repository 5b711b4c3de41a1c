"""What a check in code reports. The validator makes findings of it, with the rule's severity and message."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple, Protocol

from gnd2rdf.dialects import field_label
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import SUBFIELD, Record
from gnd2rdf.model.rows import RowRecord, column_of
from gnd2rdf.validation.locator import Locator

Details = Mapping[str, str | tuple[str, str]]
"""What fills the names in a message template: a text, or one in English and one in German."""

_NO_DETAILS: Details = MappingProxyType({})
# A field is repeated for each of its faults, so an endless one would fill the disk.
_LONGEST_FIELD = 4_000


class Fault(NamedTuple):
    """A fault within one record."""

    rule: str
    """The rule's id, or `id.part`. The fault is dropped if no rule set in use has that rule."""
    field: int | None
    """The index in `Record.fields`."""
    value: str = ""
    details: Details = _NO_DETAILS
    tag: str = ""
    """The field to name where there is no index, such as a missing one."""
    node: str = ""
    """The blank node that has the fault, where the check looked at triples. It tells the field."""
    subfield: str = ""
    """What `{subfield}` names: an element of vocab/format/subfields.tsv, or a code as typed, such as `$p`."""
    position: int = -1
    """The subfield's place in its field, where the check knows it."""
    former_value: str = ""
    """As `Finding.former_value`."""


class Origin(NamedTuple):
    """What a finding says of its record. It holds only texts and numbers, so that it can wait on disk."""

    record: str
    heading: str
    iri: str
    file: str
    number: int
    line: int | None
    dialect: str
    """pica3 for RDF, and marc21 for MARC from outside the GND."""
    record_type: str = ""
    former_record: str = ""
    is_row: bool = False
    """The record is a row of a table, and its fields go by the headings of their columns."""


class LocatedFault(NamedTuple):
    """A fault that is found when its record is no longer in memory."""

    origin: Origin
    rule: str
    tag: str
    line: int | None
    value: str = ""
    details: Details = _NO_DETAILS
    content: str = ""
    """Of the source field, as in `Record.fields`."""
    field: int | None = None
    """The index in `Record.fields`."""


class AcrossRecords(Protocol):
    """The part of a rule set that compares records. It runs in the main process."""

    def add(self, collected: Any) -> None:
        """Take what the rule set's `collect` has made of a batch."""

    def faults(self) -> Iterator[LocatedFault]:
        """Yield the faults, after the last batch. Those of one record come together."""

    def close(self) -> None: ...


def origin_of(description: Description, locator: Locator | None = None) -> Origin:
    locator = locator or Locator(description)
    authority, place = description.authority, description.place
    dialect = (
        "marc21" if authority and authority.outside_gnd and locator.dialect == "marc" else locator.dialect
    )
    return Origin(
        locator.record,
        locator.heading,
        description.iri,
        place.file,
        place.number,
        place.line,
        dialect,
        locator.record_type,
        _number_in_010(authority.record) if authority and authority.outside_gnd else "",
        is_row(description),
    )


def is_row(description: Description) -> bool:
    return description.authority is not None and isinstance(description.authority.record, RowRecord)


def _number_in_010(record: Record) -> str:
    parts = (part for tag, content in record.fields if tag == "010" for part in content.split(SUBFIELD)[1:])
    return ["", *(part[1:].strip() for part in parts if part.startswith("a"))][-1]


def field_place(description: Description, index: int | None) -> tuple[str, int | None]:
    """Tag and line of a source field. Where the field has no line of its own, that of its record."""
    authority = description.authority
    if authority is None or index is None:
        return "", description.place.line
    lines = authority.record.lines
    tag = column_of(authority.record, index) or field_label(authority, index)
    return tag, lines[index] if lines else description.place.line


def field_text(dialect: str, tag: str, content: str) -> str:
    """A field as the source has it, on one line: `548 ## $a 1749 $4 datl`, `060R $a1749$4datl`."""
    start, *subfields = content.split(SUBFIELD)
    if dialect == "pica":
        content = "$".join(part.replace("$", "$$") for part in (start, *subfields))
    elif subfields:
        content = " ".join([start.replace(" ", "#"), *(f"${part[:1]} {part[1:]}" for part in subfields)])
    text = f"{tag} {content}"
    return text if len(text) <= _LONGEST_FIELD else f"{text[:_LONGEST_FIELD]}…"
