"""The counts of a run, with the first findings of each rule."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from gnd2rdf.validation.filled_fields import FilledFields
from gnd2rdf.validation.findings import DAMAGED, SEVERITIES, Finding
from gnd2rdf.validation.rules import Rule


@dataclass
class RecordCount:
    """Counts records without remembering them, as long as the findings of one record come together."""

    count: int = 0
    _last: tuple[str, int, str] | None = None

    def add(self, finding: Finding) -> bool:
        """Count the finding's record if it is another than the last one, and return whether it is."""
        record = finding.file, finding.number, finding.iri
        is_next, self._last = record != self._last, record
        self.count += is_next
        return is_next


@dataclass
class AffectedRecords(RecordCount):
    """Counts a record once although the pass across records returns to it. That takes one bit a record."""

    _bits: defaultdict[str, bytearray] = field(default_factory=lambda: defaultdict(bytearray))

    def add(self, finding: Finding, returning: bool = False) -> bool:
        if not super().add(finding):
            return False
        bits, (byte, bit) = self._bits[finding.file], divmod(finding.number, 8)
        bits.extend(bytes(max(byte + 1 - len(bits), 0)))
        self.count -= returning and bits[byte] >> bit & 1
        bits[byte] |= 1 << bit
        return True


@dataclass
class RuleFindings:
    """The findings of one rule."""

    rule: Rule
    severity: str
    count: int = 0
    records: RecordCount = field(default_factory=RecordCount)
    by_type: Counter[str] = field(default_factory=Counter)
    examples: list[Finding] = field(default_factory=list)
    """The first findings, and after them the first few of each record type, for a report that filters."""


@dataclass
class Tally:
    rules: dict[str, Rule]
    rule_sets: tuple[str, ...]
    lang: str = "en"
    fail_on: str = "violation"
    most_examples: int = 0
    inputs: tuple[str, ...] = ()
    own_shapes: tuple[str, ...] = ()
    checked: int = 0
    damaged: int = 0
    """All damaged records, whether or not the baseline knows them."""
    excused: int = 0
    """Findings that the baseline knows. They are counted nowhere else."""
    unused: int = 0
    """Entries of the baseline that no longer occur. It is known when the run has ended."""
    repairable: int = 0
    """Findings that `fix` would remove."""
    only: tuple[str, ...] = ()
    without_id: int = 0
    """Findings whose record has no id."""
    affected: AffectedRecords = field(default_factory=AffectedRecords)
    """Of the records that were checked."""
    severities: Counter[str] = field(default_factory=Counter)
    filled: FilledFields = field(default_factory=FilledFields)
    _groups: dict[tuple[str, str], RuleFindings] = field(default_factory=dict)

    def add(self, finding: Finding, across_records: bool = False) -> None:
        key = finding.rule, finding.severity
        if (group := self._groups.get(key)) is None:
            rule = self.rules.get(finding.rule) or Rule(finding.rule, finding.severity, "")
            self._groups[key] = group = RuleFindings(rule, finding.severity)
        group.count += 1
        group.records.add(finding)
        group.by_type[finding.record_type] += 1
        if (
            group.count <= self.most_examples
            or group.by_type[finding.record_type] <= self.most_examples // 10
        ):
            group.examples.append(finding)
        if finding.rule != DAMAGED:
            self.affected.add(finding, across_records)
        self.severities[finding.severity] += 1
        self.repairable += finding.repairable
        self.without_id += not finding.has_id

    @property
    def groups(self) -> list[RuleFindings]:
        """Damaged records first, then the gravest and most frequent."""
        return sorted(
            self._groups.values(),
            key=lambda g: (g.rule.id != DAMAGED, SEVERITIES.index(g.severity), -g.count, g.rule.id),
        )

    @property
    def rules_without_findings(self) -> list[Rule]:
        broken = {rule for rule, _ in self._groups}
        return [rule for rule in self.rules.values() if rule.id not in broken]

    @property
    def newly_damaged(self) -> int:
        """The damaged records that the baseline does not know."""
        return sum(group.count for (rule, _), group in self._groups.items() if rule == DAMAGED)

    @property
    def in_checked_records(self) -> Counter[str]:
        """The findings by severity, without the damaged records."""
        return self.severities - Counter(violation=self.newly_damaged)

    def fails(self, severity: str) -> bool:
        return self.fail_on != "never" and SEVERITIES.index(severity) <= SEVERITIES.index(self.fail_on)

    @property
    def status(self) -> int:
        """The exit status. A damaged record gives 1 whatever --fail-on says, since it was not checked."""
        return int(bool(self.newly_damaged) or any(map(self.fails, self.severities)))
