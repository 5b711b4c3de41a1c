"""N-Triples."""

from gnd2rdf.model.description import Description
from gnd2rdf.writers.syntaxes.syntax import Syntax


def _as_utf8(description: Description) -> bytes:
    """Line by line, since an ASCII line is only copied, while any other text is encoded letter by letter."""
    lines = []
    for subject, pairs in description.nodes.items():
        start = f"{subject} "
        for predicate, value in pairs:
            lines.append(f"{start}{predicate} {value}".encode())
    lines.append(b"")
    return b" .\n".join(lines)


SYNTAX = Syntax(lambda description: _as_utf8(description).decode(), as_utf8=_as_utf8)
