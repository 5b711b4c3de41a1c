"""`gnd2rdf serve` on loopback: many clients beside a runaway query.

python -m benchmarks.web [INPUT... | --store DIR] [--records 100000] [--seconds 60]

Without INPUT or --store, it runs on generated records. A store without a graph is asked no SPARQL.
"""

import argparse
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from benchmarks.dumps import made
from benchmarks.store import sample
from benchmarks.timing import GND2RDF, timed
from gnd2rdf.model.terms import GND
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.snapshot import RETIRED
from gnd2rdf.web.links import link_targets

# It compares each triple with all others. A plain cross product would end early, at the memory limit.
RUNAWAY = """SELECT (COUNT(*) AS ?n) {
    ?a ?b ?c FILTER NOT EXISTS { ?d ?e ?f FILTER (STRLEN(STR(?f)) + STRLEN(STR(?c)) < 0) }
}"""
MOST_REQUESTS = 20_000
"""Of one client."""
PATIENCE = 60
"""Seconds, after which a request has failed."""
_FORM = {"Content-Type": "application/x-www-form-urlencoded"}


class Record(NamedTuple):
    iri: str
    name: str
    target: str
    """A record that it links to, or else itself. Those with many incoming links come up often."""

    @property
    def id(self) -> str:
        return self.iri.removeprefix(GND)


class Request(NamedTuple):
    kind: str
    path: str
    expected: str
    """What a right answer holds."""
    form: dict[str, str] | None = None


class Outcome(NamedTuple):
    kind: str
    seconds: float
    failure: str


@contextmanager
def serving(store: Path) -> Iterator[int]:
    """The port of a server with the default limits."""
    command = GND2RDF, "serve", "--store", str(store), "--port", "0"
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server,
        ThreadPoolExecutor(1) as relay,
    ):
        try:
            assert server.stderr
            for line in server.stderr:
                if address := re.search(r"http://127\.0\.0\.1:(\d+)", line):
                    relay.submit(sys.stderr.writelines, server.stderr)
                    yield int(address[1])
                    return
                sys.stderr.write(line)
            sys.exit("the server did not start")
        finally:
            server.terminate()


def connected(port: int) -> closing[HTTPConnection]:
    return closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE))


def send(connection: HTTPConnection, path: str, form: dict[str, str] | None = None) -> tuple[int, str]:
    connection.request("POST" if form else "GET", path, urlencode(form or {}) or None, _FORM if form else {})
    response = connection.getresponse()
    return response.status, response.read().decode()


def sampled_records(store: Store, most: int) -> list[Record]:
    records = []
    for iri, name in sample(store, most).items():
        with store.reading() as snapshot:
            description = snapshot.description(iri)
            assert description
            targets = filter(None, map(snapshot.find, link_targets(description)))
            live = (target.iri for target in targets if target.type not in RETIRED)
            records.append(Record(iri, name, min(live, default=iri)))
    return records


def requests_about(record: Record, has_graph: bool) -> list[Request]:
    def address(suffix: str) -> str:
        if record.iri.startswith(GND):
            return f"/gnd/{record.id}{suffix}"
        return f"/record{suffix}?{urlencode({'iri': record.iri})}"

    query = f"SELECT * {{ <{record.iri}> ?p ?o OPTIONAL {{ ?o gndo:preferredName ?name }} }}"
    batch = json.dumps({"q0": {"query": record.name}})
    look_up = Request("SPARQL look-up", "/sparql", "preferredName", {"query": query})
    return [
        Request("Page of a link's target", "/record?" + urlencode({"iri": record.target}), 'id="findings"'),
        Request("Record page", address(""), 'id="findings"'),
        Request("Record as Turtle", address(".ttl"), record.iri),
        Request("Search page", "/search?" + urlencode({"q": record.name}), 'class="hits"'),
        Request(
            "Suggestions", "/reconcile/suggest/entity?" + urlencode({"prefix": record.name[:5]}), "result"
        ),
        Request("Reconciling a name", "/reconcile", '"score"', {"queries": batch}),
        *[look_up] * has_graph,
    ]


def client(port: int, records: list[Record], has_graph: bool, seed: int, end: float) -> list[Outcome]:
    """It asks again as soon as it has its answer."""
    choose = random.Random(seed).choice
    outcomes: list[Outcome] = []
    with connected(port) as connection:
        while time.perf_counter() < end and len(outcomes) < MOST_REQUESTS:
            request = choose(requests_about(choose(records), has_graph))
            start = time.perf_counter()
            try:
                status, body = send(connection, request.path, request.form)
                right = status == 200 and request.expected in body
                failure = "" if right else f"wrong answer with status {status}"
            except (OSError, HTTPException) as error:
                failure = type(error).__name__
                connection.close()
            outcomes.append(Outcome(request.kind, time.perf_counter() - start, failure))
    return outcomes


def runaway(port: int, end: float) -> list[str]:
    """Whenever it is stopped, it is sent again."""
    ends: list[str] = []
    with connected(port) as connection:
        while (start := time.perf_counter()) < end and len(ends) < 100:
            status, body = send(connection, "/sparql", {"query": RUNAWAY})
            ends.append(f"- status {status} after {time.perf_counter() - start:.1f} s: {body.strip()[:80]}")
    return ends


def load_report(path: Path, clients: int, seconds: float) -> int:
    """Returns the number of failures."""
    with Store(path) as store:
        records, counts = sampled_records(store, 20_000), store.counts()
        has_graph = store.has_graph()
    with serving(path) as port, ThreadPoolExecutor(clients + 1) as threads:
        start = time.perf_counter()
        ends = threads.submit(runaway, port, start + seconds * has_graph)
        runs = [
            threads.submit(client, port, records, has_graph, seed, start + seconds) for seed in range(clients)
        ]
        outcomes = [outcome for run in runs for outcome in run.result()]
        elapsed = time.perf_counter() - start
        stopped = ends.result()
    triples = counts.pop("triples")
    print(f"{sum(counts.values()):,} records, {triples:,} triples, {clients} clients for {elapsed:.0f} s\n")
    print("| Request | Count | A second | Median, ms | 95th percentile, ms | Failed |")
    print("|---|--:|--:|--:|--:|--:|")
    for kind in [*sorted({outcome.kind for outcome in outcomes}), "All"]:
        some = [outcome for outcome in outcomes if kind in (outcome.kind, "All")]
        times = sorted(1000 * outcome.seconds for outcome in some)
        figures = len(some), len(some) / elapsed, statistics.median(times), times[int(0.95 * len(times))]
        failed = sum(bool(outcome.failure) for outcome in some)
        print(f"| {kind} | {' | '.join(f'{figure:,.0f}' for figure in figures)} | {failed} |")
    if stopped:
        print("\nThe runaway query:", *stopped, "", sep="\n")
    failures = Counter(f"{outcome.kind}: {outcome.failure}" for outcome in outcomes if outcome.failure)
    for cause, count in failures.items():
        print(f"{count} × {cause}")
    return failures.total()


def loaded(inputs: Sequence[Path], path: Path) -> Path:
    timed(GND2RDF, "load", *inputs, "--store", path, statuses=(0, 1))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("inputs", type=Path, nargs="*", metavar="INPUT", help="files of records")
    parser.add_argument("--store", type=Path, metavar="DIR")
    parser.add_argument("--records", type=int, default=100_000, metavar="N", help="how many to make")
    parser.add_argument("--clients", type=int, choices=range(1, 257), default=32, metavar="N")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--folder", type=Path, help="where to work")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=options.folder) as name:
        work = Path(name)
        store = options.store or loaded(
            options.inputs or [made("iso2709", options.records, work).path], work / "store"
        )
        failures = load_report(store, options.clients, options.seconds)
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
