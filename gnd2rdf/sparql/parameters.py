"""Values for a query's variables. A value becomes one RDF term first, so it can never change the query."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from unicodedata import normalize

from pyoxigraph import Literal, NamedNode

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, PREFIXES, literal, split_literal, with_https
from gnd2rdf.sparql.tokens import Token

_DECLARATION = re.compile(r"^#\s+\?(\w+) \((record|text|integer)(, required)?\): (.+)$", re.MULTILINE)
_QUOTED = re.compile(r'("(?:[^"\\]|\\.)*")(?:@([A-Za-z0-9-]+)|\^\^(\S+))?', re.DOTALL)
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")


class QueryError(Gnd2RdfError):
    """A query or one of its values is wrong, or it could not be answered."""


@dataclass(frozen=True)
class Parameter:
    """Declared in a comment of the query: `# ?name (kind[, required]): description`."""

    name: str
    kind: str
    """record (a GND id or an IRI), text or integer."""
    required: bool
    description: str


def declared_parameters(query: str) -> list[Parameter]:
    return [
        Parameter(name, kind, bool(required), description.strip())
        for name, kind, required, description in _DECLARATION.findall(query)
    ]


def to_term(name: str, value: str, kind: str = "") -> str:
    """The term for a value, in N-Triples syntax. With no declared kind, the value's form decides."""
    value = normalize("NFC", value)
    try:
        if quoted := _QUOTED.fullmatch(value):
            return _literal(split_literal(quoted[1])[0], quoted[2], quoted[3])
        if kind == "text":
            return _literal(value)
        if kind == "record":
            if found := gnd_id(value.strip()):
                return str(NamedNode(GND + found))
            return str(_iri(value.strip()) or _refuse("give a GND id such as 118540238, or an IRI"))
        if _INTEGER.fullmatch(value.strip()):
            return _literal(str(int(value)), datatype="xsd:integer")
        if kind == "integer":
            _refuse("give a whole number")
        return str(_iri(value) or _literal(value))
    except ValueError as error:
        raise QueryError(f"{value!r} is no value for ?{name}: {error}") from None


def _refuse(remedy: str) -> str:
    raise ValueError(remedy)


def _iri(text: str) -> NamedNode | None:
    prefix, colon, local = text.partition(":")
    if text.endswith(">") and re.fullmatch(r"<[A-Za-z][\w+.-]*", prefix):
        iri = text[1:-1]
    elif colon and prefix in PREFIXES and " " not in local:
        iri = PREFIXES[prefix] + local
    elif text.startswith(("http://", "https://", "urn:")):
        iri = text
    else:
        return None
    return NamedNode(with_https(iri))


def _literal(text: str, language: str | None = None, datatype: str | None = None) -> str:
    text.encode()  # Bytes that were no text in the shell's encoding raise a ValueError here.
    if language:
        Literal(text, language=language)
        return f"{quoted(text)}@{language}"
    if datatype:
        return f"{quoted(text)}^^{_iri(datatype) or _refuse('the datatype is not an IRI')}"
    return quoted(text)


def quoted(text: str) -> str:
    """The text as a SPARQL string literal.

    Some servers decode `\\u0022` before they parse, even after a backslash. So a `u` that follows a
    backslash of the text is itself written as an escape, which means the same whenever it is decoded.
    """
    return re.sub(r"(\\\\)([uU])?", lambda m: m[1] + (f"\\u{ord(m[2]):04X}" if m[2] else ""), literal(text))


def bind(query: str, tokens: list[Token], terms: Mapping[str, str]) -> str:
    """Open the query's pattern, and each inner group that uses a bound variable, with a VALUES block.

    Oxigraph's own substitution takes only selected variables, and the SPARQL protocol has none.
    """
    if not terms:
        return query
    groups: dict[int, set[str]] = {}
    # For each open brace: the index of the token that opens its group, or None if it is no pattern.
    opened: list[int | None] = []
    in_values = False
    for index, token in enumerate(tokens):
        if token.text == "VALUES":
            in_values = True
        elif token.text == "{":
            template = index > 0 and tokens[index - 1].text == "CONSTRUCT"
            subquery = any(following.text == "SELECT" for following in tokens[index + 1 : index + 2])
            if in_values or template or subquery:
                opened.append(None)
            else:
                outermost = all(group is None for group in opened)
                groups[index] = set(terms) if outermost else set()
                opened.append(index)
            in_values = False
        elif token.text == "}" and opened:
            opened.pop()
        elif token.kind == "variable" and token.text[1:] in terms and opened and opened[-1] is not None:
            groups[opened[-1]].add(token.text[1:])
    if not groups:
        # DESCRIBE needs no pattern.
        modifiers = (token.start for token in tokens if token.text in ("ORDER", "LIMIT", "OFFSET", "VALUES"))
        end = next(modifiers, len(query))
        return f"{query[:end]}\nWHERE {{{_values(terms, set(terms))}}} {query[end:]}"
    bound = query
    for index in sorted(groups, reverse=True):
        end = tokens[index].end
        bound = bound[:end] + _values(terms, groups[index]) + bound[end:]
    words = [token.text for token in tokens]
    first = min(groups)
    if "CONSTRUCT" in words[:first] and "{" not in words[:first]:
        # The short form, CONSTRUCT WHERE, takes nothing but triples: spell out its template.
        last = words.index("}", first) if "}" in words[first:] else first
        end = tokens[words.index("CONSTRUCT")].end
        bound = f"{bound[:end]} {query[tokens[first].start : tokens[last].end]}{bound[end:]}"
    return bound


def _values(terms: Mapping[str, str], names: set[str]) -> str:
    return "".join(f" VALUES ?{name} {{ {terms[name]} }} " for name in sorted(names))
