"""Whether a gender, a country or another code fits, given as the code or by its label."""

import re
from collections import defaultdict
from functools import cache

from gnd2rdf.model.name_words import index_words
from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.model.vocab import table, value_codes
from gnd2rdf.search.matching.verdicts import Verdict
from gnd2rdf.sparql.codes import codes_by_spelling

PREFIX_OF = {
    "gender": "gender",
    "geographicAreaCode": "area",
    "languageCode": "language",
    "gndSubjectCategory": "category",
}
"""The properties whose values are codes, each with the prefix of its codes."""

_UNKNOWN = ("notKnown", "ZZ")
_GENDERS = {"mann": "male", "herr": "male", "maennlich": "male", "frau": "female"}
# States that have two codes, of which records use either.
_SAME_STATE = {"XA-AAAT": "XA-AT", "XA-DXDE": "XA-DE", "XA-DDDE": "XA-DE"}


def _folded(text: str) -> str:
    return index_words(text.replace("ß", "ss"))[0]


@cache
def _codes(prefix: str) -> dict[str, set[str]]:
    """The codes that each spelling may mean."""
    if prefix in ("gender", "language"):
        known = value_codes("gender") | _GENDERS if prefix == "gender" else codes_by_spelling("language")
        return {_folded(spelling): {code} for spelling, code in known.items()}
    codes = defaultdict(set)
    for row in table("area-codes" if prefix == "area" else "subject-categories"):
        # XA-AT is also known as AT.
        iso = re.findall(r"^X.-(.+)", row["code"])
        for spelling in filter(None, (row["code"], *iso, row["en"], row["de"])):
            codes[_folded(spelling)].add(row["code"])
    return dict(codes)


def label_of(name: str, code: str) -> str:
    rows = table("area-codes") if name == "geographicAreaCode" else []
    return next((row["en"] for row in rows if row["code"] == code), code)


def stored_codes(name: str, iris: list[str]) -> list[str]:
    namespace = PREFIXES[PREFIX_OF[name]]
    codes = (iri.removeprefix(namespace) for iri in iris if iri.startswith(namespace))
    return [code for code in codes if code not in _UNKNOWN]


def judge_codes(name: str, given: list[str], stored: list[str]) -> Verdict:
    """Only gender and country can speak against a record. What is no code and no label says nothing."""
    prefix = PREFIX_OF[name]
    spellings = (
        _folded(re.split("[#/]", value)[-1] if "://" in value else value.removeprefix(f"{prefix}:"))
        for value in given
    )
    wanted = {code for spelling in spellings for code in _codes(prefix).get(spelling, ())}.difference(
        _UNKNOWN
    )
    if any(_lies_in(other, one) for one in wanted for other in stored):
        return Verdict.CONFIRMED
    if not (wanted and stored) or prefix not in ("gender", "area"):
        return Verdict.SILENT
    if prefix == "gender":
        return Verdict.CONTRADICTED
    states = [
        (_SAME_STATE.get(one, one), _SAME_STATE.get(other, other)) for one in wanted for other in stored
    ]
    overlap = any(_lies_in(one, other) or _lies_in(other, one) for one, other in states)
    return Verdict.SILENT if overlap else Verdict.DIFFERENT


def _lies_in(code: str, area: str) -> bool:
    return f"{code}-".startswith(f"{area}-")
