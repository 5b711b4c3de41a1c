"""One version of a record, with the facts, read from its triples, that decide what a store does with it."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from isal import isal_zlib

from gnd2rdf.model.description import Description, to_ntriples
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import GND, is_blank, literal, segment, term, text_of, with_https
from gnd2rdf.store import nodes as n

LOCAL_ZONE = ZoneInfo("Europe/Berlin")
"""The time zone of field 005."""

_OLD_NUMBER = term("gndo:oldAuthorityNumber")
_GND_ISIL = "(DE-588)"
_FACTS = {n.DEPRECATED, n.DEPRECATED_URI, n.REPLACED_BY, n.DESCRIBED_BY, _OLD_NUMBER}


@dataclass
class Version:
    """One version of a record. It is small and picklable, so that workers can make it."""

    iri: str
    status: str
    """live, redirected or deleted. The triples of the last two are already reduced to their marker."""
    modified: str
    """German local time, in a form that sorts; empty where the record does not say."""
    idn: str
    merged: tuple[str, ...]
    """The IRIs of the records that were merged into this one."""
    linked_idns: tuple[str, ...]
    """The IDNs of the targets that it links to without a GND id."""
    packed: bytes
    """Its N-Triples, as a zlib stream."""

    @property
    def nodes(self) -> n.Nodes:
        return n.from_ntriples(unpack(self.packed).decode())

    @cached_property
    def fingerprint(self) -> str:
        return n.fingerprint(self.nodes)


def pack(nodes: n.Nodes) -> bytes:
    return isal_zlib.compress(to_ntriples(nodes).encode(), 1)


def unpack(packed: bytes) -> bytes:
    return isal_zlib.decompress(packed)


def version_of(description: Description) -> Version:
    iri, record = description.iri, f"<{description.iri}>"
    nodes = description.nodes
    if description.authority is None:
        nodes = n.with_own_labels(iri, nodes)
    facts = [pair for pair in nodes.get(record, []) if pair[0] in _FACTS]
    status = "live"
    if any(p == n.REPLACED_BY and o != record for p, o in facts):
        status = "redirected"
    elif n.first(facts, n.DEPRECATED) in ("true", "1"):
        status = "deleted"
    if status != "live":
        nodes = n.marker(iri, nodes)
    about = nodes.get(next((o for p, o in facts if p == n.DESCRIBED_BY), f"<{iri}/about>"), [])
    merged = {with_https(text_of(o)) for p, o in facts if p == n.DEPRECATED_URI}
    numbers = [text_of(o) for p, o in facts if p == _OLD_NUMBER]
    merged |= {GND + segment(old.removeprefix(_GND_ISIL)) for old in numbers if old.startswith(_GND_ISIL)}
    linked = {text_of(o) for s, pairs in nodes.items() if is_blank(s) for p, o in pairs if p == n.IDN}
    return Version(
        iri,
        status,
        local_time(n.first(about, n.MODIFIED) or n.first(nodes.get(record, []), n.MODIFIED)),
        n.first(about, n.IDN),
        tuple(sorted(merged - {iri})),
        tuple(sorted(linked)),
        pack(nodes),
    )


def local_time(text: str) -> str:
    """An ISO 8601 time as field 005 would give it: German local time. Empty if it is no time."""
    try:
        time = datetime.fromisoformat(text)
        if time.tzinfo:
            time = time.astimezone(LOCAL_ZONE).replace(tzinfo=None)
    except (ValueError, OverflowError):
        return ""
    return time.isoformat(timespec="milliseconds")


def deletion(iri: str, when: str, idn: str, place: Place) -> Description:
    """The marker for a deletion that comes without a record, as in an OAI-PMH header. `when` is ISO 8601."""
    about = [(n.IDN, literal(idn))] if idn else []
    if modified := local_time(when):
        about.append((n.MODIFIED, f'"{modified[:19]}"^^{term("xsd:dateTime")}'))
    pairs = [(n.GND_IDENTIFIER, literal(iri.removeprefix(GND)))] if iri.startswith(GND) else []
    pairs += [(n.DEPRECATED, n.TRUE), (n.DESCRIBED_BY, f"<{iri}/about>")]
    return Description(iri, {f"<{iri}>": pairs, f"<{iri}/about>": about}, place)
