"""The numbers and addresses by which a MARC field links to another record: $0 and $1."""

import re

from gnd2rdf.dialects.common import PLACEHOLDERS
from gnd2rdf.dialects.marc.numbers import DNB_NUMBER, GND_NUMBER
from gnd2rdf.model.authority import Authority, Relation
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, OLD_DNB

_IS_BARE_ID = re.compile("[0-9]{1,11}-?[0-9X]").fullmatch
_IN_GND = (GND_NUMBER, GND, f"{OLD_DNB}gnd/", "gnd/")
_OPENS_GND_NUMBER, _OPENS_IDN = GND_NUMBER[:-1], DNB_NUMBER[:-1]


def add_link(authority: Authority, relation: Relation, typed: str, position: int) -> None:
    """Note one link of a field. A malformed GND id, or one that contradicts another, is kept as text."""
    agency, _, number = typed.partition(")")
    if number and agency == _OPENS_GND_NUMBER:
        found = number if _IS_BARE_ID(number) else gnd_id(number)
    elif number and agency == _OPENS_IDN and not relation.idn:
        relation.idn, relation.idn_position = number.upper(), position
        return
    elif number and agency[:1] == "(" and agency != "(uri":
        relation.placed.append(("identifier", typed, position))
        return
    else:
        link = typed.removeprefix("(uri)").lstrip()
        if not link.startswith(_IN_GND):
            if not relation.uri and link.startswith("http"):
                relation.uri = link
            relation.placed.append(("identifier", typed, position))
            return
        number = link.rpartition("/")[2]
        found = number if number == relation.gnd_id != "" else gnd_id(link)
    if found and not relation.gnd_id:
        relation.gnd_id, relation.id_position = found, position
    elif found and found == relation.gnd_id:
        authority.repeats.append((relation.field, position, relation.id_position))
    elif number not in PLACEHOLDERS:
        relation.placed.append(("strayLink", typed, position))
        authority.report(relation.field, position)
