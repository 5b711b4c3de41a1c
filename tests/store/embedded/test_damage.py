"""A damaged store is named as such, and `export` saves what is left."""

import os
import re
import shutil

import pytest

from gnd2rdf.store.embedded import checksums, graph_snapshot
from gnd2rdf.store.embedded.connections import read_only
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.target import StoreError

from support import run
from support.stores import GND, content, person, put

COUNT = 600
PAGE = 8192
ALL = {f"{GND}{n}-0" for n in range(COUNT)}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("built")
    put(path, "".join(person(f"{n}-0", f"Bach, Johann {n}") for n in range(COUNT)))
    return path


@pytest.fixture
def store(built, tmp_path):
    return shutil.copytree(built, tmp_path / "gnd")


def overwrite(file, offset, size=64):
    with file.open("r+b") as stream:
        stream.seek(offset)
        stream.write(b"\xa5" * size)


def largest_table_file(store):
    return max(store.glob("graph-*/*.sst"), key=lambda file: file.stat().st_size)


def root_page(store, name):
    db = read_only(store / "records.sqlite")
    (page,) = db.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", (name,)).fetchone()
    db.close()
    return (page - 1) * PAGE


def salvaged(store):
    messages = []
    with Store(store) as opened:
        iris = [description.iri for description in opened.descriptions(messages.append)]
    assert len(iris) == len(set(iris)) and set(iris) <= ALL
    return set(iris), messages


def test_a_query_names_a_damaged_graph_and_export_still_works(store):
    overwrite(largest_table_file(store), 5000)
    done = run("query", "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "--store", store)
    assert (done.returncode, "the graph is damaged" in done.err, "--sparql`" in done.err) == (2, True, True)
    assert salvaged(store) == (ALL, [])
    assert run("load", "--store", store, "--sparql").returncode == 0
    assert content(store)[0].keys() == ALL


@pytest.mark.parametrize("touched", [True, False])
def test_in_a_large_graph_damage_is_found_by_the_files_time_or_by_the_watch(store, monkeypatch, touched):
    monkeypatch.setattr(checksums, "_ALWAYS_READ", 0)
    file = largest_table_file(store)
    status = file.stat()
    overwrite(file, 5000)
    if not touched:
        os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    with Store(store) as opened, opened.graph_snapshot() as snapshot:
        if not touched:
            snapshot.graph()
            snapshot.damage_watch()()
            monkeypatch.setattr(graph_snapshot, "_SUSPECT_BYTES", -1)
        with pytest.raises(StoreError, match=f"{file.name} is not as it was written"):
            snapshot.graph() if touched else snapshot.damage_watch()()


def test_export_writes_what_is_readable_and_names_the_rest(store):
    file = store / "records.sqlite"
    page = file.read_bytes().index(f"{GND}300-0300-0live".encode()) // PAGE * PAGE
    overwrite(file, page, PAGE)
    done = run("export", "--store", store, "--to", "ntriples")
    saved = set(re.findall(r"^<(\S+-0)> ", done.out, re.MULTILINE))
    named = set(re.findall(r"damaged: (\S+) cannot be read", done.err))
    assert (done.returncode, saved | named, saved & named) == (1, ALL, set())
    assert f"{GND}300-0" in named and len(named) < 50
    with Store(store) as opened, pytest.raises(StoreError, match=r"records\.sqlite is damaged"):
        opened.description(f"{GND}300-0")


def test_a_few_wrong_bytes_cost_one_record(store):
    file = store / "records.sqlite"
    overwrite(file, file.read_bytes().index(f"{GND}300-0300-0live".encode()) + 150, 4)
    assert run("info", "--store", store).returncode == 0
    done = run("info", "--check", "--store", store)
    assert (done.returncode, f"{GND}300-0 cannot be read" in done.err) == (2, True)
    assert salvaged(store) == (ALL - {f"{GND}300-0"}, [f"{store}: damaged: {GND}300-0 cannot be read"])


@pytest.mark.parametrize("name", ["sqlite_autoindex_records_1", "counts", "loads", "state"])
def test_all_records_are_saved_if_only_another_table_is_lost(store, name):
    overwrite(store / "records.sqlite", root_page(store, name), PAGE)
    assert salvaged(store)[0] == ALL


def test_a_file_that_was_cut_short_gives_its_first_records(store):
    file = store / "records.sqlite"
    os.truncate(file, file.read_bytes().index(f"{GND}400-0400-0live".encode()) // PAGE * PAGE)
    assert "records.sqlite is damaged" in run("info", "--store", store).err
    saved, messages = salvaged(store)
    assert len(saved) > 300 and f"{GND}400-0" not in saved
    assert any("cannot be read" in message for message in messages)
