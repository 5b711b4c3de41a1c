"""The query workers. Oxigraph cannot cancel a query, so each runs in a process that can be ended."""

import asyncio
import logging
import os
import pickle
import signal
import sys
import time
from asyncio.subprocess import PIPE, Process
from contextlib import ExitStack, suppress

from gnd2rdf.store.embedded.checksums import verify
from gnd2rdf.store.embedded.graph_snapshot import GraphSnapshot
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.snapshot import Commit
from gnd2rdf.store.target import NoGraphError
from gnd2rdf.text.controls import visible
from gnd2rdf.web.limits import WAITING_QUERIES, Limits
from gnd2rdf.web.sparql.jobs import LENGTH_BYTES, Answer, QueryJob, packed

# A worker keeps the memory that a heavy query took, so it is replaced after one.
_HEAVY_SECONDS = 3
# Exit statuses, on Unix and on Windows.
_STACK_OVERFLOW = (-signal.SIGSEGV, 0xC00000FD)
_ABORTED = (-signal.SIGABRT, 0xC0000409)


class Pool:
    """Workers start when they are needed. Queries wait for one in their order of arrival."""

    def __init__(self, store: Store, limits: Limits) -> None:
        self._store, self._limits = store, limits
        self._checked: dict[bool, Commit] = {}
        """The last commit whose graph was checked, by whether all of it was read."""
        self._slots = asyncio.Semaphore(limits.workers)
        self._idle: list[Process] = []
        self._workers: set[Process] = set()
        self._pending = 0
        self._closed = False
        with suppress(NoGraphError):
            self._newest_graph().close()

    async def run(self, job: QueryJob) -> Answer:
        """Answer a query in a worker. Cancelling this ends the worker."""
        if self._pending >= self._limits.workers + WAITING_QUERIES:
            return job.refused(503, "busy", WAITING_QUERIES)
        self._pending += 1
        try:
            async with self._slots:
                return job.refused(503, "stopping") if self._closed else await self._run(job)
        except NoGraphError:
            return job.refused(501, "no graph")
        finally:
            self._pending -= 1

    async def close(self) -> None:
        self._closed = True
        for worker in list(self._workers):
            _kill(worker)
            await worker.wait()

    def _newest_graph(self) -> GraphSnapshot:
        """Its files stay on disk until it is closed."""
        with ExitStack() as on_failure:
            graph = on_failure.enter_context(self._store.graph_snapshot())
            self._check(graph, whole=False)
            on_failure.pop_all()
        return graph

    def _check(self, graph: GraphSnapshot, *, whole: bool) -> None:
        if self._checked.get(whole) != graph.commit:
            verify(graph.path, whole=whole)
            self._checked[whole] = graph.commit

    async def _run(self, job: QueryJob) -> Answer:
        with await asyncio.to_thread(self._newest_graph) as graph:
            answer = await self._run_on(graph, job)
        if answer.cause:
            with await asyncio.to_thread(self._newest_graph) as newer:
                if newer.commit != graph.commit:
                    # Another store was moved into place while the worker was opening or reading the graph.
                    answer = await self._run_on(newer, job)
        if answer.cause:
            logging.getLogger("uvicorn.error").error("a query failed: %s", visible(answer.cause))
        return answer

    async def _run_on(self, graph: GraphSnapshot, job: QueryJob) -> Answer:
        worker = self._idle_worker()
        reusable = False
        try:
            if worker is None:
                worker = await self._spawn()
                await _receive(worker)
            assert worker.stdin
            started = time.monotonic()
            async with asyncio.timeout(self._limits.seconds):
                worker.stdin.write(packed((str(graph.path.absolute()), graph.commit, job)))
                answer = await _receive(worker)
            reusable = time.monotonic() - started < _HEAVY_SECONDS and not answer.cause
            return answer
        except TimeoutError:
            return job.refused(503, "time", f"{self._limits.seconds:g}")
        except asyncio.IncompleteReadError:
            assert worker
            if (status := await worker.wait()) in _ABORTED:
                # Damaged files can make the engine ask for any amount of memory.
                await asyncio.to_thread(self._check, graph, whole=True)
            return self._explain(job, status)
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

    def _explain(self, job: QueryJob, status: int) -> Answer:
        if self._closed:
            return job.refused(503, "stopping")
        if status in _STACK_OVERFLOW:
            return job.refused(400, "nested")
        if status in _ABORTED:
            return job.refused(503, "memory", self._limits.megabytes)
        return job.refused(503, "ended", status)


async def _receive(worker: Process) -> Answer:
    assert worker.stdout
    length = int.from_bytes(await worker.stdout.readexactly(LENGTH_BYTES))
    answer: Answer = pickle.loads(await worker.stdout.readexactly(length))
    return answer


def _kill(worker: Process) -> None:
    if worker.returncode is None:
        with suppress(ProcessLookupError):
            worker.kill()
