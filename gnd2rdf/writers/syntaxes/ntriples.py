"""N-Triples."""

from gnd2rdf.model.description import Description
from gnd2rdf.writers.syntaxes.syntax import Syntax


def _as_utf8(description: Description) -> bytes:
    """Line by line, since an ASCII line is only copied, while any other text is encoded letter by letter."""
    nodes = description.nodes
    return b"".join([f"{s} {p} {o} .\n".encode() for s, pairs in nodes.items() for p, o in pairs])


SYNTAX = Syntax(lambda description: _as_utf8(description).decode(), as_utf8=_as_utf8)
