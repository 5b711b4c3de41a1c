"""A store that changes under a running server."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from support.stores import person, put
from support.web import GOETHE, SCHILLER, served

NAMES = "SELECT ?name { ?record gndo:preferredName ?name } ORDER BY ?name"


def assert_answers_from(server, name):
    assert server.values(NAMES) == [name]
    assert server.page(f"/gnd/{GOETHE}").one("h1").text == name
    assert name in server.page("/search?type=person").links
    assert name in server.page("/search", params={"q": name}).links


@pytest.mark.skipif(sys.platform == "win32", reason="Windows moves no folder with open files")
def test_a_rebuilt_store_is_moved_into_place(tmp_path):
    store = tmp_path / "secret-folder"
    put(store, person(GOETHE, "Alt, Anna"))
    # The first has the same generation as the served store, and the last a lower one than the second.
    for number, loads in enumerate((1, 3, 1)):
        for load in range(loads):
            name = f"Neu, Nummer{number}" if load == loads - 1 else f"Zwischen, {load}"
            put(tmp_path / f"new-{number}", person(GOETHE, name))
    with served("--store", store) as server, ThreadPoolExecutor(1) as thread:
        assert_answers_from(server, "Alt, Anna")
        enough, answers = Event(), []

        def ask():
            while not enough.is_set():
                answers.extend([server.sparql(NAMES), server.get(f"/gnd/{GOETHE}"), server.get("/")])

        asking = thread.submit(ask)
        try:
            for number in range(3):
                store.rename(tmp_path / "old")
                answers += [server.sparql(NAMES), server.get("/search?q=neu"), server.get("/nowhere")]
                (tmp_path / f"new-{number}").rename(store)
                shutil.rmtree(tmp_path / "old")
                assert_answers_from(server, f"Neu, Nummer{number}")
        finally:
            enough.set()
        asking.result()
        assert {answer.status_code for answer in answers} <= {200, 404, 503}
        assert not [answer.text for answer in answers if store.name in answer.text]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows makes symbolic links only with a privilege")
def test_a_symbolic_link_is_switched_to_another_store(tmp_path):
    for name in ("Alt", "Neu"):
        put(tmp_path / name, person(GOETHE, f"{name}, Anna"))
        (tmp_path / f"{name}.link").symlink_to(tmp_path / name)
    with served("--store", tmp_path / "Alt.link") as server:
        assert_answers_from(server, "Alt, Anna")
        (tmp_path / "Neu.link").replace(tmp_path / "Alt.link")
        assert_answers_from(server, "Neu, Anna")


def test_a_damaged_graph_is_named_in_the_log_alone(tmp_path):
    put(store := tmp_path / "secret-folder", person(GOETHE, "Alt, Anna"))
    with served("--store", store) as server:
        for file in store.glob("graph-*/CURRENT"):
            file.write_text("MANIFEST-999999\n")
        response = server.sparql(NAMES)
        assert (response.status_code, store.name in response.text) == (503, False)
        assert store.name in server.log


@pytest.mark.skipif(not shutil.which("setpriv"), reason="needs setpriv, so that file modes also bind root")
def test_a_server_that_may_not_write_sees_updates(tmp_path):
    def set_modes(folders, files):
        for path in (store, *store.rglob("*")):
            path.chmod(folders if path.is_dir() else files)

    put(store := tmp_path / "store", person(GOETHE, "Alt, Anna"))
    set_modes(0o555, 0o444)
    unprivileged = [] if os.geteuid() else ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"]
    assert subprocess.run([*unprivileged, "touch", store / "probe"], capture_output=True).returncode
    with served("--store", store, through=unprivileged) as server:
        assert_answers_from(server, "Alt, Anna")
        set_modes(0o755, 0o644)
        put(store, person(SCHILLER, "Neu, Nina"))
        set_modes(0o555, 0o444)
        assert server.values(NAMES) == ["Alt, Anna", "Neu, Nina"]
        assert server.page(f"/gnd/{SCHILLER}").one("h1").text == "Neu, Nina"
    set_modes(0o755, 0o644)
