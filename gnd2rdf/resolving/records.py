"""The work of `resolve` on a batch of title or authority records."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from gnd2rdf.model.records import Change
from gnd2rdf.pipeline.pieces import Entry, Piece
from gnd2rdf.pipeline.worker import Outcome, PieceWork
from gnd2rdf.resolving.headings import is_outdated
from gnd2rdf.resolving.links import IDN_PREFIX, Link, idns_in, links_in, may_have_link, relinked
from gnd2rdf.resolving.occurrences import Occurrence, answers
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.resolver import Resolution
from gnd2rdf.writers.records.output import RecordOutput, Written

# Where a GND record lists its own former numbers and headings, which are meant to be old.
_FORMER = {
    "marc": ("913",),
    "aleph": ("913", "990"),
    "pica": ("003U", "007N", "047C"),
    "pica3": ("006", "039", "913"),
}


class _Linking(NamedTuple):
    """A field that has ids."""

    entry: Entry
    position: int
    links: list[Link]
    is_own: bool
    """It gives the id of the authority record itself, which no copy may change."""


@dataclass(frozen=True)
class ResolveRecords(PieceWork[tuple[list[Occurrence], Written]]):
    store: Store | None
    copy_of: str | None = None
    """The name of the input, if it is to be copied with the successors of merged ids."""

    def __call__(self, pieces: list[Piece], outcome: Outcome[Any]) -> tuple[list[Occurrence], Written]:
        entries = [entry for piece in pieces for entry in piece.entries]
        fields = [field for entry in entries for field in _linking_fields(entry)]
        known = answers(self.store, [link.id for field in fields for link in field.links])
        fields = [field for field in fields if not _tells_of_a_merge(field, known)]
        written = Written()
        replaced: set[tuple[int, int, str]] = set()
        if self.copy_of is None:
            outcome.counts.converted += len(entries)
        else:
            changes, replaced = self._changes(fields, known)
            written = RecordOutput(keep_bytes=True, copy_of=self.copy_of).batch(pieces, outcome, changes)
        occurrences, last, number = [], None, ""
        for entry, position, links, _ in fields:
            record = entry.record
            if entry is not last:
                last, number = entry, _number_of(entry)
            place = record.place.file, record.lines[position] if record.lines else record.place.position
            for link in links:
                found = known[link.id]
                if link.id.startswith(IDN_PREFIX) and not found.iri and found.status != "deleted":
                    continue  # an IDN that the store does not know may be a title's
                outdated = found.is_live and is_outdated(link.name, found.current_name, found.type)
                done = (id(record), position, link.id) in replaced and id(record) not in written.refused
                tag = record.fields[position][0]
                occurrences.append(Occurrence(*place, number, tag, found, link.name, outdated, done))
        return occurrences, written

    def _changes(
        self, fields: list[_Linking], known: dict[str, Resolution]
    ) -> tuple[dict[int, list[Change]], set[tuple[int, int, str]]]:
        """The changes by `id` of the record; and record, field and id of all that they replace."""
        changes: dict[int, list[Change]] = {}
        replaced = set()
        for entry, position, links, is_own in fields:
            if is_own or all(known[link.id].status != "merged" for link in links):
                continue
            record = entry.record
            tag, content = record.fields[position]
            idns = [IDN_PREFIX + idn[idn.lastindex or 0] for idn in idns_in(record.dialect, content)]
            known.update(answers(self.store, [idn for idn in idns if idn not in known]))
            content, ids = relinked(record.dialect, content, links, known)
            if ids:
                changes.setdefault(id(record), []).append(Change(position, (tag, content)))
                replaced |= {(id(record), position, one) for one in ids}
        return changes, replaced


def _linking_fields(entry: Entry) -> Iterator[_Linking]:
    record, authority = entry.record, entry.authority
    own = f"(DE-588){authority.gnd_id}" if authority and authority.gnd_id else ""
    # K10plus's copies of GND records link by its own numbers, and have no IDN.
    has_bare_idns = bool(own and authority and authority.idn) and record.dialect.startswith("pica")
    # A retired record says itself what became of its id.
    is_own_told = bool(authority and authority.status != "live")
    for position, (tag, content) in enumerate(record.fields):
        if not (may_have_link(content) or has_bare_idns) or (own and tag[:4] in _FORMER[record.dialect]):
            continue
        links = links_in(record.dialect, tag, content, has_bare_idns)
        is_own = tag.startswith(("00", "024", "035")) and any(link.id == own for link in links)
        if links and not (is_own and is_own_told):
            yield _Linking(entry, position, links, is_own)
            is_own_told |= is_own


def _tells_of_a_merge(field: _Linking, known: dict[str, Resolution]) -> bool:
    """A note in a GND record may name the record that was merged into it, and must go on doing so."""
    authority, link = field.entry.authority, field.links[0]
    if not authority or field.is_own or link.name or link.idn or known[link.id].status != "merged":
        return False
    return all(known[one.id].current_id == authority.gnd_id for one in field.links)


def _number_of(entry: Entry) -> str:
    if entry.authority:
        return entry.authority.gnd_id or entry.authority.control_number or entry.authority.idn
    numbers = (content for tag, content in entry.record.fields if tag in ("001", "003@"))
    return next(numbers, "").removeprefix("\x1f0")
