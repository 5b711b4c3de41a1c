"""A shape's message, in the user's dialect and with the offending value."""

import re
from functools import cache

from gnd2rdf.dialects import tag_for
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.rules import Shape

_SUBFIELD = re.compile(r"\$(\w)")
_TAG = re.compile(r"(?:(?<=field )|(?<=Feld ))[0-9]{3}")
_OPENING_SUBFIELD = re.compile(r"\$(?:9.:|\w)(?= )")


def word(shape: Shape, dialect: str, tag: str, value: str) -> str:
    """`dialect` may also be marc21, for a record from outside the GND."""
    if not shape.dialect:
        return shape.message
    after_creator = dialect.startswith("marc") and not tag.endswith("30")
    message = _translated(shape.message, shape.kind, shape.dialect, dialect, after_creator)
    if value and (opening := _OPENING_SUBFIELD.match(message)):
        return f'{opening[0]} "{value}"{message[opening.end() :]}'
    return message


@cache
def _translated(message: str, kind: str, source: str, dialect: str, after_creator: bool) -> str:
    column = "pica" if dialect == "pica3" else dialect
    codes = {
        row[source].split()[0]: "t" if row["element"] == "title" and after_creator else row[column].split()[0]
        for row in table("name-parts")
        if row["kind"] in ("all", kind) and row[source] and row[column]
    }
    tags = {row["pica3"]: tag_for(dialect, row["element"], row["kind"]) for row in table("fields")}
    message = _SUBFIELD.sub(lambda match: f"${codes.get(match[1], match[1])}", message)
    return _TAG.sub(lambda match: tags.get(match[0]) or match[0], message)
