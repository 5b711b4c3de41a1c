"""Dates that MARC gives outside 548, in 046 and in a heading's $d, rewritten as 548 has them."""

import re

from gnd2rdf.dialects.common import record_type_of, take
from gnd2rdf.dialects.layout import FieldLayout
from gnd2rdf.model.authority import WHOLE_FIELD, Authority, DateStatement, once, values
from gnd2rdf.model.vocab import table, value_codes

_PERIODS = table("marc21-periods")
_ENDS = tuple({row[end] for row in _PERIODS for end in ("start", "end")})
_LIFE = ("datl", "datx")
_SUBDIVISIONS = {"subdivision", "geographicSubdivision", "formSubdivision", "chronologicalSubdivision"}

_EDTF = re.compile(
    r"(-?)(\d\d(?:[\dXux]{2})?)(?:-?(0[1-9]|1[0-2]|XX|uu)(?:-?(\d\d|XX|uu))?)?(?:T.*)?"
).fullmatch
_ONE_OF = re.compile(r"\[([^][]+)\]").fullmatch
_VAGUE = str.maketrans("", "", "?~%")

_WORD = re.compile(r"([^\W\d_]+\.?|[*†+]) ?").match
_ERA = re.compile(r" ?(?:(B\.? ?C\.?(?:E\.?)?|v\. ?Chr\.?|p\.n\.e\.?|př\. ?Kr\.?)|A\.?D\.?|n\. ?Chr\.?)")
_YEAR = re.compile(
    r"(v?\d{1,4}|\d\d[\dX.][X.])(\??)(?: ([A-Z][a-z]{2})[a-z]*\.?(?: (\d\d?))?| or (\d{1,4}))?"
).fullmatch


def read_coded_dates(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 046. What $s and $t are the start and end of depends on the type of the record."""
    ends = once(index, take(authority, field, index, content, *_ENDS), authority.reported, authority.repeats)
    record_type = record_type_of(authority)
    codes = []
    for row in _PERIODS:
        if (row["type"] and record_type not in row["type"].split()) or row["code"] in codes:
            continue
        given = [ends.pop(row["start"], None), ends.pop(row["end"], None)]
        if positions := [part[2] for part in given if part]:
            codes.append(row["code"])
            start, end = (_from_edtf(part[1]) if part else "" for part in given)
            date = (
                _single(start, row["code"], index)
                if row["alone"] and not end
                else _period(start, end, row["code"], index)
            )
            date.positions = positions
            authority.dates.append(date)


def _single(text: str, code: str, index: int) -> DateStatement:
    return DateStatement(text, [("relationCode", code, WHOLE_FIELD)], index)


def _period(start: str, end: str, code: str, index: int) -> DateStatement:
    return DateStatement(f"{start}-{end}", [("relationCode", code, WHOLE_FIELD)], index, (start, end))


def _from_edtf(date: str) -> str:
    """`1749-08-28` as `28.08.1749`, `18` as `18XX`, `1525~` as `ca. 1525`; any other form as it is."""
    if choice := _ONE_OF(date):
        return "/".join(_from_edtf(item.strip()) for item in choice[1].split(","))
    exact = date.translate(_VAGUE)
    match = _EDTF(exact)
    if not match or (len(match[2]) == 2 and match[3]):
        return date
    year = re.sub("[ux]", "X", match[2]).ljust(4, "X")
    if "X" in year:
        year = f"v{year.lstrip('0')}" if match[1] else year.lstrip("0")
    else:
        # EDTF has a year zero, which is 1 BC.
        number = int(match[1] + year)
        year = str(number) if number > 0 else f"v{1 - number}"
    month, day = (part if part and part.isdigit() else "XX" for part in match.group(3, 4))
    return ("ca. " if exact != date else "") + (year if month == day == "XX" else f"{day}.{month}.{year}")


def add_dates_of_heading(authority: Authority) -> None:
    """Take a person's dates from the heading's $d, as far as no 548 or 046 gives them."""
    heading = authority.preferred_name
    if heading is None or heading.kind != "person":
        return
    typed, position = "", WHOLE_FIELD
    for element, value, at in heading.placed:
        if element == "lifeDates":
            typed, position = value, at
        elif element in _SUBDIVISIONS:
            return
    if not typed or typed in [date.text for date in authority.dates]:
        return
    record_type = record_type_of(authority)
    date = _from_heading(typed, heading.field)
    if not authority.outside_gnd and (date is None or typed.startswith("ca.")):
        date = _single(typed, "datl", heading.field)
    if date is None or not record_type:
        return
    if record_type == "family":
        date.placed = [("relationCode", "datw", WHOLE_FIELD)]
    codes = _LIFE if date.placed[0][1] == "datl" else ("datw", "datz")
    given = [d for d in authority.dates if any(c.lower() in codes for c in values(d.placed, "relationCode"))]
    if given:
        if codes != _LIFE or not date.ends or not all(other.ends for other in given):
            return
        start, end = ("" if any(d.ends and d.ends[n] for d in given) else date.ends[n] for n in (0, 1))
        if not (start or end):
            return
        date = _period(start, end, "datl", heading.field)
    date.positions = [position]
    authority.dates.append(date)


def _from_heading(typed: str, index: int) -> DateStatement | None:
    """Understand `1835-1910`, `b. 1889`, `active 1620` or `384-322 B.C.`; None for any other form."""
    if not typed.isascii():
        typed = re.sub(r"\d", lambda digit: str(int(digit[0])), typed)
    word = _WORD(typed)
    meaning = value_codes("date words").get(word[1].lower(), "") if word else ""
    if word and meaning in ("born", "died", "active"):
        typed = typed[word.end() :]
    code = "datw" if meaning == "active" else "datl"
    first, hyphen, last = typed.replace("av. J.-C", "B.C").replace("–", "-").partition("-")
    end = _year(last, before_christ=False)
    start = _year(first, before_christ=bool(end and end.removeprefix("ca. ").startswith("v")))
    if start is None or end is None or not (start or end):
        return None
    if hyphen or meaning == "born":
        return _period(start, end, code, index)
    if meaning == "died":
        return _period("", start, code, index)
    return _single(start, code, index)


def _year(typed: str, before_christ: bool) -> str | None:
    """One end of a heading's dates: empty if it is open, None if it is not understood."""
    typed = typed.strip()
    if not typed.strip(".?"):
        return ""
    word = _WORD(typed)
    approximate = word is not None and value_codes("date words").get(word[1].lower()) == "approximate"
    if word and approximate:
        typed = typed[word.end() :]
    if era := _ERA.search(typed):
        typed, before_christ = typed.replace(era[0], "").strip(), bool(era[1])
    match = _YEAR(typed)
    if not match or (match[3] and match[3] not in value_codes("month")):
        return None
    year = match[1].replace(".", "X")
    if before_christ and not year.startswith("v"):
        year = f"v{year}"
    if match[3]:
        year = f"{(match[4] or 'XX').zfill(2)}.{value_codes('month')[match[3]]}.{year}"
    elif match[5]:
        year += f"/{match[5]}"
    return f"ca. {year}" if approximate or match[2] else year
