"""All that a record says besides its names, as labelled rows. No property is dropped for being unknown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import GND, LABEL, PREFIXES, TYPE, is_blank, is_literal, term, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.store.nodes import DEPRECATED, DESCRIBED_BY, GND_IDENTIFIER, TRUE, Nodes, first
from gnd2rdf.web.links import Linker, Value


def _terms(names: str) -> list[str]:
    return list(map(term, names.split()))


_RELATION, _NOTE, _DATE, _SOURCE = _terms("gndx:relation gndx:note gndx:dateStatement gndx:source")
_PROPERTY, _TARGET, _CODE, _VALUE = _terms("gndx:property gndx:target gndx:relationCode rdf:value")
_RELATIONSHIPS = _terms("gndo:hasRelation gndo:hasRelationship")
_APPROXIMATE, _SAME_AS = _terms("gndx:approximate owl:sameAs")
_MEMBER, _AGRELON = f"<{PREFIXES['rdf']}_", f"<{PREFIXES['agrelon']}"
_VARIANT_NAME, _FORM = _terms("gndo:variantNameEntity skosxl:literalForm")
_OUR_NAMESPACES = tuple(f"<{PREFIXES[prefix]}" for prefix in ("gndo", "gndx", "rdfs"))
_MAIN = [LABEL, _VALUE, *_terms("gndx:citation geo:asWKT gndx:url gndx:urlText")]
"""The properties whose value is shown for a blank node, in order of preference."""
_SILENT = {TYPE, _PROPERTY, _CODE, *_terms("gndx:idn gndx:controlSubfield gndx:displayRelevance")}
_SILENT |= set(_terms("gndx:startYear gndx:endYear gndx:startDate gndx:endDate"))
_SELF_EXPLAINING = set(
    _terms("dcterms:description dcterms:date gndx:validity gndx:vocabulary gndo:functionOrRoleAsLiteral")
)
_DATE_PROPERTIES = {
    row["code"]: [term(row[column]) for column in ("property", "start", "end") if row[column]]
    for row in table("date-codes")
}
_IS_NAME = re.compile(
    r"#(preferredName|variantName|abbreviatedName|originalScriptName|otherNameEntity|prefLabel|altLabel)"
).search
_NOT_FACTS = {TYPE, LABEL, GND_IDENTIFIER, DESCRIBED_BY, DEPRECATED} | {
    term(row["property"]) for row in table("name-codes")
}
_SKOS_MAPPINGS = {term(row["property"]): term(row["skos"]) for row in table("mapping-codes")}
_GEOMETRY = term("geo:hasGeometry")
_COORDINATES = {term(row["property"]) for row in table("properties") if row["parent"] == "gndo:coordinates"}
_COORDINATES.add(term("gndo:typeOfCoordinates"))
_POINT = re.compile(r"point ?\( ?([+-]?\d+\.\d+) ([+-]?\d+\.\d+) ?\)", re.IGNORECASE).fullmatch
_FORMER_ADDRESS = term("dnbt:deprecatedUri")
_SECTIONS = {
    **dict.fromkeys(
        _terms("gndo:biographicalOrHistoricalInformation gndo:definition skos:definition"), "lead"
    ),
    **{
        term(row["property"]): "relations"
        for row in table("relation-codes")
        if row["property"] and not row["property"].endswith("AsLiteral")
    },
    **dict.fromkeys(
        [_RELATION, *_terms("gndo:formOfWorkAndExpression gndo:mediumOfPerformance")], "relations"
    ),
    **dict.fromkeys(
        [
            *_SKOS_MAPPINGS,
            *_SKOS_MAPPINGS.values(),
            _SAME_AS,
            *_terms("gndo:homepage foaf:page gndx:externalIdentifier"),
        ],
        "elsewhere",
    ),
    **dict.fromkeys(
        [
            *_terms("gndo:gndSubjectCategory gndx:relatedDdc gndx:outdatedDdc gndx:lcClassification"),
            *(term(f"gndo:relatedDdcWithDegreeOfDeterminacy{degree}") for degree in "1234"),
        ],
        "classification",
    ),
    **dict.fromkeys(
        [_SOURCE, *_terms("gndo:publication gndx:negativeSource gndo:usingInstructions")], "sources"
    ),
    **dict.fromkeys([term("gndo:oldAuthorityNumber"), _FORMER_ADDRESS], "about"),
}


@dataclass(slots=True)
class FactRow:
    label: str
    values: list[Value] = field(default_factory=list)
    cut: bool = False
    """There are more values than these."""

    @property
    def is_terse(self) -> bool:
        """The values fit on a line, one after the other."""
        return all(
            len(value.text) < 24 and "," not in value.text and not (value.notes or value.dead)
            for value in self.values
        )

    def add(self, value: Value) -> None:
        """Add a value, or merge its notes into an equal one, as when a node qualifies a direct triple."""
        for known in self.values:
            # A target's name may also be there as bare text, which the link then replaces.
            if known.text == value.text and (known.href == value.href or not (known.href and value.href)):
                if not known.href:
                    known.href, known.record, known.leaves = value.href, value.record, value.leaves
                    known.dead = known.dead or value.dead
                known.notes += [note for note in value.notes if note not in known.notes]
                return
        self.values.append(value)


def notes_of(pairs: Pairs, linker: Linker) -> list[Value]:
    """The statements of a blank node, as short notes to show beside its main value."""
    notes = []
    for predicate, term_ in pairs:
        if (predicate, term_) == (_APPROXIMATE, TRUE):
            notes.append(Value(linker.labels("approximate")))
        elif predicate not in _SILENT and not is_blank(term_):
            notes.append(note := linker.value(term_))
            if is_literal(term_) and predicate not in _SELF_EXPLAINING:
                note.text = f"{linker.labels.term(predicate)}: {note.text}"
    return notes


def local_name_properties(pairs: Pairs, nodes: Nodes) -> dict[str, str]:
    """The property that a local $4 gives a variant name, by the name's literal."""
    coded = (nodes.get(node, []) for predicate, node in pairs if predicate == _VARIANT_NAME)
    forms = {form for node in coded if first(node, _CODE) for key, form in node if key == _FORM}
    return {form: key for key, form in pairs if form in forms and not key.startswith(_OUR_NAMESPACES)}


def _said_once(pairs: Pairs, nodes: Nodes) -> Iterator[tuple[str, str]]:
    """The statements, dates first, without the names and without those that another says more fully."""
    codes = (first(nodes.get(node, []), _CODE) for predicate, node in pairs if predicate == _DATE)
    covered = {predicate for code in codes for predicate in _DATE_PROPERTIES.get(code, ())}
    covered |= _COORDINATES if first(pairs, _GEOMETRY) else set()
    mappings = {(_SKOS_MAPPINGS[p], target) for p, target in pairs if p in _SKOS_MAPPINGS}
    former = {(_SAME_AS, f"<{text_of(address)}>") for p, address in pairs if p == _FORMER_ADDRESS}
    local_names = local_name_properties(pairs, nodes)
    remarks_tell_kinship = any(predicate == _RELATION for predicate, _ in pairs)
    for predicate, value in sorted(pairs, key=lambda pair: pair[0] != _DATE):
        if not (
            predicate in _NOT_FACTS
            or _IS_NAME(predicate)
            or local_names.get(value) == predicate
            or predicate in covered
            or (predicate, value) in mappings
            or (predicate, value) in former
            or (remarks_tell_kinship and predicate.startswith(_AGRELON))
        ):
            yield predicate, value.replace(GND, "gnd/") if predicate == _FORMER_ADDRESS else value


class RecordFacts:
    """The rows of a record's page, by section."""

    def __init__(self, description: Description, linker: Linker) -> None:
        self._nodes, self._linker = description.nodes, linker
        self._rows: dict[tuple[str, str], FactRow] = {}
        pairs = self._nodes.get(f"<{description.iri}>", [])
        for predicate, value in _said_once(pairs, self._nodes):
            self._add_statement(predicate, value)
        for node in (value for predicate, value in pairs if predicate == DESCRIBED_BY):
            for predicate, value in self._nodes.get(node, []):
                for shown in self._values(value):
                    shown.text = re.sub(r"^([\d-]{10})T(\d\d:\d\d)\S*$", r"\1 \2", shown.text)
                    self._add(predicate, shown, "about")

    def section(self, name: str) -> list[FactRow]:
        """The rows of one section: lead, details, relations, classification, elsewhere, sources or about."""
        return [row for (section, _), row in self._rows.items() if section == name]

    def _add(self, predicate: str, value: Value, section: str = "", label: str = "") -> None:
        predicate = predicate.replace("AsLiteral>", ">")
        section = section or _SECTIONS.get(predicate) or ("relations" if value.record else "details")
        label = label or self._linker.labels.term(predicate)
        if meaning := self._linker.labels.meaning(predicate, value.text):
            value = Value(meaning, self._linker.context.language, notes=[Value(value.text)])
        self._rows.setdefault((section, label), FactRow(label)).add(value)

    def _add_statement(self, predicate: str, value: str) -> None:
        node = self._nodes.get(value, [])
        predicates, label = [predicate], ""
        if predicate in (_RELATION, _NOTE):
            predicates = [name for key, name in node if key == _PROPERTY] or predicates
        elif predicate == _DATE:
            label = self._linker.labels.words.get(f"date.{first(node, _CODE)}", "")
        elif predicate in _RELATIONSHIPS:
            predicates = [key for key, other in node if key != TYPE and not is_literal(other)] or predicates
            node = [(_TARGET if key in predicates else key, other) for key, other in node]
        for name in predicates:
            for shown in self._node_values(node) if is_blank(value) else self._values(value):
                # A $4 code that has no property of its own would otherwise not be shown.
                if name in (_RELATION, _DATE) and not label and (code := first(node, _CODE)):
                    shown.notes.append(Value(self._linker.labels("code", code)))
                if name == _GEOMETRY and (point := _POINT(shown.text)):
                    east, north = map(float, point.groups())
                    shown.text = f"{abs(north)}° {'NS'[north < 0]}, {abs(east)}° {'EW'[east < 0]}"
                self._add(name, shown, label=label)

    def _values(self, value: str, depth: int = 0) -> Iterator[Value]:
        if not is_blank(value):
            yield self._linker.value(value)
        elif depth < 3:
            yield from self._node_values(self._nodes.get(value, []), depth + 1)

    def _node_values(self, pairs: Pairs, depth: int = 0) -> Iterator[Value]:
        """The node's target, members or text, with all else that it says as notes."""
        main = [pair for pair in pairs if pair[0] == _TARGET or pair[0].startswith(_MEMBER)]
        main = main or [pair for predicate in _MAIN for pair in pairs if pair[0] == predicate][:1]
        notes = notes_of([pair for pair in pairs if pair not in main], self._linker)
        for _, value in main:
            for shown in self._values(value, depth):
                shown.notes += notes
                yield shown
        if not main and notes:
            notes[0].notes = notes[1:]
            yield notes[0]
        elif not main and pairs and is_literal(pairs[-1][1]):
            yield Value(f"{self._linker.labels.term(pairs[-1][0])} {text_of(pairs[-1][1])}")
