"""From a result about triples back to what a cataloguer sees: the record, the field and its value."""

import re
from functools import cache, cached_property
from typing import NamedTuple
from urllib.parse import unquote

from gnd2rdf.dialects import field_label
from gnd2rdf.mapping import triples_by_field
from gnd2rdf.model.description import Description
from gnd2rdf.model.format import FIELDS, NAME_PARTS, tag_for
from gnd2rdf.model.record_types import type_of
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
_CODE = re.compile(r"[\x1f$].")
_WORD = re.compile(r"[\w.-]+")
_ANY_KIND = {"heading": "1XX", "variant": "4XX", "relation": "5XX", "otherName": "7XX"}
_tag_for = cache(tag_for)


def _elements() -> dict[str, str]:
    """The field of vocab/fields.tsv that gives each property of a record."""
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
    """An element of vocab/name-parts.tsv, or a code as it was typed, such as `$p`."""


def shortened(name: str) -> str:
    """Cut a name that every finding of its record or field repeats, so that reports stay linear."""
    return name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…"


class Locator:
    """Finds the source field and the typed value behind a result about one record.

    Each look-up goes through an index, so the time is linear in the size of the record.
    """

    def __init__(self, description: Description) -> None:
        self._description = description
        self._authority = authority = description.authority
        self.root = next(iter(description.nodes))
        self._pairs = description.nodes[self.root]
        self._by_property: dict[str, dict[str, list[str]]] = {}
        self._by_tag: dict[str, tuple[list[int], dict[str, list[int]]]] = {}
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
            return FaultLocation(*self.field_of(node), value, node, subfield)
        element = shape.element or _ELEMENTS.get(predicate, "")
        return FaultLocation(*self.field(element, texts[-1] if texts else "", predicate), value, "", "")

    def field_of(self, node: str) -> tuple[int | None, str]:
        """Index and tag of the field that a blank node stands for."""
        if self._authority:
            index = self._description.field_of(node)
            return index, self.tag(index)
        kind = next(map(self.text, self.values(node, term("gndx:nameKind"))), "")
        return None, self._tag_of(self._links.get(node, ""), kind)

    def field(self, element: str, text: str, predicate: str = "") -> tuple[int | None, str]:
        """Index and tag of the field of this kind that holds the text, or that gave it to the predicate."""
        index = None
        if self._authority and predicate and text and element not in ("heading", "variant"):
            index = self._sources.get((predicate, text))
        if self._authority and element and index is None:
            index = self._search(element, text)
        return index, self._tag_of(element) if index is None else self.tag(index)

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

    def _search(self, element: str, text: str) -> int | None:
        if (element, text) in self._fields:
            return self._fields[element, text]
        if element in _ANY_KIND:
            return None
        fields, by_word = self._tagged(self._tag_of(element))
        if len(fields) == 1:
            return fields[0]
        # The rarest word of the text leads to the fewest fields.
        holding = sorted((by_word.get(word, []) for word in _WORD.findall(text.lower())), key=len)
        return holding[0][0] if holding and holding[0] else None

    def _tagged(self, tag: str) -> tuple[list[int], dict[str, list[int]]]:
        """The fields with this tag, and those that hold each word."""
        if tag not in self._by_tag:
            assert self._authority is not None
            fields, by_word = self._by_tag.setdefault(tag, ([], {}))
            for index, (other, content) in enumerate(self._authority.record.fields):
                if other == tag:
                    fields.append(index)
                    for word in set(_WORD.findall(_CODE.sub(" ", content).lower())):
                        by_word.setdefault(word, []).append(index)
        return self._by_tag[tag]

    @cached_property
    def _fields(self) -> dict[tuple[str, str], int]:
        authority = self._authority
        assert authority is not None
        fields = {("heading", name.text): name.field for name in authority.headings}
        fields |= {("variant", name.text): name.field for name in authority.variant_names}
        for link in reversed(authority.relations):
            fields |= {(link.element, text): link.field for text in (link.label, link.gnd_id) if text}
        return fields

    @cached_property
    def _sources(self) -> dict[tuple[str, str], int]:
        """The first field that gives each predicate and text."""
        assert self._authority is not None
        fields = sorted(triples_by_field(self._authority, iri=self._description.iri).items(), reverse=True)
        return {(p, self.text(o)): index for index, triples in fields for _, p, o in triples}

    @cached_property
    def _links(self) -> dict[str, str]:
        return {o: _ELEMENTS[p] for p, o in self._pairs if is_blank(o) and p in _ELEMENTS}

    def _tag_of(self, element: str, kind: str = "") -> str:
        if element not in _ANY_KIND:
            return _tag_for(self.dialect, element) if element else ""
        if element != "relation" and (kind := kind or _KINDS.get(self.record_type, "")):
            return _tag_for(self.dialect, element, kind)
        return _ANY_KIND[element]
