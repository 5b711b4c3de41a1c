"""Speed and memory of `convert` and `validate`, as ratios within one run, beside other tools.

python -m benchmarks.throughput [DUMP...] [--records N] [--rounds N] [--only speed|memory]

A dump is MARCXML, ISO 2709 or normalised PICA+; give one of each to fill every row.
"""

import argparse
import filecmp
import gzip
import shutil
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.dumps import SUFFIXES, Dump, first_records, made
from benchmarks.timing import GND2RDF, Usage, timed

FEW = 2000
"""Records for the tools that would take too long over all."""
STARTS = 15
NAMES = {"marcxml": "MARCXML", "iso2709": "ISO 2709", "pica": "PICA+"}
PYMARC = {
    "marcxml": "import pymarc, sys; pymarc.map_xml(lambda record: None, sys.argv[1])",
    "iso2709": "import pymarc, sys\nfor record in pymarc.MARCReader(open(sys.argv[1], 'rb')): pass",
}
# What is compared with what: as a speed, or as a time where less is better.
RATIOS = [
    ("convert, MARCXML", "pymarc reading only, MARCXML", "speed"),
    ("convert, ISO 2709", "pymarc reading only, ISO 2709", "speed"),
    ("convert, PICA+", "convert, ISO 2709", "speed"),
    ("convert, MARCXML", "mc2skos, MARCXML", "speed"),
    ("convert, MARCXML", "Catmandu names only, MARCXML", "speed"),
    ("convert, MARCXML", "xmllint --stream, MARCXML", "speed"),
    ("convert --jobs 2", "convert", "speed"),
    ("convert --jobs 2, gzipped", "convert, gzipped", "speed"),
    ("convert to Turtle", "convert", "time"),
    ("validate", "convert", "time"),
    ("validate --rules all", "convert", "time"),
    ("validate --engine fast", "validate --engine pyshacl", "speed"),
    ("gnd2rdf --help", "import click", "time"),
    ("convert one record", "import click", "time"),
]


@dataclass
class Task:
    name: str
    records: int
    command: list[str | Path]
    stdin: Path | None = None
    runs: list[Usage] = field(default_factory=list)

    def run(self, folder: Path) -> Usage:
        # Status 1 means findings, or a damaged record in the dump.
        statuses = (0, 1) if self.command[0] == GND2RDF else (0,)
        self.runs.append(timed(*self.command, stdin=self.stdin, statuses=statuses))
        for output in folder.glob("out.*"):
            output.unlink()
        return self.runs[-1]

    @property
    def seconds(self) -> float:
        """The best run: whatever else a machine does can only slow one down."""
        return min(run.seconds for run in self.runs)

    @property
    def speed(self) -> float:
        return max(self.records, 1) / self.seconds


def ours(name: str, dump: Dump, command: str, output: Path, *options: str, jobs: int = 1) -> Task:
    return Task(name, dump.records, [GND2RDF, command, dump.path, "-o", output, f"--jobs={jobs}", *options])


def gzipped(dump: Dump) -> Dump:
    path = dump.path.with_name(f"{dump.path.name}.gz")
    with dump.path.open("rb") as plain, gzip.open(path, "wb", compresslevel=6) as packed:
        shutil.copyfileobj(plain, packed)
    return Dump(path, dump.format, dump.records)


def peers(dump: Dump, folder: Path, mc2skos: str) -> Iterator[Task]:
    few = first_records(dump.path, FEW, folder)
    catmandu: list[str | Path] = ["catmandu", "convert", "MARC", "--type", "XML", "to", "RDF"]
    catmandu += ["--type", "NTriples", "--fix", Path(__file__).with_name("names.fix")]
    to_skos: list[str | Path] = [
        mc2skos,
        "--scheme",
        "gnd",
        "--uri",
        "https://d-nb.info/gnd/{control_number}",
    ]
    for task in (
        Task("xmllint --stream, MARCXML", dump.records, ["xmllint", "--stream", "--noout", dump.path]),
        Task("Catmandu names only, MARCXML", few.records, catmandu, stdin=few.path),
        Task("mc2skos, MARCXML", few.records, [*to_skos, few.path, folder / "out.ttl"]),
    ):
        if shutil.which(task.command[0]):
            yield task
        else:
            print(f"{task.command[0]} is not installed; its row is left out", file=sys.stderr)


def speed_tasks(dumps: list[Dump], folder: Path, mc2skos: str) -> Iterator[Task]:
    """Tasks that are compared follow one another, so that they meet the machine in the same state."""
    for dump in reversed(dumps):
        if dump.format == "marcxml":
            yield from peers(dump, folder, mc2skos)
        if dump.format in PYMARC:
            reading: list[str | Path] = [sys.executable, "-c", PYMARC[dump.format], dump.path]
            yield Task(f"pymarc reading only, {NAMES[dump.format]}", dump.records, reading)
        yield ours(f"convert, {NAMES[dump.format]}", dump, "convert", folder / "out.nt")
    dump, packed = dumps[0], gzipped(dumps[0])
    yield ours("convert --jobs 2", dump, "convert", folder / "out.nt", jobs=2)
    yield ours("convert to Turtle", dump, "convert", folder / "out.ttl")
    yield ours("validate", dump, "validate", folder / "out.csv")
    yield ours("validate --rules all", dump, "validate", folder / "out.csv", "--rules=all")
    yield ours("convert, gzipped", packed, "convert", folder / "out.nt.gz")
    yield ours("convert --jobs 2, gzipped", packed, "convert", folder / "out.nt.gz", jobs=2)
    few = first_records(dump.path, FEW, folder)
    for engine in ("fast", "pyshacl"):
        yield ours(
            f"validate --engine {engine}", few, "validate", folder / f"{engine}.csv", "--engine", engine
        )


def start_tasks(dump: Dump, folder: Path) -> list[Task]:
    one = first_records(dump.path, 1, folder)
    return [
        Task("import click", 0, [sys.executable, "-c", "import click"]),
        Task("gnd2rdf --help", 0, [GND2RDF, "--help"]),
        Task("convert one record", 0, [GND2RDF, "convert", one.path, "-o", folder / "out.nt"]),
    ]


def speed(dumps: list[Dump], folder: Path, rounds: int, mc2skos: str) -> None:
    long, short = list(speed_tasks(dumps, folder, mc2skos)), start_tasks(dumps[0], folder)
    for task in short * STARTS:
        task.run(folder)
    for task in long * rounds:
        print(f"{task.name}: {task.run(folder).seconds:.1f} s", file=sys.stderr)
    if not filecmp.cmp(folder / "fast.csv", folder / "pyshacl.csv", shallow=False):
        sys.exit("the engines' findings differ")

    first = NAMES[dumps[0].format]
    print(f"| Task ({first} unless named) | Records | Seconds | Records a second |\n|---|--:|--:|--:|")
    for task in long:
        print(f"| {task.name} | {task.records:,} | {task.seconds:.1f} | {task.speed:,.0f} |")
    for task in short:
        print(f"| {task.name} | | {task.seconds:.3f} | |")
    tasks = {task.name: task for task in long + short}
    tasks["convert"] = tasks[f"convert, {first}"]
    print("\n| This | Against | Ratio |\n|---|---|--:|")
    for this, other, measure in RATIOS:
        if this in tasks and other in tasks:
            ratio = tasks[this].speed / tasks[other].speed
            print(f"| {this} | {other} | {ratio if measure == 'speed' else 1 / ratio:.2f}× the {measure} |")


def memory(large: Dump, folder: Path) -> None:
    small = first_records(large.path, max(large.records // 10, 1), folder)
    print(f"\n| --jobs 2, {NAMES[large.format]} | Records | Seconds | Largest process, MB | Growth |")
    print("|---|--:|--:|--:|--:|")
    for command, output in (("convert", "out.nt.gz"), ("validate --rules all", "out.csv")):
        verb, *flags = command.split()
        before = 0.0
        for dump in (small, large):
            usage = ours(command, dump, verb, folder / output, *flags, jobs=2).run(folder)
            growth = f"{usage.megabytes / before:.2f}×" if before else ""
            before = usage.megabytes
            row = (command, f"{dump.records:,}", f"{usage.seconds:.0f}", f"{before:.0f}", growth)
            print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("dumps", nargs="*", type=Path, metavar="DUMP", help="default: generated records")
    parser.add_argument(
        "--records", type=int, default=100_000, help="memory is measured on ten times as many"
    )
    parser.add_argument("--rounds", type=int, default=2, help="the best of so many runs counts")
    parser.add_argument("--only", choices=["speed", "memory"])
    parser.add_argument("--mc2skos", default="mc2skos", metavar="PATH", help="it needs a venv of its own")
    parser.add_argument("--folder", type=Path, help="where to work; the defaults need 4 GB")
    options = parser.parse_args()
    if min(options.records, options.rounds) < 1:
        parser.error("--records and --rounds must be at least 1")

    with tempfile.TemporaryDirectory(dir=options.folder) as work:
        folder, records = Path(work), options.records
        if options.only != "memory":
            dumps = [first_records(path, records, folder) for path in options.dumps]
            if len({dump.format for dump in dumps}) < len(dumps):
                parser.error("give at most one dump of each format")
            dumps = dumps or [made(format, records, folder) for format in SUFFIXES]
            speed(dumps, folder, options.rounds, options.mc2skos)
        if options.only != "speed":
            (folder := folder / "memory").mkdir()
            given = [first_records(path, 10 * records, folder) for path in options.dumps[:1]]
            memory(given[0] if given else made("iso2709", 10 * records, folder), folder)


if __name__ == "__main__":
    main()
