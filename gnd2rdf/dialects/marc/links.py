"""The numbers and addresses by which a MARC field links to another record: $0 and $1."""

from gnd2rdf.dialects.common import PLACEHOLDERS
from gnd2rdf.dialects.marc.numbers import DNB_NUMBER, GND_NUMBER
from gnd2rdf.model.authority import Authority, Relation
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, OLD_DNB

_IN_GND = (GND_NUMBER, GND, f"{OLD_DNB}gnd/", "gnd/")


def add_link(authority: Authority, relation: Relation, typed: str) -> None:
    """Note one link of a field. A malformed GND id, or one that contradicts another, is kept as text."""
    link = typed.removeprefix("(uri)").lstrip()
    if link.startswith(_IN_GND):
        number = link.rpartition(")" if link[0] == "(" else "/")[2]
        if number == relation.gnd_id != "" or number in PLACEHOLDERS:
            return
        number = gnd_id(link.removeprefix(GND_NUMBER))
        if number and relation.gnd_id in ("", number):
            relation.gnd_id = number
        else:
            relation.parts.append(("strayLink", typed))
            authority.report(relation.field, "link", typed)
    elif link.startswith(DNB_NUMBER) and not relation.idn and link != DNB_NUMBER:
        relation.idn = link[len(DNB_NUMBER) :].upper()
    else:
        if link.startswith("http") and not relation.uri:
            relation.uri = link
        relation.parts.append(("identifier", typed))
