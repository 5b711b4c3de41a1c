"""SHACL on the compiled engine, the package `shacl`."""

import os
import re
from collections.abc import Iterator
from importlib.util import find_spec
from typing import ClassVar

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import TYPE, is_iri
from gnd2rdf.validation.engines.isolation import Aliases, Results
from gnd2rdf.validation.engines.targets import Marks
from gnd2rdf.validation.findings import Result
from gnd2rdf.validation.shape_graph import ShapeGraph, term

_SUBCLASS = term("rdfs:subClassOf")
_STEPS = ("sh:path", "sh:inversePath", "sh:targetSubjectsOf", "sh:targetObjectsOf", "sh:disjoint")


def fallback_notice(refused: str, error: ValueError) -> str:
    """Without the error's numbers, so that the same cause in many records is told once."""
    cause = re.sub("[0-9]+", "…", " ".join(str(error).split()))[:100]
    return f"the fast engine refused {refused} ({cause}); pySHACL checks in its place, more slowly"


class FastEngine:
    """Compiled shapes. Raises ValueError for shapes or data that the engine refuses."""

    _process: ClassVar[int | None] = None

    def __init__(self, shapes: str) -> None:
        import shacl

        self._shapes = shacl.Shapes.from_text(shapes, "ntriples")

    @classmethod
    def available(cls) -> bool:
        """Whether the engine can run here. After a fork it cannot, since it would wait for lost threads."""
        return cls._process == os.getpid() or (cls._process is None and find_spec("shacl") is not None)

    def results(self, ntriples: str) -> Iterator[Result]:
        FastEngine._process = os.getpid()
        for found in self._shapes.validate_text(ntriples, "ntriples").results:
            path = found.path or ""
            yield Result(
                found.source_shape or "",
                found.focus_node,
                f"<{found.component_iri}>",
                found.value or "",
                path if is_iri(path) and path.find(">") == len(path) - 1 else "",
            )


class FastBatches:
    """The built-in shapes on a batch of records.

    Parsing takes most of the engine's time. So it is given only the properties that the shapes mention,
    and both sides know them by short names.
    """

    def __init__(self, shapes: ShapeGraph) -> None:
        paths = (shapes.path_turtle(path) for path in shapes.objects("sh:path"))
        used = {step for path in paths for step in path.split() if is_iri(step)}
        used |= {value for name in (*_STEPS, "sh:lessThanOrEquals") for value in shapes.objects(name)}
        properties = sorted(name for name in used if is_iri(name) and name != TYPE)
        # A property that the shapes also expect as a value keeps its name, as it does in the data.
        as_value = {TYPE, *shapes.objects("sh:hasValue")}
        as_value |= {value for members in shapes.objects("sh:in") for value in shapes.members(members)}
        short = {name: name if name in as_value else f"<p:{n}>" for n, name in enumerate(properties)}
        self._short = short = short | {TYPE: TYPE}
        self._long = {alias: name for name, alias in short.items()}
        self._marks = marks = Marks(shapes)
        self._engine = FastEngine("".join([f"{s} {p} {short.get(o, o)} .\n" for s, p, o in marks.triples]))

    def __call__(self, descriptions: list[Description]) -> Results:
        aliases, short, marks = Aliases(), self._short.get, self._marks
        lines: list[str] = []
        kinds: dict[tuple[str, ...], str] = {}
        for index, description in enumerate(descriptions):
            names = aliases.add(index, description)
            alias = names.get
            lines += [
                f"{subject} {predicate} {alias(o, o)} .\n"
                for subject, pairs in zip(names.values(), description.nodes.values(), strict=False)
                for p, o in pairs
                if (predicate := short(p))
            ]
            record = next(iter(names.values()))
            # Records with the same marks share a subclass of them all, which takes one triple a record.
            if (kind := kinds.get(own := marks.of(description))) is None:
                kinds[own] = kind = f"<k:{len(kinds)}>"
                lines += [f"{kind} {_SUBCLASS} {mark} .\n" for mark in own]
            lines.append(f"{record} {TYPE} {kind} .\n")
        results = self._engine.results("".join(lines))
        return list(aliases.restore(r._replace(path=self._long.get(r.path, "")) for r in results))
