"""/sparql as the SPARQL 1.1 Protocol has it, and as real clients use it."""

import pytest
from rdflib import RDF, Dataset, Graph, Literal, Namespace, URIRef
from rdflib.compare import isomorphic
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import GET, JSON, POST, POSTDIRECTLY, URLENCODED, XML, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

from gnd2rdf.model.terms import GND, PREFIXES

from support import run
from support.web import GOETHE, MEIERS, ROBBERS

GNDO = Namespace(PREFIXES["gndo"])
SD = Namespace("http://www.w3.org/ns/sparql-service-description#")
VOID = Namespace("http://rdfs.org/ns/void#")
NAME = f"SELECT ?name {{ gnd:{ROBBERS} gndo:preferredName ?name }}"
NAMED = f"CONSTRUCT WHERE {{ gnd:{ROBBERS} gndo:preferredName ?name }}"
TRIPLE = URIRef(GND + ROBBERS), GNDO.preferredName, Literal("Die Räuber")


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
@pytest.mark.parametrize("form", ["xml", "json"])
def test_rdflib_uses_it_as_a_store(server, method, form):
    store = SPARQLStore(f"{server.url}/sparql", method=method, returnFormat=form, context_aware=False)
    graph = Graph(store)
    assert graph.value(*TRIPLE[:2]) == TRIPLE[2]
    assert [row.name for row in graph.query(NAME)] == [TRIPLE[2]]
    assert graph.query('ASK { ?s gndo:variantName "Гёте, Иоганн Вольфганг"@ru }').askAnswer
    assert len(graph) > 500


def test_rdflib_gets_a_graph_through_its_store(server):
    store = SPARQLStore(f"{server.url}/sparql")
    assert set(Graph(store).query(NAMED)) == set(Dataset(store).query(NAMED)) == {TRIPLE}


@pytest.mark.parametrize(("method", "way"), [(GET, URLENCODED), (POST, URLENCODED), (POST, POSTDIRECTLY)])
def test_sparqlwrapper(server, method, way):
    def ask(query, form):
        client = SPARQLWrapper(f"{server.url}/sparql", returnFormat=form)
        client.setMethod(method)
        client.setRequestMethod(way)
        client.setQuery(query)
        return client.queryAndConvert()

    assert ask(NAME, JSON)["results"]["bindings"] == [{"name": {"type": "literal", "value": "Die Räuber"}}]
    assert ask(NAME, XML).getElementsByTagName("literal")[0].firstChild.data == "Die Räuber"
    assert set(ask(NAMED, XML)) == {TRIPLE}
    with pytest.raises(QueryBadFormed):
        ask("SELECT ?x {", JSON)


@pytest.mark.parametrize(
    ("accept", "sent", "content"),
    [
        ("*/*", "application/sparql-results+json", '"value":"Die Räuber"'),
        ("text/csv", "text/csv", "name\r\nDie Räuber\r\n"),
        ("text/csv;q=0.2, text/*", "text/tab-separated-values", '?name\n"Die Räuber"\n'),
        ("application/sparql-results+json;q=0, */*", "application/sparql-results+xml", "<literal>Die Räuber"),
    ],
)
def test_solutions_are_negotiated(server, accept, sent, content):
    response = server.sparql(NAME, accept)
    assert (response.headers["content-type"].partition(";")[0], response.headers["vary"]) == (sent, "Accept")
    assert content in response.text


@pytest.mark.parametrize(
    "accept", ["text/turtle", "application/n-triples", "application/ld+json", "application/rdf+xml"]
)
def test_graphs_are_negotiated(server, accept):
    response = server.sparql(NAMED, accept)
    assert response.headers["content-type"].startswith(accept)
    assert set(Graph().parse(data=response.content, format=accept)) == {TRIPLE}


@pytest.mark.parametrize(
    ("status", "message", "request_"),
    [
        (400, "query:1:", {"params": {"query": "SELECT ?x { ?x"}}),
        (400, "2 queries", {"params": {"query": [NAME, NAME]}}),
        (400, "0 queries", {"params": {"quer": NAME}}),
        (400, "absolute IRIs", {"params": {"query": NAME, "default-graph-uri": "no iri"}}),
        (406, "no such format", {"params": {"query": NAME}, "headers": {"Accept": "text/turtle"}}),
        (405, "read-only", {"method": "PUT"}),
        (415, "application/sparql-query", {"method": "POST", "json": {"query": NAME}}),
        (413, "larger than", {"method": "POST", "data": {"query": NAME + "#" * 400_000}}),
        (
            400,
            "UTF-8",
            {"method": "POST", "content": b"\xe4", "headers": {"Content-Type": "application/sparql-query"}},
        ),
    ],
)
def test_a_wrong_request_gets_its_status_and_a_reason(server, status, message, request_):
    response = server.request(**{"method": "GET", "url": "/sparql"} | request_)
    assert (response.status_code, response.headers["access-control-allow-origin"]) == (status, "*")
    assert message in response.text


def test_the_request_picks_its_graphs(server):
    graph = server.values("SELECT DISTINCT ?g { GRAPH ?g { gndx:Name ?p ?o } }")
    query = "ASK { gndx:Name ?p ?o }"
    assert server.sparql(query).json()["boolean"] is False
    assert server.sparql(query, params={"default-graph-uri": graph}).json()["boolean"] is True


def test_a_preflight_allows_posting_from_anywhere(server):
    asked = {"Origin": "https://example.org", "Access-Control-Request-Headers": "content-type"}
    headers = server.options("/sparql", headers=asked).raise_for_status().headers
    assert (headers["access-control-allow-origin"], headers["access-control-allow-headers"]) == (
        "*",
        "content-type",
    )
    assert "POST" in headers["access-control-allow-methods"]


def test_the_endpoint_describes_itself_and_sends_a_browser_to_the_query_page(server):
    graph = Graph().parse(f"{server.url}/sparql")
    service = graph.value(None, RDF.type, SD.Service)
    assert graph.value(service, SD.endpoint) == URIRef(f"{server.url}/sparql")
    assert list(graph.objects(service, SD.supportedLanguage)) == [SD.SPARQL11Query]
    assert server.get("/sparql", headers={"Accept": "text/html"}).headers["location"] == "/query"


def test_void_counts_what_the_endpoint_holds(server):
    graph = Graph().parse(f"{server.url}/.well-known/void")
    dataset = graph.value(None, RDF.type, VOID.Dataset)
    assert [str(graph.value(dataset, VOID.triples))] == server.values("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }")
    persons = graph.value(None, VOID["class"], GNDO.DifferentiatedPerson)
    assert graph.value(persons, VOID.entities).toPython() == MEIERS + 7
    lookup = graph.value(dataset, VOID.uriLookupEndpoint)
    assert server.get(lookup + GND + GOETHE).status_code == 200


def test_vocabulary_and_shapes_are_published(server):
    vocabulary = Graph().parse(f"{server.url}/vocab")
    assert (URIRef(PREFIXES["gndx"] + "earlierName"), RDF.type, RDF.Property) in vocabulary
    assert isomorphic(vocabulary, Graph().parse(data=server.get("/vocab.jsonld").text, format="json-ld"))
    assert server.get("/shapes").text == run("shapes").out
