"""An id at one place in the input, the store's answer for it, and the counts of a run."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gnd2rdf.model.identifiers import has_gnd_form, has_valid_check_digit, parse_id
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.resolver import STATUSES, Resolution, resolve_all

STALE = ("merged", "split", "deleted", "invalid")
COLUMNS = (
    *("file", "position", "record", "field", "id", "status", "current_id", "name", "current_name"),
    *("outdated_heading", "parts", "date"),
)


class Occurrence(NamedTuple):
    """An id where it stands. What the source or the store does not tell is empty."""

    file: str
    position: int
    """The line; in a format without lines, the number of the record or row."""
    record: str
    field: str
    """A tag, a column's heading, or an XML element."""
    resolution: Resolution
    name: str = ""
    """As the source gives it."""
    outdated_heading: bool = False
    """The name is a heading in a record, and is not the preferred name."""
    replaced: bool = False
    """The copy has the successor in its place."""

    @property
    def id(self) -> str:
        """A GND id without prefix or address; any other id as it stands."""
        return self.resolution.id.removeprefix("(DE-588)")

    @property
    def status(self) -> str:
        """current, merged, split, deleted, invalid or unknown."""
        return self.resolution.status

    @property
    def current_id(self) -> str:
        return self.resolution.current_id

    @property
    def current_name(self) -> str:
        return self.resolution.current_name

    @property
    def parts(self) -> tuple[str, ...]:
        """The ids of the records into which this one was split."""
        return self.resolution.parts

    @property
    def date(self) -> str:
        """The day of the merge, split or deletion."""
        return self.resolution.date

    def as_dict(self) -> dict[str, Any]:
        return {column: getattr(self, column) for column in COLUMNS} | {"parts": list(self.parts)}


def answers(store: Store | None, ids: Iterable[str]) -> dict[str, Resolution]:
    if store is None:
        return {one: _by_its_form(one) for one in set(ids)}
    with store.reading() as snapshot:
        return resolve_all(snapshot, ids)


def _by_its_form(text: str) -> Resolution:
    kind, value = parse_id(text)
    number, fault = value.upper().rpartition(")")[2], ""
    if has_gnd_form(number):
        kind = "gnd" if kind == "bare" else kind
        fault = "" if has_valid_check_digit(number) else "check digit"
    elif kind != "iri":
        fault = "form"
    return Resolution(text, "invalid" if fault else "unknown", kind, fault=fault)


@dataclass
class IdCounts(RunCounts):
    """Beside the records that were read, the occurrences of ids."""

    files: int = 0
    statuses: Counter[str] = field(default_factory=Counter)
    outdated_headings: int = 0
    replaced: int = 0

    def count(self, occurrences: list[Occurrence]) -> None:
        self.statuses.update([one.resolution.status for one in occurrences])
        self.outdated_headings += sum([one.outdated_heading for one in occurrences])
        self.replaced += sum([one.replaced for one in occurrences])

    def is_sound(self, complete: bool) -> bool:
        """In a `complete` store, an unknown id is a fault too."""
        faults = (*STALE, "unknown") if complete else STALE
        return not self.damaged and not any(self.statuses[status] for status in faults)

    def as_json(self) -> dict[str, Any]:
        return {
            "files": self.files,
            "records": self.converted,
            "damaged": self.damaged,
            "ids": {status: self.statuses[status] for status in STATUSES},
            "outdated_headings": self.outdated_headings,
            "replaced": self.replaced,
        }
