"""548: dates under the ontology's properties, and as statements with years that can be compared."""

import re
from calendar import monthrange

from gnd2rdf.mapping.build import TRUE, VALUE, Build, text
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import term
from gnd2rdf.model.vocab import table

_STATEMENT = term("gndx:dateStatement")
_START_YEAR, _END_YEAR = term("gndx:startYear"), term("gndx:endYear")
_APPROXIMATE = (term("gndx:approximate"), TRUE)
_INTEGER = term("xsd:integer")
_DATATYPES = ["", term("xsd:gYear"), term("xsd:gYearMonth"), term("xsd:date")]
_LIFE = (term("gndo:dateOfBirth"), term("gndo:dateOfDeath"))
_CODES = {
    row["code"]: [term(row[column]) if row[column] else "" for column in ("property", "start", "end")]
    for row in table("date-codes")
}
_QUALIFIERS = {
    row["part"]: term(row["property"]) for row in table("subfields") if row["element"] == "date" and row["on"]
}
_DATE = re.compile(r"(?:(?:([0-9]{1,2}|XX)\.)?([0-9]{1,2}|XX)\.)?(v?)([0-9]{1,6})").fullmatch
_CIRCA = re.compile(r"(?:(?:ca\.|um|circa) *)+", re.IGNORECASE).match

_Date = tuple[int, int, int]
"""Year, month and day; 0 where month or day is unknown."""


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


def add_dates(build: Build) -> None:
    record = build.record
    life: list[tuple[str, int, str]] = []
    for date in build.authority.dates:
        codes = [value.lower() for element, value in date.parts if element == "relationCode"]
        pairs = [
            (_QUALIFIERS[key], text(value.lower() if key == "relationCode" else value))
            for key, value in date.parts
        ]
        if date.text:
            pairs.append((VALUE, text(date.text)))
            circa = _CIRCA(date.text)
            start, hyphen, end = date.text[circa.end() if circa else 0 :].replace("–", "-").partition("-")
            start, end = start.strip(), end.strip() if hyphen else start.strip()
            first, last = _parse_range(start, end) if "datu" not in codes else (None, None)
            pairs += _years(first, last)
            if circa:
                pairs.append(_APPROXIMATE)
            for code in codes:
                if code not in _CODES:
                    continue
                whole, *ends = _CODES[code]
                if circa or not (hyphen and ends[0]) or "-" in end:
                    record.append(
                        (whole, text(date.text.rstrip("-") or "-" if code == "datu" else date.text))
                    )
                    continue
                for predicate, value, parsed in ((ends[0], start, first), (ends[1], end, last)):
                    if value and predicate in _LIFE:
                        life.append((predicate, *_life_date(value, parsed)))
                    elif value:
                        record.append((predicate, text(value)))
        if pairs:
            record.append((_STATEMENT, build.node(pairs, date.field)))
    # An exact date wins over a year.
    best: dict[str, int] = {}
    for predicate, precision, _ in life:
        best[predicate] = max(precision, best.get(predicate, 0))
    record += [(predicate, value) for predicate, precision, value in life if precision == best[predicate]]


def _parse_range(start: str, end: str) -> tuple[_Date | None, _Date | None]:
    # In "3-5. Jh." or "100-44 v. Chr." the words at the end govern the start too.
    if "-" in end or "Chr" in end or ("Jh" in end and len(start) < 3):
        return None, None
    return parse_date(start), parse_date(end)


def _years(first: _Date | None, last: _Date | None) -> Pairs:
    return [
        (name, f'"{date[0]}"^^{_INTEGER}') for name, date in ((_START_YEAR, first), (_END_YEAR, last)) if date
    ]


def _life_date(value: str, date: _Date | None) -> tuple[int, str]:
    """Precision and literal. What is no clean date stands in square brackets, as at DNB."""
    if date is None:
        return 0, text(value if value.startswith("[") else f"[{value}]")
    year, month, day = date
    numbers = [f"-{-year:04}" if year < 0 else f"{year:04}", *(f"{part:02}" for part in (month, day) if part)]
    return len(numbers), f'"{"-".join(numbers)}"^^{_DATATYPES[len(numbers)]}'
