"""`search --csv`, with tables as spreadsheets save them."""

import csv
import gzip
import io

import pytest

from gnd2rdf.errors import InputError
from gnd2rdf.search.tables import read_table

from support import ROOT, run

RECORDS = ROOT / "examples" / "records.xml"
ROWS = [["1", "Göthe, Johann Wolfgang von"], ["2", "Friedrich Schiller"]]
PLAIN = 'Nr,Name\n1,"Göthe, Johann Wolfgang von"\n2,Friedrich Schiller\n'
GERMAN = "Nr;Name\r\n1;Göthe, Johann Wolfgang von\r\n2;Friedrich Schiller\r\n"


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode(),
        gzip.compress(PLAIN.encode(), mtime=0),
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace("\n", "\r").encode(),
        PLAIN.replace("Nr,Name", "Nr, NAME ").encode(),
        GERMAN.encode("cp1252"),
        GERMAN.replace(";", "\t").encode("utf-16"),
        GERMAN.encode("utf-16-le"),
        GERMAN.encode("utf-16-be"),
        f"sep=;\r\n{GERMAN}".encode(),
        f"Autoren, Stand 2024;\r\n;\r\n{GERMAN}".encode(),
        f"Name\n\n{PLAIN}".encode(),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    table = read_table(data, "names.csv", "Name")
    assert (table.column("Name"), table.rows) == (1, ROWS)


def test_a_single_column_keeps_its_commas():
    assert read_table(b"Name\nSchiller, Friedrich\nName\n", "-", "Name").rows == [
        ["Schiller, Friedrich"],
        ["Name"],
    ]


@pytest.mark.parametrize(
    "data, message",
    [
        (b"", "is empty"),
        (b"Nr;Autor\n1;Goethe\n", "no column is called \"Name\"; the header seems to have 'Nr', 'Autor'"),
        (b"Name,Name\nGoethe,Schiller\n", "2 columns are called"),
        (b"Name,Born\nSchiller, Friedrich,1759\n", "row 2 has more cells than the header"),
        (b'Name,Born\n"Schiller,1759\nGoethe,1749\n', "names.csv:2: a quote is opened and not closed"),
        ("Name\nGöthe\nRäuber\nMüller\n".encode() + b"M\xfcller\n", "names.csv:5: not valid as UTF-8"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-12], "the gzip data is cut off"),
        (b"PK\x03\x04", "save the sheet as CSV"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        read_table(data, "names.csv", "Name").column("Name")


def test_the_table_comes_back_with_its_matches(tmp_path):
    table = tmp_path / "names.csv"
    table.write_bytes(
        "Liste\nName;Jahr\nGöthe, Johann Wolfgang von;1749\n;-5\nFriedrich Schiller;1900\n=A1;\n".encode(
            "cp1252"
        )
    )
    options = "--column", "Name", "--property", "dateOfBirth=Jahr", "--type", "person"
    assert "is an input" in run("search", "--csv", table, *options, RECORDS, "-o", table).err
    names, table = table, tmp_path / "matched.csv"
    done = run("search", "--csv", names, *options, RECORDS, "-o", table)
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
    assert ";gnd_id_2;" in again.out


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
        (["Goethe", RECORDS, "-o", "hits.ttl"], "cannot be written as .ttl"),
        (["--csv", "-", "--column", "Name", RECORDS, "-o", "x.json"], "cannot be written as .json"),
        (["--csv", "-", "--column", "Name", "-"], "not both"),
        (["Goethe"], "Say where to search"),
    ],
)
def test_a_wrong_call_is_told_what_to_do(arguments, message):
    done = run("search", *arguments, stdin=PLAIN)
    assert done.returncode == 2
    assert message in done.err


def test_one_wide_row_does_not_widen_the_others():
    table = read_table(b"Name,Born\nGoethe" + b"," * 5000 + b"\nSchiller,1759\nKant\n", "-", "Name")
    assert (table.header, table.rows) == (["Name", "Born"], [["Goethe", ""], ["Schiller", "1759"], ["Kant"]])


def test_min_score_and_the_suffix_of_the_output(tmp_path):
    def ids(*options):
        table = "Name,Note\nFriedrich Schiler\nFriedrich Czapek,\nFriedrich Schiller,x\n"
        output = tmp_path / "matched.tsv.gz"
        run("search", "--csv", "-", "--column", "Name", RECORDS, "-o", output, *options, stdin=table)
        with gzip.open(output, "rt", encoding="utf-8") as file:
            return [row["gnd_id"] for row in csv.DictReader(file, delimiter="\t")]

    assert ids() == ["118607626", "", "118607626"]
    assert ids("--min-score", "95") == ["", "", "118607626"]
