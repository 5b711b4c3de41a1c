"""A record's type and names, read from its triples in any profile."""

from typing import NamedTuple

from gnd2rdf.model.record_types import type_of
from gnd2rdf.model.terms import LABEL, TYPE, is_literal, split_literal, term
from gnd2rdf.model.vocab import table
from gnd2rdf.store.nodes import Nodes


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
_NAMING = {*_KINDS, _OTHER_NAME, _VARIANT_NAME}
ORIGINAL_SCRIPT = (TYPE, term("gndx:OriginalScriptName"))
_LITERAL_FORM = term("skosxl:literalForm")


class ListedName(NamedTuple):
    text: str
    kind: str
    """preferred, variant, original (script), other (vocabulary), or the name's $4 code."""
    language: str


def listed_names(iri: str, nodes: Nodes) -> list[ListedName]:
    """Every name of a record, once."""
    kinds = type_and_names(iri, nodes)[1]
    return [listed_name(value, kind) for value, kind in kinds.items()]


def listed_name(literal: str, kind: str) -> ListedName:
    text, language, _ = split_literal(literal)
    return ListedName(text, kind, language)


def type_and_names(iri: str, nodes: Nodes) -> tuple[str, dict[str, str]]:
    """The record type, and the kind of each literal that names the record."""
    pairs = nodes.get(f"<{iri}>", [])
    kinds: dict[str, str] = {}
    for predicate, value in pairs:
        if predicate not in _NAMING:
            continue
        if kind := _KINDS.get(predicate):
            if is_literal(value) and (
                kind == "preferred" or kinds.get(value, "variant") in ("variant", "other")
            ):
                kinds[value] = kind
        elif predicate == _OTHER_NAME or ORIGINAL_SCRIPT in nodes.get(value, ()):
            for name in (o for p, o in nodes.get(value, []) if p == _LITERAL_FORM and is_literal(o)):
                if predicate == _OTHER_NAME:
                    kinds.setdefault(name, "other")
                elif kinds.get(name, "variant") in ("variant", "other"):
                    kinds[name] = "original"
    return type_of(pairs) or "other", kinds
