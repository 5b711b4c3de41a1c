"""A record's address, for programs."""

import json

import pytest
from rdflib import OWL, RDF, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from gnd2rdf.model.terms import GND, PREFIXES

from support import run
from support.web import (
    DELETED,
    GOETHE,
    MEIERS,
    MERGED,
    OLD_MÜLLER,
    OUTSIDE,
    REDIRECTED,
    SCHILLER,
    SPLIT,
    UNKNOWN,
    YOUNG_MÜLLER,
)

FORMATS = {
    ".ttl": "text/turtle",
    ".jsonld": "application/ld+json",
    ".nt": "application/n-triples",
    ".rdf": "application/rdf+xml",
}
BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"


@pytest.fixture(scope="module")
def goethe(web_store):
    exported = Graph().parse(data=run("export", "--store", web_store, "--to", "turtle").out)
    return exported.cbd(URIRef(GND + GOETHE)) + exported.cbd(URIRef(f"{GND}{GOETHE}/about"))


def test_rdflib_parses_a_records_address(server, goethe):
    assert len(goethe) > 30
    assert isomorphic(Graph().parse(f"{server.url}/gnd/{GOETHE}"), goethe)
    assert isomorphic(Graph().parse(f"{server.url}/gnd/{MERGED}", format="json-ld"), goethe)


@pytest.mark.parametrize(("suffix", "media_type"), FORMATS.items())
def test_each_format_by_accept_and_by_suffix(server, goethe, suffix, media_type):
    asked = server.get(f"/gnd/{GOETHE}", headers={"Accept": f"text/html;q=0.5, {media_type}"})
    assert asked.headers["content-type"].startswith(media_type)
    assert "Accept" in asked.headers["vary"]
    assert isomorphic(Graph().parse(data=asked.content, format=media_type), goethe)
    assert server.get(f"/gnd/{GOETHE}{suffix}", headers={"Accept": BROWSER}).content == asked.content


def test_each_representation_has_its_own_entity_tag(server):
    ways = [{"Accept": accept} for accept in (BROWSER, *FORMATS.values())] + [{"Accept-Language": "de"}]
    tags = [server.head(f"/gnd/{GOETHE}", headers=headers).headers["etag"] for headers in ways]
    assert len(set(tags)) == len(ways)
    for headers, tag in zip(ways, tags, strict=True):
        again = server.get(f"/gnd/{GOETHE}", headers=headers | {"If-None-Match": f'"old", W/{tag}'})
        assert (again.status_code, again.content, again.headers["etag"]) == (304, b"", tag)
    assert server.get(f"/gnd/{SCHILLER}", headers={"If-None-Match": tags[0]}).status_code == 200


@pytest.mark.parametrize(
    ("path", "location"),
    [
        (MERGED, GOETHE),
        (f"{REDIRECTED}.ttl", f"{SCHILLER}.ttl"),
        (f"{REDIRECTED}?lang=de", f"{SCHILLER}?lang=de"),
    ],
)
def test_a_merged_id_redirects(server, path, location):
    response = server.get(f"/gnd/{path}")
    assert (response.status_code, response.headers["location"]) == (301, f"/gnd/{location}")


@pytest.mark.parametrize("accept", [BROWSER, "text/turtle"])
@pytest.mark.parametrize(
    ("path", "status"),
    [(DELETED, 410), (UNKNOWN, 404), (f"{GOETHE}.pdf", 404), ("", 404), ("%00%ff'>", 404), ("a/../b", 404)],
)
def test_what_is_not_there(server, path, status, accept):
    assert server.get(f"/gnd/{path}", headers={"Accept": accept}).status_code == status


def test_a_deleted_record_says_so_in_rdf(server):
    graph = Graph().parse(data=server.get(f"/gnd/{DELETED}.ttl").text)
    assert (URIRef(GND + DELETED), OWL.deprecated, Literal(True)) in graph


def test_a_split_record_names_its_successors(server):
    successors = server.page(f"/gnd/{SPLIT}").one(id="relations").all("a")
    assert [link["href"] for link in successors] == [f"/gnd/{OLD_MÜLLER}", f"/gnd/{YOUNG_MÜLLER}"]


def test_a_format_that_is_not_on_offer(server):
    response = server.get(f"/gnd/{GOETHE}", headers={"Accept": "image/png"})
    assert (response.status_code, "text/turtle" in response.text) == (406, True)


def test_a_record_without_a_gnd_id_has_an_address(server):
    address = server.page("/search?q=outsider").links["Outsider, Olive"]
    assert (URIRef(OUTSIDE), None, Literal("Outsider, Olive")) in Graph().parse(server.url + address)
    assert OUTSIDE in server.get(server.page(address).links["N-Triples"]).text
    assert server.get("/record", params={"iri": "not an IRI"}).status_code == 404
    assert server.get("/record").status_code == 400


def test_a_record_and_a_search_as_plain_json(server, web_store, goethe):
    lines = run("export", "--store", web_store, "--to", "jsonl").out.splitlines()
    exported = {record["id"]: record for record in map(json.loads, lines)}
    asked = {"headers": {"Accept": "application/json"}}
    response = server.get(f"/gnd/{GOETHE}", **asked)
    plain = {
        key: value for key, value in response.json().items() if key != "@context" and "NameForThe" not in key
    }
    assert (response.headers["content-type"], plain) == ("application/json", exported[GND + GOETHE])
    as_rdf = Graph().parse(data=response.text, format="json-ld")
    for name in ("dateOfBirth", "placeOfDeath", "gndIdentifier"):
        asked_for = URIRef(GND + GOETHE), URIRef(PREFIXES["gndo"] + name)
        assert set(as_rdf.objects(*asked_for)) == set(goethe.objects(*asked_for)) != set()
    assert server.get(server.page(f"/gnd/{GOETHE}").links["JSON"]).content == response.content
    found = server.get("/search?q=göthe", **asked).json()
    assert set(as_rdf.subjects(RDF.type)) & set(Graph().parse(data=found, format="json-ld").objects())
    del found["@context"]
    assert found == {"totalItems": 1, "complete": True, "member": [response.json()]}
    pages = [server.get(f"/search?q=meier&type=person&page={n}", **asked).json() for n in (1, 2, 3, 4, 9)]
    assert [len(page["member"]) for page in pages] == [20, 20, MEIERS - 40, 0, 0]
