"""One run of validation: from checked batches and damaged records to the reports and the exit status."""

import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from gnd2rdf.errors import InputError
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.readers.io.sources import name_of
from gnd2rdf.validation.baseline import Baseline
from gnd2rdf.validation.faults import AcrossRecords, is_row
from gnd2rdf.validation.filled_fields import FilledFields
from gnd2rdf.validation.findings import SEVERITIES, Finding, Report
from gnd2rdf.validation.repairing import marked
from gnd2rdf.validation.reports import SUFFIXES, WRITERS
from gnd2rdf.validation.reports.writer import ReportWriter
from gnd2rdf.validation.results import finding_across_records, finding_of_damage
from gnd2rdf.validation.rule_sets import DEFAULT, functions, listed
from gnd2rdf.validation.tally import Tally
from gnd2rdf.validation.validator import Validator
from gnd2rdf.writers.files import open_output
from gnd2rdf.writers.suffixes import format_for

_MOST_WAITING = 1000


class CheckedBatch(NamedTuple):
    files: set[str]
    """Those in which something was checked."""
    report: Report
    collected: list[Any]
    """For each rule set that compares records, what it needs of this batch."""
    filled: FilledFields


def _check(validator: Validator, count_fields: bool, batch: list[Description]) -> CheckedBatch:
    filled = FilledFields()
    if count_fields:
        filled.count(filter(validator.is_record, batch))
    collected = [collect(batch) for collect in functions(validator.rule_sets, "collect")]
    report = validator.check(batch)
    report.findings = marked(validator, [one for one in batch if not is_row(one)], report.findings)
    files = {description.place.file for description in batch} if report.records else set()
    return CheckedBatch(files, report, collected, filled)


class ValidationRun(ExitStack):
    """Gathers what the workers have checked. Its report files appear only if its `with` block ends well."""

    def __init__(
        self,
        inputs: Iterable[str] = (),
        *,
        rules: Iterable[str] = (),
        fail_on: str = "violation",
        baseline: str | os.PathLike[str] | None = None,
        complete: bool = False,
        store: str | os.PathLike[str] | None = None,
        on_finding: Callable[[Finding], None] | None = None,
        on_notice: Callable[[str], None] | None = None,
        **options: Any,
    ) -> None:
        """The other `options` are those of Validator."""
        super().__init__()
        if fail_on not in (*SEVERITIES, "never"):
            raise InputError(f'there is no severity "{fail_on}"; use {", ".join(SEVERITIES)} or never')
        validator = Validator(rules=[*listed(rules), *(["links"] if complete or store else [])], **options)
        self.validator, self._on_finding = validator, on_finding
        self.prefers_plain_marc = "nl" in validator.rule_sets
        """The Swiss table is for plain MARC 21, so a record without a GND id is read as that."""
        rule_sets = (DEFAULT, *validator.rule_sets)
        self.tally = Tally(
            validator.rules, rule_sets, validator.lang, fail_on, inputs=tuple(map(name_of, inputs))
        )
        self.tally.own_shapes, self.tally.only = validator.shape_files, validator.only
        self._on_notice = on_notice
        self.notices: list[str] = []
        self._tell(validator.notices)
        self._unchecked = set(map(Path, self.tally.inputs))
        self._baseline = Baseline(os.fspath(baseline)) if baseline else None
        if self._baseline:
            self.callback(self._baseline.close)
        if not complete:
            if "link-absent" in validator.only:
                raise InputError(
                    "link-absent is checked only where the input is all there is; add --complete"
                )
            self.tally.rules.pop("link-absent", None)
        folder = os.fspath(store) if store else None
        self._across: list[AcrossRecords] = []
        for across_records in functions(validator.rule_sets, "across_records"):
            self._across.append(across_records(complete=complete, store=folder, rules=validator.running))
            self.callback(self._across[-1].close)
        self.formats: list[str] = []
        self._reports: list[tuple[ReportWriter, BinaryIO]] = []
        self._dispensable: BinaryIO | None = None
        self._waiting: list[Finding] | None = []

    def _tell(self, notices: Iterable[str]) -> None:
        for notice in notices:
            if notice not in self.notices:
                self.notices.append(notice)
                if self._on_notice:
                    self._on_notice(notice)

    def open_reports(self, outputs: Iterable[str | os.PathLike[str]], to: str | None) -> None:
        """Report to each file, or to standard output for `-`. Among several, `to` only fills in a format."""
        names = [os.fspath(name) for name in outputs]
        if to and to not in WRITERS:
            raise InputError(f'there is no report format "{to}"; use one of {", ".join(WRITERS)}')
        for name in names:
            chosen = to if to and len(names) == 1 else format_for(name, SUFFIXES, to or "text")
            file = self.enter_context(open_output(name))
            self.report_to(file, chosen)
            if name == "-" and len(names) > 1:
                self._dispensable = file

    def report_to(self, file: BinaryIO, to: str) -> None:
        writer = WRITERS[to](self.tally)
        self.tally.most_examples = max(self.tally.most_examples, writer.most_examples)
        self.formats.append(to)
        self._reports.append((writer, file))

    @property
    def work(self) -> Callable[[list[Description]], CheckedBatch]:
        """Checks a batch, and can be sent to another process. Open the reports first."""
        return partial(_check, self.validator, "html" in self.formats)

    def add(self, batch: CheckedBatch) -> None:
        self.tally.checked += batch.report.records
        self._tell(batch.report.notices)
        self.tally.filled.add(batch.filled)
        for file in map(Path, batch.files):
            # A file counts for the folder or archive that holds it.
            self._unchecked -= {file, *file.parents}
        for across, collected in zip(self._across, batch.collected, strict=True):
            across.add(collected)
        for finding in batch.report.findings:
            self._report(finding)

    def watch(self, counts: RunCounts) -> None:
        """Report each damaged record that these counts are told of."""
        before = counts.on_damage

        def on_damage(damage: Damage) -> None:
            if before:
                before(damage)
            self.tally.damaged += 1
            self._report(finding_of_damage(damage))

        counts.on_damage = on_damage

    def finish(self) -> None:
        """Compare the records with each other and end the reports.

        Raises InputError if an input held nothing to check.
        """
        if self._unchecked:
            raise nothing_checked(", ".join(sorted(map(str, self._unchecked))))
        rule_book = self.validator.rule_book
        for fault in (fault for across in self._across for fault in across.faults()):
            if fault.rule.partition(".")[0] in self.tally.rules:
                self._report(finding_across_records(fault, rule_book), across_records=True)
        if self._baseline:
            self.tally.unused = self._baseline.unused(self.tally.rules)
        self._start_reports()
        for writer, file in self._reports:
            for text in writer.end():
                self._write(file, text)
            self._write(file, "", flush=True)

    def _report(self, finding: Finding, across_records: bool = False) -> None:
        if self._baseline and self._baseline.excuses(finding):
            self.tally.excused += 1
            return
        self.tally.add(finding, across_records)
        if self._on_finding:
            self._on_finding(finding)
        # No report is begun for an input that turns out to be unreadable as a whole.
        if self._waiting is not None and not self.tally.checked and len(self._waiting) < _MOST_WAITING:
            self._waiting.append(finding)
            return
        self._start_reports()
        for writer, file in self._reports:
            self._write(file, writer.add(finding))

    def _start_reports(self) -> None:
        if self._waiting is not None:
            for writer, file in self._reports:
                self._write(file, writer.start() + "".join(map(writer.add, self._waiting)))
            self._waiting = None

    def _write(self, file: BinaryIO, text: str, flush: bool = False) -> None:
        try:
            if text:
                file.write(text.encode(errors="replace"))
            if flush:
                file.flush()
        except BrokenPipeError:
            # `| head` must not cost the reports that go to files.
            if file is not self._dispensable:
                raise


def nothing_checked(name: str) -> InputError:
    return InputError(
        f"{name}: no node was checked, since none is a record of the GND ontology; "
        "give authority records, or RDF in the profile full or dnb"
    )
