"""Time and memory of whole processes."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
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


def timed(*command: str | Path, stdin: Path | None = None, statuses: tuple[int, ...] = (0,)) -> Usage:
    """Run a command to its end. What it prints is shown only if it fails."""
    with tempfile.TemporaryFile() as printed, (stdin or Path(os.devnull)).open("rb") as source:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=printed, stderr=printed)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in statuses:
            printed.seek(0)
            message = printed.read()[-2000:].decode(errors="replace")
            sys.exit(f"{shlex.join(map(str, command))} ended with status {process.returncode}:\n{message}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Usage(seconds, usage.ru_utime + usage.ru_stime, megabytes)
