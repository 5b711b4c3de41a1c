"""GND ids, with their check digit, and the control numbers of the Library of Congress."""

import re

from gnd2rdf.model.vocab import table

_GND_ID = re.compile(
    r"(?:\(DE-588\) ?|gnd/|https?://d-nb\.info/gnd/)?([0-9]{1,11}(?:-?[0-9X])?)(?:/about|/)?", re.IGNORECASE
).fullmatch
_LCCN = re.compile("([a-z]{1,2})(?:[0-9]{8}|[0-9]{10})").fullmatch
_LC_NAMESPACES = {
    prefix: row["namespace"] for row in table("lc-namespaces") for prefix in row["prefixes"].split()
}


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
