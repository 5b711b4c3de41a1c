"""Running the application on uvicorn."""

import asyncio
import logging
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.web.app import application
from gnd2rdf.web.context import WebService
from gnd2rdf.web.limits import ADDRESS_BYTES, KEEP_ALIVE_SECONDS
from gnd2rdf.web.server.connections import ClientConnections, Connection
from gnd2rdf.web.server.schedule import Schedule

_REPEAT_SECONDS = 60


def bind(host: str, port: int) -> socket.socket:
    """Take the port. Connections are refused until `run` listens on it."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        family, kind, protocol, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        listener = socket.socket(family, kind, protocol)
        try:
            if sys.platform != "win32":
                listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            listener.bind(address)
        except OSError:
            listener.close()
            raise
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise Gnd2RdfError(
            f"cannot listen on {host}:{port}: {cause}; choose another --host or --port"
        ) from None
    return listener


class _OnceAMinute(logging.Filter):
    """Drops a message that the log had within the last minute, so that no client can flood it."""

    def __init__(self) -> None:
        super().__init__()
        self._logged: dict[str, float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        now = time.monotonic()
        self._logged = {text: then for text, then in self._logged.items() if now - then < _REPEAT_SECONDS}
        message = f"{record.getMessage()} {record.exc_info and record.exc_info[0]}"
        is_new = message not in self._logged
        self._logged.setdefault(message, now)
        return is_new


def run(
    service: WebService, listener: socket.socket, on_ready: Callable[[str], None], sync: Schedule | None
) -> None:
    """Serve until SIGINT or SIGTERM. `on_ready` gets the address."""
    config = uvicorn.Config(
        application(service),
        http=Connection,
        ws="none",
        lifespan="off",
        log_level="warning",
        use_colors=False,
        access_log=False,
        server_header=False,
        # uvicorn drops a longer request without saying why, so leave room for our own 414.
        h11_max_incomplete_event_size=4 * ADDRESS_BYTES,
        timeout_keep_alive=KEEP_ALIVE_SECONDS,
        timeout_graceful_shutdown=5,
    )
    for name in ("uvicorn.error", "asyncio"):
        logging.getLogger(name).addFilter(_OnceAMinute())

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            state = self.server_state
            connections = ClientConnections(
                listener, service.limits, lambda: Connection(config, state, {}), state.connections
            )
            host, port = listener.getsockname()[:2]
            on_ready(f"http://{f'[{host}]' if ':' in host else host}:{port}/")
            jobs = [connections.accept(), connections.time_out(), *([sync.repeat()] if sync else [])]
            self._background = list(map(asyncio.create_task, jobs))

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            await service.pool.close()
            for task in self._background:
                task.cancel()
            await asyncio.wait(self._background)
            await super().shutdown([listener])

    # uvicorn raises the signal again once it has stopped. It gets no socket, since we accept for it.
    with suppress(KeyboardInterrupt):
        asyncio.run(Server(config).serve([]))
