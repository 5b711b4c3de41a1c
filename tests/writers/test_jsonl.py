import io
import json
import shutil
import subprocess

import pytest
import rdflib

from gnd2rdf.model.terms import LABEL, TYPE, is_blank, term, text_of
from gnd2rdf.pipeline import runner
from gnd2rdf.readers import rdf
from gnd2rdf.writers.json_context import linked_object
from gnd2rdf.writers.plain_json import plain_object

from support import CORPUS, ROOT, needs_shared, run

RECORDS = ROOT / "examples/records.xml"
GND = "https://d-nb.info/gnd/"


def objects(*arguments):
    done = run(*arguments, "--to", "jsonl")
    assert done.returncode == 0, done.err
    return [json.loads(line) for line in done.out.splitlines()]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("jsonl") / "records.jsonl"
    assert run("convert", RECORDS, "-o", path).returncode == 0
    return path


@pytest.fixture(scope="module")
def records(file):
    return [json.loads(line) for line in file.read_text("utf-8").splitlines()]


def test_a_record_has_the_keys_of_lobid_gnd(records):
    goethe = records[0]
    expected = {
        "id": GND + "118540238",
        "type": ["DifferentiatedPerson", "Person", "AuthorityResource"],
        "gndIdentifier": "118540238",
        "preferredName": "Goethe, Johann Wolfgang von",
        "preferredNameEntityForThePerson": {
            "surname": ["Goethe"],
            "forename": ["Johann Wolfgang"],
            "prefix": ["von"],
        },
        "variantName": [
            "Göthe, Johann Wolfgang von",
            "Goethe, Johann Wolfgang",
            "Гёте, Иоганн Вольфганг",
            "歌德",
        ],
        "dateOfBirth": ["1749-08-28"],
        "placeOfDeath": [{"id": GND + "4065105-8", "label": "Weimar"}],
        "gender": [{"id": "https://d-nb.info/standards/vocab/gnd/gender#male", "label": "Männlich"}],
    }
    assert {key: goethe[key] for key in expected} == expected
    assert goethe["describedBy"]["dateModified"] == "2026-01-15T12:00:00.000"
    assert [key for key in goethe if key.endswith("NameForThePerson")] == []


def test_names_have_their_type_and_language(records):
    assert [
        [name[key] for key in ("type", "code", "language", "script")] for name in records[0]["names"]
    ] == [
        ["preferred", None, None, None],
        ["variant", None, None, None],
        ["variant", "nafr", None, None],
        ["variant", None, "ru", "Cyrl"],
        ["variant", None, "zh", "Hans"],
    ]


@pytest.mark.skipif(not shutil.which("jq"), reason="needs jq")
def test_jq_reads_it(file):
    query = '.names[] | select(.code == "pseu") | .name'
    assert subprocess.run(["jq", "-r", query, file], capture_output=True).stdout.strip() == b"Dr. Ritter"


def test_pandas_reads_it(file, records):
    import pandas

    frame = pandas.read_json(file, lines=True)
    assert list(frame["preferredName"]) == [record["preferredName"] for record in records]
    assert list(frame["id"]) == [record["id"] for record in records]


def test_a_store_gives_the_same_objects(records, tmp_path):
    assert run("load", RECORDS, "--store", tmp_path / "store").returncode == 0
    stored = {record["id"]: record for record in objects("export", "--store", tmp_path / "store")}
    assert stored[records[0]["id"]] == records[0]
    assert sorted(stored) == sorted(record["id"] for record in records)


def test_text_stays_on_its_line_and_foreign_properties_keep_clear_of_the_keys(tmp_path):
    turtle = f"""@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> . @prefix e: <urn:e:> .
        <{GND}1-2> a gndo:Work ; gndo:gndIdentifier "1-2" ;
            gndo:preferredNameForTheWork "a\\n\\u2028\\u001b" ;
            gndo:abbreviatedNameForTheWork "A"@de ; e:id 7 ; e:fonds _:n . _:n e:next _:n ."""
    assert run("load", "-", "--store", tmp_path / "store", stdin=turtle).returncode == 0
    (record,) = objects("export", "--store", tmp_path / "store")
    assert (record["id"], record["urn:e:id"], record["preferredName"]) == (GND + "1-2", [7], "a\n\u2028\x1b")
    assert record["names"][1] == {
        "name": "A",
        "type": "variant",
        "code": "abku",
        "language": "de",
        "script": None,
    }
    assert record["fonds"][0]["next"][0]["id"].startswith("_:")


def from_turtle(text):
    prefixes = f"""@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> . @prefix gnd: <{GND}> .
        @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix e: <urn:e:> ."""
    return next(rdf.descriptions(io.BytesIO((prefixes + text).encode()), "turtle", "in"))


def test_professions_and_wikipedia_from_dnb_are_as_in_lobid():
    record = plain_object(
        from_turtle("""gnd:1-9 a gndo:DifferentiatedPerson ;
            gndo:professionOrOccupation [ a rdf:Seq ; rdf:_10 gnd:3-5 ; rdf:_2 gnd:2-7 ] ;
            <http://xmlns.com/foaf/0.1/page> <https://de.wikipedia.org/wiki/A>, <https://example.org/A> .""")
    )
    assert [link["id"] for link in record["professionOrOccupation"]] == [GND + "2-7", GND + "3-5"]
    assert [link["id"] for link in record["wikipedia"]] == ["https://de.wikipedia.org/wiki/A"]
    assert len(record["page"]) == 2


def read_as_json_ld(description):
    """What rdflib finds, having checked that the object is the plain one and that we read it too."""
    linked = linked_object(description)
    plain = plain_object(description)
    assert linked | plain == linked
    assert all(key == "@context" or "NameForThe" in key for key in linked.keys() - plain.keys())
    assert next(rdf.descriptions(io.BytesIO(json.dumps(linked).encode()), "jsonld", "in"))
    graph = rdflib.Graph().parse(data=json.dumps(linked), format="json-ld")
    return next(found for found in rdf.from_graph(graph) if found.iri == description.iri)


def facts(description):
    """The predicates and texts of all triples but labels, classes, and links to blank nodes."""
    triples = description.triples()
    return {(p, text_of(o)) for _, p, o in triples if p not in (LABEL, TYPE) and not is_blank(o)}


@pytest.mark.parametrize("path", [RECORDS, pytest.param(CORPUS / "pica/ada.json", marks=needs_shared)])
def test_under_its_context_the_object_has_the_main_triples_and_no_others(path, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    for description in runner.descriptions([path]):
        back, record = read_as_json_ld(description), f"<{description.iri}>"
        assert facts(back) <= facts(description)
        main = {
            (p, o)
            for p, o in description.nodes[record]
            if not (is_blank(o) or p == LABEL or "#variantName" in p)
        }
        assert main <= set(back.nodes[record])


def test_a_key_with_two_meanings_in_one_object_gives_no_triples():
    back = read_as_json_ld(
        from_turtle("""gnd:1-9 gndo:preferredNameForTheWork "A" ; a gndo:Work ; e:size 1 ; <urn:f:size> 2 ;
            e:shelf 3 ; e:box [ <urn:f:shelf> 4 ] ; <urn:e:@context> 5 .""")
    )
    name = term("gndo:preferredNameForTheWork")
    assert facts(back) == {
        (name, "A"),
        ("<urn:e:shelf>", "3"),
        ("<urn:f:shelf>", "4"),
        ("<urn:e:@context>", "5"),
    }
