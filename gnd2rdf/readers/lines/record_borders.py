"""Where one record ends and the next begins, in the formats with one field a line."""

import re
from codecs import BOM_UTF8
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

_LONG = 5000
"""After this many lines only `plain_border` is looked for, so that an endless record is refused quickly."""

_FILLED = re.compile(rb"[^\n]+")
_BLANK = re.compile(rb"(?:[ \t\f\v]|\xc2?\xa0|\xef\xbb\xbf|[-=_*]{3})*+[-=_*]{0,2}")
_GAP = re.compile(rb"\n(?:[ \t]*+\n)++")
WINIBW_OPENING = rb"SET: S\d+ \["
_WINIBW_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?\s*(SET):\s")


class Stage(IntEnum):
    """How far into a record a tag belongs."""

    LEADER = 0
    OPENING = 1
    CODES = 2
    HEADING = 3
    BODY = 4


@dataclass(frozen=True)
class LineFormat:
    """The patterns by which the records of one line format are told apart."""

    tag: re.Pattern[bytes]
    """Matches the start of a field's line, with the tag as its group."""
    stage_of: Callable[[bytes], Stage]
    body: bytes
    """The pattern of the tags of the last stage."""
    openings: tuple[bytes, ...]
    """Patterns that open a record even within a line. Each starts with plain text, which is found fast."""

    @cached_property
    def plain_border(self) -> re.Pattern[bytes]:
        """Matches up to the start of a record that can be recognised without the lines above it."""
        after_gap = rb"(?:[ \t]*+\n)(?=[ \t]*+\S(?s:.{5}))(?![ \t]*+" + self.body + b")"
        return re.compile(rb"\n(?:" + after_gap + b"|(?=" + b"|".join([BOM_UTF8, *self.openings]) + b"))")


class _Line(NamedTuple):
    start: int
    """The offset of the line, or of a title or comment between it and the empty line above."""
    gap_above: bool
    """An empty line stands between it and the field above."""
    tag: bytes
    """Empty for a line that is no field."""
    stage: Stage


@dataclass
class _Record:
    first: bytes = b""
    highest: bytes = b""
    tags: set[bytes] = field(default_factory=set)
    stages: set[Stage] = field(default_factory=set)

    def add(self, line: _Line) -> None:
        self.first = self.first or line.tag
        if line.stage != Stage.LEADER:
            self.highest = max(self.highest, line.tag)
        self.tags.add(line.tag)
        self.stages.add(line.stage)

    def goes_on_after_gap(self, line: _Line, spaced: bool) -> bool:
        if line.stage == Stage.LEADER:
            return False
        if max(self.stages) <= Stage.CODES:
            return line.stage > Stage.OPENING or line.tag > self.highest
        if Stage.HEADING in self.stages:
            return line.stage == Stage.BODY and (spaced or Stage.LEADER in self.stages)
        # In PICA+, variant names stand before the heading.
        return spaced and Stage.OPENING in self.stages and line.stage >= Stage.HEADING

    def starts_anew(self, line: _Line, following: Iterator[_Line]) -> bool:
        """Whether a line starts a record though no empty line precedes it, as in concatenated files."""
        past_opening = max(self.stages) > Stage.OPENING
        if line.stage == Stage.LEADER:
            return past_opening or line.tag in self.tags
        if line.stage == Stage.OPENING:
            return past_opening and line.tag in self.tags
        block = takewhile(lambda other: not other.gap_above, following)
        return Stage.HEADING in self.stages and any(other.stage == Stage.HEADING for other in block)


def ends(data: bytes, format: LineFormat) -> list[int]:
    borders = []
    for start, end in pairwise([0, *_joints(data, format), len(data)]):
        borders += [start, *(start + border for border in _borders(data[start:end], format))]
    return borders[1:]


def record_span(piece: bytes, format: LineFormat) -> tuple[int, int]:
    """Start and end of the paragraphs from the first to the last that has a field."""
    gaps = [0, *(gap.end() for gap in _GAP.finditer(piece)), len(piece)]
    spans = [span for span in pairwise(gaps) if any(_fields(piece[slice(*span)], format, 0, _LONG))]
    return (spans[0][0], spans[-1][1]) if spans else (0, len(piece))


def _joints(data: bytes, format: LineFormat) -> Iterator[int]:
    """The offsets where a file was appended to one that lacked its final line end."""
    line = searched = 0
    for at in sorted(found.start() for opening in format.openings for found in re.finditer(opening, data)):
        line, searched = max(line, data.rfind(b"\n", searched, at) + 1), at
        if format.tag.match(data, line, min(at, line + 40)) and not data[at - 1 : at].isspace():
            yield (line := at)


def _borders(data: bytes, format: LineFormat) -> Iterator[int]:
    """The offsets where records start: after an empty line, unless the fields show that one goes on."""
    # Text copied from a PDF can have an empty line after every line.
    spaced = all(line.gap_above for line in islice(_fields(data, format, 0, _LONG), 1, None))
    lines, record, length, body = _lines(data, format, 0), _Record(), 0, Stage.BODY
    while line := next(lines, None):
        if (length := length + 1) > _LONG:
            if not (found := format.plain_border.search(data, line.start)):
                return
            yield found.end()
            lines, record, length = _lines(data, format, found.end()), _Record(), 0
        elif line.tag:
            # Most lines go on with the body of a record. EF starts a byte order mark.
            if (
                line.stage is body
                and body in record.stages
                and not (line.gap_above or data[line.start] == 0xEF)
            ):
                continue
            if record.tags and _opens_another(line, record, spaced, data, format):
                yield line.start
                record, length = _Record(), 0
            record.add(line)


def _opens_another(line: _Line, record: _Record, spaced: bool, data: bytes, format: LineFormat) -> bool:
    if data.startswith(BOM_UTF8, line.start):
        return True
    if line.gap_above:
        return not record.goes_on_after_gap(line, spaced)
    if line.stage <= Stage.OPENING or (line.stage == Stage.CODES and line.tag == record.first):
        return record.starts_anew(line, _fields(data, format, line.start, 40))
    return False


def _fields(data: bytes, format: LineFormat, start: int, lines: int) -> Iterator[_Line]:
    return (line for line in islice(_lines(data, format, start), lines) if line.tag)


def _lines(data: bytes, format: LineFormat, start: int) -> Iterator[_Line]:
    previous, after_gap = start, None
    for line in _FILLED.finditer(data, start):
        text = line[0]
        tagged = format.tag.match(text)
        if tagged or not _BLANK.fullmatch(text):
            if line.start() > previous + 1 and after_gap is None:
                after_gap = line.start()
            previous = line.end()
        if found := tagged or _WINIBW_HEADER.match(text):
            stage = format.stage_of(found[1]) if tagged else Stage.LEADER
            yield _Line(after_gap or line.start(), after_gap is not None, found[1], stage)
            after_gap = None
        else:
            yield _Line(line.start(), False, b"", Stage.BODY)
