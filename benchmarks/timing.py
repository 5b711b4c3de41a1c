"""Time and memory of whole processes."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path

GND2RDF = str(Path(sys.executable).with_name("gnd2rdf"))


@dataclass(frozen=True)
class Usage:
    seconds: float
    processor_seconds: float
    """Of the process and its workers."""
    megabytes: float
    """The peak of the largest process."""


def timed(
    *command: str | Path,
    stdin: Path | None = None,
    statuses: tuple[int, ...] = (0,),
    watch: Callable[[int], None] | None = None,
) -> Usage:
    """Run a command to its end. What it prints is shown only if it fails.

    `watch` is called with its process id twice a second.
    """
    with tempfile.TemporaryFile() as printed, (stdin or Path(os.devnull)).open("rb") as source:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=printed, stderr=printed)
        with ThreadPoolExecutor(1) as thread:
            ended = thread.submit(os.wait4, process.pid, 0)
            while watch and not wait([ended], timeout=0.5).done:
                watch(process.pid)
        _, status, usage = ended.result()
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in statuses:
            printed.seek(0)
            message = printed.read()[-2000:].decode(errors="replace")
            sys.exit(f"{shlex.join(map(str, command))} ended with status {process.returncode}:\n{message}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Usage(seconds, usage.ru_utime + usage.ru_stime, megabytes)
