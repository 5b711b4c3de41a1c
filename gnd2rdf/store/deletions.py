"""Deletions that come without a record, as in an OAI-PMH header: an IDN and a time.

A store keeps them apart from the versions, since the record may arrive later, and shows it as deleted for
as long as it has no newer version.
"""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple, Self

from gnd2rdf.model.terms import GND, literal, term
from gnd2rdf.model.times import LOCAL_ZONE, local_time
from gnd2rdf.store import nodes as n
from gnd2rdf.store.packing import pack
from gnd2rdf.store.versions import Version


class Deletion(NamedTuple):
    idn: str
    time: str
    """In the form of `Version.modified`."""

    @classmethod
    def at(cls, idn: str, when: datetime) -> Self:
        """`when` has a time zone."""
        time = local_time(when.isoformat())
        # When summer time ends, an hour comes twice. What is deleted in the second is newer than the first.
        return cls(idn, f"{time[:13]}:59:59.999" if when.astimezone(LOCAL_ZONE).fold else time)


def idn_of(version: Version) -> str:
    """The IDN under which a record would be deleted. In RDF without IDNs, the GND id stands for it."""
    return version.idn or version.iri.removeprefix(GND)


def after_deletions(version: Version, times: Mapping[str, str]) -> Version:
    """The marker of a live version that is no newer than its deletion; any other version as it is."""
    time = times.get(idn_of(version))
    if time is None or version.status != "live" or version.modified > time:
        return version
    iri, idn = version.iri, idn_of(version)
    pairs = [(n.GND_IDENTIFIER, literal(iri.removeprefix(GND)))] if iri.startswith(GND) else []
    pairs += [(n.DEPRECATED, n.TRUE), (n.DESCRIBED_BY, f"<{iri}/about>")]
    about = [(n.IDN, literal(idn)), (n.MODIFIED, f'"{time}"^^{term("xsd:dateTime")}')]
    marker = {f"<{iri}>": pairs, f"<{iri}/about>": about}
    return Version(iri, "deleted", time, version.idn, version.merged, (), pack(marker, {}))
