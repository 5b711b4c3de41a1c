"""A reader that stays open follows writers without write access, and a store that is moved into place."""

import shutil
import tempfile
from pathlib import Path

import pytest

from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.target import StoreError

from support.stores import GND, person, put, reader_without_write_access


@pytest.mark.parametrize("keep_log_files", [True, False])
def test_a_reader_without_write_access_sees_each_update(keep_log_files):
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder, "gnd")
        put(store, person("1-0", "First"))
        for file in () if keep_log_files else store.glob("records.sqlite-*"):
            file.unlink()
        with reader_without_write_access(store) as look_up:
            assert look_up(GND + "1-0") == ["First", "First"]
            for day, name in (2, "Second"), (3, "Third"):
                put(store, person("1-0", name, day=day))
                assert look_up(GND + "1-0") == [name, name]


def test_a_store_that_is_moved_into_place_is_read_from_then_on(tmp_path):
    path, rebuilt = tmp_path / "gnd", tmp_path / "rebuilt"
    put(path, person("1-0", "Old"))
    put(rebuilt, person("1-0", "New"))
    with Store(path) as store:
        before = store.commit()
        path.rename(tmp_path / "old")
        with pytest.raises(StoreError, match="there is no store here"):
            store.commit()
        rebuilt.rename(path)
        shutil.rmtree(tmp_path / "old")
        assert store.names([GND + "1-0"]) == {GND + "1-0": "New"}
        with store.graph_snapshot() as graph:
            assert graph.commit == store.commit() != before
            assert graph.generation == before.generation
            assert graph.graph().query('ASK { ?s ?p "New" }')


def test_a_path_with_the_signs_of_a_uri(tmp_path):
    put(tmp_path / "a b?c#d%41ü", person("1-0", "Muster"))
    with Store(tmp_path / "a b?c#d%41ü") as store, store.graph_snapshot():
        assert store.counts()["person"] == 1
