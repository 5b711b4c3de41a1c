"""The shipped queries on the embedded store, against a conversion of the same records and beside Virtuoso.

python -m benchmarks.queries [--records N] [--rounds N] [--folder DIR] [--input FILE] [--only QUERY]...

Times are those of the whole process, the best of the rounds. Virtuoso is left out if it is not installed.
"""

import argparse
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from benchmarks import virtuoso
from benchmarks.dumps import made
from benchmarks.entities import CLOSED, RARE, first_of, id_of
from benchmarks.timing import GND2RDF, timed


class Case(NamedTuple):
    query: str
    values: dict[str, str]
    kind: str
    """`whole` reads the whole store. `selective` does not, and `fixed` also has one answer at every size."""

    def __str__(self) -> str:
        return ", ".join([f"`{self.query}`", *(f"{name}={value}" for name, value in self.values.items())])


_PERSON, _SUBJECT, _WORK = (id_of(first_of(type)) for type in "psu")
CASES = [
    Case("names", {"record": _PERSON}, "fixed"),
    Case("variant-names-by-code", {"code": RARE["code"]}, "fixed"),
    Case("variant-names-by-language", {"language": RARE["language"]}, "fixed"),
    Case("variant-names-by-language", {"language": "rus"}, "selective"),
    Case("variant-names-by-script", {"script": RARE["script"]}, "fixed"),
    Case("earlier-and-later-titles", {"work": _WORK}, "fixed"),
    Case("pseudonyms", {"person": _PERSON}, "fixed"),
    Case("names-used-by", {"institution": RARE["institution"]}, "fixed"),
    Case("works-by-creator", {"creator": _PERSON}, "fixed"),
    Case("narrower-terms", {"record": _SUBJECT}, "fixed"),
    Case("incoming-links", {"record": _SUBJECT}, "fixed"),
    Case("born-between", {"from": RARE["born"], "to": str(int(RARE["born"]) + 1)}, "fixed"),
    Case("born-between", {"from": "1750", "to": "1751"}, "selective"),
    Case("broken-links", {"record": _PERSON}, "fixed"),
    *(
        Case(query, {}, "whole")
        for query in (
            *("names", "variant-names-by-code", "variant-names-by-language", "variant-names-by-script"),
            *("earlier-and-later-titles", "pseudonyms", "names-used-by", "works-by-creator"),
            *("narrower-terms", "shared-names", "broken-links"),
        )
    ),
    Case("born-between", {"from": "-9999", "to": "9999"}, "whole"),
    Case("correctable-records", {"level": "1"}, "whole"),
]


def ask(
    case: Case, where: list[str | Path], folder: Path, rounds: int, clock: str = "seconds"
) -> tuple[float, int]:
    """The seconds that a query takes, and its number of rows."""
    answer = folder / "answer.tsv"
    bindings = [f"--bind={name}={value}" for name, value in case.values.items()]
    command = (GND2RDF, "query", case.query, *bindings, *where, "-o", answer)
    seconds = min(getattr(timed(*command), clock) for _ in range(rounds))
    return seconds, answer.read_bytes().count(b"\n") - 1


def beside(case: Case, rows: int, where: list[str | Path], folder: Path, rounds: int) -> float:
    """The seconds that a query takes elsewhere, where it must give as many rows."""
    seconds, its_rows = ask(case, where, folder, rounds)
    if its_rows != rows:
        print(f"{case}: {rows} rows here, but {its_rows} with {where[0]}", file=sys.stderr)
    return seconds


def loaded(dump: Path, folder: Path) -> list[str | Path]:
    store = folder / f"{dump.stem}.store"
    timed(GND2RDF, "load", dump, "--store", store)
    return ["--store", store]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=3, help="a query over the whole store runs once")
    parser.add_argument("--folder", type=Path, help="where to work; the defaults need 3 GB")
    parser.add_argument("--input", type=Path, help="these records in place of generated ones")
    parser.add_argument("--only", action="append", metavar="QUERY", help="this query over the whole store")
    parser.add_argument("--processor", action="store_true", help="processor time, but for Virtuoso")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory(dir=options.folder) as work, ExitStack() as stack:
        folder = Path(work).resolve()
        dump, triples = options.input or made("iso2709", options.records, folder).path, folder / "records.nt"
        convert = (GND2RDF, "convert", dump, "--jobs=1", "-o", triples)
        clock = "processor_seconds" if options.processor else "seconds"
        conversion = min(getattr(timed(*convert), clock) for _ in range(min(options.rounds, 2)))
        store = loaded(dump, folder)
        server: list[str | Path] = []
        cases = [
            case
            for case in CASES
            if not options.only or (case.query in options.only and case.kind == "whole")
        ]
        fewer = max(options.records // 10, CLOSED)
        tenth = [] if options.only or options.input else loaded(made("iso2709", fewer, folder).path, folder)
        if virtuoso.is_installed():
            url = stack.enter_context(virtuoso.serving(triples, folder / "virtuoso"))
            server = ["--endpoint", url, "--graph", virtuoso.GRAPH]

        print(
            f"A conversion of {options.input or f'{options.records:,} records'} takes {conversion:.1f} s.\n"
        )
        print("| Query | Rows | Seconds | Of a conversion | Virtuoso, seconds | Growth from a tenth |")
        print("|---|--:|--:|--:|--:|--:|")
        for case in cases:
            rounds = 1 if case.kind == "whole" else options.rounds
            seconds, rows = ask(case, store, folder, rounds, clock)
            cells = [str(case), f"{rows:,}", f"{seconds:.2f}", f"{seconds / conversion:.3f}"]
            # Virtuoso reads all names again for each one that is shared, which takes many minutes.
            on_server = server and case.query != "shared-names"
            cells.append(f"{beside(case, rows, server, folder, rounds):.2f}" if on_server else "")
            fixed = case.kind == "fixed" and tenth
            cells.append(f"{seconds / beside(case, rows, tenth, folder, rounds):.1f}×" if fixed else "")
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
