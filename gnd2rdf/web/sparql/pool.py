"""The query workers. Oxigraph cannot cancel a query, so each runs in a process that can be ended."""

import asyncio
import logging
import os
import pickle
import signal
import sys
import time
from asyncio.subprocess import PIPE, Process
from contextlib import suppress

from gnd2rdf.text.controls import visible
from gnd2rdf.web.graphs import Graph, Graphs
from gnd2rdf.web.limits import WAITING_QUERIES, Limits
from gnd2rdf.web.sparql.jobs import LENGTH_BYTES, Answer, QueryJob, packed

# A worker keeps the memory that a heavy query took, so it is replaced after one.
_HEAVY_SECONDS = 3
# Exit statuses, on Unix and on Windows.
_STACK_OVERFLOW = (-signal.SIGSEGV, 0xC00000FD)
_ABORTED = (-signal.SIGABRT, 0xC0000409)
_STOPPING = "the server is stopping; try again later"


class Pool:
    """Workers start when they are needed. Queries wait for one in their order of arrival."""

    def __init__(self, graphs: Graphs, limits: Limits) -> None:
        self._graphs, self._limits = graphs, limits
        self._slots = asyncio.Semaphore(limits.workers)
        self._idle: list[Process] = []
        self._workers: set[Process] = set()
        self._pending = 0
        self._closed = False

    async def run(self, job: QueryJob) -> Answer:
        """Answer a query in a worker. Cancelling this ends the worker."""
        if self._pending >= self._limits.workers + WAITING_QUERIES:
            return Answer(503, f"{WAITING_QUERIES} queries are waiting already; try again later")
        self._pending += 1
        try:
            async with self._slots:
                return Answer(503, _STOPPING) if self._closed else await self._run(job)
        finally:
            self._pending -= 1

    async def close(self) -> None:
        self._closed = True
        for worker in list(self._workers):
            _kill(worker)
            await worker.wait()

    async def _run(self, job: QueryJob) -> Answer:
        # Holding the graph keeps it on disk while the worker reads it.
        graph = await asyncio.to_thread(self._graphs.current)
        answer = await self._run_on(graph, job)
        if answer.cause and (newer := await asyncio.to_thread(self._graphs.current)) is not graph:
            # Another store was moved into place while the worker was opening or reading the graph.
            answer = await self._run_on(newer, job)
        if answer.cause:
            logging.getLogger("uvicorn.error").error("a query failed: %s", visible(answer.cause))
        return answer

    async def _run_on(self, graph: Graph, job: QueryJob) -> Answer:
        worker = self._idle_worker()
        reusable = False
        try:
            if worker is None:
                worker = await self._spawn()
                await _receive(worker)
            assert worker.stdin
            started = time.monotonic()
            async with asyncio.timeout(self._limits.seconds):
                worker.stdin.write(packed((str(graph.path), graph.commit, job)))
                answer = await _receive(worker)
            reusable = time.monotonic() - started < _HEAVY_SECONDS and not answer.cause
            return answer
        except TimeoutError:
            limit = f"{self._limits.seconds:g} s"
            return Answer(503, f"the query was stopped at the time limit of {limit}; narrow it down")
        except asyncio.IncompleteReadError:
            assert worker
            if (status := await worker.wait()) in _ABORTED:
                # Damaged files can make the engine ask for any amount of memory.
                await asyncio.to_thread(graph.verify)
            return self._explain(status)
        finally:
            if worker and reusable and not self._closed:
                self._idle.append(worker)
            elif worker:
                await self._end(worker)

    def _idle_worker(self) -> Process | None:
        while self._idle:
            if (worker := self._idle.pop()).returncode is None:
                return worker
            self._workers.discard(worker)
        return None

    async def _spawn(self) -> Process:
        # A fresh interpreter, since a fork would inherit the locks of RocksDB's threads.
        arguments = map(str, (os.getpid(), self._limits.seconds, self._limits.megabytes))
        worker = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "gnd2rdf.web.sparql.worker", *arguments),
            stdin=PIPE,
            stdout=PIPE,
            start_new_session=True,
        )
        self._workers.add(worker)
        if self._closed:
            _kill(worker)
        return worker

    async def _end(self, worker: Process) -> None:
        _kill(worker)
        self._workers.discard(worker)
        await worker.communicate()

    def _explain(self, status: int) -> Answer:
        if self._closed:
            return Answer(503, _STOPPING)
        if status in _STACK_OVERFLOW:
            return Answer(400, "the query is nested too deeply or has too many parts; simplify it")
        if status in _ABORTED:
            limit = f"{self._limits.megabytes} MB"
            return Answer(503, f"the query was stopped at the memory limit of {limit}; narrow it down")
        return Answer(503, f"the query's worker ended with status {status}; try again")


async def _receive(worker: Process) -> Answer:
    assert worker.stdout
    length = int.from_bytes(await worker.stdout.readexactly(LENGTH_BYTES))
    answer: Answer = pickle.loads(await worker.stdout.readexactly(length))
    return answer


def _kill(worker: Process) -> None:
    if worker.returncode is None:
        with suppress(ProcessLookupError):
            worker.kill()
