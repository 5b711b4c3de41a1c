"""Refusing shapes that no engine would finish with: rings, and nesting that is too deep or too wide."""

from collections.abc import Iterator

from gnd2rdf.model.terms import is_blank
from gnd2rdf.validation.shape_graph import ShapeGraph, compact

_DEEPEST = 32
_MOST_STEPS = 100_000
_LISTS = ("sh:and", "sh:or", "sh:xone", "sh:alternativePath")
_SHAPES = ("sh:node", "sh:not", "sh:property", "sh:qualifiedValueShape")
_PATHS = ("sh:path", "sh:inversePath", "sh:zeroOrMorePath", "sh:oneOrMorePath", "sh:zeroOrOnePath")


class NestingError(Exception):
    """The argument names cause and remedy."""


def is_recursive(graph: ShapeGraph) -> bool:
    """Whether a shape applies itself to the values of a path, as one for a hierarchy may.

    Raises NestingError for any other ring, and beyond the limits.
    """
    _refuse_list_rings(graph)
    walk = _Walk(graph)
    for node in graph.nodes:
        if not graph.values(node, "rdf:first"):
            walk.measure(node)
    return walk.recursive


def _refuse_list_rings(graph: ShapeGraph) -> None:
    ending: set[str] = set()
    for node in graph.nodes:
        passed: set[str] = set()
        while node and node not in ending:
            rest = graph.values(node, "rdf:rest")
            if node in passed or len(rest) > 1:
                raise NestingError("a list runs in a circle or forks; end it once, in rdf:nil")
            passed.add(node)
            node = rest[0] if rest else ""
        ending |= passed


class _Walk:
    def __init__(self, graph: ShapeGraph) -> None:
        self._graph = graph
        self._open: list[str] = []
        self._measured: dict[str, tuple[int, int]] = {}
        self.recursive = False

    def measure(self, node: str) -> tuple[int, int]:
        """How deep a shape or path nests, and how many steps it has when written out."""
        if node in self._open:
            ring = self._open[self._open.index(node) :]
            if not any(self._graph.values(step, "sh:path") for step in ring) or self._is_path(node):
                raise NestingError(f"{self._name(ring)} refers to itself in a circle; break the circle")
            self.recursive = True
            return 0, 0
        if node not in self._measured:
            self._open.append(node)
            parts = [] if len(self._open) > _DEEPEST else list(map(self.measure, self._parts(node)))
            depth, steps = 1 + max((d for d, _ in parts), default=0), 1 + sum(s for _, s in parts)
            if max(depth, len(self._open)) > _DEEPEST:
                raise NestingError(
                    f"{self._name(self._open)} nests deeper than {_DEEPEST} levels; flatten it"
                )
            if steps > _MOST_STEPS:
                raise NestingError(f"{self._name(self._open)} has over {_MOST_STEPS:,} parts; simplify it")
            self._measured[self._open.pop()] = depth, steps
        return self._measured[node]

    def _parts(self, node: str) -> Iterator[str]:
        graph = self._graph
        for name in _SHAPES:
            yield from graph.values(node, name)
        for name in _PATHS:
            yield from filter(is_blank, graph.values(node, name))
        for head in (node, *(value for name in _LISTS for value in graph.values(node, name))):
            yield from graph.members(head)

    def _is_path(self, node: str) -> bool:
        return any(self._graph.values(node, name) for name in ("rdf:first", _LISTS[-1], *_PATHS[1:]))

    @staticmethod
    def _name(nodes: list[str]) -> str:
        return next((f"the shape {compact(node)}" for node in nodes if not is_blank(node)), "a shape or path")
