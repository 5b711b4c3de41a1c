"""A run of `resolve`: tells records, tables and texts apart, and has each searched and copied."""

import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, cast

from gnd2rdf.errors import InputError
from gnd2rdf.model.records import Damage, Notice, Place
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.readers import limits
from gnd2rdf.readers.damage import NotRecords
from gnd2rdf.readers.detection import foreign
from gnd2rdf.readers.detection.serialisation import HEAD, detect_format
from gnd2rdf.readers.formats import MODULES
from gnd2rdf.readers.io import decode, sources, unpack
from gnd2rdf.readers.io.stream import Stream, StreamFault
from gnd2rdf.readers.tables import Table, is_workbook, read_table
from gnd2rdf.resolving import tables, texts
from gnd2rdf.resolving.files import File
from gnd2rdf.resolving.occurrences import IdCounts, Occurrence
from gnd2rdf.resolving.records import ResolveRecords
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.writers.files import open_output, open_raw
from gnd2rdf.writers.records.output import Written, write_records

Report = Callable[[list[Occurrence]], None]

_SEPARATOR = re.compile("[\x1d-\x1f]")
_CONTROL = re.compile("[\x00-\x08]")
_NO_ID = "no GND id found; for bare ids in a table, name their column with --column"


@dataclass
class Run:
    store: Store | None
    settings: Settings
    counts: IdCounts
    report: Report
    """Gets the occurrences, a batch at a time, in the order of the input."""
    column: str | None = None
    sheet: str | None = None
    progress: Callable[[int], None] | None = None

    def check(self, file: File) -> None:
        """Raises InputError for a file that the user named and that cannot be read."""
        source = file.source
        if isinstance(source, runner.RecordsInMemory):
            self._records(source, None)
            return
        name, path = sources.name_of(source), sources.path_of(source)
        if file.copy and file.is_in_folder:
            Path(file.copy).parent.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            try:
                opened = stack.enter_context(path.open("rb")) if path else sources.open_file(source)
            except OSError as error:
                self._refuse(name, NotRecords(str(error.strerror), lost=True), file.member)
                return
            stream = Stream(sources.chunks_of(cast(BinaryIO, opened), self.progress))
            is_copied = self._file(name, stream, path if path and path.is_file() else None, file)
        if file.copy and path and not is_copied:
            # The copy of a folder is whole, with its images and all else that has no id to replace.
            with path.open("rb") as original, open_raw(file.copy) as copy:
                shutil.copyfileobj(original, copy)

    def _file(self, name: str, stream: Stream, path: Path | None, file: File) -> bool:
        """Whether its copy was written."""
        is_book = is_workbook(stream.peek(HEAD))
        is_copied = False
        for inner, content in [(name, stream)] if is_book else unpack.members(name, stream, path):
            can_be_copied = not is_book and inner == name
            if file.copy and not (can_be_copied or file.member):
                remedy = (
                    "a workbook cannot be written; save the sheet as CSV" if is_book else "unpack it first"
                )
                raise InputError(f"{name}: cannot be copied with --update: {remedy}")
            among_others = file.member or inner != name
            try:
                if isinstance(content, NotRecords):
                    raise content
                self._content(inner, content, file.copy if can_be_copied else None, among_others)
                self.counts.files += 1
                is_copied = can_be_copied
            except (NotRecords, InputError) as refusal:
                self._refuse(inner, refusal, among_others)
        return is_copied

    def _refuse(self, name: str, refusal: NotRecords | InputError, among_others: bool) -> None:
        cause = str(refusal).removeprefix(f"{name}: ")
        is_loss = not isinstance(refusal, NotRecords) or refusal.lost
        if isinstance(refusal, InputError) and (not among_others or self.settings.strict):
            raise refusal
        if not among_others or (is_loss and self.settings.strict):
            raise InputError(f"{name}: {cause}") from None
        place, message = Place(name, 0), f"skipped: {cause}"
        self.counts.report(Damage(place, "unreadable file", message) if is_loss else Notice(place, message))

    def _content(self, name: str, stream: Stream, copy: str | None, among_others: bool) -> None:
        head, before = stream.peek(HEAD), self.counts.statuses.total()
        if is_workbook(head):
            self._tables(self._tables_in(name, stream, among_others), b"", None)
        else:
            self._text_or_records(name, stream, head, copy, among_others)
        if self.counts.statuses.total() == before and not among_others:
            self.counts.report(Notice(Place(name, 0), "no GND id found" if self.column else _NO_ID))

    def _text_or_records(
        self, name: str, stream: Stream, head: bytes, copy: str | None, among_others: bool
    ) -> None:
        named = self.settings.encoding and decode.encoding_named(self.settings.encoding)
        wide = decode.saved_as(head, named).wide
        text = head.decode(wide or decode.UTF8, "replace").removeprefix("\ufeff")
        narrow = text.encode() if wide else head.removeprefix(b"\xef\xbb\xbf")
        kind = texts.kind_of(text)
        may_be_table = kind != "markup" and not text.lstrip().startswith(("{", "["))
        if kind not in ("list", "beacon") and self._are_records(narrow, text if may_be_table else ""):
            self._records(cast(BinaryIO, _Named(name, stream)), copy)
            return
        _refuse_if_no_text(narrow, text, stream)
        is_headed = kind == "text" and tables.may_have_gnd_heading(text[:8192])
        if (
            may_be_table
            and (self.column or is_headed)
            and (found := self._tables_in(name, stream, among_others))
        ):
            self._tables(found, stream.peek(limits.TABLE_BYTES), copy)
            return
        codec = wide or (named if named and named != decode.MARC8 else decode.UTF8)
        self._text(texts.TextFile(name, kind, codec, self.store), stream, copy, narrow)

    def _are_records(self, head: bytes, table: str) -> bool:
        try:
            format = detect_format(head, self.settings.format)
        except NotRecords:
            if self.settings.format:
                raise
            return False
        if self.settings.format:
            return format in MODULES
        if format == "lines" and self.column and self.column in table.partition("\n")[0]:
            return False  # a table whose rows begin with numbers
        # TEI has status="deleted" too, which otherwise is the sign of an OAI-PMH list.
        return format in MODULES and not (format == "marcxml" and re.search(rb"<TEI[\s>]", head[:4096]))

    def _records(self, source: runner.Source, copy: str | None) -> None:
        name = None if isinstance(source, runner.RecordsInMemory) else sources.name_of(source)
        work = ResolveRecords(self.store, name if copy else None)

        def batches() -> Iterator[Written]:
            with closing(runner.run([source], work, self.settings, self.counts)) as results:
                for occurrences, written in results:
                    self._found(occurrences)
                    yield written

        if copy:
            write_records(batches(), copy)
        else:
            for _ in batches():
                pass

    def _tables_in(self, name: str, stream: Stream, among_others: bool) -> list[tuple[Table, tables.Columns]]:
        """Empty for a text that is no table with a column of ids, unless the user said that it is one."""
        data, encoding = stream.peek(limits.TABLE_BYTES + 1), self.settings.encoding
        if stream.fault:
            raise NotRecords(f"{stream.fault}; fetch it again", lost=True)
        is_book = is_workbook(data)
        try:
            if self.column:
                table = read_table(data, name, self.column, encoding, sheet=self.sheet)
                return [(table, {table.column(self.column): True})]
            found = tables.tables_with_ids(data, name, encoding)
        except InputError as error:
            if is_book or (self.column and not among_others):
                raise
            message = f"read as text, in which a bare number is no id: {str(error).removeprefix(f'{name}: ')}"
            self.counts.report(Notice(Place(name, 0), message))
            return []
        return found if is_book or any(any(columns.values()) for _, columns in found) else []

    def _tables(self, found: list[tuple[Table, tables.Columns]], data: bytes, copy: str | None) -> None:
        for table, columns in found:
            file = tables.TableFile(table, columns, self.store, to_copy=bool(copy))
            for occurrences in file.occurrences():
                self._found(occurrences)
            if copy:
                with open_output(copy) as output:
                    output.write(file.copy(data))

    def _text(self, file: texts.TextFile, stream: Stream, copy: str | None, head: bytes) -> None:
        before = self.counts.statuses.total()
        with open_output(copy) if copy else nullcontext() as output:
            try:
                for occurrences in file.occurrences(stream.chunks(), output):
                    self._found(occurrences)
            except StreamFault as fault:
                raise NotRecords(f"{fault}; fetch it again", lost=True) from None
            except UnicodeError:
                raise NotRecords(f"not valid as {file.codec}; check --encoding", lost=True) from None
            if self.counts.statuses.total() == before:
                _refuse_failed_download(head)
        if file.without_id:
            place = Place(file.name, file.first_without_id, file.first_without_id)
            more = f" (and {file.without_id - 1:,} more)" if file.without_id > 1 else ""
            self.counts.report(Notice(place, f"an identifier of the type GND holds no GND id{more}"))

    def _found(self, occurrences: list[Occurrence]) -> None:
        self.counts.count(occurrences)
        self.report(occurrences)


def _refuse_if_no_text(head: bytes, text: str, stream: Stream) -> None:
    if not text.strip("\0 \t\r\n"):
        raise NotRecords(stream.fault or "the file is empty; export it again, or delete it", lost=True)
    try:
        foreign.refuse_binary(head)
    except NotRecords as refusal:
        cause = re.sub(", not records.*", ", which cannot be searched for ids", str(refusal))
        raise NotRecords(cause, lost=refusal.lost) from None
    # Records that were not recognised may have a directory, which an id of another length would break.
    controls = len(_CONTROL.findall(text))
    if _SEPARATOR.search(text) or (controls and 10 * (controls + text.count("\ufffd")) > len(text)):
        raise NotRecords("binary data in no known format; if these are records, name the format with --from")


def _refuse_failed_download(head: bytes) -> None:
    """A saved error has no stale id, and must not pass for data that is sound."""
    error = foreign.service_error(head)
    if foreign.is_http_status(head.strip().partition(b"\n")[0].strip()) or (error and "HTML" not in error):
        raise NotRecords(f"{error or 'an HTTP error'}, not data; fetch it again", lost=True)


class _Named:
    """A stream that was looked into, as an open file for the pipeline. A fault of the stream is passed on."""

    def __init__(self, name: str, stream: Stream) -> None:
        self.name, self._chunks = name, stream.chunks()

    def read(self, _size: int) -> bytes:
        return next(self._chunks, b"")
