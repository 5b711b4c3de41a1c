"""The records that the object of a triple links to."""

from typing import NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import GND, PREFIXES, iri_of, is_blank, is_iri, term, text_of

_IDN = term("gndx:idn")
_MEMBER = f"<{PREFIXES['rdf']}_"


class LinkTarget(NamedTuple):
    key: str
    """A GND id, the IRI of a record that has none, or an IDN."""
    by_idn: bool
    term: str


def key_of(iri: str) -> str:
    return iri.removeprefix(GND)


def iri_for(key: str) -> str:
    return key if ":" in key else GND + key


def targets_of(description: Description, value: str) -> list[LinkTarget]:
    """None for a text or a name without a link, and several for an rdf:Seq, as DNB writes professions."""
    if is_iri(value):
        return [LinkTarget(key_of(iri_of(value)), False, value)]
    targets = []
    for predicate, inner in description.nodes.get(value, ()) if is_blank(value) else ():
        if predicate == _IDN:
            targets.append(LinkTarget(text_of(inner), True, value))
        elif predicate.startswith(_MEMBER) and is_iri(inner):
            targets += targets_of(description, inner)
    return targets
