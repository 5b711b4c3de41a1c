"""`gnd2rdf.open_store`."""

import pandas
import pytest
import rdflib

import gnd2rdf

from support import run
from support.graphs import holds
from support.queries import RECORDS

GND = "https://d-nb.info/gnd/"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("api") / "store"
    assert run("load", "-", "--store", path, stdin=RECORDS).returncode == 0
    with gnd2rdf.open_store(path) as opened:
        yield opened


def test_rows_go_into_a_data_frame_as_they_are(store):
    frame = pandas.DataFrame(store.query("born-between", {"from": -500}, to=1950))
    assert list(frame.columns) == ["person", "name", "born"]
    assert frame.values.tolist() == [[f"{GND}3-3", "Platon", -427], [f"{GND}1-1", "Tucholsky, Kurt", 1890]]
    assert frame.born.sum() == 1463


def test_values_have_their_python_types(store):
    query = 'SELECT ?a ?b ?c ?d ?e { VALUES (?a ?b ?c ?d ?e) { (1.5 false "x"@de UNDEF "x"^^xsd:integer) } }'
    assert store.query(query) == [{"a": 1.5, "b": False, "c": "x", "d": None, "e": "x"}]


def test_ask_construct_and_a_file(store, tmp_path):
    assert store.query("ASK { ?r gndo:preferredName ?name }", name="Platon") is True
    (tmp_path / "names.rq").write_text("CONSTRUCT WHERE { gnd:1-1 gndo:variantName ?name }")
    graph = store.query(tmp_path / "names.rq")
    assert isinstance(graph, rdflib.Graph) and len(graph) == 4
    holds(graph, 'gnd:1-1 gndo:variantName "Тухольский, Курт"@ru')


def test_mistakes_are_errors_or_warnings(store, tmp_path):
    with pytest.warns(UserWarning, match="did you mean gndo:variantName"):
        assert store.query("SELECT * { ?r gndo:varientName ?name }") == []
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="needs a value for to"):
        store.query("born-between", {"from": 1})
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="did you mean names"):
        store.query("nams")
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="absent"):
        gnd2rdf.open_store(tmp_path / "absent")


def test_search_and_match(store):
    assert [hit["id"] for hit in store.search("panter")] == ["2-2", "1-1"]
    assert store.search("panter", type="work") == []
    (best, *_) = store.match("Kurt Tucholsky", type="person", properties={"dateOfBirth": 1890.0})
    assert (best["id"], best["sure"]) == ("1-1", True)
    assert not any(one["sure"] for one in store.match("Kurt Tucholsky", properties={"dateOfBirth": 1700}))
    (best, *_) = store.match("Kurt Tucholsky", properties={"dateOfBirth": float("nan")})
    assert best["reason"] == "name alone"


def test_get_follows_redirects(store):
    assert store.get("1-1")["preferredName"] == "Tucholsky, Kurt"
    assert store.get(f"{GND}7-7")["id"] == f"{GND}3-3"
    assert store.get("4-4")["firstAuthor"] == [{"id": f"{GND}1-1", "label": "Tucholsky, Kurt"}]
    assert store.get("8-8") is None and store.get("10-0") is None
