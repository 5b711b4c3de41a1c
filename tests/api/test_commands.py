"""Each function gives what the command of its name gives."""

import csv
import io
import json

import pytest
from rdflib import Graph

import gnd2rdf

from support import ROOT, run
from support.dnb import Entry, gnd_id, running_dnb
from support.graphs import assert_same

RECORDS, WORKS = ROOT / "examples/records.xml", ROOT / "examples/works.txt"


def test_load_info_and_export(tmp_path):
    store = tmp_path / "gnd"
    assert gnd2rdf.load([RECORDS], store, type="work", with_linked=True, sparql=False) == {"added": 2}
    assert gnd2rdf.load(RECORDS, store) == {"added": 6, "unchanged": 2}
    assert not gnd2rdf.info(store)["sparql"]
    gnd2rdf.load(None, store, sparql=True)
    facts = gnd2rdf.info(store, check=True)
    shown = json.loads(run("info", "--store", store, "--to", "json").out)
    assert facts["sparql"] and (facts["types"], facts["loads"]) == (shown["types"], shown["loads"])

    gnd2rdf.export(store, tmp_path / "persons.nt", type="person", profile="dnb")
    done = run("export", "--store", store, "--type", "person", "--profile", "dnb", "--to", "ntriples")
    assert "Goethe" in done.out and (tmp_path / "persons.nt").read_bytes() == done.stdout


def test_mistakes_are_refused_before_anything_is_written(tmp_path):
    (tmp_path / "works.txt").write_bytes(WORKS.read_bytes())
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="force=True"):
        gnd2rdf.export(tmp_path / "gnd", tmp_path / "works.txt")
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="force=True"):
        gnd2rdf.convert(RECORDS, tmp_path / "works.txt")
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="say where"):
        gnd2rdf.load(RECORDS)
    with pytest.raises(TypeError, match="'types'"):
        gnd2rdf.load(RECORDS, tmp_path / "gnd", types="work")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [WORKS.read_bytes()]


def test_diff(tmp_path):
    gnd2rdf.load(RECORDS, tmp_path / "gnd")
    for old in RECORDS, tmp_path / "gnd":
        rows = list(csv.DictReader(io.StringIO(run("diff", old, WORKS, "--to", "csv").out)))
        assert len(rows) > 5 and gnd2rdf.diff(old, io.BytesIO(WORKS.read_bytes())) == rows


def test_sync_and_get(tmp_path):
    with running_dnb() as dnb:
        dnb.put(Entry(1, "Biene", "2025-05-10T08:00:00"))
        with pytest.warns(UserWarning, match="first sync"):
            assert gnd2rdf.sync(tmp_path / "gnd", url=dnb.oai_url)["added"] == 1
        with pytest.warns(UserWarning, match=f"{gnd_id(2)}: no such record"):
            graph = gnd2rdf.get([gnd_id(1), gnd_id(2)], url=dnb.sru_url)
        with pytest.raises(gnd2rdf.Gnd2RdfError, match="no such record"):
            gnd2rdf.get(gnd_id(2), url=dnb.sru_url)
    assert_same(graph, Graph().parse(data=run("export", "--store", tmp_path / "gnd").out))


def test_rules_and_shapes():
    listed = [line.split()[0] for line in run("rules", "--rules", "all").out.splitlines()]
    assert [rule.id for rule in gnd2rdf.rules("all")] == listed
    assert gnd2rdf.shapes(["format"], core=True) == run("shapes", "--rules", "format", "--core").out


def test_site(tmp_path):
    def files(name):
        return {p.relative_to(tmp_path / name): p.read_bytes() for p in (tmp_path / name).rglob("*.html")}

    gnd2rdf.load(RECORDS, tmp_path / "gnd", sparql=False)
    run("site", RECORDS, "--type", "person", "--lang", "de", "-o", tmp_path / "command")
    assert gnd2rdf.site(RECORDS, tmp_path / "python", type="person", lang="de") == 2
    assert files("python") == files("command") != {}
    assert gnd2rdf.site(tmp_path / "gnd", tmp_path / "python", type="place") == 1


def test_explain():
    done = run("explain", WORKS, "--record", "4099337-1", "--to", "csv")
    rows = list(csv.DictReader(io.StringIO(done.out)))
    assert len(rows) > 10 and list(gnd2rdf.explain(WORKS, ids="4099337-1")) == rows
