"""MARC-8, by pymarc's tables. Its own decoder prints, drops non-sort marks and blanks unknown bytes."""

import re
from unicodedata import normalize

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}
_ESCAPE = re.compile(rb"\x1b(?:(?P<g1>\$?[)-])|\$?[(,]|\$)?!?(?P<set>[0-~])")
_TABLES: dict[int, dict[int, tuple[int, int]]] = CODESETS


def decode(data: bytes) -> str:
    """Raises UnicodeDecodeError. Each subfield starts in the default character sets."""
    text: list[str] = []
    marks: list[str] = []
    g0, g1, at = _ASCII, _ANSEL, 0
    while at < len(data):
        byte = data[at]
        if byte == 0x1B and (escape := _ESCAPE.match(data, at)):
            chosen = _ASCII if escape["set"] == b"s" else escape["set"][0]
            g0, g1 = (g0, chosen) if escape["g1"] else (chosen, g1)
            at = escape.end()
            continue
        width = 3 if g0 == _EAST_ASIAN and 0x20 < byte < 0x80 else 1
        if byte < 0x20:
            text += [*marks, chr(byte)]
            g0, g1, marks = _ASCII, _ANSEL, []
        elif found := _character(int.from_bytes(data[at : at + width]), g1 if byte > 0x7F else g0):
            # A diacritic stands before its letter in MARC-8, and after it in Unicode.
            character, combining = found
            if combining:
                marks.append(character)
            else:
                text += [character, *marks]
                marks = []
        else:
            raise UnicodeDecodeError("marc-8", data, at, at + width, "no such character")
        at += width
    return "".join(text + marks)


def _character(code: int, charset: int) -> tuple[str, bool] | None:
    if code == 0x20 or code in _CONTROLS:
        return _CONTROLS.get(code, " "), False
    table = _TABLES.get(charset, {})
    # A set can be called into either half of the code table.
    if entry := table.get(code) or table.get(code ^ 0x80):
        return chr(entry[0]), bool(entry[1])
    return (chr(ODD_MAP[code]), False) if code in ODD_MAP else None


def is_likely(data: bytes, declared: bool) -> bool:
    """Tell MARC-8 from Latin-1, whose accented letters are diacritics that seldom fit the next letter."""
    if _ESCAPE.search(data):
        return True
    fits = [_fits(run) for run in re.findall(rb"[\x80-\xff]{1,4}[ -~]?", data)[:2000]]
    return sum(fits) >= len(fits) * (0.6 if declared else 0.9)


def _fits(run: bytes) -> bool:
    try:
        text = normalize("NFC", decode(run))
    except UnicodeDecodeError:
        return False
    return not re.search("[\u0300-\u035f]", text)
