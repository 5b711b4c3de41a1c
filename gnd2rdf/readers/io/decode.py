"""Character encodings and line ends. The bytes decide, since declarations are often wrong."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from gnd2rdf.errors import InputError
from gnd2rdf.readers.damage import Unreadable, quoted
from gnd2rdf.readers.io.stream import Stream, StreamFault

UTF8 = "utf-8"
MARC8 = "marc-8"
WESTERN = "cp1252"
ASSUMED = "?"
"""Marks an encoding as detected: a record that is valid UTF-8 is then read as that."""

_WIDE = (
    ("utf-32-le", rb"\xff\xfe\0\0|(?:[^\0]\0\0\0){2}"),
    ("utf-32-be", rb"\0\0\xfe\xff|(?:\0\0\0[^\0]){2}"),
    ("utf-16-le", rb"\xff\xfe|(?:[^\0]\0){3}"),
    ("utf-16-be", rb"\xfe\xff|(?:\0[^\0]){3}"),
)
_DECLARATION = rb"""\A(\s*<\?xml[^>]{0,40}encoding\s*=\s*["'])([\w.:-]+)"""


def encoding_named(name: str) -> str:
    """The usual name of the encoding that the user asked for."""
    if re.fullmatch(r"(?i)marc[-_ ]?8|ansel", name):
        return MARC8
    try:
        if b"0123".decode(name, "replace") and (canonical := codecs.lookup(name).name):
            return UTF8 if canonical == "utf-8-sig" else canonical
    except (LookupError, ValueError):
        pass
    raise InputError(f"unknown encoding {quoted(name)}; use a name such as utf-8, utf-16, cp1252 or marc-8")


class Saved(NamedTuple):
    """How a file is saved, as far as reading evens it out. A copy of the file is saved the same way."""

    mark: bytes = b""
    """The byte order mark."""
    wide: str = ""
    """The encoding, if it is UTF-16 or UTF-32."""
    line_end: bytes = b"\n"


def saved_as(head: bytes, encoding: str | None) -> Saved:
    wide = _wide(head, encoding) or ""
    text = head.decode(wide or UTF8, "replace")
    line_end = re.search("\r*\n|\r", text)
    mark = text[:1].encode(wide or UTF8) if text.startswith("\ufeff") else b""
    return Saved(mark, wide, line_end[0].encode() if line_end else b"\n")


def _wide(head: bytes, encoding: str | None) -> str | None:
    wide = next((name for name, pattern in _WIDE if re.match(pattern, head)), None)
    if not wide and encoding and encoding.startswith(("utf-16", "utf-32")):
        return encoding if encoding.endswith("e") else encoding + "-le"
    return wide


def without_wide_encoding(stream: Stream, encoding: str | None) -> tuple[Stream, str | None]:
    """Drop the byte order mark and recode UTF-16 or UTF-32. Returns the stream and its encoding, if known."""
    if wide := _wide(stream.peek(8), encoding):
        stream, encoding = recoded(stream, wide), UTF8
    stream.put_back(stream.take(6).removeprefix(codecs.BOM_UTF8).removeprefix(codecs.BOM_UTF8))
    if wide:
        stream.put_back(re.sub(_DECLARATION, rb"\1UTF-8", stream.take(200)))
    return stream, encoding


def recoded(stream: Stream, encoding: str) -> Stream:
    """The stream recoded to UTF-8. A lone surrogate stays invalid, so that it costs only its own record."""

    def recode(chunks: Iterator[bytes]) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(encoding)("surrogatepass")
        try:
            for chunk in chunks:
                yield decoder.decode(chunk).encode(errors="surrogatepass")
            if decoder.getstate()[0].strip():
                raise StreamFault(f"the text is cut off within a character of {encoding}")
        except UnicodeError:
            raise StreamFault(f"the text is not valid {encoding}") from None

    return stream.through(recode)


def unix_lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """CRLF, CR and the CRCRLF of a file converted twice become LF."""
    pending = b""
    try:
        for chunk in chunks:
            if pending or b"\r" in chunk:
                chunk = pending + chunk
                pending = b"\r\r" if chunk.endswith(b"\r\r") else b"\r" if chunk.endswith(b"\r") else b""
                chunk = chunk.removesuffix(pending).replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
                chunk = chunk.replace(b"\r", b"\n")
            yield chunk
    except StreamFault:
        yield b"\n" * len(pending)
        raise
    yield b"\n" * len(pending)


def detect_encoding(data: bytes, head: bytes, format: str) -> tuple[str, str]:
    """The encoding of a file, from the first `data` beyond ASCII, and what to tell the user of it."""
    declared = _declared(head)
    text = data.decode(errors="surrogateescape")
    invalid = len(text) - len(data.decode(errors="ignore"))
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    # In a code page, few pairs of letters happen to be valid UTF-8.
    if invalid <= 4 * valid:
        return UTF8, f"declared as {declared}, but it is UTF-8 and read as that" if declared else ""
    if declared:
        return ASSUMED + (WESTERN if declared == "iso8859-1" else declared), ""
    if format in ("iso2709", "mrk"):
        from gnd2rdf.readers.io import marc8

        said = format == "iso2709" and data.lstrip()[9:10] == b" "
        if marc8.is_likely(data, said):
            return ASSUMED + MARC8, "" if said else "not UTF-8; read as MARC-8 (--encoding names another)"
    return ASSUMED + WESTERN, "not UTF-8; read as Windows-1252 or Latin-1 (--encoding names another)"


def _declared(head: bytes) -> str:
    """The code page that an XML declaration names, if it names one."""
    found = re.match(_DECLARATION, head)
    try:
        name = encoding_named(found[2].decode()) if found else UTF8
        keeps_ascii = name == MARC8 or b"<a+\\u>".decode(name) == "<a+\\u>"
    except (InputError, ValueError):
        return ""
    return name if keeps_ascii and not name.startswith(("utf", "ascii")) else ""


def decode(data: bytes, encoding: str) -> str:
    """The text of one record."""
    try:
        if encoding == UTF8:
            return data.decode()
        if encoding.startswith(ASSUMED):
            encoding = encoding.removeprefix(ASSUMED)
            try:
                if b"\x1b" not in data:
                    return data.decode()
            except UnicodeDecodeError:
                pass
        if encoding == MARC8:
            from gnd2rdf.readers.io import marc8

            return marc8.decode(data)
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[max(0, error.start - 20) : error.start].decode(errors="ignore")
        raise Unreadable(
            "invalid encoding",
            f"byte {data[error.start : error.start + 1].hex().upper()} after {quoted(before)} is not valid "
            f"{encoding.upper()}; correct it, or name the encoding with --encoding",
        ) from None
    except UnicodeError:
        raise Unreadable("invalid encoding", f"not valid {encoding}; check --encoding") from None
    # Latin-1 has the non-sort marks where Windows-1252 has these two letters.
    return re.sub("˜([^˜œ\x1e\x1f\n]{1,40})œ", "\x98\\1\x9c", text) if encoding == WESTERN else text
