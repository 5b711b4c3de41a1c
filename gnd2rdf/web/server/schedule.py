"""A command that is repeated beside the server."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass


@dataclass(frozen=True)
class Schedule:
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
