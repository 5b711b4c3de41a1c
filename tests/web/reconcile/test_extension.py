"""Data extension, and the service of an institution with records of its own."""

import json

import pytest

from support.web import ARCHIVE, BASE, WITH_CONFIG, served

RECORDS = """\
035 gnd/1-0
005 Tp1
008 pip
024 orcid: 0000-0002-1825-0097
024 isni: 0000 0001 2345 678X
024 viaf: 987654
024 wikidata: Q4115189
043 XA-DE;XA-AT
100 Beispiel, Otto$cvon
400 Beispiel, O.
400 Probe, Otto
550 Maler$4berc

035 gnd/2-0
034 $Adcx$dE011.329030$eE011.329030$fN050.980300$gN050.980300
151 Weimar

035 gnd/3-0
034 $Adcx$dW004.000000$eW002.000000$fS010.000000$gS011.000000
151 Musterland
"""


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    file = tmp_path_factory.mktemp("extension") / "records.txt"
    file.write_text(RECORDS, "utf-8")
    with served(file, ARCHIVE / "records.mrk", *WITH_CONFIG) as server:
        yield server


def row(server, identifier, *names, **settings):
    asked = {"ids": [identifier], "properties": [{"id": name, "settings": settings} for name in names]}
    answer = server.post("/reconcile", data={"extend": json.dumps(asked)}).json()
    assert [column["id"] for column in answer["meta"]] == list(names)
    assert all(column["name"] for column in answer["meta"])
    return [[cell.get("str", cell) for cell in answer["rows"][identifier][name]] for name in names]


def first_candidate(server, name, **properties):
    query = {"query": name, "properties": [{"pid": key, "v": value} for key, value in properties.items()]}
    found = server.post("/reconcile", data={"queries": json.dumps({"q": query})}).json()["q"]["result"][0]
    return found["id"], found["match"]


def test_type_name_parts_and_ids_have_a_column_each(archive):
    assert row(archive, "1-0", "type") == [["Pseudonym", "DifferentiatedPerson", "Person"]]
    assert row(archive, "1-0", "forename", "prefix", "surname") == [["Otto"], ["von"], ["Beispiel"]]
    assert row(archive, "1-0", "orcid", "isni", "viaf", "wikidata") == [
        ["0000-0002-1825-0097"],
        ["000000012345678X"],
        ["987654"],
        ["Q4115189"],
    ]


def test_coordinates_of_a_point_and_of_an_area(archive):
    latitude, longitude, (geometry,) = row(archive, "2-0", "latitude", "longitude", "hasGeometry")
    assert (latitude, longitude, geometry[:5].lower()) == (["50.9803"], ["11.32903"], "point")
    assert row(archive, "3-0", "latitude", "longitude") == [["-10.5"], ["-3"]]


@pytest.mark.parametrize(
    ("limit", "count"), [(1, 1), ("1", 1), (0, 2), ("", 2), (None, 2), (1.0, 1), (10**30, 2)]
)
def test_limit(archive, limit, count):
    assert row(archive, "1-0", "variantName", limit=limit) == [["Beispiel, O.", "Probe, Otto"][:count]]


def test_content(archive):
    area = "https://d-nb.info/standards/vocab/gnd/geographic-area-code#"
    assert row(archive, "1-0", "geographicAreaCode", content="id", limit=1) == [[f"{area}XA-DE"]]
    assert row(archive, "1-0", "geographicAreaCode", content="literal") == [["Germany", "Austria"]]


def test_an_unknown_property_leaves_its_column_empty(archive):
    assert row(archive, "1-0", "P569", "no such > thing", "surname") == [[], [], ["Beispiel"]]


def test_an_id_as_a_property_finds_its_record(archive):
    assert first_candidate(archive, "O. Beispiel", orcid="0000-0002-1825-0097") == ("1-0", True)
    assert first_candidate(archive, "", wikidata={"id": "Q4115189", "name": "Sandbox"}) == ("1-0", True)


def test_the_manifest_says_who_publishes(archive):
    manifest = archive.get("/reconcile").json()
    assert manifest["name"] == "Persons of the town archive (Town archive)"
    assert manifest["license"] == "https://creativecommons.org/licenses/by/4.0/"
    assert manifest["identifierSpace"] == BASE
    assert [setting["name"] for setting in manifest["extend"]["property_settings"]] == ["limit", "content"]


def test_an_institutions_own_records_reconcile_and_extend(archive):
    anna, berthold, fonds = BASE + "p1", BASE + "p2", "https://archive.example/vocab#fonds"
    assert (
        first_candidate(archive, "Anna Muster (1801-1870)") == first_candidate(archive, anna) == (anna, True)
    )
    # One shared fact does not make a person sure.
    assert first_candidate(archive, "Anna Beispiel", **{fonds: "Nachlass Muster"}) == (anna, False)
    assert first_candidate(archive, "Berthold Muster", familialRelationship={"id": anna}) == (berthold, False)
    for identifier in anna, "p1":
        assert row(archive, identifier, "surname", fonds, "familialRelationship") == [
            ["Muster"],
            ["Nachlass Muster"],
            [{"id": berthold, "name": "Muster, Berthold"}],
        ]
        assert archive.page(f"/reconcile/preview?id={identifier}").one("a").text.startswith("Muster, Anna")
    assert row(archive, anna, "familialRelationship", "placeOfBirth", content="id") == [
        [berthold],
        ["4065105-8"],
    ]
    assert fonds in [entry["id"] for entry in archive.get("/reconcile/properties").json()["properties"]]
