"""Spares the engines the records on which a shape cannot fail.

Every rule targets the record, so a rule on `$f` would visit each name of each record, though few have a `$f`.
Here its target becomes a mark: a class that a record gets only if it has what the shape can fail on.
"""

from functools import lru_cache

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import is_blank
from gnd2rdf.validation.shape_graph import PREFIXES, ShapeGraph, Triple, local_name, term

_TARGET = term("sh:targetSubjectsOf")
# The constraints of a property shape that hold where its path leads nowhere.
_MET_BY_NOTHING = {"path", "maxCount", "in", "pattern", "not", "or", "node", "lessThanOrEquals"}

_Needs = frozenset[frozenset[str]]
"""A record must have one property of each set."""


class Marks:
    def __init__(self, shapes: ShapeGraph) -> None:
        self._graph = shapes
        self._marks: dict[_Needs, str] = {}
        narrowed = {}
        for shape in sorted(shapes.subjects("sh:targetSubjectsOf") - shapes.subjects("sh:targetClass")):
            if needs := self._needs(shape):
                needs |= {frozenset(shapes.values(shape, "sh:targetSubjectsOf"))}
                narrowed[shape] = self._marks.setdefault(needs, f"<m:{len(self._marks)}>")
        self.triples: list[Triple] = [t for t in shapes.triples if not (t[1] == _TARGET and t[0] in narrowed)]
        """The shapes with their new targets."""
        self.triples += [(shape, term("sh:targetClass"), mark) for shape, mark in narrowed.items()]
        self._properties = frozenset(name for needs in self._marks for names in needs for name in names)
        self._known = lru_cache(maxsize=4096)(self._of)

    def of(self, description: Description) -> tuple[str, ...]:
        """The marks of a record."""
        used = [name for pairs in description.nodes.values() for name, _ in pairs]
        return self._known(self._properties.intersection(used))

    def _of(self, present: frozenset[str]) -> tuple[str, ...]:
        return tuple(mark for needs, mark in self._marks.items() if not any(map(present.isdisjoint, needs)))

    def _needs(self, shape: str) -> _Needs:
        graph = self._graph
        if not graph.value(shape, "sh:path") or graph.values(shape, "sh:minCount"):
            return frozenset()
        needs = {self._required(step) for step in graph.members(graph.value(shape, "sh:path"))}
        if first_way := graph.value(graph.value(shape, "sh:or"), "rdf:first"):
            needs.add(self._can_fail_on(first_way))
        return frozenset(filter(None, needs))

    def _required(self, step: str) -> frozenset[str]:
        """The properties of which a step follows one; none for a step that is optional or inverse."""
        choices = self._graph.choices(step)
        return frozenset() if "" in choices or any(map(is_blank, choices)) else frozenset(choices)

    def _can_fail_on(self, shape: str) -> frozenset[str]:
        """The properties without which every node meets the shape; none if there are no such properties."""
        graph = self._graph
        terms = {local_name(name) for name in graph.nodes[shape] if name.startswith(f"<{PREFIXES['sh']}")}
        if terms == {"property"}:
            parts = list(map(self._can_fail_on, graph.values(shape, "sh:property")))
            return frozenset().union(*parts) if all(parts) else frozenset()
        if "path" in terms and terms <= _MET_BY_NOTHING:
            path = graph.value(shape, "sh:path")
            return self._required([path, *graph.members(path)][-1])
        return frozenset()
