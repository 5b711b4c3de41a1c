"""The table reader, on tables as spreadsheets save them."""

import datetime
import gzip

import pytest

from gnd2rdf.errors import InputError
from gnd2rdf.readers.tables import read_table, rows_of

from support.workbooks import ods, xlsx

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
        (b"PK\x03\x04xl/workbook.xml", "cut off or corrupt"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        read_table(data, "names.csv", "Name").column("Name")


def test_one_wide_row_does_not_widen_the_others():
    table = read_table(b"Name,Born\nGoethe" + b"," * 5000 + b"\nSchiller,1759\nKant\n", "-", "Name")
    assert (table.header, table.rows) == (["Name", "Born"], [["Goethe", ""], ["Schiller", "1759"], ["Kant"]])


def test_a_cell_that_starts_with_a_quoted_word_keeps_its_quotes():
    table = read_table(b'Name\tNote\nEgmont\t"Egmont" by Goethe\n"a ""b""\nc"\t5" disk\n', "-", "Name")
    assert table.rows == [["Egmont", '"Egmont" by Goethe'], ['a "b"\nc', '5" disk']]


def test_a_cell_knows_its_line_and_its_place_in_the_text():
    table = read_table(b'sep=;\r\nNote;id\r\n"two\r\nlines";"7"\r\n\r\nx; 8\r\n', "-", "id")
    assert [(table.number(index), table.line(index)) for index in range(3)] == [(2, 3), (3, 5), (4, 6)]
    assert [table.source.text[slice(*table.span(index, 1))] for index in (0, 2)] == ['"7"', " 8"]


@pytest.mark.parametrize(
    "data, column, names",
    [
        (b"Muster, Anna\nBeispiel, Otto\n", "1", ["Muster, Anna", "Beispiel, Otto"]),
        (b'1,"Muster, Anna"\n2,Otto\n', "2", ["Muster, Anna", "Otto"]),
        (b"1;Muster, Anna\n2;Beispiel, Otto\n", "2", ["Muster, Anna", "Beispiel, Otto"]),
        (b'#FORMAT: BEACON\n#NAME: a|b\n\n1|"Muster, Anna|x\n2|Otto\n', "2", ['"Muster, Anna', "Otto"]),
    ],
)
def test_a_table_without_a_header_is_read_by_number(data, column, names):
    table = read_table(data, "-", column)
    assert not table.has_header
    assert [row[table.column(column)] for row in table.rows] == names
    with pytest.raises(InputError, match="give a number from 1 to"):
        table.column("9")


def test_rows_of_any_width():
    rows = rows_of(b'"Best. 12, Nr. 3",wanted\na, b, c\nd\ne\nf\n', "-")
    assert list(rows)[:3] == [(1, ["Best. 12, Nr. 3", "wanted"]), (2, ["a", "b", "c"]), (3, ["d"])]


def test_a_workbook_gives_text_from_the_sheet_that_has_the_column():
    rows = [["List"], [], [None, "Name", "Born", "Kind"], [None, "Anna", 1901.0, "person"]]
    rows.append([None, "Otto", datetime.date(1950, 4, 3)])
    data = xlsx({"Notes": [["Read me"]], "People": rows}, merge={"People": ["A1:D1", "D4:D5"]})
    table = read_table(data, "a.xlsx", "Name")
    assert table.rows == [["", "Anna", "1901", "person"], ["", "Otto", "1950-04-03", "person"]]
    assert (table.name, table.line(1), table.merged) == ("a.xlsx[People]", 5, {(1, 3)})
    with pytest.raises(InputError, match="it has 'Notes', 'People'"):
        read_table(data, "a.xlsx", "Name", sheet="Places")


@pytest.mark.parametrize("corner", ["XFD1048576", "AZ500000"])
def test_a_stray_cell_in_a_far_corner_is_refused(corner):
    with pytest.raises(InputError, match="delete stray cells"):
        read_table(xlsx({"People": [["Name"]]}, cells={corner: "x"}), "a.xlsx", "Name")


def test_a_workbook_gives_what_its_cells_show():
    days = [datetime.date(1759, 11, 10), *[datetime.date(1950, 4, 1)] * 2]
    formats = {"A2": "000", "B2": "DD.MM.YYYY", "C2": "YYYY", "D2": "[$-407]mmmm yyyy"}
    data = xlsx({"People": [["id", "a", "b", "c"], [7, *days]]}, formats=formats)
    assert read_table(data, "a.xlsx", "id").rows == [["007", "1759-11-10", "1950", "1950-04"]]


def test_so_does_an_opendocument_sheet():
    def cell(text, attributes='office:value-type="string"'):
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    rows = [
        cell("id") + cell("type") + cell("born"),
        cell("007", 'office:value-type="float" office:value="7"')
        + cell("person", 'office:value-type="string" table:number-rows-spanned="2"')
        + cell("10.11.1759", 'office:value-type="date" office:date-value="1759-11-10"'),
        cell("008") + "<table:covered-table-cell/>",
    ]
    table = read_table(ods("People", rows), "a.ods", "id")
    assert table.rows == [["007", "person", "1759-11-10"], ["008", "person"]]


def test_the_first_line_of_a_heading_names_its_column():
    assert read_table(b'Name,"GND\nan address"\nAnna,1\n', "-", "gnd").column("GND") == 1
