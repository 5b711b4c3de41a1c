"""Running the service on uvicorn, with a command that is repeated beside it."""

import asyncio
import socket
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import uvicorn

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.web.app import application
from gnd2rdf.web.limits import ADDRESS_BYTES
from gnd2rdf.web.site import Site


@dataclass(frozen=True)
class Schedule:
    """A command that is run again and again."""

    command: Sequence[str]
    seconds: float
    """From the end of one run to the start of the next."""
    on_failure: Callable[[], None]

    async def repeat(self) -> None:
        while True:
            try:
                # Status 1 is "done, but some records were unreadable".
                failed = await self._run() not in (0, 1)
            except OSError:
                failed = True
            if failed:
                self.on_failure()
            await asyncio.sleep(self.seconds)

    async def _run(self) -> int:
        child = await asyncio.create_subprocess_exec(*self.command, start_new_session=True)
        try:
            return await child.wait()
        finally:
            # The store survives a kill at any moment, and the next run resumes.
            with suppress(ProcessLookupError):
                child.kill()
            await child.wait()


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


def run(site: Site, listener: socket.socket, on_ready: Callable[[str], None], sync: Schedule | None) -> None:
    """Serve until SIGINT or SIGTERM. `on_ready` gets the address."""
    config = uvicorn.Config(
        application(site),
        http="h11",
        ws="none",
        lifespan="off",
        log_level="warning",
        access_log=False,
        server_header=False,
        # uvicorn drops a longer request without saying why, so leave room for our own 414.
        h11_max_incomplete_event_size=4 * ADDRESS_BYTES,
        # Longer than clients and proxies keep an idle connection, so that it is they who close it.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=5,
    )

    class Server(uvicorn.Server):
        syncing: asyncio.Task[None] | None = None

        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            host, port = listener.getsockname()[:2]
            on_ready(f"http://{f'[{host}]' if ':' in host else host}:{port}/")
            self.syncing = asyncio.create_task(sync.repeat()) if sync else None

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            await site.pool.close()
            if self.syncing:
                self.syncing.cancel()
                await asyncio.wait([self.syncing])
            await super().shutdown(sockets)

    # uvicorn raises the signal again once it has stopped.
    with suppress(KeyboardInterrupt):
        asyncio.run(Server(config).serve([listener]))
