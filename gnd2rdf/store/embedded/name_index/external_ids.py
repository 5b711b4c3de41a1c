"""ORCID, ISNI, VIAF and Wikidata ids, as records and people write them."""

import re
from typing import NamedTuple

from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import term, text_of

SAME_AS = term("owl:sameAs")

_SIXTEEN_DIGITS = r"(?:\d{4}[-– ]?){3}\d{3}[\dX]"
_NUMBERS = {"orcid": _SIXTEEN_DIGITS, "isni": _SIXTEEN_DIGITS, "viaf": r"\d{1,22}", "wikidata": r"Q\d{1,12}"}
SCHEMES = tuple(_NUMBERS)

# The scheme's address, or its name as in "ORCID iD: …" and "(isni)…".
_LEAD = r"(?:(?:https?://)?(?:\w+\.)?{0}\.org/(?:[a-z:]+/){{0,2}}|\(?\b{0}\)?(?:[ -]?id)?[:= ]{{0,3}})"
_NAMED = {
    scheme: re.compile(rf"{_LEAD.format(scheme)}({number})\b/?(?:#\S*)?", re.IGNORECASE | re.ASCII)
    for scheme, number in _NUMBERS.items()
}
_BARE = {scheme: re.compile(number, re.IGNORECASE | re.ASCII) for scheme, number in _NUMBERS.items()}
_ANY_SCHEME = re.compile("|".join(SCHEMES), re.IGNORECASE | re.ASCII)


class ExternalId(NamedTuple):
    scheme: str
    number: str
    """In upper case, without blanks and hyphens."""

    def __str__(self) -> str:
        if self.scheme == "orcid":
            return "-".join(self.number[start : start + 4] for start in range(0, 16, 4))
        return self.number


def _made(scheme: str, number: str) -> ExternalId:
    return ExternalId(scheme, re.sub("[-– ]", "", number).upper())


def find_external_id(text: str) -> tuple[ExternalId, str] | None:
    """The first id that stands in a text with its address or its scheme's name, and the rest of the text."""
    for mention in dict.fromkeys(_ANY_SCHEME.findall(text)):
        if found := _NAMED[mention.lower()].search(text):
            return _made(mention.lower(), found[1]), f"{text[: found.start()]} {text[found.end() :]}"
    return None


def possible_ids(text: str) -> list[ExternalId]:
    """What a text that holds nothing but an id may be. A bare number fits several schemes."""
    if found := find_external_id(text):
        return [] if found[1].strip(" <>") else [found[0]]
    return [_made(scheme, text.strip()) for scheme in SCHEMES if _BARE[scheme].fullmatch(text.strip())]


def external_ids(pairs: Pairs) -> list[ExternalId]:
    """The ids among a record's statements."""
    found = (find_external_id(text_of(value)) for predicate, value in pairs if predicate == SAME_AS)
    return list(dict.fromkeys(one[0] for one in found if one))
