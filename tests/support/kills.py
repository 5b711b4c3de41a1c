"""Kill the real command with SIGKILL at chosen steps of its work. The product knows nothing of this.

    for point in kill_points("load", records, "--store", rehearsal, count=20):   # runs it once, to the end
        kill_at(point, "load", records, "--store", store)                        # from the same state
        ...

A step is a call into SQLite, Oxigraph or the file system. The points are spread over the places in the code
from which such calls are made; every other one lets the call begin, so that some kills land inside it.
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

_DRIVER = """
import os, signal, sqlite3, sys
import pyoxigraph
from gnd2rdf.cli import main

log, stop_at = sys.argv.pop(1), int(sys.argv.pop(1))
DATABASES = sqlite3.Connection, pyoxigraph.Store
FILE_CALLS = {os.link, os.unlink, os.rmdir, os.mkdir, os.rename, os.replace, os.fsync}
steps = []

def watch(frame, event, function):
    if event != "c_call":
        return
    owner = getattr(function, "__self__", None)
    if isinstance(owner, DATABASES) or (owner is posix and function in FILE_CALLS):
        while "gnd2rdf" not in frame.f_globals["__name__"] and frame.f_back:
            frame = frame.f_back
        if frame.f_code.co_name == "<module>":
            return  # Python caches what it imports, in the first run only
        steps.append(f"{frame.f_globals['__name__']}:{frame.f_lineno} {function.__name__}")
        if len(steps) == stop_at:
            sys.setprofile(None)
            os.kill(os.getpid(), signal.SIGSTOP)

posix = os.link.__self__
sys.dont_write_bytecode = True
os.register_at_fork(after_in_child=lambda: sys.setprofile(None))
sys.setprofile(watch)
try:
    main(prog_name="gnd2rdf")
finally:
    sys.setprofile(None)
    with open(log, "w") as file:
        file.write("\\n".join(steps))
"""


class Point(NamedTuple):
    step: int
    place: str
    delay: float


def _start(log, step, arguments):
    command = [sys.executable, "-c", _DRIVER, str(log), str(step), *map(str, arguments)]
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    return subprocess.Popen(command, start_new_session=True, **quiet)


def kill_points(*arguments, count, within=""):
    """Run the command to its end, and choose `count` of its steps, or all, in modules with this name."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "steps")
        assert _start(log, 0, arguments).wait(timeout=300) in (0, 1)
        places = log.read_text().splitlines()
    numbered = [(number, place) for number, place in enumerate(places, 1) if within in place]
    # The first and the last visit of each place.
    steps = sorted({*{p: n for n, p in reversed(numbered)}.values(), *{p: n for n, p in numbered}.values()})
    count = count or len(steps)
    assert len(steps) >= count
    chosen = [steps[round(i * (len(steps) - 1) / (count - 1))] for i in range(count)]
    return [Point(step, places[step - 1], 0.002 * (i % 2)) for i, step in enumerate(chosen)]


def kill_at(point, *arguments):
    """Whether it was killed: RocksDB decides how many files there are to clear up, so a run may end early."""
    process = _start(os.devnull, point.step, arguments)
    event = os.waitid(os.P_PID, process.pid, os.WEXITED | os.WSTOPPED | os.WNOWAIT)
    if event.si_code == os.CLD_STOPPED and point.delay:
        process.send_signal(signal.SIGCONT)
        time.sleep(point.delay)
    # Not reaped yet, so the group is still this command's: itself and its workers.
    os.killpg(process.pid, signal.SIGKILL)
    return process.wait() == -signal.SIGKILL
