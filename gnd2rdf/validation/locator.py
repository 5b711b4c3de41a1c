"""From a result about triples back to what a cataloguer sees: the record, the field and its value."""

from collections.abc import Iterator
from functools import cache, cached_property
from urllib.parse import unquote

from gnd2rdf.dialects import field_label, tag_for
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import PREFIXES, TYPE, iri_of, is_blank, is_literal, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.findings import Result
from gnd2rdf.validation.rules import Shape
from gnd2rdf.validation.shape_graph import term

_CODE_SPACES = [
    PREFIXES[p] for p in ("gnd", "area", "category", "gender", "level", "coordinates", "language")
]
_LABELS = [term(name) for name in ("skosxl:literalForm", "rdfs:label", "rdf:value", "gndx:idn")]
_TYPES = table("record-types")
_HEADINGS = {term(f"gndo:preferredName{row['suffix']}"): row["kind"] for row in _TYPES}
_HEADINGS[term("gndo:preferredName")] = ""
_KINDS = {term(row["class"]): row["kind"] for row in _TYPES}
_KINDS |= {
    term(row["class"]): _KINDS.get(term(row["parent"]), "") for row in table("classes") if row["parent"]
}
_KINDS |= {term(row["class"]): row["kind"] for row in _TYPES}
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
    elements |= {
        row["property"]: row["element"] for row in table("subfields") if row["on"] in ("record", "about")
    }
    elements |= {
        "gndx:preferredNameEntity": "heading",
        "gndx:otherNameEntity": "otherName",
        "gndx:relation": "relation",
        "gndx:dateStatement": "date",
        "gndo:formOfWorkAndExpression": "formOfWork",
        "gndo:complexSeeReferenceSubject": "seeReference",
        "gndo:mediumOfPerformance": "medium",
        "gndo:mediumOfPerformanceAsLiteral": "medium",
    }
    return {term(name): element for name, element in elements.items() if name}


_ELEMENTS = _elements()


class Locator:
    """Finds the source field and the typed value behind a result about one record."""

    def __init__(self, description: Description) -> None:
        self._description = description
        self._authority = authority = description.authority
        self.root = next(iter(description.nodes))
        self._pairs = description.nodes[self.root]
        self.dialect = authority.record.dialect if authority else "pica3"
        self.heading = next((self.text(o) for p, o in self._pairs if p in _HEADINGS), "")
        if authority:
            number = authority.gnd_id or authority.control_number or authority.idn
        else:
            number = next(map(self.text, self._values(self.root, (term("gndo:gndIdentifier"),))), "")
        self.record = number or self.heading or description.iri

    def _values(self, node: str, properties: tuple[str, ...]) -> Iterator[str]:
        return (o for p, o in self._description.nodes.get(node, ()) if p in properties)

    def text(self, value: str) -> str:
        """A term as it would be typed in a record."""
        if is_literal(value):
            return text_of(value)
        if is_blank(value):
            pairs = dict(self._description.nodes.get(value, ()))
            return next((self.text(pairs[p]) for p in _LABELS if p in pairs and not is_blank(pairs[p])), "")
        iri = iri_of(value)
        return next((unquote(iri[len(space) :]) for space in _CODE_SPACES if iri.startswith(space)), iri)

    def locate(self, result: Result, shape: Shape) -> tuple[int | None, str, str]:
        """The source field's index if it is known, its tag, and the offending value."""
        node = result.value if is_blank(result.value) else result.focus
        if shape.shows:
            terms = list(self._values(node, shape.shows))
        else:
            terms = [result.value] if result.value and result.value != self.root else []
        texts = [text for text in dict.fromkeys(map(self.text, terms)) if text]
        value = " | ".join(texts)
        if not is_blank(node) and terms and is_blank(terms[0]):
            node = terms[0]
        if is_blank(node) and node != self.root:
            if self._authority:
                index = self._description.field_of(node)
                return index, self.tag(index), value
            kind = next(map(self.text, self._values(node, (term("gndx:nameKind"),))), "")
            return None, self._tag_of(self._links.get(node, ""), kind), value
        last_step = shape.path.removesuffix(" )").rpartition(" ")[2]
        element = shape.element or _ELEMENTS.get(
            shape.shows[0] if shape.shows else result.path or last_step, ""
        )
        return *self.field(element, texts[-1] if texts else ""), value

    def field(self, element: str, text: str) -> tuple[int | None, str]:
        """Index and tag of the field of this kind that holds the text."""
        index = self._search(self._authority, element, text) if self._authority and element else None
        return index, self._tag_of(element) if index is None else self.tag(index)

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

    def _search(self, authority: Authority, element: str, text: str) -> int | None:
        if (element, text) in self._fields:
            return self._fields[element, text]
        if element in _ANY_KIND:
            return None
        tag = self._tag_of(element)
        fields = [(i, content) for i, (other, content) in enumerate(authority.record.fields) if other == tag]
        holding = next((i for i, content in fields if text and text.lower() in content.lower()), None)
        return fields[0][0] if holding is None and len(fields) == 1 else holding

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
    def _links(self) -> dict[str, str]:
        return {o: _ELEMENTS[p] for p, o in self._pairs if is_blank(o) and p in _ELEMENTS}

    @cached_property
    def _kind(self) -> str:
        by_heading = (_HEADINGS.get(p) for p, _ in self._pairs)
        by_class = (_KINDS.get(o) for o in self._values(self.root, (TYPE,)))
        return next(filter(None, (*by_heading, *by_class)), "")

    def _tag_of(self, element: str, kind: str = "") -> str:
        if element not in _ANY_KIND:
            return _tag_for(self.dialect, element) if element else ""
        if element != "relation" and (kind := kind or self._kind):
            return _tag_for(self.dialect, element, kind)
        return _ANY_KIND[element]
