"""A pool of worker processes, each on a pipe of its own.

The standard library's pools share one result pipe, and hang for good when a worker is killed while writing
to it. Workers are spawned, not forked: a fork would inherit the threads and locks of an open store.
"""

import multiprocessing
import os
import signal
import socket
import threading
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from gnd2rdf.errors import Gnd2RdfError, unexpected

Item = TypeVar("Item")
Result = TypeVar("Result")

_BUFFER_BYTES = 4 << 20
_MOST_ON_WINDOWS = 60
"""Windows cannot wait for more pipes at once."""


def pool_map(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Generator[Result, None, None]:
    workers: dict[Connection, BaseProcess] = {}
    try:
        _start(workers, min(jobs, _MOST_ON_WINDOWS) if os.name == "nt" else jobs)
        for connection in workers:
            with _explaining_exit(workers[connection]):
                connection.send(function)
        yield from _results(workers, enumerate(items))
    finally:
        for process in workers.values():
            process.kill()
        for connection, process in workers.items():
            process.join()
            connection.close()


def _start(workers: dict[Connection, BaseProcess], jobs: int) -> None:
    context = multiprocessing.get_context("spawn")
    with _interrupts_blocked():
        for _ in range(jobs):
            ours, theirs = context.Pipe()
            _enlarge_buffers(ours, theirs)
            process = context.Process(target=_serve, args=(theirs,), daemon=True)
            process.start()
            theirs.close()
            workers[ours] = process


def _enlarge_buffers(*ends: Connection) -> None:
    """Ask for buffers that hold a whole batch, so that neither side waits while the other reads."""
    # On Windows the ends are named pipes, whose buffers cannot be changed.
    if os.name == "nt":
        return
    for end in ends:
        with suppress(OSError), socket.socket(fileno=os.dup(end.fileno())) as copy:
            copy.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _BUFFER_BYTES)


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """Block SIGINT while workers start. They inherit the mask, so Ctrl-C reaches the parent alone."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    # Starting the tracker lifts the mask, so it must run before.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _results(workers: dict[Connection, BaseProcess], items: Iterator[tuple[int, Any]]) -> Iterator[Any]:
    idle = list(workers)
    busy: dict[Connection, int] = {}
    finished: dict[int, tuple[Any, Exception | None]] = {}
    due = 0
    upcoming = next(items, None)
    while upcoming or busy or finished:
        # Workers may run only so far ahead of a slow batch, which bounds the memory.
        while upcoming and idle and upcoming[0] - due < 2 * len(workers):
            connection = idle.pop()
            with _explaining_exit(workers[connection]):
                connection.send(upcoming[1])
            busy[connection] = upcoming[0]
            upcoming = next(items, None)
        if due in finished:
            result, error = finished.pop(due)
            if error:
                raise error
            due += 1
            yield result
            continue
        ready_ones = wait(list(busy))
        for ready in [connection for connection in busy if connection in ready_ones]:
            with _explaining_exit(workers[ready]):
                finished[busy.pop(ready)] = ready.recv()
            idle.append(ready)


@contextmanager
def _explaining_exit(process: BaseProcess) -> Iterator[None]:
    """Turn a broken connection to a worker into an error that says how the worker ended."""
    try:
        yield
    except (EOFError, OSError):
        process.join(1)
        code = process.exitcode or 0
        how = f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"
        raise Gnd2RdfError(
            f"worker process {process.pid} {how}; if memory ran out, run again with fewer --jobs"
        ) from None


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        function = connection.recv()
        while True:
            item = connection.recv()
            answer: tuple[Any, Exception | None]
            try:
                answer = (function(item), None)
            except Exception as error:
                error.add_note(traceback.format_exc())
                answer = (None, error)
            connection.send(answer)
    except (EOFError, OSError):
        return
    except BaseException as error:
        # The work or its result could not be pickled, or a compiled library has panicked.
        with suppress(OSError):
            connection.send((None, Gnd2RdfError(f"a worker stopped at {unexpected(error)}; try --jobs 1")))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
