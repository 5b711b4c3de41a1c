"""Instructions a record, which unlike times do not depend on what else the machine does. Needs valgrind.

python -m benchmarks.instructions [DUMP] [--records N] [--against COMMAND]

Each task runs under `valgrind --tool=cachegrind --cache-sim=no` on the first N and on the first 2N records.
The difference, divided by N, leaves out the start of the process.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.dumps import Dump, first_records, made
from benchmarks.throughput import NAMES, PYMARC
from benchmarks.timing import GND2RDF

_CACHEGRIND = ["valgrind", "--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={os.devnull}"]
_CONVERT = ["convert", "--to=ntriples", "--jobs=1", "-q"]


def instructions(command: list[str], dump: Dump) -> int:
    done = subprocess.run(
        [*_CACHEGRIND, *command, dump.path],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONHASHSEED": "0"},
    )
    count = re.search(r"I +refs: +([0-9,]+)", done.stderr)
    # Status 1 means a damaged record in the dump.
    if done.returncode not in (0, 1) or not count:
        sys.exit(f"{' '.join(command)} ended with status {done.returncode}:\n{done.stderr[-2000:]}")
    return int(count[1].replace(",", ""))


def tasks(format: str, against: str | None) -> dict[str, list[str]]:
    found = {"convert": [GND2RDF, *_CONVERT]}
    if against:
        found[f"convert, {against}"] = [against, *_CONVERT]
    for view in ("csv", "text"):
        found[f"explain --to {view}"] = [GND2RDF, "explain", f"--to={view}", "--jobs=1", "-q"]
    if format in PYMARC:
        found["pymarc reading only"] = [sys.executable, "-c", PYMARC[format]]
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("dump", nargs="?", type=Path, metavar="DUMP", help="default: generated records")
    parser.add_argument("--records", type=int, default=500)
    parser.add_argument("--against", metavar="COMMAND", help="the gnd2rdf of another version")
    options = parser.parse_args()
    if not shutil.which("valgrind"):
        parser.error("valgrind is not installed")

    with tempfile.TemporaryDirectory() as work:
        few, many = (
            first_records(options.dump, size, Path(work))
            if options.dump
            else made("iso2709", size, Path(work))
            for size in (options.records, 2 * options.records)
        )
        if many.records <= few.records:
            parser.error("the dump must have more records than --records, which must be at least 1")
        print(
            f"| Task ({NAMES[few.format]}) | Instructions a record | Times those of convert |\n|---|--:|--:|"
        )
        counts: list[int] = []
        for name, command in tasks(few.format, options.against).items():
            # The first run of a program also compiles its modules.
            subprocess.run([*command, few.path], capture_output=True)
            difference = instructions(command, many) - instructions(command, few)
            counts.append(difference // (many.records - few.records))
            print(f"| {name} | {counts[-1]:,} | {counts[-1] / counts[0]:.2f} |", flush=True)


if __name__ == "__main__":
    main()
