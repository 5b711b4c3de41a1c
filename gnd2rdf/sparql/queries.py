"""From the text that a user wrote to a query that any SPARQL engine takes."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate
from unicodedata import normalize

from pyoxigraph import Literal, QueryBoolean, QuerySolutions, Store, Triple, Variable

from gnd2rdf.model.terms import OLD_DNB, PREFIXES
from gnd2rdf.sparql.parameters import QueryError, bind, declared_parameters, to_term
from gnd2rdf.sparql.tokens import Token, tokenize
from gnd2rdf.sparql.unknown_terms import unknown_terms
from gnd2rdf.text.controls import spelt_out

__all__ = ["Query", "QueryError", "QuerySyntaxError", "Results", "check_syntax", "prepare"]

Results = QuerySolutions | QueryBoolean | Iterable[Triple]

_FORMS = {"SELECT", "ASK", "CONSTRUCT", "DESCRIBE"}
_UPDATES = {"INSERT", "DELETE", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD", "WITH"}
_NESTING = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
_DEEPEST = 100
_LIKE_AN_IRI = re.compile(r"<[^<>\s]*>").match
# What is valid and silently finds nothing. The patterns see the query's tokens with a blank between them.
_PITFALLS = [
    (
        re.compile(rf"""[<"']\^?{re.escape(OLD_DNB)}"""),
        "the query uses http://d-nb.info/, but the GND's addresses begin with https://d-nb.info/, "
        "so that part matches nothing; write https",
    ),
    (
        re.compile(r"""\bLANG \( \S+ \) (! )?= ["'][a-z]+-[\w-]*[A-Z]"""),
        "stores lower-case language tags, so LANG() has no capitals; compare with langMatches",
    ),
]


class QuerySyntaxError(QueryError):
    """A syntax error. Its message shows the line, with a mark under the place."""

    def __init__(self, name: str, text: str, line: int, column: int, cause: str) -> None:
        self.name, self.text, self.line, self.column, self.cause = name, text, line, column, cause
        source = [*text.split("\n"), ""][line - 1]
        start = max(0, column - 70)
        source = re.sub(r"\s", " ", source)
        shown, before = spelt_out(source[start : column + 30]), spelt_out(source[start : column - 1])
        super().__init__(f"{name}:{line}:{column}: {cause}\n  {shown}\n  {' ' * len(before)}^")

    def __reduce__(self) -> tuple[type, tuple[str, str, int, int, str]]:
        return type(self), (self.name, self.text, self.line, self.column, self.cause)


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


def prepare(
    text: str, values: Mapping[str, str] | None = None, *, name: str = "query", check: bool = True
) -> Query:
    """Check a query, declare its prefixes and bind its values. Nothing is evaluated.

    `check=False` leaves the syntax to a server, which may have extensions.
    """
    text = _normalised(text)
    tokens = tokenize(text)
    form = next((token.text for token in tokens if token.text in _FORMS | _UPDATES), "")
    if form in _UPDATES:
        raise QueryError(f"{name}: {form} begins an update; only SELECT, ASK, CONSTRUCT and DESCRIBE are run")
    if check or not form:
        check_syntax(text, name)
    if (spaced := _with_spaced_comparisons(text, tokens)) != text:
        text, tokens = spaced, tokenize(spaced)
    terms = _terms(text, tokens, values or {}, name)
    declarations = "".join(f"PREFIX {p}: <{PREFIXES[p]}> " for p in _undeclared(tokens) if p in PREFIXES)
    # On the line of the first declaration or form, so that a server's line numbers hold.
    start = next((token.start for token in tokens if token.text in {"PREFIX", "BASE", form}), 0)
    bound = bind(text, tokens, terms)
    complete = bound[:start] + declarations + bound[start:]
    if check and terms:
        try:
            _parse(complete)
        except SyntaxError:
            names = ", ".join(f"?{variable}" for variable in terms)
            raise QueryError(f"{name}: the query sets {names} itself (AS); it cannot be bound too") from None
    words = " ".join(token.text for token in tokens)
    warnings = [warning for pattern, warning in _PITFALLS if pattern.search(words)]
    return Query(complete, form, (*warnings, *unknown_terms(tokens)))


def _with_spaced_comparisons(text: str, tokens: list[Token]) -> str:
    """Put a blank after each `<` that a server would take for the start of an IRI."""
    for token in reversed(tokens):
        if token.text == "<" and _LIKE_AN_IRI(text, token.start):
            cut = token.end + text.startswith("=", token.end)
            text = f"{text[:cut]} {text[cut:]}"
    return text


def _normalised(text: str) -> str:
    return normalize("NFC", text.removeprefix("\ufeff"))


def _terms(text: str, tokens: list[Token], values: Mapping[str, str], name: str) -> dict[str, str]:
    parameters = declared_parameters(text)
    kinds = {parameter.name: parameter.kind for parameter in parameters}
    variables = {token.text[1:] for token in tokens if token.kind == "variable"}
    terms = {}
    for written, value in values.items():
        variable = written.lstrip("?$")
        if variable not in variables:
            known = ", ".join(kinds or sorted(variables)) or "none"
            raise QueryError(f"{name} has no variable {variable!r} to bind; it has: {known}")
        terms[variable] = to_term(variable, value, kinds.get(variable, ""))
    for parameter in parameters:
        if parameter.required and parameter.name not in terms:
            raise QueryError(f"{name} needs a value for {parameter.name}: {parameter.description}")
    return terms


def _undeclared(tokens: list[Token]) -> dict[str, Token]:
    """The prefixes that the query uses and does not declare, each with its first use."""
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


def _parse(text: str) -> None:
    # pyoxigraph has no call that only parses. It refuses to substitute a variable that the query lacks,
    # after parsing and before it evaluates anything, such as a SERVICE.
    absent = Variable("v" * (max(map(len, re.findall("v+", text)), default=0) + 1))
    with suppress(RuntimeError):
        Store().query(text, prefixes=PREFIXES, substitutions={absent: Literal("")})


def check_syntax(text: str, name: str = "query") -> None:
    text = _normalised(text)
    # Oxigraph's parser recurses until the process dies.
    if max(accumulate(_NESTING.get(token.text, 0) for token in tokenize(text)), default=0) > _DEEPEST:
        raise QueryError(f"{name}: brackets nest more than {_DEEPEST} deep; write the query flatter")
    try:
        text.encode()
        _parse(text)
    except UnicodeError:
        raise QueryError(f"{name} is not valid UTF-8; save or type it in that encoding") from None
    except SyntaxError as error:
        raise _located(str(error), text, name) from None


def _located(message: str, text: str, name: str) -> QueryError:
    """Turn the parser's message into an error with place and cause."""
    match = re.match(r"error at (\d+):(\d+): expected (?:one of )?(.*)", message, re.DOTALL)
    if not match:
        return QueryError(f"{name}: {message}")
    line, column, expected = int(match[1]), int(match[2]), match[3]
    tokens = tokenize(text)
    unknown = [(prefix, token) for prefix, token in _undeclared(tokens).items() if prefix not in PREFIXES]
    braces = [token.text for token in tokens]
    if unknown:
        prefix, token = unknown[0]
        line, column = text.count("\n", 0, token.start) + 1, token.start - text.rfind("\n", 0, token.start)
        cause = f"the prefix {prefix}: is not declared; add PREFIX {prefix}: <…>"
    elif "variable that is unbound" in expected:
        cause = "a selected variable is neither in GROUP BY nor inside an aggregate"
    # Among the tokens that it expected, the parser lists what it found wrong, as sentences.
    elif sentence := re.search(r"(?:^|, )([A-Z][A-Za-z]+(?: [\w*]+){2,})", expected):
        cause = sentence[1]
    elif braces.count("{") != braces.count("}"):
        cause = f"syntax error: the query has {braces.count('{')} {{ and {braces.count('}')} }}"
    else:
        cause = "syntax error at or just before this place"
    return QuerySyntaxError(name, text, line, column, cause)
