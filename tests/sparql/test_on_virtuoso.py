"""Over generated records, Virtuoso gives each shipped query the rows that Oxigraph gives."""

import subprocess
import sys
from contextlib import closing

import pyoxigraph

from gnd2rdf.sparql.endpoint import Endpoint
from gnd2rdf.sparql.queries import prepare
from gnd2rdf.sparql.shipped import shipped_queries

from support import ROOT, run
from support.endpoints import running_virtuoso
from support.queries import DNB_ANSWERS, DNB_RDF, lines

GRAPH = "urn:test:records"
REQUIRED = {
    "born-between": {"from": "1050", "to": "1800"},
    "correctable-records": {"level": "4"},
    "incoming-links": {"record": "1500000000"},
}
# So many records share this name that Virtuoso cannot sort the row without a limit.
NAMESAKES = "\n".join(f"035 gnd/{number}-0\n100 Muster, Anna\n" for number in range(1000000, 1000300))


def test_the_same_rows(tmp_path):
    generated, triples = tmp_path / "records.mrc", tmp_path / "records.nt"
    subprocess.run([sys.executable, "-m", "benchmarks.generator", "1200", generated], cwd=ROOT, check=True)
    assert run("convert", generated, "-", "-o", triples, stdin=NAMESAKES).returncode == 0
    local = pyoxigraph.Store()
    local.load(path=triples)
    with running_virtuoso(tmp_path) as server, closing(Endpoint(server.open_url)) as endpoint:
        server.sql(f"ld_dir('.', 'records.nt', '{GRAPH}'); rdf_loader_run();")
        for name, shipped in shipped_queries().items():
            query = prepare(shipped.text, REQUIRED.get(name))
            expected = lines(local.query(query.text))
            with endpoint.query(query, {"default-graph-uri": [GRAPH]}) as results:
                assert sorted(lines(results)) == sorted(expected) != [], name
            if name == "shared-names":
                order = [(-int(count), text) for text, count, _ in (row.split("|") for row in expected)]
                assert order == sorted(order) and order[0] == (-300, "Muster, Anna")
        (tmp_path / "dnb.ttl").write_text(DNB_RDF, encoding="utf-8")
        server.sql("ld_dir('.', 'dnb.ttl', 'urn:test:dnb'); rdf_loader_run();")
        for name, values, expected in DNB_ANSWERS:
            query = prepare(shipped_queries()[name].text, values)
            with endpoint.query(query, {"default-graph-uri": ["urn:test:dnb"]}) as results:
                assert sorted(lines(results)) == sorted(expected), name
        query = "SELECT ?job { gnd:1500000035 gndo:professionOrOccupation ?job }"
        table = run("query", query, "--to", "table", "--endpoint", server.open_url, "--graph", GRAPH)
        assert "gnd:1500000000 (Gungabakunde)" in table.out
