"""The order in which names are listed."""

import re

from gnd2rdf.model.name_words import query_words, words

_DIGITS = re.compile("[0-9]+")
# The counting in "Ludwig IX., Frankreich". After a surname's comma such a letter is an initial.
_COUNTING = re.compile(r"^([^,]+ )([IVXL]+)(?=\.(?:,|$))")
_NUMERALS = {"I": 1, "V": 5, "X": 10, "L": 50}


def filing_form(name: str, record_type: str = "") -> str:
    """The name as it is sorted: without case, accents and a title's article, and numbers by their value."""
    name = _COUNTING.sub(lambda found: f"{found[1]}{_value_of(found[2])}", name)
    form = " ".join(word[0] for word in (query_words if record_type == "work" else words)(name))
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), form)


def _value_of(roman: str) -> int:
    values = [_NUMERALS[letter] for letter in roman]
    following = [*values[1:], 0]
    return sum(-value if value < after else value for value, after in zip(values, following, strict=True))
