"""How well `search --csv` matches names as people write them, with a tenth of the persons withheld.

python -m benchmarks.matching_forms [--seed 1] [--queries 200] [--against OTHER/bin/gnd2rdf]

The queries are made from the store's own names, so this shows which forms are understood, and little about
namesakes. It needs the real records of ../shared/corpus.
A withheld person must get no sure match. Nor must a work that is asked for under another's creator.
"""

import argparse
import csv
import gzip
import re
import sys
import tempfile
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import gnd2rdf
from benchmarks.matching import FOLDERS, SHARED
from benchmarks.matching_queries import PERSON_FORMS, WORK_FORMS, Person, Typed, Work, without_accents
from benchmarks.timing import GND2RDF, timed
from gnd2rdf.model.authority import CREATOR_CODES, Authority, Name, Relation, values

PERSONS = SHARED / "corpus" / "pica" / "persons-2013.dat.gz"
"""One record a line, and all but 3% of the corpus's persons. The withheld ones are taken from here."""


class Query(NamedTuple):
    kind: str
    typed: Typed
    record: str
    """The id of the right record; empty if the store does not hold it."""
    years: tuple[str, str] = ("", "")


def _natural(name: Name | Relation) -> str:
    surname, _, rest = name.text.partition(", ")
    return f"{rest.partition(', ')[0]} {surname}".strip()


def _person(name: Name | Relation, authority: Authority | None = None) -> Person | None:
    """A person who has a surname and a forename, and nothing else in the heading."""
    surname, _, rest = name.text.partition(", ")
    prefix = " ".join(values(name.parts, "prefix"))
    if (
        not (forename := rest.removesuffix(prefix).strip())
        or "," in rest
        or values(name.parts, "personalName")
    ):
        return None
    if authority is None:
        return Person("", surname, forename, prefix, "", "", "", [])
    jobs = [link.text for link in authority.relations if link.code == "berc" and link.text]
    variants = [_natural(variant) for variant in authority.variant_names if variant.text.count(", ") == 1]
    return Person(
        authority.gnd_id, surname, forename, prefix, *_years(authority), "".join(jobs[:1]), variants
    )


def _years(authority: Authority) -> tuple[str, str]:
    lives = (date.text for date in authority.dates if "datl" in values(date.parts, "relationCode"))
    found = re.fullmatch(r"(\d{4})?-(\d{4})?", next(lives, ""))
    return (found[1] or "", found[2] or "") if found else ("", "")


def _works(records: dict[str, Authority]) -> Iterator[Work]:
    for record in records.values():
        links = (link for link in record.relations if link.code in CREATOR_CODES and link.kind == "person")
        if record.record_type == "work" and (creator := next(filter(None, map(_person, links)), None)):
            yield Work(record.gnd_id, record.headings[0].text, creator)


def read_corpus() -> dict[str, Authority]:
    with warnings.catch_warnings(action="ignore"):
        records = [record for folder in FOLDERS for record in gnd2rdf.read(folder)]
    return {record.gnd_id: record for record in records if record.status == "live" and record.headings}


def withhold(seed: int, kept_file: Path) -> set[str]:
    """Write the persons that stay, and return the ids of the others."""
    lines = gzip.decompress(PERSONS.read_bytes()).split(b"\n")
    withheld = set(Random(seed).sample(lines, len(lines) // 10))
    kept_file.write_bytes(b"\n".join(line for line in lines if line not in withheld))
    return {
        found.decode() for line in withheld for found in re.findall(rb"007K \x1fagnd\x1f0([\dX-]+)", line)
    }


def make_queries(records: dict[str, Authority], withheld: set[str], seed: int, most: int) -> Iterator[Query]:
    """Up to `most` queries of each kind for present records, and as many for absent ones."""
    found = (_person(one.headings[0], one) for one in records.values() if one.record_type == "person")
    persons = list(filter(None, found))
    for kind, form in PERSON_FORMS.items():
        random = Random(f"{seed} {kind}")
        made: Counter[bool] = Counter()
        for person in random.sample(persons, len(persons)):
            absent = person.id in withheld
            if made[absent] < most and (typed := form(person, random)):
                made[absent] += 1
                typed = typed._replace(name=typed.name or person.natural)
                yield Query(kind, typed, "" if absent else person.id, (person.born, person.died))
    works = list(_works(records))
    for kind, patterns in WORK_FORMS.items():
        random = Random(f"{seed} {kind}")
        for work in random.sample(works, min(most, len(works))):
            own = {other.creator.surname for other in works if other.title == work.title}
            stranger = random.choice([other.creator for other in works if other.creator.surname not in own])
            for creator, record in (work.creator, work.id), (stranger, ""):
                names = {"name": creator.natural, "heading": creator.heading, "surname": creator.surname}
                yield Query(kind, Typed(random.choice(patterns).format(title=work.title, **names)), record)


def is_namesake(query: Query, record: Authority) -> bool:
    """Whether the record bears the very name that was typed, and no date in the query tells them apart."""

    def plain(name: str) -> list[str]:
        return re.findall(r"\w+", without_accents(name).casefold())

    names = [plain(_natural(name)) for name in (*record.headings, *record.variant_names)]
    return plain(query.typed.name) in names and (not query.typed.dated or _years(record) == query.years)


def answers(command: str, store: Path, texts: list[str]) -> tuple[list[dict[str, str]], float]:
    """The rows of `search --csv`, and its processor time."""
    table, result = store.with_name("names.csv"), store.with_name("result.csv")
    with table.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("Number", "Name"), *enumerate(texts)])
    usage = timed(command, "search", "--csv", table, "--column", "Name", "--store", store, "-o", result)
    with result.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file)), usage.processor_seconds


def report(
    queries: list[Query], rows: list[dict[str, str]], records: dict[str, Authority], show: bool
) -> None:
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for query, row in zip(queries, rows, strict=True):
        sure, right = row["sure"] == "yes", row["gnd_id"] == query.record
        excused = sure and not query.record and is_namesake(query, records[row["gnd_id"]])
        if query.record:
            outcome = {"present": 1, "first": right, "sure": sure and right, "wrong": sure and not right}
        else:
            outcome = {"absent": 1, "id": not right, "namesake": excused, "wrong": sure and not excused}
        tallies[query.kind].update(outcome)
        if show and (outcome["wrong"] or not right):
            label = "wrongly sure" if outcome["wrong"] else "missed" if query.record else "absent"
            wanted = records[query.record].headings[0].text if query.record else ""
            print(label, query.typed.text, wanted, row["preferred_name"], row["score"], sep=" | ")
    tallies["All"] = sum(tallies.values(), Counter())
    print(
        "| Query | Present | Right record first | Sure | Absent "
        "| Given an id | Sure of a namesake | Wrongly sure |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for kind, tally in tallies.items():
        present, absent = tally["present"] or 1, tally["absent"] or 1
        print(
            f"| {kind} | {tally['present']:,} | {tally['first'] / present:.1%} "
            f"| {tally['sure'] / present:.0%} "
            f"| {tally['absent']:,} | {tally['id'] / absent:.0%} | {tally['namesake']} | {tally['wrong']} |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--queries", type=int, default=200, metavar="N", help="of each kind")
    parser.add_argument("--against", metavar="COMMAND", help="another release's gnd2rdf, to compare with")
    parser.add_argument("--misses", action="store_true", help="list each query that went wrong")
    parser.add_argument("--folder", type=Path, help="keep the stores here, and use them again")
    options = parser.parse_args()
    if not PERSONS.exists():
        sys.exit(f"{PERSONS} is absent; this benchmark needs its real records")

    with tempfile.TemporaryDirectory() as temporary:
        work = (options.folder or Path(temporary)) / f"seed-{options.seed}"
        work.mkdir(parents=True, exist_ok=True)
        withheld = withhold(options.seed, work / "persons.dat")
        inputs = [file for folder in FOLDERS for file in sorted(folder.iterdir()) if file != PERSONS]
        records = read_corpus()
        queries = list(make_queries(records, withheld, options.seed, options.queries))
        for name, command in ("this", GND2RDF), ("other", options.against):
            if not command:
                continue
            if not (store := work / name).exists():
                timed(command, "load", *inputs, work / "persons.dat", "--store", store, statuses=(0, 1))
            start_up = answers(command, store, ["x"])[1]
            rows, seconds = answers(command, store, [query.typed.text for query in queries])
            print(f"\n{command}\n")
            report(queries, rows, records, options.misses and name == "this")
            headings = [one.headings[0].text for one in records.values() if one.gnd_id not in withheld][::5]
            exact = (answers(command, store, headings)[1] - start_up) / len(headings)
            each = (seconds - start_up) / len(queries)
            print(
                f"\nProcessor time: {1000 * each:.2f} ms a query, {1000 * exact:.2f} ms a heading as stored"
            )


if __name__ == "__main__":
    main()
