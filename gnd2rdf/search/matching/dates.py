"""Dates as people and records write them, each read as the span of years that it may mean."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_MONTHS = (
    "jan|jän",
    "feb",
    "mar|mär",
    "apr",
    "may|mai",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct|okt",
    "nov",
    "dec|dez",
)
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_ORDINAL = r"(?:\.|st|nd|rd|th)?"
_CIRCA = r"(?:(?:ca?\.|ca\b|circa|um\b|about|approx\w*\.?|~|vor\b|nach\b|before|after)\s*)"
_BC = r"(?:\s*(?:v\.?\s*Chr\.?|v\.\s*u\.\s*Z\.|B\.?\s?C\b\.?(?:E\b\.?)?))"
_AD = r"(?:\s*(?:n\.?\s*Chr\.?|A\.?D\b\.?|CE\b))"
_CENTURY = rf"(?:(\d\d?){_ORDINAL}\s*[/-]\s*)?(\d\d?){_ORDINAL}\s*(?:Jh\b\.?|Jahrhundert|cent(?:ury|\.))"
_DAY = (
    r"\d{4}-[01]\d-[0-3]\d(?:T[\d:.]+Z?)?|[\dX]{1,2}[./]\s?[\dX]{1,2}[./]\s?\d{3,4}"
    rf"|(?:\d\d?{_ORDINAL}\s*)?{_MONTH}\s*(?:\d\d?{_ORDINAL},?\s*)?\d{{3,4}}"
)
_PARTLY_KNOWN = r"\d\d(?:\dX|XX|\?\?)"
_YEAR = rf"{_PARTLY_KNOWN}|v?\d{{1,4}}(?:/\d{{1,4}})?"
_POINT = rf"{_CIRCA}{{0,3}}(?:{_CENTURY}|{_DAY}|{_YEAR})(?![\w])(?:{_BC}|{_AD})?\s?\??"
_BORN = r"(?:\*|∗|geb(?:\.|oren|\b)|b\.|born|née?\b|Jg\.?|Jahrgang|gegr(?:\.|ündet)|founded|est\.)"
_DIED = r"(?:[†✝+]|gest(?:\.|orben|\b)|verst(?:\.|orben)|d\.|died)"
_ACTIVE = r"(?:fl\.|floruit|active|tätig|wirkte|Wirkungszeit|Wirkungsdaten)"
_LINK = r"\s*:?\s*(?:(?:am|im|in|on)\s+)?"
_STATEMENT = re.compile(
    rf"(?<![\w.])(?:(?:(?P<born>{_BORN})|(?P<died>{_DIED})|(?P<active>{_ACTIVE})){_LINK})?"
    rf"(?:(?P<first>{_POINT})(?:\s*(?P<dash>[-‐‑‒–—−]+|bis\b|to\b)\s*(?:{_DIED}\s*)?(?:(?P<last>{_POINT})|\?+|\.{{3,4}})?)?"
    rf"|(?:\?\s*)?[-‐‑‒–—−]\s*(?P<until>{_POINT}))",
    re.IGNORECASE,
)
# Also 1749.0, as spreadsheets hand on a year. Of a day BC only the year is read.
_YEAR_IN_XSD = re.compile(r"(\d{1,6})(?:\.0|-0\d|-1[0-2])?|(-\d{1,6})(?:-\d\d){0,2}").fullmatch
_HAS_DIGIT = re.compile(r"\d").search
_ABOUT = 10


class Span(NamedTuple):
    """The years that a date may mean; negative BC."""

    first: int
    last: int
    day: tuple[int, int] | None = None
    """Month and day. The first of January often stands for a year, and so counts as none."""

    @property
    def exact(self) -> bool:
        return self.first == self.last

    def text(self, with_day: bool = False) -> str:
        """With a year BC as the GND writes it."""
        first, middle, last = (
            str(year).replace("-", "v") for year in (self.first, self.first + _ABOUT, self.last)
        )
        if not self.exact:
            return f"ca. {middle}" if self.last - self.first == 2 * _ABOUT else f"{first}/{last}"
        return f"{first}-{self.day[0]:02}-{self.day[1]:02}" if with_day and self.day else first


class Dates(NamedTuple):
    """What a query or a record says of a lifetime. Several begins or ends are alternatives."""

    begin: tuple[Span, ...] = ()
    """Birth or establishment."""
    end: tuple[Span, ...] = ()
    during: tuple[Span, ...] = ()
    """Times between the two, such as the first and last year of a period of activity."""

    def __bool__(self) -> bool:
        return any(self)

    @property
    def spans(self) -> tuple[Span, ...]:
        return self.begin + self.end + self.during

    def joined(self, other: "Dates") -> "Dates":
        return Dates(*(own + more for own, more in zip(self, other, strict=True)))


class DatesInText(NamedTuple):
    """Dates within a text."""

    start: int
    stop: int
    dates: Dates
    unmistakable: bool
    """It has a word such as "born", or is a range of years: it is not just a number."""


def statements(text: str) -> Iterator[DatesInText]:
    for found in _STATEMENT.finditer(text) if _HAS_DIGIT(text) else ():
        first_text, last_text = found["first"], found["last"] or found["until"]
        # In "100-44 v. Chr." the words at the end govern the start too.
        bc = bool(last_text and re.search(_BC, last_text, re.IGNORECASE))
        first = (_span(first_text, bc=bc),) if first_text else ()
        last = (_span(last_text),) if last_text else ()
        if first and last and 0 <= last[0].last < 100 and first[0].first >= 1000:
            last = (_year(first[0].last // 100 * 100 + last[0].last),)  # 1815-52
        if found["active"] or not (found["born"] or found["died"] or found["dash"] or found["until"]):
            dates = Dates(during=first + last)
        else:
            dates = Dates(end=first or last) if found["died"] else Dates(first, last)
        marked = found["born"] or found["died"] or found["active"]
        is_range = (found["dash"] or found["until"]) and all(
            1000 <= span.last < 2100 for span in first + last
        )
        yield DatesInText(found.start(), found.end(), dates, bool(marked or is_range))


def spans_of(value: str) -> tuple[Span, ...]:
    """The dates in a property's value, in their order. A minus in front means BC, as in XSD."""
    if xsd := _YEAR_IN_XSD(value.strip()):
        return (_year(int(xsd[1] or xsd[2])),)
    # Small numbers beside a date are parts of it, as in "2. Hälfte 18. Jh.".
    spans = [span for statement in statements(value) for span in statement.dates.spans]
    return tuple([span for span in spans if not span.exact or abs(span.last) > 31] or spans)


def _year(year: int) -> Span:
    return Span(year, year)


def _span(text: str, *, bc: bool = False) -> Span:
    bc = bc or bool(re.search(rf"{_BC}|\bv\d", text, re.IGNORECASE))
    vague = text.rstrip().endswith("?") or re.match(_CIRCA, text, re.IGNORECASE)
    day = None
    if century := re.search(_CENTURY, text, re.IGNORECASE):
        low, high = sorted((int(century[1] or century[2]), int(century[2])))
        first, last = (low - 1) * 100, high * 100
    elif partly := re.search(_PARTLY_KNOWN, text, re.IGNORECASE):
        first, last = (int(re.sub("[^0-9]", digit, partly[0])) for digit in "09")
    elif re.search(_DAY, text, re.IGNORECASE):
        first, day = _year_and_day(text)
        last = first
    else:
        year, *other = re.findall(r"\d+", text)
        first = int(year)
        last = max(first, int(year[: -len(other[0])] + other[0])) if other else first
    first, last = (-last, -first) if bc else (first, last)
    return Span(first - _ABOUT, last + _ABOUT) if vague else Span(first, last, day)


def _year_and_day(text: str) -> tuple[int, tuple[int, int] | None]:
    numbers = [int(number) for number in re.findall(r"\d+", text)][:3]
    named = [
        at for at, month in enumerate(_MONTHS, 1) if re.search(rf"(?<![a-z])(?:{month})", text, re.IGNORECASE)
    ]
    if re.search(r"\d{4}-", text):
        year, day = numbers[0], numbers[1:]
    else:
        # With slashes, day and month stand in either order.
        year, day = numbers[-1], [] if "/" in text else [*named, *reversed(numbers[:-1])]
    return year, (day[0], day[1]) if len(day) == 2 and all(day) and day != [1, 1] else None
