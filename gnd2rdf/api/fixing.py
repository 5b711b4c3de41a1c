"""Repairing a whole input, for the command and for the Python API."""

import os
from collections import Counter, deque
from collections.abc import Callable, Container, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from gnd2rdf.api.overwriting import Output, own_files, refuse_overwriting
from gnd2rdf.api.sources import ConfigPath, as_sources, counts_that_warn, settings_for
from gnd2rdf.errors import Gnd2RdfError, InputError
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.rows import RowRecord
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.pieces import Piece
from gnd2rdf.pipeline.selection import Ids, Types, selection_of
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.pipeline.worker import Outcome, PieceWork
from gnd2rdf.readers.io.sources import name_of
from gnd2rdf.repairs.log import COLUMNS, Repaired, csv_rows, repaired
from gnd2rdf.validation.faults import origin_of
from gnd2rdf.validation.filled_fields import FilledFields
from gnd2rdf.validation.findings import Finding, Report
from gnd2rdf.validation.repairing import by_record, mended
from gnd2rdf.validation.rule_sets import functions
from gnd2rdf.validation.run import CheckedBatch, ValidationRun
from gnd2rdf.validation.validator import Validator
from gnd2rdf.writers.files import OutputPath, open_output
from gnd2rdf.writers.records import FORMATS, check_family
from gnd2rdf.writers.records.output import RecordOutput, Written, count_entry, write_records

if TYPE_CHECKING:
    from gnd2rdf.api.sources import Source

_Path = str | os.PathLike[str]


@dataclass
class FixReport:
    """What `fix` has done."""

    repairs: list[Repaired] = field(default_factory=list)
    left: list[Finding] = field(default_factory=list)
    """The findings of the result."""
    records: int = 0
    """How many records were checked."""
    changed: int = 0
    """How many of them were repaired."""
    damaged: int = 0
    status: int = 0
    """What `validate` would end with on the result."""


class FixedBatch(NamedTuple):
    written: Written
    checked: CheckedBatch
    """Of the records after their repairs."""
    repairs: list[Repaired]
    changed: int


@dataclass(frozen=True)
class _Fix(PieceWork[FixedBatch]):
    """Validates, repairs and writes a batch, in any process."""

    validator: Validator
    options: MappingOptions
    store: str | None
    output: RecordOutput
    changed_only: bool

    @property
    def needs_descriptions(self) -> bool:
        return True

    def __call__(self, pieces: list[Piece], outcome: Outcome[Any]) -> FixedBatch:
        entries = [entry for piece in pieces for entry in piece.entries if entry.description]
        if entries and isinstance(entries[0].record, RowRecord):
            raise InputError(
                f"{entries[0].record.place.file}: is a table, which fix does not write; "
                "correct the cells that `gnd2rdf validate` names"
            )
        descriptions = [entry.description for entry in entries if entry.description]
        findings = by_record(descriptions, self.validator(descriptions) if descriptions else ())
        results = mended(self.validator, descriptions, findings, self.options, self.store)
        changes = {id(entries[n].record): result.changes for n, result in results.items()}
        if self.changed_only:
            pieces = [self._with_changes(piece, changes.keys(), outcome) for piece in pieces]
        written = self.output.batch(pieces, outcome, changes)
        done = {n: results[n] for n in sorted(results) if id(entries[n].record) not in written.refused}
        as_typed = self.output.to == "pica3"
        repairs = [
            repaired(origin_of(descriptions[n]).record, entries[n].record, step, as_typed)
            for n, result in done.items()
            for step in result.steps
        ]
        if new := [result.description for result in done.values()]:
            for n, description, own in zip(done, new, by_record(new, self.validator(new)), strict=True):
                descriptions[n], findings[n] = description, own
        checked = CheckedBatch(
            {description.place.file for description in descriptions},
            Report([finding for own in findings for finding in own], len(descriptions)),
            [collect(descriptions) for collect in functions(self.validator.rule_sets, "collect")],
            FilledFields(),
        )
        return FixedBatch(written, checked, repairs, len(done))

    def _with_changes(self, piece: Piece, changed: Container[int], outcome: Outcome[Any]) -> Piece:
        for entry in piece.entries:
            if id(entry.record) not in changed:
                if self.output.to:
                    check_family(entry.record, self.output.to)
                count_entry(entry, outcome)
        return replace(piece, entries=[entry for entry in piece.entries if id(entry.record) in changed])


@dataclass
class Fixing:
    """One run of `fix`. Its files appear only if all ends well."""

    run: ValidationRun
    settings: Settings
    store: _Path | None = None
    to: str | None = None
    changed_only: bool = False
    by_rule: Counter[str] = field(default_factory=Counter)
    """The repairs so far."""
    changed: int = 0

    def work(self, sources: list[runner.Source], *, diff: bool = False) -> PieceWork[FixedBatch]:
        if self.to is not None and self.to not in FORMATS:
            raise Gnd2RdfError(f'there is no record format "{self.to}"; use {", ".join(FORMATS)}')
        only, changed_only = sources[0], self.changed_only or diff
        is_copy = len(sources) == 1 and not (changed_only or self.settings.selection)
        copy_of = name_of(only) if is_copy and not isinstance(only, runner.RecordsInMemory) else None
        options = replace(self.settings, prefer_plain_marc=self.run.prefers_plain_marc).mapping
        store = os.fspath(self.store) if self.store else None
        return _Fix(self.run.validator, options, store, RecordOutput(self.to, True, copy_of), changed_only)

    def finish(
        self,
        batches: Generator[FixedBatch, None, None],
        write: Callable[[Iterator[FixedBatch]], object],
        log: OutputPath,
    ) -> None:
        """Count and log the batches while `write` takes them."""

        def counted() -> Iterator[FixedBatch]:
            for batch in batches:
                self.run.add(batch.checked)
                self.by_rule.update(repair.rule for repair in batch.repairs)
                self.changed += batch.changed
                if table:
                    table.write(csv_rows(repair[: len(COLUMNS)] for repair in batch.repairs))
                yield batch
            self.run.finish()

        with closing(batches), ExitStack() as files:
            table = files.enter_context(open_output(log)) if log else None
            if table:
                table.write(csv_rows([COLUMNS]))
            write(counted())


def fix(
    source: "Source",
    target: _Path | None = None,
    *,
    to: str | None = None,
    rules: Iterable[str] | None = None,
    only: Iterable[str] | None = None,
    ignore: Iterable[str] | None = None,
    store: _Path | None = None,
    changed_only: bool = False,
    log: _Path | None = None,
    fail_on: str | None = None,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    base_uri: str | None = None,
    type: Types = None,
    ids: Ids = None,
    with_linked: bool = False,
    jobs: int = 1,
    force: bool = False,
    config: ConfigPath = None,
) -> FixReport:
    """Repair what needs no judgement, and write the records to `target`. Without one, only report.

    The options are those of `gnd2rdf fix`; one that is None comes from [validate] in gnd2rdf.toml.
    """
    selection = selection_of(type, ids, with_linked)
    settings = settings_for(
        config,
        format=format,
        dialect=dialect,
        encoding=encoding,
        strict=strict,
        base_uri=base_uri,
        jobs=jobs,
        selection=selection,
    )
    given = {"rules": rules, "only": only, "ignore": ignore, "store": store, "fail_on": fail_on}
    options: dict[str, Any] = settings.config.validate | {k: v for k, v in given.items() if v is not None}
    sources = as_sources(source, dialect)
    files = [one for one in sources if not isinstance(one, runner.RecordsInMemory)]
    outputs = [path for path in (target, log) if path is not None]
    named = [*options.get("shapes", ()), options.get("baseline"), settings.config.path]
    read: list[_Path] = [path for path in (*named, selection.ids_file if selection else None) if path]
    stores = [options["store"]] if options.get("store") else []
    refuse_overwriting(
        [*files, *read], [Output(path) for path in outputs], stores, reads_rdf=False, force=force
    )
    report = FixReport()

    def write(batches: Iterator[FixedBatch]) -> None:
        def noted() -> Iterator[Written]:
            for batch in batches:
                report.repairs += batch.repairs
                yield batch.written

        if target is None:
            deque(noted(), maxlen=0)
        else:
            write_records(noted(), target)

    paths = [os.fspath(path) for path in sources if isinstance(path, str | os.PathLike)]
    options |= {"name_codes": settings.config.name_codes, "base_uri": settings.base_uri}
    with ValidationRun(paths, on_finding=report.left.append, **options) as run:
        run.watch(counts := counts_that_warn())
        settings = replace(settings, prefer_plain_marc=run.prefers_plain_marc)
        fixing = Fixing(run, settings, options.get("store"), to, changed_only)
        work, own = fixing.work(sources, diff=target is None), own_files([*outputs, *read], stores)
        fixing.finish(runner.run(sources, work, settings, counts, 0, own), write, log)
    tally = run.tally
    return replace(
        report, records=tally.checked, changed=fixing.changed, damaged=tally.damaged, status=tally.status
    )
