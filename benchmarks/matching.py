"""How well `search --csv` matches lists whose authors gave each name its GND id.

python -m benchmarks.matching [--against OTHER/bin/gnd2rdf] [--misses]

It needs ../shared/corpus and ../shared/user-files/linked-names. Most names of a list have no record in
the corpus, so a sure match for one of those is wrong.
"""

import argparse
import csv
import lzma
import sys
import tempfile
from collections import Counter
from pathlib import Path

import gnd2rdf
from benchmarks.timing import GND2RDF, timed

SHARED = Path(__file__).parents[1].resolve().parent / "shared"
FOLDERS = [SHARED / "corpus" / name for name in ("marcxml", "iso2709", "pica")]
LISTS = SHARED / "user-files" / "linked-names"

_ALL, _ODD, _EVEN = slice(None), slice(0, None, 2), slice(1, None, 2)
# The matching was written without a look at the first group. Keep it so, and read only its figures.
GROUPS = {
    "Held back": {"akademie.csv": _ALL, "schnitzler-lektueren.csv": _ALL, "rpb.csv": _EVEN},
    "Seen": {"dakar.csv": _ALL, "oeml.csv.xz": _ALL, "rpb.csv": _ODD},
}
Row = dict[str, str]


def rows_of(name: str) -> list[Row]:
    data = (LISTS / name).read_bytes()
    return list(
        csv.DictReader((lzma.decompress(data) if name.endswith(".xz") else data).decode().splitlines())
    )


def matched(command: str, store: Path, rows: list[Row]) -> list[Row]:
    """The rows with their matches. The command is told the name and the life dates, and no type."""
    table, result = store.with_name("names.csv"), store.with_name("result.csv")
    with table.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [("Name", "Born", "Died"), *((r["Name"], r["Born"], r["Died"]) for r in rows)]
        )
    dates = "--property=dateOfBirth=Born", "--property=dateOfDeath=Died"
    timed(command, "search", "--csv", table, "--column=Name", *dates, "--store", store, "-o", result)
    with result.open(encoding="utf-8", newline="") as file:
        return [row | found for row, found in zip(rows, csv.DictReader(file), strict=True)]


def tally(rows: list[Row], store: Path, show: bool) -> Counter[str]:
    counts: Counter[str] = Counter()
    with gnd2rdf.open_store(store) as opened:
        for row in rows:
            truth = opened.resolve(row["Truth"])["current_id"]
            present, sure = bool(truth and opened.get(truth)), row["sure"] == "yes"
            right = present and row["gnd_id"] == truth
            counts.update(
                rows=1, present=present, first=right, right=sure and right, wrong=sure and not right
            )
            if row.get("reason") == "name alone":
                counts.update(alone=1, alone_right=right)
            if show and (present or sure) and not right:
                print("wrongly sure" if sure else "missed", row["Name"], row["preferred_name"], sep=" | ")
    return counts


def _line(name: str, counts: Counter[str]) -> str:
    present, sure = counts["present"], counts["right"] + counts["wrong"]
    return (
        f"| {name} | {counts['rows']:,} | {present} | {counts['first']} ({counts['first'] / present:.0%}) "
        f"| {counts['right']} ({counts['right'] / present:.0%}) | {counts['wrong']} of {sure} "
        f"| {counts['alone_right']} of {counts['alone']} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--against", metavar="COMMAND", help="another release's gnd2rdf, to compare with")
    parser.add_argument(
        "--misses", action="store_true", help="list what went wrong, but not in held-back lists"
    )
    parser.add_argument("--folder", type=Path, help="keep the stores here, and use them again")
    options = parser.parse_args()
    if not LISTS.exists():
        sys.exit(f"{LISTS} is absent; this benchmark needs its lists")

    with tempfile.TemporaryDirectory() as temporary:
        work = options.folder or Path(temporary)
        for name, command in ("this", GND2RDF), ("other", options.against):
            if not command:
                continue
            if not (store := work / name).exists():
                timed(command, "load", *FOLDERS, "--store", store, statuses=(0, 1))
            print(f"\n{command}\n")
            print(
                "| List | Names | In the store | Right record first | Sure and right "
                "| Wrongly sure | Right by name alone |"
            )
            print("|---|--:|--:|--:|--:|--:|--:|")
            for group, lists in GROUPS.items():
                total: Counter[str] = Counter()
                for file, part in lists.items():
                    rows = matched(command, store, rows_of(file)[part])
                    counts = tally(rows, work / "this", options.misses and group == "Seen")
                    print(_line(file.partition(".")[0] + ", half" * (part != _ALL), counts))
                    total += counts
                print(_line(f"**{group}**", total), flush=True)


if __name__ == "__main__":
    main()
