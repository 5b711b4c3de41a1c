"""Checks tags, indicators and codes, and builds fields in the form that `records.Field` describes."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from unicodedata import category, normalize

from gnd2rdf.model.records import SUBFIELD, Field, is_control_field
from gnd2rdf.readers import limits
from gnd2rdf.readers.damage import Unreadable, quoted

Subfields = Iterable[tuple[str, str]]

_BREAKS = "\t\n\v\f\r\x85\u2028\u2029"
_ILLEGAL = "\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_UNUSUAL = re.compile(f"[{_BREAKS}{_ILLEGAL}\ufeff]")
_BLANK_INDICATORS = str.maketrans(dict.fromkeys("#_\\□␣^.-\xa0\t\n", " "))
_MARC_TAG = re.compile(r"[0-9A-Za-z]{3}")
_PICA_TAG = re.compile(r"([0-9]{3}[A-Z@])(?:/([0-9]{0,3}))?")

# The fast paths take only what needs no tidying. A combining mark at the start would fuse with the code.
_TEXT = "[ -~\x86-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\U00010000-\U0010ffff]"
_START = f"[^\\s\u0300-\u036f\x7f-\x85{_ILLEGAL}\ufeff]"
TIDY_SUBFIELDS = f"(?>(?:\x1f[0-9A-Za-z]{_START}{_TEXT}*+(?<=\\S))+)"

_VERBATIM = ContextVar("verbatim", default=False)
is_verbatim = _VERBATIM.get


@contextmanager
def verbatim() -> Iterator[None]:
    """Within this block, all readers leave text decomposed and keep the blanks around a value."""
    token = _VERBATIM.set(True)
    try:
        yield
    finally:
        _VERBATIM.reset(token)


def tidy(value: str) -> str:
    """The value trimmed, on one line and in NFC. Raises Unreadable for a control character."""
    if _UNUSUAL.search(value):
        if found := re.search(f"[{_ILLEGAL}]", value):
            near = quoted(value[max(0, found.start() - 20) :])
            raise Unreadable("control character", f"U+{ord(found[0]):04X} in {near} is not text; remove it")
        lines = re.split(f"[{_BREAKS}]", value.replace("\ufeff", ""))
        value = " ".join(filter(None, map(str.strip, lines)))
    return value if is_verbatim() else nfc(value.strip())


def composed(contents: list[str]) -> list[str]:
    """NFC for contents that are otherwise tidy."""
    if is_verbatim():
        return contents
    return [content if content.isascii() else nfc(content) for content in contents]


def nfc(text: str) -> str:
    """Compose the text. Raises Unreadable for a long run of diacritics, which takes quadratic time."""
    if len(text) > limits.COMBINING_MARKS and not text.isascii():
        for run in re.findall(f"[^\0-\u02ff]{{{limits.COMBINING_MARKS},}}", text):
            if b"M" * limits.COMBINING_MARKS in bytes(ord(category(character)[0]) for character in run):
                raise Unreadable(
                    "too large", f"a letter with {limits.COMBINING_MARKS} diacritics; correct it"
                )
    return normalize("NFC", text)


def subfields_in(content: str) -> list[tuple[str, str]]:
    """Codes and values of a content that starts with SUBFIELD."""
    return [(part[0], part[1:]) for part in content.split(SUBFIELD)[1:] if part]


def _joined(tag: str, subfields: Subfields) -> str:
    parts = []
    for code, value in subfields:
        if len(code) != 1 or not "!" <= code <= "~":
            raise Unreadable(
                "invalid subfield code", f"field {tag} has {quoted(code)} as a subfield code; correct it"
            )
        parts.append(SUBFIELD + code + tidy(value))
    return "".join(parts)


def pica_field(tag: str, subfields: Subfields) -> Field:
    """Build a PICA+ field. `tag` may carry an occurrence after a slash."""
    found = _PICA_TAG.fullmatch(tag)
    if not found:
        raise Unreadable(
            "invalid tag", f"{quoted(tag)} is not a PICA+ tag such as 028A or 047A/03; correct it"
        )
    occurrence = int(found[2] or 0)
    tag = f"{found[1]}/{occurrence:02}" if occurrence else found[1]
    return tag, _joined(tag, subfields)


def is_pica_tag(tag: str) -> bool:
    return len(tag) > 3


def _check_marc_tag(tag: str) -> None:
    if not _MARC_TAG.fullmatch(tag):
        raise Unreadable("invalid tag", f"{quoted(tag)} is not a MARC tag such as 100 or 430; correct it")


def data_field(tag: str, indicators: str, subfields: Subfields) -> Field:
    _check_marc_tag(tag)
    if is_control_field(tag):
        # Aleph and some JSON give a control field as one subfield.
        text_before = [indicators] if len(indicators.strip()) > 2 else []
        return control_field(tag, " ".join(text_before + [value for _, value in subfields]))
    indicators = indicators.translate(_BLANK_INDICATORS).ljust(2)
    if len(indicators) != 2 or not (indicators.isascii() and indicators.isprintable()):
        raise Unreadable(
            "invalid indicators",
            f"field {tag} has {quoted(indicators)} for its indicators; a subfield code may be missing",
        )
    return tag, (indicators + joined if (joined := _joined(tag, subfields)) else indicators.rstrip(" "))


def control_field(tag: str, value: str) -> Field:
    _check_marc_tag(tag)
    if tag in ("LDR", "000"):
        return "LDR", leader(value)
    if is_verbatim() and value.strip() and (tag.startswith("00") or not tag.isdigit()):
        return tag, tidy(value)
    if tag.startswith("00"):
        indent = len(value) - len(value.lstrip(" ")) if tag == "008" and "\n" not in value else 0
        return tag, (" " * indent + tidy(value)).rstrip()
    if not value.strip():
        return data_field(tag, "", [])
    if tag.isdigit():
        raise Unreadable(
            "no subfields", f"field {tag} has text but no subfield; put a code such as $a before it"
        )
    # Local fields with letters for a tag, such as Aleph's FMT and SYS, hold plain text.
    return data_field(tag, "", [("a", value)])


def leader(text: str) -> str:
    """The leader in 24 characters. Lengths and character set are reset, since they describe the file."""
    text = tidy(text.translate(_BLANK_INDICATORS).replace("*", " ")).strip()
    # Blanks may have been collapsed, so the parts are found by pattern, not by position.
    found = re.fullmatch(
        r"(?:[0-9X]{5,8} ?)?([a-z ][a-z])(.*?)(?:22[0-9X ]{1,7}?([^0-9X].{0,2}|)45.?.?)?", text
    )
    if len(text) == 24 and text.isascii() and (not found or found.start(1) == 5):
        return regular_leader(text)
    if not found or not text.isascii():
        raise Unreadable(
            "invalid leader", f'{quoted(text)} is not a leader such as "00000nz  a2200000n  4500"; correct it'
        )
    kind = found[2][:2] if found[2][:1].isalpha() and len(found[2]) > 1 else ""
    return f"00000{found[1]}{kind:2}a2200000{found[3] or '':3}4500"


def regular_leader(text: str) -> str:
    return f"00000{text[5:9]}a2200000{text[17:20]}4500"


def with_occurrence(tag: str, occurrence: str | None) -> str:
    """Join a PICA+ tag and its occurrence, which may come with or without its slash."""
    return f"{tag}/{occurrence.strip().lstrip('/')}" if occurrence else tag
