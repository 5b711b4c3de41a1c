"""The one answer to what became of an id. Search, pages, queries, exports and `resolve` all ask here."""

from collections.abc import Iterable
from typing import Any, NamedTuple
from urllib.parse import unquote

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import (
    Identifier,
    gnd_id,
    has_gnd_form,
    has_valid_check_digit,
    id_of,
    lc_iri,
    parse_id,
)
from gnd2rdf.model.terms import GND, LABEL, iri_of, is_iri, segment, text_of, with_https
from gnd2rdf.store.embedded.snapshot import RETIRED, Snapshot
from gnd2rdf.store.embedded.tables import AMONG, as_json
from gnd2rdf.store.nodes import DEPRECATED, IDN, REPLACED_BY, SPLIT_INTO, first, split_number, time_of_change

STATUSES = ("current", "merged", "split", "deleted", "invalid", "unknown")


class Resolution(NamedTuple):
    """What became of an id. Whatever is not known is empty."""

    id: str
    """As it was asked for."""
    status: str
    """One of STATUSES. An id that was merged into a record shares that record's split or deletion."""
    kind: str
    """What it was taken for: gnd, idn, old, own or iri; bare if nothing tells."""
    iri: str = ""
    """The record that it names, before any merge."""
    last: str = ""
    """The IRI at the end of the merges, which is `iri` if there are none."""
    type: str = ""
    """`Summary.type` of the record at `last`; empty if the store lacks it."""
    parts: tuple[str, ...] = ()
    """The ids that a split record's parts have today."""
    name: str = ""
    """Of the record at `iri`: its last preferred name, or else what linking records call it."""
    current_name: str = ""
    current_idn: str = ""
    date: str = ""
    """The day of the merge, split or deletion, as far as the retired record's last change tells."""
    fault: str = ""
    """Why it is invalid: `form` or `check digit`."""

    @property
    def current_id(self) -> str:
        """The GND id, or else the IRI, to use from now on."""
        leads_on = self.status in ("current", "merged") and self.type != "redirected"
        return id_of(self.last) if leads_on else ""

    @property
    def is_live(self) -> bool:
        """Whether the store has a live record at `last`."""
        return self.type not in ("", *RETIRED)

    def as_dict(self) -> dict[str, Any]:
        keys = "id", "status", "current_id", "parts", "name", "current_name", "date"
        return {key: getattr(self, key) for key in keys} | {"parts": list(self.parts)}


class _Record(NamedTuple):
    type: str = ""
    name: str = ""
    idn: str = ""
    is_split: bool = False


def resolve(snapshot: Snapshot, id: str) -> Resolution:
    """What became of a GND id in any spelling, an IDN, an old number, an own id or an IRI."""
    return resolve_all(snapshot, [id])[id]


def resolve_all(snapshot: Snapshot, ids: Iterable[str]) -> dict[str, Resolution]:
    """The same for many. One query answers for all ids that are current, as most are."""
    parsed = {id: parse_id(id.encode(errors="replace").decode()) for id in dict.fromkeys(ids)}
    iris = {id: _spelt_iri(identifier) for id, identifier in parsed.items()}
    records = _records(snapshot, iris.values())
    answers = {}
    for id, iri in iris.items():
        record = records.get(iri)
        if record and record.type not in RETIRED and not record.is_split:
            kind, name = _kind_of(iri), record.name
            answers[id] = Resolution(id, "current", kind, iri, iri, record.type, (), name, name, record.idn)
        else:
            answers[id] = _resolved(snapshot, id, parsed[id])
    return answers


def _spelt_iri(identifier: Identifier) -> str:
    """The IRI that follows from the spelling alone, if any does."""
    kind, value = identifier
    if kind == "iri":
        return value
    number = gnd_id(value) if kind in ("gnd", "bare") else ""
    return GND + number if number else ""


def _kind_of(iri: str) -> str:
    return "gnd" if iri.startswith(GND) else "iri"


def _records(snapshot: Snapshot, iris: Iterable[str]) -> dict[str, _Record]:
    query = f"SELECT iri, counted_as, name, coalesce(idn, ''), split FROM records WHERE iri {AMONG}"
    return {row[0]: _Record(*row[1:]) for row in snapshot.db.execute(query, as_json(list(iris)))}


def _resolved(snapshot: Snapshot, id: str, identifier: Identifier) -> Resolution:
    kind, iri, is_former = _known_as(snapshot, identifier)
    if not iri:
        return _without_record(snapshot, id, identifier)
    chain = snapshot.chain(iri)
    records, last = _records(snapshot, chain), chain[-1]
    redirects = [one for one in chain if records.get(one, _Record()).type == "redirected"]
    own, end = records.get(iri, _Record()), records.get(last, _Record())
    shown = snapshot.description(last) if end.type in RETIRED or end.is_split else None
    parts = _targets(snapshot, shown, SPLIT_INTO)
    successor_name = ""
    if earlier_parts := next(filter(None, (_parts_of_redirect(snapshot, one) for one in redirects)), ()):
        status, parts = "split", earlier_parts
    elif end.type == "redirected" and (unnumbered := _successor_without_id(shown)) is not None:
        status, successor_name = "merged", unnumbered
    elif parts or end.is_split:
        status = "split"
    elif end.type in RETIRED or (not end.type and last == iri):
        status = "deleted"  # merges that run in a circle lead to no record either
    else:
        status = "merged" if last != iri or is_former else "current"
    names = snapshot.names({iri, last}, iri)
    leads_on = status in ("current", "merged") and end.type != "redirected"
    return Resolution(
        *(id, status, kind, iri, last, end.type, parts),
        name=_last_name(snapshot, iri, own) or names.get(iri, ""),
        current_name=names.get(last, "") if leads_on else successor_name,
        current_idn=end.idn if leads_on else "",
        date=_day_of_end(snapshot, last if status != "merged" and end.type else iri),
    )


def _last_name(snapshot: Snapshot, iri: str, record: _Record) -> str:
    version = snapshot.version(iri) if record.type in RETIRED else None
    return version.last_known.name if version else record.name


def _day_of_end(snapshot: Snapshot, iri: str) -> str:
    """Nothing for a current record, and for one whose merge is known only from the other's list."""
    version, shown = snapshot.version(iri), snapshot.description(iri)
    if not (version and shown):
        return ""
    said = dict(shown.nodes.get(f"<{iri}>", ()))
    is_dated = version.status != "live" or (
        REPLACED_BY not in said and (DEPRECATED in said or SPLIT_INTO in said)
    )
    return time_of_change(iri, shown.nodes)[:10] if is_dated else ""


def _known_as(snapshot: Snapshot, identifier: Identifier) -> tuple[str, str, bool]:
    """The kind of an id, the IRI of its record if the store knows one, and whether it is a former number."""
    kind, value = identifier
    spelt = _spelt_iri(identifier)
    for iri in dict.fromkeys((spelt, with_https(spelt))):
        if iri and snapshot.held_among([iri]):
            return _kind_of(iri), iri, False
    if kind in ("idn", "bare") and (found := snapshot.iris_by_idn([value.upper()])):
        return "idn", found[value.upper()], False
    # A GND id without a hyphen is also its record's IDN, which a merged id and some RDF no longer state.
    if kind == "idn" and "-" not in value and snapshot.held_among([GND + value]):
        return "idn", GND + value, False
    if kind == "old":
        return "old", *_by_old_number(snapshot, value)
    if kind in ("bare", "iri") and (own := _by_own_id(snapshot, identifier))[0]:
        return "own", *own
    return kind, "", False


def _numbered(snapshot: Snapshot, agency: str, number: str) -> tuple[str, bool]:
    """The record with this number, if that is clear. Without an agency, any but the GND's will do."""
    query = """SELECT iri, former, agency FROM numbers CROSS JOIN records ON id = record
               WHERE number = ?1 AND (agency = ?2 OR ?2 = '' AND agency NOT GLOB 'DE-588*')
               ORDER BY former, counted_as IN ('redirected', 'deleted'), modified DESC, iri LIMIT 2"""
    rows = snapshot.db.execute(query, (number, agency)).fetchall()
    is_clear = len(rows) == 1 or (len(rows) == 2 and (rows[0][1] != rows[1][1] or rows[0][2] == rows[1][2]))
    return (rows[0][0], bool(rows[0][1]) and number != id_of(rows[0][0])) if is_clear else ("", False)


def _by_old_number(snapshot: Snapshot, text: str) -> tuple[str, bool]:
    """GKD and SWD gave out some of the same numbers, so the record must list it. PND's became GND ids."""
    agency, number = split_number(text)
    same = GND + number
    if text in snapshot.former_numbers(same):
        return same, False
    if (listed := _numbered(snapshot, agency, number))[0]:
        return listed
    record = snapshot.find(same)
    lists_none = record is None or (record.type in RETIRED and not snapshot.former_numbers(same))
    return same if (agency == "DE-588a" or lists_none) and snapshot.held_among([same]) else "", False


def _by_own_id(snapshot: Snapshot, identifier: Identifier) -> tuple[str, bool]:
    """An own id stands alone, after its agency in brackets, or after the store's base URI."""
    kind, value = identifier
    base = snapshot.dataset().get("base_uri", "")
    if kind == "iri" and base and value.startswith(base):
        value = unquote(value.removeprefix(base))
    agency, number = split_number(value)
    for candidate in dict.fromkeys((("", value), (agency, number))):
        if (found := _numbered(snapshot, *candidate))[0]:
            return found
    # RDF need not state the number, nor need the record that another one lists as merged.
    for iri in () if agency else (base and base + segment(value), lc_iri(value)):
        if iri and snapshot.held_among([iri]):
            return iri, False
    return "", False


def _without_record(snapshot: Snapshot, id: str, identifier: Identifier) -> Resolution:
    kind, value = identifier
    iri = _spelt_iri(identifier)
    name = snapshot.names([iri]).get(iri, "")
    number = value.upper().rpartition(")")[2] if kind == "old" else value.upper()
    deletion = snapshot.db.execute("SELECT time FROM deletions WHERE idn = ?", (number,)).fetchone()
    if deletion and kind != "old":
        return Resolution(id, "deleted", kind, iri, iri, name=name, date=deletion[0][:10])
    fault = ""
    if has_gnd_form(number):
        kind = "gnd" if kind == "bare" else kind
        fault = "" if has_valid_check_digit(number) else "check digit"
    elif kind != "iri" and not (kind == "bare" and value and _has_own_records(snapshot)):
        fault = "form"
    return Resolution(id, "invalid" if fault else "unknown", kind, iri, iri, name=name, fault=fault)


def _has_own_records(snapshot: Snapshot) -> bool:
    """An institution's own ids can have any form."""
    query = "SELECT 1 FROM records WHERE iri < ?1 UNION ALL SELECT 1 FROM records WHERE iri > ?1 || '~'"
    return snapshot.db.execute(query, (GND,)).fetchone() is not None


def _targets(snapshot: Snapshot, record: Description | None, predicate: str) -> tuple[str, ...]:
    """The current ids of a record's successors or parts. One that has only an IDN is given by that."""
    if record is None:
        return ()
    targets = [value for name, value in record.nodes[f"<{record.iri}>"] if name == predicate]
    ids = [
        id_of(snapshot.current(iri_of(target)))
        if is_iri(target)
        else first(record.nodes.get(target, []), IDN)
        for target in targets
    ]
    return tuple(dict.fromkeys(filter(None, ids)))


def _parts_of_redirect(snapshot: Snapshot, iri: str) -> tuple[str, ...]:
    """A record can be both split and redirected. One with several successors is split too."""
    marker = snapshot.description(iri)
    successors = _targets(snapshot, marker, REPLACED_BY)
    return _targets(snapshot, marker, SPLIT_INTO) or (successors if len(successors) > 1 else ())


def _successor_without_id(marker: Description | None) -> str | None:
    """The name of a successor that is given by name or IDN alone; None if there is no such successor."""
    for predicate, value in marker.nodes[f"<{marker.iri}>"] if marker else ():
        if marker and predicate == REPLACED_BY and not is_iri(value):
            return first(marker.nodes[value], LABEL) if value in marker.nodes else text_of(value)
    return None
