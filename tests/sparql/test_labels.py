"""Each record and link target has one label, and tables show it. The vocabulary names terms and codes."""

from xml.etree import ElementTree

import pytest

from support import run

LABELS = "SELECT ?x ?label { ?x rdfs:label ?label FILTER isIRI(?x) } ORDER BY ?x"
ANNA = """035 ## $a (DE-588)1-1
043 ## $c XA-DE-BY
100 1# $a Muster, Anna
500 1# $0 (DE-588)2-2 $a Muster, B. $4 bezf
550 ## $0 (DE-588)3-3 $a Malerin $4 berc
"""
BERTA = """035 ## $a (DE-588)2-2
100 1# $a Muster, Berta
550 ## $0 (DE-588)3-3 $a Kunstmalerin $4 berc
"""
WORK = "035 ## $a (DE-588)4-4\n130 #0 $a Garten\n500 1# $0 (DE-588)1-1 $a Muster, Anna $4 aut1\n"
EXPECTED = ['1-1,"Muster, Anna"', '2-2,"Muster, Berta"', "3-3,Kunstmalerin"]


def rows(query, records, *options):
    done = run("query", query, "-", "--to", "csv", *options, stdin=records)
    assert done.returncode == 0, done.err
    return done.out.replace("https://d-nb.info/gnd/", "").splitlines()[1:]


@pytest.mark.parametrize("records", [(ANNA, BERTA), (BERTA, ANNA)])
def test_one_label_in_any_order(records):
    assert rows(LABELS, "\n".join(records)) == EXPECTED


def test_one_label_from_rdf_with_link_labels():
    rdf = run("convert", "-", "--link-labels", stdin=f"{ANNA}\n{BERTA}").out
    assert rows(LABELS, rdf) == EXPECTED


def test_one_label_for_two_versions_and_for_dnbs_rdf():
    assert rows(LABELS, f"{BERTA}\n{BERTA.replace('Berta', 'Bertha')}") == EXPECTED[1:]
    assert rows(LABELS, run("convert", "-", "--profile", "dnb", stdin=BERTA).out) == EXPECTED[1:2]


def test_a_table_shows_the_name_beside_an_id_unless_the_row_has_it():
    query = "SELECT ?who ?name ?job { ?who gndo:preferredName ?name ; gndo:professionOrOccupation ?job }"
    table = run("query", query, "-", "--to", "table", stdin=ANNA).out
    assert table.splitlines()[-1].split("  ") == ["gnd:1-1", "Muster, Anna", "gnd:3-3 (Malerin)"]
    assert rows(query, ANNA) == ['1-1,"Muster, Anna",3-3']


def test_the_vocabulary_knows_the_kinds_of_author_and_the_names_of_countries():
    query = """SELECT ?work ?role ?country {
        GRAPH <https://w3id.org/gnd2rdf/vocab> {
            ?p rdfs:subPropertyOf* gndo:author ; rdfs:label ?role . ?area skos:broader/rdfs:label ?country
            FILTER (LANG(?role) = "en" && LANG(?country) = "de")
        }
        ?work ?p ?person . ?person gndo:geographicAreaCode ?area
    }"""
    assert rows(query, f"{ANNA}\n{WORK}") == ["4-4,First author,Deutschland"]


@pytest.mark.parametrize(("form", "to"), [("SELECT *", "xml"), ("CONSTRUCT WHERE", "rdfxml")])
def test_control_characters_leave_xml_well_formed(form, to):
    rdf = r'<https://d-nb.info/gnd/1-1> <http://example.org/p> "a\u0001\u001b\uFFFEb" .'
    done = run("query", f"{form} {{ ?s ?p ?o }}", "-", "--to", to, stdin=rdf)
    assert r"a\x01\x1b\ufffeb" in "".join(ElementTree.fromstring(done.stdout).itertext())
