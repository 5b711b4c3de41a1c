"""Takes each input through unpacking, decoding and detection to its batches."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from gnd2rdf.errors import InputError
from gnd2rdf.model.records import Damage, Notice, Place, Record
from gnd2rdf.readers import limits
from gnd2rdf.readers.batch import Batch, RdfInput
from gnd2rdf.readers.damage import EmptyFile, NotRecords
from gnd2rdf.readers.detection.first_records import refusing_foreign
from gnd2rdf.readers.detection.foreign import TEXT_TABLE
from gnd2rdf.readers.detection.serialisation import HEAD, detect_format
from gnd2rdf.readers.formats import (
    DIALECTS,
    FORMATS,
    MARC_CONVENTIONS,
    MODULES,
    RDF_SYNTAXES,
    TABLES,
    WITHOUT_LINES,
)
from gnd2rdf.readers.io import decode, sources, unpack
from gnd2rdf.readers.io.cutting import Cutter
from gnd2rdf.readers.io.sources import Progress, Source
from gnd2rdf.readers.io.stream import CHUNK, Stream

if TYPE_CHECKING:
    from gnd2rdf.readers.rows.columns import ColumnSettings

Part = Batch | RdfInput | list[Record | Damage] | Damage | Notice
"""The rows of a table come as lists, since they cannot be cut as bytes."""

# Files that are empty when all went well.
_NO_EXPORT = re.compile(r"(?i)reject[^/\\]*$|\.(?:log|err|lock|done|md|csv|tsv)$|_SUCCESS$")
_OFFICE_FILE = re.compile(
    rb"(?s)\xd0\xcf\x11\xe0|PK\x03\x04.*(?:\[Content_Types]\.xml|xl/|_rels/|mimetype)"
).match
_FIRST_FIELD = re.compile(rb"(?:\A|[\r\n])(?:\d{3}|LDR)")


def batches(
    sources: Iterable[Source],
    *,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    leave_out: Callable[[Path], bool] | None = None,
    columns: "ColumnSettings | None" = None,
) -> Iterator[Part]:
    """Cut the sources into batches. `progress` is told of the raw bytes read since its last call.

    Raises InputError for a missing source, before anything is read, and for one that holds no records.
    In a folder or an archive, such a file is named and skipped, and so is a table. Files of a folder for
    which `leave_out` is true are not read.
    """
    for what, value, known in (("format", format, FORMATS), ("dialect", dialect, DIALECTS)):
        if value is not None and value not in known:
            raise InputError(f"unknown {what} {value!r}; use one of {', '.join(known)}")
    convention = MARC_CONVENTIONS.get(dialect or "")
    encoding = decode.encoding_named(encoding) if encoding else None
    reader = _InputReader(
        format, "marc" if convention else dialect, convention, encoding, progress, leave_out, columns
    )
    return reader.all(list(sources))


@dataclass
class _InputReader:
    format: str | None
    dialect: str | None
    convention: str | None
    encoding: str | None
    progress: Progress | None
    leave_out: Callable[[Path], bool] | None
    columns: "ColumnSettings | None"

    def all(self, given: list[Source]) -> Iterator[Part]:
        sources.check_sources(given)
        for source in given:
            name, path = sources.name_of(source), sources.path_of(source)
            if file := sources.open_file(source):
                yield from self._file(name, file, None, member=False)
            elif path and path.is_dir():
                yield from self._folder(name, path)
            elif path:
                with path.open("rb") as file:
                    yield from self._file(name, file, path if path.is_file() else None, member=False)

    def _folder(self, name: str, folder: Path) -> Iterator[Part]:
        # Listed first, so that output which is being written into the folder is not read back.
        paths = [path for path in sources.files_in(folder) if not (self.leave_out and self.leave_out(path))]
        if not paths:
            raise InputError(f"{name}: the folder holds no files; check the path")
        for path in paths:
            name = sources.name_of(path)
            try:
                file = path.open("rb")
            except OSError as error:
                yield Damage(Place(name, 0), "unreadable file", f"skipped: {error.strerror}")
                continue
            with file:
                yield from self._file(name, file, path, member=True)

    def _file(self, name: str, file: BinaryIO, path: Path | None, member: bool) -> Iterator[Part]:
        stream = Stream(sources.chunks_of(file, self.progress))
        if not member and _OFFICE_FILE(stream.peek(4096)):
            from gnd2rdf.readers.tables import is_workbook

            if is_workbook(stream.peek(limits.TABLE_BYTES + 1)):
                yield from self._rows(name, stream, None)
                return
        for inner, content in unpack.members(name, stream, path):
            among_others = member or inner != name
            try:
                if isinstance(content, NotRecords):
                    raise content
                yield from self._content(inner, content, among_others)
            except NotRecords as refusal:
                if not among_others:
                    raise InputError(f"{inner}: {refusal}") from None
                place, message = Place(inner, 0), f"skipped: {refusal}"
                if isinstance(refusal, EmptyFile) and _NO_EXPORT.search(inner):
                    yield Notice(place, "skipped: the file is empty")
                elif refusal.lost:
                    kind = "empty file" if isinstance(refusal, EmptyFile) else "unreadable file"
                    yield Damage(place, kind, message)
                else:
                    yield Notice(place, message)

    def _content(self, name: str, stream: Stream, member: bool) -> Iterator[Part]:
        saved = decode.saved_as(stream.peek(4096), self.encoding)
        stream, encoding = decode.without_wide_encoding(stream, self.encoding)
        head = stream.peek(HEAD)
        try:
            format = self._format(head, member)
        except NotRecords:
            if stream.fault and len(head) < 4096:
                raise NotRecords(f"{stream.fault}, and no record could be read", lost=True) from None
            raise
        if format in TABLES:
            yield from self._rows(name, stream, encoding)
            return
        if format in RDF_SYNTAXES:
            if encoding not in (None, decode.UTF8, decode.MARC8) and format != "rdfxml":
                stream = decode.recoded(stream, str(encoding))
            yield RdfInput(name, format, io.BufferedReader(stream, CHUNK), member)
            if stream.fault:
                yield Damage(Place(name, 0), "cut off", f"{stream.fault}; fetch it again")
            return
        if format not in (*WITHOUT_LINES, "pica"):
            stream = stream.through(decode.unix_lines)
        else:
            saved = saved._replace(line_end=b"\n")
        dialect, assumed = self.dialect or ("pica3" if format == "pica3" else None), False
        if MODULES[format] == "lines.typed" and dialect in (None, "pica"):
            from gnd2rdf.readers.detection.dialect import dialect_of_file

            dialect, remark = ("pica3", "") if dialect else dialect_of_file(stream.peek(CHUNK))
            assumed = self.dialect is None
            if remark:
                yield Notice(Place(name, 0), remark)
        cutter = Cutter(name, stream, format, encoding, dialect, assumed, self.convention, saved)
        yield from refusing_foreign(cutter)

    def _format(self, head: bytes, member: bool) -> str:
        """Raises NotRecords, also for a table among other files."""
        if self.format and self.format not in TABLES:
            return detect_format(head, self.format)
        try:
            format = detect_format(head)
        except NotRecords as refusal:
            seems_table = not refusal.lost and (self.format or str(refusal) == TEXT_TABLE)
            if not (seems_table or self._has_header(head, 2 if refusal.lost else 1)):
                raise
        else:
            # Rows that start with a number look like fields, so a header above them decides.
            is_typed = MODULES.get(format) in ("lines.typed", "marc.aleph_sequential")
            above = re.sub(rb"(?m)^#.*", b"", _FIRST_FIELD.split(head, 1)[0]).strip() if is_typed else b""
            if not ((is_typed and self.format) or (above and self._has_header(above, 2))):
                if self.format:
                    raise NotRecords(f"this is {format}, not a table; leave out --from", lost=True)
                return format
        if member and not self.format:
            raise NotRecords(TEXT_TABLE)
        return TABLES[0]

    def _has_header(self, head: bytes, least: int) -> bool:
        from gnd2rdf.readers.rows import is_table

        return is_table(head, self.columns, least)

    def _rows(self, name: str, stream: Stream, encoding: str | None) -> Iterator[Part]:
        from gnd2rdf.readers.rows import records_in

        data = stream.take(limits.RECORD_TABLE_BYTES + 1)
        if stream.fault:
            raise InputError(f"{name}: {stream.fault}; save the table again")
        return records_in(data, name, encoding, self.columns)
