"""What a query says besides the name: dates, a creator, a profession, an id."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import term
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
    *("geographicAreaCode", *SCHEMES),
)
"""The properties that help most. `creator` stands for author, composer, artist and director."""
ID_PROPERTIES = (*SCHEMES, "gndIdentifier", "sameAs")
"""These find a record by themselves."""

_DATE_PROPERTIES = {*lifetimes.BEGIN, *lifetimes.END, *lifetimes.WHOLE, *lifetimes.DURING}


@dataclass
class Facts:
    """What a query says besides the name."""

    dates: Dates = field(default_factory=Dates)
    creators: list[tuple[str, list[str]]] = field(default_factory=list)
    """A role, with names or ids of which one has to fit."""
    ids: list[str] = field(default_factory=list)
    remarks: tuple[str, ...] = ()
    others: dict[str, list[str]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return any(vars(self).values())


def facts_of(reading: QueryReading, properties: Mapping[str, Sequence[str]]) -> Facts:
    facts = Facts(reading.dates, ids=list(reading.ids), remarks=reading.remarks)
    if reading.creator:
        facts.creators.append(("creator", creators_in(reading.creator)))
    for key, given in properties.items():
        name, values = local_name(key), [repaired(value) for value in given if value.strip()]
        if not values:
            continue
        if name in _DATE_PROPERTIES:
            for value in values:
                facts.dates = facts.dates.joined(dates_in(name, value))
        elif name in SCHEMES:
            # A spreadsheet drops the zeros in front of an ISNI.
            numbers = [value.zfill(16) if name == "isni" else value for value in values]
            facts.ids += [
                f"{name} {one.number}"
                for number in numbers
                for one in possible_ids(number)
                if one.scheme == name
            ]
        elif name in ID_PROPERTIES:
            facts.ids += values
        elif term(f"gndo:{name}") in CREATORS:
            names = [one for value in values for one in ([value] if is_id(value) else creators_in(value))]
            facts.creators += [(name, names)] if names else []
        else:
            facts.others[name] = values
    return facts


def is_id(value: str) -> bool:
    return bool(gnd_id(value)) or "://" in value
