"""What all tests share: the real command, and the real records where they are at hand."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
CORPUS = SHARED / "corpus"
COMMAND = str(Path(sys.executable).with_name("gnd2rdf"))

needs_shared = pytest.mark.skipif(not CORPUS.is_dir(), reason="needs the real records in ../shared")


def run(*arguments, stdin=b"", **options):
    """Run the installed command. `.out` and `.err` are its output as text."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run(
        [COMMAND, *map(str, arguments)], input=data, capture_output=True, timeout=300, **options
    )
    done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
    assert "Traceback" not in done.err and "internal error" not in done.err, done.err
    return done
