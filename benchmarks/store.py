"""The embedded store: loading against `convert` and pyoxigraph, reloading, size, and how its operations grow.

python -m benchmarks.store [DUMP] [--records SMALL LARGE] [--only speed|growth] [--no-sparql] [--rounds N]

Times of operations are medians. Each figure is printed when it is known, and a table at the end.
`speed` takes only the small file.
"""

import argparse
import random
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import TypeVar, cast

import pyoxigraph

from benchmarks.dumps import first_records, made
from benchmarks.timing import GND2RDF, Usage, timed
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import literal, term
from gnd2rdf.search import index, matching
from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writer import Writer
from gnd2rdf.store.nodes import MODIFIED

T = TypeVar("T")
Figures = Iterator[tuple[str, float]]

SAMPLE = 300
UPDATES = 25
COMMANDS = 9
BULK_LOAD = """import sys, pyoxigraph
graph = pyoxigraph.Store(sys.argv[1])
graph.bulk_load(path=sys.argv[2])
graph.optimize()"""


def load_figures(load: Usage, path: Path) -> Figures:
    with Store(path) as store:
        counts = store.counts()
    triples = counts.pop("triples")
    yield "Records", sum(counts.values())
    yield "Triples", triples
    yield "`load`, seconds", load.seconds
    yield "`load`, processor seconds", load.processor_seconds
    yield "`load`, records a second", sum(counts.values()) / load.seconds
    yield "Peak memory of `load`, largest process, MB", load.megabytes
    yield "Size on disk, MB", folder.size(path) / 1e6
    yield "of which records and name index, MB", (path / folder.CATALOGUE).stat().st_size / 1e6


def comparison(records: Path, work: Path, kind: str, rounds: int) -> Figures:
    """Without the graph, `load` is held against `convert`; with it, against pyoxigraph on finished triples.

    The best round counts.
    """
    triples, path = work / "triples.nt", work / "store"
    other: tuple[str | Path, ...] = (GND2RDF, "convert", records, "-o", triples)
    its_name = "`convert`"
    if kind == "--sparql":
        timed(*other, statuses=(0, 1))
        other, its_name = (
            (sys.executable, "-c", BULK_LOAD, path, triples),
            "pyoxigraph's bulk load and compaction",
        )
    runs: list[list[Usage]] = []
    for _ in range(rounds):
        shutil.rmtree(path, ignore_errors=True)
        runs.append([timed(*other, statuses=(0, 1))])
        shutil.rmtree(path, ignore_errors=True)
        runs[-1] += [
            timed(GND2RDF, "load", records, "--store", path, kind, statuses=(0, 1)) for _ in range(2)
        ]
    alone, first, again = (min(task, key=lambda usage: usage.seconds) for task in zip(*runs, strict=True))
    for name, usage in (
        (its_name, alone),
        ("First `load`", first),
        ("`load` of the same file again", again),
    ):
        yield f"{name}, seconds", usage.seconds
        yield f"{name}, processor seconds", usage.processor_seconds
    yield f"First `load` against {its_name}, time", first.seconds / alone.seconds
    yield (
        f"First `load` against {its_name}, processor time",
        first.processor_seconds / alone.processor_seconds,
    )
    yield "Loading again, share of the first `load`'s time", again.seconds / first.seconds
    with Store(path) as store, store.reading() as snapshot:
        yield (
            "`records.sqlite`, bytes a record",
            (path / folder.CATALOGUE).stat().st_size / snapshot.last_id(),
        )


def milliseconds(operation: Callable[[T], object], arguments: Iterable[T]) -> list[float]:
    times = []
    for argument in arguments:
        start = time.perf_counter()
        if not operation(argument):
            sys.exit(f"no result for {argument}")
        times.append(1000 * (time.perf_counter() - start))
    return times


def median_ms(operation: Callable[[T], object], arguments: Iterable[T]) -> float:
    return statistics.median(milliseconds(operation, arguments))


def changed(description: Description) -> Description:
    """A newer version with one more name."""
    when = (datetime.now() + timedelta(days=1)).isoformat(timespec="seconds")
    for pairs in description.nodes.values():
        pairs[:] = [(p, f'"{when}"^^{term("xsd:dateTime")}' if p == MODIFIED else o) for p, o in pairs]
    description.nodes[f"<{description.iri}>"].append((term("gndo:variantName"), literal("Changed, A Name")))
    return description


def sample(store: Store, most: int) -> dict[str, str]:
    """The names of records from all over the store, by IRI."""
    with store.reading() as snapshot:
        last = snapshot.last_id()
        ids = random.Random(1).sample(range(1, last + 1), min(last, most))
        return {record.iri: record.name for record in map(snapshot.summary, ids) if record.name}


def look_up(graph: pyoxigraph.Store, iri: str) -> object:
    query = f"SELECT * {{ <{iri}> ?p ?o OPTIONAL {{ ?o ?q ?v FILTER isBlank(?o) }} }}"
    return list(cast(pyoxigraph.QuerySolutions, graph.query(query)))


def operation_times(path: Path) -> Figures:
    with Store(path) as store:
        records = sample(store, SAMPLE)
        names = list(records.values())

        def command(name: str) -> object:
            return timed(GND2RDF, "search", "--store", path, "--", name)

        cut_short = [name[:-2] for name in names if name[-6:].isalpha()]
        if store.has_graph():
            with store.graph_snapshot() as snapshot:
                yield "Record look-up by SPARQL, ms", median_ms(partial(look_up, snapshot.graph()), records)
        yield "Record look-up for a page, ms", median_ms(store.description, records)
        yield "Search for a name, 20 hits, ms", median_ms(partial(index.search, store), names)
        yield "Search for a name cut short, ms", median_ms(partial(index.search, store), cut_short)
        yield "Reconciling a name, ms", median_ms(partial(matching.match, store), names)
        yield "The command `search`, ms", median_ms(command, names[:COMMANDS])
        versions = [changed(d) for iri in list(records)[:UPDATES] if (d := store.description(iri))]

    def update(description: Description) -> object:
        with closing(Writer(path)) as writer:
            return writer.apply(writer.prepare([description])).counts["changed"]

    updates = milliseconds(update, versions)
    yield "One-record update, from opening to closing, ms", statistics.median(updates)
    # Now and then an update waits for RocksDB to merge its files.
    yield f"The slowest of {UPDATES} updates, ms", max(updates)


def growing(records: Path, work: Path, kind: str) -> Figures:
    load = timed(GND2RDF, "load", records, "--store", work / "store", kind, statuses=(0, 1))
    yield from load_figures(load, work / "store")
    yield from operation_times(work / "store")


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("dump", nargs="?", type=Path, help="default: generated records")
    parser.add_argument("--records", type=int, nargs=2, default=[100_000, 1_000_000], metavar="N")
    parser.add_argument("--only", choices=["speed", "growth"])
    parser.add_argument(
        "--no-sparql", dest="kind", action="store_const", const="--no-sparql", default="--sparql"
    )
    parser.add_argument("--rounds", type=int, default=2, metavar="N", help="of the speed figures")
    parser.add_argument("--folder", type=Path, help="where to work; a million records need up to 30 GB")
    options = parser.parse_args()

    def measured(measure: Callable[[Path, Path, str], Figures], size: int) -> dict[str, float]:
        figures = {}
        with tempfile.TemporaryDirectory(dir=options.folder) as name:
            work = Path(name)
            dump = first_records(options.dump, size, work) if options.dump else made("iso2709", size, work)
            for label, value in measure(dump.path, work, options.kind):
                figures[label] = value
                print(f"{size:,} records: {label}: {number(value)}", file=sys.stderr, flush=True)
        return figures

    if options.only != "speed":
        small, large = (measured(growing, size) for size in options.records)
        print("| | Small | Large | Growth |\n|---|--:|--:|--:|")
        for name, value in small.items():
            print(f"| {name} | {number(value)} | {number(large[name])} | {large[name] / value:.1f}× |")
    if options.only != "growth":
        print("\n| Loading | Small |\n|---|--:|")
        for name, value in measured(partial(comparison, rounds=options.rounds), options.records[0]).items():
            print(f"| {name} | {number(value)} |")


if __name__ == "__main__":
    main()
