"""Repairs within a name or title."""

import re
from collections.abc import Callable

from gnd2rdf.repairs.faulty import Faulty, Patch, Subfield

_CASE: dict[str, Callable[[str], str]] = {
    "relationCode": str.lower,
    "language": str.lower,
    "script": str.title,
}
_SCRIPT_ORDER = ("fieldLink", "script", "language")
_NAME_GROUPS = ("person", "body", "conference", "title", "subject", "place", "subdivision")

_END_OF_SPAN = r"v?[0-9X.]*[0-9X]"
_SPAN = re.compile(
    rf"({_END_OF_SPAN})?(?:\s*(?:--?|[\u2010-\u2015\u2212])\s*| bis )({_END_OF_SPAN})?"
).fullmatch
_OEB = r"(?:[Rr]: ?)?ÖB-Alternative"
_OEB_REMARK = re.compile(rf"\A{_OEB}(?:\Z|[;,] *)|[;,] *{_OEB}(?=\Z|[;,])")

# U+0098 and U+009C are the non-sort marks.
_INVISIBLE = re.compile("[\x7f-\x97\x99-\x9b\x9d-\x9f\xad\u200b\u2060]")
_JOINERS_AND_DIRECTIONS = re.compile("[\u200c-\u200f\u202a-\u202e\u2066-\u2069]")
_NEEDS_JOINERS = re.compile("[\u0590-\u109f\u1780-\u18af\ufb1d-\ufefc]").search
# Half of a letter that was encoded twice, as in "Ã­" for "í".
_GARBLED = re.compile("[Â-ÅÐÑ][\x80-\xa0\xad]|â[€\x80]").search
_BETWEEN_WORDS = re.compile(r"(\w)\u200b+(\w)").finditer
_BLANKS = re.compile(" +(\x9c|>>)? +")


def proper_case(faulty: Faulty) -> Patch | None:
    def rewrite(subfield: Subfield) -> str:
        is_faulty = subfield.part in _CASE and subfield.value.strip() == faulty.finding.value
        return _CASE[subfield.part](subfield.value) if is_faulty else subfield.value

    return faulty.rewritten(rewrite)


def script_order(faulty: Faulty) -> Patch | None:
    subfields = faulty.subfields()
    own = [subfield for subfield in subfields if subfield.part in _SCRIPT_ORDER]
    ordered = iter(sorted(own, key=lambda subfield: _SCRIPT_ORDER.index(subfield.part)))
    return faulty.patch([next(ordered) if subfield in own else subfield for subfield in subfields])


def one_qualifier(faulty: Faulty) -> Patch | None:
    result: list[Subfield] = []
    for subfield in faulty.subfields():
        follows = result and (result[-1].part, result[-1].group) == (subfield.part, subfield.group)
        if not (follows and subfield.part == "qualifier" and subfield.group == "title"):
            result.append(subfield)
        elif subfield.value != result[-1].value:
            result[-1] = subfield._replace(value=", ".join(filter(None, (result[-1].value, subfield.value))))
    return faulty.patch(result)


def bare_hyphen(faulty: Faulty) -> Patch | None:
    def rewrite(subfield: Subfield) -> str:
        span = _SPAN(subfield.value) if (subfield.group, subfield.part) == ("title", "date") else None
        return "-".join(span.groups("")) if span else subfield.value

    return faulty.rewritten(rewrite)


def without_oeb_remark(faulty: Faulty) -> Patch | None:
    return faulty.rewritten(lambda one: _OEB_REMARK.sub("", one.value.strip()) if _is_oeb(one) else one.value)


def _is_oeb(subfield: Subfield) -> bool:
    return subfield.part == "remark" and "ÖB-Alternative" in subfield.value


def without_invisible(faulty: Faulty) -> Patch | None:
    name = "".join(subfield.value for subfield in faulty.subfields() if subfield.group in _NAME_GROUPS)
    # Between "Karl" and "May", a blank may be meant.
    if _GARBLED(name) or any(gap[1].islower() and gap[2].isupper() for gap in _BETWEEN_WORDS(name)):
        return None

    def cleaned(text: str) -> str:
        text = _INVISIBLE.sub("", text.replace("\xa0", " "))
        return text if _NEEDS_JOINERS(name) else _JOINERS_AND_DIRECTIONS.sub("", text)

    return faulty.rewritten(lambda subfield: _in_name(subfield, cleaned))


def single_blanks(faulty: Faulty) -> Patch | None:
    return faulty.rewritten(lambda subfield: _in_name(subfield, str))


def _in_name(subfield: Subfield, clean: Callable[[str], str]) -> str:
    """Other subfields stay as they are: the two blanks in `n  79003362` belong to that number."""
    if subfield.group not in _NAME_GROUPS:
        return subfield.value
    return _BLANKS.sub(r"\1 ", clean(subfield.value)).strip()
