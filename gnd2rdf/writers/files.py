"""Output files that appear whole or not at all, compressed as their name says."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedWriter, RawIOBase
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from gnd2rdf.errors import Gnd2RdfError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

OutputPath = str | os.PathLike[str] | None


def gzipped(data: bytes) -> bytes:
    from isal import igzip

    # No time stamp, so that runs repeat byte for byte.
    return igzip.compress(data, compresslevel=2, mtime=0)


def _bzip2(data: bytes) -> bytes:
    import bz2

    return bz2.compress(data)


def _xz(data: bytes) -> bytes:
    import lzma

    return lzma.compress(data, preset=1)


# Each of these formats allows members to be concatenated, so workers can compress their own batches.
_COMPRESSORS = {".gz": gzipped, ".bz2": _bzip2, ".xz": _xz}
_UNSUPPORTED = (".zip", ".zst", ".7z")


def compressor(target: OutputPath) -> Callable[[bytes], bytes] | None:
    """The function that compresses as the file's suffix says, if it names a compression."""
    suffix = Path(target or "").suffix.lower()
    if suffix in _UNSUPPORTED:
        raise Gnd2RdfError(
            f"{target}: cannot write {suffix} files; end the name in {', '.join(_COMPRESSORS)}"
        )
    return _COMPRESSORS.get(suffix)


@contextmanager
def open_raw(target: OutputPath) -> Iterator[BinaryIO]:
    """Standard output for None or `-`; else a file that replaces `target` once the block has ended well."""
    if target is None or target == "-":
        yield sys.stdout.buffer
        return
    if Path(target).is_dir() or os.fspath(target).endswith(("/", os.sep)):
        raise Gnd2RdfError(f"{target}: is a folder; name a file, or with convert add --split N")
    if Path(target).exists() and not Path(target).is_file():
        # A device or a pipe cannot be replaced.
        with Path(target).open("wb") as device:
            yield device
        return
    path = Path(target).resolve()
    partial = path.with_name(f".{path.name[:200]}.{os.getpid()}.partial")
    try:
        file = partial.open("wb")
    except OSError as error:
        raise Gnd2RdfError(f"{target}: cannot write there: {error.strerror}; check the folder") from error
    try:
        with file:
            with suppress(FileNotFoundError):
                partial.chmod(stat.S_IMODE(path.stat().st_mode))
            yield file
        partial.replace(path)
    except BaseException as error:
        partial.unlink(missing_ok=True)
        if isinstance(error, OSError) and not error.filename:
            error.filename = os.fspath(target)
        raise


class _Compressing(RawIOBase):
    def __init__(self, file: BinaryIO, compress: Callable[[bytes], bytes]) -> None:
        self._file, self._compress = file, compress
        self.abandoned = False

    def writable(self) -> bool:
        return True

    def write(self, data: "ReadableBuffer") -> int:
        chunk = bytes(data)
        if not self.abandoned:
            self._file.write(self._compress(chunk))
        return len(chunk)


@contextmanager
def open_output(target: OutputPath) -> Iterator[BinaryIO]:
    """As `open_raw`, and compressed where the name ends in .gz, .bz2 or .xz."""
    compress = compressor(target)
    with open_raw(target) as file:
        if compress is None:
            yield file
            return
        sink = _Compressing(file, compress)
        buffered = BufferedWriter(sink, buffer_size=1 << 22)
        try:
            yield buffered
        except BaseException:
            sink.abandoned = True
            raise
        buffered.close()
        if not file.tell():
            file.write(compress(b""))
