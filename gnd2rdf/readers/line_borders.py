"""Where one record ends and the next begins, in the formats with one field a line."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import takewhile
from typing import NamedTuple

_FILLED = re.compile(rb"[^\n]+")
_BLANK = re.compile(rb"(?:[ \t\f\v]|\xc2?\xa0|\xef\xbb\xbf|[-=_*]{3})*+[-=_*]{0,2}")
_WINIBW_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?\s*(SET):\s")


class Stage(IntEnum):
    """How far into a record a tag belongs."""

    LEADER = 0
    OPENING = 1
    CODES = 2
    HEADING = 3
    BODY = 4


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
    tags: set[bytes] = field(default_factory=set)
    stages: set[Stage] = field(default_factory=set)

    def goes_on_after_gap(self, line: _Line, spaced: bool) -> bool:
        if line.stage == Stage.LEADER:
            return False
        if max(self.stages) <= Stage.CODES:
            return line.stage > Stage.OPENING or line.tag not in self.tags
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


def ends(data: bytes, tag_of: re.Pattern[bytes], stage_of: Callable[[bytes], Stage]) -> list[int]:
    """An empty line parts records, unless the fields show that the record goes on."""
    lines = list(_lines(data, tag_of, stage_of))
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
        record.tags.add(line.tag)
        record.stages.add(line.stage)
    return borders


def _lines(data: bytes, tag_of: re.Pattern[bytes], stage_of: Callable[[bytes], Stage]) -> Iterator[_Line]:
    previous, after_gap = 0, None
    for line in _FILLED.finditer(data):
        text = line[0]
        tagged = tag_of.match(text)
        if not tagged and _BLANK.fullmatch(text):
            continue
        if line.start() > previous + 1 and after_gap is None:
            after_gap = line.start()
        previous = line.end()
        if found := tagged or _WINIBW_HEADER.match(text):
            stage = stage_of(found[1]) if tagged else Stage.LEADER
            yield _Line(after_gap or line.start(), after_gap is not None, found[1], stage)
            after_gap = None
