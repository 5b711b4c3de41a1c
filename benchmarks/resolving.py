"""Time and memory of `resolve` on title records, beside pymarc's bare reading of them.

python -m benchmarks.resolving [--records N] [--jobs N]

The records are generated in the shape of DNB's: some 40 fields, and four links that each have the GND id, its
address and the IDN. One authority record in 50 is merged, and one in 10 is not in the store.
"""

import argparse
import random
import sys
import tempfile
from pathlib import Path

import pymarc

from benchmarks.timing import GND2RDF, timed
from gnd2rdf.model.identifiers import has_valid_check_digit
from gnd2rdf.pipeline.executors import available_cores

PYMARC = "import pymarc, sys\nfor record in pymarc.MARCReader(open(sys.argv[1], 'rb')): pass"
TITLES_PER_AUTHORITY = 10
OTHER_TAGS = "015 016 020 024 035 035 040 041 044 082 083 084 245 246 250 264 300 336 337 338 490 500 520"
OTHER_TAGS += " 653 653 653 653 653 653 776 850 856 856 883 883 883"


def number(index: int) -> str:
    stem = str(150_000_000 + index)
    return next(stem + digit for digit in "0123456789X" if has_valid_check_digit(stem + digit))


def write_authorities(path: Path, ids: list[str]) -> None:
    with path.open("w", encoding="utf-8") as file:
        for index, one in enumerate(ids):
            if index % 10 != 5 and index % 50 != 7:
                merged = f"035 ## $z (DE-588){ids[index + 1]}\n" if index % 50 == 6 else ""
                file.write(
                    f"LDR 00000nz  a2200000nc 4500\n001 {one}\n003 DE-101\n035 ## $a (DE-588){one}\n{merged}"
                    f"100 1# $a Müller{index}, Anna\n\n"
                )


def write_titles(path: Path, count: int, ids: list[str]) -> None:
    def field(tag: str, *subfields: str) -> pymarc.Field:
        parts = [pymarc.Subfield(text[0], text[1:]) for text in subfields]
        return pymarc.Field(tag, pymarc.Indicators("1", " "), parts)

    # `~` pads each placeholder to the length of its value, so that the directory holds for each record.
    record = pymarc.Record(force_utf8=True, leader="00000nam a2200000 c 4500")
    record.add_field(pymarc.Field("001", data="%010d~~~~~"))
    record.add_field(pymarc.Field("008", data="260318s2026    gw |||||o|||| 00||||ger  "))
    for tag in OTHER_TAGS.split():
        record.add_ordered_field(field(tag, "aÜber die Geschichte der Häfen", "bein Überblick", "2local"))
    for tag in "100", "700", "700", "700":
        link = [
            prefix + "%s".ljust(10, "~") for prefix in ("0(DE-588)", "0https://d-nb.info/gnd/", "0(DE-101)")
        ]
        record.add_ordered_field(field(tag, *link, "aMüller%-6d~~, Anna", "eVerfasser", "4aut", "2gnd"))
    template, chance = record.as_marc().replace(b"~", b""), random.Random(1)
    with path.open("wb") as file:
        for title in range(count):
            linked = [int(len(ids) * chance.random() ** 2) for _ in range(4)]
            values = [value for index in linked for value in (*[ids[index].encode()] * 3, index)]
            file.write(template % (title, *values))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--records", type=int, default=1_000_000)
    parser.add_argument("--jobs", type=int, default=available_cores())
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ids = [number(index) for index in range(50 * max(1, options.records // TITLES_PER_AUTHORITY // 50))]
        write_authorities(folder / "gnd.txt", ids)
        timed(GND2RDF, "load", folder / "gnd.txt", "--store", folder / "gnd", "--no-sparql")
        write_titles(folder / "all.mrc", options.records, ids)
        write_titles(folder / "tenth.mrc", options.records // 10, ids)
        resolve = [GND2RDF, "resolve", "--store", folder / "gnd", "--jobs", str(options.jobs)]
        report, update = ["-o", folder / "ids.csv"], ["--update", folder / "new.mrc"]
        commands = {
            "pymarc reading only": [sys.executable, "-c", PYMARC, folder / "all.mrc"],
            "resolve": [*resolve, folder / "all.mrc"],
            "resolve to CSV, with --update": [*resolve, folder / "all.mrc", *report, *update],
            "the same, a tenth of the records": [*resolve, folder / "tenth.mrc", *report, *update, "--force"],
        }
        usages = {task: timed(*map(str, command), statuses=(0, 1)) for task, command in commands.items()}
    base = usages["pymarc reading only"]
    print(f"{options.records:,} title records, --jobs {options.jobs}\n")
    print("| Work | Seconds | × pymarc | Processor seconds | × pymarc | Peak MB |\n|---|---|---|---|---|---|")
    for task, usage in usages.items():
        wall = f"{usage.seconds:.1f} | {usage.seconds / base.seconds:.2f}"
        processor = f"{usage.processor_seconds:.1f} | {usage.processor_seconds / base.processor_seconds:.2f}"
        print(f"| {task} | {wall} | {processor} | {usage.megabytes:.0f} |")


if __name__ == "__main__":
    main()
