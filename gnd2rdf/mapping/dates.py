"""548: dates under the ontology's properties, and as statements with years that can be compared."""

import re
from calendar import monthrange
from functools import lru_cache

from gnd2rdf.mapping.build import RELATION_CODE, TRUE, VALUE, Build, code_as_written, text
from gnd2rdf.mapping.parts import add_parts
from gnd2rdf.model.authority import DateStatement
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import term
from gnd2rdf.model.vocab import table

_STATEMENT = term("gndx:dateStatement")
_START_YEAR, _END_YEAR = term("gndx:startYear"), term("gndx:endYear")
_START_DATE, _END_DATE = term("gndx:startDate"), term("gndx:endDate")
_APPROXIMATE = (term("gndx:approximate"), TRUE)
_INTEGER = term("xsd:integer")
_DATATYPES = ["", term("xsd:gYear"), term("xsd:gYearMonth"), term("xsd:date")]
_LIFE = (term("gndo:dateOfBirth"), term("gndo:dateOfDeath"))
_CODES = {
    row["code"]: [term(row[column]) if row[column] else "" for column in ("property", "start", "end")]
    for row in table("date-codes")
}
_OF_THE_END = {_END_YEAR, _END_DATE, *(end for _, _, end in _CODES.values())}
_WITHIN_A_LIFETIME = {row["code"] for row in table("date-codes") if row["short"]}
_LIFETIME = 120

_DATE = re.compile(r"(?:(?:([0-9]{1,2}|XX)\.)?([0-9]{1,2}|XX)\.)?(v?)([0-9]{1,6})").fullmatch
_CIRCA = re.compile(r"(?:(?:ca\.|um|circa) *)+", re.IGNORECASE).match
_BEFORE_CHRIST = re.compile(r"(?<![^\W\d])v ?[0-9X]|v\. ?(?:Chr|u)|B\.? ?C", re.IGNORECASE).search

_Date = tuple[int, int, int]
"""Year, month and day; 0 where month or day is unknown."""


@lru_cache(maxsize=4096)
def parse_date(value: str) -> _Date | None:
    """`1749`, `v330`, `28.08.1749` or `XX.05.1900`."""
    if len(value) == 4 and value.isascii() and value.isdigit() and value != "0000":
        return int(value), 0, 0
    match = _DATE(value)
    if not match or not (year := int(match[4])):
        return None
    day, month = (int(part) if part and part != "XX" else 0 for part in match.group(1, 2))
    year = -year if match[3] else year
    if month > 12 or (month and day > 28 and day > monthrange(year % 400 + 400, month)[1]):
        return None
    return year, month, day if month else 0


def add_date(build: Build, date: DateStatement) -> None:
    trace, field = build.trace, date.field
    codes = []
    pairs: Pairs = []
    for part in date.placed:
        if part[0] == "relationCode":
            codes.append(code := code_as_written(part[1]))
            pairs.append((RELATION_CODE, text(code)))
            if trace:
                trace.note(pairs[-1:], field, part[2])
            if code not in _CODES:
                build.report(field, part[2])
        else:
            pairs += add_parts(build, "date", [part], field)
    if date.text:
        on_record = len(build.record)
        found = [(VALUE, text(date.text)), *_add_values(build, date, codes)]
        pairs += found
        if trace:
            for pair in found + build.record[on_record:]:
                trace.note(
                    [pair], field, *(date.positions[::-1] if pair[0] in _OF_THE_END else date.positions)
                )
    if pairs:
        build.record.append((_STATEMENT, build.node(pairs, field)))


def _add_values(build: Build, date: DateStatement, codes: list[str]) -> Pairs:
    """Add the date to the record under the properties of its codes, and return the pairs for its node."""
    circa = None if date.ends else _CIRCA(date.text)
    if date.ends:
        (start, end), is_range = date.ends, True
    else:
        start, hyphen, end = date.text[circa.end() if circa else 0 :].replace("–", "-").partition("-")
        start, end, is_range = start.strip(), end.strip() if hyphen else start.strip(), bool(hyphen)
    (first, first_is_vague), (last, last_is_vague) = _end(start), _end(end)
    in_one_piece = not date.ends and "-" in end
    # In "3-5. Jh." or "100-44 v. Chr." the words at the end govern the start too.
    if in_one_piece or "datu" in codes or (not last and _governs_start(start, end)):
        first = last = None
    elif last and not (first and first[0] > 0 < last[0]) and (not date.ends or _is_short(codes)):
        first, last = _in_their_era(start, first, last, codes)

    for code in codes:
        if code not in _CODES:
            continue
        whole, of_start, of_end = _CODES[code]
        if circa or in_one_piece or not (is_range and of_start):
            build.record.append((whole, text(date.text.rstrip("-") or "-" if code == "datu" else date.text)))
            continue
        for predicate, value, exact in (
            (of_start, start, None if first_is_vague else first),
            (of_end, end, None if last_is_vague else last),
        ):
            if value and predicate in _LIFE:
                precision, written = _life_date(value, exact)
                build.record.append((predicate, written))
                build.life_dates[predicate, written] = precision
            elif value:
                build.record.append((predicate, text(value)))

    pairs = []
    for year, day, parsed in ((_START_YEAR, _START_DATE, first), (_END_YEAR, _END_DATE, last)):
        if parsed:
            pairs.append((year, f'"{parsed[0]}"^^{_INTEGER}'))
            if parsed[2] and is_range and parsed[0] > 0:
                pairs.append((day, _life_date("", parsed)[1]))
    return [*pairs, _APPROXIMATE] if circa or first_is_vague or last_is_vague else pairs


def _end(value: str) -> tuple[_Date | None, bool]:
    """One end of a range, and whether it is marked as approximate: `ca. 1525` or `1525?`."""
    if not value or (date := parse_date(value)):
        return date if value else None, False
    circa = _CIRCA(value)
    bare = value[circa.end() if circa else 0 :].removesuffix("?").strip()
    return (parse_date(bare), True) if bare and bare != value else (None, False)


def _governs_start(start: str, end: str) -> bool:
    return ("Chr" in end and not start.startswith("v")) or "B.C" in end or ("Jh" in end and len(start) < 3)


def _is_short(codes: list[str]) -> bool:
    return not _WITHIN_A_LIFETIME.isdisjoint(codes)


def _in_their_era(
    start: str, first: _Date | None, last: _Date, codes: list[str]
) -> tuple[_Date | None, _Date | None]:
    """Cataloguers mark only one end of a range as BC, as in `v460-403`. `v63-14` does end AD."""
    if first is None:
        return None, None if last[0] > 0 and _BEFORE_CHRIST(start) else last
    if first[0] > 0:
        return (-first[0], *first[1:]) if first[0] >= -last[0] else None, last
    if 0 < last[0] <= -first[0] and last[0] - first[0] > _LIFETIME:
        # A state or a building may have lasted that long, so its end stays unknown.
        return first, (-last[0], *last[1:]) if _is_short(codes) else None
    return first, last


@lru_cache(maxsize=4096)
def _life_date(value: str, date: _Date | None) -> tuple[int, str]:
    """Precision and literal. What is no clean date stands in square brackets, as at DNB."""
    if date is None:
        return 0, text(value if value.startswith("[") else f"[{value}]")
    year, month, day = date
    numbers = [f"-{-year:04}" if year < 0 else f"{year:04}", *(f"{part:02}" for part in (month, day) if part)]
    return len(numbers), f'"{"-".join(numbers)}"^^{_DATATYPES[len(numbers)]}'


def less_exact(build: Build) -> set[tuple[str, str]]:
    """The dates of birth and death that give way to a more exact one."""
    if len(build.life_dates) < 2:
        return set()
    best: dict[str, int] = {}
    for (predicate, _), precision in build.life_dates.items():
        best[predicate] = max(precision, best.get(predicate, 0))
    return {pair for pair, precision in build.life_dates.items() if precision < best[pair[0]]}
