"""Runs a page's examples: `console` blocks in a shell, `python` blocks in Python. Others are only shown."""

import os
import re
import subprocess
import sys
from pathlib import Path

from support import COMMAND

BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SHOWN = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?", re.MULTILINE)
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}",
    "COLUMNS": "120",
}


def execute(command, folder):
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, timeout=300, encoding="utf-8", **options)
    assert "Traceback" not in done.stdout and "internal error" not in done.stdout, done.stdout
    return done


def assert_shows(output, shown):
    """Each line that is shown occurs in the output, in order; `…` stands for any text."""
    rest = " ".join(output.split())
    for piece in re.split("[…\n]", shown):
        if piece := " ".join(piece.split()):
            _, found, rest = rest.partition(piece)
            assert found, f"{piece!r} is not in:\n{output}"


def run_examples(text, folder):
    for language, block in BLOCK.findall(text):
        if language == "python":
            done = execute([sys.executable, "-c", block], folder)
            assert done.returncode == 0, done.stdout
            assert_shows(done.stdout, "\n".join(re.findall(r"^\s*# → (.*)", block, re.MULTILINE)))
            continue
        assert block.startswith("$ ")
        for command, shown, status in SHOWN.findall(block):
            done = execute(["bash", "-c", command], folder)
            assert done.returncode == int(status or 0), f"{command}\n{done.stdout}"
            assert_shows(done.stdout, shown)
