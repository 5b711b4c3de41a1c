"""MARC 21 and PICA+ in JSON: one record, an array of them, or one on each line.

A record is found by how it starts, not by counting brackets, so damage costs one record.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator

from gnd2rdf.model.records import Notice, Place
from gnd2rdf.readers.batch import Batch, Item, advanced
from gnd2rdf.readers.damage import Unreadable, cut_off, quoted
from gnd2rdf.readers.detection.foreign import SIGN_OF_RECORDS
from gnd2rdf.readers.io.decode import decode
from gnd2rdf.readers.json.layouts import record_of

END = b"\n"

_SCALAR = rb'(?:"(?:[^"\\\n]|\\.){0,300}+"|[\w.+-]{1,40}+)'
# What a database or a service puts before the fields: "_id": {"$oid": "…"}.
_MEMBER = b"(?:" + _SCALAR + rb"|\{[^\[\]{}]{0,300}+\}|\[[^\[\]{}]{0,300}+\])"
# Neither form can occur within a string, where the quotes would be escaped.
_OBJECT = rb'\{(?:\s*+"[\w@-]{1,40}"\s*+:\s*+' + _MEMBER + rb'\s*+,){0,8}?\s*+"(?:leader|fields)"\s*+:'
RECORD_START = re.compile(rb'\[\s*+\[\s*+"\w{3}|' + _OBJECT)
_KEY = rb'"(?:_id|record|records|collection)"\s*:\s*' + _SCALAR + b"?"
_BETWEEN = re.compile(rb"(?:[\s,\[\]{}]|\xef\xbb\xbf|" + _KEY + rb")*+")
_FIELD = re.compile(rb'"(?:\d{3}[A-Z@]?|LDR|subfields|leader|fields)"')
_FIELDS_KEY = re.compile(rb'"fields"\s*:\s*\Z')


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Python's decoder would keep only the last value of a repeated key."""
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise Unreadable(
            "invalid JSON", f"an object has the key {quoted(key)} twice; give each its own object"
        )
    return result


_DECODER = json.JSONDecoder(strict=False, object_pairs_hook=_object)


def ends(data: bytes) -> list[int]:
    # Past the last quote no record starts, and there may be nothing but brackets.
    starts = [found.start() for found in RECORD_START.finditer(data, 0, data.rfind(b'"') + 64)]
    # An array of fields as the value of "fields" belongs to the object around it.
    return [start for start in starts if not _FIELDS_KEY.search(data, max(0, start - 60), start)][1:]


def is_unclosed(head: bytes, data: bytes, tail: bytes) -> bool:
    """Whether an array of records stops between two of them."""
    first, last = RECORD_START.search(head), RECORD_START.search(tail)
    if not first or not last or head[: first.start()].strip() != b"[":
        return False
    try:
        text = tail[last.start() :].decode("latin-1")
        rest = text[_DECODER.raw_decode(text)[1] :]
    except (ValueError, RecursionError, Unreadable):
        return False
    # A record with no comma or bracket before it is a file of its own that was appended.
    before = data[: len(data) - len(tail) + last.start()].rstrip()
    return not rest.strip(" \t\n,[{") and (not before or before.endswith((b",", b"[")))


def read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    found = RECORD_START.search(piece)
    start = found.start() if found else len(piece)
    yield from _between(piece[:start], place, wrapper=bool(found))
    if not found:
        return
    place, piece = advanced(place, piece[:start]), piece[start:]
    size = len(piece)
    try:
        # Latin-1 keeps the offsets of the bytes, and leaves damage after the record for later.
        value, size = _value(piece.decode("latin-1"), place)
        if not piece[:size].isascii():
            value = _value(decode(piece[:size], batch.encoding), place)[0]
        if _FIELD.search(piece, size) and piece[size:].lstrip(b" \t\n,").startswith(b'["'):
            size = len(piece)
            raise Unreadable("invalid JSON", "fields follow the end of the record; correct the brackets")
        yield record_of(value, place)
    except Unreadable as error:
        yield error.damage(piece[:size].rstrip(b" \t\n,"), place, END)
    yield from _between(
        piece[size:], advanced(place, piece[:size]), wrapper=piece[size:].lstrip()[:1] == b"]"
    )


def _value(text: str, place: Place) -> tuple[object, int]:
    try:
        return _DECODER.raw_decode(text)
    except RecursionError:
        raise Unreadable("too deep", "arrays or objects are nested deeper than any record has them") from None
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            raise cut_off() from None
        near = (
            text[max(0, error.pos - 20) : error.pos + 20]
            .encode("latin-1", "replace")
            .decode(errors="replace")
        )
        message = f"invalid JSON near {quoted(' '.join(near.split()))}: {error.msg.lower()}; correct it"
        raise Unreadable("invalid JSON", message, place.line and place.line + error.lineno - 1) from None
    except ValueError:
        raise Unreadable("invalid JSON", "a number with thousands of digits; remove it") from None


def _between(data: bytes, place: Place, wrapper: bool) -> Iterator[Item]:
    """Report text outside the records. With `wrapper`, an enclosing object is allowed there."""
    known = _BETWEEN.match(data)
    if not known or known.end() == len(data):
        return
    place = advanced(place, data[: known.end()])
    text = quoted(data[known.end() :][:200].decode(errors="replace").strip().partition("\n")[0])
    if wrapper and not (_FIELD.search(data) or SIGN_OF_RECORDS.search(data)):
        if not data.lstrip().startswith((b"{", b"]", b"#")):
            yield Notice(place, f"{text} is not a record; left out")
        return
    error = Unreadable("not a record", f"{text} is not the start of a MARC 21 or PICA+ record; correct it")
    yield error.damage(data.strip(b" \t\n,"), place, END)
