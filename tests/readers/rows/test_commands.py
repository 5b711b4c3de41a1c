"""Tables through the commands, and as drafts for the GND."""

import pytest

import gnd2rdf

from support import run

TABLE = """\
id;type;Name;variantName;pseudonym;born;died;gnd_id;placeOfBirth;Beruf;gender;Land;source;firstAuthor;mergedInto
007;person;Muster, Anna von;Anni|Мустер, Анна;Feder, Alma;3.4.1901;1950;;o1;Malerin|4053309-8;f;DE|AT;Akte $5
008;person;Schiller, Friedrich;;;1759;1805;118607626;Weimar (4065105-8)
009;person;Karl V., Kaiser;;;um 1500;21.9.1558
010;family;Mozart, Familie;;;;;;;Musiker
o1;place;Groß Köris
b1;body;Verein der Freunde;VdF
s1;subject;Buchbinder
c1;conference;Mustertag
w1;work;<<Die>> Räuber;;;;;;;;;;;008
m1;person;Muster, Änne;;;;;;;;;;;;007
"""


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "t.csv").write_text(TABLE, encoding="utf-8")
    return path


def names(graph):
    return sorted((str(p), str(o)) for _, p, o in graph if "Name" in p and "Entity" not in p)


@pytest.mark.parametrize("format", ["pica3", "marcxml"])
def test_drafts_break_no_rule_and_say_what_the_table_says(format, table, tmp_path):
    drafts = tmp_path / "drafts"
    assert run("convert", table, "--to", format, "-o", drafts).returncode == 0
    report = gnd2rdf.validate(drafts, rules="all")
    assert report.records == 9
    assert {finding.rule for finding in report.findings} == {"gnd-id-missing"}
    table.write_text(TABLE.partition("m1;")[0], encoding="utf-8")
    graph = gnd2rdf.to_graph(drafts)
    assert set(names(gnd2rdf.to_graph(table))) <= set(names(graph))
    assert not [subject for subject in graph.subjects() if "d-nb.info" in subject]
    links = {
        str(o).rpartition("/")[2] for o in graph.objects() if str(o).startswith("https://d-nb.info/gnd/")
    }
    assert links == {"118607626", "4053309-8", "4065105-8"}


def test_a_finding_names_row_and_column(table):
    table.write_text(TABLE.replace("3.4.1901", "31.4.1901"), encoding="utf-8")
    (finding,) = gnd2rdf.validate(table).findings
    assert (finding.rule, finding.line) == ("date-impossible", 2)
    assert "born" in finding.field and "column" in str(finding)


def test_a_table_goes_through_workers_into_a_store(table, tmp_path):
    store = tmp_path / "store"
    assert run("load", "-", "--store", store, "--jobs", 2, stdin=TABLE).returncode == 0
    assert run("diff", store, table).returncode == 0
    assert "pseudonym" in run("explain", table, "--to", "csv").out.partition("Feder")[0].splitlines()[-1]
