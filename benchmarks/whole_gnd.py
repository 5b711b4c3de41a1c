"""A store as large as the GND: generated records with namesakes, gzipped, loaded with --no-sparql.

python -m benchmarks.whole_gnd FOLDER [--records N] [--rdf] [--sparql]

The dump is made in FOLDER/dump, or taken from there. Each figure is printed when it is known, and added to
a table in FOLDER. Ten million records need 20 GB. With --rdf they are first converted to gzipped Turtle.
"""

import argparse
import os
import shutil
import statistics
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil  # type: ignore[import-untyped]

from benchmarks.dumps import gzipped_parts
from benchmarks.entities import first_of, id_of, person_name
from benchmarks.store import Figures, load_figures, median_ms, number, operation_times
from benchmarks.timing import GND2RDF, timed
from gnd2rdf.model.terms import GND
from gnd2rdf.search import index, matching
from gnd2rdf.store.embedded import folder, resolver
from gnd2rdf.store.embedded.name_index import NameIndex
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.target import StoreError


class Watch:
    """Samples a load with all its processes, and prints how far each commit has come."""

    def __init__(self, store: Path, scratch: Path) -> None:
        self._store, self._scratch, self._start = store, scratch, time.perf_counter()
        self._records = 0
        self.memory = self.disk = self.temporary = 0
        self.busy: list[float] = []

    def __call__(self, pid: int) -> None:
        with suppress(psutil.Error, OSError, StoreError):
            processes = [main := psutil.Process(pid), *main.children(recursive=True)]
            self.busy.append(os.getloadavg()[0])
            self.memory = max(self.memory, sum(process.memory_info().rss for process in processes))
            # SQLite's temporary files have no name, and only Linux shows them.
            nameless = [file.stat() for file in Path(f"/proc/{pid}/fd").glob("*")]
            temporary = folder.size(self._scratch) + sum(s.st_size for s in nameless if not s.st_nlink)
            self.temporary = max(self.temporary, temporary)
            self.disk = max(self.disk, folder.size(self._store) + temporary)
            with Store(self._store) as store, store.reading() as snapshot:
                records = snapshot.last_id()
            if records > self._records:
                self._records = records
                used = sum(sum(process.cpu_times()[:4]) for process in processes)
                passed = time.perf_counter() - self._start
                print(f"{records:,} records after {passed:,.0f} s, {used:,.0f} processor seconds", flush=True)


def namesake_times(path: Path) -> Figures:
    names = [person_name(surname, forename) for surname in range(3) for forename in range(3)]
    with Store(path) as store:
        with store.reading() as snapshot:
            bearers = len(list(NameIndex(snapshot.db).bearers(names[0])))
            yield "Bearers of the commonest name", bearers
            last = snapshot.last_id()
            ids = [id_of(number) for number in range(0, last, last // 300 or 1)]
            yield "Resolving an id, ms", median_ms(partial(resolver.resolve, snapshot), ids)
            most_linked = [GND + id_of(1000 + first_of(type)) for type in "sgbp"]
            yield (
                "Links to a much-used record, ms",
                median_ms(partial(snapshot.incoming, most=100), most_linked),
            )
        if not bearers:
            return  # too few records
        search, match = partial(index.search, store), partial(matching.match, store)
        yield "Search for a common name, ms", median_ms(search, names)
        yield "Search for a common surname, ms", median_ms(search, [name.split(",")[0] for name in names])
        yield "Matching a common name, ms", median_ms(match, names)
        yield (
            "Matching a common name with a year, ms",
            median_ms(match, [f"{name} (*1950)" for name in names]),
        )


def figures(dump: list[Path], path: Path, kind: str) -> Figures:
    scratch = path.with_name(f"{path.name}-tmp")
    shutil.rmtree(path, ignore_errors=True)
    scratch.mkdir(exist_ok=True)
    os.environ["TMPDIR"] = str(scratch.absolute())
    load: list[str | Path] = [GND2RDF, "load", *dump, "--store", path, kind]
    yield "The dump, MB", sum(part.stat().st_size for part in dump) / 1e6
    watch = Watch(path, scratch)
    yield from load_figures(timed(*load, watch=watch), path)
    yield "Peak memory of `load`, all processes, MB", watch.memory / 1e6
    yield "Peak disk, with temporary files, MB", watch.disk / 1e6
    yield "Peak of the temporary files, MB", watch.temporary / 1e6
    yield "The machine's load average meanwhile", statistics.mean(watch.busy or [0])
    again = timed(*load)
    yield "Loading the same dump again, seconds", again.seconds
    yield "Loading the same dump again, processor seconds", again.processor_seconds
    yield from operation_times(path)
    yield from namesake_times(path)


def as_rdf(part: Path) -> Path:
    path = part.with_name(part.name.replace(".mrc", ".ttl"))
    if not path.exists():
        timed(GND2RDF, "convert", part, "-o", path)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--records", type=int, default=10_000_000, metavar="N")
    parser.add_argument("--rdf", action="store_true")
    parser.add_argument("--sparql", action="store_true", help="build the graph too")
    options = parser.parse_args()
    dump = gzipped_parts(options.records, options.folder / "dump")
    dump = list(map(as_rdf, dump)) if options.rdf else dump
    name = f"{options.records}{'-rdf' * options.rdf}{'-sparql' * options.sparql}"
    kind = "--sparql" if options.sparql else "--no-sparql"
    with (options.folder / f"{name}.md").open("w", encoding="utf-8") as table:
        print(f"| | {name} |\n|---|--:|", file=table)
        for label, value in figures(dump, options.folder / name, kind):
            for file in table, None:
                print(f"| {label} | {number(value)} |", file=file, flush=True)


if __name__ == "__main__":
    main()
