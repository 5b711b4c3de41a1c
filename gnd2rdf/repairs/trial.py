"""Tries repairs, and keeps those that remove their finding and cause none.

Validation is fastest on many records at once. So each record is mended by a generator, which yields a
version to be validated and is sent its findings, and `mend` serves all generators round by round.
"""

from collections import Counter
from collections.abc import Callable, Collection, Generator, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple
from unicodedata import normalize

from gnd2rdf import dialects, mapping
from gnd2rdf.dialects.pica3 import as_pica
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import SUBFIELD, Change, Field, Record
from gnd2rdf.repairs import REPAIRS
from gnd2rdf.repairs.faulty import Faulty, Found, Patch, SuccessorOf
from gnd2rdf.writers.records.pica3 import as_pica3

Check = Callable[[list[Description]], Sequence[Sequence[Found]]]
"""Gives the findings of each record, under all rules."""

_ORDER = {rule: number for number, rule in enumerate(REPAIRS)}
_MOST_TRIALS = 100
"""For one record. Real ones need up to four."""
_MOST_SEQUELS = 3


class Step(NamedTuple):
    """One repair, as the field before and after."""

    rule: str
    position: int
    """The field's index in the record as it was read; for a new field, that of the next one."""
    before: Field | None
    after: Field | None


class _Origin(NamedTuple):
    """Which field of the record as it was read."""

    index_read: int
    is_new: bool = False


_Proposal = tuple[Found, Change]


@dataclass
class Version:
    """A record after some repairs."""

    description: Description
    origins: list[_Origin]
    steps: list[Step]
    findings: Sequence[Found] = ()

    @property
    def authority(self) -> Authority:
        assert self.description.authority is not None
        return self.description.authority

    def key(self, finding: Found) -> tuple[str, _Origin | None]:
        """What stays the same of a finding while fields come and go."""
        return finding.rule, None if finding.index is None else self.origins[finding.index]

    def keys(self) -> Counter[tuple[str, _Origin | None]]:
        return Counter(map(self.key, self.findings))


class Mended(NamedTuple):
    description: Description
    steps: list[Step]
    changes: list[Change]
    """To the record as it was read."""
    removed: Counter[tuple[str, int | None]]
    """The findings that are gone, by rule and index of the field."""


@dataclass(frozen=True)
class Mender:
    rules: Collection[str]
    """Those whose findings are to be repaired."""
    options: MappingOptions
    successor_of: SuccessorOf | None = None

    def has_proposal(self, authority: Authority, findings: Sequence[Found]) -> bool:
        return bool(self._proposals(authority, findings, findings))

    def mend(self, authorities: list[Authority], check: Check) -> list[Mended | None]:
        """None for a record in which nothing could be repaired."""
        results: list[Mended | None] = [None] * len(authorities)
        menders = [self._mending(authority) for authority in authorities]
        waiting = {number: next(mender) for number, mender in enumerate(menders)}
        while waiting:
            checked, waiting = zip(waiting, check(list(waiting.values())), strict=True), {}
            for number, findings in checked:
                try:
                    waiting[number] = menders[number].send(findings)
                except StopIteration as end:
                    results[number] = end.value
        return results

    def _mending(self, authority: Authority) -> Generator[Description, Sequence[Found], Mended | None]:
        record = authority.record
        if record.dialect == "marc":
            # A repair must not tip the guess whose rules the record follows.
            record = replace(record, convention="plain" if authority.outside_gnd else "gnd")
        first = Version(self._described(record), [_Origin(n) for n in range(len(record.fields))], [])
        first.findings = yield first.description
        version, attempts = first, [self._proposals(first.authority, first.findings, first.findings)]
        for _ in range(_MOST_TRIALS):
            if not (attempts and (proposals := attempts.pop())):
                break
            if better := (yield from self._tried(version, proposals)):
                version, attempts = (
                    better,
                    [self._proposals(better.authority, better.findings, better.findings)],
                )
            elif half := len(proposals) // 2:
                attempts += [proposals[half:], proposals[:half]]
        if version is first:
            return None
        gone = first.keys() - version.keys()
        removed = Counter({(rule, origin and origin.index_read): n for (rule, origin), n in gone.items()})
        return Mended(version.description, version.steps, _changes(record, version), removed)

    def _tried(
        self, version: Version, proposals: list[_Proposal]
    ) -> Generator[Description, Sequence[Found], Version | None]:
        """The version with these repairs, unless one leaves its finding or causes another."""
        known, trial, pending = version.keys(), version, proposals
        for _ in range(1 + _MOST_SEQUELS):
            trial = self._applied(trial, pending)
            trial.findings = yield trial.description
            caused = trial.keys() - known
            # A repair may call for another: in its proper case, a field can be the twin of a second one.
            sequels = [finding for finding in trial.findings if trial.key(finding) in caused]
            if not (pending := self._proposals(trial.authority, sequels, trial.findings)):
                break
        removed = known - trial.keys()
        return trial if not caused and all(version.key(found) in removed for found, _ in proposals) else None

    def _proposals(
        self, authority: Authority, wanted: Iterable[Found], findings: Sequence[Found]
    ) -> list[_Proposal]:
        """At most one for each field."""
        own = (found for found in wanted if found.rule in REPAIRS and found.rule in self.rules)
        by_field: dict[int, _Proposal] = {}
        for found in sorted(own, key=lambda found: _ORDER[found.rule]):
            patch = REPAIRS[found.rule].patch(Faulty(authority, found, findings, self.successor_of))
            if patch and patch.field not in by_field and (change := _as_change(authority, patch)):
                by_field[patch.field] = found, change
        return [by_field[index] for index in sorted(by_field)]

    def _applied(self, version: Version, proposals: list[_Proposal]) -> Version:
        record, steps = version.authority.record, []
        fields, origins, lines = list(record.fields), list(version.origins), list(record.lines or ())
        for found, (index, field, insert) in reversed(proposals):
            read = origins[index].index_read
            steps.append(Step(found.rule, read, None if insert else fields[index], field))
            # Each list gets the same number of items in the place of one.
            count = 2 if insert else 1 if field else 0
            fields[index : index + 1] = [field, fields[index]][:count] if field else []
            origins[index : index + 1] = [_Origin(read, True), origins[index]][2 - count :]
            lines[index : index + 1] = lines[index : index + 1] * count
        description = self._described(replace(record, fields=fields, lines=lines or None))
        return Version(description, origins, version.steps + steps[::-1])

    def _described(self, record: Record) -> Description:
        return mapping.describe(dialects.read_fields(record, self.options), self.options)


def _as_change(authority: Authority, patch: Patch) -> Change | None:
    """The patch in the record's own dialect. None if writing a PICA3 line again would change more of it."""
    if patch.subfields is None:
        return Change(patch.field, None)
    tag, old = authority.fields[patch.field]
    subfields = (SUBFIELD + one.code + normalize("NFC", one.value) for one in patch.subfields)
    field = tag, old.partition(SUBFIELD)[0] + "".join(subfields)
    if authority.record.dialect != "pica3":
        return Change(patch.field, field, patch.insert)
    line = as_pica3(field, Counter())
    is_exact = line and sorted(as_pica(*line)[1].split(SUBFIELD)) == sorted(field[1].split(SUBFIELD))
    return Change(patch.field, line, patch.insert) if is_exact else None


def _changes(record: Record, version: Version) -> list[Change]:
    now = list(zip(version.origins, version.authority.record.fields, strict=True))
    kept = {origin.index_read: field for origin, field in now if not origin.is_new}
    added = [Change(origin.index_read, field, insert=True) for origin, field in now if origin.is_new]
    return added + [Change(n, kept.get(n)) for n, field in enumerate(record.fields) if kept.get(n) != field]
