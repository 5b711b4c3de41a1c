"""From the text that a user wrote to a query that any SPARQL engine takes."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from pyoxigraph import NamedNode, QueryBoolean, QuerySolutions, Triple

from gnd2rdf.model.terms import GND, PREFIXES
from gnd2rdf.sparql.codes import CODE_LISTS, codes_by_spelling, is_known
from gnd2rdf.sparql.messages import message
from gnd2rdf.sparql.parameters import QueryError, bind, declared_parameters, to_terms, variables_in
from gnd2rdf.sparql.pitfalls import nearest, pitfalls
from gnd2rdf.sparql.syntax import QuerySyntaxError, check_syntax, normalised, parse
from gnd2rdf.sparql.tokens import Token, iris_in, tokenize, undeclared_prefixes

__all__ = ["Query", "QueryError", "QuerySyntaxError", "Results", "check_syntax", "prepare"]

Results = QuerySolutions | QueryBoolean | Iterable[Triple]

_FORMS = {"SELECT", "ASK", "CONSTRUCT", "DESCRIBE"}
_UPDATES = {"INSERT", "DELETE", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD", "WITH"}
_LIKE_AN_IRI = re.compile(r"<[^<>\s]*>").match
_ABSOLUTE = re.compile(r"<[A-Za-z][A-Za-z0-9+.-]*:").match
_ALSO_FOR_DNB = "# In DNB's own RDF"
"""Opens the comment with which a query says that it has a part for data without gndx: terms."""


@dataclass(frozen=True)
class Query:
    text: str
    """Complete: NFC, with its prefixes declared and its values bound."""
    form: str
    """SELECT, ASK, CONSTRUCT or DESCRIBE."""
    warnings: tuple[str, ...] = ()

    @property
    def gives_graph(self) -> bool:
        return self.form in ("CONSTRUCT", "DESCRIBE")

    @property
    def names_graphs(self) -> bool:
        """Whether it can reach a graph beside the default one."""
        return any(token.text in ("GRAPH", "FROM") for token in tokenize(self.text))

    @property
    def needs_full_profile(self) -> bool:
        iris = iris_in(tokenize(self.text)).values()
        return _ALSO_FOR_DNB not in self.text and any(iri.startswith(PREFIXES["gndx"]) for iri in iris)


def prepare(
    text: str,
    values: Mapping[str, str] | None = None,
    *,
    name: str = "query",
    check: bool = True,
    lang: str = "en",
    base_iri: str = GND,
) -> Query:
    """Check a query, declare its prefixes and bind its values. Nothing is evaluated.

    `check=False` leaves the syntax and the base to a server, which may have extensions.
    """
    typed, text = text, normalised(text)
    tokens = tokenize(text)
    form = next((token.text for token in tokens if token.text in _FORMS | _UPDATES), "")
    if form in _UPDATES:
        raise QueryError(message(lang, "update", name, form))
    if check or not form:
        check_syntax(typed, name, lang)
    if (spaced := _with_spaced_comparisons(text, tokens)) != text:
        text, tokens = spaced, tokenize(spaced)
    terms, warnings = _terms(text, tokens, values or {}, name, lang)
    declarations = "".join(
        f"PREFIX {p}: <{PREFIXES[p]}> " for p in undeclared_prefixes(tokens) if p in PREFIXES
    )
    if check and (relative := _without_base(tokens)):
        base = _valid_base(base_iri)
        declarations = f"BASE <{base}> {declarations}"
        warnings.append(message(lang, "relative", relative[:200], base))
    # On the line of the first declaration or form, so that a server's line numbers hold.
    start = next((token.start for token in tokens if token.text in {"PREFIX", "BASE", form}), 0)
    bound = bind(text, tokens, terms)
    complete = bound[:start] + declarations + bound[start:]
    if check and terms:
        try:
            parse(complete)
        except SyntaxError:
            names = ", ".join(f"?{variable}" for variable in terms)
            raise QueryError(message(lang, "sets itself", name, names)) from None
    return Query(complete, form, (*warnings, *pitfalls(tokens, terms, lang)))


def _without_base(tokens: list[Token]) -> str:
    """The first relative IRI, unless an absolute BASE comes before it."""
    for at, token in enumerate(tokens):
        if token.kind == "iri" and not _ABSOLUTE(token.text):
            return token.text
        if token.kind == "iri" and tokens[at - 1].text == "BASE":
            break
    return ""


def _valid_base(iri: str) -> str:
    """A server's address may come from a request's header, and so be no IRI."""
    try:
        return NamedNode(iri).value
    except ValueError:
        return GND


def _with_spaced_comparisons(text: str, tokens: list[Token]) -> str:
    """Put a blank after each `<` that a server would take for the start of an IRI."""
    for token in reversed(tokens):
        if token.text == "<" and _LIKE_AN_IRI(text, token.start):
            cut = token.end + text.startswith("=", token.end)
            text = f"{text[:cut]} {text[cut:]}"
    return text


def _terms(
    text: str, tokens: list[Token], values: Mapping[str, str], name: str, lang: str
) -> tuple[dict[str, list[str]], list[str]]:
    """The terms for each variable that has a value, and warnings for codes that do not exist."""
    parameters = declared_parameters(text, lang)
    kinds = {parameter.name: parameter.kind for parameter in parameters}
    variables = variables_in(tokens)
    terms, warnings = {}, []
    for written, value in values.items():
        variable = written.lstrip("?$")
        if variable not in variables:
            known = ", ".join(kinds or sorted(variables)) or message(lang, "none")
            raise QueryError(message(lang, "no variable", name, variable, known))
        kind = kinds.get(variable, "")
        terms[variable] = to_terms(variable, value, kind, lang)
        if kind in CODE_LISTS and not is_known(kind, value.strip('" ')):
            hint = nearest(value[:200], codes_by_spelling(kind), lang)
            warnings.append(message(lang, "unknown code", value[:200], variable, hint))
    for parameter in parameters:
        if parameter.required and parameter.name not in terms:
            raise QueryError(message(lang, "needs value", name, parameter.name, parameter.description))
    return terms, warnings
