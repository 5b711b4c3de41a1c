"""MARCMaker (.mrk), as MarcEdit and pymarc write it: `=100  1\\$aName`."""

import re
from collections.abc import Iterator

from gnd2rdf.model.records import Field, Place, is_control_field
from gnd2rdf.readers import fields
from gnd2rdf.readers.batch import Batch, Item
from gnd2rdf.readers.lines import field_lines, record_borders
from gnd2rdf.readers.lines.typed import marc_stage, typed_control_field

END = field_lines.END

LINE_FORMAT = record_borders.LineFormat(
    re.compile(rb"(?:\xef\xbb\xbf)?[ \t]*=(\w{3})"),
    marc_stage,
    body=rb"=[2-9]\d\d",
    openings=(rb"=LDR  ",),
)
_FIELD = re.compile(r"\s*=(\S{3})(?:(?:\t|\s\s?)(.*))?")
_INDICATORS = re.compile(r"[0-9\\ #]{0,2}\s*")
_SIGNS = {
    "dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "copy": "©", "reg": "®", "phono": "℗",
    "deg": "°", "pound": "£", "euro": "€", "flat": "♭", "sharp": "♯", "middot": "·", "plusmin": "±",
    "iexcl": "¡", "iquest": "¿", "AElig": "Æ", "aelig": "æ", "OElig": "Œ", "oelig": "œ", "Ostrok": "Ø",
    "ostrok": "ø", "Lstrok": "Ł", "lstrok": "ł", "Dstrok": "Đ", "dstrok": "đ", "THORN": "Þ", "thorn": "þ",
    "eth": "ð", "szlig": "ß", "inodot": "ı", "Ohorn": "Ơ", "ohorn": "ơ", "Uhorn": "Ư", "uhorn": "ư",
    "softsign": "ʹ", "hardsign": "ʺ", "mlrhring": "ʼ", "mllhring": "ʻ", "alif": "ʼ", "ayn": "ʻ",
}  # fmt: skip
_DIACRITICS = {
    "grave": 0x300, "acute": 0x301, "circ": 0x302, "tilde": 0x303, "macr": 0x304, "breve": 0x306,
    "dot": 0x307, "uml": 0x308, "diaer": 0x308, "hooka": 0x309, "ring": 0x30A, "dblac": 0x30B,
    "caron": 0x30C, "dotb": 0x323, "dbldotb": 0x324, "ringb": 0x325, "commab": 0x326, "cedil": 0x327,
    "ogon": 0x328, "breveb": 0x32E, "under": 0x332, "llig": 0xFE20, "rlig": 0xFE21,
}  # fmt: skip
_DIACRITIC = re.compile(r"((?:\{(?:" + "|".join(_DIACRITICS) + r")\}){1,4})(\{\w+\}|.)")


def ends(data: bytes) -> list[int]:
    return record_borders.ends(data, LINE_FORMAT)


def read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    return field_lines.read_isolating_junk(_read, LINE_FORMAT, piece, place, batch)


def _read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    return field_lines.record("marc", field_lines.numbered(piece, place, batch), place, _field)


def _field(line: str) -> Field | None:
    found = _FIELD.fullmatch(line)
    if not found:
        return None
    tag, content = found[1], found[2] or ""
    if is_control_field(tag) or not ("$" in content or _INDICATORS.fullmatch(content)):
        return typed_control_field(tag, content)
    indicators, *parts = re.split(r"\$([0-9A-Za-z])", content)
    subfields = zip(parts[::2], map(_without_mnemonics, parts[1::2]), strict=True)
    return fields.data_field(tag, indicators[:2] + indicators[2:].strip(), subfields)


def _without_mnemonics(value: str) -> str:
    if "{" not in value:
        return value
    # As in MARC-8, a diacritic stands before its letter.
    return re.sub(r"\{(\w+)\}", _character, _DIACRITIC.sub(r"\2\1", value))


def _character(found: re.Match[str]) -> str:
    name = found[1]
    if name in _DIACRITICS:
        return chr(_DIACRITICS[name])
    if name[1:] in _DIACRITICS and name not in _SIGNS:
        return name[0] + chr(_DIACRITICS[name[1:]])
    return _SIGNS.get(name, found[0])
