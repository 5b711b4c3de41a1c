"""From a result about triples back to what a cataloguer sees: the record, the field and its value."""

from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote

from gnd2rdf import mapping
from gnd2rdf.dialects import field_label
from gnd2rdf.mapping.tracing import Triple
from gnd2rdf.model.authority import WHOLE_FIELD, Address, code_in
from gnd2rdf.model.description import Description
from gnd2rdf.model.format import FIELDS, NAME_PARTS, tag_for
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.record_types import type_of
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.model.terms import PREFIXES, iri_of, is_blank, is_literal, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.findings import Result
from gnd2rdf.validation.rules import Shape
from gnd2rdf.validation.shape_graph import term

_CODE_SPACES = [
    PREFIXES[p] for p in ("gnd", "area", "category", "gender", "level", "coordinates", "language")
]
_LABELS = [term(name) for name in ("skosxl:literalForm", "rdfs:label", "rdf:value", "gndx:idn")]
_TYPES = table("record-types")
_HEADINGS = {term(f"gndo:preferredName{row['suffix']}"): row["type"] for row in reversed(_TYPES)}
_HEADINGS[term("gndo:preferredName")] = ""
_KINDS = {row["type"]: row["kind"] for row in _TYPES}
_SUBFIELDS = {term(name): part for part, name in NAME_PARTS.items()}
_UNDEFINED = term("gndx:undefinedSubfield")
_LONGEST_NAME = 500
_ANY_KIND = {"heading": "1XX", "variant": "4XX", "relation": "5XX", "otherName": "7XX"}


def _elements() -> dict[str, str]:
    """The element of the field that gives each property. RDF input has nothing else to name a field by."""
    elements = {row["property"]: "relation" for row in table("relation-codes")}
    elements |= {row[end]: "date" for row in table("date-codes") for end in ("property", "start", "end")}
    elements |= {row["property"]: "variant" for row in table("name-codes")}
    for row in table("properties"):
        for start, element in (("preferred", "heading"), ("variant", "variant"), ("abbreviated", "variant")):
            if row["property"].startswith(f"gndo:{start}Name"):
                elements[row["property"]] = element
        if row["property"].endswith("AsLiteral"):
            elements[row["property"]] = "relation"
    for field in sorted(FIELDS, key=lambda field: bool(field.pica3)):
        rows = (row for row in field.rows() if field.element and row.on in ("record", "about"))
        elements |= {row.property or field.property: field.element for row in rows}
    elements |= {
        "gndx:preferredNameEntity": "heading",
        "gndx:otherNameEntity": "otherName",
        "gndx:relation": "relation",
        "gndx:source": "source",
        "gndx:note": "information",
        "gndx:dateStatement": "date",
        "gndo:formOfWorkAndExpression": "formOfWork",
        "gndo:complexSeeReferenceSubject": "seeReference",
        "gndo:mediumOfPerformance": "medium",
        "gndo:mediumOfPerformanceAsLiteral": "medium",
    }
    return {term(name): element for name, element in elements.items() if name}


_ELEMENTS = _elements()


class FaultLocation(NamedTuple):
    """Where in its record a fault is."""

    field: int | None
    """The index in `Record.fields`, if it is known."""
    tag: str
    value: str
    node: str = ""
    """The blank node that stands for the field."""
    subfield: str = ""
    """The part of a name, or a code as it was typed, such as `$p`."""
    position: int = WHOLE_FIELD
    """That of the subfield in its field."""


def shortened(name: str) -> str:
    """Cut a name that every finding of its record or field repeats, so that reports stay linear."""
    return name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…"


def _has_hidden(text: str) -> bool:
    return "  " in text or not text.isprintable()


class Locator:
    """Finds the source field and the typed value behind a result about one record.

    It asks the mapping's trace through indexes, so the time is linear in the size of the record.
    """

    def __init__(self, description: Description) -> None:
        self._description = description
        self._authority = authority = description.authority
        self.root = next(iter(description.nodes))
        self._pairs = description.nodes[self.root]
        self._typed: dict[int, dict[str, int]] = {}
        self._by_property: dict[str, dict[str, list[str]]] = {}
        self.dialect = authority.record.dialect if authority else "pica3"
        self.heading = shortened(next((self.text(o) for p, o in self._pairs if p in _HEADINGS), ""))
        if authority:
            number = authority.gnd_id or authority.control_number or authority.idn
        else:
            number = next(map(self.text, self.values(self.root, term("gndo:gndIdentifier"))), "")
        self.record = shortened(number) or self.heading or description.iri

    @cached_property
    def record_type(self) -> str:
        if self._authority:
            return self._authority.record_type
        return type_of(self._pairs) or next(filter(None, (_HEADINGS.get(p) for p, _ in self._pairs)), "")

    def values(self, node: str, *properties: str) -> list[str]:
        if (index := self._by_property.get(node)) is None:
            self._by_property[node] = index = {}
            for predicate, value in self._description.nodes.get(node, ()):
                index.setdefault(predicate, []).append(value)
        if len(properties) == 1:
            return index.get(properties[0], [])
        return [value for name, values in index.items() if name in properties for value in values]

    def text(self, value: str) -> str:
        """A term as it would be typed in a record."""
        if is_literal(value):
            return text_of(value)
        if is_blank(value):
            labels = (values[-1] for name in _LABELS if (values := self.values(value, name)))
            return next((self.text(label) for label in labels if not is_blank(label)), "")
        iri = iri_of(value)
        return next((unquote(iri[len(space) :]) for space in _CODE_SPACES if iri.startswith(space)), iri)

    def locate(self, result: Result, shape: Shape) -> list[FaultLocation]:
        """Where a result points to: one place, or with meta:each one for each offending value."""
        node = result.value if is_blank(result.value) else result.focus
        if shape.each:
            return [self._place(node, shape, p, [o]) for p in shape.shows for o in self.values(node, p)]
        if shape.shows:
            return [self._place(node, shape, shape.shows[0], self.values(node, *shape.shows))]
        last_step = shape.path.removesuffix(" )").rpartition(" ")[2]
        terms = [result.value] if result.value and result.value != self.root else []
        return [self._place(node, shape, result.path or last_step, terms)]

    def _place(self, node: str, shape: Shape, predicate: str, terms: list[str]) -> FaultLocation:
        texts = [text for text in dict.fromkeys(map(self.text, terms)) if text]
        value, subfield = " | ".join(texts), _SUBFIELDS.get(predicate, "")
        if predicate == _UNDEFINED and value.startswith("$"):
            subfield, _, value = value.partition(" ")
        if not is_blank(node) and terms and is_blank(terms[0]):
            node = terms[0]
        if is_blank(node) and node != self.root:
            index, tag = self.field_of(node)
            return FaultLocation(index, tag, value, node, subfield, self.position(index, "".join(texts[-1:])))
        # The trace maps the record again, so it is not asked about a field that is missing.
        if terms and (addresses := self._sources.get((node, predicate, terms[-1]))):
            index, position = addresses[0]
            return FaultLocation(index, self.tag(index), value, position=position)
        element = shape.element or _ELEMENTS.get(predicate, "")
        index, tag = self.field(element, texts[-1] if texts else "", predicate)
        return FaultLocation(index, tag, value, position=self.position(index, texts[-1] if texts else ""))

    def field_of(self, node: str) -> tuple[int | None, str]:
        """Index and tag of the field that a blank node stands for."""
        if self._authority:
            index = self._description.field_of(node)
            return index, self.tag(index)
        kind = next(map(self.text, self.values(node, term("gndx:nameKind"))), "")
        return None, self._tag_of(self._links.get(node, ""), kind)

    def field(self, element: str, text: str, predicate: str = "") -> tuple[int | None, str]:
        """Index and tag of the field that gave the text, under this predicate or as a field of this kind.

        Without one, it is the record's only field of this kind, or none.
        """
        tag = self._tag_of(element)
        giving = self._by_text.get(text, []) if text else []
        fields = [index for name, (index, _) in giving if name == predicate]
        fields = fields or [index for _, (index, _) in giving if self.tag(index) == tag]
        if not fields and element not in _ANY_KIND and len(self._by_tag.get(tag, ())) == 1:
            fields = self._by_tag[tag]
        return (fields[0], self.tag(fields[0])) if fields else (None, tag)

    def position(self, index: int | None, text: str) -> int:
        """The position of the subfield that holds this text. A name of several subfields is in none."""
        if self._authority is None or index is None or not text:
            return WHOLE_FIELD
        if (typed := self._typed.get(index)) is None:
            subfields = list(enumerate(self._authority.fields[index][1].split(SUBFIELD)[1:]))
            typed = {without_marks(one[len(code_in(one)) :]).lower(): at for at, one in reversed(subfields)}
            self._typed[index] = typed
        if (text := text.lower()) in typed:
            return typed[text]
        # One of its parts may still show why the name is faulty.
        holding = (
            at for value, at in typed.items() if text in value or (_has_hidden(value) and value in text)
        )
        return min(holding, default=WHOLE_FIELD)

    def tags(self) -> set[str]:
        """The PICA3 tags of the fields that the triples stand for."""
        elements = {_ELEMENTS[p] for _, p, _ in self._description.triples() if p in _ELEMENTS}
        return set(filter(None, map(self._tag_of, elements)))

    def tag(self, index: int | None) -> str:
        return field_label(self._authority, index) if self._authority and index is not None else ""

    def variant_name(self, index: int | None, node: str) -> str:
        """The variant name in this field or on this node, if it is one."""
        if self._authority:
            return self._variants.get(index, "")
        return self.text(node) if self._links.get(node) == "variant" else ""

    @cached_property
    def _variants(self) -> dict[int | None, str]:
        authority = self._authority
        assert authority is not None
        return {name.field: name.text for name in (*authority.variant_names, *authority.other_names)}

    @cached_property
    def _sources(self) -> dict[Triple, list[Address]]:
        return mapping.trace(self._description).sources if self._authority else {}

    @cached_property
    def _by_text(self) -> dict[str, list[tuple[str, Address]]]:
        """For the text of each value, its predicates with the subfield that gave it."""
        by_text: dict[str, list[tuple[str, Address]]] = {}
        for (_, predicate, value), addresses in self._sources.items():
            if text := self.text(value):
                by_text.setdefault(text, []).append((predicate, addresses[0]))
        return by_text

    @cached_property
    def _by_tag(self) -> dict[str, list[int]]:
        by_tag: dict[str, list[int]] = {}
        for index, (tag, _) in enumerate(self._authority.record.fields if self._authority else ()):
            by_tag.setdefault(tag, []).append(index)
        return by_tag

    @cached_property
    def _links(self) -> dict[str, str]:
        return {o: _ELEMENTS[p] for p, o in self._pairs if is_blank(o) and p in _ELEMENTS}

    def _tag_of(self, element: str, kind: str = "") -> str:
        if element not in _ANY_KIND:
            return tag_for(self.dialect, element) if element else ""
        if element != "relation" and (kind := kind or _KINDS.get(self.record_type, "")):
            return tag_for(self.dialect, element, kind)
        return _ANY_KIND[element]
