"""The dates that DNB writes differently from the records."""

import re

from gnd2rdf.model.terms import literal, term, text_of

_UDC_CENTURY = re.compile(r"(v?)([0-2][0-9])").fullmatch


def _vague_life_dates(value: str) -> str:
    """Brackets say that the dates are vague, in place of the `ca.` of MARC."""
    text = text_of(value).removeprefix("ca. ")
    return literal(text if text.startswith("[") else f"[{text}]")


def _century(value: str) -> str:
    """A UDC time code as its span of years. DNB's text for a century BC does end in a blank."""
    if not (match := _UDC_CENTURY(text_of(value))):
        return value
    first, last = 100 * int(match[2]) + 1, 100 * int(match[2]) + 100
    if match[1]:
        return literal(f"{last} - {first} v. Chr. ")
    return literal(f"{first} - {last}{' n. Chr.' if first == 1 else ''}")


REWRITES = {term("gndo:dateOfBirthAndDeath"): _vague_life_dates, term("gndo:udkCode"): _century}
