"""Just enough of SPARQL's grammar to tell keywords, variables and names from text and comments."""

import re
from typing import NamedTuple

from gnd2rdf.model.terms import PREFIXES, iri_of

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
_ADDRESS = re.compile("<(?:https?://|urn:)").match


class Token(NamedTuple):
    kind: str
    """text, iri, variable, name (with a prefix), word or sign."""
    text: str
    """A word is in capitals."""
    start: int
    end: int


def tokenize(query: str) -> list[Token]:
    tokens: list[Token] = []
    brackets: list[str] = []
    in_values, position = False, 0
    while match := _TOKEN.search(query, position):
        kind, (start, position) = match.lastgroup or "", match.span()
        in_expression = brackets[-1:] == ["("] and not in_values
        if kind == "iri" and in_expression and _ends_an_operand(tokens[-1]) and not _ADDRESS(match[0]):
            # In `?y<?to&&?y>1700`, what stands between the two comparisons only looks like an IRI.
            kind, position = "sign", start + 1
        text = query[start:position].upper() if kind == "word" else query[start:position]
        if kind != "comment":
            tokens.append(Token(kind, text, start, position))
        if text in ("(", "{"):
            brackets.append(text)
        elif text in (")", "}"):
            del brackets[-1:]
        in_values = text == "VALUES" or (in_values and text != "}")
    return tokens


def _ends_an_operand(token: Token) -> bool:
    if token.kind == "word":
        return token.text in ("TRUE", "FALSE") or token.text.startswith("@")
    return token.kind != "sign" or token.text == ")" or token.text.isdigit()


def undeclared_prefixes(tokens: list[Token]) -> dict[str, Token]:
    """The prefixes that a query uses and does not declare, each with its first use."""
    declared = {"_"}
    used: dict[str, Token] = {}
    for index, token in enumerate(tokens):
        if token.kind == "name":
            prefix = token.text.partition(":")[0]
            if index and tokens[index - 1].text == "PREFIX":
                declared.add(prefix)
            elif prefix not in declared:
                used.setdefault(prefix, token)
    return used


def iris_in(tokens: list[Token]) -> dict[int, str]:
    """The full IRI of each name and IRI that is no part of a PREFIX declaration, by the token's index."""
    namespaces, iris = dict(PREFIXES), {}
    for index, token in enumerate(tokens):
        if token.kind == "name":
            prefix, _, local = token.text.partition(":")
            if not (index and tokens[index - 1].text == "PREFIX"):
                iris[index] = namespaces.get(prefix, "") + local.replace("\\", "")
        elif token.kind == "iri" and index > 1 and tokens[index - 2].text == "PREFIX":
            namespaces[tokens[index - 1].text.removesuffix(":")] = iri_of(token.text)
        elif token.kind == "iri":
            iris[index] = iri_of(token.text)
    return iris
