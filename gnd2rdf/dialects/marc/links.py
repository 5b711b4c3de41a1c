"""The numbers and addresses by which a MARC field links to another record: $0 and $1."""

from gnd2rdf.dialects.common import PLACEHOLDERS
from gnd2rdf.dialects.marc.numbers import DNB_NUMBER, GND_NUMBER
from gnd2rdf.model.authority import Authority, Relation
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, OLD_DNB

_IN_GND = (GND_NUMBER, GND, f"{OLD_DNB}gnd/", "gnd/")


def add_link(authority: Authority, relation: Relation, typed: str, position: int) -> None:
    """Note one link of a field. A malformed GND id, or one that contradicts another, is kept as text."""
    link = typed.removeprefix("(uri)").lstrip()
    if link.startswith(_IN_GND):
        number = link.rpartition(")" if link[0] == "(" else "/")[2]
        if number in PLACEHOLDERS:
            return
        if not number or number != relation.gnd_id:
            number = gnd_id(link.removeprefix(GND_NUMBER))
        if number and not relation.gnd_id:
            relation.gnd_id, relation.id_position = number, position
        elif number and number == relation.gnd_id:
            authority.repeats.append((relation.field, position, relation.id_position))
        else:
            relation.placed.append(("strayLink", typed, position))
            authority.report(relation.field, position)
    elif link.startswith(DNB_NUMBER) and not relation.idn and link != DNB_NUMBER:
        relation.idn, relation.idn_position = link[len(DNB_NUMBER) :].upper(), position
    else:
        if link.startswith("http") and not relation.uri:
            relation.uri = link
        relation.placed.append(("identifier", typed, position))
