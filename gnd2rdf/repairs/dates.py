"""Repairs of field 548. PICA has a subfield for each end of a period, MARC one text for all."""

import re

from gnd2rdf.model.authority import values
from gnd2rdf.model.vocab import table
from gnd2rdf.repairs.faulty import Faulty, Patch, Subfield

# With two digits, or with a leading zero, a year may lack its century or hide a slip.
_YEAR = r"v?[1-9][0-9Xx]{2,3}"
_PART = r"[1-9]|[0-9Xx]{2}"
_DATE = re.compile(rf"(?:(?:({_PART})\. ?)?({_PART})\. ?)?({_YEAR})").fullmatch
_ISO_DATE = re.compile(r"([1-9][0-9]{3})-(0[1-9]|1[0-2])-([0-3][0-9])").fullmatch
_DASH = re.compile(r" ?[-\u2010-\u2015\u2212] ?| bis ")
_CENTURY = r"[12]?[0-9]\.(?: ?Jh\.?)?"
_VAGUE = re.compile(
    rf"(?:um|vor|nach|ca\.?|circa) ?{_YEAR}(?: ?[/-] ?[0-9]{{2,4}})?"
    rf"|(?:(?:[12]\. ?(?:H\.|Hälfte)|Anfang|Mitte|Ende|um|ca\.) ?(?:d\. |des )?)?"
    rf"(?:{_CENTURY} ?[/-] ?)?[12]?[0-9]\. ?(?:Jh\.?|Jahrhundert)(?: [vn]\. ?Chr\.?)?",
    re.IGNORECASE,
).fullmatch
_EXACT = re.compile(r"(?:[0-9X]{2}\.[0-9X]{2}\.)?(v?[1-9][0-9X]{0,3})").fullmatch
_BARE_YEAR = re.compile(rf"(?<![^-])({_YEAR})(?![^-])")
_LABELS = {row["code"]: row["de"] for row in table("date-codes")}


def in_form(faulty: Faulty) -> Patch | None:
    index = faulty.finding.index
    if index is None or faulty.element(index) != "date":
        return None
    subfields = faulty.subfields()
    dates = [subfield for subfield in subfields if subfield.code in ("a", "b", "c", "d")]
    if not _has_parts(faulty, dates):
        return faulty.rewritten(lambda one: _period(one.value) if one.code == "a" else one.value)
    # In "1914-18", what follows the hyphen is no end as it stands.
    is_reversed = any(found.index == index and found.rule == "end-before-start" for found in faulty.findings)
    if len(dates) == 1 and not is_reversed and (moved := _moved(dates[0])):
        return faulty.patch([new for old in subfields for new in (moved if old is dates[0] else [old])])
    return faulty.rewritten(lambda one: (one.code in "abc" and _date(one.value)) or one.value)


def _has_parts(faulty: Faulty, dates: list[Subfield]) -> bool:
    return faulty.dialect == "pica" or (faulty.dialect == "aleph" and any(one.code != "a" for one in dates))


def _moved(only: Subfield) -> list[Subfield]:
    """The subfields for a date that stands in the wrong one. A vague start is no vague point in time."""
    if only.code == "c" and _VAGUE(only.value):
        return [Subfield("d", only.value)]
    if only.code in ("a", "c") and (ends := _ends(only.value)):
        return [Subfield(code, end) for code, end in zip("ab", ends, strict=True) if end]
    return []


def _period(text: str) -> str:
    """As DNB makes MARC's $a from the subfields of PICA."""
    if _VAGUE(text):
        return text if text.startswith("ca. ") else f"ca. {re.sub(r'(?i)^(?:circa|ca[.]?) ?', '', text)}"
    ends = _ends(text)
    return _date(text) or ("-".join(ends) if ends else text)


def _date(text: str) -> str:
    """The date in the GND's form; empty if it is none."""
    if iso := _ISO_DATE(text):
        return ".".join(reversed(iso.groups()))
    found = _DATE(text)
    if not found:
        return ""
    day, month, year = found.groups("XX")
    parts = [part.zfill(2).replace("00", "XX") for part in (day, month)] if found[2] else []
    return ".".join([*parts, year]).replace("x", "X")


def _ends(text: str) -> list[str]:
    """Start and end of a span, one of which may be open; no item if the text is no span."""
    typed = _DASH.split(text)
    ends = [_date(end) for end in typed]
    is_span = (
        len(typed) == 2 and any(ends) and all(new or not old for old, new in zip(typed, ends, strict=True))
    )
    return ends if is_span else []


def unknown_day(faulty: Faulty) -> Patch | None:
    """A bare year beside an exact date. Where all are years, the $4 may be what is wrong."""
    subfields = faulty.subfields()
    ends = [end for one in subfields if one.code in ("a", "b") for end in one.value.split("-") if end]
    is_exact = any(one.part == "relationCode" and one.value in ("datx", "datz") for one in subfields)
    if not (is_exact and all(map(_EXACT, ends)) and any("." in end for end in ends)):
        return None
    return faulty.rewritten(
        lambda one: _BARE_YEAR.sub(r"XX.XX.\1", one.value) if one.code in "ab" else one.value
    )


def add_life_years(faulty: Faulty) -> Patch | None:
    """Only from one sound datx, and only if no other date of the record may be meant as the years."""
    authority = faulty.authority
    codes = [values(date.parts, "relationCode") for date in authority.dates]
    exact = {date.field for date, own in zip(authority.dates, codes, strict=True) if "datx" in own}
    if len(exact) != 1 or not all(code in _LABELS for own in codes for code in own or [""]):
        return None
    index = exact.pop()
    harmless = ("life-years-missing", "date-precision")
    if any(found.index == index and found.rule not in harmless for found in faulty.findings):
        return None
    subfields = faulty.subfields(index)
    dates = [subfield for subfield in subfields if subfield.code in ("a", "b", "c", "d")]
    years = [one._replace(value="-".join(map(_year, one.value.split("-")))) for one in dates]
    if years == dates or any("?" in one.value or one.code == "d" for one in years):
        return None
    # MARC repeats the years in the heading.
    in_heading = [value for name in authority.headings for value in values(name.parts, "lifeDates")]
    if in_heading and in_heading != [one.value for one in years]:
        return None
    translated = {"datx": "datl", _LABELS["datx"]: _LABELS["datl"]}
    coded = [one for one in subfields if one.group == "relation"]
    return Patch(
        index, years + [one._replace(value=translated.get(one.value, one.value)) for one in coded], True
    )


def _year(date: str) -> str:
    """Empty for an open end, and ? for what is no date."""
    found = _EXACT(date)
    return found[1] if found else date and "?"
