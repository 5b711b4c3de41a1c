"""Output files that appear whole or not at all, compressed as their name says."""

import codecs
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedWriter, RawIOBase
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, cast

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.text.controls import visible
from gnd2rdf.writers.compression import compressor

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

OutputPath = str | os.PathLike[str] | None

_STANDARD_STREAMS = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}
_MOST_LINKS = 40


def descriptor_of(target: OutputPath) -> int | None:
    """The descriptor that a name stands for: None, `-`, `/dev/stdout`, `/dev/fd/3`, or a link to one."""
    if target is None or target == "-":
        return 1
    if os.name == "nt":
        return _STANDARD_STREAMS.get(os.fspath(target))
    path = Path(target)
    for _ in range(_MOST_LINKS):
        path = Path(os.path.realpath(path.parent), path.name)
        if match := re.fullmatch(rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d{{1,9}})", str(path)):
            return int(match[1])
        if str(path) in _STANDARD_STREAMS or not os.path.islink(path):  # noqa: PTH114
            break
        path = path.parent / path.readlink()
    return _STANDARD_STREAMS.get(str(path))


@contextmanager
def open_raw(target: OutputPath) -> Iterator[BinaryIO]:
    """Standard output for None or `-`; else a file that replaces `target` once the block has ended well."""
    try:
        with _opened(target) as file:
            yield cast(BinaryIO, _Terminal(file)) if file.isatty() else file
            file.flush()
    except OSError as error:
        if target and error.errno and not error.filename:
            error.filename = os.fspath(target)
        raise


@contextmanager
def _opened(target: OutputPath) -> Iterator[BinaryIO]:
    descriptor = descriptor_of(target)
    if target is None or descriptor in (1, 2):
        yield (sys.stderr if descriptor == 2 else sys.stdout).buffer
        return
    if descriptor is not None:
        # Opening it by name would empty a file that the shell has opened for appending.
        with open(descriptor, "wb", closefd=False) as file:
            yield file
        return
    mode = _mode_of(target)
    # A device or a pipe cannot be replaced.
    with _replacing(target, mode) if mode is None or stat.S_ISREG(mode) else Path(target).open("wb") as file:
        yield file


def check_writable(target: str | os.PathLike[str]) -> None:
    """Raise now what can be foreseen of a file that is to be written later."""
    compressor(target)
    if descriptor_of(target) is None and _mode_of(target) is None:
        folder = Path(os.path.realpath(target)).parent
        if not folder.is_dir():
            raise Gnd2RdfError(f"{target}: its folder does not exist; create it or write elsewhere")
        if not os.access(folder, os.W_OK):
            raise Gnd2RdfError(f"{target}: its folder is read-only; write elsewhere")


def _mode_of(target: str | os.PathLike[str]) -> int | None:
    """The type and permissions of what is there now, if anything is. Raises if it cannot be a file."""
    if not os.fspath(target):
        raise Gnd2RdfError("the name of an output is empty; name a file, or - for standard output")
    try:
        mode = Path(target).stat().st_mode
    except FileNotFoundError:
        mode = None
    except OSError as error:
        raise _cannot_write(target, error) from error
    if (mode and stat.S_ISDIR(mode)) or os.fspath(target).endswith(("/", os.sep)):
        raise Gnd2RdfError(f"{target}: is a folder; name a file, or with convert add --split N")
    return mode


@contextmanager
def _replacing(target: str | os.PathLike[str], mode: int | None) -> Iterator[BinaryIO]:
    path = Path(os.path.realpath(target))
    # A name may have 255 bytes, and a character four of them.
    partial = path.with_name(f".{path.name[:55]}.{os.urandom(6).hex()}.partial")
    try:
        file = partial.open("xb")
    except OSError as error:
        raise _cannot_write(target, error) from error
    try:
        with file:
            if mode:
                with suppress(OSError):
                    partial.chmod(stat.S_IMODE(mode))
            yield file
        try:
            partial.replace(path)
        except PermissionError as error:
            raise Gnd2RdfError(
                f"{target}: cannot be replaced: {error.strerror}; close it if it is open, or write elsewhere"
            ) from error
    except BaseException:
        with suppress(OSError):
            partial.unlink()
        raise


def _cannot_write(target: OutputPath, error: OSError) -> Gnd2RdfError:
    return Gnd2RdfError(f"{target}: cannot write there: {error.strerror}; check the folder")


class _Terminal(RawIOBase):
    """Shows the control characters in data as escapes, so that the terminal does not obey them."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._decoder = codecs.getincrementaldecoder("utf-8")("backslashreplace")

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return True

    def write(self, data: "ReadableBuffer") -> int:
        chunk = bytes(data)
        self._file.write(visible(self._decoder.decode(chunk).replace("\r\n", "\n"), keep="\n\t").encode())
        self._file.flush()
        return len(chunk)


class _Compressing(RawIOBase):
    def __init__(self, file: BinaryIO, compress: Callable[[bytes], bytes]) -> None:
        self._file, self._compress = file, compress
        self.abandoned = False
        self.empty = True

    def writable(self) -> bool:
        return True

    def write(self, data: "ReadableBuffer") -> int:
        chunk = bytes(data)
        if not self.abandoned:
            self._file.write(self._compress(chunk))
            self.empty = False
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
        if sink.empty:
            file.write(compress(b""))
