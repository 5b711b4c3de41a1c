"""The counts of a run, with the first findings of each rule."""

from collections import Counter
from dataclasses import dataclass, field

from gnd2rdf.validation.findings import SEVERITIES, Finding
from gnd2rdf.validation.rules import Rule


@dataclass
class RecordCount:
    """Counts records without remembering them: the findings of one record come together."""

    count: int = 0
    _last: tuple[str, int, str] | None = None

    def add(self, finding: Finding) -> None:
        record = finding.file, finding.number, finding.iri
        self.count += record != self._last
        self._last = record


@dataclass
class RuleFindings:
    """The findings of one rule."""

    rule: Rule
    severity: str
    count: int = 0
    records: RecordCount = field(default_factory=RecordCount)
    examples: list[Finding] = field(default_factory=list)


@dataclass
class Tally:
    rules: dict[str, Rule]
    lang: str = "en"
    fail_on: str = "violation"
    most_examples: int = 0
    inputs: tuple[str, ...] = ()
    checked: int = 0
    damaged: int = 0
    excused: int = 0
    """Findings that the baseline knows. They are counted nowhere else."""
    affected: RecordCount = field(default_factory=RecordCount)
    severities: Counter[str] = field(default_factory=Counter)
    _groups: dict[tuple[str, str], RuleFindings] = field(default_factory=dict)

    def add(self, finding: Finding) -> None:
        key = finding.rule, finding.severity
        if (group := self._groups.get(key)) is None:
            rule = self.rules.get(finding.rule) or Rule(finding.rule, finding.severity, "")
            self._groups[key] = group = RuleFindings(rule, finding.severity)
        group.count += 1
        group.records.add(finding)
        if len(group.examples) < self.most_examples:
            group.examples.append(finding)
        self.affected.add(finding)
        self.severities[finding.severity] += 1

    @property
    def groups(self) -> list[RuleFindings]:
        """The gravest and most frequent first."""
        return sorted(
            self._groups.values(), key=lambda g: (SEVERITIES.index(g.severity), -g.count, g.rule.id)
        )

    @property
    def rules_without_findings(self) -> list[Rule]:
        broken = {rule for rule, _ in self._groups}
        return [rule for rule in self.rules.values() if rule.id not in broken]

    def fails(self, severity: str) -> bool:
        return self.fail_on != "never" and SEVERITIES.index(severity) <= SEVERITIES.index(self.fail_on)

    @property
    def status(self) -> int:
        return int(any(map(self.fails, self.severities)))
