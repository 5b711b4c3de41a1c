"""How many records a run has read, converted and skipped, and what it has not mapped."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from gnd2rdf.model.format import reason_left_out
from gnd2rdf.model.records import Damage, Notice

NOT_SELECTED = "not selected"
TABLE = "table"
"""Stands for the dialect where a table's column is counted in place of a tag."""


@dataclass
class Counts:
    """The numbers of a run, or of one batch of it."""

    converted: int = 0
    triples: int = 0
    damaged: int = 0
    """Records, or stretches of a file, that could not be read. They are among `skipped` too."""
    skipped: Counter[str] = field(default_factory=Counter)
    """By reason."""
    not_mapped: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By dialect, tag and subfield code; the code is empty for a whole field."""
    read_as: Counter[str] = field(default_factory=Counter)
    """The converted records by the way they were read, such as `GND MARC 21` or `plain MARC 21`."""
    not_written: Counter[str] = field(default_factory=Counter)
    """Where records are written again: the fields and subfields for which the format has no form."""

    @property
    def read(self) -> int:
        return self.converted + self.skipped.total()

    @property
    def authorities(self) -> int:
        """The authority records that could be read, whether they were wanted or not."""
        return self.converted + self.skipped[NOT_SELECTED]

    @property
    def unmapped(self) -> dict[str, int]:
        """The fields (`999`) and subfields (`430 $q`) that were not understood, the most frequent first."""
        return self._fields(on_purpose=False)

    @property
    def left_out(self) -> dict[str, int]:
        """The fields that were left out on purpose."""
        return self._fields(on_purpose=True)

    def _fields(self, on_purpose: bool) -> dict[str, int]:
        counts: Counter[str] = Counter()
        for (dialect, tag, code), count in sorted(self.not_mapped.items()):
            if (not code and dialect != TABLE and reason_left_out(dialect, tag) is not None) == on_purpose:
                counts[f"{tag} ${code}" if code else tag] += count
        return dict(counts.most_common())

    def add(self, other: "Counts") -> None:
        self.converted += other.converted
        self.triples += other.triples
        self.damaged += other.damaged
        self.skipped.update(other.skipped)
        self.not_mapped.update(other.not_mapped)
        self.read_as.update(other.read_as)
        self.not_written.update(other.not_written)

    def as_json(self) -> dict[str, Any]:
        return {
            "read": self.read,
            "converted": self.converted,
            "skipped": self.skipped.total(),
            "damaged": self.damaged,
            "triples": self.triples,
            "skipped_by_reason": dict(sorted(self.skipped.items())),
            "read_as": dict(sorted(self.read_as.items())),
            "unmapped": self.unmapped,
            "left_out": self.left_out,
        } | ({"not_written": dict(self.not_written.most_common())} if self.not_written else {})


@dataclass
class RunCounts(Counts):
    """The counts of a run in progress, with callbacks for each damaged record and notice, in input order."""

    steps: int = 0
    """How many batches and events are counted so far. A resumed run skips that many."""
    on_damage: Callable[[Damage], None] | None = field(default=None, repr=False)
    on_notice: Callable[[Notice], None] | None = field(default=None, repr=False)
    on_progress: Callable[[int], None] | None = field(default=None, repr=False)
    """Gets the input bytes consumed since the last call."""

    def report(self, event: Damage | Notice) -> None:
        """Count a damaged record, and pass it or a notice on to its callback."""
        if isinstance(event, Notice):
            if self.on_notice:
                self.on_notice(event)
            return
        self.damaged += 1
        self.skipped[f"damaged: {event.kind}"] += 1
        if self.on_damage:
            self.on_damage(event)
