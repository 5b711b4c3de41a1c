"""`search --csv`, with tables as spreadsheets save them."""

import csv
import gzip
import io

import pandas
import pytest

import gnd2rdf

from support import ROOT, run
from support.stores import deleted, merged, person, redirect
from support.workbooks import xlsx

RECORDS = ROOT / "examples" / "records.xml"
PLAIN = 'Nr,Name\n1,"Göthe, Johann Wolfgang von"\n2,Friedrich Schiller\n'


def rows_of(done, delimiter=","):
    assert done.returncode == 0, done.err
    return list(csv.DictReader(io.StringIO(done.out.lstrip("\ufeff")), delimiter=delimiter))


def test_the_table_comes_back_with_its_matches(tmp_path):
    table = tmp_path / "names.csv"
    table.write_bytes(
        "Liste\nName;Jahr\nGöthe, Johann Wolfgang von;1749\n;-5\nFriedrich Schiller;1900\n=A1;\n".encode(
            "cp1252"
        )
    )
    options = "--column", "Name", "--property", "dateOfBirth=Jahr", "--type", "person"
    done = run("search", "--csv", table, *options, RECORDS, "-o", table)
    assert done.returncode == 0
    assert "read as Windows-1252" in done.err
    assert "names: 1 sure, 1 to check, 1 not found" in done.err
    rows = csv.reader(io.StringIO(table.read_text("utf-8")), delimiter=";")
    assert [row[:6] for row in rows] == [
        ["\ufeffListe"],
        ["Name", "Jahr", "gnd_id", "preferred_name", "score", "sure"],
        ["Göthe, Johann Wolfgang von", "1749", "118540238", "Goethe, Johann Wolfgang von", "97", "yes"],
        ["", "-5", "", "", "", ""],
        ["Friedrich Schiller", "1900", "118607626", "Schiller, Friedrich", "50", "no"],
        ["'=A1", "", "", "", "", ""],
    ]
    again = run("search", "--csv", "-", "--column", "preferred_name", RECORDS, stdin=table.read_bytes())
    assert ";reason;gnd_id_2;" in again.out and ";reason_2\r" in again.out


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--csv", "-", RECORDS], "--csv needs --column"),
        (["Goethe", RECORDS, "--column", "Name"], "need a table"),
        (["--csv", "-", "--column", "Name", "--property", "born=Jahr", RECORDS], "dateOfBirth=Born"),
        (
            ["--csv", "-", "--column", "Name", "--property", "creator=Autor", RECORDS],
            'no column is called "Autor"',
        ),
        (["Mark", "Twain", "--store", "gnd"], "in quotes"),
        (["Goethe", RECORDS, "--min-score", "80"], "need a table"),
        (["Goethe", RECORDS, "--type", "Opera"], "such as MusicalWork"),
        (["--csv", "-", "--column", "Name", "-"], "not both"),
        (["Goethe"], "Say where to search"),
    ],
)
def test_a_wrong_call_is_told_what_to_do(arguments, message):
    done = run("search", *arguments, stdin=PLAIN)
    assert done.returncode == 2
    assert message in done.err


def test_types_candidates_and_reasons(tmp_path):
    records = "100 Muster, Anna\n548 1901$4datl\n\n100 Muster, Anna\n548 1950$4datl\n\n151 Anna Muster\n"
    table = "Name,Art,Born,reason\nAnna Muster,Person,1950,x\nAnna Muster,Ort\nAnna Muster,Ding\nNiemand,\n"
    options = "--column=Name", "--type-column=Art", "--property=dateOfBirth=Born", "--candidates=2"
    (tmp_path / "records.txt").write_text(records)
    rows = rows_of(run("search", "--csv=-", *options, tmp_path / "records.txt", stdin=table))
    assert list(rows[0])[-5:] == ["uri", "candidate2_id", "candidate2_name", "candidate2_score", "reason_2"]
    assert [(row["details"], row["sure"], row["candidate2_name"], row["reason_2"]) for row in rows] == [
        ("1950–", "yes", "Muster, Anna · 1901–", "name and one life date"),
        ("", "yes", "", "only record of this name"),
        ("1901–", "no", "Muster, Anna · 1950–", 'unknown type "Ding"'),
        ("", "", "", "not found"),
    ]


def test_a_beacon_file_and_a_table_without_a_header_go_by_number():
    beacon = "#FORMAT: BEACON\n#PREFIX: https://d-nb.info/gnd/\n118607626|Schiller, Friedrich|a\n"
    done = run("search", "--csv=-", "--column=2", "--property=gndIdentifier=1", RECORDS, stdin=beacon)
    assert done.out.splitlines()[2].startswith("1|2|3|gnd_id|") and done.out.rstrip().endswith("118607626|id")
    rows = rows_of(
        run(
            "search",
            "--csv=-",
            "--column=1",
            "--property=dateOfBirth=2",
            RECORDS,
            stdin="Friedrich Schiller;1759\n",
        ),
        ";",
    )
    assert [(row["1"], row["gnd_id"], row["sure"]) for row in rows] == [
        ("Friedrich Schiller", "118607626", "yes")
    ]


def test_a_workbook_is_read_and_never_replaced(tmp_path):
    book = tmp_path / "names.xlsx"
    book.write_bytes(
        data := xlsx(
            {"Orte": [["Name"], ["Weimar"]], "Personen": [["Name", "Vorname"], ["Schiller", "Friedrich"]]}
        )
    )
    options = "--csv", book, "--column=Name", "--property=forename=Vorname", "--csv-sheet=Personen", RECORDS
    assert [row["gnd_id"] for row in rows_of(run("search", *options))] == ["118607626"]
    assert run("search", *options, "-o", book).returncode == 2 and book.read_bytes() == data


def test_a_column_of_ids_says_what_became_of_each(tmp_path):
    old, new, gone, moved, absent = (f"15000000{end}" for end in ("19", "27", "35", "43", "51"))
    records = tmp_path / "records.txt"
    records.write_text(
        person(new, "Muster, Anna", merged(old)) + deleted(gone) + redirect(moved, absent), "utf-8"
    )
    table = "\n".join(["Id", new, old, moved, gone, absent, "118540239"])
    rows = rows_of(run("search", "--csv=-", "--column=Id", records, stdin=table))
    assert [(row["gnd_id"], row["sure"], row["reason"].partition(" on ")[0]) for row in rows] == [
        (new, "yes", "id"),
        (new, "yes", f"{old} was merged into {new} (Muster, Anna)"),
        (absent, "yes", f"{moved} was merged into {absent} (not in the store)"),
        ("", "", f"{gone} was deleted"),
        ("", "", f"{absent} is not in the store"),
        ("", "", "118540239 has a wrong check digit"),
    ]


def test_min_score_and_the_suffix_of_the_output(tmp_path):
    def ids(*options):
        table = "Name,Note\nFriedrich Schiler\nFriedrich Czapek,\nFriedrich Schiller,x\n"
        output = tmp_path / "matched.tsv.gz"
        run("search", "--csv", "-", "--column", "Name", RECORDS, "-o", output, *options, stdin=table)
        with gzip.open(output, "rt", encoding="utf-8") as file:
            return [row["gnd_id"] for row in csv.DictReader(file, delimiter="\t")]

    assert ids() == ["118607626", "", "118607626"]
    assert ids("--min-score", "95") == ["", "", "118607626"]


def test_an_own_id_that_is_also_a_name_hides_no_record(tmp_path):
    record = "LDR 00000nz  a2200000n  4500\n001 {}\n003 X\n150 ## $a {}\n\n".format
    (tmp_path / "own.txt").write_text(record(1984, "Garten") + record(7, "1984"))
    rows = rows_of(
        run("search", "--csv=-", "--column=Id", tmp_path / "own.txt", stdin="Id\n1984\n7\n(X)1984\n")
    )
    found = [(row["preferred_name"], row["sure"]) for row in rows]
    assert found == [("1984", "no"), ("1984", "yes"), ("Garten", "yes")]


def test_python_takes_the_empty_cells_of_pandas(tmp_path):
    assert run("load", RECORDS, "--store", tmp_path / "s", "--no-sparql").returncode == 0
    with gnd2rdf.open_store(tmp_path / "s") as store:
        for empty in None, float("nan"), pandas.NA, pandas.NaT:
            assert store.match(empty) == []
            assert (
                store.match("Friedrich Schiller", properties={"dateOfBirth": empty})[0]["reason"]
                == "name alone"
            )
        born = pandas.Timestamp("1759-11-10")
        assert store.match("Friedrich Schiller", type="PERSON", properties={"dateOfBirth": born})[0]["sure"]
