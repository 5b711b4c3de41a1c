"""From a SHACL result to each faulty value in each field.

A result names a value once, however many fields have it, or it names only the field's node.
"""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from gnd2rdf.model.terms import is_blank, text_of
from gnd2rdf.validation.findings import Result
from gnd2rdf.validation.format.forms import broken_forms, ends_of
from gnd2rdf.validation.locator import FaultLocation, Locator
from gnd2rdf.validation.rules import Shape
from gnd2rdf.validation.shape_graph import ShapeGraph, term

_DDC_IRI = re.compile("http://dewey[.]info/class/([^/]+)/").match


def faulty_values(
    result: Result, shape: Shape, locator: Locator, graph: ShapeGraph
) -> Iterator[FaultLocation]:
    for at_field in _at_fields(result, shape, locator):
        found = locator.locate(at_field, shape)
        # The first way to meet the shape is a test of each value.
        test = graph.value(graph.value(result.shape, "sh:or"), "rdf:first")
        if graph.value(test, "sh:path") in shape.shows and not graph.values(test, "sh:maxCount"):
            found = [at for at in found if not _meets(graph, test, at.value)] or found
        for at in found:
            yield from (at._replace(value=value) for value in _as_typed(at.value, shape.rule, graph))


def _at_fields(result: Result, shape: Shape, locator: Locator) -> list[Result]:
    """A result about a value, once for each node that has the value at the end of the shape's path."""
    if not (shape.steps and result.value) or is_blank(result.value):
        return [result]
    nodes = [result.focus]
    for step in shape.steps[:-1]:
        reached = [value for node in nodes for value in locator.values(node, *step)]
        nodes = list(dict.fromkeys([*nodes, *reached] if "" in step else reached))
    found = [
        result._replace(focus=node, path=name)
        for node in nodes
        for name in shape.steps[-1]
        if result.value in locator.values(node, name)
    ]
    return found or [result]


def _as_typed(value: str, rule: str, graph: ShapeGraph) -> list[str]:
    """The faulty values that a source record has where its RDF has this one."""
    if rule == "date-form":
        return [end for _, end in broken_forms("period", value, "")] or [value]
    if rule == "date-impossible":
        return [end for end in ends_of(value) if _meets(graph, term("is:ImpossibleDate"), end)] or [value]
    return [ddc_number(value) if rule == "ddc-form" else value]


def ddc_number(value: str) -> str:
    """The number behind the IRI of a DDC class, as PICA writes it."""
    match = _DDC_IRI(value)
    return "T" * ("--" in match[1]) + unquote(match[1]) if match else value


def _meets(graph: ShapeGraph, shape: str, text: str) -> bool:
    """Whether a text meets a shape that consists of lists and patterns."""

    def among(head: str) -> bool:
        return text in map(text_of, graph.members(head))

    return (
        all(map(among, graph.values(shape, "sh:in")))
        and all(text == text_of(value) for value in graph.values(shape, "sh:hasValue"))
        and all(re.search(text_of(pattern), text) for pattern in graph.values(shape, "sh:pattern"))
        and not any(_meets(graph, other, text) for other in graph.values(shape, "sh:not"))
        and all(
            any(_meets(graph, way, text) for way in graph.members(ways))
            for ways in graph.values(shape, "sh:or")
        )
    )
