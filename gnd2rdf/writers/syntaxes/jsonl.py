"""JSON Lines: one plain object for each record. It is not RDF, and cannot be read back."""

import json

from gnd2rdf.model.description import Description
from gnd2rdf.writers.plain_json import plain_object
from gnd2rdf.writers.syntaxes.syntax import Syntax

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def record(description: Description) -> str:
    line = _encode(plain_object(description))
    # Some tools take these for line ends.
    for separator in "\x85\u2028\u2029":
        line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line + "\n"


SYNTAX = Syntax(record)
