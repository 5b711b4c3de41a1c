"""A record as one plain JSON object, with the keys of lobid-gnd where it has them.

It is made from the triples alone, so RDF input and stored records give the same object as MARC does.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import (
    LABEL,
    PREFIXES,
    TYPE,
    iri_of,
    is_blank,
    is_iri,
    is_literal,
    split_literal,
    term,
    text_of,
)
from gnd2rdf.model.vocab import table

JsonObject = dict[str, Any]
Names = Callable[[Collection[str]], Mapping[str, str]]
"""Looks up the labels of IRIs, and leaves out those that it does not know."""

_MAX_DEPTH = 32
_REPEATABLE = 20
"""A blank node with more triples, or with blank nodes of its own, is written out only once in a record."""

_RENAMED = {
    TYPE: "type",
    LABEL: "label",
    term("wdrs:describedby"): "describedBy",
    term("dcterms:modified"): "dateModified",
    term("dcterms:created"): "dateCreated",
}
_SINGLE = {
    "gndIdentifier",
    "label",
    "describedBy",
    "dateModified",
    "dateCreated",
    "license",
    "descriptionLevel",
    "deprecated",
    "preferredNameEntityForThePerson",
}
_OWN_KEYS = {"id", "name", "names", "preferredName", "variantName", "wikipedia", *_RENAMED.values()}

_SUFFIXES = {"", *(row["suffix"] for row in table("record-types"))}
NAME_TYPES = {
    term("skos:prefLabel"): "preferred",
    term("skos:altLabel"): "variant",
    **{term(f"gndo:{kind}Name{suffix}"): kind for kind in ("preferred", "variant") for suffix in _SUFFIXES},
}
_NAME_NODE_TYPES = {
    term("gndx:preferredNameEntity"): "preferred",
    term("gndx:otherNameEntity"): "other",
    **{term(f"gndo:variantNameEntity{suffix}"): "variant" for suffix in _SUFFIXES},
    term("gndo:preferredNameEntityForThePerson"): "preferred",
}
_VARIANTS = ("variant", "originalScript")
_NAME_CODES = {
    term(row["property"] + suffix): row["code"] for row in table("name-codes") for suffix in _SUFFIXES
}
_ORIGINAL_SCRIPT = {term("gndo:originalScriptNameOfThePerson"), term("gndx:originalScriptName")}
_PERSON_ENTITIES = {term(f"gndo:{kind}NameEntityForThePerson") for kind in ("preferred", "variant")}
_SAID_ABOVE = {TYPE, LABEL, *NAME_TYPES, *_NAME_NODE_TYPES} - _PERSON_ENTITIES
_LITERAL_FORM, _CODE, _SCRIPT = map(term, ("skosxl:literalForm", "gndx:relationCode", "gndx:script"))
_IN_NAME_KEYS = {TYPE, _LITERAL_FORM, _CODE, _SCRIPT, term("gndx:language")}
_PARENTS = {term(row["class"]): [*map(term, row["parent"].split())] for row in table("classes")}
FOAF_PAGE = term("foaf:page")
_SEQUENCE, _MEMBER = (TYPE, term("rdf:Seq")), re.compile(f"<{PREFIXES['rdf']}_([0-9]{{1,9}})>").fullmatch
_ANY_RECORD = term("gndo:AuthorityResource")
_INTEGER, _BOOLEAN = PREFIXES["xsd"] + "integer", PREFIXES["xsd"] + "boolean"


def plain_object(description: Description, names: Names | None = None) -> JsonObject:
    """The record as a dictionary. `names` is asked once, for the labels of all its links."""
    nodes = description.nodes
    labels = {iri_of(target): text_of(name) for target, name in description.link_names.items()}
    if names:
        links = {iri_of(o) for _, p, o in description.triples() if p != TYPE and is_iri(o)}
        labels = {**labels, **names(links)}
    record = f"<{description.iri}>"
    pairs = nodes.get(record) or next(iter(nodes.values()), [])
    builder = _ObjectBuilder(nodes, labels, record)
    all_names, classes = builder.names(pairs), classes_of(pairs)
    result: JsonObject = {"id": description.iri, "type": [*dict.fromkeys(map(local_name, classes))]}
    if preferred := [name["name"] for name in all_names if name["type"] == "preferred"]:
        result["preferredName"] = preferred[0]
    if variants := [name["name"] for name in all_names if name["type"] in _VARIANTS]:
        result["variantName"] = list(dict.fromkeys(variants))
    others = [(p, o) for p, o in pairs if p not in _SAID_ABOVE or (p == LABEL and not preferred)]
    result |= builder.properties(others, 0)
    if articles := [page for page in result.get("page", ()) if _is_in_wikipedia(page)]:
        result["wikipedia"] = articles
    return result | ({"names": all_names} if all_names else {})


def name_strings(description: Description) -> list[str]:
    """The preferred name, and then the variant names. Without a preferred name there are none."""
    record = f"<{description.iri}>"
    names = _ObjectBuilder(description.nodes, {}, record).names(description.nodes.get(record, []))
    preferred = [name["name"] for name in names if name["type"] == "preferred"][:1]
    return preferred and preferred + [name["name"] for name in names if name["type"] in _VARIANTS]


def _is_in_wikipedia(page: object) -> bool:
    return isinstance(page, dict) and bool(re.match(r"https?://[a-z-]+\.wikipedia\.org/", page.get("id", "")))


def classes_of(pairs: Pairs) -> list[str]:
    """The record's classes with all those above them in the GND ontology."""
    classes = list(dict.fromkeys(value for predicate, value in pairs if predicate == TYPE))
    known = [name for name in classes if name in _PARENTS]
    for name in known:
        known += _PARENTS.get(name, ())
    return classes + known + [_ANY_RECORD] * bool(known)


class _ObjectBuilder:
    def __init__(self, nodes: dict[str, Pairs], labels: Mapping[str, str], record: str) -> None:
        self._nodes, self._labels, self._record = nodes, labels, record
        self._written: set[str] = set()

    def names(self, pairs: Pairs) -> list[JsonObject]:
        """Each name with its type, code and language: from its node, or else from its properties."""
        name_nodes = {o: _NAME_NODE_TYPES[p] for p, o in pairs if p in _NAME_NODE_TYPES}
        original = {o for p, o in pairs if p in _ORIGINAL_SCRIPT and is_literal(o)}
        codes = {o: _NAME_CODES[p] for p, o in pairs if p in _NAME_CODES and is_literal(o)}
        literals = [(NAME_TYPES[p], o) for p, o in pairs if p in NAME_TYPES and is_literal(o)]
        names, covered = [], set()
        for node, kind in name_nodes.items():
            own = self._nodes.get(node, [])
            first = dict(reversed(own))
            if is_literal(form := first.get(_LITERAL_FORM, "")):
                covered.add((kind, form))
                name = _name(form, kind, form in original, text_of(first.get(_CODE, "")))
                name["script"] = text_of(first.get(_SCRIPT, "")) or name["script"]
                names.append(name | self.properties([(p, o) for p, o in own if p not in _IN_NAME_KEYS], 1))
        for kind, form in dict.fromkeys(literals + [("variant", o) for o in (*codes, *sorted(original))]):
            if (kind, form) not in covered:
                names.append(_name(form, kind, form in original, codes.get(form, "")))
        return names

    def properties(self, pairs: Pairs, depth: int) -> JsonObject:
        lists: dict[str, list[Any]] = {}
        for predicate, value in self._without_sequences(pairs):
            if predicate in _PERSON_ENTITIES and value in self._nodes:
                # lobid-gnd has only the parts of the name here. The rest is under "names".
                parts = [(p, o) for p, o in self._nodes[value] if is_literal(o) and p in _gndo_properties()]
                item: object = self.properties(parts, depth + 1)
            else:
                item = local_name(value) if predicate == TYPE else self._value(value, depth)
            lists.setdefault(key_of(predicate), []).append(item)
        return {
            key: items[0] if key in _SINGLE or (key == "type" and len(items) == 1) else items
            for key, items in lists.items()
        }

    def _without_sequences(self, pairs: Pairs) -> Iterator[tuple[str, str]]:
        """Put its members in the place of an rdf:Seq, in which DNB's RDF has a person's professions."""
        for predicate, value in pairs:
            inner = self._nodes.get(value)
            if inner and _SEQUENCE in inner:
                members = sorted((int(number[1]), o) for p, o in inner if (number := _MEMBER(p)))
                if len(members) == len(inner) - 1:
                    yield from ((predicate, member) for _, member in members)
                    continue
            yield predicate, value

    def _value(self, value: str, depth: int) -> object:
        if is_literal(value):
            return _scalar(value)
        pairs = self._nodes.get(value)
        may_nest = value != self._record and depth < _MAX_DEPTH
        if pairs and may_nest and (value not in self._written or self._is_small_leaf(pairs)):
            self._written.add(value)
            return ({} if is_blank(value) else {"id": iri_of(value)}) | self.properties(pairs, depth + 1)
        if is_blank(value):
            return {"id": value} if pairs else {}
        iri = iri_of(value)
        return {"id": iri, "label": self._labels.get(iri) or _code_labels().get(iri, iri)}

    def _is_small_leaf(self, pairs: Pairs) -> bool:
        return len(pairs) <= _REPEATABLE and not any(value in self._nodes for _, value in pairs)


def _name(form: str, kind: str, is_original: bool, code: str) -> JsonObject:
    text, tag, _ = split_literal(form)
    language, *subtags = tag.split("-")
    return {
        "name": text,
        "type": "originalScript" if is_original and kind == "variant" else kind,
        "code": code or None,
        "language": None if language in ("", "und") else language,
        "script": next((subtag for subtag in subtags if len(subtag) == 4 and subtag.isalpha()), None),
    }


def _scalar(value: str) -> str | int | bool:
    text, _, datatype = split_literal(value)
    if datatype == _INTEGER and re.fullmatch("-?[0-9]{1,15}", text):
        return int(text)
    return text in ("true", "1") if datatype == _BOOLEAN and text in ("true", "1", "false", "0") else text


def local_name(value: str) -> str:
    return re.split("[#/:]", text_of(value))[-1] or text_of(value)


@lru_cache(maxsize=4096)
def key_of(predicate: str) -> str:
    """The property's local name, or its whole IRI where that name means something else."""
    if predicate in _RENAMED:
        return _RENAMED[predicate]
    name, iri = local_name(predicate), iri_of(predicate)
    is_foreign = not iri.startswith(tuple(PREFIXES.values()))
    taken = (
        name in _OWN_KEYS
        or name.startswith("@")
        or (is_foreign and (name in _SINGLE or term(f"gndo:{name}") in _gndo_properties()))
    )
    return iri if taken else name


@cache
def _gndo_properties() -> set[str]:
    return {term(row["property"]) for row in table("properties")}


@cache
def _code_labels() -> dict[str, str]:
    """The labels of the GND's code lists, in German as in lobid-gnd."""
    lists = {"area": "area-codes", "category": "subject-categories", "language": "languages"}
    labels = {PREFIXES[key] + row["code"]: row["de"] for key, name in lists.items() for row in table(name)}
    others = {iri_of(term(row["term"])): row["de"] for row in table("gndo-labels")}
    return labels | {iri: label[0].upper() + label[1:] for iri, label in others.items()}
