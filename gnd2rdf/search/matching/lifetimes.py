"""Whether the dates of a query fit those of a record."""

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import term, text_of
from gnd2rdf.search.matching.dates import Dates, Span, spans_of, statements
from gnd2rdf.search.matching.verdicts import Check, Verdict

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


def judge_dates(given: Dates, stored: Dates, *, person: bool) -> list[Check]:
    """A check of the begin, the end and any other date that is given."""
    if not (person or stored.begin or stored.end):
        # The dates of an event or a work serve as both.
        stored = Dates(stored.during, stored.during)
    longest, childhood = (LONGEST_LIFE, _CHILDHOOD) if person else (_FOREVER, 0)
    checks = []
    if given.begin:
        later = [(span, 0) for span in stored.end] + [(span, childhood) for span in stored.during]
        verdict = _same(given.begin, stored.begin) or _precedes(given.begin, later, longest)
        objection = _objection(verdict, "born" if person else "begun", given.begin, stored.begin, stored)
        checks.append(Check(verdict, "birth" if person else "date", objection))
    if given.end:
        earlier = [(_mirrored(span), 0) for span in stored.begin + stored.during]
        verdict = _same(given.end, stored.end) or _precedes(
            tuple(map(_mirrored, given.end)), earlier, longest
        )
        objection = _objection(verdict, "died" if person else "ended", given.end, stored.end, stored)
        checks.append(Check(verdict, "death" if person else "date", objection))
    if given.during:
        verdict = _during(given.during, stored, longest)
        of_life = person and _same(given.during, stored.begin + stored.end) is Verdict.CONFIRMED
        fact = "year of birth or death" if of_life else "date"
        checks.append(Check(verdict, fact, _objection(verdict, "", given.during, (), stored)))
    if any(check.verdict is Verdict.CONFIRMED for check in checks):
        return [
            one._replace(verdict=Verdict.SILENT) if one.verdict is Verdict.DOUBTFUL else one for one in checks
        ]
    return checks


def _objection(
    verdict: Verdict, verb: str, given: tuple[Span, ...], same: tuple[Span, ...], stored: Dates
) -> str:
    """`same` is what the record says of the same event."""
    if verdict is not Verdict.CONTRADICTED:
        return "date not confirmed" if verdict is Verdict.DOUBTFUL else ""
    if same:
        by_day = _overlap(given[0], same[0])
        return f"{verb} {same[0].text(by_day)}, not {given[0].text(by_day)}"
    known = "–".join(
        dict.fromkeys(span.text() for span in (min(stored.spans, key=_first), max(stored.spans, key=_first)))
    )
    return f"{verb} {given[0].text()} does not fit {known}".lstrip()


def _first(span: Span) -> int:
    return span.first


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
