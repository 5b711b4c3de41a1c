"""Changes to a record, made within the bytes that it was read from. All other bytes stay as they are."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from unicodedata import is_normalized, normalize

from gnd2rdf.model.records import SUBFIELD, Change, Field, Record, changed_fields
from gnd2rdf.pipeline.pieces import Piece
from gnd2rdf.readers.io.decode import ASSUMED, MARC8, UTF8
from gnd2rdf.readers.json.records import RECORD_START
from gnd2rdf.readers.lines.field_lines import is_comment
from gnd2rdf.writers.records import FORMATS, Unwritable, record_text
from gnd2rdf.writers.records.json import as_arrays

Span = tuple[int, int]
Edit = tuple[Record, list[Change]]
"""A record as its source spells it, and the changes to it."""

_XML = ("marcxml", "picaxml", "ppxml")
_XML_FIELD = re.compile(
    rb"(?s)<!--.*?-->|<((?:[\w.-]+:)?(?:(?:control|data|fix|var)field|tag(?=\s+(?:id|occ)=)))\b"
    rb"(?![^>]*(?:tag|id)=.(?:LDR|000)\W)[^>]*?(?:/>|>.*?</\1\s*>)"
)
_XML_RECORD = re.compile(
    rb"(?s)<record(?:\s+(?:xmlns(?::\w+)?|\w+)=\"[^\"]*\")*>(?:(?!<record\b).)*?</record>"
)
_OPENING = re.compile(r"<[^>]*[^/]>|\x1e?\d{3}[A-Z@](?:/\d*)?").match
_PICA_FIELD = re.compile(rb"\d{3}[A-Z@](?:/\d*)?[^\x1e\x1f\n]*(?:\x1f[^\x1e]*)?\x1e")


def as_spelt(changes: list[Change], record: Record, source: Record) -> list[Change]:
    """The changes with each old value as the source spells it. New ones are decomposed if the source is."""
    if record.fields == source.fields:
        return changes
    decomposed = not all(is_normalized("NFC", content) for _, content in source.fields)

    def respelt(field: Field, old: Field, old_source: Field) -> Field:
        spelling = dict(zip(old[1].split(SUBFIELD), old_source[1].split(SUBFIELD), strict=False))
        parts = (
            spelling.get(part) or (normalize("NFD", part) if decomposed else part)
            for part in field[1].split(SUBFIELD)
        )
        return field[0], SUBFIELD.join(parts)

    return [
        change._replace(
            field=respelt(change.field, record.fields[change.position], source.fields[change.position])
        )
        if change.field
        else change
        for change in changes
    ]


def edited(piece: Piece, edits: list[Edit]) -> bytes:
    """The bytes of a piece with the changes to its records. Raises Unwritable."""
    assert piece.batch is not None
    name, data = piece.batch.format, piece.data
    records = [replace(record, fields=changed_fields(record.fields, changes)) for record, changes in edits]
    if name == "iso2709":
        # The directory changes with any field. Whatever the source's encoding, the leader says UTF-8.
        return "".join(record_text(record, name) for record in records).encode() + data[len(data.rstrip()) :]
    encoding = _encoding(data, piece.batch.encoding)
    if name.endswith("json"):
        return _with_json_record(data, records[0], name, encoding)
    spans = iter(_spans(piece, [record for record, _ in edits]))
    patches: list[tuple[Span, bytes]] = []
    for record, changes in edits:
        own = [None if tag == "LDR" and name in _XML else next(spans) for tag, _ in record.fields]
        for change in changes:
            span = own[change.position]
            if span is None:
                raise Unwritable("its leader cannot be changed in place; name another format with --to")
            patches.append(_patch(data, span, change, record, name, encoding))
    parts, done = [], 0
    for (start, end), new in sorted(patches, key=lambda patch: patch[0]):
        parts += [data[done:start], new]
        done = max(done, end)
    return b"".join([*parts, data[done:]])


def _patch(
    data: bytes, span: Span, change: Change, record: Record, name: str, encoding: str
) -> tuple[Span, bytes]:
    start, end = span
    # What sets the field off from the one before it: a line end, and in XML the indentation.
    gap = data[len(data[:start].rstrip()) : start] if name in _XML else b"\n" * (data[end - 1] != 0x1E)
    if change.field is None:
        at_start = name not in _XML and not data[:start].endswith(b"\n")
        return ((start, end + len(gap)) if at_start else (start - len(gap), end)), b""
    write = FORMATS["pica3" if record.dialect == "pica3" else name].field
    assert write is not None
    model = data[start:end].decode(encoding, "replace")
    text = write(change.field, record.dialect, model)
    if _head(change.field) == _head(record.fields[change.position]) and (opening := _OPENING(model)):
        # The order of the attributes and an occurrence /00 are not in the record.
        text = opening[0] + text[own.end() :] if (own := _OPENING(text)) else text
    try:
        new = text.encode(encoding, "xmlcharrefreplace" if name in _XML else "strict")
    except UnicodeEncodeError:
        raise Unwritable(
            f"field {change.field[0]} cannot be written in the file's encoding; save the file as UTF-8"
        ) from None
    return ((start, start), new + gap) if change.insert else (span, new)


def _head(field: Field) -> tuple[str, str]:
    """Tag and indicators."""
    return field[0], field[1].partition(SUBFIELD)[0]


def _encoding(data: bytes, declared: str) -> str:
    """The codec for new text among these bytes. Of MARC-8, only what it shares with ASCII is written."""
    if declared.startswith(ASSUMED) and not data.isascii() and _is_utf8(data):
        return UTF8
    return declared.removeprefix(ASSUMED).replace(MARC8, "ascii")


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def _spans(piece: Piece, records: list[Record]) -> list[Span]:
    """Where each field of the records stands, but for a leader in XML."""
    assert piece.batch is not None
    name, data = piece.batch.format, piece.data
    if name in _XML:
        # The reader passes over the empty tags of PPXML.
        found = (field for field in _XML_FIELD.finditer(data) if field[1])
        spans = [field.span() for field in found if not field[1].endswith(b"tag") or b"subf" in field[0]]
    elif name in ("pica", "pica-binary"):
        spans = [field.span() for field in _PICA_FIELD.finditer(data)]
    else:
        return list(_line_spans(data, piece.batch.line or 1, [n for r in records for n in r.lines or ()]))
    if len(spans) != sum(tag != "LDR" for record in records for tag, _ in record.fields):
        raise Unwritable("its fields cannot be found in the file's markup; add --changed-only, or --to")
    return spans


def _line_spans(data: bytes, first: int, numbers: list[int]) -> Iterator[Span]:
    """A field reaches over the lines that continue it."""
    lines = data.split(b"\n")
    starts = list(accumulate((len(line) + 1 for line in lines), initial=0))
    opening = {number - first for number in numbers}
    for number in numbers:
        last = number - first
        while last + 1 < len(lines) and last + 1 not in opening and _continues(lines[last + 1], lines[last]):
            last += 1
        yield starts[number - first], starts[last + 1] - 1


def _continues(line: bytes, above: bytes) -> bool:
    text = line.decode(errors="replace")
    is_wrapped = re.match(r"\s|[$ƒ‡]", text) or re.search(rb"\$\w\s*\Z", above)
    return bool(is_wrapped and text.strip()) and not is_comment(text)


def _with_json_record(data: bytes, record: Record, name: str, encoding: str) -> bytes:
    found = RECORD_START.search(data)
    assert found is not None
    start = found.start()
    old, end = json.JSONDecoder(strict=False).raw_decode(data.decode("latin-1"), start)
    new = json.loads(as_arrays(record) if isinstance(old, list) else record_text(record, name))
    if isinstance(old, dict):
        # What a database has put beside the fields stays.
        whole = json.loads(data[start:end].decode(encoding), strict=False)
        new = whole | (new if isinstance(new, dict) else {"fields": new})
    separators = None if re.search(rb'"[,:] "', data[start:end]) else (",", ":")
    text = json.dumps(new, ensure_ascii=encoding != UTF8, separators=separators)
    return data[:start] + text.encode() + data[end:]


def alone(data: bytes, name: str, encoding: str) -> bytes | None:
    """The one record in these bytes, ready to stand among others. None if it needs its file around it."""
    if name == "iso2709":
        return data.strip() if data.rstrip().endswith(b"\x1d") and data.lstrip()[:5].isdigit() else None
    if name.endswith("json") or not (encoding == UTF8 or data.isascii()):
        return None
    if name in _XML:
        found = _XML_RECORD.search(data)
        is_whole = found and not re.search(rb"<(?:[\w.-]+:|oai_marc|metadata|recordData)", found[0])
        return b"  " + found[0] + b"\n" if found and is_whole else None
    return data.strip(b"\r\n\x1d") + b"\x1d" if name == "pica-binary" else data.strip(b"\r\n") + b"\n"
