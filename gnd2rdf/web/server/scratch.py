"""A folder for temporary files that goes when this process does, even if it is killed."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

# The sweeper waits for the end of its input, which comes when this process and its workers have ended.
_SWEEPER = "import shutil, sys; sys.stdin.read(); shutil.rmtree(sys.argv[1], ignore_errors=True)"


@contextmanager
def swept_temporary_files() -> Iterator[None]:
    """Within this context, `tempfile` uses a folder that a child process removes if this one is killed."""
    usual = tempfile.tempdir
    with tempfile.TemporaryDirectory(prefix="gnd2rdf-serve-", ignore_cleanup_errors=True) as folder:
        command = [sys.executable, "-I", "-S", "-c", _SWEEPER, folder]
        with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True) as sweeper:
            tempfile.tempdir = folder
            try:
                yield
            finally:
                tempfile.tempdir = usual
                sweeper.kill()
