"""What a record format must offer, and what its writers share."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from gnd2rdf.model.records import SUBFIELD, Field, Record, is_control_field

MARC = ("marc",)
MARC_OR_ALEPH = ("marc", "aleph")
PICA = ("pica", "pica3")

LEADER = "00000nz  a2200000n  4500"
"""For a typed record that has none: a new, complete authority record in Unicode."""

Losses = Counter[str]
"""What a format has no way to say, by field or subfield."""


class Unwritable(Exception):
    """The format cannot hold this record. The argument gives cause and remedy."""


@dataclass(frozen=True)
class RecordFormat:
    name: str
    dialects: tuple[str, ...]
    """The family that it can hold. `text` gets a record in the first one, or in Aleph's."""
    text: Callable[[Record], str]
    field: Callable[[Field, str, str], str] | None = None
    """Writes one field in a dialect, in the style of the third argument: a field of the same file."""
    header: str = ""
    separator: str = ""
    footer: str = ""
    delimited: bool = True
    """False if the format has no escape for some codes or values, so that a record may read back wrongly."""


def is_plain(field: Field) -> bool:
    """Whether a MARC field is text without subfields: a control field, or one such as Aleph's FMT."""
    tag, content = field
    return is_control_field(tag) or bool(content.strip() and not tag.isdigit() and SUBFIELD not in content)


def indicators(content: str) -> str:
    return content.partition(SUBFIELD)[0].ljust(2)


def leader_and_fields(record: Record) -> tuple[str, list[Field]]:
    """Raises Unwritable for a second leader, which is the sign of two records run together."""
    leaders = {content for tag, content in record.fields if tag == "LDR"}
    if len(leaders) > 1:
        raise Unwritable("the record has two leaders; delete one, or split the record")
    return leaders.pop() if leaders else LEADER, [field for field in record.fields if field[0] != "LDR"]
