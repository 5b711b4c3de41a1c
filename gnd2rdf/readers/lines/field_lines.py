"""What the formats with one field a line share: comments, wrapped lines and WinIBW's headers."""

import re
from collections.abc import Callable, Iterator

from gnd2rdf.model.records import Field, Notice, Place, Record
from gnd2rdf.readers.batch import Batch, Item, advanced
from gnd2rdf.readers.damage import Unreadable, quoted
from gnd2rdf.readers.fields import tidy
from gnd2rdf.readers.io.decode import decode
from gnd2rdf.readers.lines.record_borders import LineFormat, record_span

END = b"\n\n"

Row = tuple[int, str]
"""A line's number and its text."""

is_comment = re.compile(r"\s*(?:#|//|[-=_*]{3,}\s*$|Warnung:)").match
_STAMP = r"\s*(\S*:\d\d-\d\d-\d\d(?: \d\d:\d\d:\d\d)?)"
_STAMPS = {"001": "Eingabe:", "002": "nderung:", "003": "Status:"}
_TAG_LIKE = re.compile(r"\s*=?(?=\S?\S?\d\d|\d\w\d)\S{2,4}(?:/\d+)?(?:\s|\$|$)")
_SUBFIELD_MARK = re.compile(r"[$ƒ‡\x1f][0-9A-Za-z]")
# Control characters, and records in JSON or XML.
_NO_PROSE = re.compile(r'[\x00-\x08\x1b-\x1f]|\["\d{3}[A-Z@]?",|"subfields"|"LDR",|[<;](?:\w{1,40}:)?subf')
_OPENING = re.compile(r"\W*(?:LDR|LEADER|0\d\d)")
_TITLE = re.compile(r"\s*(?:[^\W\d]{4,}[^$ƒ‡]*\s|[1-9]\d*\s+[^\W\d][^$ƒ‡]*$)")
# Fields whose subfield is repeated on a line of its own, as the Aleph guides print them.
_CODE_LIST = re.compile(r"\s*(?:043|065|09\d|377)\s+(\$+\w)\s")


def read_isolating_junk(
    read: Callable[[bytes, Place, Batch], Iterator[Item]],
    format: LineFormat,
    piece: bytes,
    place: Place,
    batch: Batch,
) -> Iterator[Item]:
    """Call `read` on a piece. If it fails, read the record apart from the fieldless paragraphs around it."""
    try:
        yield from list(read(piece, place, batch))
        return
    except Unreadable:
        start, end = record_span(piece, format)
        if (start, end) == (0, len(piece)):
            raise
    for part in (piece[:start], piece[start:end], piece[end:]):
        try:
            yield from list(read(part, place, batch))
        except Unreadable as error:
            yield error.damage(part, place, END)
        place = advanced(place, part)


def numbered(piece: bytes, place: Place, batch: Batch) -> list[Row]:
    """The lines of a piece, without empty ones and comments."""
    text = decode(piece, batch.encoding).replace("\ufeff", "")
    rows = enumerate(text.split("\n"), place.line or 1)
    return [(number, line) for number, line in rows if line.strip(" \t\f\v\xa0\x1a") and not is_comment(line)]


def without_header(rows: list[Row]) -> tuple[list[Row], list[tuple[int, Field]]]:
    """Takes WinIBW's header lines out, and gives what they say as PICA3 fields with their lines."""
    rest, header = [], []
    for number, line in rows:
        if line.lstrip().startswith("SET:"):
            if found := re.search(r"(?:PPN|IDN):\s*(\w+)", line):
                header.append((number, ("797", tidy(found[1]))))
        elif line.lstrip().startswith("Eingabe:"):
            stamps = ((tag, re.search(label + _STAMP, line[:200])) for tag, label in _STAMPS.items())
            header += [(number, (tag, tidy(found[1]))) for tag, found in stamps if found]
        else:
            rest.append((number, line))
    if header and not rest:
        raise Unreadable("cut off", "a WinIBW header with no record below it; download the record again")
    return rest, header


def record(
    dialect: str, rows: list[Row], place: Place, field_of: Callable[[str], Field | None]
) -> Iterator[Item]:
    """The record in `rows`. `field_of` gives None for a line that does not start a field."""
    fields: list[Field] = []
    numbers: list[int] = []
    notices: list[Notice] = []
    wrapped: dict[int, list[str]] = {}
    above, above_number, number = [""], 0, 0
    try:
        for index, (number, line) in enumerate(rows):
            if field := field_of(line):
                fields.append(field)
                numbers.append(number)
                above, above_number = [line], number
                continue
            adjoins = bool(fields) and number == above_number + 1
            if adjoins and (more := _continuation(above[0][:200], above[-1], line)):
                above.append(more)
                wrapped[len(fields) - 1], above_number = above, number
            elif _is_remark(line, above[-1] if adjoins else "", rows[index + 1 : index + 2], number, fields):
                where = Place(place.file, place.number, number)
                notices.append(Notice(where, f"{quoted(line.strip())} is not a field; left out"))
            else:
                raise Unreadable(
                    "not a field",
                    f"{quoted(line.strip())} is not a field like the others; correct its tag or first code, "
                    "indent it if it continues the line above, or put # before it",
                )
        for index, parts in wrapped.items():
            number = numbers[index]
            fields[index] = field_of("".join(parts)) or fields[index]
    except Unreadable as error:
        error.line = number
        raise
    yield from notices[:3]
    if len(notices) > 3:
        yield Notice(notices[3].place, f"{len(notices) - 3} more lines are not fields; left out")
    if fields:
        yield Record(dialect, fields, Place(place.file, place.number, place.line and numbers[0]), numbers)


def _continuation(first: str, last: str, line: str) -> str:
    """What a line adds to the field above it, if it plainly belongs there."""
    text = line.strip()
    indented = len(line) - len(line.lstrip()) > len(first) - len(first.lstrip())
    if _SUBFIELD_MARK.match(text) or text.startswith("$$"):
        return " " + text
    if _TAG_LIKE.match(line) and _SUBFIELD_MARK.search(text[:12]):
        return ""
    if indented and " " not in text and (codes := _CODE_LIST.match(first)):
        return f" {codes[1]} {text}"
    awaits_value = _SUBFIELD_MARK.fullmatch(last.rstrip()[-2:])
    return " " + text if indented or awaits_value else ""


def _is_remark(line: str, above: str, below: list[Row], number: int, fields: list[Field]) -> bool:
    """Whether a line is prose: a title, a paragraph of its own, or a caption below a field with a code."""
    if _NO_PROSE.search(line):
        return False
    stands_alone = not above and not (below and below[0][0] == number + 1)
    # Above a record's first tag, a title may start with a count or speak of a subfield.
    if not fields and below and (stands_alone or _OPENING.match(below[0][1])) and _TITLE.match(line):
        return True
    if _SUBFIELD_MARK.search(line):
        return False
    if _TAG_LIKE.match(line):
        return not fields and bool((stands_alone and below) or re.match(r"(?:19|20)\d\d\b", line))
    return not above or (not below and bool(re.search(r"\$[49] \S+\s*$", above[-60:])))
