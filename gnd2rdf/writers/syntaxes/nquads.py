"""N-Quads, with each record in a graph that has the record's IRI."""

from gnd2rdf.model.description import Description
from gnd2rdf.writers.syntaxes.syntax import Syntax


def record(description: Description) -> str:
    end = f" <{description.iri}> .\n"
    return "".join([f"{s} {p} {o}{end}" for s, pairs in description.nodes.items() for p, o in pairs])


SYNTAX = Syntax(record)
