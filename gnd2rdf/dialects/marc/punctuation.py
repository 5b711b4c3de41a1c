"""The punctuation that plain MARC 21 puts between the subfields of a name."""

import re

from gnd2rdf.dialects import marks
from gnd2rdf.model.authority import Placed
from gnd2rdf.model.vocab import table

_CODED = {
    *("controlSubfield", "relationCode", "link", "identifier", "uri", "vocabulary", "usedBy"),
    *("undefinedSubfield", "remark", "script", "language", "validity"),
}
# These parts are set in brackets by the name string, so their own brackets go.
_BRACKETED = {"fullerForm", "qualifier", "date", "treatyDate", "place", "number", "version", "lifeDates"}
# No full stop is put before these parts, so one that stands there belongs to the word before it.
_NOT_AFTER_A_STOP = {"fullerForm", "lifeDates", "nameAddition", "counting"}
_ABBREVIATIONS = {word for row in table("abbreviations") for word in row["words"].split()}
_LAST_WORD = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f'’]){1,20}(?=\.$)").search
# An initial, letters with stops between them, or an ellipsis.
_INITIALS = re.compile(
    r"(?:(?<![\w'’\u0300-\u036f])[^\W\d][\u0300-\u036f]*|\.\S{0,20}[^\W\d]|\.\.)\.$"
).search
# No vowel, as in Chr. and Wm., or an end that no whole word has, as in Friedr. and Bibl.
_CUT_SHORT = re.compile(r"^[B-DF-HJ-NP-TV-XZ]?[b-df-hj-np-tv-xz]+$|(?:[bdgp]r|chr|[ns]tr|[bp]l)$").search
# In a place such as "Clayton, Del.", a short last word with a full stop is a state or province.
_STATE = re.compile(r", [A-Z][a-z]{1,4}\.$").search
_OPEN_BRACKET = re.compile(r"([^()]+) \(([^()]+)").fullmatch
# With the Arabic comma and semicolon, and the full-width signs of Chinese and Japanese.
_JOINING = " ,:;\u060c\u061b\uff0c\uff1a\uff1b"
# Right-to-left text has direction marks around its subfields and their punctuation. Those between words stay.
_MARK = "[\u061c\u200e\u200f]"
_EMBEDDING = "[\u202a-\u202e\u2066-\u2069]"
_DIRECTION_MARKS = re.compile(f"{_MARK}|{_EMBEDDING}")
_JOINT = f"[{_JOINING[1:]}.()]"
_MARKS_AT_JOINTS = re.compile(
    f"{_EMBEDDING}|(?:^|(?<={_JOINT})|(?<={_JOINT} )){_MARK}+"
    f"|(?<!{_MARK}){_MARK}++(?= ?(?:{_JOINT}|{_EMBEDDING}|$))"
)
_ROMAN = re.compile(r"[IVXLC]+\.").fullmatch


def unpunctuated(parts: Placed, kind: str, non_filing: str = "") -> Placed:
    """The parts without the punctuation that joins them, and with the non-filing count as marks."""
    result = []
    for number, (element, typed, position) in enumerate(parts, 1):
        value = typed
        if element not in _CODED:
            if not typed.isprintable():
                typed = (
                    (_DIRECTION_MARKS if element == "lifeDates" else _MARKS_AT_JOINTS).sub("", typed).strip()
                )
            value = typed.rstrip(_JOINING)
            if value.endswith(".") and value == typed:
                following = parts[number][0] if number < len(parts) else ""
                if following not in _NOT_AFTER_A_STOP and not _stop_is_text(value, element, kind):
                    value = value[:-1].rstrip()
            if element == "invertedName" and (opened := _OPEN_BRACKET(value)):
                # The brackets of a family span subfields: `$a Muster (Family : $d 1800-1950 : $c Ulm)`.
                result.append((element, opened[1], position))
                element, value = "qualifier", opened[2]
            elif element == "nameAddition" and value.endswith(")") and (value[0] == "(" or "(" not in value):
                element = "qualifier"
            if element in _BRACKETED:
                value = _unbracketed(value)
        if value:
            if element == "title" and non_filing in tuple("123456789"):
                value = marks.from_count(value, int(non_filing))
            result.append((element, value, position))
    return result


def _stop_is_text(value: str, element: str, kind: str) -> bool:
    """Whether a full stop at the end closes an abbreviation or an ordinal number."""
    end = value[-30:]
    if _INITIALS(end) or (element == "counting" and _ROMAN(value)):
        return True
    if (word := _LAST_WORD(end)) and (word[0] in _ABBREVIATIONS or _CUT_SHORT(word[0])):
        return True
    return element == "mainName" and kind != "subject" and bool(_STATE(end))


def _unbracketed(value: str) -> str:
    """Strip a part's brackets, which may span subfields: `$n (2nd : $d 1960 : $c Lausanne)`."""
    if value.startswith("(") and ")" not in value[:-1]:
        value = value[1:]
    if value.count(")") > value.count("("):
        value = value.removesuffix(")")
    return value.strip()
