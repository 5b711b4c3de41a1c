"""`--endpoint`, against a real Virtuoso, and against Oxigraph, which also takes blank nodes."""

import io
import json
import lzma
import os
import random
import re
from collections import Counter
from contextlib import closing
from itertools import count
from pathlib import Path
from urllib.parse import urlencode

import pytest
from pyoxigraph import DefaultGraph

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.terms import LABEL
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.selection import Unselected
from gnd2rdf.readers import rdf
from gnd2rdf.readers.rdf.spelling import SKOLEM
from gnd2rdf.sparql.endpoint import PASSWORD, TOKEN, USER, Endpoint
from gnd2rdf.sparql.queries import prepare
from gnd2rdf.sparql.shipped import shipped_queries
from gnd2rdf.store.deletions import Deletion
from gnd2rdf.store.embedded.writer import Writer
from gnd2rdf.store.nodes import fingerprint
from gnd2rdf.store.remote.graph import as_mapped
from gnd2rdf.store.remote.writer import RemoteStore

from support import ROOT, run
from support.dnb import Entry, gnd_id, running_dnb, utc
from support.endpoints import running_oxigraph, running_virtuoso
from support.queries import ANSWERS, RECORDS, lines
from support.stores import GND, content, deleted, merged, person, prepared, put, redirect

EXAMPLES = ROOT / "examples" / "records.xml"
FORMAT_1_RECORDS = (
    person("1-0", "Bach, Veit", "028@ $PVitus", "065R $909$Agnd$09-0$aWechmar$4ortw", day=2),
    person("2-0", "Bach, Hans", "028@ $PJohannes$4nawi"),
)
_graphs = (f"urn:test:graph:{number}" for number in count())


@pytest.fixture(scope="module")
def shared_virtuoso(tmp_path_factory):
    with running_virtuoso(tmp_path_factory.mktemp("virtuoso")) as server:
        yield server


def logged_in(server, monkeypatch):
    monkeypatch.setenv(USER, server.user)
    monkeypatch.setenv(PASSWORD, server.password)
    monkeypatch.delenv(TOKEN, raising=False)
    server.graph = next(_graphs)
    server.options = "--endpoint", server.url, "--graph", server.graph
    return server


@pytest.fixture
def virtuoso(shared_virtuoso, monkeypatch):
    return logged_in(shared_virtuoso, monkeypatch)


@pytest.fixture
def oxigraph(monkeypatch):
    with running_oxigraph() as server:
        yield logged_in(server, monkeypatch)


@pytest.fixture(params=["virtuoso", "oxigraph"])
def server(request):
    return request.getfixturevalue(request.param)


def apply(target, records):
    return +target.apply(target.prepare(list(runner.descriptions([io.BytesIO(records.encode())])))).counts


def remote(server):
    return closing(RemoteStore(server.url, server.graph))


def select(server, text, **values):
    dataset = {"default-graph-uri": [server.graph]}
    with closing(Endpoint(server.url)) as endpoint, endpoint.query(prepare(text, values), dataset) as results:
        return lines(results)


def shown(server):
    """The graph's records, and the labels of other link targets. A node left behind shows as a record."""
    query = prepare(f"CONSTRUCT {{ ?s ?p ?o }} {{ GRAPH <{server.graph}> {{ ?s ?p ?o }} }}")
    with closing(Endpoint(server.url)) as endpoint, endpoint.query(query) as triples:
        found = [(str(t.subject), str(t.predicate), as_mapped(str(t.object))) for t in triples]
    named = {s for s, p, _ in found if "preferredName" in p} | {
        s for s, *_ in found if s.startswith(("_", f"<{SKOLEM}"))
    }
    labels = sorted((s, o) for s, p, o in found if p == LABEL and s not in named)
    records = rdf.group((t for t in found if t[1] != LABEL or t[0] in named), "server")
    return {description.iri: fingerprint(description.nodes) for description in records}, labels


def embedded_content(path):
    records, *_, labels = content(path)
    return records, sorted(labels.items())


def random_record(chance):
    number, other = chance.sample(range(1, 7), 2)
    options = {"day": chance.randint(1, 9), "idn": f"0{number}"}
    fields = [
        merged(f"{other}-0"),
        f"028R $90{other}$dAnna$aBach$4bezf$vSchwester",
        f"028R $90{other}$dAnna$aBach",
        '028@ $T01$UCyrl$Lsrp$PБах "\\u0022',
        f"028@ $PPach {other}$4pseu",
        f"028R $90{other}$Agnd$0{other}-0$PBach {chance.randint(1, 3)}$4bezb",
        f"065R $909$Agnd$09-0$aWechmar {chance.randint(1, 3)}$4ortw",
    ]
    live = person(f"{number}-0", "Bach, Veit", *chance.sample(fields, chance.randint(0, 3)), **options)
    retired = redirect(f"{number}-0", f"{other}-0", **options), deleted(f"{number}-0", **options)
    return chance.choice([live] * 6 + [*retired])


def test_a_load_names_rivals_and_removes_what_is_no_longer_selected(oxigraph, tmp_path):
    first = person("1-0", "Bach, Veit", "065R $909$Agnd$09-0$aWechmar$4ortw", merged("3-0"))
    texts = first, person("2-0", "Bach, Hans") + person("3-0", "Bach, Vitus"), person("2-0", "Bach, Lips")
    unselected = Unselected([(f"{GND}1-0", "")])
    unselected.types = frozenset({"person"})
    with remote(oxigraph) as target, closing(Writer(tmp_path)) as embedded:
        for store in target, embedded:
            said = []
            store.load([*map(prepared, texts), unselected], Counter(), said.append)
            assert len(said) == 1 and '"Bach, Lips" is also that of "Bach, Hans" (<stream>:1)' in said[0]
        assert target.versions([f"{GND}1-0"]) == {}
    assert shown(oxigraph) == embedded_content(tmp_path)
    assert shown(oxigraph)[0].keys() == {f"{GND}2-0", f"{GND}3-0"}


@pytest.mark.parametrize("seed", range(3))
def test_any_updates_give_what_they_give_in_the_embedded_store(server, tmp_path, seed):
    chance = random.Random(seed)
    with remote(server) as target, closing(Writer(tmp_path / "store")) as embedded:
        for _ in range(8):
            batch = "".join(random_record(chance) for _ in range(chance.randint(1, 3)))
            assert apply(target, batch) == apply(embedded, batch)
            deletions = [
                Deletion(f"0{chance.randint(1, 12)}", f"2024-01-0{chance.randint(1, 9)}T13:00:00.000")
            ]
            assert target.delete(deletions).counts == embedded.delete(deletions).counts
            assert shown(server) == embedded_content(tmp_path / "store")
        assert target.newest() == embedded.newest()


def test_load_sync_and_query(server):
    first, second = (run("load", EXAMPLES, *server.options) for _ in range(2))
    assert "8 added" in first.err and "8 unchanged" in second.err
    with running_dnb() as dnb:
        dnb.put(Entry(1, "Biene", "2025-05-01T00:00:00"), Entry(2, "Wabe", "2025-05-01T00:00:00"))
        assert "2 added" in run("sync", "--url", dnb.oai_url, "--since", "2025-01-01", *server.options).err
        dnb.now = utc("2025-06-03T00:00:00")
        dnb.put(Entry(2, "", "2025-06-02T00:00:00", status="header"))
        assert "1 deleted" in run("sync", "--url", dnb.oai_url, *server.options).err
        assert dnb.requests[-1]["from"] == "2025-05-31T12:00:00Z"

    def query(*arguments):
        return run("query", *arguments, *server.options).out

    assert query("ASK { ?r gndo:preferredName ?name }", "--bind", "name=Die Räuber") == "true\n"
    assert query("ASK { ?r gndo:preferredName ?name }", "--bind", "name=Wabe") == "false\n"
    assert '"Biene"' in query(f"DESCRIBE gnd:{gnd_id(1)}")
    answer = json.loads(
        query("SELECT ?node { gnd:4099339-5 gndx:preferredNameEntity ?node }", "--to", "json")
    )
    node = answer["results"]["bindings"][0]["node"]
    assert node["value"].startswith(SKOLEM) if hasattr(server, "sql") else node["type"] == "bnode"


def test_the_shipped_queries_run_on_virtuoso(virtuoso):
    with remote(virtuoso) as target:
        apply(target, RECORDS)
    found = [sorted(select(virtuoso, shipped_queries()[name].text, **values)) for name, values, _ in ANSWERS]
    assert found == [sorted(expected) for *_, expected in ANSWERS]


def test_a_bulk_loaded_split_dump_can_be_updated(virtuoso, tmp_path):
    first = person(
        "1-0", "Bach, Veit", "028@ $PVitus", "028R $902$PHans$4bezf$vSohn", merged("4-0"), idn="01"
    )
    first += person("3-0", "Bach, Lips", "028@ $PPhilipp", day=5) + person(
        "5-0", "Platon", "060R $av427$bv47$4datl"
    )
    second = (
        person("2-0", "Bach, Hans", idn="02") + person("3-0", "Bach, Alt") + person("4-0", "Bach, Doppelt")
    )
    second += person("5-0", "Platon", "060R $av427$bv47$4datl")
    assert run("convert", "-", "-o", f"{virtuoso.folder}/dump/", "--split", 2, stdin=first).returncode == 0
    virtuoso.sql(f"ld_dir('dump', 'part-*.nt.gz', '{virtuoso.graph}'); rdf_loader_run(); checkpoint;")
    assert (
        run("query", "SELECT ?n { gnd:1-0 gndx:preferredNameEntity ?n }", *virtuoso.options).out[:5]
        == "?n\n_:"
    )
    with remote(virtuoso) as target, closing(Writer(tmp_path / "store")) as embedded:
        apply(embedded, first)
        for batch in second, person("3-0", "Bach, Neu", day=6):
            assert apply(target, batch) == apply(embedded, batch)
            assert shown(virtuoso) == embedded_content(tmp_path / "store")


def test_a_record_with_thousands_of_triples(virtuoso):
    names = (f"028@ $dJohann {number}$aBach" for number in range(900))
    with remote(virtuoso) as target:
        apply(target, person("1-0", "Bach, Johann", *names))
        assert select(virtuoso, "SELECT (COUNT(*) AS ?n) { ?r gndo:variantName ?name }") == ["900"]
        apply(target, deleted("1-0", day=2))
    assert list(shown(virtuoso)[0]) == ["https://d-nb.info/gnd/1-0"]


def test_virtuoso_needs_no_graph_option(virtuoso):
    assert run("load", EXAMPLES, "--endpoint", virtuoso.url).returncode == 0
    text = "ASK { GRAPH gnd: { ?s a gndo:Work } GRAPH <https://w3id.org/gnd2rdf/vocab> { gndx:part ?p ?o } }"
    assert run("query", text, "--endpoint", virtuoso.open_url).out == "true\n"
    assert "use /sparql-auth" in run("load", EXAMPLES, "--endpoint", virtuoso.open_url).err


def test_a_cut_answer_says_so(virtuoso):
    done = run("query", "SELECT ?s { ?s ?p ?o . ?a ?b ?c } LIMIT 20000", "--endpoint", virtuoso.open_url)
    assert done.returncode == 1 and "limit of 10000 rows" in done.err
    assert len(done.out.splitlines()) == 10_001


def test_a_syntax_error_shows_its_place(server):
    done = run("query", "SELECT * {\n?s gndoo:a ?o }", *server.options)
    assert done.returncode == 2 and "query:2:4: the prefix gndoo:" in done.err


def test_the_default_graph_a_token_and_an_address_for_updates(oxigraph, monkeypatch):
    monkeypatch.delenv(USER)
    monkeypatch.setenv(TOKEN, oxigraph.token)
    done = run("load", EXAMPLES, "--endpoint", oxigraph.url, "--update-endpoint", f"{oxigraph.url}/update")
    triples = len(list(oxigraph.store.quads_for_pattern(None, None, None, DefaultGraph())))
    # The graph also has the labels of the link targets that are not among the records.
    assert f"to {triples - 4} triples" in done.err
    assert oxigraph.paths == {(False, "/sparql"), (True, "/sparql/update")}


def test_no_message_holds_a_password(server):
    wrong = run("load", EXAMPLES, *server.options, env=os.environ | {PASSWORD: "geheim"})
    in_url = run("query", "ASK {}", "--endpoint", server.url.replace("//", "//dba:geheim@"))
    for done in wrong, in_url:
        assert done.returncode == 2 and PASSWORD in done.err and "geheim" not in done.err


def test_a_batch_that_broke_off_after_any_operation_is_all_or_nothing(oxigraph):
    first = person("1-0", "Bach, Veit", "028R $902$PHans$4bezf$vSohn") + person("3-0", "Bach, Lips")
    second = person("2-0", "Bach, Hans", merged("3-0"), idn="02")
    states = []
    for allowed in count():
        oxigraph.graph = next(_graphs)
        budget = iter(range(allowed))

        def without_transactions(form, budget=budget):
            for operation in form.get("update", "").split(" ;\n") if "update" in form else ():
                if next(budget, None) is None:
                    return 503, {}, ""
                oxigraph.store.update(operation)
            return (200, {}, "") if "update" in form else None

        with remote(oxigraph) as target:
            apply(target, first)
            old = shown(oxigraph)
            oxigraph.intercept = without_transactions
            try:
                apply(target, second)
                break
            except Gnd2RdfError:
                pass
            finally:
                oxigraph.intercept = lambda _: None
        with remote(oxigraph):
            states.append(shown(oxigraph))
    assert len(states) > 5
    assert states == [old] + [shown(oxigraph)] * (len(states) - 1) and old != shown(oxigraph)


def test_a_newer_format_is_refused(oxigraph, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("gnd2rdf.store.remote.writer.FORMAT", 3)
        RemoteStore(oxigraph.url, oxigraph.graph).close()
    done = run("load", EXAMPLES, *oxigraph.options)
    assert done.returncode == 2 and "newer gnd2rdf" in done.err and shown(oxigraph) == ({}, [])


def limited(server, most, sizes):
    """Have the server refuse updates of more than so many bytes, and note the size of each."""

    def intercept(form):
        sizes.append(len(urlencode(form)) if "update" in form else 0)
        return (413, {}, "") if sizes[-1] > most else None

    server.intercept = intercept


@pytest.mark.parametrize("most", [200_000, 12_000])
def test_updates_are_bounded_in_bytes_and_split_when_refused(oxigraph, tmp_path, most):
    records = person("1-0", "Bach, Johann", *(f"028@ $dJohann {number}$aBach" for number in range(300)))
    records += "".join(person(f"{n}-0", "Bach, Veit", f"050G $b{'Müller. ' * 500}") for n in range(2, 40))
    sizes = []
    limited(oxigraph, most, sizes)
    assert run("load", "-", *oxigraph.options, stdin=records).returncode == 0
    assert 100_000 < max(sizes) <= 200_000 or most < 200_000
    put(tmp_path, records)
    assert shown(oxigraph) == embedded_content(tmp_path)


def test_a_record_that_is_refused_outright_is_named_and_blocks_nothing(oxigraph, tmp_path):
    first = person("1-0", "Bach, Veit", "065R $909$Agnd$09-0$aWechmar$4ortw")
    bad = person("1-0", "Bach, Verboten", "065R $909$Agnd$09-0$aArnstadt$4ortw", day=2)
    run("load", "-", *oxigraph.options, stdin=first)
    oxigraph.intercept = lambda form: (
        (400, {}, "no such word") if "Verboten" in form.get("update", "") else None
    )
    done = run("load", "-", *oxigraph.options, stdin=bad + person("2-0", "Bach, Hans"))
    assert done.returncode == 1 and "1 added, 0 changed" in done.err and "1 refused" in done.err
    assert "gnd/1-0: not stored" in done.err and "HTTP 400: no such word" in done.err
    assert run("load", "-", *oxigraph.options, stdin=person("3-0", "Bach, Lips")).returncode == 0
    put(tmp_path, first + person("2-0", "Bach, Hans") + person("3-0", "Bach, Lips"))
    assert shown(oxigraph) == embedded_content(tmp_path)


def test_a_batch_that_keeps_failing_says_how_to_give_it_up(oxigraph):
    oxigraph.intercept = lambda form: (503, {}, "") if "Veit" in form.get("update", "") else None
    for records in person("1-0", "Bach, Veit"), person("2-0", "Bach, Hans"):
        done = run("load", "-", *oxigraph.options, stdin=records)
        assert done.returncode == 2
    oxigraph.store.update(re.search("the update `(.*)`", done.err)[1])
    assert "1 added" in run("load", "-", *oxigraph.options, stdin=records).err


@pytest.mark.parametrize("media_type", ["application/sparql-results+xml", "application/sparql-results+json"])
def test_qlevers_error_after_status_200_is_shown(oxigraph, media_type):
    start = {"xml": '<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/><results>'}.get(
        media_type[-3:], '{"head":{"vars":[]},"results":{"bindings":['
    )
    body = f"{start}\n !!!!>># An error has occurred. The error message was:\nOperation timed out"
    oxigraph.intercept = lambda _: (200, {"Content-Type": media_type}, body)
    done = run("query", "SELECT * { ?s ?p ?o }", *oxigraph.options)
    assert done.returncode == 2 and "broke off" in done.err and "Operation timed out" in done.err


def test_a_server_of_format_1_is_migrated_and_its_open_batch_completed(server, tmp_path):
    """The file has the first release's updates for these records, without and with skolem IRIs.

    They end when the batch of the second record has been saved, as if the load had been killed there.
    """
    text = lzma.decompress(Path(__file__).with_name("format-1.json.xz").read_bytes()).decode()
    skolemised = hasattr(server, "sql")
    with closing(Endpoint(server.url)) as endpoint:
        for update in json.loads(text)[skolemised]:
            endpoint.update(update)
    server.graph = "urn:test:format-1"
    with remote(server) as target:
        assert sorted(select(server, "SELECT ?name { ?s a gndo:Person ; rdfs:label ?name }")) == [
            "Bach, Hans",
            "Bach, Veit",
        ]
        assert len(select(server, "SELECT ?node { ?node a gndx:VariantName }")) == 2
        assert apply(target, person("1-0", "Bach, Alt", day=1)) == {"older": 1}
        assert "added" not in apply(target, "".join(FORMAT_1_RECORDS))
    put(tmp_path, "".join(FORMAT_1_RECORDS))
    assert shown(server) == embedded_content(tmp_path)
