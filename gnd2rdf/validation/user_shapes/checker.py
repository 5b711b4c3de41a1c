"""A user's own shapes, applied to each record alone and to all of its triples."""

import re
from contextlib import suppress
from functools import cache, cached_property
from typing import TYPE_CHECKING

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import TYPE, is_blank
from gnd2rdf.validation.engines.fast import FastEngine, fallback_notice
from gnd2rdf.validation.findings import Result, phrase
from gnd2rdf.validation.messages import verbatim
from gnd2rdf.validation.rules import Rule, Shape, is_active, severity_of
from gnd2rdf.validation.shape_graph import PREFIXES, ShapeGraph, Triple, compact, local_name, term
from gnd2rdf.validation.user_shapes.files import is_class_shape, rule_id, targeted
from gnd2rdf.validation.user_shapes.mistakes import mistakes
from gnd2rdf.validation.user_shapes.nesting import is_recursive

if TYPE_CHECKING:
    from gnd2rdf.validation.engines.reference import ReferenceEngine

# What the tests hold against pySHACL. The engines differ on typed values, SPARQL and extensions.
_TRUSTED = """
    targetClass targetSubjectsOf targetObjectsOf path inversePath alternativePath property node class nodeKind
    minCount maxCount minLength maxLength pattern in hasValue equals disjoint or and not xone datatype
    qualifiedValueShape qualifiedMinCount qualifiedMaxCount closed ignoredProperties
    severity message deactivated name description order group
"""
_TRUSTED_DATATYPES = {term(name) for name in ("xsd:string", "rdf:langString")}
# Python's and Rust's patterns disagree on what these classes hold, and on set operations.
_UNTRUSTED_PATTERN = re.compile(r"\\\\[wWbBsSpP<>]|\[\[|&&|--|~~|\(\?[^:]").search


class UserShapes:
    """A user's shapes, compiled for whichever engine they need."""

    def __init__(self, triples: tuple[Triple, ...], lang: str) -> None:
        self._graph = graph = ShapeGraph(triples)
        self._lang = lang
        self._parents = {o: s for s, p, o in triples if p == term("sh:property")}
        self._roots = [node for node in targeted(graph) if is_active(graph, node)]
        self.rules: dict[str, Rule] = {}
        for node in (*self._roots, *self._parents):
            name = rule_id(graph, node, self._parents)
            label = graph.text(node, "rdfs:label", lang) or graph.text(node, "sh:name", lang)
            title = graph.text(node, "dcterms:title", lang) or label
            self.rules.setdefault(name, Rule(name, severity_of(graph, node), label, title=title))
        self._classes = {
            *graph.objects("sh:targetClass"),
            *(n for n in self._roots if is_class_shape(graph, n)),
        }
        self._properties = {*graph.objects("sh:targetSubjectsOf"), *graph.objects("sh:targetObjectsOf")}
        self._nodes = set(graph.objects("sh:targetNode"))

    def suits_fast_engine(self) -> bool:
        """Whether the shapes are well-formed, and use only what the compiled engine is trusted with."""
        graph = self._graph
        used = {local_name(p) for _, p, _ in graph.triples if p.startswith(f"<{PREFIXES['sh']}")}
        if not (
            used <= set(_TRUSTED.split())
            and set(graph.objects("sh:datatype")) <= _TRUSTED_DATATYPES
            and not any(map(_UNTRUSTED_PATTERN, graph.objects("sh:pattern")))
            and not any(is_class_shape(graph, node) for node in self._roots)
            and not is_recursive(graph)
        ):
            return False
        from pyshacl.entrypoints import meta_validate
        from pyshacl.errors import ReportableRuntimeError

        from gnd2rdf.validation.engines.reference import graph_of, quiet

        # The meta-shapes take quadratic time on a list, and those of sh:in can be long.
        cells = {cell for head in graph.objects("sh:in") for cell in graph.cells(head)}
        triples = [
            (s, p, term("rdf:nil") if o in cells else o) for s, p, o in graph.triples if s not in cells
        ]
        # pySHACL raises these where its meta-shapes nest deeper than it allows.
        with quiet(), suppress(ReportableRuntimeError, RecursionError):
            return bool(meta_validate(graph_of(triples))[0])
        return False

    def reaches(self, description: Description) -> bool:
        """Whether a target selects a node of this record."""
        return not self._nodes.isdisjoint(description.nodes) or any(
            p in self._properties or (p == TYPE and o in self._classes) for _, p, o in description.triples()
        )

    def mistakes(self) -> list[str]:
        return list(dict.fromkeys(mistakes(self._graph)))

    @cached_property
    def _fast(self) -> FastEngine | ValueError:
        try:
            return FastEngine(self._graph.ntriples())
        except ValueError as error:
            return error

    @cached_property
    def _reference(self) -> "ReferenceEngine":
        from gnd2rdf.validation.engines.reference import ReferenceEngine

        return ReferenceEngine(self._graph, advanced=True)

    def results(
        self, description: Description, fast: bool, files: tuple[str, ...], notices: dict[str, None]
    ) -> list[Result]:
        if fast and isinstance(self._fast, ValueError):
            notices[fallback_notice(f"the shapes of {', '.join(files)}", self._fast)] = None
        elif fast and isinstance(self._fast, FastEngine):
            try:
                results = list(self._fast.results(description.ntriples()))
            except ValueError as error:
                notices[fallback_notice("some records", error)] = None
            else:
                # The compiled engine renames blank nodes, so that their fields could not be told.
                if not any(is_blank(r.focus) or is_blank(r.value) for r in results):
                    return results
        try:
            results = list(self._reference.results(description.triples()))
        except Exception as error:  # pySHACL lets the errors of rdflib, re and pyparsing through.
            cause = " ".join(str(error).split())
            raise InputError(
                f"{', '.join(files)}: the shapes cannot be applied ({cause}); mend them"
            ) from None
        if self._nodes:
            # sh:targetNode selects its node in every record's graph.
            known = {node for s, _, o in description.triples() for node in (s, o)}
            absent = self._nodes - (known if description.authority is None else set(description.nodes))
            results = [result for result in results if result.focus not in absent]
        return results

    def shape(self, result: Result) -> Shape:
        graph, node = self._graph, result.shape
        path = graph.path_turtle(graph.value(node, "sh:path"))
        message = result.message or graph.text(node, "sh:message", self._lang)
        if not message:
            name = local_name(result.component).removesuffix("ConstraintComponent")
            name = f"sh:{name[0].lower()}{name[1:]}"
            argument = graph.value(node, name).partition("^^")[0]
            demand = name if not argument or is_blank(argument) else f"{name} {compact(argument)}"
            subject = f"{compact(result.path)}: " if result.path else ""
            message = f"{subject}{demand} {phrase('not met', self._lang)}"
        return Shape(rule_id(graph, node, self._parents), severity_of(graph, node), verbatim(message), path)


@cache
def compiled(triples: tuple[Triple, ...], lang: str) -> UserShapes:
    return UserShapes(triples, lang)
