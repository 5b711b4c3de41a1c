"""Warnings for what is valid SPARQL, and silently matches nothing or too little."""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches

from gnd2rdf.model.terms import OLD_DNB, PREFIXES
from gnd2rdf.sparql.messages import message
from gnd2rdf.sparql.tokens import Token, iris_in
from gnd2rdf.sparql.vocabulary import known_terms

# These see the query's tokens with a blank between them.
_PATTERNS = {
    "http": re.compile(rf"""[<"']\^?{re.escape(OLD_DNB)}"""),
    "tag case": re.compile(r"""\bLANG \( \S+ \) (! )?= ["'][a-z]+-[\w-]*[A-Z]"""),
}
# A term of one of these is often looked for in the other.
_ONTOLOGIES = ("gndo", "gndx")
_MOST_WARNINGS = 10

_GNDO, _GNDX, _XSD, _DCTERMS = (re.escape(PREFIXES[name]) for name in ("gndo", "gndx", "xsd", "dcterms"))
_KINDS_OF_DATES = {
    "life": re.compile(rf"{_GNDO}dateOf(Birth|Death)").fullmatch,
    "text": re.compile(rf"{_GNDO}(dateOf\w+|periodOfActivity|associatedDate)").fullmatch,
    "day": re.compile(rf"{_GNDX}(start|end)Date").fullmatch,
    "change": re.compile(rf"{_DCTERMS}\w+").fullmatch,
}
_DATE_TYPE = re.compile(rf"{_XSD}(date|dateTime|gYear|gYearMonth)").fullmatch
_YEAR = re.compile(r"-?\d{1,4}").search
_MIRRORED = str.maketrans("<>", "><")


def pitfalls(tokens: list[Token], terms: Mapping[str, list[str]], lang: str) -> list[str]:
    """The warnings for a query whose variables are bound to `terms`."""
    words = " ".join(token.text for token in tokens)
    found = [message(lang, key) for key, pattern in _PATTERNS.items() if pattern.search(words)]
    dates = dict(_date_comparisons(tokens, terms, lang))
    return [*found, *list(dates.values())[:_MOST_WARNINGS], *unknown_terms(tokens, lang)]


def unknown_terms(tokens: list[Token], lang: str = "en") -> list[str]:
    """A warning for each term that its namespace lacks, with the nearest one that exists."""
    known = known_terms()
    unknown = [
        (prefix, local)
        for iri in dict.fromkeys(iris_in(tokens).values())
        for prefix in known
        if iri.startswith(PREFIXES[prefix])
        and (local := iri.removeprefix(PREFIXES[prefix]))
        and local not in known[prefix]
    ]
    return [_unknown_term(prefix, local[:200], lang) for prefix, local in unknown[:_MOST_WARNINGS]]


def _unknown_term(prefix: str, local: str, lang: str) -> str:
    # The query's own prefix comes last, and so wins where both have a name.
    prefixes = sorted(_ONTOLOGIES, key=prefix.__eq__) if prefix in _ONTOLOGIES else [prefix]
    same_case = local[0].isupper()
    candidates = {
        name.lower(): f"{other}:{name}"
        for other in prefixes
        for name in sorted(known_terms()[other], key=lambda name: (name[0].isupper() == same_case, name))
    }
    return message(lang, "unknown term", f"{prefix}:{local}", nearest(local, candidates, lang))


def nearest(written: str, candidates: Mapping[str, str], lang: str) -> str:
    """A hint at what was meant. `candidates` has the right spelling for each one in lower case."""
    close = get_close_matches(written.lower(), candidates, 1, cutoff=0.5)
    return message(lang, "nearest", candidates[close[0]]) if close else message(lang, "check spelling")


def _date_comparisons(
    tokens: list[Token], terms: Mapping[str, list[str]], lang: str
) -> Iterator[tuple[str, str]]:
    """Each variable that is compared in a way that holds for only some kinds of date, with its warning."""
    iris = iris_in(tokens)
    words = [
        iris.get(at, token.text).replace("$", "?", token.kind == "variable")
        for at, token in enumerate(tokens)
    ]
    kinds = _kinds_of_dates(words)
    # Whoever asks for a variable's datatype knows that it has several.
    exempt = {words[at + 2] for at, word in enumerate(words[:-2]) if word == "DATATYPE"}
    exempt |= {f"?{name}" for name in terms}
    for left, operator, right in _comparisons(words):
        for one, sign, other in (left, operator, right), (right, operator.translate(_MIRRORED), left):
            variable = next((word for word in one if word.startswith("?")), "")
            if not variable or variable in exempt:
                continue
            if other[0][1:] in terms and other[0].startswith("?"):
                other = re.split(r"\^\^<|>$", terms[other[0][1:]][0])
            if key := _warning_for(kinds.get(variable, ""), sign, other):
                year = _YEAR("".join(word for word in other if not word.startswith(("?", "http"))))
                bound = str(int(year[0])) if year else f"YEAR({other[0]})" if other[0] in kinds else "1800"
                years = " - ".join(f"YEAR({word})" for word in one if word.startswith("?"))
                compared = years if key == "life dates" else "?year"
                yield variable, message(lang, key, variable, f"{compared} {sign} {bound}")
                break


def _kinds_of_dates(words: list[str]) -> dict[str, str]:
    """For each variable that is the object of a property of dates: a key of `_KINDS_OF_DATES`."""
    kinds = {}
    for at, word in enumerate(words):
        if kind := next((kind for kind, fits in _KINDS_OF_DATES.items() if fits(word)), ""):
            for following in words[at + 1 : at + 3]:
                if following.startswith("?"):
                    kinds[following] = kind
                if following != ")":
                    break
    return kinds


def _warning_for(kind: str, operator: str, other: list[str]) -> str:
    """The key of the warning, if any, for comparing a variable of this kind with the words `other`."""
    is_date = any(map(_DATE_TYPE, other)) or other[0] == "NOW"
    is_number = other[-1].isdigit() or any(word.endswith("#integer") for word in other)
    if operator == "=":
        # To ask for one day is to leave out those who have only a year.
        is_year = is_number or any(word.endswith("#gYear") for word in other)
        is_year = is_year or bool(re.fullmatch(r"""["']\d{4}["']""", other[0]))
        return "life dates" if kind == "life" and is_year else ""
    if kind == "life" or (not kind and is_date and other[0] != "NOW" and not other[-1].endswith("Time")):
        return "life dates"
    return "other dates" if kind in ("text", "day") and (is_date or is_number) else ""


def _comparisons(words: list[str]) -> Iterator[tuple[list[str], str, list[str]]]:
    """Each comparison of a variable, a constant or a cast to a date, with the words of both sides.

    Any other function's result is given as one word, since it is no date any more.
    """
    for at, word in enumerate(words):
        if word in ("<", ">") or (word == "=" and words[at - 1] not in ("<", ">", "!")):
            operator = word + "=" * (word != "=" and words[at + 1 : at + 2] == ["="])
            left = _operand(words[max(0, at - 12) : at][::-1], ")", "(")[::-1]
            right = _operand(words[at + len(operator) : at + 14], "(", ")")
            if left and right:
                yield _without_function(left), operator, _without_function(right)


def _operand(words: list[str], opening: str, closing: str) -> list[str]:
    depth = 0
    for at, word in enumerate(words):
        depth += (word == opening) - (word == closing)
        if depth < 0 or (depth == 0 and word in ("&", "|", ",", "!", "AS", "{", "}")):
            return words[:at]
    return words


def _without_function(words: list[str]) -> list[str]:
    is_call = "(" in words and words[0] not in ("(", "NOW") and not _DATE_TYPE(words[0])
    return ["function"] if is_call else words
