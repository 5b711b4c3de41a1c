"""What an authority record says, whichever dialect it came in."""

from dataclasses import dataclass
from dataclasses import field as default

from gnd2rdf.model.name_strings import name_string, without_marks
from gnd2rdf.model.records import Field, Record
from gnd2rdf.model.rows import RowRecord
from gnd2rdf.model.subfield_codes import code_of

Parts = list[tuple[str, str]]
"""Subfields in the order of the source, as (element, value). The elements are listed in vocab/."""

Unmapped = list[tuple[int, str]]
"""What was not understood: field index and subfield code, which is empty for a whole field."""

_DIALECT_NAMES = {"marc": "GND MARC 21", "pica": "PICA+", "pica3": "PICA3", "aleph": "Aleph"}

CREATOR_CODES = frozenset({"aut1", "kom1", "kue1"})
"""The $4 codes of the creator under whom a work is entered."""


def values(parts: Parts, element: str) -> list[str]:
    return [value for key, value in parts if key == element]


def first_values(parts: Parts) -> tuple[dict[str, str], Parts]:
    """The first value of each element, and the parts that give an element another value."""
    firsts = dict(reversed(parts))
    return firsts, [(element, value) for element, value in parts if value != firsts[element]]


@dataclass(slots=True)
class Name:
    """A preferred or variant name: a 1XX, 4XX or 7XX."""

    kind: str
    """person, body, conference, title, subject or place."""
    parts: Parts
    """See vocab/name-parts.tsv. Words that do not sort stand between U+0098 and U+009C."""
    field: int
    """The index of the source field in `Record.fields`."""

    @property
    def text(self) -> str:
        """The name as one string, as it is written to RDF."""
        return without_marks(name_string(self.kind, self.parts))

    @property
    def code(self) -> str | None:
        """The $4 code, in lower case."""
        return next((code.lower() for code in values(self.parts, "relationCode")), None)


@dataclass(slots=True)
class Relation:
    """A link to another record, or its name where there is no link: a 5XX, 260, 38X or 682."""

    kind: str
    """What the target is: a kind of name, or family."""
    parts: Parts
    """The target's name with $4, remarks and period; see vocab/name-parts.tsv."""
    field: int
    gnd_id: str = ""
    idn: str = ""
    element: str = "relation"
    """The kind of field; see vocab/fields.tsv."""
    uri: str = ""
    """The first address that is not the GND's. It is among the parts `identifier` too."""

    @property
    def has_target(self) -> bool:
        """Whether the field gives a number, an address or a name."""
        return bool(self.gnd_id or self.idn or values(self.parts, "identifier") or self.label)

    @property
    def text(self) -> str:
        """The target's name as its own record would give it: a work's without its creator."""
        return without_marks(name_string(self.kind, self.parts))

    @property
    def label(self) -> str:
        """The target's name as this record gives it."""
        return without_marks(name_string(self.kind, self.parts, with_creator=True))

    @property
    def code(self) -> str | None:
        """The $4 code, in lower case."""
        return next((code.lower() for code in values(self.parts, "relationCode")), None)


@dataclass(slots=True)
class DateStatement:
    """A 548, or the dates in a 046 or a heading."""

    text: str
    """As MARC writes it: `1749-1832`, `1941-`, `-1955`, `1781` or `ca. 1525-1601`."""
    parts: Parts
    """$4, remarks and period."""
    field: int
    ends: tuple[str, str] | None = None
    """Start and end, where the source gives them apart. A `ca.` then applies to its own end alone."""


@dataclass(slots=True)
class Statement:
    """Any other field, such as a country code or a source; see vocab/fields.tsv."""

    element: str
    parts: Parts
    field: int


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

    def report(self, field: int, part: str, value: str) -> None:
        """Note that a part of a field was not understood."""
        self.unmapped.append((field, code_of(self.fields[field][1], part, value)))

    def once(self, field: int, parts: Parts) -> dict[str, str]:
        """The first value of each part. A further value that differs is reported."""
        if len(firsts := dict(parts)) == len(parts):
            return firsts
        firsts, others = first_values(parts)
        for part, value in others:
            self.report(field, part, value)
        return firsts
