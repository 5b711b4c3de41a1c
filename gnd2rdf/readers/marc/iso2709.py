"""MARC 21 in ISO 2709. The terminators are trusted; the lengths are often wrong after an edit."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, pairwise
from struct import Struct

from gnd2rdf.model.records import SUBFIELD, Field, Notice, Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.batch import Batch, Item
from gnd2rdf.readers.damage import Unreadable, cut_off, quoted
from gnd2rdf.readers.detection.foreign import SIGN_OF_RECORDS
from gnd2rdf.readers.io.decode import ASSUMED, MARC8, UTF8, decode, detect_encoding

END = b"\x1d"

_END = re.compile(rb"\x1d[\s\x1d]*")
_LEADER = re.compile(rb"\d{5}[a-z][a-z][ -~]{2}[ a]22[\d ]{5}[ -~]{3}45[ 0]{2}(?=\w{3}\d{9})")
_REGULAR_LEADER = re.compile(rb"\d{5}[a-z]{2}[a-z ]{3}22\d{5}[0-9a-z ]{3}4500")
_ENTRY_MAP = re.compile("[4-9][5-9]0").match
_CONTROL = "(?:[!-~][ -~]*+\x1e)*"
_REGULAR = re.compile(f"({_CONTROL})(?:[0-9a-z ][0-9a-z ]{fields.TIDY_SUBFIELDS}\x1e)*\x1d[\r\n]*")
_CONTROL_TAGS = {b"%03d" % number: f"{number:03}" for number in range(1, 10)}
_DATA_TAGS = {b"%03d" % number: f"{number:03}" for number in range(10, 1000)}


def ends(data: bytes) -> list[int]:
    found, end = [], 0
    # `find` passes over a record several times as fast as a pattern's search.
    while (start := data.find(END, end)) >= 0 and (match := _END.match(data, start)):
        found.append(end := match.end())
    return found


def read(piece: bytes, place: Place, batch: Batch) -> Iterable[Item]:
    if found := regular_fields(piece, batch.encoding):
        return (Record("marc", found, place),)
    return _read_carefully(piece, place, batch.encoding)


@lru_cache(maxsize=256)
def _directory(entries: int) -> Struct:
    return Struct("3s4x5s" * entries)


def regular_fields(piece: bytes, encoding: str) -> list[Field] | None:
    """The fast path: the fields of a record that needs no repair, else None."""
    base = piece.find(b"\x1e")
    count, rest = divmod(base - 24, 12)
    if rest or not 0 < count < 2000 or not _REGULAR_LEADER.match(piece):
        return None
    try:
        body = decode(piece[base + 1 :], encoding)
    except Unreadable:
        return None
    regular = _REGULAR.fullmatch(body)
    if not regular:
        return None
    contents = body.split("\x1e")
    entries = _directory(count).unpack_from(piece, 24)
    starts = entries[1::2]
    if len(contents) != count + 1 or tuple(sorted(starts)) != starts:
        return None
    controls = 2 * regular[1].count("\x1e")
    try:
        tags = [_CONTROL_TAGS[tag] for tag in entries[:controls:2]]
        tags += map(_DATA_TAGS.__getitem__, entries[controls::2])
    except KeyError:
        return None
    if " \x1e" in regular[1] and not fields.is_verbatim():
        # The 008 of a title record mostly ends in blanks.
        contents[: controls // 2] = map(str.rstrip, contents[: controls // 2])
    if not body.isascii():
        contents = fields.composed(contents)
    return [("LDR", fields.regular_leader(piece[:24].decode())), *zip(tags, contents, strict=False)]


def _read_carefully(piece: bytes, place: Place, encoding: str) -> Iterator[Item]:
    piece = piece.strip().removeprefix(b"\xef\xbb\xbf")
    # A leader in mid-piece: a title line or a record that was cut off stands before it.
    starts = [found.start() for found in _LEADER.finditer(piece) if found.start() > 3]
    for start, end in zip([0, *starts], [*starts, len(piece)], strict=True):
        part = piece[start:end]
        if end < len(piece) and _is_title(part):
            yield Notice(place, f"{quoted(part.decode(errors='replace').strip())} is not a record; left out")
        elif part.strip(b"\x1d"):
            try:
                yield Record("marc", careful_fields(part, encoding), place)
            except Unreadable as error:
                yield error.damage(part, place, END)


def _is_title(text: bytes) -> bool:
    return (
        text.endswith((b"\n", b"\r")) and not re.search(rb"\d{12}", text) and not SIGN_OF_RECORDS.search(text)
    )


def careful_fields(record: bytes, encoding: str) -> list[Field]:
    body = record.rstrip(b"\x1d \t\r\n")
    head, *contents = body.removesuffix(b"\x1e").split(b"\x1e")
    # Either terminator at the end will do, if the directory then lists all fields.
    if not contents or not (END in record or body.endswith(b"\x1e")):
        raise cut_off()
    if not body.endswith(b"\x1e") and head[-9:-5] != b"%04d" % (len(contents[-1]) + 1):
        raise cut_off()
    leader, tags = _leader_and_tags(head, contents)
    if (encoding == UTF8 or encoding.startswith(ASSUMED)) and _is_marc8(record):
        encoding = MARC8
    result = [("LDR", fields.leader(leader))]
    for tag, position in tags:
        text = decode(contents[position], encoding)
        if SUBFIELD in text or (tag.isdigit() and tag >= "010" and len(text) <= 2):
            result.append(fields.data_field(tag, text.partition(SUBFIELD)[0], fields.subfields_in(text)))
        else:
            result.append(fields.control_field(tag, text))
    return result


def _is_marc8(record: bytes) -> bool:
    """Whether a record in a UTF-8 file is MARC-8: it has escapes, or its leader and bytes both say so."""
    if record.isascii():
        return bool(re.search(rb"\x1b[$(),\-bgps]", record))
    return detect_encoding(record, b"", "iso2709") == (ASSUMED + MARC8, "")


def _leader_and_tags(head: bytes, contents: list[bytes]) -> tuple[str, list[tuple[str, int]]]:
    """The leader, and the tag of each directory entry with the position of its field."""
    text = head.decode("latin-1")
    starts = list(accumulate((len(content) + 1 for content in contents), initial=0))
    # Past the limits of the format, some programs let the numbers grow wider, and some say so in the leader.
    length, start = (int(digit) for digit in text[20:22]) if _ENTRY_MAP(text, 20) else (4, 5)
    grown = [3 + max(length, len(str(b - a))) + max(start, len(str(a))) for a, b in pairwise(starts)]
    widths = grown if len(text) >= 24 + sum(grown) else [12] * len(contents)
    size = len(text) - sum(widths)
    if not 18 <= size <= 28:
        raise Unreadable(
            "invalid directory",
            f"the directory lists {max(0, len(text) - 24) // 12} fields, but the record has {len(contents)}; "
            "a part of it is missing, so export or download it again",
        )
    offsets = list(accumulate(widths, initial=size))
    entries = [text[offset : offset + width] for offset, width in zip(offsets, widths, strict=False)]
    # The directory may list the fields in another order than they stand in.
    position = {f"{offset:0{start}}": index for index, offset in enumerate(starts[:-1])}
    order = [position.get(entry[-start:], -1) for entry in entries]
    if sorted(order) != list(range(len(entries))):
        order = list(range(len(entries)))
    return text[:size], [(entry[:3], index) for entry, index in zip(entries, order, strict=True)]
