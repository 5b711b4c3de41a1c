"""Compression by a file's suffix. Each format allows members to be joined, so workers compress batches."""

import os
from collections.abc import Callable
from pathlib import PurePath

from gnd2rdf.writers.suffixes import COMPRESSIONS, refuse_unwritable


def gzipped(data: bytes) -> bytes:
    from gnd2rdf.readers.io.deflate import zlib

    # These window bits ask for a gzip header. It has no time stamp, so runs repeat byte for byte.
    return zlib.compress(data, level=2, wbits=16 + zlib.MAX_WBITS)


def _bzip2(data: bytes) -> bytes:
    import bz2

    return bz2.compress(data)


def _xz(data: bytes) -> bytes:
    import lzma

    return lzma.compress(data, preset=1)


_COMPRESSORS = dict(zip(COMPRESSIONS, (gzipped, _bzip2, _xz), strict=True))


def compressor(target: str | os.PathLike[str] | None) -> Callable[[bytes], bytes] | None:
    """The function that compresses as the file's suffix says, if it names a compression."""
    name = os.fspath(target or "")
    refuse_unwritable(name)
    return _COMPRESSORS.get(PurePath(name).suffix.lower())
