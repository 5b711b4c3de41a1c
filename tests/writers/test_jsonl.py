import json
import shutil
import subprocess

import pytest

from support import ROOT, run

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
