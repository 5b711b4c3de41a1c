"""SHACL on pySHACL, the reference."""

import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pyshacl import validate
from rdflib import SH, XSD, BNode, Graph, Literal, URIRef
from rdflib.term import Node

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import TYPE, iri_of, is_blank, is_literal, label_of, literal, split_literal
from gnd2rdf.validation.engines.isolation import Aliases, Results
from gnd2rdf.validation.engines.targets import Marks
from gnd2rdf.validation.findings import Result
from gnd2rdf.validation.shape_graph import ShapeGraph, Triple


@contextmanager
def quiet() -> Iterator[None]:
    """Silence rdflib and pySHACL, which log what they also raise or report, such as an ill-typed literal."""
    loggers = [logging.getLogger(name) for name in ("rdflib.term", "pyshacl-validate", "pyshacl.shape")]
    before = [logger.disabled for logger in loggers]
    for logger in loggers:
        logger.disabled = True
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        for logger, disabled in zip(loggers, before, strict=True):
            logger.disabled = disabled


def _node(value: str) -> Node:
    if not is_literal(value):
        return BNode(label_of(value)) if is_blank(value) else URIRef(iri_of(value))
    text, language, datatype = split_literal(value)
    if datatype and datatype != str(XSD.string):
        return Literal(text, datatype=datatype, normalize=False)
    return Literal(text, lang=language or None)


def _term(node: Node | None) -> str:
    if isinstance(node, Literal):
        suffix = f"@{node.language.lower()}" if node.language else ""
        return literal(str(node)) + (f"^^<{node.datatype}>" if node.datatype else suffix)
    return "" if node is None else f"_:{node}" if isinstance(node, BNode) else f"<{node}>"


def graph_of(triples: Iterable[Triple]) -> Graph:
    graph = Graph()
    with quiet():
        for subject, predicate, value in triples:
            graph.add((_node(subject), _node(predicate), _node(value)))
    return graph


class ReferenceEngine:
    def __init__(self, shapes: ShapeGraph, advanced: bool = False) -> None:
        self._shapes = graph_of(shapes.triples)
        self._advanced = advanced

    def results(self, triples: Iterable[Triple]) -> Iterator[Result]:
        with quiet():
            _, report, _ = validate(
                graph_of(triples),
                shacl_graph=self._shapes,
                advanced=self._advanced,
                inplace=True,
                do_owl_imports=False,
            )
        if isinstance(report, Exception):
            raise report
        for found in report.objects(None, SH.result):
            path = report.value(found, SH.resultPath)
            component = report.value(found, SH.sourceConstraintComponent)
            worded = component == SH.SPARQLConstraintComponent or not str(component).startswith(str(SH))
            yield Result(
                _term(report.value(found, SH.sourceShape)),
                _term(report.value(found, SH.focusNode)),
                _term(component),
                _term(report.value(found, SH.value)),
                _term(path) if isinstance(path, URIRef) else "",
                min(map(str, report.objects(found, SH.resultMessage)), default="") if worded else "",
            )


class ReferenceBatches:
    """The built-in shapes on a batch of records."""

    def __init__(self, shapes: ShapeGraph) -> None:
        self._marks = Marks(shapes)
        self._engine = ReferenceEngine(ShapeGraph(self._marks.triples))

    def __call__(self, descriptions: list[Description]) -> Results:
        aliases = Aliases()
        triples: list[Triple] = []
        for index, description in enumerate(descriptions):
            names = aliases.add(index, description)
            triples += [(names[s], p, names.get(o, o)) for s, p, o in description.triples()]
            triples += [(next(iter(names.values())), TYPE, mark) for mark in self._marks.of(description)]
        return list(aliases.restore(self._engine.results(triples)))
