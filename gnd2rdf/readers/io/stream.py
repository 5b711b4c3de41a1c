"""A stream of bytes with look-ahead, over any source of chunks."""

import io
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

CHUNK = 1 << 19


class StreamFault(Exception):
    """The bytes end too early, or cannot be unpacked any further."""


class Stream(io.RawIOBase):
    """Gives as many bytes as are asked for, so that nothing depends on how a pipe delivers them."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = iter(chunks)
        self._buffer = b""
        self.fault = ""
        """Why the stream ended early. It is set once the end is reached."""

    def peek(self, size: int) -> bytes:
        if len(self._buffer) < size:
            parts, have = [self._buffer] if self._buffer else [], len(self._buffer)
            try:
                for chunk in self._chunks:
                    parts.append(chunk)
                    have += len(chunk)
                    if have >= size:
                        break
            except StreamFault as fault:
                self.fault = str(fault)
            self._buffer = b"".join(parts)
        return self._buffer[:size]

    def take(self, size: int) -> bytes:
        data = self.peek(size)
        self._buffer = self._buffer[size:]
        return data

    def put_back(self, data: bytes) -> None:
        self._buffer = data + self._buffer

    def chunks(self) -> Iterator[bytes]:
        """The remaining bytes, as input for another stream. Raises this stream's fault at the end."""
        while data := self.take(CHUNK):
            yield data
        if self.fault:
            raise StreamFault(self.fault)

    def through(self, change: Callable[[Iterator[bytes]], Iterator[bytes]]) -> "Stream":
        return Stream(change(self.chunks()))

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer", /) -> int:
        view = memoryview(buffer).cast("B")
        data = self.take(len(view))
        view[: len(data)] = data
        return len(data)
