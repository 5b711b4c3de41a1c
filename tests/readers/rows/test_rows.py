"""A table's rows as records."""

import datetime
import gzip
import io

import pytest

from gnd2rdf.errors import Gnd2RdfError, InputError
from gnd2rdf.model.terms import GND, term
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.config import Config, load_config
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.writers.syntaxes.syntax import prefixed

from support import SHARED, needs_shared
from support.workbooks import xlsx

BASE = "https://archive.example/id/"
TABLE = """id;type;preferredName;variantName;pseudonym;dateOfBirth;dateOfDeath;gnd_id
007;person;Muster, Anna;Muster, Änne | Musterin, Anna;Feder, Alma;03.04.1901;1950;
008;person;Schiller, Friedrich;;;1759;1805;118607626
"""
ROWS = [line.split(";") for line in TABLE.splitlines()]


class Read:
    def __init__(self, data, columns=None, **settings):
        self.damage, self.notices = [], []
        counts = RunCounts(on_damage=self.damage.append, on_notice=lambda n: self.notices.append(n.message))
        config = Config(base_uri=BASE, columns=columns or {}, name_codes={"xgeb": "urn:x:born"})
        data = data.encode() if isinstance(data, str) else data
        source = io.BytesIO(data) if isinstance(data, bytes) else data
        self.records = list(runner.descriptions([source], runner.Settings(config=config, **settings), counts))
        assert not counts.unmapped or not isinstance(data, bytes)

    def __call__(self, name, number=0):
        """The values of a property, short."""
        record = self.records[number]
        predicate = f"<{name}>" if name.startswith("urn") else term(name if ":" in name else f"gndo:{name}")
        found = [value for key, value in record.nodes[f"<{record.iri}>"] if key == predicate]
        labels = [dict(record.nodes.get(value, ())).get(term("rdfs:label"), value) for value in found]
        return [
            label.split('"')[1]
            if label[0] == '"'
            else prefixed(label) or label[1:-1].removeprefix(BASE).replace(GND, "gnd:")
            for label in labels
        ]

    @property
    def triples(self):
        return [record.ntriples() for record in self.records]


def test_a_row_is_a_record_under_the_archives_own_address():
    read = Read(TABLE)
    assert [record.iri for record in read.records] == [f"{BASE}007", f"{BASE}008"]
    assert read("preferredNameForThePerson") == ["Muster, Anna"]
    assert read("variantName") == ["Muster, Änne", "Musterin, Anna", "Feder, Alma"]
    assert read("pseudonymNameOfThePerson") == ["Feder, Alma"]
    assert (read("dateOfBirth"), read("dateOfDeath")) == (["1901-04-03"], ["1950"])
    assert (read("owl:sameAs", 1), read("gndIdentifier", 1)) == (["gnd:118607626"], [])
    assert read.notices == read.damage == []


def workbook(**options):
    rows = [[None, *row] for row in ROWS]
    rows[1][6:8], rows[2][6:] = [datetime.date(1901, 4, 3), 1950], [1759, 1805.0, 118607626]
    return xlsx({"Sheet1": [["Register"], [], *rows[:2], [], rows[2]]}, **options)


GERMAN = "ID;Typ;BEVORZUGTER NAME;Varianter Name;Pseudonym;Geburtsdatum (TT.MM.JJJJ);Sterbedatum *;GND-Nummer"


@pytest.mark.parametrize(
    "data",
    [
        TABLE.replace("\n", "\r\n").encode("cp1252"),
        TABLE.replace(";", "\t"),
        TABLE.replace(";", "\t").encode("utf-16"),
        "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in ROWS).encode("utf-8-sig"),
        f"Register, 2024;;\n;;\n{TABLE};;;;\n{TABLE.splitlines()[0]}\n",
        "\n".join([GERMAN, *TABLE.splitlines()[1:]]),
        TABLE.replace("03.04.1901", "1901-04-03").replace("118607626", "https://d-nb.info/gnd/118607626"),
        gzip.compress(TABLE.encode(), mtime=0),
        workbook(merge={"Sheet1": ["A1:F1"]}),
        workbook(cells={"B4": 7, "B6": 8}, formats={"B4": "000", "B6": "000"}),
    ],
    ids=range(10),
)
def test_the_graph_is_the_same_however_the_table_was_saved(data):
    assert Read(data).triples == Read(TABLE).triples


@pytest.mark.parametrize(
    "typed, written",
    [
        ("3.4.1901", "1901-04-03"),
        ("1901-04", "1901-04"),
        ("00.04.1901", "1901-04"),
        ("3. April 1901", "1901-04-03"),
        ("April 3rd, 1901", "1901-04-03"),
        ("23/04/1901", "1901-04-23"),
        ("4/23/1901", "1901-04-23"),
        ("1901-04-03 00:00:00", "1901-04-03"),
        ("1901.0", "1901"),
        ("63 v. Chr.", "-0063"),
        ("1769-02-17 {R1500}", "1769-02-17"),
    ],
)
def test_dates(typed, written):
    read = Read(f"Name;born\nMuster, Anna;{typed}")
    assert (read("dateOfBirth"), read.notices) == ([written], [])


def test_a_date_is_not_guessed():
    read = Read("Name;born;died\nA, B;03/04/1901;03.04.50\nC, D;um 1900;1950")
    assert (read("dateOfBirth"), read("dateOfDeath")) == (["1901"], ["[03.04.50]"])
    assert "day or month first" in read.notices[0] and 'row 2, column "died"' in read.notices[1]
    assert (read("dateOfBirth", 1), read("dateOfDeath", 1)) == ([], ["1950"])
    assert Read("Name;born\nA, B;03/04/1901\nC, D;28/08/1749")("dateOfBirth") == ["1901-04-03"]
    span = Read("Name;Lebensdaten\nA, B;1749-08-28 – 1832")
    assert span("dateOfBirth") + span("dateOfDeath") == ["1749-08-28", "1832"]


@pytest.mark.parametrize(
    "table, preferred, variants",
    [
        ("Nachname;Vorname(n)\nGoethe;Johann Wolfgang von", "Goethe, Johann Wolfgang von", []),
        ("Name;Vorname\nMuster;Anna", "Muster, Anna", []),
        ("Name;surname;forename\nAnna Muster;Muster;Anna", "Muster, Anna", []),
        ("Name;surname;forename\nMuster, Anna;Beispiel;Anna", "Muster, Anna", ["Beispiel, Anna"]),
        ("surname;forename\nMeyer | Maier;Otto", "Meyer, Otto", ["Maier, Otto"]),
        ("Name;type\nKarl V., Kaiser;Person", "Karl V., Kaiser", []),
        ("Name;type\nMozart, Familie;Familie", "Mozart, Familie", []),
        ("Name;type;Abkürzung\nVerein $a & Co;Körperschaft;V", "Verein $a & Co", ["V"]),
        ("Name;type\n<<Die>> Räuber;Werk", "Die Räuber", []),
        ("Name;type\n'=Gleich;subject", "=Gleich", []),
    ],
)
def test_names(table, preferred, variants):
    read = Read(table)
    assert (read("preferredName"), read("variantName")) == ([preferred], variants)


def test_a_cell_points_to_the_gnd_to_a_row_or_holds_text():
    people = [["id", "Name", "Geburtsort", "Wirkungsort"], ["p1", "A, B", "o1", "4065105-8 | Jena | o9"]]
    people.append([None, "C, D", "o1", "Weimar (4065105-8)"])
    read = Read(xlsx({"Personen": people, "Orte": [["id", "Name"], ["o1", "Barby"]], "Notes": [["x"]]}))
    assert read("placeOfBirth") == read("placeOfBirth", 1) == ["o1"]
    assert read("placeOfActivity") == ["gnd:4065105-8", "Jena", "o9"]
    assert read("placeOfActivity", 1) == ["gnd:4065105-8"]
    assert read("preferredNameForThePlaceOrGeographicName", 2) == ["Barby"]
    assert 'skipped the sheet "Notes"' in read.notices[0] and '"o9" is the id of no row' in read.notices[1]


def test_codes_by_their_label_and_other_columns():
    read = Read(
        "Name;type;gender;Land;Sprache;wikidata;Homepage;variantName@ru;Breitengrad;Längengrad\n"
        "A, B;person;weiblich;Austria|DE;fr;Q5879;https://example.org/;Мустер, Анна\n"
        "Barby;Ort;;;;;;;51,97;-11.88"
    )
    assert read("gender") + read("languageCode") == ["gender:female", "language:fre"]
    assert read("geographicAreaCode") == ["area:XA-AT", "area:XA-DE"]
    assert read("owl:sameAs")[0].endswith("Q5879") and read("homepage") == ["https://example.org/"]
    assert '"Мустер, Анна"@ru' in read.triples[0] and "Point ( -011.880000 +051.970000 )" in read.triples[1]


def test_only_a_sure_match_is_taken_and_the_gnds_name_never():
    read = Read(
        "id,Name,type,gnd_id,preferred_name,score,sure,details,uri,candidate2_name\n"
        "1,Fritz Schiller,p,118607626,Schiller,99,yes,x,https://d-nb.info/gnd/118607626,born 1759\n"
        "2,Paul Becker,p,118540238,Becker,90,no,x,https://d-nb.info/gnd/118540238,name alone\n"
        "3,Otto,p,118540239,,,,,,\n"
        "(DE-588)118540238,Anna,p,,,,,,,\n"
    )
    assert [read("owl:sameAs", n) for n in range(3)] == [["gnd:118607626"], [], []]
    assert read("preferredName") + read("variantName") == ["Fritz Schiller"]
    assert read.notices[0].startswith("1 match is marked as not sure") and "check digit" in read.notices[1]
    assert all(record.iri.startswith(BASE) for record in read.records)


def test_the_configuration_maps_headings():
    columns = {"Wer": "preferredName", "Nr.": "id", "geb.": "xgeb", "Bestand": "urn:x:fonds", "Notiz": ""}
    read = Read("Nr.;Wer;geb.;Bestand;Notiz;Farbe\n1;Anna;Beispiel;N 3;x;rot", columns | {"type": "person"})
    assert (read("urn:x:born"), read("urn:x:fonds")) == (["Beispiel"], ["N 3"])
    assert len(read.notices) == 1 and 'left out: "Farbe";' in read.notices[0]
    sheets = xlsx({"A": [["Wer"], ["Anna"]], "B": [["Wo"], ["Barby"]]})
    read = Read(sheets, {"type": "person", "Wer": "Name", "B": {"type": "place", "Wo": "Name"}})
    assert read("preferredNameForThePerson") + read("preferredNameForThePlaceOrGeographicName", 1) == [
        "Anna",
        "Barby",
    ]


@pytest.mark.parametrize(
    "line, message",
    [('a = "dateOfBrith"', 'did you mean "dateOfBirth"'), ('type = "tier"', "no type"), ("a = 1", "quotes")],
)
def test_a_bad_configuration_is_refused(line, message, tmp_path):
    (tmp_path / "c.toml").write_text(f"[columns]\n{line}")
    with pytest.raises(Gnd2RdfError, match=message):
        load_config(tmp_path / "c.toml")


def test_a_bad_row_is_damage_and_can_be_mended():
    read = Read("id,type,Name\n1,p,Anna\n1,p,Otto\n2,tier,Rex\n3,p,\n4,p,Muster, Eva\n1,p,Anna\n5,,Ute")
    assert [(damage.place.line, damage.kind) for damage in read.damage] == [
        (3, "id twice"),
        (4, "unknown type"),
        (5, "row without name"),
        (6, "too many cells"),
        (8, "row without type"),
    ]
    assert "<stream>:2 has this id too" in read.damage[0].message
    assert Read(b"".join(damage.data for damage in read.damage))("preferredName") == ["Otto"]


def test_merged_and_deleted_rows_keep_their_address():
    read = Read("id;type;Name;mergedInto;deleted\n1;p;Anna;;no\n2;p;Änne;1;\n3;p;;;x\n4;p;Ute;9;")
    assert [read("owl:deprecated", n) for n in range(3)] == [[], ["true"], ["true"]]
    assert (read("dcterms:isReplacedBy", 1), read.damage[0].kind) == (["1"], "merged into no record")


def test_merged_cells_and_hidden_sheets():
    rows = [["id", "type", "Name", "variantName"], ["1", "p", "Anna", "Änne"], [None] * 3 + ["Anni"]]
    rows.append(["2", None, "Otto"])
    sheets = {"List": rows, "Old": [["Name", "type"], ["Ute", "p"]]}
    read = Read(xlsx(sheets, merge={"List": ["A2:A3", "B2:B4", "C2:C3"]}, hidden=["Old"]))
    assert (read("variantName"), read("preferredName", 1), len(read.records)) == (
        ["Änne", "Anni"],
        ["Otto"],
        2,
    )
    assert "hidden" in read.notices[0]


@pytest.mark.parametrize(
    "data, message",
    [
        ("Nr;Titel\n1;Egmont\n2;Stella", 'call it preferredName.* seems to have "Nr", "Titel"'),
        (xlsx({"A": [["Nr", "Titel"]]}), r"\[A\]: the table has no column of names"),
        ("id;Name\n1;Weimar", 'add a column "type"'),
        ("record,field,rule,heading\n1,100,x,Anna", "no column of names"),
        ('{"findings": [\n{\n"name",\n"type"\n}]}', "JSON in an unknown layout"),
        ("id;type;Name\n", "no authority record"),
        (workbook()[:2000], "cut off or corrupt"),
    ],
    ids=range(7),
)
def test_a_table_that_gives_no_record_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        Read(data)


def test_a_formulas_error_is_no_value():
    read = Read("Name;type;variantName\nAnna;p;#N/A\nOtto;p;#BEZUG!")
    assert read("variantName") == [] and "error of a formula; it was left out (1 more" in read.notices[0]


def test_typed_records_with_the_words_of_a_header_are_no_table():
    assert Read("# Name, Land\n130 Egmont\n670 Lexikon, Name, Land\n")("preferredName") == ["Egmont"]


def test_nothing_is_left_out_without_a_word():
    read = Read("Stand 2024\nid;type;Name;Kennung\n1;subject;Name;K1")
    assert read("preferredName") == ["Name"]
    assert '"Stand 2024"' in read.notices[0] and '"Kennung"' in read.notices[1]


def test_limits(monkeypatch):
    assert (
        Read(f"Name;type;Beruf\nAnna;p;{'|'.join(map(str, range(2001)))}\nOtto;p;").damage[0].kind
        == "too large"
    )
    monkeypatch.setattr("gnd2rdf.readers.limits.RECORD_TABLE_BYTES", 100)
    with pytest.raises(InputError, match="split it"):
        Read(TABLE)


def test_a_table_in_a_folder_is_skipped(tmp_path):
    (tmp_path / "a.txt").write_text("Name\n\n130 Egmont")
    (tmp_path / "b.csv").write_text(TABLE.replace(";", "\t"))
    (tmp_path / "c.xlsx").write_bytes(workbook())
    read = Read(tmp_path)
    assert read("preferredName") == ["Egmont"] and len(read.records) == 1 and not read.damage
    assert sum("named as an input by itself" in notice for notice in read.notices) == 2


@needs_shared
def test_a_real_workbook():
    people = {
        "Name - Nachname(n)": "surname",
        "Name - Vorname(n)": "forename",
        "Geburt - Ort": "placeOfBirth",
    }
    read = Read(SHARED / "user-files/lists/herrnhuter.xlsx", {"Personen": people | {"Links - GND": "gnd_id"}})
    number = [record.iri for record in read.records].index(f"{BASE}P0010000")
    assert read("preferredName", number) == ["Albertini, Johann Baptist von"]
    assert read("placeOfBirth", number) + read("owl:sameAs", number) == ["L2200000", "gnd:10041463X"]
