"""The named graph that describes the terms and codes in the records, for every store and query."""

import hashlib
import re
from collections.abc import Iterator
from functools import cache

import pyoxigraph

from gnd2rdf.model.terms import LABEL, PREFIXES, TYPE, literal, term
from gnd2rdf.model.vocab import DATA, table

VOCABULARY_GRAPH = "https://w3id.org/gnd2rdf/vocab"
VOCABULARY = DATA / "vocab" / "gndx.ttl"

_CODE_LISTS = {"area": "area-codes", "category": "subject-categories", "language": "languages"}
_BROADER = term("skos:broader")
_Triple = tuple[str, str, str]


def add_vocabulary(graph: pyoxigraph.Store) -> None:
    """Put the vocabulary into its named graph, in place of what is there."""
    name = pyoxigraph.NamedNode(VOCABULARY_GRAPH)
    graph.clear_graph(name)
    graph.load(_turtle(), format=pyoxigraph.RdfFormat.TURTLE, to_graph=name)


def vocabulary_digest() -> str:
    """Changes whenever the graph does."""
    return hashlib.sha256(_turtle().encode()).hexdigest()


@cache
def _turtle() -> str:
    others = "".join(f"{s} {p} {o} .\n" for s, p, o in (*_ontology(), *_codes()))
    return f"{VOCABULARY.read_text(encoding='utf-8')}\n{others}"


def _labels(subject: str, row: dict[str, str]) -> Iterator[_Triple]:
    return ((subject, LABEL, f"{literal(row[tag])}@{tag}") for tag in ("en", "de") if row[tag])


def _ontology() -> Iterator[_Triple]:
    """The classes and properties of the GND ontology, with their labels and parents."""
    for row in table("classes") + table("properties"):
        subject = term(row.get("class") or row["property"])
        if "class" in row:
            kind, under = "owl:Class", "rdfs:subClassOf"
        else:
            kind = "owl:DatatypeProperty" if row["value"] == "literal" else "owl:ObjectProperty"
            under = "rdfs:subPropertyOf"
        yield subject, TYPE, term(kind)
        yield from _labels(subject, row)
        yield from ((subject, term(under), term(parent)) for parent in row["parent"].split())


def _codes() -> Iterator[_Triple]:
    for row in table("gndo-labels"):
        yield from _labels(term(row["term"]), row)
    for prefix, name in _CODE_LISTS.items():
        for row in table(name):
            subject = f"<{PREFIXES[prefix]}{row['code']}>"
            yield subject, TYPE, term("skos:Concept")
            yield from _labels(subject, row)
    # A country code begins with that of its area: XA-DE-BY lies in XA-DE, and that in XA.
    areas = {row["code"] for row in table("area-codes")}
    for code in sorted(areas):
        if (area := code.rpartition("-")[0]) in areas:
            yield term(f"area:{code}"), _BROADER, term(f"area:{area}")


@cache
def known_terms() -> dict[str, set[str]]:
    """The local names in each namespace whose terms are all known here, by prefix."""
    names = [row["class"] for row in table("classes")] + [row["property"] for row in table("properties")]
    names += [row["term"] for row in table("gndo-labels")]
    names += re.findall(r"(?m)^gndx:\w+", VOCABULARY.read_text(encoding="utf-8"))
    known = {prefix: {row["code"] for row in table(name)} for prefix, name in _CODE_LISTS.items()}
    for prefix, _, local in (name.partition(":") for name in names):
        if prefix != "agrelon":
            known.setdefault(prefix, set()).add(local)
    return known
