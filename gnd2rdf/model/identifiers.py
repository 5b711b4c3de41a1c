"""The ids that people hold: their spellings, check digits, and chains of merges."""

import re
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import unquote

from gnd2rdf.model.terms import GND
from gnd2rdf.model.vocab import table

_GND_ID = re.compile(
    r"(?:\(DE-588\) ?|gnd/|https?://d-nb\.info/gnd/)?([0-9]{1,11}(?:-?[0-9X])?)(?:/about|/)?", re.IGNORECASE
).fullmatch
_LCCN = re.compile("([a-z]{1,2})(?:[0-9]{8}|[0-9]{10})").fullmatch
_LC_NAMESPACES = {
    prefix: row["namespace"] for row in table("lc-namespaces") for prefix in row["prefixes"].split()
}

_SITE = r"(?:https?://)?(?:www\.)?"
# What may follow a number in an address: a suffix, a page below it, parameters or a fragment.
_REST = r"(?:\.[a-z]+|/about(?:[/.][a-z0-9.]*)?|/)?(?:[?#].*)?"
_SPELLINGS = [
    (kind, re.compile(pattern, re.IGNORECASE | re.DOTALL).fullmatch)
    for kind, pattern in (
        ("gnd", rf"{_SITE}(?:d-nb\.info|lobid\.org|explore\.gnd\.network)/gnd/(.*?){_REST}"),
        ("gnd", r"(?:\(DE-588\)|gnd[/: ]) *(.*?)(?:/about|/)?"),
        ("idn", rf"{_SITE}d-nb\.info/([0-9]+X?){_REST}"),
        ("idn", r"(?:\(DE-101\)|idn[: ]) *(.*)"),
        ("idn", r"!([0-9]+X?)!"),
    )
]
_OLD_NUMBER = re.compile(r"(?:\(DE-588([abc])\)|(pnd|gkd|swd)/) *(.*)", re.IGNORECASE | re.DOTALL).fullmatch
_OLD_FILES = {"pnd": "a", "gkd": "b", "swd": "c"}
_HAS_SCHEME = re.compile(r"[a-z][a-z0-9+.-]*:\S+", re.IGNORECASE).fullmatch
_GND_FORM = re.compile("[0-9]{8,9}[0-9X]|[0-9]{1,8}-[0-9X]").fullmatch


class Identifier(NamedTuple):
    kind: str
    """What its spelling says that it is: gnd, idn, old (a number of PND, GKD or SWD), iri, or else bare."""
    value: str
    """Without prefix or address. An old number keeps its prefix, as in `(DE-588c)4019286-6`."""


def parse_id(text: str) -> Identifier:
    """Take an id in any spelling apart. Whether its number is sound is not checked."""
    text = text.strip()
    if text.isdigit():
        return Identifier("bare", text)
    if text.startswith("<") and text.endswith(">"):
        text = text[1:-1]
    for kind, match in _SPELLINGS:
        if found := match(text):
            return Identifier(kind, unquote(found[1]).upper())
    if old := _OLD_NUMBER(text):
        return Identifier("old", f"(DE-588{(old[1] or _OLD_FILES[old[2].lower()]).lower()}){old[3].upper()}")
    return Identifier("iri" if _HAS_SCHEME(text) else "bare", text)


def id_of(iri: str) -> str:
    """How a record is named to users: by its GND id, or else by its IRI."""
    return iri.removeprefix(GND)


def end_of_chain(start: str, successor_of: Callable[[str], str | None]) -> str | None:
    """Follow merges to the id that has no successor. None if they run in a circle."""
    seen = {start}
    while successor := successor_of(start):
        if successor in seen:
            return None
        seen.add(start := successor)
    return start


def has_gnd_form(number: str) -> bool:
    """Whether this has the length and the characters of a GND id or an IDN."""
    return _GND_FORM(number) is not None


def gnd_id(text: str) -> str:
    """The id in `118540238`, `(DE-588)118540238`, `gnd/118540238` or a GND URI; empty if there is none."""
    if len(text) < 12 and text.isdigit() and text.isascii():
        return text
    match = _GND_ID(text.strip())
    return match[1].upper() if match else ""


def has_valid_check_digit(number: str) -> bool:
    """Check a GND id. One with a hyphen ends in its weighted sum modulo 11, any other in 11 minus that."""
    digits = number[:-1].removesuffix("-")
    if not (digits.isascii() and digits.isdigit()):
        return False
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(digits), 2))
    return number[-1] == "0123456789X"[(total if "-" in number else -total) % 11]


def lc_iri(lccn: str) -> str | None:
    """The IRI for a Library of Congress control number such as `n  79-3362`; None if it is none."""
    number, hyphen, serial = "".join(lccn.lower().split()).partition("/")[0].partition("-")
    number += serial.rjust(6, "0") if hyphen else ""
    match = _LCCN(number)
    return _LC_NAMESPACES[match[1]] + number if match and match[1] in _LC_NAMESPACES else None
