"""Reading a user's own shapes. Nothing is fetched: no owl:imports, no SERVICE, no FROM."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from gnd2rdf.errors import InputError
from gnd2rdf.model.terms import is_blank, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.shape_graph import ShapeGraph, Triple, local_name, term
from gnd2rdf.validation.user_shapes.nesting import NestingError, is_recursive

UNNAMED = "<urn:gnd2rdf:shape:"
TARGETS = ("sh:targetClass", "sh:targetNode", "sh:targetSubjectsOf", "sh:targetObjectsOf", "sh:target")
_QUERIES = ("sh:select", "sh:ask", "sh:construct")
_SYNTAXES = {".nt": "ntriples", ".nq": "nquads", ".trig": "trig", ".jsonld": "jsonld", ".json": "jsonld"}
_SYNTAXES |= dict.fromkeys((".rdf", ".xml", ".owl"), "rdfxml")
_CLASSES = (term("rdfs:Class"), term("owl:Class"))
_SHAPES = (term("sh:NodeShape"), term("sh:PropertyShape"))


def read_shapes(paths: Iterable[str | os.PathLike[str]]) -> tuple[Triple, ...]:
    """The triples of these files. Each shape that can raise a result has an IRI, by which it is known."""
    paths = list(paths)
    triples: list[Triple] = []
    for number, path in enumerate(paths):
        graph = ShapeGraph(_parse(Path(path), f"_:h{number}n"))
        for query in (value for name in _QUERIES for value in graph.objects(name)):
            _refuse_fetching(text_of(query), path)
        blanks = [node for node in (*targeted(graph), *graph.objects("sh:property")) if is_blank(node)]
        stem = "".join(c if c.isalnum() else "-" for c in Path(path).stem)
        names = {node: f"{UNNAMED}{number}/{stem}-{n}>" for n, node in enumerate(dict.fromkeys(blanks), 1)}
        triples += [(names.get(s, s), p, names.get(o, o)) for s, p, o in graph.triples]
    graph, files = ShapeGraph(triples), ", ".join(map(str, paths))
    try:
        is_recursive(graph)
    except NestingError as error:
        raise InputError(f"{files}: {error}") from None
    if paths and not targeted(graph):
        raise InputError(
            f"{files}: no shape has a target, so nothing would be checked; "
            "add sh:targetClass or the like (owl:imports is not followed: give each file to --shapes)"
        )
    return (*triples, *_subclass_targets(graph))


def _subclass_targets(graph: ShapeGraph) -> Iterator[Triple]:
    """A target holds for the subclasses of its class too, which no record's triples state."""
    children = {term("gndo:AuthorityResource"): [term("gndx:ReferenceRecord")]}
    for row in table("classes"):
        if row["parent"]:
            children.setdefault(term(row["parent"]), []).append(term(row["class"]))
    for shape in targeted(graph):
        classes = [*graph.values(shape, "sh:targetClass"), *[shape] * is_class_shape(graph, shape)]
        while classes:
            below = children.get(classes.pop(), [])
            classes += below
            yield from ((shape, term("sh:targetClass"), name) for name in below)


def is_class_shape(graph: ShapeGraph, node: str) -> bool:
    """Whether a shape is a class too, and so targets its instances."""
    types = graph.values(node, "rdf:type")
    return any(name in types for name in _CLASSES) and any(name in types for name in _SHAPES)


def targeted(graph: ShapeGraph) -> list[str]:
    return [n for n in graph.nodes if any(graph.values(n, t) for t in TARGETS) or is_class_shape(graph, n)]


def _parse(path: Path, stem: str) -> Iterator[Triple]:
    """The triples of a file, within the limits that RDF input has."""
    from gnd2rdf.readers.rdf import triples_in

    labels: dict[str, str] = {}

    def stable(node: str) -> str:
        """A blank node label that is the same in every run. The parser's is random."""
        return labels.setdefault(node, f"{stem}{len(labels)}") if is_blank(node) else node

    try:
        with path.open("rb") as file:
            for subject, predicate, value in triples_in(
                file, _SYNTAXES.get(path.suffix.lower(), "turtle"), str(path)
            ):
                yield stable(subject), predicate, stable(value)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; --shapes takes a file of SHACL shapes") from None
    except InputError as error:
        place, _, cause = str(error).partition(": cannot be read as ")
        raise InputError(f"{place}: the shapes do not parse (as {cause}); mend the syntax") from None


def _refuse_fetching(query: str, path: str | os.PathLike[str]) -> None:
    from pyparsing import ParseBaseException, ParseResults
    from rdflib.plugins.sparql.parser import parseQuery

    def fetches(part: object) -> bool:
        if isinstance(part, dict):
            remote = getattr(part, "name", "") in ("ServiceGraphPattern", "DatasetClause")
            return remote or any(map(fetches, part.values()))
        return isinstance(part, list | ParseResults) and any(map(fetches, part))

    try:
        is_remote = fetches(parseQuery(query))
    except RecursionError:
        raise InputError(f"{path}: a SPARQL query in the shapes nests too deeply; flatten it") from None
    except ParseBaseException as error:
        raise InputError(f"{path}: a SPARQL query in the shapes does not parse ({error}); mend it") from None
    if is_remote:
        raise InputError(f"{path}: a query has SERVICE or FROM, but shapes may fetch nothing; remove it")


def rule_id(graph: ShapeGraph, node: str, parents: dict[str, str]) -> str:
    """A shape's dcterms:identifier or local name; without either, that of the shape that it belongs to."""
    seen = {node}
    while not graph.text(node, "dcterms:identifier") and node.startswith(UNNAMED):
        if parents.get(node, node) in seen:
            break
        seen.add(node := parents[node])
    return graph.text(node, "dcterms:identifier") or local_name(node)
