"""An institution's own records, each at the path of its IRI."""

from urllib.parse import quote, urlsplit
from xml.etree import ElementTree

import pytest
from rdflib import DCAT, DCTERMS, FOAF, RDF, VOID, Graph, Literal, URIRef

from gnd2rdf.model.terms import GND
from gnd2rdf.web.links import CC0

from support import ROOT
from support.web import ARCHIVE, BASE, GOETHE, WITH_CONFIG, served, write_subjects

HOST = "https://archive.example"
TURTLE = {"Accept": "text/turtle"}
LICENCE = URIRef("https://creativecommons.org/licenses/by/4.0/")
ODD_PATHS = [
    *("/id/M%C3%BCller", "/id/Größe", "/id/A%2F12", "/id/a/b", "/id/with%20blank", "/id/100%25", "/id/a:b+c"),
    *("/id/1", "/id/1.ttl", "/id/folder/", "/id/one#this", "/id?number=7", "/?number=8"),
    *("/record/5", "/search/5", "/static/5", "/vocab.5", "/gnd/p5", "/gnd/123"),
]
ROUTES = ["/search", "/vocab", "/query"]
SHARING = ["/terms#a", "/terms#b"]
UNREACHABLE = ["/sparql", "//elsewhere.example/x", "/id/../up"]
NAMES = {
    HOST + path: f"Begriff {number}" for number, path in enumerate(ODD_PATHS + ROUTES + SHARING + UNREACHABLE)
} | {"https://other.example/id/1": "Anderswo", "urn:example:x:1": "Ohne Adresse"}


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    with served(write_subjects(tmp_path_factory.mktemp("odd") / "odd.ttl", NAMES), "--jobs", 1) as server:
        yield server


@pytest.fixture(scope="module")
def archive():
    with served(ARCHIVE / "records.mrk", ROOT / "examples/records.xml", *WITH_CONFIG, "--jobs", 1) as server:
        yield server


def subjects(response):
    graph = Graph().parse(data=response.raise_for_status().text, format="turtle")
    return {str(subject) for subject in graph.subjects(RDF.type) if isinstance(subject, URIRef)}


def sitemap(server):
    root = ElementTree.fromstring(server.get("/sitemap.xml").content)
    return [element.text for element in root.iter("{http://www.sitemaps.org/schemas/sitemap/0.9}loc")]


def test_rdflib_dereferences_a_local_iri(archive):
    graph = Graph().parse(f"{archive.url}/id/p1")
    anna = URIRef(BASE + "p1")
    assert (anna, URIRef(f"{HOST}/vocab#birthName"), Literal("Beispiel, Anna")) in graph
    assert (anna, URIRef(f"{HOST}/vocab#fonds"), Literal("Nachlass Muster")) in graph
    assert (URIRef(f"{anna}/about"), DCTERMS.license, LICENCE) in Graph().parse(f"{archive.url}/id/p1/about")


def test_the_page_of_a_local_record(archive):
    page = archive.page("/id/p1")
    assert page.one(id="relations").links["Muster, Berthold"] == "/id/p2"
    assert page.one(id="formats").links["Turtle"] == "/id/p1.ttl"
    assert page.one(id="names").all("h3")[0].text == "Birth name"
    assert "Fonds Nachlass Muster" in page.one(id="details").text
    assert "Beispiel" not in page.one(id="details").text + page.one(id="findings").text
    assert page.one("head").one("title").text == "Muster, Anna – Persons of the town archive"
    assert "Published by Town archive Licence: CC BY 4.0" in page.one("footer").text
    assert archive.get("/id/p9").status_code == archive.get("/id/p1.pdf").status_code == 404


def test_a_gnd_record_stays_cc0(archive):
    page = archive.page(f"/gnd/{GOETHE}")
    assert "CC0 1.0" in page.one("footer").text
    assert "CC BY" not in page.text


def test_void_and_manifest_say_who_publishes_which_addresses(archive):
    graph = Graph().parse(f"{archive.url}/.well-known/void")
    (dataset,) = graph.subjects(RDF.type, DCAT.Dataset)
    assert set(map(str, graph.objects(dataset, VOID.uriSpace))) == {BASE, GND}
    assert list(graph.objects(dataset, DCTERMS.title)) == [Literal("Persons of the town archive")]
    assert graph.value(graph.value(dataset, DCTERMS.publisher), FOAF.name) == Literal("Town archive")
    assert graph.value(dataset, DCTERMS.license) == LICENCE
    gnd = graph.value(dataset, VOID.subset)
    assert (graph.value(gnd, VOID.uriSpace), graph.value(gnd, DCTERMS.license)) == (Literal(GND), URIRef(CC0))
    assert archive.get("/reconcile").json()["identifierSpace"] == BASE


def test_the_address_spaces_come_from_the_store(odd):
    spaces = Graph().parse(f"{odd.url}/.well-known/void").objects(None, VOID.uriSpace)
    assert set(map(str, spaces)) == {f"{HOST}/", "https://other.example/id/", "urn:example:x:"}
    assert odd.get("/reconcile").json()["identifierSpace"] == f"{HOST}/"


@pytest.mark.parametrize("path", ODD_PATHS)
def test_each_record_is_at_the_path_of_its_iri(odd, path):
    assert subjects(odd.get(path, headers=TURTLE)) == {HOST + path}
    page = odd.page(path)
    assert page.one("h1").text == NAMES[HOST + path]
    assert odd.page(page.links["Deutsch"]).one("h1").text == NAMES[HOST + path]


@pytest.mark.parametrize(
    ("sent", "meant"),
    [("/id/M%c3%bcller", "/id/M%C3%BCller"), ("/id/A/12", "/id/A%2F12"), ("/id/a%3Ab%2Bc", "/id/a:b+c")],
)
def test_a_path_that_a_proxy_has_encoded_in_another_way(odd, sent, meant):
    assert subjects(odd.get(sent, headers=TURTLE)) == {HOST + meant}


def test_every_link_to_a_record_leads_to_it_and_stays_on_the_site(odd):
    found = {}
    for address in sitemap(odd):
        assert address.startswith(f"{odd.url}/")
        assert not urlsplit(address).path.startswith("//")
        page = odd.page(address)
        (iri,) = subjects(odd.get(page.one(id="formats").links["Turtle"]))
        found[iri] = page.one("h1").text
    assert found == NAMES
    assert f"Sitemap: {odd.url}/sitemap.xml" in odd.get("/robots.txt").text


@pytest.mark.parametrize("path", ROUTES)
def test_a_path_that_is_a_route_gives_the_record_to_programs_and_the_page_to_browsers(odd, path):
    assert subjects(odd.get(path, headers=TURTLE)) == {HOST + path}
    assert "Begriff" not in odd.get(path, headers={"Accept": "text/html"}).text.partition("<ol")[0]
    assert odd.values("SELECT ?x { BIND (1 AS ?x) }") == ["1"]


def test_records_that_differ_only_in_their_fragment_share_a_document(odd):
    assert subjects(odd.get("/terms", headers=TURTLE)) == {HOST + path for path in SHARING}
    assert (
        odd.page(odd.page("/terms").one(id="b").one("a")["href"]).one("h1").text == NAMES[f"{HOST}/terms#b"]
    )


def test_the_host_decides_between_equal_paths(odd):
    response = odd.get("/id/1", headers=TURTLE | {"Host": "other.example"})
    assert subjects(response) == {"https://other.example/id/1"}


@pytest.mark.parametrize("path", ["/id/A%2F12", "/terms#a"])
def test_the_view_address_of_reconciliation_leads_to_a_local_record(odd, path):
    page = odd.page(f"/gnd/{quote(HOST + path, safe='')}", follow_redirects=True)
    assert page.one("h1").text == NAMES[HOST + path]


@pytest.mark.parametrize(("prefix", "public"), [("/id", "/id/p2"), ("/authorities", "/authorities/id/p2")])
def test_behind_a_proxy_that_passes_the_prefix_on_or_strips_it(prefix, public):
    with served(ARCHIVE / "records.mrk", *WITH_CONFIG, "--public-url", HOST + prefix) as server:
        for path in (public, public.removeprefix(prefix), "/id/p2"):
            assert subjects(server.get(path, headers=TURTLE)) == {BASE + "p2"}
            assert server.page(path).links["Deutsch"].startswith(f"{prefix}/")
        assert server.page("/id/p1").one(id="relations").links["Muster, Berthold"] == public
        assert HOST + public in sitemap(server)
        assert GND not in server.get("/.well-known/void").text
