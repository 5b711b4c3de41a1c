"""Which of two versions of one record a store keeps."""

from dataclasses import replace

from gnd2rdf.store.fragments import is_part_of
from gnd2rdf.store.packing import pack
from gnd2rdf.store.versions import Version


def succeed(new: Version, old: Version | None) -> tuple[str, Version]:
    """The outcome of an arrival, and the version to hold from now on: `old` itself if nothing changes."""
    if old is None:
        return "added" if new.status == "live" else new.status, new
    if new.completeness < old.completeness:
        known = new.fingerprint == old.fingerprint or is_part_of(new.nodes, old.nodes)
        return "unchanged" if known else "refused", old
    replaced = "changed" if new.status == "live" else new.status
    if new.completeness > old.completeness:
        return replaced, _with_last_known(new, old)
    if _is_older(new, old):
        return "older", _remembering(old, new)
    if new.packed == old.packed or new.fingerprint == old.fingerprint:
        return "unchanged", _with_last_known(_with_link_names(old, new), new)
    if not new.modified:
        # An undated version must not open the door to one that is older than its predecessor.
        new = replace(new, modified=old.modified)
    return replaced, _remembering(new, old)


def _is_older(new: Version, old: Version) -> bool:
    """Compare times of change. On a tie the later arrival wins, unless it would revive a retired record."""
    if old.status != "live" and new.status == "live" and old.modified:
        return new.modified <= old.modified
    return bool(new.modified) and new.modified < old.modified


def _remembering(kept: Version, other: Version) -> Version:
    """A stub lists no merged ids, so it takes them from other versions: those records must stay merged."""
    kept = _with_last_known(kept, other)
    if kept.status == "live" or (mergers := kept.mergers.joined(other.mergers)) == kept.mergers:
        return kept
    return replace(kept, merged=tuple(mergers.listed), remembered=mergers)


def _with_last_known(kept: Version, other: Version) -> Version:
    """A stub may have no heading, so it takes its name and its old numbers from other versions too."""
    if kept.status == "live" or (known := kept.last_known.joined(other.last_known)) == kept.last_known:
        return kept
    return replace(kept, kept_in_mind=known)


def _with_link_names(old: Version, new: Version) -> Version:
    """The same triples can come with other names for their links, as when a target was renamed."""
    if new.packed == old.packed or new.link_names.items() <= old.link_names.items():
        return old
    packed = pack(old.nodes, old.link_names | new.link_names)
    return Version.stored(old.iri, old.status, old.modified, old.idn, packed, old.facts())
