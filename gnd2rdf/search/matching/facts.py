"""What a query says besides the name: dates, a creator, a profession, an id."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_words import words
from gnd2rdf.model.terms import PREFIXES, term
from gnd2rdf.model.vocab import table
from gnd2rdf.search.matching import lifetimes
from gnd2rdf.search.matching.dates import Dates
from gnd2rdf.search.matching.lifetimes import dates_in
from gnd2rdf.search.matching.readings import QueryReading, creators_in, repaired
from gnd2rdf.search.scope import local_name
from gnd2rdf.store.embedded.name_index.external_ids import SCHEMES, possible_ids
from gnd2rdf.store.embedded.name_index.keys import CREATORS

PROPERTIES = (
    *("dateOfBirth", "dateOfDeath", "creator", "professionOrOccupation", "placeOfBirth", "placeOfDeath"),
    *("affiliation", "dateOfEstablishment", "dateOfPublication", "dateOfConferenceOrEvent"),
    *("geographicAreaCode", "gender", "forename", *SCHEMES),
)
"""The properties that help most. `creator` stands for author, composer, artist and director."""
ID_PROPERTIES = (*SCHEMES, "gndIdentifier", "sameAs")
"""These find a record by themselves."""

_DATE_PROPERTIES = {*lifetimes.BEGIN, *lifetimes.END, *lifetimes.WHOLE, *lifetimes.DURING}
NAME_PARTS = ("surname", "forename", "personalName", "prefix", "counting", "nameAddition")
_BETWEEN_VALUES = re.compile(r"[|;\n]")
_BETWEEN_PROFESSIONS = re.compile(r"[,/]| (?:und|and|u\.) ")
_COMPACT_DAY = re.compile(r"^(\d{4})([01]\d)([0-3]\d)$")
_NO_VALUES = frozenset(
    {"", "?", "-", "–", "n/a", "nan", "unknown", "unbekannt", "k. a.", "k.a.", "0", "0000", "9999"}
)


@dataclass
class Facts:
    """What a query says besides the name."""

    dates: Dates = field(default_factory=Dates)
    creators: list[tuple[str, list[str]]] = field(default_factory=list)
    """A role, with names or ids of which one has to fit."""
    ids: list[list[str]] = field(default_factory=list)
    """Of each list, one has to fit."""
    remarks: tuple[str, ...] = ()
    others: dict[str, list[str]] = field(default_factory=dict)
    no_dates: list[str] = field(default_factory=list)
    """What was given as a date, and cannot be read as one."""

    def __bool__(self) -> bool:
        return any(vars(self).values())


@cache
def _known_properties() -> dict[str, str]:
    names = (*PROPERTIES, *ID_PROPERTIES, *(local_name(row["property"]) for row in table("properties")))
    return {name.lower(): name for name in names}


def property_named(key: str) -> str:
    """The local name of a gndo: property, given in any case; or the IRI of any other."""
    if name := _known_properties().get(local_name(key).removeprefix("owl:").lower()):
        return name
    prefix, _, local = key.partition(":")
    if local_name(key) == key and (
        local.startswith("//") or prefix == "urn" or (local and prefix in PREFIXES)
    ):
        return PREFIXES[prefix] + local if prefix in PREFIXES else key
    close = get_close_matches(key.lower(), _known_properties(), 1, cutoff=0.8)
    hint = (
        f"did you mean {_known_properties()[close[0]]}?"
        if close
        else f"use {', '.join(PROPERTIES)}, or another of the GND ontology"
    )
    raise Gnd2RdfError(f"there is no property {key!r}; {hint}")


def tidied(name: str, properties: Mapping[str, Sequence[str]]) -> tuple[str, dict[str, list[str]]]:
    """The name with those of its parts that are properties, and the single values of the other properties."""
    found: dict[str, list[str]] = {}
    for key, cells in properties.items():
        property_ = property_named(key)
        # "* 1759; † 1805" is one value.
        is_one = property_ in lifetimes.WHOLE or property_ in NAME_PARTS
        texts = [repaired(cell.replace("\n", " " if is_one else "|")) for cell in cells]
        values = texts if is_one else [value for text in texts for value in values_in(text)]
        if property_ == "professionOrOccupation":
            values += [
                one.strip()
                for value in values
                if not is_id(value)
                for one in _BETWEEN_PROFESSIONS.split(value)
            ]
        if values := [value for value in dict.fromkeys(values) if value.lower() not in _NO_VALUES]:
            found.setdefault(property_, []).extend(values)
    parts = {part: " ".join(found.pop(part)) for part in NAME_PARTS if part in found}
    return _whole_name(name.strip(), parts) if parts and not is_id(name) else name, found


def values_in(cell: str) -> list[str]:
    return [value.strip() for value in _BETWEEN_VALUES.split(cell) if value.strip()]


def _whole_name(name: str, parts: Mapping[str, str]) -> str:
    """`Muster, Anna von`, from a name and those of its parts that it lacks."""
    for part, text in parts.items():
        if {word[0] for word in words(text)} <= {word[0] for word in words(name)} and name != text:
            continue
        if not name or (name == text and part != "forename"):
            name = text
        elif part == "surname":
            name = f"{text}, {name}"
        elif part == "forename" and "," in name:
            name = f"{name.partition(',')[0]}, {text}"  # in place of its initials
        else:
            name += f" {text}" if part in ("prefix", "counting") else f", {text}"
    return name


def facts_of(reading: QueryReading, properties: Mapping[str, Sequence[str]]) -> Facts:
    """`properties` are as `tidied` gives them."""
    facts = Facts(reading.dates, ids=[[one] for one in reading.ids], remarks=reading.remarks)
    if reading.creator:
        facts.creators.append(("creator", creators_in(reading.creator)))
    for name, values in properties.items():
        if name in _DATE_PROPERTIES:
            for value in values:
                dates = dates_in(name, _COMPACT_DAY.sub(r"\1-\2-\3", value))
                facts.dates = facts.dates.joined(dates)
                facts.no_dates += [] if dates else [value]
        elif name in SCHEMES:
            # A spreadsheet drops the zeros in front of an ISNI.
            numbers = [value.zfill(16) if name == "isni" else value for value in values]
            ids = [
                f"{name} {one.number}"
                for number in numbers
                for one in possible_ids(number)
                if one.scheme == name
            ]
            facts.ids += [ids] if ids else []
        elif name in ID_PROPERTIES:
            facts.ids += [list(values)] if name == "gndIdentifier" else [[value] for value in values]
        elif term(f"gndo:{name}") in CREATORS:
            names = [one for value in values for one in ([value] if is_id(value) else creators_in(value))]
            facts.creators += [(name, names)] if names else []
        else:
            facts.others[name] = list(values)
    return facts


def is_id(value: str) -> bool:
    return bool(gnd_id(value)) or "://" in value
