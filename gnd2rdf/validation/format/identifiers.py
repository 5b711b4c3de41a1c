"""The check digits of ISNI and ORCID."""

import re
from collections.abc import Iterator

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import term
from gnd2rdf.validation.faults import Fault

_SAME_AS = term("owl:sameAs")
_NUMBER = re.compile(r"(?:.*/)?((?:[0-9]{4}[ -]?){3}[0-9]{3}[0-9Xx])").fullmatch
_IRI = re.compile(r"<(https?://(?:www\.)?(orcid|isni)\.org/.*)>").fullmatch
_SCHEMES = ("isni", "orcid")


def has_right_check_digit(number: str) -> bool:
    """ISO 7064 MOD 11-2, on 16 characters with or without blanks and hyphens."""
    *digits, check = filter(str.isalnum, number.upper())
    total = 0
    for digit in digits:
        total = (total + int(digit)) * 2
    return check == "0123456789X"[(12 - total % 11) % 11]


def check_digit_faults(description: Description) -> Iterator[Fault]:
    """A number of the wrong length is left to the rule on its form."""
    for scheme, value, index in _identifiers(description):
        if (match := _NUMBER(value)) and not has_right_check_digit(match[1]):
            yield Fault("identifier-check-digit", index, match[1], {"scheme": scheme.upper()}, "024")


def _identifiers(description: Description) -> Iterator[tuple[str, str, int | None]]:
    if description.authority is None:
        for _, predicate, value in description.triples():
            if predicate == _SAME_AS and (match := _IRI(value)):
                yield match[2], match[1], None
        return
    for statement in description.authority.statements:
        if statement.element == "externalId":
            parts = dict(statement.parts)
            if (scheme := parts.get("scheme", "").lower()) in _SCHEMES:
                yield scheme, parts.get("number") or parts.get("uri", ""), statement.field
