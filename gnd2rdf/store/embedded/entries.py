"""What the embedded store keeps of a record beside its triples: its type, its names, its links' labels."""

import json
from dataclasses import dataclass
from typing import NamedTuple

from gnd2rdf.model.description import Description, count_triples
from gnd2rdf.model.name_words import index_words
from gnd2rdf.model.terms import GND, LABEL, TYPE, segment, split_literal, term
from gnd2rdf.model.vocab import table
from gnd2rdf.store.nodes import Nodes
from gnd2rdf.store.record_types import TYPES as TYPES
from gnd2rdf.store.record_types import TYPES_BY_CLASS as TYPES_BY_CLASS
from gnd2rdf.store.versions import Version, version_of

# These numbers are kept in stores.
TYPE_NUMBERS = ("other", "person", "name", "family", "body", "conference", "place", "subject", "work")

# A name's rank is its rowid in the full-text index, which gives its hits in the order of rowids,
# so the best come first and a search need not read the rest. From the highest bits down:
# 5 its length in words, 1 not preferred, 3 how few names its record has, 48 its key, 4 the record type.
KEY_SHIFT, KEY_MASK, TYPE_MASK = 4, (1 << 48) - 1, 15
NAME_BITS = 16


def _kinds_by_property() -> dict[str, str]:
    kinds = {LABEL: "variant", term("skos:altLabel"): "variant", term("skos:prefLabel"): "preferred"}
    for suffix in {"", *(row["suffix"] for row in table("record-types"))}:
        kinds[term(f"gndo:preferredName{suffix}")] = "preferred"
        kinds[term(f"gndo:variantName{suffix}")] = "variant"
        kinds[term(f"gndo:abbreviatedName{suffix}")] = "abku"
    return kinds | {term(row["property"]): row["code"] for row in table("name-codes")}


_KINDS = _kinds_by_property()
_OTHER_NAME = term("gndx:otherNameEntity")
_VARIANT_NAME = term("gndo:variantNameEntity")
ORIGINAL_SCRIPT = (TYPE, term("gndx:OriginalScriptName"))
_LITERAL_FORM = term("skosxl:literalForm")


class Index(NamedTuple):
    type: str
    name: str
    names: list[tuple[int, str, str, str, str]]
    """Rank without the record's id, text, kind, language and words."""


@dataclass
class Entry(Version):
    index: Index
    triples: int
    link_labels: str


def entry_of(description: Description) -> Entry:
    version = version_of(description)
    nodes = description.nodes if version.status == "live" else version.nodes
    index = index_of(description.iri, nodes)
    labels = _link_labels(description)
    return Entry(**vars(version), index=index, triples=count_triples(nodes), link_labels=labels)


def _link_labels(description: Description) -> str:
    authority = description.authority
    relations = authority.relations + authority.successors if authority else []
    labels = {GND + segment(r.gnd_id): label for r in relations if r.gnd_id and (label := r.label)}
    return json.dumps(labels, ensure_ascii=False) if labels else "{}"


def index_of(iri: str, nodes: Nodes) -> Index:
    record_type = "other"
    kinds: dict[str, str] = {}
    for predicate, value in nodes.get(f"<{iri}>", []):
        if kind := _KINDS.get(predicate):
            if value[0] == '"' and (
                kind == "preferred" or kinds.get(value, "variant") in ("variant", "other")
            ):
                kinds[value] = kind
        elif predicate == TYPE:
            # An undifferentiated name is a gndo:Person too.
            if record_type in ("other", "person"):
                record_type = TYPES_BY_CLASS.get(value, record_type)
        elif predicate == _OTHER_NAME or (
            predicate == _VARIANT_NAME and ORIGINAL_SCRIPT in nodes.get(value, ())
        ):
            for name in (o for p, o in nodes.get(value, []) if p == _LITERAL_FORM and o[0] == '"'):
                if predicate == _OTHER_NAME:
                    kinds.setdefault(name, "other")
                elif kinds.get(name, "variant") in ("variant", "other"):
                    kinds[name] = "original"

    # Well-known persons and works have many names.
    common = (7 - min(7, (len(kinds) // 2).bit_length())) << 52 | TYPE_NUMBERS.index(record_type)
    preferred = ""
    names = []
    for number, (value, kind) in zip(range(1 << NAME_BITS), kinds.items(), strict=False):
        text, language, _ = split_literal(value)
        if kind == "preferred":
            preferred = preferred or text
        words, length = index_words(text)
        rank = min(length, 31) << 56 | (kind != "preferred") << 55 | number << KEY_SHIFT | common
        names.append((rank, text, kind, language, words))
    return Index(record_type, preferred or (names[0][1] if names else ""), names)
