"""Dates, names and codes, from the way people type them to the way the GND writes them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from gnd2rdf.model.authority import Parts
from gnd2rdf.model.identifiers import has_gnd_form, has_valid_check_digit, parse_id
from gnd2rdf.model.vocab import table, value_codes
from gnd2rdf.readers.rows.columns import key

_MONTHS = "jan|jän feb mar|mär|mrz apr may|mai jun jul aug sep oct|okt nov dec|dez"
_MONTH_NUMBERS = {name: n for n, names in enumerate(_MONTHS.split(), 1) for name in names.split("|")}
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?|XX)", r"(?P<month>\d\d?|XX)", r"(?P<year>\d{3,4})"
_NAMED = r"(?P<month>[^\W\d]{3,9})\.?"
_TIME = r"(?:[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:Z| ?[AP]M)?)?"
_DATES = [
    re.compile(pattern + _TIME, re.IGNORECASE).fullmatch
    for pattern in (
        r"(?P<year>\d{1,4})(?:[.,]0+)?",
        r"(?P<year>[12][,'’\s]\d{3}|[12]\.\d{3})",
        rf"(?:{_DAY}\. ?)?{_MONTH}\. ?{_YEAR}",
        rf"(?P<year>\d{{4}})[-/.]{_MONTH}(?:[-/.]{_DAY})?",
        rf"{_MONTH}/{_YEAR}",
        rf"(?:{_DAY}(?:\.|st|nd|rd|th)?[ -]?)?{_NAMED}[ -]{_YEAR}",
        rf"{_NAMED} {_DAY}(?:st|nd|rd|th)?,? {_YEAR}",
    )
]
_EITHER_ORDER = re.compile(rf"(\d\d?)[/-](\d\d?)[/-]{_YEAR}{_TIME}").fullmatch
_VAGUE = re.compile(r"(?i)(?:(?:ca?\.|ca|circa|um|about|etwa|~) ?)(.+)|(.+?) ?[?~]").fullmatch
_BEFORE_CHRIST = re.compile(r"(?i)[v-](\d{1,6})|(\d{1,6}) ?(?:v\. ?Chr\.?|BCE?)").fullmatch
_PREFIX = re.compile(
    r"(.*?) ?(?<!\S)((?:von|vom|van|de|del|della|di|da|du|zu|zur|zum|ten|ter)(?: (?:de[mnr]?|la|und zu))?)"
).fullmatch
_ROMAN = re.compile(r"[IVXL]+\.").fullmatch
_CODE_LISTS = {
    "geographicAreaCode": "area-codes",
    "languageCode": "languages",
    "subjectCategory": "subject-categories",
}
_SCRIPTS = {"CJK": "Hani", "HIRAGANA": "Jpan", "KATAKANA": "Jpan", "HANGUL": "Kore"}


class Date(NamedTuple):
    year: str
    exact: str = ""
    """With day or month, as in `XX.05.1900`."""
    vague: bool = False


def day_comes_first(cells: Iterable[str]) -> bool | None:
    """What dates such as 28/08/1749 show of their order; None if they show neither or both."""
    pairs = [(int(found[1]), int(found[2])) for found in map(_EITHER_ORDER, cells) if found]
    day_first, month_first = any(a > 12 for a, _ in pairs), any(b > 12 for _, b in pairs)
    return None if day_first == month_first else day_first


def is_ambiguous(text: str, day_first: bool | None) -> bool:
    found = _EITHER_ORDER(text)
    if not found or day_first is not None:
        return False
    numbers = {int(found[1]), int(found[2])}
    return len(numbers) == 2 and max(numbers) <= 12


def date_of(text: str, day_first: bool | None = None) -> Date | None:
    """Of an ambiguous date, only the year."""
    if len(text) > 60:
        return None
    if vague := _VAGUE(text):
        date = date_of(vague[1] or vague[2], day_first)
        return date and date._replace(vague=True)
    if early := _BEFORE_CHRIST(text):
        return Date(f"v{int(early[1] or early[2])}")
    if found := _EITHER_ORDER(text):
        if is_ambiguous(text, day_first):
            return Date(found["year"])
        as_typed = int(found[1]) > 12 or (day_first and int(found[2]) <= 12)
        text = f"{found[1 if as_typed else 2]}.{found[2 if as_typed else 1]}.{found['year']}"
    found = next(filter(None, (match(text) for match in _DATES)), None)
    if not found:
        return None
    parts = {name: value or "" for name, value in found.groupdict().items()}
    year, month, day = (
        str(int(re.sub(r"\D", "", parts["year"]))),
        parts.get("month", ""),
        parts.get("day", ""),
    )
    if len(month) > 2:
        if month[:3].lower() not in _MONTH_NUMBERS:
            return None
        month = str(_MONTH_NUMBERS[month[:3].lower()])
    day, month = (f"{int(part):02}" if part.isdigit() and int(part) else "XX" for part in (day, month))
    return Date(year, f"{day}.{month}.{year}" if month != "XX" else "") if year != "0" else None


def span_of(text: str, day_first: bool | None = None) -> tuple[Date | None, Date | None] | None:
    """Start and end of `1749-1832`, `1941-` or `1749-08-28/1832-03-22`."""
    for mark in re.finditer(r" ?(?:[-–—/]| bis | to ) ?", text[:120]):
        texts = text[: mark.start()], text[mark.end() :]
        start, end = (date_of(part, day_first) for part in texts)
        is_whole = (start or not texts[0]) and (end or not texts[1]) and (start or end)
        # In `1914-18` and in `1749-08` the second number is no year.
        if is_whole and not (start and end and end.year.isdigit() and len(end.year) < len(start.year) - 1):
            return start, end
    return None


def name_parts(text: str, kind: str) -> Parts:
    """The parts of a name. Joined again, they give the text as it was typed."""
    if kind == "title":
        return [("title", text)]
    if kind not in ("person", "family"):
        return [("mainName", text)]
    first, *rest = [part.strip() for part in text.split(",", 2) if part.strip()] or [text]
    if kind == "family" or not rest:
        return [("personalName", first), *([("nameAddition", ", ".join(rest))] if rest else [])]
    addition = [("nameAddition", rest[1])] if rest[1:] else []
    stem, _, counting = first.rpartition(" ")
    if stem and _ROMAN(counting):
        return [("personalName", stem), ("counting", counting), ("nameAddition", ", ".join(rest))]
    return [("surname", first), *with_prefix(rest[0]), *addition]


def with_prefix(forename: str) -> Parts:
    found = _PREFIX(forename)
    parts = [("forename", found[1]), ("prefix", found[2])] if found else [("forename", forename)]
    return [part for part in parts if part[1]]


def script_of(text: str) -> str:
    """The ISO 15924 code of a name that has no Latin letter."""
    if text.isascii():
        return ""
    words = {unicodedata.name(letter, "").partition(" ")[0] for letter in text if letter.isalpha()}
    if "LATIN" in words:
        return ""
    scripts = {_script_codes()[word] for word in words if word in _script_codes()}
    return min(scripts - {"Hani"} or scripts, default="")


@cache
def _script_codes() -> dict[str, str]:
    return {row["en"].split()[0].upper(): row["code"] for row in reversed(table("scripts"))} | {
        **{row["en"].upper(): row["code"] for row in table("scripts")},
        **_SCRIPTS,
    }


def code_of(element: str, text: str) -> str:
    """The code for a code in any case or for its label; empty if the field's list has neither."""
    if element == "subjectCategory" and text[0].isdigit():
        return text
    return _codes(element).get(key(text), "")


@cache
def _codes(element: str) -> dict[str, str]:
    if element == "gender":
        letters = {"male": "m", "female": "f", "notKnown": "0"}
        words = value_codes("gender") | {"Mann": "male", "Frau": "female", "unbekannt": "notKnown"}
        return {key(word): letters[value] for word, value in words.items()} | {"notknown": "0"}
    if element not in _CODE_LISTS:
        return {}
    rows = table(_CODE_LISTS[element])
    # `de` for a language, and `DE` for XA-DE.
    short = {key(row.get("tag") or row["code"].partition("-")[2]): row["code"] for row in rows}
    short.pop("", None)
    return short | {key(row[column]): row["code"] for column in ("en", "de", "code") for row in rows}


def gnd_id_in(text: str) -> str:
    """The GND id that a cell holds, in any spelling, if its check digit is right."""
    kind, value = parse_id(text)
    value = re.sub(r"[.,]0+$", "", value.upper())
    return value if kind in ("gnd", "bare") and has_gnd_form(value) and has_valid_check_digit(value) else ""


def coordinate(text: str, signs: str, most: int) -> str:
    """Decimal degrees as field 034 has them; empty for anything else. `signs` is NS or EW."""
    found = re.fullmatch(rf"([{signs}+-]?) ?(\d{{1,3}}(?:[.,]\d+)?)°?", text)
    if not found or (degrees := float(found[2].replace(",", "."))) > most:
        return ""
    return f"{signs[found[1] in ('-', signs[1])]}{degrees:010.6f}"
