"""The profile `dnb`: only what DNB's own RDF has, in its shape."""

from gnd2rdf.mapping.build import PROPERTY, REMARK, VALUE, Build
from gnd2rdf.mapping.identity import specific_classes
from gnd2rdf.mapping.names import BY_RECORD_TYPE, LITERAL_FORM, RELATION_CODE
from gnd2rdf.mapping.relations import FAMILY_RELATION, LITERAL_PROPERTIES, MEDIUM, RELATION, TARGET
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import PREFIXES, TYPE, is_blank, term
from gnd2rdf.model.vocab import table

_GNDO, _OURS, _AGRELON = (f"<{PREFIXES[prefix]}" for prefix in ("gndo", "gndx", "agrelon"))
_PROFESSION = term("gndo:professionOrOccupation")
_PERSON_NODES = (term("gndo:preferredNameEntityForThePerson"), term("gndo:variantNameEntityForThePerson"))
_VARIANT_NODE = term("gndo:variantNameEntity")
_UNDER_TYPED_PROPERTY_ALONE = ('"abku"', '"tmzu"')
_COUNTS = {
    term("gndx:numberOfPerformers"): term("gndo:numberOfPerformersOfTheSameMedium"),
    term("gndx:numberOfEnsembles"): term("gndo:numberOfEnsemblesOfTheSameType"),
}
_KINSHIP = {f'"{word}"': term(row["property"]) for row in table("kinship") for word in row["dnb"].split()}
_NOT_AT_DNB = {
    *map(
        term,
        ("gndo:preferredName", "gndo:variantName", "gndo:abbreviatedName", "dcterms:created", "rdf:type"),
    ),
    term("gndo:originalScriptNameOfThePerson"),
    _VARIANT_NODE,
    *(
        term(row["property"])
        for row in table("properties")
        if row["parent"] in ("gndo:variantNameEntity", "gndo:coordinates")
    ),
    term("gndo:typeOfCoordinates"),
    *(term(row["property"]) for row in table("mapping-codes")),
}


def reshape(build: Build) -> None:
    full = build.record
    helpers = {label: build.nodes.pop(label) for label in list(build.nodes) if is_blank(label)}
    plain_variants = _plain_variants(build, helpers)
    variant = BY_RECORD_TYPE[build.authority.record_type].variant[-1]
    record: Pairs = [(TYPE, name) for name in specific_classes(build.authority)]
    professions = []
    for predicate, value in full:
        if predicate == RELATION:
            record += _qualified(build, value, helpers)
        elif (
            predicate in _NOT_AT_DNB
            or predicate.startswith((_OURS, _AGRELON))
            or (predicate == variant and value not in plain_variants)
            or (value in helpers and not _keep_node(build, value, helpers[value], predicate in _PERSON_NODES))
        ):
            continue
        elif predicate == _PROFESSION:
            professions.append(value)
        else:
            record.append((predicate, value))
    if professions:
        members = [
            (term(f"rdf:_{number}"), value) for number, value in enumerate(dict.fromkeys(professions), 1)
        ]
        record.append((_PROFESSION, build.node([(TYPE, term("rdf:Seq")), *members], 0)))
    build.record = record
    build.about = [
        pair for pair in build.about if pair[0] not in _NOT_AT_DNB and not pair[0].startswith(_OURS)
    ]


def _plain_variants(build: Build, helpers: dict[str, Pairs]) -> set[str]:
    """The variant names that stand under variantNameForThe…: all but abbreviations and full titles."""
    properties = BY_RECORD_TYPE[build.authority.record_type]
    alone = {
        (RELATION_CODE, f'"{code}"')
        for code, (predicates, _) in properties.typed.items()
        if f'"{code}"' in _UNDER_TYPED_PROPERTY_ALONE and predicates[-1] not in _NOT_AT_DNB
    }
    nodes = (helpers[value] for predicate, value in build.record if predicate == _VARIANT_NODE)
    return {value for pairs in nodes if alone.isdisjoint(pairs) for p, value in pairs if p == LITERAL_FORM}


def _keep_node(build: Build, label: str, pairs: Pairs, is_name: bool) -> bool:
    """Put a node back with DNB's terms alone; False if that leaves nothing."""
    kept = [(p, o) for p, o in pairs if (p.startswith(_GNDO) if is_name else not p.startswith(_OURS))]
    if kept:
        build.nodes[label] = kept
    return bool(kept)


def _qualified(build: Build, label: str, helpers: dict[str, Pairs]) -> Pairs:
    """A relation with a remark is a gndo:Relationship; a medium with a count is a node with rdf:value."""
    pairs = helpers[label]
    predicate, target = dict(pairs).get(PROPERTY), dict(pairs).get(TARGET)
    if not predicate or not target or predicate in LITERAL_PROPERTIES:
        return []
    if target in helpers and target not in build.nodes:
        return []
    if counts := [(_COUNTS[p], value) for p, value in pairs if p in _COUNTS]:
        build.nodes[label] = [(VALUE, target), *counts]
        return [(MEDIUM, label)]
    remarks = [value for p, value in pairs if p == REMARK]
    if not remarks or RELATION_CODE not in dict(pairs):
        return []
    kinships = [
        (_KINSHIP[remark], target)
        for remark in remarks
        if remark in _KINSHIP and predicate == FAMILY_RELATION
    ]
    roles = [(predicate, target), *((term("gndo:functionOrRoleAsLiteral"), remark) for remark in remarks)]
    build.nodes[label] = [(TYPE, term("gndo:Relationship")), *(kinships or roles)]
    return [*kinships, (term("gndo:hasRelation"), label)]
