"""What a query cannot do. The only address that one names is a listener of the test's own."""

import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPConnection

import httpx
import psutil
import pytest
from rdflib import Graph

from support.web import GOETHE, RUNAWAY, eventually, served

COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this")


@pytest.fixture
def target():
    """An address on loopback that nobody may connect to."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


@pytest.fixture(scope="module")
def strict(web_store):
    with served("--store", web_store, "--query-timeout", "3s", "--query-rows", 10) as running:
        yield running


def busy_worker(server):
    """One that is past its start, which takes less than a second of its processor."""
    for child in server.children():
        with suppress(psutil.Error):
            if child.cpu_times().user > 1.5:
                return child
    return None


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
        "SELECT * { service silent<URL>{ ?s ?p ?o } }",
        "SELECT * { VALUES ?at { <URL> } SERVICE ?at { ?s ?p ?o } }",
        "PREFIX : <URL> SELECT * { SERVICE:x { ?s ?p ?o } }",
        "ASK { FILTER EXISTS { { SELECT * { SERVICE # remark\n <URL> { ?s ?p ?o } } } } }",
        "ASK { FILTER (1<2)SERVICE#>\n<URL> { ?s ?p ?o } }",
    ],
)
def test_service_is_refused(server, target, query):
    query = query.replace("URL", target)
    response = server.sparql(query)
    assert (response.status_code, response.text[:18]) == (403, "SERVICE is refused")
    assert "SERVICE is refused" in server.page("/query", 403, params={"query": query}).text


def test_an_escape_does_not_spell_service(server, target):
    assert server.sparql(f"SELECT * {{ SER\\u0056ICE <{target}> {{ ?s ?p ?o }} }}").status_code in (400, 403)


def test_the_word_service_is_not_refused(server):
    query = 'PREFIX service: <urn:service:> SELECT ?service { BIND ("SERVICE <x>" AS ?service) } # SERVICE'
    assert server.values(query) == ["SERVICE <x>"]


def test_from_fetches_neither_an_address_nor_a_file(server, target, tmp_path):
    (file := tmp_path / "own.nt").write_text("<urn:a> <urn:b> <urn:c> .\n")
    for iri in (target, file.as_uri()):
        assert server.values(f"SELECT * FROM <{iri}> {{ ?s ?p ?o }}") == []
        assert server.values(f"SELECT * FROM NAMED <{iri}> {{ GRAPH ?g {{ ?s ?p ?o }} }}") == []
        named = server.sparql("ASK { ?s ?p ?o }", params={"default-graph-uri": iri})
        assert named.json()["boolean"] is False


@pytest.mark.parametrize("update", ["LOAD <URL>", "CLEAR ALL", "INSERT DATA { <urn:a> <urn:b> <urn:c> }"])
def test_updates_are_refused(server, target, update):
    update, before = update.replace("URL", target), server.values(COUNT)
    assert server.post("/sparql", data={"update": update}).status_code == 403
    direct = {"Content-Type": "application/sparql-update"}
    assert server.post("/sparql", content=update, headers=direct).status_code == 403
    assert server.sparql(update).status_code == 400
    assert server.sparql(f"ASK {{}} ; {update}").status_code == 400
    assert server.values(COUNT) == before


@linux_only
def test_a_worker_could_not_open_a_socket_anyway():
    code = "import socket, gnd2rdf.web.sparql.confinement as c\n"
    code += "c.forbid_sockets() or exit(3); socket.socket()"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    if done.returncode == 3:
        pytest.skip("this kernel takes no seccomp filter")
    assert "PermissionError" in done.stderr


def test_the_time_limit_ends_a_runaway_and_its_process(strict):
    response = strict.sparql(RUNAWAY)
    assert (response.status_code, "time limit of 3 s" in response.text) == (503, True)
    assert busy_worker(strict) is None
    assert strict.sparql("ASK {}").json()["boolean"]


def test_others_are_served_beside_a_runaway_and_it_ends_when_its_client_leaves(web_store):
    with served("--store", web_store, "--query-timeout", "1h") as server:
        address = httpx.URL(f"{server.url}/sparql", params={"query": RUNAWAY})
        with socket.create_connection((address.host, address.port)) as client:
            client.sendall(b"GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n" % address.raw_path)
            worker = eventually(lambda: busy_worker(server))
            assert server.sparql("ASK {}").json()["boolean"]
            assert server.get(f"/gnd/{GOETHE}").status_code == 200
            assert worker.is_running()
        eventually(lambda: not worker.is_running())


def test_queries_beyond_the_workers_wait_their_turn(web_store):
    with served("--store", web_store, "--query-workers", 1) as server, ThreadPoolExecutor(12) as clients:
        answers = clients.map(lambda n: server.values(f"SELECT ({n} AS ?n) {{}}"), range(24))
        assert list(answers) == [[str(n)] for n in range(24)]
        assert len(server.children()) == 1


@linux_only
def test_the_memory_limit_ends_a_query(web_store):
    doubling = "".join(f"BIND (CONCAT(?v{n}, ?v{n}) AS ?v{n + 1}) " for n in range(24))
    with served("--store", web_store, "--query-memory", 256) as server:
        response = server.sparql(f'SELECT (STRLEN(?v24) AS ?n) {{ BIND ("{"x" * 32}" AS ?v0) {doubling} }}')
        assert (response.status_code, "memory limit of 256 MB" in response.text) == (503, True)
        assert server.sparql("ASK {}").json()["boolean"]


def test_a_query_that_the_parser_cannot_bear_harms_nobody(server):
    assert server.sparql("ASK " + "{" * 5000 + "}" * 5000).status_code == 400
    assert server.sparql("ASK { FILTER (" + "!" * 200_000 + "true) }").status_code == 400
    assert server.sparql("ASK {}").json()["boolean"]


def test_a_long_address_is_refused(server):
    with closing(HTTPConnection(server.base_url.host, server.base_url.port)) as connection:
        connection.request("GET", "/sparql?query=ASK{}" + "+" * 70_000)
        assert connection.getresponse().status == 414


def test_a_result_is_cut_by_its_size_too(server):
    response = server.sparql(f'SELECT ?text {{ ?s ?p ?o BIND ("{"x" * 500_000}" AS ?text) }}', "text/csv")
    assert response.headers["x-sparql-maxrows"] == str(response.text.count("\n") - 1) == "67"


def test_a_cut_result_says_so_and_a_whole_one_does_not(strict):
    endless = "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
    cut, whole = (strict.sparql(f"SELECT * {endless} {limit}") for limit in ("", "LIMIT 10"))
    assert [len(r.json()["results"]["bindings"]) for r in (cut, whole)] == [10, 10]
    assert [r.headers.get("x-sparql-maxrows") for r in (cut, whole)] == ["10", None]
    assert [r.json().get("truncated") for r in (cut, whole)] == [True, None]

    table = strict.sparql(f"SELECT ?b {endless}", "text/csv")
    assert (len(table.text.splitlines()), table.headers["x-sparql-maxrows"]) == (11, "10")
    graph = strict.sparql("CONSTRUCT WHERE { ?s ?p ?o }")
    assert (len(Graph().parse(data=graph.text)), "is cut after 10" in graph.text) == (10, True)
    page = strict.page("/query", params={"query": f"SELECT * {endless}"})
    assert "cut after 10 rows" in page.text
    assert "result-cut-after-10.csv" in strict.get(page.links["CSV"]).headers["content-disposition"]
