"""Finding a record by its GND id or its IRI."""

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND
from gnd2rdf.store.embedded.name_index import TYPE_NUMBERS
from gnd2rdf.store.embedded.snapshot import Snapshot


def iri_for(identifier: str) -> str:
    """The IRI for a GND id in any of its spellings; any other text is taken to be an IRI."""
    return GND + found if (found := gnd_id(identifier)) else identifier


def live_record(snapshot: Snapshot, identifier: str) -> int | None:
    """The live record that a GND id or an IRI leads to, after any redirects."""
    named = iri_for(identifier.strip().encode(errors="replace").decode())
    if ":" not in named:
        return None
    record = snapshot.find(snapshot.resolve(named).iri)
    return record.id if record and record.type in TYPE_NUMBERS else None
