"""Links to other records: 5XX by its $4 code, 260 and 38X, and the successors of a record."""

import re
from functools import lru_cache

from gnd2rdf.mapping.addresses import iri_for_address, iri_for_link, is_catalogue_number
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
from gnd2rdf.mapping.names import PART_PROPERTIES, in_string
from gnd2rdf.mapping.other_names import MAPPINGS
from gnd2rdf.mapping.parts import add_parts
from gnd2rdf.mapping.tracing import Trace
from gnd2rdf.model.authority import WHOLE_FIELD, Relation, values
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.name_strings import NAME_ELEMENTS
from gnd2rdf.model.terms import GND, LABEL, is_blank, is_literal, literal, term, with_https
from gnd2rdf.model.vocab import table

_RELATION = term("gndx:relation")
_TARGET_NAME = term("gndx:targetName")
_FAMILY_RELATION = term("gndo:familialRelationship")
_MEDIUM = FIELD_PROPERTIES["medium"]
_IDN = term("gndx:idn")
_OF_THE_TARGET = "Describes the linked record (see --link-labels)"

_Codes = list[tuple[str, int]]
"""The $4 codes of a field, with their positions."""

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
    for code, position in codes:
        if found := _properties(code, build.authority.record_type, relation.kind):
            predicates += found
        else:
            build.report(relation.field, position)
            all_known = False
    _add_link(build, relation, predicates, codes, qualifiers, not all_known)


@lru_cache(maxsize=4096)
def _properties(code: str, record_type: str, target_kind: str) -> list[str]:
    predicate = relation_property(code, target_kind, record_type)
    return [predicate] if predicate else MAPPINGS.get(with_https(code), [])


def add_successor(build: Build, successor: Relation) -> None:
    status = build.authority.status
    predicates = [FIELD_PROPERTIES["split"]] if status.startswith("split") else []
    if status not in ("split", "split and deleted"):
        predicates.append(FIELD_PROPERTIES["redirect"])
    codes, qualifiers = _codes_and_qualifiers(build, successor)
    _add_link(build, successor, predicates, codes, qualifiers, bool(codes))


def _codes_and_qualifiers(build: Build, relation: Relation) -> tuple[_Codes, Pairs]:
    codes = []
    qualifiers: Pairs = []
    of_target = _OF_TARGET[relation.kind]
    for element, value, position in relation.placed:
        if element in of_target:
            continue
        if element == "relationCode":
            codes.append((code_as_written(value), position))
        elif element in _QUALIFIERS:
            qualifiers.append((_QUALIFIERS[element], text(value)))
            if build.trace:
                build.trace.note(qualifiers[-1:], relation.field, position)
        else:
            qualifiers += add_parts(build, relation.element, [(element, value, position)], relation.field)
    return codes, qualifiers


def _add_link(
    build: Build,
    relation: Relation,
    predicates: list[str],
    codes: _Codes,
    qualifiers: Pairs,
    needs_node: bool,
) -> None:
    """Add the target under each predicate, and a node where the field says more than those triples."""
    record = build.record
    target = None
    known = len(record)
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
                or any(e in (*_DATES, "identifier") for e, _, _ in relation.placed)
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
        if pairs := pairs + [(RELATION_CODE, text(code)) for code, _ in codes] + qualifiers:
            record.append((_RELATION, build.node(pairs, relation.field)))
    if build.trace:
        _trace_link(build, build.trace, relation, codes, target, record[known:])


def _trace_link(
    build: Build, trace: Trace, relation: Relation, codes: _Codes, target: str | None, added: Pairs
) -> None:
    """Trace the pairs that a link has `added` to the record, and its node's target and codes."""
    field, name = relation.field, in_string(relation, with_creator=True)
    of_target = [at for element, _, at in relation.placed if element in _OF_TARGET[relation.kind]]
    naming = name
    if target and is_blank(target):
        naming = [*name, relation.idn_position]
    elif target:
        naming = [relation.id_position]
        trace.omitted |= {(field, at): _OF_THE_TARGET for at in (*of_target, relation.idn_position)}
        if build.options.link_labels:
            trace.note([(LABEL, literal(relation.text))], field, *in_string(relation))
    trace.note([(TARGET, target or "")], field, *naming)
    for code, position in codes:
        trace.note([(RELATION_CODE, text(code))], field, position)
    for predicate, value in added:
        if predicate != _RELATION:
            chosen_by = _choosing(build, trace, relation, codes, predicate)
            trace.note([(predicate, value)], field, *(name if is_literal(value) else naming), *chosen_by[:1])
            for position in chosen_by[1:]:
                trace.note([(predicate, value)], field, position)


def _choosing(build: Build, trace: Trace, relation: Relation, codes: _Codes, predicate: str) -> list[int]:
    """The positions of the codes that give a predicate."""
    positions = []
    for code, position in codes:
        found = _properties(code, build.authority.record_type, relation.kind)
        if predicate in found or predicate in map(_AS_LITERAL.get, found):
            positions.append(position)
            # A $t makes the target a work, and PICA's copy of its data may make it a family.
            by_tag = build.authority.format_of(relation.field)
            if (
                by_tag
                and by_tag.kind != relation.kind
                and found != _properties(code, build.authority.record_type, by_tag.kind)
            ):
                trace.needed |= {(relation.field, at) for key, _, at in relation.placed if key == "title"}
                trace.needed |= {at for at in trace.stating("family") if at[0] == relation.field}
    return positions


def _kinships(relation: Relation) -> list[str]:
    matches = map(_KIN, values(relation.placed, "remark"))
    return [_KINSHIP[match[1]] for match in matches if match and match[1] in _KINSHIP]


def _target(build: Build, relation: Relation) -> str | None:
    """The target's IRI: by its GND id, else by a number, else by an address. Without one, a blank node."""
    target: str | None = f"<{GND}{relation.gnd_id}>"
    if not relation.gnd_id:
        identifiers = [part for part in relation.placed if part[0] == "identifier"]
        iris = [(iri_for_link(build, typed), at) for _, typed, at in identifiers]
        iris += [(iri_for_address(typed), at) for _, typed, at in identifiers]
        target, relation.id_position = next((found for found in iris if found[0]), (None, WHOLE_FIELD))
    if target is None:
        return _unlinked_target(build, relation)
    build.links.setdefault(target, relation)
    return target


def _unlinked_target(build: Build, relation: Relation) -> str | None:
    """A blank node with what is known of the target. A person's name has its parts on a node of its own."""
    field, trace = relation.field, build.trace
    pairs = [(name, text(value)) for name, value in ((LABEL, relation.label), (_IDN, relation.idn)) if value]
    if trace:
        for pair in pairs:
            trace.note(
                [pair], field, *([relation.idn_position] if pair[0] == _IDN else in_string(relation, True))
            )
    name: Pairs = []
    with_parts = relation.kind in ("person", "family") and not relation.idn
    for element, value, position in relation.placed:
        if element == "identifier":
            pairs.append(pair := (IDENTIFIER, text(value)))
            if not (relation.idn or is_catalogue_number(value)):
                build.report(field, position)
        elif element in _DATES:
            (name if with_parts else pairs).append(pair := (PART_PROPERTIES[element], text(value)))
        elif with_parts and element in NAME_ELEMENTS["person"] and element in PART_PROPERTIES:
            name.append(pair := (PART_PROPERTIES[element], text(value)))
        else:
            continue
        if trace:
            trace.note([pair], field, position)
    if name:
        pairs.append((_TARGET_NAME, build.node(name, field)))
    return build.node(pairs, field) if pairs else None
