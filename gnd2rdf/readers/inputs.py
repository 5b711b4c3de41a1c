"""Takes each input through unpacking, decoding and detection to its batches."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from gnd2rdf.errors import InputError
from gnd2rdf.model.records import Damage, Notice, Place
from gnd2rdf.readers.batch import Batch, RdfInput
from gnd2rdf.readers.damage import EmptyFile, NotRecords
from gnd2rdf.readers.detection.first_records import refusing_foreign
from gnd2rdf.readers.detection.serialisation import HEAD, detect_format
from gnd2rdf.readers.formats import DIALECTS, FORMATS, MARC_CONVENTIONS, MODULES, RDF_SYNTAXES, WITHOUT_LINES
from gnd2rdf.readers.io import decode, sources, unpack
from gnd2rdf.readers.io.cutting import Cutter
from gnd2rdf.readers.io.sources import Progress, Source
from gnd2rdf.readers.io.stream import CHUNK, Stream

Part = Batch | RdfInput | Damage | Notice

# Files that are empty when all went well.
_NO_EXPORT = re.compile(r"(?i)reject[^/\\]*$|\.(?:log|err|lock|done|md|csv|tsv)$|_SUCCESS$")


def batches(
    sources: Iterable[Source],
    *,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    leave_out: Callable[[Path], bool] | None = None,
) -> Iterator[Part]:
    """Cut the sources into batches. `progress` is told of the raw bytes read since its last call.

    Raises InputError for a missing source, before anything is read, and for one that holds no records.
    In a folder or an archive, such a file is named and skipped. Files of a folder for which `leave_out`
    is true are not read.
    """
    for what, value, known in (("format", format, FORMATS), ("dialect", dialect, DIALECTS)):
        if value is not None and value not in known:
            raise InputError(f"unknown {what} {value!r}; use one of {', '.join(known)}")
    convention = MARC_CONVENTIONS.get(dialect or "")
    encoding = decode.encoding_named(encoding) if encoding else None
    reader = _InputReader(
        format, "marc" if convention else dialect, convention, encoding, progress, leave_out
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
        for inner, content in unpack.members(name, Stream(sources.chunks_of(file, self.progress)), path):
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
            format = detect_format(head, self.format)
        except NotRecords:
            if stream.fault and len(head) < 4096:
                raise NotRecords(f"{stream.fault}, and no record could be read", lost=True) from None
            raise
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
