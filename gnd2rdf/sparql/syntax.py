"""Checking a query's syntax, and finding the place and the cause of an error."""

import re
from bisect import bisect_right
from contextlib import suppress
from difflib import get_close_matches
from itertools import accumulate, pairwise
from typing import NamedTuple
from unicodedata import normalize

from pyoxigraph import Literal, Store, Variable

from gnd2rdf.model.terms import GND, PREFIXES
from gnd2rdf.sparql.messages import message
from gnd2rdf.sparql.parameters import QueryError
from gnd2rdf.sparql.tokens import Token, tokenize, undeclared_prefixes
from gnd2rdf.text.controls import spelt_out

_NESTING = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
_DEEPEST = 100
_PARSER_ERROR = re.compile(r"error at (\d+):(\d+): expected (?:one of )?(.*)", re.DOTALL).match
# Among the tokens that it expected, the parser lists what it found wrong, as sentences.
_SENTENCE = re.compile(r"(?:^|, )([A-Z][A-Za-z]+(?: [\w*]+){2,})").search
_GAP = " " * 20
"""Longer than any keyword."""
_TYPOGRAPHIC_QUOTES = frozenset("„“”‚‘’«»‹›`´")
_KEYWORDS = """
    SELECT ASK CONSTRUCT DESCRIBE PREFIX BASE DISTINCT REDUCED AS FROM NAMED WHERE OPTIONAL UNION MINUS GRAPH
    SERVICE FILTER BIND VALUES NOT EXISTS IN GROUP ORDER BY HAVING ASC DESC LIMIT OFFSET COUNT SUM MIN MAX AVG
    SAMPLE GROUP_CONCAT STR LANG LANGMATCHES DATATYPE BOUND REGEX CONTAINS STRSTARTS STRENDS STRLEN SUBSTR
    STRBEFORE STRAFTER CONCAT REPLACE LCASE UCASE YEAR COALESCE IF ISIRI ISURI ISBLANK ISLITERAL STRLANG STRDT
"""


class QuerySyntaxError(QueryError):
    """A syntax error. `line` and `column` count from 1. Its message shows the line, and marks the place."""

    def __init__(self, name: str, text: str, line: int, column: int, cause: str) -> None:
        self.name, self.text, self.line, self.column, self.cause = name, text, line, column, cause
        source = [*text.split("\n"), ""][line - 1]
        start = max(0, column - 70)
        source = re.sub(r"\s", " ", source)
        shown, before = spelt_out(source[start : column + 30]), spelt_out(source[start : column - 1])
        super().__init__(f"{name}:{line}:{column}: {cause}\n  {shown}\n  {' ' * len(before)}^")

    def __reduce__(self) -> tuple[type, tuple[str, str, int, int, str]]:
        return type(self), (self.name, self.text, self.line, self.column, self.cause)


def normalised(text: str) -> str:
    return normalize("NFC", text.removeprefix("\ufeff"))


def parse(text: str) -> None:
    """Raise SyntaxError for a query that the engine refuses."""
    # pyoxigraph has no call that only parses. It refuses to substitute a variable that the query lacks,
    # after parsing and before it evaluates anything, such as a SERVICE.
    absent = Variable("v" * (max(map(len, re.findall("v+", text)), default=0) + 1))
    with suppress(RuntimeError):
        Store().query(text, base_iri=GND, prefixes=PREFIXES, substitutions={absent: Literal("")})


def check_syntax(text: str, name: str = "query", lang: str = "en") -> None:
    typed, text = text.removeprefix("\ufeff"), normalised(text)
    # Oxigraph's parser recurses until the process dies.
    if max(accumulate(_NESTING.get(token.text, 0) for token in tokenize(text)), default=0) > _DEEPEST:
        raise QueryError(message(lang, "too deep", name, _DEEPEST))
    try:
        text.encode()
        parse(text)
    except UnicodeError:
        raise QueryError(message(lang, "not utf-8", name)) from None
    except SyntaxError as error:
        if not (found := _PARSER_ERROR(str(error))):
            raise QueryError(f"{name}: {message(lang, 'parser says', error)}") from None
        place, key, values = _fault(typed, int(found[1]), found[3])
        line, column = typed.count("\n", 0, place) + 1, place - typed.rfind("\n", 0, place)
        raise QuerySyntaxError(name, typed, line, column, message(lang, key, *values)) from None


class _Fault(NamedTuple):
    place: int
    key: str
    values: tuple[object, ...] = ()


def _fault(text: str, line: int, expected: str) -> _Fault:
    """The likeliest fault, given the line that the parser names and what it expected there."""
    tokens = tokenize(text)
    words = [token.text for token in tokens]
    at = _refused_token(text, tokens)
    if at is None:
        # The parser reads this text otherwise than `tokenize` does, so only its line is known.
        return _Fault(sum(len(one) + 1 for one in text.split("\n")[: line - 1]), "syntax")
    place = tokens[at].start if at < len(tokens) else tokens[-1].end if tokens else 0
    line_end = (text + "\n").index("\n", place)
    for token in tokens:
        if token.kind == "sign" and token.start < line_end and token.text in _TYPOGRAPHIC_QUOTES:
            return _Fault(token.start, "other quote", (token.text,))
        if token.kind == "sign" and token.start < line_end and token.text in "\"'":
            return _Fault(token.start, "open quote")
        if token.text == "<" and token.start < line_end and text.startswith("<http", token.start):
            return _Fault(token.start, "open iri")
    for prefix, token in undeclared_prefixes(tokens).items():
        if prefix not in PREFIXES:
            return _Fault(token.start, "prefix", (prefix,))
    if "variable that is unbound" in expected:
        selects = [token.start for token in tokens[:at] if token.text == "SELECT"]
        return _Fault(selects[0] if len(selects) == 1 else place, "not grouped")
    if sentence := _SENTENCE(expected):
        return _Fault(place, "parser says", (sentence[1],))
    if at < len(tokens) and tokens[at].kind == "word" and words[at] not in _KEYWORDS.split():
        for keyword in get_close_matches(words[at], _KEYWORDS.split(), 1, cutoff=0.7):
            return _Fault(place, "keyword", (text[place : tokens[at].end], keyword))
    if words.count("{") != words.count("}"):
        return _Fault(place, "braces", (words.count("{"), words.count("}")))
    if at == len(tokens):
        return _Fault(place, "ends early")
    if sign := _missing_sign(text, tokens, at):
        return _Fault(tokens[at - 1].end, "sign missing", (sign,))
    # A closing bracket on a line of its own is refused for what is unfinished before it.
    is_unfinished = at > 0 and words[at] in "})]" and "\n" in text[tokens[at - 1].end : place]
    return _Fault(tokens[at - 1].end if is_unfinished else place, "syntax")


def _refused_token(text: str, tokens: list[Token]) -> int | None:
    """The index of the first token that the parser refuses, or their number if it wants more.

    The parser reads as many characters as a keyword has before it compares them, and names the furthest
    place that it reached. With a wide gap after each token, that place still belongs to the token.
    """
    pieces = [text[token.start : token.end] for token in tokens]
    for at, (token, following) in enumerate(pairwise(tokens)):
        # Numbers, operators and language tags are cut into several tokens, which must stay together.
        stands_alone = token.kind in ("variable", "name", "iri") or token.text in "{}()[];,"
        if token.end < following.start or stands_alone or following.text in "{}()[];,":
            pieces[at] += _GAP
    spread = re.sub("[\r\n]", " ", "".join(pieces)) + _GAP
    try:
        parse(spread)
    except SyntaxError as error:
        if found := _PARSER_ERROR(str(error)):
            place = int(found[2]) - 1
            return len(tokens) if place >= len(spread) else _token_at(pieces, place)
    return None


def _token_at(pieces: list[str], place: int) -> int:
    return min(bisect_right(list(accumulate(map(len, pieces))), place), len(pieces) - 1)


def _missing_sign(text: str, tokens: list[Token], at: int) -> str:
    """The sign that lets the parser go on, if it is put before the refused token."""
    end = tokens[at - 1].end
    reached = {}
    for sign in ".;)]" if at else "":
        mended = f"{text[:end]} {sign} {text[end:]}"
        refused = _refused_token(mended, tokenize(mended))
        reached[sign] = len(tokens) + 4 if refused is None else refused
    return next((sign for sign, token in reached.items() if token == max(reached.values()) > at + 3), "")
