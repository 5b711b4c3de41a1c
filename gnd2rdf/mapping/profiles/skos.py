"""The profile `skos`: each record as a concept, within SKOS's integrity conditions."""

from gnd2rdf.mapping.build import SAME_AS, Build
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import GND, TYPE, is_blank, term
from gnd2rdf.model.vocab import table

_PREFERRED, _ALTERNATIVE = term("skos:prefLabel"), term("skos:altLabel")
_BROADER, _RELATED, _EXACT = term("skos:broader"), term("skos:related"), term("skos:exactMatch")
_MAPPINGS = {term(row["skos"]) for row in table("mapping-codes")}
_PROPERTIES = {
    term("gndo:preferredName"): _PREFERRED,
    term("gndo:variantName"): _ALTERNATIVE,
    term("gndo:gndIdentifier"): term("skos:notation"),
    term("gndo:definition"): term("skos:definition"),
    term("gndo:usingInstructions"): term("skos:scopeNote"),
    term("gndo:biographicalOrHistoricalInformation"): term("skos:note"),
    term("gndo:complexSeeReferenceSubject"): term("rdfs:seeAlso"),
    term("gndx:splitInto"): term("rdfs:seeAlso"),
    SAME_AS: _EXACT,
    **{name: name for name in _MAPPINGS},
    **{
        term(name): term(name)
        for name in ("owl:deprecated", "dcterms:isReplacedBy", "dcterms:created", "dcterms:modified")
    },
    **{term(row["property"]): term(row["skos"]) for row in table("relation-codes") if row["skos"]},
}


def reshape(build: Build) -> None:
    subject = next(iter(build.nodes))
    pairs = [
        (_PROPERTIES[predicate], value)
        for predicate, value in build.record + build.about
        if predicate in _PROPERTIES and not is_blank(value) and value != subject
    ]
    stated = set(pairs)
    record: Pairs = [(TYPE, term("skos:Concept"))]
    preferred = next((value for predicate, value in pairs if predicate == _PREFERRED), None)
    for predicate, value in pairs:
        if predicate in (_PREFERRED, _ALTERNATIVE):
            # One preferred label (S14), which is no alternative label too (S13).
            predicate = _PREFERRED if value == preferred else _ALTERNATIVE
        elif predicate == _RELATED and (_BROADER, value) in stated:
            continue  # S27
        elif predicate in _MAPPINGS and predicate != _EXACT and (_EXACT, value) in stated:
            continue  # S46
        elif predicate == _EXACT and value.startswith(f"<{GND}") and subject.startswith(f"<{GND}"):
            continue  # a former id of this very record
        record.append((predicate, value))
    for label in [label for label in build.nodes if is_blank(label)]:
        del build.nodes[label]
    build.record, build.about = record, []
