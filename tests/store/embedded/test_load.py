"""`load`, `info` and `export`, through the real command."""

import json
import resource
import shutil
import signal
import subprocess
from contextlib import closing
from unicodedata import normalize

import pytest
import rdflib
from rdflib.compare import isomorphic

from gnd2rdf import mapping
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writer import Writer

from support import COMMAND, CORPUS, ROOT, needs_shared, run
from support.stores import GND, content, files, person, select

RECORDS = ROOT / "examples" / "records.xml"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("built") / "gnd"
    assert run("load", RECORDS, "--store", path).returncode == 0
    return path


@pytest.fixture
def store(built, tmp_path):
    return shutil.copytree(built, tmp_path / "gnd")


def info(path):
    return json.loads(run("info", "--store", path, "--to", "json").out)


def test_records_are_in_the_default_graph_and_the_vocabulary_is_not(built):
    assert select(built, "SELECT ?name { gnd:118607626 gndo:preferredName ?name }") == [
        ("Schiller, Friedrich",)
    ]
    parent = (
        "<https://w3id.org/gnd2rdf/vocab#earlierName> <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> ?p"
    )
    assert select(built, f"SELECT ?p {{ {parent} }}") == []
    assert select(built, f"SELECT DISTINCT ?g {{ GRAPH ?g {{ {parent} }} }}") == [
        ("https://w3id.org/gnd2rdf/vocab",)
    ]


def test_export_gives_what_convert_gives(built):
    exported = run("export", "--store", built, "--to", "ntriples").out
    assert sorted(exported.splitlines()) == sorted(
        run("convert", RECORDS, "--to", "ntriples").out.splitlines()
    )
    assert "@zh-Hans" in exported


@pytest.mark.parametrize("suffix", ["ttl", "nq.gz", "jsonld", "rdf"])
def test_an_export_loads_as_the_same_store(built, tmp_path, suffix):
    file = tmp_path / f"all.{suffix}"
    assert run("export", "--store", built, "--link-labels", "-o", file).returncode == 0
    assert run("load", file, "--store", tmp_path / "copy").returncode == 0
    assert content(tmp_path / "copy") == content(built)


def test_loading_twice_changes_nothing_even_in_another_format(store):
    graph = files(store / "graph-1")
    records = info(store)["records"]
    assert (
        f"0 added, 0 changed, 0 redirected, 0 deleted, {records} unchanged"
        in run("load", RECORDS, "--store", store).err
    )
    assert (
        f"{records} unchanged" in run("load", "-", "--store", store, stdin=run("convert", RECORDS).stdout).err
    )
    assert files(store / "graph-1") == graph


def test_info_shows_versions_counts_and_the_log(store):
    run("load", "missing.mrc", "--store", store)
    facts = info(store)
    assert (facts["format"], facts["mappings"], facts["types"]["person"]) == (3, [mapping.VERSION], 2)
    assert facts["triples"] == int(select(store, "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }")[0][0])
    assert [(load["source"], load["status"]) for load in facts["loads"]] == [
        ("missing.mrc", "failed"),
        (str(RECORDS), "done"),
    ]
    done = run("info", "--store", store)
    assert f"records.xml: {facts['records']} added" in done.out
    assert not done.err


@pytest.mark.parametrize("command", [("load", RECORDS), ("info",), ("export",), ("search", "Goethe")])
def test_a_newer_format_is_refused_untouched(store, command):
    (store / "gnd2rdf-store.json").write_text('{"format": 4}')
    before = files(store)
    done = run(*command, "--store", store)
    assert (done.returncode, files(store)) == (2, before)
    assert "format 4" in done.err
    assert "upgrade gnd2rdf" in done.err


def test_what_is_not_a_store_is_refused_untouched(tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    for place in (tmp_path, tmp_path / "thesis.txt"):
        done = run("load", RECORDS, "--store", place)
        assert (done.returncode, "not a gnd2rdf store" in done.err) == (2, True)
    assert "there is no store here" in run("info", "--store", tmp_path / "typo").err
    assert run("load", "missing.mrc", "--store", tmp_path / "new").returncode == 2
    assert [child.name for child in tmp_path.iterdir()] == ["thesis.txt"]


def test_a_second_writer_is_refused_and_readers_are_not(store):
    with closing(Writer(store)):
        done = run("load", RECORDS, "--store", store)
        assert (done.returncode, "another process is writing" in done.err) == (2, True)
        assert "118540238" in run("search", "Goethe", "--store", store).out


def test_a_snapshot_outlives_later_loads_and_is_then_removed(store):
    ask = f"ASK {{ <{GND}118624822> ?p ?o }}"
    with Store(store) as opened:
        with opened.graph_snapshot() as before:
            run("load", "-", "--store", store, stdin=person("118624822", "Twain, Mark"))
            assert not before.graph().query(ask)
        with opened.graph_snapshot() as after:
            assert after.graph().query(ask)
    run("load", RECORDS, "--store", store)
    assert not before.path.exists()


def test_a_damaged_record_is_skipped_or_with_strict_stops_all(store):
    records = (
        person("118624822", "Twain, Mark")
        + person("1-0", "Broken", "028! $aBroken")
        + person("119232022", "Lovelace, Ada")
    )
    before = content(store)
    assert run("load", "-", "--strict", "--store", store, stdin=records).returncode == 1
    assert content(store) == before
    done = run("load", "-", "--store", store, stdin=records)
    assert (done.returncode, "2 added" in done.err) == (1, True)


def test_a_full_disk_leaves_the_store_as_it_was(store):
    before = content(store)
    records = "".join(person(f"{n}-0", f"Bach, Johann {n}") for n in range(1, 1500))

    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    done = run("load", "-", "--store", store, stdin=records, preexec_fn=small_files)
    assert (done.returncode, len(done.err.splitlines())) == (2, 1)
    assert content(store) == before


def test_an_interrupted_load_leaves_the_store_as_it_was(store):
    before = content(store)
    command = [COMMAND, "load", "-", "--store", store, "--jobs", "1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        # More than a pipe holds, so the load has begun when this returns; the input stays open.
        process.stdin.write("".join(person(f"{n}-0", f"Bach, Johann {n}") for n in range(1, 8000)).encode())
        process.stdin.flush()
        process.send_signal(signal.SIGTERM)
        assert process.communicate(timeout=120)[1].decode().strip() == "gnd2rdf: interrupted"
    assert content(store) == before
    assert not list(store.glob("work-*"))


@pytest.mark.parametrize("part", ["records.sqlite", "graph-1/CURRENT"])
def test_a_damaged_store_is_named_with_a_remedy(store, part):
    (store / part).write_text("not what it was\n" * 100)
    done = run("load", "-", "--store", store, stdin=person("118624822", "Twain, Mark"))
    assert done.returncode == 2
    assert str(store) in done.err
    assert "load" in done.err


@needs_shared
def test_real_records_of_all_kinds_load_with_graph_and_index_in_agreement(tmp_path):
    inputs = [CORPUS / name for name in ("marcxml", "pica3", "dnb-rdf", "pica/examples-winibw.txt")]
    assert run("load", *inputs, "--store", tmp_path).returncode == 0
    _, names, counts, _ = content(tmp_path)
    assert counts["redirected"] >= 35
    assert names[GND + "118529579", "Einstein, Albert", "preferred"] == 1


@needs_shared
def test_rdf_from_dnb_comes_back_as_it_went_in(tmp_path):
    file = CORPUS / "dnb-rdf" / "work-2022-music.ttl"
    run("load", file, "--store", tmp_path)
    assert "1 unchanged" in run("load", file, "--store", tmp_path).err
    exported = rdflib.Graph().parse(data=run("export", "--store", tmp_path).out)
    assert isomorphic(exported, rdflib.Graph().parse(data=normalize("NFC", file.read_text("utf-8"))))


def test_a_selection_loads_the_chosen_records_and_those_they_point_to(tmp_path):
    (tmp_path / "ids.txt").write_text("4099339-5\n")
    done = run("load", RECORDS, "--ids", tmp_path / "ids.txt", "--with-linked", "--store", tmp_path / "gnd")
    assert done.returncode == 0
    assert {GND + "4099339-5", GND + "118607626"} <= content(tmp_path / "gnd")[0].keys()
    assert GND + "118540238" not in content(tmp_path / "gnd")[0]
