"""Relations as DNB writes them: professions in sequence, and a gndo:hasRelation for each related person."""

from gnd2rdf.mapping.profiles.dnb.draft import Draft, in_ontology, is_ours
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import TYPE, is_blank, is_iri, literal, term
from gnd2rdf.model.vocab import table

_PROFESSION, _MEDIUM = term("gndo:professionOrOccupation"), term("gndo:mediumOfPerformance")
_RELATION, _PROPERTY, _TARGET = (term(f"gndx:{name}") for name in ("relation", "property", "target"))
_TARGET_NAME = term("gndx:targetName")
_REMARK = term("dcterms:description")
_HAS_RELATION, _RELATIONSHIP = term("gndo:hasRelation"), (TYPE, term("gndo:Relationship"))
_ROLE = term("gndo:functionOrRoleAsLiteral")
_COUNTS = {
    term("gndx:numberOfPerformers"): term("gndo:numberOfPerformersOfTheSameMedium"),
    term("gndx:numberOfEnsembles"): term("gndo:numberOfEnsemblesOfTheSameType"),
}
_RANGES = {term(row["property"]): set(row["range"].split()) for row in table("properties")}
_MAY_BE_TO_A_PERSON = {name for name, types in _RANGES.items() if types & {"person", "family"}}
_TO_A_PERSON = {name for name in _MAY_BE_TO_A_PERSON if _RANGES[name] <= {"person", "family"}}
_AGRELON = {
    literal(word): term(row["property"])
    for row in table("kinship") + table("dnb-acquaintances")
    for word in row["dnb"].split()
}

PROPERTIES = {_PROFESSION}
"""The properties of `full` that `add_relations` stands in for."""


def add_relations(draft: Draft) -> None:
    """Add the professions, and the relations that have a remark or a count."""
    professions = [value for value in draft.values(_PROFESSION) if is_iri(value) or keep_target(draft, value)]
    if professions:
        members = [(term(f"rdf:_{number}"), value) for number, value in enumerate(professions, 1)]
        draft.record.append((_PROFESSION, draft.new_node([(TYPE, term("rdf:Seq")), *members])))
    for node in draft.values(_RELATION):
        counts = [(_COUNTS[p], value) for p, value in draft.full[node] if p in _COUNTS]
        remarks = draft.values(_REMARK, node)
        for target in draft.values(_TARGET, node):
            if counts and (is_iri(target) or keep_target(draft, target)):
                draft.record.append((_MEDIUM, draft.new_node([(term("rdf:value"), target), *counts])))
            for predicate in draft.values(_PROPERTY, node):
                if remarks and predicate in _MAY_BE_TO_A_PERSON:
                    _add_relationship(draft, predicate, target, remarks)


def _add_relationship(draft: Draft, predicate: str, target: str, remarks: list[str]) -> None:
    """A remark that DNB knows becomes an AgRelOn property, any other a role.

    DNB's node does not name a target that has no link.
    """
    pairs: Pairs = [(_ROLE, remark) for remark in remarks if remark not in _AGRELON]
    if is_iri(target):
        agrelon = [(_AGRELON[remark], target) for remark in remarks if remark in _AGRELON]
        draft.record += agrelon
        pairs += agrelon or [(predicate, target)]
    draft.record.append((_HAS_RELATION, draft.new_node([_RELATIONSHIP, *pairs])))
    draft.qualified.add((predicate, target))


def add_plain_relationship(draft: Draft, predicate: str, target: str) -> None:
    """A linked person without a remark gets a node too, which has no class."""
    if predicate in _TO_A_PERSON and is_iri(target) and (predicate, target) not in draft.qualified:
        draft.record.append((_HAS_RELATION, draft.new_node([(predicate, target)])))


def keep_target(draft: Draft, node: str) -> bool:
    """Copy a blank node without our terms; a person's gets the name's parts. False if nothing is left."""
    parts = [pair for name in draft.values(_TARGET_NAME, node) for pair in in_ontology(draft.full[name])]
    pairs = parts or [(p, o) for p, o in draft.full.get(node, []) if not (is_ours(p) or is_blank(o))]
    if pairs:
        draft.blank_nodes[node] = pairs
    return bool(pairs)
