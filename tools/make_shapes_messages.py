"""sh:message for the shapes that are written by hand with a message template."""

from collections.abc import Iterator
from pathlib import Path

from make_shapes_text import messages, statements

from gnd2rdf.validation.messages import published
from gnd2rdf.validation.shape_graph import ShapeGraph, compact


def from_templates(folder: Path) -> Iterator[str]:
    for path in sorted(folder.glob("*.ttl")):
        if path.name.startswith("generated-"):
            continue
        graph = ShapeGraph.from_turtle(path.read_text(encoding="utf-8"))
        for node in graph.nodes:
            if graph.values(node, "meta:message"):
                en, de = (published(graph.text(node, "meta:message", lang)) for lang in ("en", "de"))
                yield statements(compact(node), messages("sh:message", (en, de)))
