"""The triples of a record while they are collected, and literals from its text."""

from dataclasses import dataclass
from dataclasses import field as default
from functools import lru_cache

from gnd2rdf.mapping.tracing import Source, Trace
from gnd2rdf.model.authority import Address, Authority, Name, Part, Placed, Relation, once
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.format import FIELDS
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.terms import LABEL, literal, term

VALUE = term("rdf:value")
SAME_AS = term("owl:sameAs")
REMARK = term("dcterms:description")
PROPERTY = term("gndx:property")
TARGET = term("gndx:target")
IDENTIFIER = term("gndx:identifier")
RELATION_CODE = term("gndx:relationCode")
TRUE = f'"true"^^{term("xsd:boolean")}'
FIELD_PROPERTIES = {field.element: term(field.property) for field in FIELDS if field.property}
_label_end = lru_cache(maxsize=4096)("f{}".format)


@dataclass(slots=True)
class Build:
    """The description of one record while it is being built."""

    authority: Authority
    options: MappingOptions
    iri: str
    record: Pairs
    about: Pairs
    nodes: dict[str, Pairs]
    stem: str
    """What the record's blank node labels start with."""
    trace: Trace | None
    reported: list[Address] = default(default_factory=list)
    repeats: list[tuple[int, int, int]] = default(default_factory=list)
    """These two add to those of the authority."""
    source_fields: dict[str, int] = default(default_factory=dict)
    """The index of the source field of each blank node."""
    links: dict[str, Relation | Name] = default(default_factory=dict)
    """See `Description.links`."""
    life_dates: dict[tuple[str, str], int] = default(default_factory=dict)
    """Each date of birth or death on the record, with its precision."""
    boxes: list[list[float]] = default(default_factory=list)
    """West, east, north and south of each geometry."""
    given: tuple[dict[tuple[str, str], Source], ...] = ()
    """The parts that the heading, and the other names, need not repeat, with where they stand."""
    has_label: bool = False
    note_suffix: str | None = None
    """The language tag of the notes. Worked out when first needed."""

    def node(self, pairs: Pairs, field: int) -> str:
        """Add a blank node for the source field with this index, and return its label."""
        nodes = self.nodes
        label = self.stem + _label_end(field)
        if label in nodes:
            label = f"{self.stem}n{len(nodes)}f{field}"
        self.source_fields[label] = field
        # Drop repeated triples. Looking for a repeated predicate first is quicker.
        nodes[label] = pairs if len(dict(pairs)) == len(pairs) else [*dict.fromkeys(pairs)]
        return label

    def report(self, field: int, position: int) -> None:
        """Note that a subfield was not understood."""
        self.reported.append((field, position))

    def once(self, field: int, parts: Placed, *elements: str) -> dict[str, Part]:
        """The first part of each of these elements. A further value that differs is reported."""
        return once(field, parts, self.reported, self.repeats, elements)

    def add(self, pair: tuple[str, str], field: int, *positions: int) -> None:
        """Add a pair to the record, from these subfields."""
        self.record.append(pair)
        if self.trace:
            self.trace.note([pair], field, *positions)

    def unknown_code(self, field: int, position: int, code: str) -> str:
        """Report a code that its vocabulary lacks, and return a blank node with the code as its label."""
        self.report(field, position)
        if self.trace:
            self.trace.note([(LABEL, text(code))], field, position)
        return self.node([(LABEL, text(code))], field)


def text(value: str) -> str:
    """A literal from the text of a record, without its non-sort marks."""
    if '"' in value or "\\" in value or not value.isprintable():
        return literal(without_marks(value).strip() or value)
    return f'"{value}"'


def code_as_written(code: str) -> str:
    """A $4 in its proper case: a code in small letters, an address as it is."""
    return code if len(code) > 4 and code.startswith("http") else code.lower()
