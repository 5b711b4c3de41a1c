"""How many records of each type have each field."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from gnd2rdf.model.description import Description
from gnd2rdf.validation.locator import Locator


@dataclass
class FilledFields:
    fields: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By dialect, tag and record type."""
    records: Counter[tuple[str, str]] = field(default_factory=Counter)
    """The records, by dialect and type."""

    def count(self, descriptions: Iterable[Description]) -> None:
        for description in descriptions:
            if authority := description.authority:
                dialect, record_type = authority.record.dialect, authority.record_type
                tags = {tag for tag, _ in authority.record.fields}
            else:
                locator = Locator(description)
                dialect, record_type, tags = "rdf", locator.record_type, locator.tags()
            self.records[dialect, record_type] += 1
            self.fields.update([(dialect, tag, record_type) for tag in tags])

    def add(self, other: "FilledFields") -> None:
        self.fields.update(other.fields)
        self.records.update(other.records)

    def types(self, dialect: str, among: Iterable[str]) -> list[str]:
        """The record types that occur in a dialect."""
        return [name for name in among if self.records[dialect, name]]

    def tags(self) -> dict[str, list[str]]:
        """The tags that occur, by dialect."""
        tags: dict[str, dict[str, None]] = {}
        for dialect, tag, _ in sorted(self.fields):
            tags.setdefault(dialect, {})[tag] = None
        return {dialect: list(found) for dialect, found in tags.items()}
