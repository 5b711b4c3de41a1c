"""The parts of a message that depend on the record: above all, the codes that suit its type and the field."""

import re
import unicodedata
from collections.abc import Callable

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import term
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.locator import FaultLocation, Locator

Words = tuple[str, str]
"""In English and German."""

_USUAL = {row["type"]: row for row in table("format/usual-codes")}
_ENTITY_CODES = {code for row in table("classes") for code in row["entity codes"].split()}
_HAS_MONTH = re.compile("[0-9X][.][0-9Xv]").search
_DELETE = "delete the code", "löschen Sie den Code"
# By the first word of a letter's name in Unicode, where that is not the script's name in ISO 15924.
_SCRIPTS = {"HIRAGANA": "Jpan", "KATAKANA": "Jpan", "HANGUL": "Kore", "CJK": "Hani", "DEVANAGARI": "Deva"}


def details_for(
    message: str, description: Description, locator: Locator, at: FaultLocation
) -> dict[str, Words]:
    """The words for each name in the template that is advice. Where none are known, its default stands."""
    asked = ((name, advise) for name, advise in _ADVICE.items() if f"{{{name}:" in message)
    return {name: words for name, advise in asked if (words := advise(description, locator, at))}


def either(words: list[str]) -> Words:
    """`a, b or c`."""
    *others, last = words
    return (f"{', '.join(others)} or {last}", f"{', '.join(others)} oder {last}") if others else (last, last)


def _such_as(codes: list[str]) -> Words | None:
    if not codes:
        return None
    en, de = either(codes)
    return f"use a code such as {en}", f"verwenden Sie einen Code wie {de}"


def _usual(locator: Locator, column: str) -> list[str]:
    return _USUAL.get(locator.record_type, {}).get(column, "").split()


def _texts(locator: Locator, *path: str, start: str = "") -> list[str]:
    nodes = [start or locator.root]
    for name in path:
        nodes = [value for node in nodes for value in locator.values(node, term(name))]
    return list(map(locator.text, nodes))


def _entity_codes(_: Description, locator: Locator, at: FaultLocation) -> Words | None:
    usual = _usual(locator, "entity")
    # The first letter of a code tells the record type.
    others = set(_texts(locator, "wdrs:describedby", "gndx:entityCode")) & _ENTITY_CODES - {at.value}
    if locator.record_type == "name" or (usual and any(code[0] == usual[0][0] for code in others)):
        return _DELETE
    return _such_as(usual)


def _relation_codes(description: Description, locator: Locator, at: FaultLocation) -> Words | None:
    """RDF does not tell the tag of a relation, so only a source record gets codes for one."""
    relations = description.authority.relations if description.authority else ()
    kind = next((link.kind for link in relations if link.field == at.field), "")
    return _such_as(_usual(locator, "person" if kind == "family" else kind))


def _date_codes(_: Description, locator: Locator, at: FaultLocation) -> Words | None:
    codes, used = _usual(locator, "date"), _texts(locator, "gndx:dateStatement", "gndx:relationCode")
    text = "".join(_texts(locator, "rdf:value", start=at.node))
    exact = {bool(_HAS_MONTH(end)) for end in text.split("-") if end and not text.startswith("ca. ")}
    if "datl" in codes and True in exact:
        # Exact life dates need the years beside them. No code takes a day and a year together.
        codes = [] if False in exact else ["datx", "datz"] if "datl" in used else ["datz"]
    return _such_as([code for code in codes if code not in used or code not in ("datl", "datx")])


def _script(_: Description, locator: Locator, at: FaultLocation) -> Words | None:
    name = "".join(_texts(locator, "skosxl:literalForm", start=at.node))
    found = dict.fromkeys(unicodedata.name(char, "").partition(" ")[0] for char in name if char.isalpha())
    if list(found) == ["LATIN"]:
        return _DELETE
    named = {row["en"].upper(): row["code"] for row in table("scripts")}
    code = next((code for word, code in _SCRIPTS.items() if word in found), None)
    if not (code := code or next((named[word] for word in found if word in named and word != "LATIN"), None)):
        return None
    return f"the text calls for {code}", f"zum Text passt {code}"


def _invisible(_: Description, __: Locator, at: FaultLocation) -> Words:
    codes = ", ".join(f"U+{ord(char):04X}" for char in dict.fromkeys(at.value) if not char.isprintable())
    return codes, codes


_ADVICE: dict[str, Callable[[Description, Locator, FaultLocation], Words | None]] = {
    "entityCodes": _entity_codes,
    "relationCodes": _relation_codes,
    "dateCodes": _date_codes,
    "script": _script,
    "invisible": _invisible,
}
