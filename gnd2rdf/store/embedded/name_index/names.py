"""What the index holds of a record: its type, and each name with its kind and words."""

from collections.abc import Mapping
from typing import NamedTuple

from gnd2rdf.model.name_words import index_words
from gnd2rdf.model.terms import LABEL, TYPE, is_literal, split_literal, term
from gnd2rdf.model.vocab import table
from gnd2rdf.store.nodes import Nodes
from gnd2rdf.store.record_types import TYPES_BY_CLASS

# These numbers are kept in stores.
TYPE_NUMBERS = ("other", "person", "name", "family", "body", "conference", "place", "subject", "work")

# A name's rank is its rowid in the full-text index, which gives its hits in the order of rowids,
# so the best come first and a search need not read the rest. From the highest bits down:
# 5 its length in words, 1 not preferred, 3 how few names its record has, 48 its key, 4 the record type.
KEY_SHIFT, KEY_MASK, TYPE_MASK = 4, (1 << 48) - 1, 15
NAME_BITS = 16
NAMES_OF = f"key BETWEEN {{0}} << {NAME_BITS} AND (({{0}} + 1) << {NAME_BITS}) - 1"
"""The SQL condition for the names of the record whose id is filled in."""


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


class Names(NamedTuple):
    """A record's type and names, ready to be added to the index."""

    type: str
    preferred: str
    rows: list[tuple[int, str, str, str, str]]
    """Rank without the record's id, text, kind, language and words."""


def names_of(iri: str, nodes: Nodes, link_names: Mapping[str, str] | None = None) -> Names:
    """Read a record's type and names from its triples, in any profile."""
    record_type = "other"
    kinds: dict[str, str] = {}
    for predicate, value in nodes.get(f"<{iri}>", []):
        if kind := _KINDS.get(predicate):
            if is_literal(value) and (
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
            for name in (o for p, o in nodes.get(value, []) if p == _LITERAL_FORM and is_literal(o)):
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
    return Names(record_type, preferred or (names[0][1] if names else ""), names)


class ListedName(NamedTuple):
    text: str
    kind: str
    language: str


def listed_names(iri: str, nodes: Nodes) -> list[ListedName]:
    """Every name of a record, once."""
    return [ListedName(*row[1:4]) for row in names_of(iri, nodes).rows]
