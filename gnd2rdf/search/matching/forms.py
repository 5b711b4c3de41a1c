"""A name as lists write it, rewritten as the GND has it: headings with slashes, ordinals, subtitles."""

import re
from collections.abc import Iterator

from gnd2rdf.search.matching.names import BRACKETS

_ROMAN = r"(?=[IVXLC])C{0,2}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})"
_VALUES = {"C": 100, "XC": 90, "L": 50, "XL": 40, "X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1}
_LEADING_ORDINAL = re.compile(
    rf"(?:(\d{{1,3}})(?:\.|st|nd|rd|th|e|ème|º|°)|({_ROMAN})(?:\.|th|e)?) +(\D.*)"
).fullmatch
# A single letter may be an initial, so it counts only at the end.
_ROMAN_WORD = re.compile(rf"(?<= )(?:(?=[IVXL]{{2}}){_ROMAN}\b|[IVX](?=\.?$))")
_SMALL_NUMBER = re.compile(r"(?<= )(?:der |die )?([1-3]?\d)\b(?![,.-]\d)")
_SLASH_BEFORE_NUMBERING = re.compile(rf" / (?={_ROMAN}\.)")
_SEPARATOR = re.compile(r" [/:] ")
_BEFORE_SUBTITLE = re.compile(
    r"(?<=\w{3})[.?!] |(?<=\d)\. (?=\D)| ?[:;] | [-–—] |,? (?:oder|or)[:,]? (?=[A-ZÄÖÜ])"
)
_MOST_CUTS = 3


def with_commas(name: str) -> str:
    """`Elisabeth I., England, Königin` for `Elisabeth / I. / England, Königin`."""
    return _SEPARATOR.sub(", ", _SLASH_BEFORE_NUMBERING.sub(" ", name))


def with_ordinal_behind(name: str) -> str:
    """`Mustertag (8.)` for `VIII. Mustertag` and `8th Mustertag`."""
    found = _LEADING_ORDINAL(name)
    return f"{found[3]} ({found[1] or _arabic(found[2])}.)" if found else name


def with_other_numerals(name: str) -> str:
    """`Faust 2` for `Faust II`, and `Ludwig XIV.` for `Ludwig der 14.`."""
    if _ROMAN_WORD.search(name):
        return _ROMAN_WORD.sub(lambda found: str(_arabic(found[0])), name)
    return _SMALL_NUMBER.sub(lambda found: _roman(int(found[1])) or found[0], name)


def _arabic(numeral: str) -> int:
    return sum(_VALUES[piece] for piece in re.findall("XC|XL|IX|IV|.", numeral))


def _roman(number: int) -> str:
    numeral = ""
    for piece, value in _VALUES.items():
        times, number = divmod(number, value)
        numeral += piece * times
    return numeral


def without_subtitle(title: str) -> Iterator[str]:
    """What stands before each sign that may begin a subtitle, the longest first."""
    cuts = [found.start() for found in _BEFORE_SUBTITLE.finditer(title) if found.start()]
    return (title[:cut] for cut in reversed(cuts[:_MOST_CUTS]))


def up_to_last_aside(text: str) -> str:
    """Cut off a second person, as in `Muster, Olaf (Pseud. Feder) Anna Kiel`."""
    asides = list(BRACKETS.finditer(text))
    return (
        text[: asides[-1].end()] if asides and "," in BRACKETS.sub("", text[: asides[-1].start()]) else text
    )
