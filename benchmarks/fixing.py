"""`fix` beside `validate`: processor time on one file, and memory on two sizes of it.

python -m benchmarks.fixing RECORDS.dat [--times N]

The file is normalised PICA+, or any other format whose files can be joined end to end. It may be gzipped.
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.timing import GND2RDF, timed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", type=Path)
    parser.add_argument("--times", type=int, default=5, help="copies of the file in the larger input")
    arguments = parser.parse_args()
    options = ("--rules", "all", "--jobs", "1", "--quiet", "--force", "-o")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        larger = folder / "larger"
        larger.write_bytes(arguments.records.read_bytes() * arguments.times)
        validate = timed(GND2RDF, "validate", arguments.records, *options, folder / "a.csv", statuses=(0, 1))
        fix = timed(GND2RDF, "fix", arguments.records, *options, folder / "fixed", statuses=(0, 1))
        fix_larger = timed(GND2RDF, "fix", larger, *options, folder / "fixed", statuses=(0, 1))
    print("| Run | Processor seconds | Peak MB |\n|---|---|---|")
    for label, usage in (
        ("validate", validate),
        ("fix", fix),
        (f"fix, {arguments.times} copies", fix_larger),
    ):
        print(f"| {label} | {usage.processor_seconds:.1f} | {usage.megabytes:.0f} |")
    print(f"\nfix takes {fix.processor_seconds / validate.processor_seconds:.2f} times as long as validate")


if __name__ == "__main__":
    main()
