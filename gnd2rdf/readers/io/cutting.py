"""Cuts a stream into batches at record borders. The borders depend on the content alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from gnd2rdf.model.records import Damage, Notice, Place
from gnd2rdf.readers import limits
from gnd2rdf.readers.batch import Batch, reader_of
from gnd2rdf.readers.damage import Unreadable
from gnd2rdf.readers.formats import WITHOUT_LINES
from gnd2rdf.readers.io.decode import UTF8, Saved, detect_encoding
from gnd2rdf.readers.io.stream import CHUNK, Stream

BATCH_RECORDS = 400

_LINE_END = re.compile(rb"[^\n](?=\n)")


@dataclass
class Cutter:
    file: str
    stream: Stream
    format: str
    encoding: str | None
    dialect: str | None
    assumed: bool
    convention: str | None
    saved: Saved
    number: int = 1
    line: int = 1

    def __post_init__(self) -> None:
        self._reader = reader_of(self.format)
        self._head = self.stream.peek(4096)

    def __iter__(self) -> Iterator[Batch | Damage | Notice]:
        data = b""
        while True:
            # A long record doubles the block, so that looking for its end takes linear time.
            data += self.stream.take(max(CHUNK, min(len(data), limits.RECORD_BYTES + CHUNK - len(data))))
            ends = self._reader.ends(data)
            if not self.stream.peek(1):
                break
            if ends and ends[-1] == len(data):
                ends.pop()
            if ends:
                yield from self._batches(data, ends)
                data = data[ends[-1] :]
            elif len(data) > limits.RECORD_BYTES:
                place = self._place()
                rest = self._skip(data)
                yield self._oversized(place, given_up=rest is None)
                if rest is None:
                    return
                data = rest
        yield from self._last(data, ends)

    def _last(self, data: bytes, ends: list[int]) -> Iterator[Batch | Damage | Notice]:
        tail = data[ends[-1] :] if ends else data
        fault = self.stream.fault
        # Old editors end a file with Ctrl-Z, and tape formats pad it with zeros.
        if not fault and (filled := tail.rstrip(b"\0\x1a \t\r\n")):
            ends.append(len(data) - len(tail) + len(filled))
        yield from self._batches(data, ends, b"" if fault or not ends else data[ends[-1] :])
        is_unclosed = getattr(self._reader, "is_unclosed", None)
        if not fault and is_unclosed and is_unclosed(self._head, data, tail):
            fault, tail = "the file ends before its document is closed", b""
        if fault:
            error = Unreadable("cut off", f"{fault}, so records may be missing from here on; fetch it again")
            yield error.damage(tail, self._place(), self._reader.END)

    def _batches(self, data: bytes, ends: list[int], rest: bytes = b"") -> Iterator[Batch | Damage | Notice]:
        if ends and len(data) > limits.RECORD_BYTES and ends[0] > limits.RECORD_BYTES:
            yield self._oversized(self._place())
            self._advance(data[: ends[0]], 1)
            data, ends = data[ends[0] :], [end - ends[0] for end in ends[1:]]
        if not ends:
            return
        if self.encoding is None and not data.isascii():
            self.encoding, remark = detect_encoding(data[: ends[-1]], self._head, self.format)
            if data[: ends[-1]].isascii():
                self.encoding = None
            elif remark:
                yield Notice(Place(self.file, 0), remark)
        parts = -(-len(ends) // BATCH_RECORDS)
        for first, after in pairwise(len(ends) * part // parts for part in range(parts + 1)):
            start = ends[first - 1] if first else 0
            own = [end - start for end in ends[first:after]]
            block = data[start : start + own[-1]]
            number, line = self.number, self.line
            self._advance(block, len(own))
            # In a document written on one line, the record's number locates it better than the line.
            has_lines = self.format not in WITHOUT_LINES and 2 * (self.line - line + 1) > len(own)
            yield Batch(
                self.file,
                self.format,
                block + rest if after == len(ends) else block,
                own,
                number,
                line if has_lines else None,
                self.encoding or UTF8,
                self.dialect,
                self.assumed,
                self.convention,
                self.saved,
            )

    def _advance(self, data: bytes, records: int) -> None:
        self.number += records
        if self.format not in WITHOUT_LINES:
            self.line += data.count(b"\n")

    def _place(self) -> Place:
        return Place(self.file, self.number, None if self.format in WITHOUT_LINES else self.line)

    def _skip(self, data: bytes) -> bytes | None:
        """Drop an oversized record and give what follows it, or None if it does not end in reach."""
        # The record's start is put before each block, so that the reader knows it is inside a record.
        opening, skipped = data[:4096].rstrip(), 0
        while skipped < limits.SEARCH_BYTES:
            # Keep the end of the block, since a border may span two. Cut at a line end, not within a line.
            kept = max(0, len(data) - 4096)
            if line_end := _LINE_END.search(data, kept, kept + 2048):
                kept = line_end.end()
            dropped, more = data[:kept], self.stream.take(CHUNK)
            self._advance(dropped, 0)
            skipped += len(dropped)
            data = data[kept:] + more
            ends = [end - len(opening) for end in self._reader.ends(opening + data) if end > len(opening)]
            if ends or not more:
                end = ends[0] if ends else len(data)
                self._advance(data[:end], 1)
                return data[end:]
        return None

    def _oversized(self, place: Place, given_up: bool = False) -> Damage:
        message = f"the record is larger than the limit of {limits.RECORD_BYTES // limits.MB} MB"
        if given_up:
            message += (
                f" and does not end within {limits.SEARCH_BYTES // limits.MB} MB, so the rest is not read"
            )
        return Damage(
            place, "too large", f"{message}; check that the file is {self.format} with its record ends"
        )
