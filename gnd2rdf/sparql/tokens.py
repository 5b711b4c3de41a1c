"""Just enough of SPARQL's grammar to tell keywords, variables and names from text and comments."""

import re
from typing import NamedTuple

_VARIABLE = r"[\w\u00B7\u0300-\u036F\u203F\u2040]"
_NAME = rf"(?:{_VARIABLE}|-)"
_LOCAL = rf"(?:{_NAME}|[:%]|\\.)"
_TOKEN = re.compile(
    rf"""(?P<comment>\#[^\r\n]*)
    |(?P<text>\"\"\"(?:[^"\\]|\\.|"(?!""))*+\"\"\"|'''(?:[^'\\]|\\.|'(?!''))*+'''
        |"(?:[^"\\\r\n]|\\.)*+"|'(?:[^'\\\r\n]|\\.)*+')
    |(?P<iri><(?:[^<>"{{}}|^`\\\x00-\x20]|\\[uU])*+>)
    |(?P<variable>[?$]{_VARIABLE}+)
    |(?P<name>(?:[^\W\d]{_NAME}{{0,99}}+(?:\.{_NAME}{{1,99}}+){{0,9}}+)?:(?:{_LOCAL}++(?:\.++{_LOCAL}++)*+)?)
    |(?P<word>@?[^\W\d]\w*)
    |(?P<sign>\S)""",
    re.VERBOSE | re.DOTALL,
)


class Token(NamedTuple):
    kind: str
    """text, iri, variable, name (with a prefix), word or sign."""
    text: str
    """A word is in capitals."""
    start: int
    end: int


def tokenize(query: str) -> list[Token]:
    return [
        Token(kind, match[0].upper() if kind == "word" else match[0], *match.span())
        for match in _TOKEN.finditer(query)
        if (kind := match.lastgroup or "") != "comment"
    ]
