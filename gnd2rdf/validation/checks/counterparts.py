"""Whether the fields that repeat a part of a work's title say the same as the title.

The shapes find a counterpart that is missing. Where the values cannot be compared, nothing is reported.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import is_iri, term, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.locator import Locator

_HEADING = term("gndx:preferredNameEntity")
_DATE, _LANGUAGE, _KEY, _NUMBER, _QUALIFIER = (
    term(f"gndx:{name}") for name in ("date", "languageOfExpression", "key", "number", "qualifier")
)
_COMPARED = {_DATE, _LANGUAGE, _KEY, _NUMBER, _QUALIFIER}
_NUMBERINGS = [term(f"gndo:{k}NumericDesignationOfMusicalWork") for k in ("serial", "opus", "thematicIndex")]
_YEARS = re.compile(r"(?<![0-9])[0-9]{3,4}(?![0-9])").findall
_RANGE = re.compile(r"([0-9]{3,4})-(?:[0-9X.]*\.)?([0-9]{3,4}|$)").search
_NUMBERS = re.compile(r"[0-9]+").findall
_WORDS = re.compile(r"\w{3,}").findall
_GERMAN_KEY = re.compile(r"[a-h](?:is|es|s){0,2}(?:dur|moll)").fullmatch
_MOST_SHOWN = 5


def check(description: Description) -> Iterator[Fault]:
    nodes = description.nodes
    heading = next((o for p, o in next(iter(nodes.values())) if p == _HEADING), None)
    if heading is None or _COMPARED.isdisjoint([p for p, _ in nodes.get(heading, ())]):
        return
    record = Locator(description)
    about = record.values(record.root, term("wdrs:describedby"))
    if record.record_type != "work" or any(record.values(node, term("gndx:outsideGnd")) for node in about):
        return

    def texts(node: str, *properties: str) -> list[str]:
        return [record.text(value) for value in record.values(node, *properties)]

    statements = record.values(record.root, term("gndx:dateStatement"))
    dates = [text for node in statements for text in texts(node, term("rdf:value"))]
    languages = texts(record.root, term("gndo:languageCode"))
    keys = _names(
        description,
        record,
        record.values(record.root, *map(term, ("gndo:keyOfTheWork", "gndo:keyOfTheVersion"))),
    )
    for rule, part, differs, others in (
        ("date-needs-548", _DATE, _date_differs, dates),
        ("language-needs-377", _LANGUAGE, _language_differs, languages),
        ("key-needs-384", _KEY, _key_differs, keys),
        ("number-needs-383", _NUMBER, _numbers_differ, texts(record.root, *_NUMBERINGS)),
    ):
        values = texts(heading, part)
        # Only $n may be repeated; its values are judged together.
        value = " | ".join(values) if part == _NUMBER else "".join(values[:1])
        if value and others and differs(value, others):
            yield Fault(
                f"{rule}.value", None, value, {"other": ", ".join(others[:_MOST_SHOWN])}, node=heading
            )
    yield from _marked_for_display(description, record, texts(heading, _QUALIFIER))


def _names(description: Description, record: Locator, values: list[str]) -> list[str]:
    """The text of each value; for a link, the name that the record gives its target, or an empty one."""
    names = description.link_names if values else {}
    return [
        text_of(names[value]) if value in names else "" if is_iri(value) else record.text(value)
        for value in values
    ]


def _date_differs(date: str, statements: list[str]) -> bool:
    """Each year must be stated in a 548. A single year may also lie within a range."""
    years, stated = _YEARS(date), [_YEARS(text) for text in statements]
    if not years or not all(stated) or set(years) <= {year for found in stated for year in found}:
        return False
    ranges = filter(None, map(_RANGE, statements))
    return len(years) > 1 or not any(int(r[1]) <= int(years[0]) <= int(r[2] or 9999) for r in ranges)


@lru_cache(maxsize=1000)
def _codes_named(word: str) -> set[str]:
    """The languages whose name holds a word: Griechisch stands for grc and gre."""
    return {row["code"] for row in table("languages") if word in f"{row['de']} {row['en']}".casefold()}


def _language_differs(language: str, codes: list[str]) -> bool:
    """A code that does not exist is the business of the rule language-code."""
    if "mul" in codes or not set(codes) <= _codes_named(""):
        return False
    named = [_codes_named(word) for word in _WORDS(language.casefold()) if word not in ("und", "and")]
    return bool(named) and all(named) and all(n.isdisjoint(codes) for n in named)


def _key_differs(key: str, keys: list[str]) -> bool:
    own, *others = ("".join(filter(str.isalpha, text)).casefold() for text in (key, *keys))
    return all(map(_GERMAN_KEY, (own, *others))) and own not in others


def _numbers_differ(numbers: str, numberings: list[str]) -> bool:
    """$n also numbers the parts of a work, so one number in common is enough."""
    own, others = set(_NUMBERS(numbers)), set(_NUMBERS(" ".join(numberings)))
    return bool(own and others) and own.isdisjoint(others)


def _marked_for_display(description: Description, record: Locator, qualifiers: list[str]) -> Iterator[Fault]:
    """Find a $X on a 5XX that shares a word with a qualifier, or whose target has no name to tell by."""
    marked = [
        node
        for node in record.values(record.root, term("gndx:relation"))
        if record.values(node, term("gndx:displayRelevance"))
    ]
    words = set(_WORDS(" ".join(qualifiers).casefold()))
    if not (qualifiers and marked):
        return
    targets = ["".join(record.values(node, term("gndx:target"))[:1]) for node in marked]
    for node, name in zip(marked, _names(description, record, targets), strict=True):
        if name.rstrip("X").isdecimal() or not name or not words.isdisjoint(_WORDS(name.casefold())):
            mark = record.text(record.values(node, term("gndx:displayRelevance"))[0])
            yield Fault("display-relevance", None, mark, node=node)
