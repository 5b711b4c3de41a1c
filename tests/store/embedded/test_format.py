"""format-N.tar.xz is a store as the release with that format wrote it. Later ones must read and update it.

Each holds RECORDS and one checkpoint, and was written with a vocabulary of one triple to keep it small.
Never write one again: a new format adds a file of its own.
"""

import re
import shutil
import sqlite3
import tarfile
import tempfile
from contextlib import closing
from hashlib import sha256
from pathlib import Path
from types import SimpleNamespace

import pytest

from gnd2rdf.cli import progress
from gnd2rdf.cli.options.storing import open_store
from gnd2rdf.store import packing
from gnd2rdf.store.embedded import folder, migration
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.tables import NoRoomError

from support import run
from support.kills import kill_at, kill_points
from support.stores import (
    GND,
    content,
    deleted,
    files,
    labels,
    merged,
    person,
    put,
    reader_without_write_access,
    redirect,
    select,
)

RECORDS = (
    person(
        "1-0",
        "Müller, Jørgen",
        "028@ $PТолстой$4pseu",
        "028@ $P老舍",
        "028R $9040993396$4bezf",
        merged("2-0"),
    )
    + person("5-0", "D'Alembert, Jean", "028R $91-0$4bezf")
    + redirect("3-0", "1-0")
    + deleted("4-0")
)


def unpacked(number, tmp_path):
    with tarfile.open(Path(__file__).with_name(f"format-{number}.tar.xz")) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            file = tmp_path / member.name
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(archive.extractfile(member).read())
    return tmp_path / "store"


@pytest.fixture(params=[1, 2, 3])
def store(request, tmp_path):
    return unpacked(request.param, tmp_path)


def test_it_is_read(store):
    assert content(store)[2].items() >= {"person": 2, "redirected": 1, "deleted": 1}.items()
    for text in "Mueller Jorgen", "толст", "老舍", GND + "2-0", GND + "3-0":
        assert "Müller, Jørgen" in run("search", text, "--store", store, "--type", "person").out
    assert "pseudonym" in run("query", "names", "--bind", "record=gnd:1-0", "--store", store).out.lower()
    assert "2024-02-01T00:00:00Z" in run("info", "--store", store).out


@pytest.mark.parametrize("number", [1, 2])
def test_a_reader_that_migrates_tells_how_far_it_has_come(number, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LINES", 1e-9)
    with open_store(unpacked(number, tmp_path)) as store:
        assert store.format() == folder.FORMAT
    assert "migrating the records, 99%, nearly done" in capsys.readouterr().err


def test_it_is_updated(store):
    changes = person("5-0", "Rond, Jean le", day=2) + person("404-0", "Bach, Veit", idn="040993396")
    assert put(store, changes) == {"added": 1, "changed": 1}
    content(store)
    assert select(store, "SELECT ?o { ?s gndo:familialRelationship ?o }") == [(GND + "404-0",)]
    assert not run("search", "Alembert", "--store", store).out
    assert select(store, "SELECT ?p { GRAPH ?g { <https://w3id.org/gnd2rdf/vocab#earlierName> ?p ?o } }")


def test_tables_name_index_and_packing_change_only_with_the_format(tmp_path):
    def layout(path):
        with closing(sqlite3.connect(path / folder.CATALOGUE)) as db:
            rows = db.execute("SELECT name, sql FROM sqlite_master WHERE name NOT GLOB 'name_index_*'")
            return {name: re.sub("--.*", "", sql or "").split() for name, sql in rows}

    store = unpacked(folder.FORMAT, tmp_path)
    put(tmp_path / "new", RECORDS)
    assert layout(tmp_path / "new") == layout(store)
    # This holds the stored name index against the one that the stored triples give today.
    content(store)
    terms = Path(packing.__file__).with_name("frequent-terms.txt").read_text(encoding="utf-8")
    assert sha256(terms.encode() + packing._DICTIONARY).hexdigest()[:16] == "f991c76be8e74dc6"


VARIANT_NAMES = "SELECT ?n { ?n a <https://w3id.org/gnd2rdf/vocab#VariantName> }"


def test_migration_adds_labels_and_classes_and_a_reload_brings_the_new_mapping(tmp_path):
    store = unpacked(1, tmp_path)
    assert "migrating the store from format 1 to 3" in run("info", "--store", store).err
    assert not run("info", "--store", store).err
    assert labels(store) == {"1-0": ["Müller, Jørgen"], "5-0": ["D'Alembert, Jean"]}
    assert len(select(store, VARIANT_NAMES)) == 2

    assert not put(store, RECORDS).keys() & {"added", "older", "refused"}
    put(tmp_path / "new", RECORDS)
    assert content(store) == content(tmp_path / "new")


def test_format_2_keeps_its_graph_its_log_and_its_deletions(tmp_path):
    store = unpacked(2, tmp_path)
    with closing(sqlite3.connect(store / folder.CATALOGUE)) as db, db:
        db.execute("INSERT INTO deletions VALUES ('7-0', '2024-03-01T00:00:00.000')")
    graph = files(store / "graph-1")
    done = run("info", "--store", store)
    assert "from format 2 to 3" in done.err and "records.txt: 2 added" in done.out
    assert files(store / "graph-1") == graph
    assert put(store, person("7-0", "Spät")) == {"deleted": 1}
    content(store)


@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize("is_foreseen", [True, False])
def test_without_room_a_copy_is_migrated_and_the_store_stays_as_it_is(
    tmp_path, monkeypatch, number, is_foreseen
):
    store, notices = unpacked(number, tmp_path), []
    before = {file: data for file, data in files(store).items() if "sqlite-" not in file.name}
    if is_foreseen:
        monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=1000))
    else:
        # The last step of all fails, when the folder is marked with the new format already.
        def full(path, connect=folder.writing_connection):
            if path == store:
                raise sqlite3.OperationalError("database or disk is full")
            return connect(path)

        monkeypatch.setattr(folder, "writing_connection", full)
    with Store(store, notices.append) as opened, opened.graph_snapshot() as snapshot:
        assert opened.names([GND + "1-0"]) == {GND + "1-0": "Müller, Jørgen"}
        assert snapshot.graph().query('ASK { ?s ?p "Müller, Jørgen" }')
    assert "no room to migrate it, so a temporary copy" in notices[-1]
    assert {file: data for file, data in files(store).items() if "sqlite-" not in file.name} == before
    with pytest.raises(NoRoomError):
        migration.migrate(store, notices.append)


@pytest.mark.parametrize("number", [1, 2])
def test_an_older_store_is_read_whole_without_write_access_and_stays_as_it_is(number):
    with tempfile.TemporaryDirectory() as place:
        store = unpacked(number, Path(place))
        before = files(store)
        with reader_without_write_access(store) as look_up:
            assert look_up(GND + "1-0") == ["Müller, Jørgen"] * 2
            assert files(store) == before
            put(store, person("1-0", "Möller, Jørgen", day=2))
            assert look_up(GND + "1-0") == ["Möller, Jørgen"] * 2


@pytest.mark.parametrize("old", [1, 2])
def test_a_killed_migration_is_completed_by_the_next_reader(tmp_path, old):
    rehearsal = unpacked(old, tmp_path / "rehearsal")
    points = kill_points("info", "--store", rehearsal, count=6)
    # The steps that switch from the old store to the new one matter most.
    again = unpacked(old, tmp_path / "again")
    points += kill_points("info", "--store", again, count=None, within="migration")[-4:]
    expected = content(rehearsal)
    for number, point in enumerate(points):
        store = unpacked(old, tmp_path / str(number))
        kill_at(point, "info", "--store", store)
        assert content(store) == expected, point
        with Store(store) as opened:
            assert list(opened.checkpoints().values()) == ["2024-02-01T00:00:00Z"], point


def test_a_damaged_store_of_format_1_is_not_migrated_but_exported(tmp_path):
    store = unpacked(1, tmp_path)
    with closing(sqlite3.connect(store / folder.CATALOGUE)) as db, db:
        db.execute("UPDATE records SET received = substr(received, 1, 40) WHERE iri = ?", (GND + "5-0",))
    assert "is damaged" in run("search", "Müller", "--store", store).err
    done = run("export", "--store", store)
    assert (done.returncode, f"{GND}5-0 cannot be read" in done.err, "Müller" in done.out) == (1, True, True)
    assert '"format": 1' in (store / folder.MARK).read_text()
