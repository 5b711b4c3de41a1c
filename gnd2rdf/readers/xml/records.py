"""Finds the records in XML, whatever wraps them: a collection, OAI-PMH, SRU, Aleph's X-Server, or nothing.

Each record is parsed by itself. So damage costs one record, and a DTD never reaches a parser.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from gnd2rdf.model.records import Notice, Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.batch import Batch, Item, advanced
from gnd2rdf.readers.damage import Unreadable, quoted
from gnd2rdf.readers.detection.foreign import DELETED_HEADER, SIGN_OF_RECORDS, service_error
from gnd2rdf.readers.io.decode import decode
from gnd2rdf.readers.xml.fast_path import regular_fields

END = b"\n"

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_OPAQUE = rb"(?s:<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z))"
_END_TAG = re.compile(rb"</" + _PREFIX + rb"(?:record|oai_marc)\s*>")
_START_TAG = re.compile(rb"<" + _PREFIX + rb"(?:record|oai_marc)[\s>]")
_FIELD = re.compile(
    rb"</?" + _PREFIX + rb"(?:leader|(?:control|data|fix|var|sub)field|subf|tag(?=\s+(?:id|occ)=))\b"
)
_VALUE = re.compile(rb"<" + _PREFIX + rb"(?:controlfield|fixfield|subfield|subf)\s")
_ANY_TAG = re.compile(b"(" + _END_TAG.pattern + b")|" + _START_TAG.pattern)
_CONTENT = re.compile(rb"""subf|leader|["']deleted""")
_OTHER_PAYLOAD = re.compile(
    rb"<(" + _PREFIX + rb"(?:metadata|recordData))>\s*<(?!" + _PREFIX + rb"collection\b)([\w.:-]{1,60})"
)
_ROOT = re.compile(rb"<(" + _PREFIX + rb"[A-Za-z][\w.-]*)")


def ends(data: bytes) -> list[int]:
    """The offset after each record that has fields. OAI-PMH and SRU call their wrappers `record` too."""
    borders = [0]
    for start, end in pairwise([0, *_end_tags(data)]):
        has_content = data.rfind(b"field", start, end) >= 0 or _CONTENT.search(data, start, end)
        if has_content or end - borders[-1] > 1 << 16:
            borders.append(end)
    return borders[1:]


def _end_tags(data: bytes) -> list[int]:
    if b"oai_marc" in data or (b"!" in data and re.search(rb"!(?<=<!)", data)):
        return list(_end_tags_outside_comments(data))
    # Looking for the name is three times as fast as looking for the tag.
    return [
        found.end()
        for found in re.finditer(rb"record(?:(?<=</record)|(?<=:record)())\s*>", data)
        if found[1] is None or _END_TAG.match(data, data.rfind(b"<", max(0, found.start() - 43), found.end()))
    ]


def _end_tags_outside_comments(data: bytes) -> Iterator[int]:
    for found in re.finditer(_OPAQUE + b"|(" + _END_TAG.pattern + b")", data):
        if found[1]:
            yield found.end()
        elif not found[0].endswith((b"-->", b"]]>")):
            # Within a value it was typed by mistake, and must not hide the records that follow.
            tag_before = max(0, data.rfind(b"<", 0, found.start()))
            if _VALUE.match(data, tag_before):
                yield from (tag.end() for tag in _END_TAG.finditer(data, found.start()))


def is_unclosed(head: bytes, data: bytes, tail: bytes) -> bool:
    """Whether the file, which ends with `data`, stops between two records.

    A record that breaks off in the `tail` after the last border is reported by itself.
    """
    root = _ROOT.search(re.sub(_OPAQUE, b"", head))
    if not root or _FIELD.search(tail.replace(b"&lt;", b"<")) or service_error(tail):
        return False
    tail = re.sub(_OPAQUE, b"", tail)
    if re.search(rb"<[^<>]*\Z", tail):
        return True
    if root[1].endswith((b"record", b"oai_marc")):
        return bool(_START_TAG.search(tail) and not _END_TAG.search(tail))
    names = _PREFIX + rb"(?:collection|OAI-PMH|searchRetrieveResponse)|" + re.escape(root[1])
    tags = re.findall(rb"</?(?:" + names + rb")(?:[\s/][^<>]*)?>", data)
    return not (tags and (tags[-1].startswith(b"</") or tags[-1].endswith(b"/>")))


def read(piece: bytes, place: Place, batch: Batch) -> Iterable[Item]:
    record = piece.lstrip()
    try:
        found = regular_fields(decode(record, batch.encoding))
    except Unreadable:
        found = None
    if found:
        return (Record("marc", found, advanced(place, piece[: len(piece) - len(record)])),)
    return _read_wrapped(piece, place, batch)


def _read_wrapped(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    if b"<!" in piece:
        piece = re.sub(_OPAQUE, _as_text, piece)
    if not _FIELD.search(piece) and b"&lt;" in piece and b"field" in piece:
        # SRU's recordPacking=string.
        for entity, sign in ((b"&lt;", b"<"), (b"&gt;", b">"), (b"&quot;", b'"'), (b"&amp;", b"&")):
            piece = piece.replace(entity, sign)
    at = 0
    while field := _FIELD.search(piece, at):
        tags = [tag.start() for tag in _START_TAG.finditer(piece, at, field.start())]
        start = tags[-1] if tags else field.start()
        envelope, is_deleted = _without_own_header(piece[at:start])
        yield from _envelope(envelope, place)
        place = advanced(place, piece[at:start])
        # A record that lacks its end tag reaches up to the next one.
        border = _ANY_TAG.search(piece, field.end())
        at = len(piece) if not border else border.end() if border[1] else border.start()
        item = _record(piece[start:at], place, batch)
        if is_deleted and isinstance(item, Record):
            _mark_deleted(item)
        yield item
        place = advanced(place, piece[start:at])
    yield from _envelope(piece[at:], place)


def _without_own_header(xml: bytes) -> tuple[bytes, bool]:
    """The text before a record, cut at its OAI-PMH header if that says "deleted"; and whether it does."""
    if b"deleted" in xml and (headers := list(DELETED_HEADER.finditer(xml))):
        start = headers[-1].start()
        if not _END_TAG.search(xml, start):
            return xml[:start], True
    return xml, False


def _mark_deleted(record: Record) -> None:
    """Aleph and others send a deleted record whole, and say so only in the header."""
    if record.dialect == "pica":
        if all(tag != "008@" for tag, _ in record.fields):
            record.fields.append(fields.pica_field("008@", [("a", "zd")]))
        return
    leader = next((content for tag, content in record.fields if tag == "LDR"), "00000nz  a2200000n  4500")
    if leader[5] not in "dsx":
        others = [field for field in record.fields if field[0] != "LDR"]
        record.fields = [("LDR", f"{leader[:5]}d{leader[6:]}"), *others]


def _as_text(found: re.Match[bytes]) -> bytes:
    """Replace a comment by its line ends, and a CDATA section by its escaped text."""
    is_comment = found[0].startswith(b"<!--")
    what, closing = ("a comment", "-->") if is_comment else ("a CDATA section", "]]>")
    if not found[0].endswith(closing.encode()):
        raise Unreadable("invalid XML", f"{what} is never closed and hides what follows; add {closing}")
    if is_comment:
        return b"\n" * found[0].count(b"\n")
    text = found[0].removeprefix(b"<![CDATA[").removesuffix(b"]]>")
    return text.replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")


def _record(data: bytes, place: Place, batch: Batch) -> Item:
    try:
        text = decode(data, batch.encoding)
        if found := regular_fields(text):
            return Record("marc", found, place)
        from gnd2rdf.readers.xml.parser import careful_record

        return careful_record(text, place, batch.dialect)
    except Unreadable as error:
        return error.damage(data, place, END)


def _envelope(xml: bytes, place: Place) -> Iterator[Item]:
    """Report the deletions, service errors and foreign records in the text between records."""
    at = 0
    for found in DELETED_HEADER.finditer(xml):
        place, at = advanced(place, xml[at : found.start()]), found.start()
        name = (found[1] or b"a record").decode(errors="replace").strip()
        yield Notice(
            place, f"OAI-PMH reports {quoted(name.rpartition('/')[2])} as deleted and gives no record"
        )
    if error := service_error(xml):
        if "noRecordsMatch" in error:
            yield Notice(place, f"{error} stands among the records")
        else:
            problem = Unreadable("service error", f"{error} stands in the place of records; fetch them again")
            yield problem.damage(b"", place, END)
    elif (payload := _OTHER_PAYLOAD.search(xml)) and xml.find(b"</" + payload[1], payload.end()) > 0:
        message = f"a record in another format ({quoted(payload[2].decode())}) stands among the records"
        yield Unreadable("not a record", f"{message}; fetch it as MARC21-xml").damage(b"", place, END)
    elif stray := SIGN_OF_RECORDS.search(xml):
        problem = Unreadable(
            "not a record", "records in another format stand in the XML; give them their own file"
        )
        yield problem.damage(xml[xml.rfind(b">", 0, stray.start()) + 1 :], place, END)
