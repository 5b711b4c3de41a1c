"""The @context under which a record's plain JSON is JSON-LD.

It is made for the one record. A fixed context could not give a date of birth its datatype, which depends
on the value, nor name an institution's own properties.
"""

from collections.abc import Iterator

from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import LABEL, TYPE, iri_of, is_iri, is_literal, split_literal, term
from gnd2rdf.writers.plain_json import (
    FOAF_PAGE,
    NAME_TYPES,
    JsonObject,
    Names,
    classes_of,
    key_of,
    local_name,
    plain_object,
)

_HYDRA = "http://www.w3.org/ns/hydra/core#"
SEARCH_CONTEXT = {"totalItems": f"{_HYDRA}totalItems", "member": f"{_HYDRA}member", "complete": None}
"""For a list of hits. Each member brings its own context."""

_Use = tuple[str, str, str]
"""A key or the name of a class, the term that it stands for, and a value under it."""
_NAME_KEYS = {"preferred": "preferredName", "variant": "variantName"}


def linked_object(description: Description, names: Names | None = None) -> JsonObject:
    """The record's plain object with an `@context` in front."""
    plain = plain_object(description, names)
    pairs = description.nodes.get(f"<{description.iri}>") or next(iter(description.nodes.values()), [])
    # A key has one meaning, and programs ask for a name under either of its properties.
    specific = list(_specific_names(pairs))
    plain |= {key_of(p): plain[key] for key, p, _ in specific if key in plain}
    return {"@context": _context(description, pairs, specific, plain)} | plain


def _context(description: Description, pairs: Pairs, specific: list[_Use], plain: JsonObject) -> JsonObject:
    nodes = description.nodes
    used = set(_words_in({key: value for key, value in plain.items() if key != "names"}))
    own = [(key_of(p), p, o) for p, o in pairs if key_of(p) in plain and p not in (TYPE, *NAME_TYPES)]
    own += [(key_of(p), p, o) for _, p, o in specific]
    own += [*_names(pairs), ("wikipedia", FOAF_PAGE, ""), ("label", LABEL, "")]
    own += [(local_name(name), name, "") for name in classes_of(pairs) if is_iri(name)]
    definitions = _definitions(own, used)
    # The words under a key mostly fit in beside the record's own. If not, they get a context of their own.
    below: dict[str, list[_Use]] = {}
    for key, _, value in own:
        below.setdefault(key, []).extend(_below(value, nodes, f"<{description.iri}>"))
    for key, uses in below.items():
        inner = _definitions(uses, used)
        differing = {word: said for word, said in inner.items() if definitions.setdefault(word, said) != said}
        if differing and (outer := definitions.get(key)):
            definitions[key] = outer | {"@context": differing}
    short = {key: said["@id"] if said and len(said) == 1 else said for key, said in definitions.items()}
    return {"id": "@id", "type": "@type"} | short | ({"names": None} if "names" in plain else {})


def _names(pairs: Pairs) -> Iterator[_Use]:
    """The key of a name stands for the general property, as in lobid-gnd, where the record has that."""
    for kind, key in _NAME_KEYS.items():
        general = term(f"gndo:{key}")
        stated = [(p, o) for p, o in pairs if NAME_TYPES.get(p) == kind]
        predicates = {predicate for predicate, _ in stated}
        chosen = predicates.pop() if len(predicates) == 1 else general
        yield from ((key, chosen, value) for _, value in stated or [("", "")])


def _specific_names(pairs: Pairs) -> Iterator[_Use]:
    """Names under a property such as `variantNameForThePerson`, where the key stands for the general one."""
    general = {(key, predicate) for key, predicate, _ in _names(pairs)}
    for predicate, value in pairs:
        key = _NAME_KEYS.get(NAME_TYPES.get(predicate, ""))
        if key and "NameForThe" in predicate and (key, predicate) not in general:
            yield key, predicate, value


def _below(start: str, nodes: dict[str, Pairs], record: str) -> Iterator[_Use]:
    """The keys and classes of the nodes that are nested under a value."""
    waiting, seen = [start], {start, record}
    for node in waiting:
        for predicate, value in nodes.get(node, []) if node != record else []:
            yield (
                (local_name(value), value, "") if predicate == TYPE else (key_of(predicate), predicate, value)
            )
            if value not in seen:
                seen.add(value)
                waiting.append(value)


def _words_in(value: object) -> Iterator[str]:
    """The keys and the names of classes in a JSON value."""
    if isinstance(value, list):
        for item in value:
            yield from _words_in(item)
    elif isinstance(value, dict):
        classes = value.get("type", [])
        yield from [*value, *([classes] if isinstance(classes, str) else classes)]
        yield from _words_in(list(value.values()))


def _definitions(uses: list[_Use], used: set[str]) -> dict[str, JsonObject | None]:
    """A word with two meanings gives no triples. Its texts get the language or datatype they share."""
    meanings: dict[str, set[str]] = {}
    kinds: dict[str, set[tuple[str, str]]] = {}
    for word, iri, value in uses:
        if word in used and is_iri(iri) and word not in ("id", "type") and not word.startswith("@"):
            meanings.setdefault(word, set()).add(iri_of(iri))
            if is_literal(value):
                kinds.setdefault(word, set()).add(split_literal(value)[1:])
    definitions: dict[str, JsonObject | None] = {}
    for word, (iri, *others) in meanings.items():
        language, datatype = kinds[word].pop() if len(kinds.get(word, ())) == 1 else ("", "")
        said = {"@id": iri, "@language": language, "@type": datatype}
        definitions[word] = None if others else {key: value for key, value in said.items() if value}
    return definitions
