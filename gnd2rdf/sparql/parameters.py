"""Values for a query's variables. A value becomes an RDF term first, so it can never change the query."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from unicodedata import normalize

from pyoxigraph import Literal, NamedNode

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.identifiers import gnd_id, parse_id
from gnd2rdf.model.terms import GND, PREFIXES, literal, split_literal, with_https
from gnd2rdf.sparql.codes import CODE_LISTS, codes_for
from gnd2rdf.sparql.messages import message
from gnd2rdf.sparql.tokens import Token, tokenize

_DECLARATION = re.compile(
    r"^#\s+\?(\w+) \((record|text|integer|script|language|code|isil)(, required)?\): (.+)(?:\n#\s+de: (.+))?",
    re.MULTILINE,
)
_QUOTED = re.compile(r'("(?:[^"\\]|\\.)*")(?:@([A-Za-z0-9-]+)|\^\^(\S+))?', re.DOTALL)
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")


class QueryError(Gnd2RdfError):
    """A query or one of its values is wrong, or it could not be answered."""


@dataclass(frozen=True)
class Parameter:
    """Declared in a comment: `# ?name (kind[, required]): description`, and `# de: …` on the next line."""

    name: str
    kind: str
    """record (a GND id or an IRI), text, integer, script, language, code (a name's $4) or isil."""
    required: bool
    description: str


def declared_parameters(query: str, lang: str = "en") -> list[Parameter]:
    """The parameters whose variables the query has. A comment often outlives its variable."""
    declarations = _DECLARATION.findall(query)
    variables = variables_in(tokenize(query)) if declarations else set()
    return [
        Parameter(name, kind, bool(required), (german if lang == "de" and german else english).strip())
        for name, kind, required, english, german in declarations
        if name in variables
    ]


def variables_in(tokens: list[Token]) -> set[str]:
    return {token.text[1:] for token in tokens if token.kind == "variable"}


class _Refused(ValueError):
    """Holds the key of the message with the remedy."""


def to_terms(name: str, value: str, kind: str = "", lang: str = "en") -> list[str]:
    """The terms for a value. A record may come with its successor, and a language has several codes."""
    if kind == "record" and len(iris := value.split()) > 1 and all(iri.startswith("<") for iri in iris):
        return [to_term(name, iri, kind, lang) for iri in iris]
    if kind in CODE_LISTS and not _QUOTED.fullmatch(value):
        return [to_term(name, code, "text", lang) for code in codes_for(kind, value.strip())]
    if kind == "isil":
        # The country is in capitals, and the rest may be in any case.
        country, hyphen, rest = value.strip().partition("-")
        spellings = (value.strip(), country.upper() + hyphen + rest, value.strip().upper())
        return [to_term(name, one, "text", lang) for one in dict.fromkeys(spellings[: 3 if hyphen else 1])]
    return [to_term(name, value, kind, lang)]


def to_term(name: str, value: str, kind: str = "", lang: str = "en") -> str:
    """The term for a value, in N-Triples syntax. With no declared kind, the value's form decides."""
    value = normalize("NFC", value)
    try:
        if quoted := _QUOTED.fullmatch(value):
            return _literal(split_literal(quoted[1])[0], quoted[2], quoted[3])
        if kind == "text":
            return _literal(value)
        if kind == "record":
            spelling, number = parse_id(value)
            if spelling in ("gnd", "bare") and (found := gnd_id(number)):
                return str(NamedNode(GND + found))
            return str(_iri(value.strip()) or _refuse("give record"))
        if _INTEGER.fullmatch(value.strip()):
            return _literal(str(int(value)), datatype="xsd:integer")
        if kind == "integer":
            _refuse("give integer")
        return str(_iri(value) or _literal(value))
    except ValueError as error:
        remedy = message(lang, str(error)) if isinstance(error, _Refused) else error
        raise QueryError(message(lang, "no value", value, name, remedy)) from None


def _refuse(key: str) -> str:
    raise _Refused(key)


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
        return f"{quoted(text)}^^{_iri(datatype) or _refuse('give datatype')}"
    return quoted(text)


def quoted(text: str) -> str:
    """The text as a SPARQL string literal.

    Some servers decode `\\u0022` before they parse, even after a backslash. So a `u` that follows a
    backslash of the text is itself written as an escape, which means the same whenever it is decoded.
    """
    return re.sub(r"(\\\\)([uU])?", lambda m: m[1] + (f"\\u{ord(m[2]):04X}" if m[2] else ""), literal(text))


def bind(query: str, tokens: list[Token], terms: Mapping[str, list[str]]) -> str:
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


def _values(terms: Mapping[str, list[str]], names: set[str]) -> str:
    return "".join(f" VALUES ?{name} {{ {' '.join(terms[name])} }} " for name in sorted(names))
