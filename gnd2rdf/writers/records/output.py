"""The records of a run as one file: written anew, or as a copy of the input with some fields changed."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Change, Record, changed_fields
from gnd2rdf.model.rows import RowRecord
from gnd2rdf.pipeline.pieces import Entry, Piece
from gnd2rdf.pipeline.worker import Outcome, PieceWork
from gnd2rdf.readers import Batch
from gnd2rdf.writers.files import OutputPath, open_output
from gnd2rdf.writers.records import FORMATS, Unwritable, check_family, record_text
from gnd2rdf.writers.records.editing import Edit, alone, as_spelt, edited
from gnd2rdf.writers.records.form import Losses

Changes = Mapping[int, list[Change]]
"""By `id` of the record."""


@dataclass
class Written:
    """One batch as records, with what stands before, between and after the batches of its file."""

    format: str = ""
    file: str = ""
    data: bytes = b""
    header: bytes = b""
    separator: bytes = b""
    footer: bytes = b""
    refused: set[int] = field(default_factory=set)
    """The `id` of each record that could not be written, or not be changed."""


@dataclass(frozen=True)
class RecordOutput:
    to: str | None = None
    """None for the input's format."""
    keep_bytes: bool = False
    """Whether a record that is in this format already is copied, apart from its changed fields."""
    copy_of: str | None = None
    """The name of the only input. All of it is copied: comments, envelope, damaged records, line ends."""

    def batch(self, pieces: list[Piece], outcome: Outcome[Any], changes: Changes | None = None) -> Written:
        """Write the entries of these pieces, count them, and report those that the format cannot hold."""
        batch = pieces[0].batch if pieces else None
        records = [entry.record for piece in pieces for entry in piece.entries]
        own = _format_of(batch, records)
        name = self.to or own
        if not name:
            return Written()
        if self.keep_bytes and batch and name == own and batch.file == self.copy_of:
            return _copy(pieces, batch, outcome, changes or {}, name)
        format = FORMATS[name]
        written = Written(name, batch.file if batch else "")
        written.header, written.footer = format.header.encode(), format.footer.encode()
        written.separator = format.separator.encode()
        texts = []
        for piece in pieces:
            keep = self.keep_bytes and name == own and piece.is_one_record
            for entry, (source, own_changes) in zip(piece.entries, _edits(piece, changes or {}), strict=True):
                record = _to_write(source, entry, name)
                if record is None:
                    outcome.counts.skipped[entry.other or "deleted or merged row"] += 1
                    continue
                edit = record, own_changes
                losses: Losses = Counter()
                try:
                    texts.append((keep and _kept(piece, edit)) or _anew(edit, name, losses))
                except Unwritable as error:
                    _refuse(
                        piece, entry, f"not writable as {name}", f"not written: {error}", outcome, written
                    )
                else:
                    outcome.counts.not_written.update(losses)
                    count_entry(entry, outcome)
        written.data = written.separator.join(texts)
        return written


def _format_of(batch: Batch | None, records: list[Record]) -> str:
    """The name under which the input's format is written. Typed lines are PICA3, or MARC 21 or Aleph."""
    if batch and batch.format in ("lines", "pica3"):
        return "pica3" if batch.dialect == "pica3" else "lines"
    if batch and batch.format in FORMATS:
        return batch.format
    if not records:
        return ""
    return {"marc": "marcxml", "aleph": "lines"}.get(records[0].dialect, "pica3")


def _to_write(source: Record, entry: Entry, name: str) -> Record | None:
    """A table's row becomes a draft. The PICA3 tags of title records are not known, so these give None."""
    if isinstance(source, RowRecord):
        from gnd2rdf.readers.rows import as_draft

        return as_draft(source, "marc" if "marc" in FORMATS[name].dialects else "pica")
    check_family(source, name)
    return None if entry.other and (name == "pica3") != (source.dialect == "pica3") else source


def _edits(piece: Piece, changes: Changes) -> list[Edit]:
    return [
        (
            source,
            as_spelt(changes[id(entry.record)], entry.record, source) if id(entry.record) in changes else [],
        )
        for entry, source in zip(piece.entries, piece.verbatim(), strict=True)
    ]


def _kept(piece: Piece, edit: Edit) -> bytes | None:
    assert piece.batch is not None
    try:
        data = edited(piece, [edit]) if edit[1] else piece.data
    except Unwritable:
        return None
    return alone(data, piece.batch.format, piece.batch.encoding)


def _anew(edit: Edit, name: str, losses: Losses) -> bytes:
    record, changes = edit
    if changes:
        record = replace(record, fields=changed_fields(record.fields, changes))
    return record_text(record, name, losses).encode()


def _copy(pieces: list[Piece], batch: Batch, outcome: Outcome[Any], changes: Changes, name: str) -> Written:
    written, parts = Written(name, batch.file, header=batch.saved.mark), []
    for piece in pieces:
        data, changed = piece.data, [entry for entry in piece.entries if id(entry.record) in changes]
        try:
            data = edited(piece, _edits(piece, changes)) if changed else data
        except Unwritable as error:
            for entry in changed:
                _refuse(piece, entry, "not changeable", f"copied unchanged: {error}", outcome, written)
        for entry in piece.entries:
            if id(entry.record) not in written.refused:
                count_entry(entry, outcome)
        parts.append(data)
    written.data = b"".join(parts).replace(b"\n", batch.saved.line_end)
    if wide := batch.saved.wide:
        # The reader has made the XML declaration say UTF-8.
        text = re.sub(
            r"\A(\s*<\?xml[^>]*)UTF-8", rf"\1{wide[:6].upper()}", written.data.decode(errors="replace")
        )
        written.data = text.encode(wide)
    return written


def count_entry(entry: Entry, outcome: Outcome[Any]) -> None:
    outcome.counts.converted += 1
    outcome.counts.read_as[entry.authority.read_as if entry.authority else entry.other] += 1


def _refuse(
    piece: Piece, entry: Entry, kind: str, message: str, outcome: Outcome[Any], into: Written
) -> None:
    into.refused.add(id(entry.record))
    outcome.events.append(piece.rejected(entry, kind, message))


def write_records(batches: Iterable[Written], target: OutputPath) -> None:
    """The header waits for the first batch, which may fail."""
    first, separator = None, b""
    with open_output(target) as file:
        for batch in batches:
            if not batch.format:
                continue
            if first is None:
                first = batch
                file.write(first.header)
            elif batch.format != first.format:
                raise Gnd2RdfError(
                    f"{batch.file}: is {batch.format}, but {first.file} is {first.format}; "
                    "name one format for both with --to"
                )
            if batch.data:
                file.write(separator + batch.data)
                separator = first.separator
        file.write(first.footer if first else b"")


@dataclass(frozen=True)
class Rewrite(PieceWork[tuple[Written, list[Any]]]):
    """The work of `convert` to a record format: write a batch, and let `inspect` check it."""

    to: str
    inspect: Callable[[list[Description]], list[Any]] | None = None

    @property
    def needs_descriptions(self) -> bool:
        return self.inspect is not None

    def __call__(self, pieces: list[Piece], outcome: Outcome[Any]) -> tuple[Written, list[Any]]:
        described = [entry.description for piece in pieces for entry in piece.entries if entry.description]
        found = self.inspect(described) if self.inspect and described else []
        return RecordOutput(self.to).batch(pieces, outcome), found
