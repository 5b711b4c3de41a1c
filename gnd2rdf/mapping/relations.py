"""Links to other records: 5XX by its $4 code, 260 and 38X, and the successors of a record."""

import re

from gnd2rdf.mapping.addresses import iri_for_address, iri_for_link
from gnd2rdf.mapping.build import (
    FIELD_PROPERTIES,
    IDENTIFIER,
    PROPERTY,
    RELATION_CODE,
    REMARK,
    TARGET,
    Build,
    code_as_written,
    text,
)
from gnd2rdf.mapping.names import PART_PROPERTIES
from gnd2rdf.mapping.other_names import MAPPINGS
from gnd2rdf.mapping.parts import add_parts
from gnd2rdf.model.authority import Relation, values
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.name_strings import NAME_ELEMENTS
from gnd2rdf.model.terms import GND, LABEL, term, with_https
from gnd2rdf.model.vocab import table

_RELATION = term("gndx:relation")
_TARGET_NAME = term("gndx:targetName")
_FAMILY_RELATION = term("gndo:familialRelationship")
_MEDIUM = FIELD_PROPERTIES["medium"]
_IDN = term("gndx:idn")

_RULES: dict[str, list[tuple[list[str], list[str], str]]] = {}
for _row in table("relation-codes"):
    _RULES.setdefault(_row["code"], []).append(
        (_row["target"].split(), _row["type"].split(), term(_row["property"]))
    )
_LITERAL_PROPERTIES = {term(row["property"]) for row in table("properties") if row["value"] == "literal"}
_AS_LITERAL = {name.replace("AsLiteral", ""): name for name in _LITERAL_PROPERTIES if "AsLiteral" in name}

_DATES = ("lifeDates", "creatorDates")
# The parts that say who the target is. The others qualify the relation.
_OF_TARGET = {
    kind: {*elements, *_DATES, "identifier", "fieldLink"} for kind, elements in NAME_ELEMENTS.items()
}
_QUALIFIERS = PART_PROPERTIES | {"relationshipInformation": REMARK, "strayLink": IDENTIFIER}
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


def add_relation(build: Build, relation: Relation) -> None:
    codes, qualifiers = _codes_and_qualifiers(build, relation)
    if relation.element != "relation":
        _add_link(build, relation, [FIELD_PROPERTIES[relation.element]], codes, qualifiers, bool(codes))
        return
    predicates = []
    all_known = bool(codes)
    for code in codes:
        if predicate := relation_property(code, relation.kind, build.authority.record_type):
            predicates.append(predicate)
        elif mapping := MAPPINGS.get(with_https(code)):
            predicates += mapping
        else:
            build.report(relation.field, "relationCode", code)
            all_known = False
    _add_link(build, relation, predicates, codes, qualifiers, not all_known)


def add_successor(build: Build, successor: Relation) -> None:
    status = build.authority.status
    predicates = [FIELD_PROPERTIES["split"]] if status.startswith("split") else []
    if status not in ("split", "split and deleted"):
        predicates.append(FIELD_PROPERTIES["redirect"])
    codes, qualifiers = _codes_and_qualifiers(build, successor)
    _add_link(build, successor, predicates, codes, qualifiers, bool(codes))


def _codes_and_qualifiers(build: Build, relation: Relation) -> tuple[list[str], Pairs]:
    codes = []
    qualifiers: Pairs = []
    of_target = _OF_TARGET[relation.kind]
    for element, value in relation.parts:
        if element in of_target:
            continue
        if element == "relationCode":
            codes.append(code_as_written(value))
        elif element in _QUALIFIERS:
            qualifiers.append((_QUALIFIERS[element], text(value)))
        else:
            qualifiers += add_parts(build, relation.element, [(element, value)], relation.field)
    return codes, qualifiers


def _add_link(
    build: Build,
    relation: Relation,
    predicates: list[str],
    codes: list[str],
    qualifiers: Pairs,
    needs_node: bool,
) -> None:
    """Add the target under each predicate, and a node where the field says more than those triples."""
    record = build.record
    target = None
    for predicate in predicates:
        as_literal = predicate if predicate in _LITERAL_PROPERTIES else None
        if not relation.gnd_id or predicate == _MEDIUM:
            as_literal = as_literal or _AS_LITERAL.get(predicate)
        if as_literal:
            if label := relation.label:
                record.append((as_literal, text(label)))
            if not (
                relation.gnd_id
                or relation.idn
                or any(e in (*_DATES, "identifier") for e, _ in relation.parts)
            ):
                needs_node = needs_node or bool(codes and not label)
                continue
        if predicate != as_literal and (target := target or _target(build, relation)):
            record.append((predicate, target))
            if qualifiers and predicate == _FAMILY_RELATION:
                record += [(kinship, target) for kinship in _kinships(relation)]
        elif predicate == as_literal or codes:
            needs_node = True
    if needs_node or qualifiers:
        pairs = [(PROPERTY, predicate) for predicate in predicates]
        if target := target or _target(build, relation):
            pairs.append((TARGET, target))
        if pairs := pairs + [(RELATION_CODE, text(code)) for code in codes] + qualifiers:
            record.append((_RELATION, build.node(pairs, relation.field)))


def _kinships(relation: Relation) -> list[str]:
    matches = map(_KIN, values(relation.parts, "remark"))
    return [_KINSHIP[match[1]] for match in matches if match and match[1] in _KINSHIP]


def _target(build: Build, relation: Relation) -> str | None:
    """The target's IRI: by its GND id, else by a number, else by an address. Without one, a blank node."""
    target: str | None = f"<{GND}{relation.gnd_id}>"
    if not relation.gnd_id:
        identifiers = values(relation.parts, "identifier")
        iris = [iri_for_link(build, typed) for typed in identifiers] + list(map(iri_for_address, identifiers))
        target = next(filter(None, iris), None)
    if target is None:
        return _unlinked_target(build, relation)
    build.links.setdefault(target, relation)
    return target


def _unlinked_target(build: Build, relation: Relation) -> str | None:
    """A blank node with what is known of the target. A person's name has its parts on a node of its own."""
    pairs = [(name, text(value)) for name, value in ((LABEL, relation.label), (_IDN, relation.idn)) if value]
    name: Pairs = []
    with_parts = relation.kind in ("person", "family") and not relation.idn
    for element, value in relation.parts:
        if element == "identifier":
            pairs.append((IDENTIFIER, text(value)))
            if not relation.idn:
                build.report(relation.field, "link", value)
        elif element in _DATES:
            (name if with_parts else pairs).append((PART_PROPERTIES[element], text(value)))
        elif with_parts and element in NAME_ELEMENTS["person"] and element in PART_PROPERTIES:
            name.append((PART_PROPERTIES[element], text(value)))
    if name:
        pairs.append((_TARGET_NAME, build.node(name, relation.field)))
    return build.node(pairs, relation.field) if pairs else None
