"""Compression and archives, known by their first bytes and unpacked in bounded memory."""

import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Protocol, cast

from gnd2rdf.readers import limits
from gnd2rdf.readers.damage import NotRecords
from gnd2rdf.readers.io.stream import CHUNK, Stream, StreamFault

Member = tuple[str, Stream | NotRecords]
"""The name of a file, and its unpacked bytes or the reason why there are none."""

_COMPRESSION = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY|\x17rE))|(?P<xz>\xfd7zXZ\x00)")
# Input is fed in small portions, since all output of a corrupt portion is lost.
_PORTION = 1 << 16


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int = ...) -> bytes: ...


class _Gzip:
    """Python's zlib, with the interface of the other decompressors."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(wbits=31)

    @property
    def eof(self) -> bool:
        return self._zlib.eof

    @property
    def needs_input(self) -> bool:
        return not self._zlib.unconsumed_tail

    @property
    def unused_data(self) -> bytes:
        return self._zlib.unused_data

    def decompress(self, data: bytes, max_length: int = 0) -> bytes:
        return self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)


def members(name: str, stream: Stream, path: Path | None = None, depth: int = 0) -> Iterator[Member]:
    """The files in a stream: itself, unless it is an archive. `path` holds the same bytes, if given."""
    head = stream.peek(512)
    is_zip = head.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    is_compressed = _COMPRESSION.match(head)
    if not (is_compressed or is_zip or head[257:263] in (b"ustar\0", b"ustar ")):
        yield name, stream
    elif depth >= limits.PACKING_DEPTH:
        yield name, NotRecords(f"packed more than {depth} times over; unpack it first", lost=True)
    elif is_compressed:
        yield from members(name, Stream(_decompressed(stream)), None, depth + 1)
    else:
        from gnd2rdf.readers.io import archives

        try:
            for inner, content in archives.in_zip(stream, path, depth) if is_zip else archives.in_tar(stream):
                yield from members(f"{name}/{inner}", content, None, depth + 1)
        except NotRecords as refusal:
            yield name, refusal


def _decompressed(stream: Stream) -> Iterator[bytes]:
    """All compressed parts that follow one another, as `cat` and parallel compressors leave them."""
    while found := _COMPRESSION.match(stream.peek(8)):
        kind = str(found.lastgroup)
        decompressor, error = _decompressor(kind)
        while not decompressor.eof:
            needs_input = decompressor.needs_input
            data = stream.take(_PORTION) if needs_input else b""
            try:
                plain = decompressor.decompress(data, CHUNK)
            except error as cause:
                if "Memory usage" in str(cause):
                    size = limits.XZ_MEMORY // limits.MB
                    raise StreamFault(f"the xz data needs more than {size} MB of memory to unpack") from None
                raise StreamFault(f"the {kind} data is corrupt ({cause})") from None
            if needs_input and not (data or plain or decompressor.eof):
                raise StreamFault(stream.fault or f"the {kind} data is cut off")
            yield plain
        stream.put_back(decompressor.unused_data)
        while stream.peek(1) in (b"\0", b"\n", b"\r"):
            stream.put_back(stream.take(CHUNK).lstrip(b"\0\r\n"))
    # Like `zcat -f`, pass on a plain file that was appended.
    yield from stream.chunks()


def _decompressor(kind: str) -> tuple[_Decompressor, type[Exception]]:
    if kind == "gzip":
        from gnd2rdf.readers.io.deflate import FAST

        if not FAST:
            return _Gzip(), zlib.error
        from isal import igzip_lib

        error = cast(type[Exception], igzip_lib.IsalError)
        return igzip_lib.IgzipDecompressor(flag=igzip_lib.DECOMP_GZIP), error
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    import lzma

    return lzma.LZMADecompressor(memlimit=limits.XZ_MEMORY), lzma.LZMAError
