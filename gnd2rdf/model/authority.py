"""What an authority record says, whichever dialect it came in."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from dataclasses import field as default
from functools import lru_cache
from typing import Any

from gnd2rdf.model.format import FieldFormat, field_format
from gnd2rdf.model.name_strings import name_string, without_marks
from gnd2rdf.model.records import SUBFIELD, Field, Record
from gnd2rdf.model.rows import RowRecord

Parts = list[tuple[str, str]]
"""Subfields in the order of the source, as (element, value). vocab/format/ lists the elements."""

Part = tuple[str, str, int]
"""Element, value, and the position of the subfield in its field, from 0. One subfield may give several."""

Placed = list[Part]

WHOLE_FIELD = -1
"""The position of what comes from no one subfield, but from a control field, a tag or an indicator."""

Address = tuple[int, int]
"""The index of a field in `Record.fields`, and a position in it."""

Unmapped = list[tuple[int, str]]
"""What was not understood: field index and subfield code, which is empty for a whole field."""

_DIALECT_NAMES = {"marc": "GND MARC 21", "pica": "PICA+", "pica3": "PICA3", "aleph": "Aleph"}

CREATOR_CODES = frozenset({"aut1", "kom1", "kue1"})
"""The $4 codes of the creator under whom a work is entered."""


def values(parts: Parts | Placed, element: str) -> list[str]:
    found = []
    for part in parts:
        if part[0] == element:
            found.append(part[1])
    return found


def by_element(parts: Placed) -> dict[str, str]:
    """The last value of each element."""
    return {element: value for element, value, _ in parts}


def code_in(subfield: str) -> str:
    """The code that a subfield starts with. For the GND's $9 with a prefix, it is such as `9v:`."""
    return subfield[:3] if subfield[:1] == "9" and subfield[2:3] == ":" else subfield[:1]


@lru_cache(maxsize=1)
def _subfields(content: str) -> list[str]:
    """Cached, so that a long field with many faults is split once."""
    return content.split(SUBFIELD)[1:]


class _FromField:
    """What one field says. The dialects give the parts with their positions; other callers may give pairs."""

    __slots__ = ("field", "placed")
    field: int
    """The index of the source field in `Record.fields`."""
    placed: Placed
    """The parts with their positions."""

    @property
    def parts(self) -> Parts:
        return [part[:2] for part in self.placed]

    @parts.setter
    def parts(self, parts: Parts) -> None:
        self.placed = [(element, value, WHOLE_FIELD) for element, value in parts]


@dataclass(init=False)
class Name(_FromField):
    """A preferred or variant name: a 1XX, 4XX or 7XX."""

    __slots__ = ("kind",)
    kind: str
    """person, body, conference, title, subject or place."""
    parts: Parts
    """Words that do not sort stand between U+0098 and U+009C."""
    field: int

    def __init__(self, kind: str, parts: list[Any], field: int) -> None:
        self.kind = kind
        self.placed = parts
        self.field = field

    @property
    def text(self) -> str:
        """The name as one string, as it is written to RDF."""
        return without_marks(name_string(self.kind, self.placed))

    @property
    def code(self) -> str | None:
        """The $4 code, in lower case."""
        return next((code.lower() for code in values(self.placed, "relationCode")), None)


@dataclass(init=False)
class Relation(_FromField):
    """A link to another record, or its name where there is no link: a 5XX, 260, 38X or 682."""

    __slots__ = ("element", "gnd_id", "id_position", "idn", "idn_position", "kind", "uri")
    kind: str
    """What the target is: a kind of name, or family."""
    parts: Parts
    """The target's name with $4, remarks and period."""
    field: int
    gnd_id: str
    idn: str
    element: str
    """The kind of field; see vocab/format/fields.tsv."""
    uri: str
    """The first address that is not the GND's. It is among the parts `identifier` too."""

    def __init__(
        self,
        kind: str,
        parts: list[Any],
        field: int,
        gnd_id: str = "",
        idn: str = "",
        element: str = "relation",
        uri: str = "",
    ) -> None:
        self.kind = kind
        self.placed = parts
        self.field = field
        self.gnd_id = gnd_id
        self.idn = idn
        self.element = element
        self.uri = uri
        self.id_position = self.idn_position = WHOLE_FIELD

    @property
    def has_target(self) -> bool:
        """Whether the field gives a number, an address or a name."""
        return bool(self.gnd_id or self.idn or values(self.placed, "identifier") or self.label)

    @property
    def text(self) -> str:
        """The target's name as its own record would give it: a work's without its creator."""
        return without_marks(name_string(self.kind, self.placed))

    @property
    def label(self) -> str:
        """The target's name as this record gives it."""
        return without_marks(name_string(self.kind, self.placed, with_creator=True))

    @property
    def code(self) -> str | None:
        """The $4 code, in lower case."""
        return next((code.lower() for code in values(self.placed, "relationCode")), None)


@dataclass(init=False)
class DateStatement(_FromField):
    """A 548, or the dates in a 046 or a heading."""

    __slots__ = ("ends", "positions", "text")
    text: str
    """As MARC writes it: `1749-1832`, `1941-`, `-1955`, `1781` or `ca. 1525-1601`."""
    parts: Parts
    """$4, remarks and period."""
    field: int
    ends: tuple[str, str] | None
    """Start and end, where the source gives them apart. A `ca.` then applies to its own end alone."""

    def __init__(
        self,
        text: str,
        parts: list[Any],
        field: int,
        ends: tuple[str, str] | None = None,
        positions: Sequence[int] = (),
    ) -> None:
        """`positions` are those of the subfields that give the text, the start's before the end's."""
        self.text = text
        self.placed = parts
        self.field = field
        self.ends = ends
        self.positions = positions


@dataclass(init=False)
class Statement(_FromField):
    """Any other field, such as a country code or a source; see vocab/format/fields.tsv."""

    __slots__ = ("element",)
    element: str
    parts: Parts
    field: int

    def __init__(self, element: str, parts: list[Any], field: int) -> None:
        self.element = element
        self.placed = parts
        self.field = field


@dataclass(slots=True)
class Authority:
    """One authority record."""

    record: Record
    """The source. The `field` of a name, relation or statement indexes its fields."""
    gnd_id: str = ""
    record_type: str = ""
    """person, name (undifferentiated), family, body, conference, place, subject or work; empty if unknown."""
    level: str = ""
    idn: str = ""
    """DNB's internal number, which is not the GND id."""
    agency: str = ""
    """The organisation that gave the control number."""
    control_number: str = ""
    created: str = ""
    """An ISO 8601 date."""
    modified: str = ""
    """An ISO 8601 date and time, in the cataloguing system's local time."""
    status: str = "live"
    """`live`, `redirected`, `deleted`, `split`, `split and redirected` or `split and deleted`."""
    outside_gnd: bool = False
    """The record is plain MARC 21 and follows other rules than the GND's."""
    entity_codes: list[str] = default(default_factory=list)
    headings: list[Name] = default(default_factory=list)
    """The 1XX fields: one, unless the record is a stub or breaks the rules."""
    variant_names: list[Name] = default(default_factory=list)
    other_names: list[Name] = default(default_factory=list)
    """The 7XX fields: the name in its original script or in another vocabulary."""
    relations: list[Relation] = default(default_factory=list)
    successors: list[Relation] = default(default_factory=list)
    """The targets of a redirect or split."""
    dates: list[DateStatement] = default(default_factory=list)
    statements: list[Statement] = default(default_factory=list)
    fields: list[Field] = default(default_factory=list)
    """The record's fields with their subfields marked. For PICA3, these are the PICA+ fields."""
    agency_names: list[str] = default(default_factory=list)
    """Other names that links may use for `agency`."""
    lccn: str = ""
    """The Library of Congress control number, in a record of that library."""
    language: str = ""
    """The language of cataloguing, as an ISO 639-2/B code; empty if the record does not state it."""
    reference: bool = False
    """The record only refers from its heading to others. Outside the GND it then has no type."""
    level_field: int = 0
    """The index of the field that gives the level."""
    unmapped: Unmapped = default(default_factory=list)
    """What the dialect did not understand. `Description.unmapped` adds what the mapping did not."""
    reported: list[Address] = default(default_factory=list, repr=False)
    """The same by address."""
    facts: list[tuple[str, str, int, int]] = default(default_factory=list, repr=False)
    """Each subfield that states one of the attributes above: its name, the value, and the address."""
    repeats: list[tuple[int, int, int]] = default(default_factory=list, repr=False)
    """Each subfield that only repeats another of its field: the field, its position, and the other's."""
    joined: list[tuple[int, int, int]] = default(default_factory=list, repr=False)
    """Likewise each subfield that went into the part of another, or tells how the whole field is read."""

    @property
    def read_as(self) -> str:
        """How the record was read: GND MARC 21, plain MARC 21, PICA+, PICA3, Aleph or table."""
        if isinstance(self.record, RowRecord):
            return "table"
        return "plain MARC 21" if self.outside_gnd else _DIALECT_NAMES[self.record.dialect]

    @property
    def preferred_name(self) -> Name | None:
        return self.headings[0] if self.headings else None

    @property
    def implied_language(self) -> str:
        """The language of cataloguing where 040 has none: German in the GND's own records and drafts."""
        in_gnd = not self.outside_gnd and (self.gnd_id or self.agency in ("", "DE-101", "DE-627"))
        return "ger" if in_gnd else ""

    def format_of(self, field: int) -> FieldFormat | None:
        """The row of the format for one of `fields`."""
        dialect = self.record.dialect
        return field_format("marc21" if self.outside_gnd else dialect, self.record.fields[field][0])

    def subfield(self, field: int, position: int) -> tuple[str, str]:
        """Code and value of a subfield, as typed. Both are empty for WHOLE_FIELD."""
        if position == WHOLE_FIELD:
            return "", ""
        subfield = "".join(_subfields(self.fields[field][1])[position : position + 1])
        code = code_in(subfield)
        return code, subfield[len(code) :]

    def report(self, field: int, position: int = WHOLE_FIELD) -> None:
        """Note that a subfield or a whole field was not understood."""
        self.reported.append((field, position))


def once(
    field: int,
    parts: Placed,
    reported: list[Address],
    repeats: list[tuple[int, int, int]],
    only: Container[str] | None = None,
) -> dict[str, Part]:
    """The first part of each element. A further one is added to `repeats`, or to `reported` if it differs."""
    firsts: dict[str, Part] = {}
    for part in parts:
        if only is not None and part[0] not in only:
            continue
        first = firsts.setdefault(part[0], part)
        if first[1] != part[1]:
            reported.append((field, part[2]))
        elif first is not part:
            repeats.append((field, part[2], first[2]))
    return firsts
