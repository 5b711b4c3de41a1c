"""Where one record ends and the next begins, in the formats with one field a line."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import pairwise, takewhile
from typing import NamedTuple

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
class Syntax:
    """What the borders depend on in one format."""

    tag: re.Pattern[bytes]
    """Matches the start of a field's line, with the tag as its group."""
    stage_of: Callable[[bytes], Stage]
    body: re.Pattern[bytes]
    """Matches a run of lines of the last stage, each after its line end."""
    openings: tuple[bytes, ...]
    """Patterns that open a record even within a line. Each starts with plain text, which is found fast."""


class _Line(NamedTuple):
    start: int
    """Of the line itself, or of the title or comment that follows the empty line above it."""
    parted: bool
    """An empty line stands between it and the field above."""
    tag: bytes
    stage: Stage


@dataclass
class _Record:
    first: bytes = b""
    highest: bytes = b""
    tags: set[bytes] = field(default_factory=set)
    stages: set[Stage] = field(default_factory=set)

    def goes_on_after_gap(self, line: _Line, spaced: bool) -> bool:
        if line.stage == Stage.LEADER:
            return False
        if max(self.stages) <= Stage.CODES:
            return line.stage > Stage.OPENING or line.tag > self.highest
        if Stage.HEADING in self.stages:
            return line.stage == Stage.BODY and (spaced or Stage.LEADER in self.stages)
        # In PICA+, variant names stand before the heading.
        return spaced and Stage.OPENING in self.stages and line.stage >= Stage.HEADING

    def starts_anew(self, line: _Line, following: list[_Line]) -> bool:
        """Files were joined, so no empty line stands before the next record."""
        past_opening = max(self.stages) > Stage.OPENING
        if line.stage == Stage.LEADER:
            return past_opening or line.tag in self.tags
        if line.stage == Stage.OPENING:
            return past_opening and line.tag in self.tags
        block = takewhile(lambda other: not other.parted, following)
        return Stage.HEADING in self.stages and any(other.stage == Stage.HEADING for other in block)


def ends(data: bytes, syntax: Syntax) -> list[int]:
    borders = []
    for start, end in pairwise([0, *_joints(data, syntax), len(data)]):
        borders += [start, *(start + border for border in _borders(data[start:end], syntax))]
    return borders[1:]


def record_span(piece: bytes, syntax: Syntax) -> tuple[int, int]:
    """Start and end of the paragraphs from the first to the last that has a field."""
    gaps = [0, *(gap.end() for gap in _GAP.finditer(piece)), len(piece)]
    spans = [span for span in pairwise(gaps) if any(_lines(piece[slice(*span)], syntax))]
    return (spans[0][0], spans[-1][1]) if spans else (0, len(piece))


def _joints(data: bytes, syntax: Syntax) -> Iterator[int]:
    """Where a file was appended to one that lacked its final line end."""
    line = searched = 0
    for at in sorted(found.start() for opening in syntax.openings for found in re.finditer(opening, data)):
        line, searched = max(line, data.rfind(b"\n", searched, at) + 1), at
        if syntax.tag.match(data, line, min(at, line + 40)) and not data[at - 1 : at].isspace():
            yield (line := at)


def _borders(data: bytes, syntax: Syntax) -> list[int]:
    """An empty line parts records, unless the fields show that the record goes on."""
    lines = list(_lines(data, syntax))
    # Text copied from a PDF can have an empty line after every line.
    spaced = all(line.parted for line in lines[1:])
    borders = []
    record = _Record()
    for index, line in enumerate(lines):
        if not record.tags:
            anew = False
        elif line.parted:
            anew = not record.goes_on_after_gap(line, spaced)
        elif line.stage <= Stage.OPENING or (line.stage == Stage.CODES and line.tag == record.first):
            anew = record.starts_anew(line, lines[index : index + 40])
        else:
            anew = False
        if anew or (record.tags and data.startswith(b"\xef\xbb\xbf", line.start)):
            borders.append(line.start)
            record = _Record()
        record.first = record.first or line.tag
        if line.stage != Stage.LEADER:
            record.highest = max(record.highest, line.tag)
        record.tags.add(line.tag)
        record.stages.add(line.stage)
    return borders


def _lines(data: bytes, syntax: Syntax) -> Iterator[_Line]:
    """The lines with a tag. In a run of the last stage, which can be endless, the first two say all."""
    at, previous, above, after_gap = 0, 0, Stage.LEADER, None
    while line := _FILLED.search(data, at):
        text, at = line[0], line.end()
        tagged = syntax.tag.match(text)
        if not tagged and _BLANK.fullmatch(text):
            continue
        if line.start() > previous + 1 and after_gap is None:
            after_gap = line.start()
        previous = line.end()
        if found := tagged or _WINIBW_HEADER.match(text):
            stage = syntax.stage_of(found[1]) if tagged else Stage.LEADER
            yield _Line(after_gap or line.start(), after_gap is not None, found[1], stage)
            if stage == above == Stage.BODY and not after_gap and (run := syntax.body.match(data, at)):
                at = previous = run.end()
            above, after_gap = stage, None
