"""Client connections: their time-outs and their number.

uvicorn times out only between requests, and accepts connections until the process has no file left.
"""

import asyncio
import logging
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import h11
from uvicorn.protocols.http.h11_impl import H11Protocol

from gnd2rdf.web.limits import KEEP_ALIVE_SECONDS, Limits

# Open files for all but connections: the store's, and the pipes of the workers.
_OTHER_FILES = 4096
# A connection that is younger may have a request on its way, so it never has to make room for another.
_GRACE_SECONDS = 1
_PAUSE_SECONDS = 0.05

_log = logging.getLogger("uvicorn.error")


class Connection(H11Protocol):
    """uvicorn's HTTP connection, which also knows since when it has been waiting for its client."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.since = time.monotonic()
        self.kept_alive = False
        """An answer is complete, and the next request has not begun."""

    @property
    def waits_for_request(self) -> bool:
        return self.conn.their_state in (h11.IDLE, h11.SEND_BODY)

    @property
    def has_unread_answer(self) -> bool:
        return self.transport.get_write_buffer_size() > 0

    def data_received(self, data: bytes) -> None:
        # Only the first byte restarts the clock, or a request could be dripped in for ever.
        if self.kept_alive:
            self.since, self.kept_alive = time.monotonic(), False
        super().data_received(data)

    def pause_writing(self) -> None:
        self.since = time.monotonic()
        super().pause_writing()

    def resume_writing(self) -> None:
        self.since = time.monotonic()
        super().resume_writing()

    def on_response_complete(self) -> None:
        self.since, self.kept_alive = time.monotonic(), True
        super().on_response_complete()


class ClientConnections:
    """Accepts connections up to a number, and drops those whose clients stall."""

    def __init__(
        self, listener: socket.socket, limits: Limits, connect: Callable[[], Connection], open_: set[Any]
    ) -> None:
        """`open_` is uvicorn's set of the connections that `connect` has made and that are still open."""
        self._listener, self._connect = listener, connect
        self._open: set[Connection] = open_
        self._seconds = limits.client_seconds
        self._most = _affordable(limits.connections)
        listener.setblocking(False)
        listener.listen(2048)

    async def accept(self) -> None:
        loop = asyncio.get_running_loop()
        while True:
            try:
                client, _ = await loop.sock_accept(self._listener)
            except OSError as error:
                _log.warning("cannot accept a connection: %s", error.strerror)
                self._drop_stalest()
                await asyncio.sleep(_PAUSE_SECONDS)
                continue
            while len(self._open) >= self._most:
                _log.warning("%d connections are open; new ones replace idle ones, or wait", self._most)
                await asyncio.sleep(0 if self._drop_stalest() else _PAUSE_SECONDS)
            with suppress(OSError):  # the client has gone already
                await loop.connect_accepted_socket(self._connect, client)

    async def time_out(self) -> None:
        while True:
            await asyncio.sleep(min(1, self._seconds / 4))
            now = time.monotonic()
            for connection in self._stalled():
                idle = connection.kept_alive and not connection.has_unread_answer
                if now - connection.since > (KEEP_ALIVE_SECONDS if idle else self._seconds):
                    connection.transport.abort()

    def _stalled(self) -> list[Connection]:
        """The connections on which it is the client's turn."""
        return [each for each in self._open if each.waits_for_request or each.has_unread_answer]

    def _drop_stalest(self) -> bool:
        """Close the connection that has waited longest for a request. False if there is none."""
        waiting = (each for each in self._open if each.waits_for_request and not each.has_unread_answer)
        stalest = min(waiting, key=lambda connection: connection.since, default=None)
        if stalest is None or time.monotonic() - stalest.since < _GRACE_SECONDS:
            return False
        stalest.transport.abort()
        return True


def _affordable(connections: int) -> int:
    """Raise the limit on open files for so many connections. If it stays lower, they get half of it."""
    if sys.platform == "win32":
        return connections
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = connections + _OTHER_FILES
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return connections
    with suppress(ValueError, OSError):
        raised = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))
        soft = raised
    return min(connections, max(soft // 2, soft - _OTHER_FILES))
