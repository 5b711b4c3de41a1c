"""An end before its start, where the shape cannot see it. It compares years, and full dates after Christ."""

import re
from collections.abc import Iterator

from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import is_literal, term, text_of
from gnd2rdf.validation.faults import Fault

_BIRTH, _DEATH = term("gndo:dateOfBirth"), term("gndo:dateOfDeath")
_STATEMENT, _VALUE = term("gndx:dateStatement"), term("rdf:value")
_ENDS = [(term(f"gndx:start{unit}"), term(f"gndx:end{unit}")) for unit in ("Year", "Date")]
_ISO_DATE = re.compile(r"(-?[0-9]{1,6})(?:-([0-9]{2}))?(?:-([0-9]{2}))?").fullmatch
_TYPED = r"(?:([0-9]{1,2})\.|XX\.)?([0-9]{1,2})\."
_WITHIN_A_YEAR = re.compile(rf"{_TYPED}(v?[0-9]+) ?[-–] ?{_TYPED}\3").fullmatch

_Date = tuple[int, ...]


def may_be_reversed(authority: Authority) -> bool:
    """Whether `check` is worth its time. Most records have one range of years, or none."""
    return len(authority.dates) > 1 or any("." in date.text for date in authority.dates)


def check(description: Description) -> Iterator[Fault]:
    record = next(iter(description.nodes.values()))
    reported = False
    for node in [o for p, o in record if p == _STATEMENT]:
        statement = dict(description.nodes.get(node, ()))
        text = text_of(statement.get(_VALUE, ""))
        if any(_is_after([statement.get(start, "")], [statement.get(end, "")]) for start, end in _ENDS):
            reported = True
        elif (span := _WITHIN_A_YEAR(text)) and _is_reversed(span):
            reported = True
            yield Fault("end-before-start.month", None, text, node=node)
    if not reported:
        yield from _life(record)


def _is_reversed(span: re.Match[str]) -> bool:
    first_day, first_month, _, last_day, last_month = span.groups()
    return (int(first_month), int(first_day or 0)) > (int(last_month), int(last_day or 99))


def _life(record: Pairs) -> Iterator[Fault]:
    """Birth and death may come from two fields, or from DNB's RDF, which has no date statements."""
    births, deaths = ([o for p, o in record if p == name] for name in (_BIRTH, _DEATH))
    if _is_after(births, deaths):
        yield Fault("end-before-start.life", None, text_of(deaths[0]), {"birth": text_of(births[0])})


def _is_after(starts: list[str], ends: list[str]) -> bool:
    """Whether each start is after each end. A month or day that is not stated counts in their favour."""
    first, last = _dates(starts, "0"), _dates(ends, "99")
    return bool(first and last) and min(first) > max(last)


def _dates(values: list[str], unstated: str) -> list[_Date]:
    matches = [_ISO_DATE(text_of(value)) for value in values if is_literal(value)]
    return [tuple(map(int, match.groups(unstated))) for match in matches if match] if all(matches) else []
