"""A link to a record that was merged into another. The name stays: the system takes it from the link."""

import re

from gnd2rdf.model.authority import Relation
from gnd2rdf.repairs.faulty import Faulty, Patch, Subfield, Successor, SuccessorOf

_IN_MARC = re.compile(r"((?:\(uri\) ?)?https?://d-nb\.info/gnd/|gnd/|\(DE-588\)|\(DE-101\))\S+").fullmatch


def successor(link: Relation, successor_of: SuccessorOf) -> Successor | None:
    number = link.gnd_id or (link.idn and f"(DE-101){link.idn}")
    return successor_of(number) if number else None


def to_successor(faulty: Faulty) -> Patch | None:
    authority = faulty.authority
    link = next((link for link in authority.relations if link.field == faulty.finding.index), None)
    new = successor(link, faulty.successor_of) if link and faulty.successor_of else None
    if not (link and new) or new.gnd_id == authority.gnd_id:
        return None
    # A GND id without a hyphen is the record's IDN too.
    new = new._replace(idn=new.idn or ("" if "-" in new.gnd_id else new.gnd_id))
    if faulty.dialect != "pica":
        return faulty.rewritten(lambda subfield: _in_marc(subfield, new))
    # Without the IDN, or with a union catalogue's own number in $9, the link itself cannot be written.
    if any(subfield.code == "9" for subfield in faulty.subfields()) and not (link.idn and new.idn):
        return None
    return faulty.rewritten(lambda subfield: _in_pica(subfield, link, new))


def _in_marc(subfield: Subfield, new: Successor) -> str:
    """An IDN that is not known is deleted, since the old one would contradict the new GND id."""
    found = _IN_MARC(subfield.value) if subfield.code in ("0", "1", "9") else None
    if not found:
        return subfield.value
    if found[1] == "(DE-101)":
        return new.idn and found[1] + new.idn
    return found[1] + new.gnd_id


def _in_pica(subfield: Subfield, link: Relation, new: Successor) -> str:
    if subfield.code == "9":
        return new.idn
    if link.gnd_id and subfield.code in ("0", "8"):
        return re.sub(rf"(?i)(?:\A|(?<=gnd/)){re.escape(link.gnd_id)}\b", new.gnd_id, subfield.value)
    return subfield.value
