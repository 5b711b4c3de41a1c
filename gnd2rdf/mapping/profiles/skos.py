"""The profile `skos`: each record as a concept of a scheme, within SKOS's integrity conditions."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from gnd2rdf.mapping.language_tags import language_tag
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.terms import (
    GND,
    LABEL,
    PREFIXES,
    TYPE,
    iri_of,
    is_blank,
    is_iri,
    literal,
    split_literal,
    term,
)
from gnd2rdf.model.vocab import table

BROADER, NARROWER, RELATED = term("skos:broader"), term("skos:narrower"), term("skos:related")
IN_SCHEME, DEPRECATED = term("skos:inScheme"), term("owl:deprecated")
_PREFERRED, _ALTERNATIVE = term("skos:prefLabel"), term("skos:altLabel")
_EXACT = term("skos:exactMatch")
_LANGUAGE, _OUTSIDE_GND = term("dcterms:language"), term("gndx:outsideGnd")
_REFERENCE_RECORD = (TYPE, term("gndx:ReferenceRecord"))
_CONCEPT, _SCHEME = (TYPE, term("skos:Concept")), (TYPE, term("skos:ConceptScheme"))
_MAPPINGS = {term(row["skos"]) for row in table("mapping-codes")}
_SUFFIXES = {row["suffix"] for row in table("record-types")} | {""}
_KEPT = ("owl:deprecated", "dcterms:isReplacedBy", "dcterms:created", "dcterms:modified")
_PROPERTIES = {
    # DNB's RDF has the specific name properties alone.
    **{term(f"gndo:preferredName{suffix}"): _PREFERRED for suffix in _SUFFIXES},
    **{term(f"gndo:variantName{suffix}"): _ALTERNATIVE for suffix in _SUFFIXES},
    term("gndo:gndIdentifier"): term("skos:notation"),
    term("gndo:definition"): term("skos:definition"),
    term("gndo:usingInstructions"): term("skos:scopeNote"),
    term("gndo:biographicalOrHistoricalInformation"): term("skos:note"),
    term("gndo:complexSeeReferenceSubject"): term("rdfs:seeAlso"),
    term("gndx:splitInto"): term("rdfs:seeAlso"),
    term("owl:sameAs"): _EXACT,
    **{term(name): term(name) for name in _KEPT},
    **{term(row["property"]): term(row["skos"]) for row in table("relation-codes") if row["skos"]},
}
_NOTATION, _REPLACED_BY, _SEE_ALSO = map(term, ("skos:notation", "dcterms:isReplacedBy", "rdfs:seeAlso"))
_OF_A_RETIRED_RECORD = {_NOTATION, _SEE_ALSO, *map(term, _KEPT)}
_LINKS = {BROADER, NARROWER, RELATED, _REPLACED_BY, _SEE_ALSO, _EXACT, *_MAPPINGS}
_SKOS = f"<{PREFIXES['skos']}"
_NAMESPACE = re.compile(r".*[/#:]")
_GND_SCHEME = [
    (name, f"{literal(title)}@{tag}")
    for name in (_PREFERRED, term("dcterms:title"))
    for title, tag in (("Gemeinsame Normdatei", "de"), ("Integrated Authority File", "en"))
] + [(term("dcterms:license"), "<http://creativecommons.org/publicdomain/zero/1.0/>")]


def as_concept(description: Description, options: MappingOptions) -> dict[str, Pairs]:
    """The one node of a record as SKOS."""
    subject = f"<{description.iri}>"
    full, about = description.nodes.get(subject, []), description.nodes.get(f"<{description.iri}/about>", [])
    if _SCHEME in full or _CONCEPT in full or {DEPRECATED, _NOTATION} <= dict(full).keys():
        return description.nodes  # it came as SKOS
    language = _language(about)
    pairs = [
        (name, _tagged(value, language) if name in (_PREFERRED, _ALTERNATIVE) else value)
        for predicate, value in full + about
        if (name := predicate if predicate.startswith(_SKOS) else _PROPERTIES.get(predicate))
        and not (is_blank(value) or value == subject)
    ]
    if _REFERENCE_RECORD in full:
        # Its heading is one that is not used. It only points to the concepts that are.
        return {subject: [*dict.fromkeys((LABEL if p == _PREFERRED else p, o) for p, o in pairs)]}
    if DEPRECATED in dict(pairs) and _PREFERRED not in dict(pairs):
        # A thesaurus tool would list a concept without a label. What is left says where the record went.
        return {subject: [*dict.fromkeys(pair for pair in pairs if pair[0] in _OF_A_RETIRED_RECORD)]}
    head = [_CONCEPT, (IN_SCHEME, f"<{_scheme(description.iri, options)}>")]
    return {subject: [*dict.fromkeys([*head, *_without_clashes(subject, _with_one_preferred_label(pairs))])]}


def with_current_links(concept: Description, follow: Callable[[str], tuple[str, bool]]) -> Description:
    """Let each link lead to its target's successor. One to a deleted record says only "see also"."""
    subject = f"<{concept.iri}>"
    pairs = []
    for predicate, value in concept.nodes[subject]:
        if predicate in _LINKS and is_iri(value):
            target, is_deleted = follow(iri_of(value))
            if is_deleted and predicate != _REPLACED_BY:
                pairs.append((_SEE_ALSO, f"<{target}>"))
            elif target != concept.iri:
                pairs.append((predicate, f"<{target}>"))
        else:
            pairs.append((predicate, value))
    if pairs == concept.nodes[subject]:
        return concept
    return replace(
        concept, nodes=concept.nodes | {subject: [*dict.fromkeys(_without_clashes(subject, pairs))]}
    )


def _with_one_preferred_label(pairs: Pairs) -> Pairs:
    """One preferred label (S14), which is no alternative label too (S13)."""
    preferred = next((value for predicate, value in pairs if predicate == _PREFERRED), None)
    return [
        ((_PREFERRED if o == preferred else _ALTERNATIVE) if p in (_PREFERRED, _ALTERNATIVE) else p, o)
        for p, o in pairs
    ]


def _without_clashes(subject: str, pairs: Pairs) -> Iterator[tuple[str, str]]:
    stated = set(pairs)
    for predicate, value in pairs:
        if predicate == RELATED and ((BROADER, value) in stated or (NARROWER, value) in stated):
            continue  # S27
        if predicate in _MAPPINGS and predicate != _EXACT and (_EXACT, value) in stated:
            continue  # S46
        if predicate == _EXACT and value.startswith(f"<{GND}") and subject.startswith(f"<{GND}"):
            continue  # a former id of this very record
        yield predicate, value


def _language(about: Pairs) -> str:
    """The tag of the record's cataloguing language. Unless it states one, only the GND's is known."""
    facts = dict(about)
    if _LANGUAGE in facts:
        return language_tag(iri_of(facts[_LANGUAGE]).removeprefix(PREFIXES["language"]), "")
    return "" if _OUTSIDE_GND in facts else "de"


def _tagged(label: str, language: str) -> str:
    return f"{label}@{language}" if language and not any(split_literal(label)[1:]) else label


def _scheme(iri: str, options: MappingOptions) -> str:
    """A record's scheme is the address under which its IRI stands."""
    if options.base_uri and iri.startswith(options.base_uri):
        return options.base_uri
    match = _NAMESPACE.match(iri)
    return match[0] if match else iri


def with_schemes(concepts: Iterable[Description], options: MappingOptions) -> Iterator[Description]:
    """Let the first concept of each scheme describe the scheme too."""
    described = set()
    for concept in concepts:
        pairs = concept.nodes[f"<{concept.iri}>"]
        scheme = next((value for predicate, value in pairs if predicate == IN_SCHEME), None)
        if _SCHEME in pairs:
            described.add(f"<{concept.iri}>")
        elif scheme and scheme not in described:
            described.add(scheme)
            said = _describe_scheme(iri_of(scheme), options) + concept.nodes.get(scheme, [])
            concept = replace(concept, nodes=concept.nodes | {scheme: said})
        yield concept


def _describe_scheme(iri: str, options: MappingOptions) -> Pairs:
    pairs = [_SCHEME]
    if iri == GND:
        return pairs + _GND_SCHEME
    own = iri == options.base_uri or iri.startswith("urn:gnd2rdf:")
    title = literal((own and options.title) or iri)
    pairs += [(_PREFERRED, title), (term("dcterms:title"), title)]
    if own and options.publisher:
        pairs.append((term("dcterms:publisher"), literal(options.publisher)))
    if own and options.license:
        pairs.append((term("dcterms:license"), f"<{options.license}>"))
    return pairs
