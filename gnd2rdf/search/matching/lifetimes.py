"""Whether the dates of a query fit those of a record."""

from enum import Enum, auto

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import term, text_of
from gnd2rdf.search.matching.dates import Dates, Span, spans_of, statements

LONGEST_LIFE = 115
_CHILDHOOD = 3
_FOREVER = 1_000_000

BEGIN = ("dateOfBirth", "dateOfEstablishment")
END = ("dateOfDeath", "dateOfTermination")
WHOLE = ("dateOfBirthAndDeath", "dateOfEstablishmentAndTermination")
DURING = (
    *("periodOfActivity", "dateOfConferenceOrEvent"),
    *("dateOfProduction", "dateOfPublication", "dateOfDiscovery", "associatedDate"),
)
_PROPERTIES = {term(f"gndo:{name}"): name for name in BEGIN + END + WHOLE + DURING}


class Verdict(Enum):
    """What a record says to one fact in a query."""

    CONFIRMED = auto()
    SILENT = auto()
    """Nothing, or nothing against it. The match can still be sure."""
    DOUBTFUL = auto()
    """Nothing, though the fact was given to tell namesakes apart. The match cannot be sure."""
    CONTRADICTED = auto()


def dates_in(name: str, value: str) -> Dates:
    """Read the value of a date property, given by its local name."""
    if name in WHOLE and (
        ranges := [one.dates for one in statements(value) if one.dates.begin or one.dates.end]
    ):
        return ranges[0]
    spans = spans_of(value.removeprefix("-") if name in DURING and len(value) == 5 else value)
    if not spans:
        return Dates()
    if name in BEGIN or name in END:
        return Dates(begin=spans[:1]) if name in BEGIN else Dates(end=spans[-1:])
    return Dates(during=spans)


def dates_of(description: Description) -> Dates:
    dates = Dates()
    for predicate, value in description.nodes.get(f"<{description.iri}>", []):
        if predicate in _PROPERTIES:
            dates = dates.joined(dates_in(_PROPERTIES[predicate], text_of(value)))
    return dates


def judge_dates(given: Dates, stored: Dates, *, person: bool) -> list[Verdict]:
    """A verdict on the begin, the end and any other date that is given."""
    if not (person or stored.begin or stored.end):
        # The dates of an event or a work serve as both.
        stored = Dates(stored.during, stored.during)
    longest, childhood = (LONGEST_LIFE, _CHILDHOOD) if person else (_FOREVER, 0)
    verdicts = []
    if given.begin:
        later = [(span, 0) for span in stored.end] + [(span, childhood) for span in stored.during]
        verdicts.append(_same(given.begin, stored.begin) or _precedes(given.begin, later, longest))
    if given.end:
        ends = tuple(map(_mirrored, given.end))
        earlier = [(_mirrored(span), 0) for span in stored.begin + stored.during]
        verdicts.append(_same(given.end, stored.end) or _precedes(ends, earlier, longest))
    if given.during:
        verdicts.append(_during(given.during, stored, longest))
    if Verdict.CONFIRMED in verdicts:
        return [Verdict.SILENT if verdict is Verdict.DOUBTFUL else verdict for verdict in verdicts]
    return verdicts


def _overlap(one: Span, other: Span) -> bool:
    return one.first <= other.last and other.first <= one.last


def _same(given: tuple[Span, ...], stored: tuple[Span, ...]) -> Verdict | None:
    """Compare two statements of one event; None if the record has none."""
    if not stored:
        return None
    pairs = [(one, other) for one in given for other in stored if _overlap(one, other)]
    pairs = [(one, other) for one, other in pairs if not (one.day and other.day) or one.day == other.day]
    if any(_is_same_year(one, other) for one, other in pairs):
        return Verdict.CONFIRMED
    return Verdict.DOUBTFUL if pairs else Verdict.CONTRADICTED


def _is_same_year(one: Span, other: Span) -> bool:
    """1750 and "ca. 1750" are; 1750 and the 18th century are not."""
    narrow = max(one.last - one.first, other.last - other.first) < 50
    return narrow and one.first + one.last == other.first + other.last


def _mirrored(span: Span) -> Span:
    """With time running backwards, so that an end can be judged as a begin is."""
    return Span(-span.last, -span.first)


def _precedes(begins: tuple[Span, ...], later: list[tuple[Span, int]], longest: int) -> Verdict:
    """Whether all later dates can follow one begin: each by its least number of years, and within a life."""
    if not later:
        return Verdict.DOUBTFUL
    fits = any(
        all(span.last >= begin.first + least and span.first <= begin.last + longest for span, least in later)
        for begin in begins
    )
    return Verdict.SILENT if fits else Verdict.CONTRADICTED


def _during(given: tuple[Span, ...], stored: Dates, longest: int) -> Verdict:
    """Judge a bare year, which may be that of birth, of death or of activity."""
    spans = stored.spans
    if not spans:
        return Verdict.DOUBTFUL
    if all(_same((one,), spans) is Verdict.CONFIRMED for one in given):
        return Verdict.CONFIRMED
    first, last = min(span.first for span in spans), max(span.last for span in spans)
    life = Span(first if stored.begin else last - longest, last if stored.end else first + longest)
    return Verdict.DOUBTFUL if any(_overlap(one, life) for one in given) else Verdict.CONTRADICTED
