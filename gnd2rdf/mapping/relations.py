"""Links to other records: 5XX by its $4 code, 260 and 38X, and the successors of a record."""

import re

from gnd2rdf.mapping.build import FIELD_PROPERTIES, PROPERTY, REMARK, Build, address, text
from gnd2rdf.mapping.identity import lc_iri
from gnd2rdf.mapping.names import RELATION_CODE
from gnd2rdf.model.authority import Relation, values
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import GND, LABEL, term
from gnd2rdf.model.vocab import table

RELATION = term("gndx:relation")
TARGET = term("gndx:target")
FAMILY_RELATION = term("gndo:familialRelationship")
MEDIUM = FIELD_PROPERTIES["medium"]
_IDN = term("gndx:idn")
_REPLACED_BY = FIELD_PROPERTIES["redirect"]
_SPLIT_INTO = FIELD_PROPERTIES["split"]

_RULES: dict[str, list[tuple[list[str], list[str], str]]] = {}
for _row in table("relation-codes"):
    _RULES.setdefault(_row["code"], []).append(
        (_row["target"].split(), _row["type"].split(), term(_row["property"]))
    )
LITERAL_PROPERTIES = {term(row["property"]) for row in table("properties") if row["value"] == "literal"}
_AS_LITERAL = {name.replace("AsLiteral", ""): name for name in LITERAL_PROPERTIES if "AsLiteral" in name}
_MUSIC_PARTS = [row for row in table("subfields") if row["element"] in ("medium", "key")]
_ON_RECORD = {row["part"]: term(row["property"]) for row in _MUSIC_PARTS if row["on"] == "record"}
_QUALIFIERS = {
    "remark": REMARK,
    "relationshipInformation": REMARK,
    **{element: term(f"gndx:{element}") for element in ("validity", "usedBy", "controlSubfield")},
    **{row["part"]: term(row["property"]) for row in _MUSIC_PARTS if row["on"] == "node"},
}
_KINSHIP = {
    word: term(row["property"])
    for row in table("kinship")
    for word in f"{row['dnb']} {row['synonyms']}".split()
}
# "2. Ehefrau, geb. von Gohr" names a kinship; "Ehemann ihrer Tante" does not.
_KIN = re.compile(
    r"(?:\d\. ?|(?:[Ee]rste|[Zz]weite|[Dd]ritte|[Vv]ierte)r? )?(\w+)(?:$|[,;]| (?:\(?\d|seit|ab|bis))"
).match


def relation_property(code: str, target_kind: str, record_type: str) -> str | None:
    """The property for a 5XX with this $4, by vocab/relation-codes.tsv; None for an unknown code."""
    for kinds, types, name in _RULES.get(code, ()):
        if (not kinds or target_kind in kinds) and (not types or record_type in types):
            return name
    return None


def add_relations(build: Build) -> None:
    for relation in build.authority.relations:
        _add_relation(build, relation)
    status = build.authority.status
    for successor in build.authority.successors:
        if target := _target(build, successor):
            if status.startswith("split"):
                build.record.append((_SPLIT_INTO, target))
            if status not in ("split", "split and deleted"):
                build.record.append((_REPLACED_BY, target))


def _add_relation(build: Build, relation: Relation) -> None:
    record = build.record
    codes = []
    qualifiers: Pairs = []
    for element, value in relation.parts:
        if element == "relationCode":
            codes.append(value.lower())
        elif element in _QUALIFIERS:
            qualifiers.append((_QUALIFIERS[element], text(value)))
        elif element in _ON_RECORD:
            record.append((_ON_RECORD[element], text(value)))
    if relation.element == "relation":
        predicates = [
            relation_property(code, relation.kind, build.authority.record_type) for code in codes
        ] or [None]
    else:
        predicates = [FIELD_PROPERTIES[relation.element]]

    target = None
    needs_node = bool(qualifiers)
    for predicate in predicates:
        if predicate is None:
            needs_node = True
            continue
        as_literal = predicate if predicate in LITERAL_PROPERTIES else None
        if not relation.gnd_id or predicate == MEDIUM:
            as_literal = as_literal or _AS_LITERAL.get(predicate)
        if as_literal:
            if label := relation.label:
                record.append((as_literal, text(label)))
            if not (relation.gnd_id or relation.idn or relation.uri):
                continue
        if predicate == as_literal:
            needs_node = True
        elif target := target or _target(build, relation):
            record.append((predicate, target))
            if qualifiers and predicate == FAMILY_RELATION:
                record += [(kinship, target) for kinship in _kinships(relation)]
    if needs_node:
        pairs = [(PROPERTY, predicate) for predicate in predicates if predicate]
        if target := target or _target(build, relation):
            pairs.append((TARGET, target))
        if pairs := pairs + [(RELATION_CODE, text(code)) for code in codes] + qualifiers:
            record.append((RELATION, build.node(pairs, relation.field)))


def _kinships(relation: Relation) -> list[str]:
    matches = map(_KIN, values(relation.parts, "remark"))
    return [_KINSHIP[match[1]] for match in matches if match and match[1] in _KINSHIP]


def _target(build: Build, relation: Relation) -> str | None:
    """The target's IRI, else a blank node with what is known of it."""
    if relation.gnd_id:
        build.links.setdefault(target := f"<{GND}{relation.gnd_id}>", relation)
        return target
    for uri in (relation.uri, *map(lc_iri, values(relation.parts, "lccn"))):
        if uri and (iri := address(uri)):
            return iri
    pairs = [(name, text(value)) for name, value in ((LABEL, relation.label), (_IDN, relation.idn)) if value]
    return build.node(pairs, relation.field) if pairs else None
