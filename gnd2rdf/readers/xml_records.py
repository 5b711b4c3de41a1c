"""Finds the records in XML, whatever wraps them: a collection, OAI-PMH, SRU, or nothing.

Each record is parsed by itself. So damage costs one record, and a DTD never reaches a parser.
"""

import re
from collections.abc import Iterable, Iterator

from gnd2rdf.readers.batch import Batch, Item, further
from gnd2rdf.readers.damage import Unreadable, shown
from gnd2rdf.readers.decode import decode
from gnd2rdf.readers.foreign import service_error
from gnd2rdf.readers.xml_regular import regular_fields
from gnd2rdf.records import Notice, Place, Record

END = b"\n"

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_OPAQUE = rb"(?s:<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z))"
_END_TAG = re.compile(rb"</" + _PREFIX + rb"record\s*>")
_START_TAG = re.compile(rb"<" + _PREFIX + rb"record[\s>]")
_FIELD = re.compile(
    rb"</?" + _PREFIX + rb"(?:leader|controlfield|datafield|subfield|subf|tag(?=\s+(?:id|occ)=))\b"
)
_DELETED = re.compile(rb"""status=["']deleted["'][^<>]*>\s*(?:<[^<>]*identifier>([^<]*))?""")
_ROOT = re.compile(rb"<(" + _PREFIX + rb"[A-Za-z][\w.-]*)")


def ends(data: bytes) -> list[int]:
    """After the end tag of each record with fields. OAI-PMH and SRU call their wrappers `record` too."""
    borders = []
    start = 0
    for end in _end_tags(data):
        if any(data.rfind(sign, start, end) >= 0 for sign in (b"field", b"subf", b"leader", b'"deleted"')):
            borders.append(end)
            start = end
        elif end - start > 1 << 16:
            borders.append(start := end)
    return borders


def _end_tags(data: bytes) -> Iterator[int]:
    if b"!" in data and b"<!" in data:
        tags = re.finditer(_OPAQUE + b"|(" + _END_TAG.pattern + b")", data)
        yield from (found.end() for found in tags if found[1])
        return
    at = data.find(b"record")
    while at >= 0:
        if found := _END_TAG.match(data, data.rfind(b"<", max(0, at - 43), at) % len(data)):
            yield found.end()
            at = max(at, found.end() - 6)
        at = data.find(b"record", at + 6)


def is_unclosed(head: bytes, tail: bytes) -> bool:
    """Whether the file stops between two records. A record that breaks off is reported by itself."""
    root = _ROOT.search(re.sub(_OPAQUE, b"", head))
    if not root or _FIELD.search(tail) or service_error(tail):
        return False
    if root[1].endswith(b"record"):
        return bool(re.search(rb"<[^<>]*\Z", tail) or _START_TAG.search(re.sub(_OPAQUE, b"", tail)))
    closings = (
        rb"</" + _PREFIX + rb"(?:collection|OAI-PMH|searchRetrieveResponse)\s*>|</" + re.escape(root[1])
    )
    return not re.search(closings, tail) and not re.search(rb"<" + re.escape(root[1]) + rb"[^<>]*/>", head)


def read(piece: bytes, place: Place, batch: Batch) -> Iterable[Item]:
    record = piece.lstrip()
    try:
        found = regular_fields(decode(record, batch.encoding))
    except Unreadable:
        found = None
    if found:
        return (Record("marc", found, further(place, piece[: len(piece) - len(record)])),)
    return _read_wrapped(piece, place, batch)


def _read_wrapped(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    if b"<!" in piece:
        piece = re.sub(_OPAQUE, _without_comment, piece)
    if not _FIELD.search(piece) and b"&lt;" in piece and b"field" in piece:
        # SRU's recordPacking=string.
        for entity, sign in ((b"&lt;", b"<"), (b"&gt;", b">"), (b"&quot;", b'"'), (b"&amp;", b"&")):
            piece = piece.replace(entity, sign)
    at = 0
    while field := _FIELD.search(piece, at):
        tags = [tag.start() for tag in _START_TAG.finditer(piece, at, field.start())]
        start = tags[-1] if tags else field.start()
        yield from _envelope(piece[at:start], place)
        place = further(place, piece[at:start])
        # A record that lacks its end tag reaches up to the next one.
        following = _START_TAG.search(piece, field.end())
        at = following.start() if following else len(piece)
        if closings := list(_END_TAG.finditer(piece, start, at)):
            at = closings[-1 if b"<![CDATA[" in piece[start:at] else 0].end()
        yield _record(piece[start:at], place, batch)
        place = further(place, piece[start:at])
    yield from _envelope(piece[at:], place)


def _without_comment(found: re.Match[bytes]) -> bytes:
    if not found[0].startswith(b"<!--"):
        return found[0]
    if not found[0].endswith(b"-->"):
        raise Unreadable("invalid XML", "a comment is never closed and hides all that follows; add -->")
    return b"\n" * found[0].count(b"\n")


def _record(data: bytes, place: Place, batch: Batch) -> Item:
    try:
        text = decode(data, batch.encoding)
        if found := regular_fields(text):
            return Record("marc", found, place)
        from gnd2rdf.readers.xml_careful import careful_record

        return careful_record(text, place)
    except Unreadable as error:
        return error.damage(data, place, END)


def _envelope(xml: bytes, place: Place) -> Iterator[Item]:
    """What the text between records says about records that are not there."""
    at = 0
    for found in _DELETED.finditer(xml):
        place, at = further(place, xml[at : found.start()]), found.start()
        name = (found[1] or b"a record").decode(errors="replace").strip()
        yield Notice(
            place, f"OAI-PMH reports {shown(name.rpartition('/')[2])} as deleted and gives no record"
        )
    if error := service_error(xml):
        if "noRecordsMatch" in error:
            yield Notice(place, f"{error} stands among the records")
        else:
            problem = Unreadable("service error", f"{error} stands in the place of records; fetch them again")
            yield problem.damage(b"", place, END)
    elif stray := re.search(rb"[\x1d-\x1f]|(?m:^=?\d{3}[A-Z@]? +\S)", xml):
        problem = Unreadable(
            "not a record", "records in another format stand in the XML; give them their own file"
        )
        yield problem.damage(xml[xml.rfind(b">", 0, stray.start()) + 1 :], place, END)
