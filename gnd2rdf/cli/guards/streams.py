"""The standard streams, made safe: UTF-8 everywhere, and a known outcome when one is closed."""

import errno
import io
import os
import sys
from typing import TYPE_CHECKING, TextIO

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.text.controls import visible

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer


class Outlet(io.RawIOBase):
    """Standard output or error. After a failure it drops what is written, as by the flush at exit."""

    def __init__(self, stream: TextIO, name: str, *, essential: bool) -> None:
        # The stream is kept, since it would close its buffer if it were freed.
        self._stream = stream
        self._raw = getattr(stream.buffer, "raw", stream.buffer)
        self._essential = essential
        self._failed = False
        self.name = name
        self.reader_left = False
        """It is a pipe whose other end was closed."""

    def write(self, data: "ReadableBuffer", /) -> int | None:
        if not self._failed:
            try:
                written: int | None = self._raw.write(data)
                return written
            except OSError as error:
                self._failed = True
                # Windows reports a closed pipe as an invalid argument.
                windows = os.name == "nt" and error.errno == errno.EINVAL
                self.reader_left = windows or isinstance(error, ConnectionError)
                if self._essential:
                    cause = "it is closed" if error.errno == errno.EBADF else error.strerror
                    number = errno.EPIPE if self.reader_left else error.errno
                    raise OSError(number, cause, self.name) from None
        return memoryview(data).nbytes

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._stream.fileno()

    def isatty(self) -> bool:
        return self._stream.isatty()


class Messages(io.TextIOWrapper):
    """Standard error. It shows control characters as escapes, in the warnings of libraries too."""

    def write(self, text: str, /) -> int:
        super().write(visible(text, keep="\n\t"))
        return len(text)


class _ClosedInput(io.RawIOBase):
    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer", /) -> int:
        raise Gnd2RdfError("standard input is closed; pipe something in, or name a file")


def take_over() -> Outlet:
    """Replace the standard streams, and return what lies under standard output.

    The work goes on when standard error is lost, so the exit status still tells the truth.
    """
    # A closed stream's number would go to the next file that is opened. Writing to this stand-in fails.
    stand_ins = [
        stream or open(os.open(os.devnull, os.O_RDONLY), "w", encoding="utf-8", closefd=False)  # noqa: SIM115
        for stream in (sys.stdin, sys.stdout, sys.stderr)
    ]
    if sys.stdin is None:
        sys.stdin = io.TextIOWrapper(io.BufferedReader(_ClosedInput()), "utf-8")
    output = Outlet(stand_ins[1], "standard output", essential=True)
    errors = Outlet(stand_ins[2], "standard error", essential=False)
    sys.stdout = io.TextIOWrapper(
        io.BufferedWriter(output), "utf-8", "backslashreplace", line_buffering=output.isatty()
    )
    sys.stderr = Messages(io.BufferedWriter(errors), "utf-8", "backslashreplace", line_buffering=True)
    return output
