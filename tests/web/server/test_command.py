"""Starting, stopping, syncing, and standing behind a proxy."""

import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Event

import psutil
import pytest

from support import run
from support.dnb import Entry, gnd_id, redirect, running_dnb, utc, write_dump
from support.web import GOETHE, MERGED, eventually, served, write_records

MAY = "2025-05-10T08:00:00"
NAMES = "SELECT ?name { ?record gndo:preferredName ?name } ORDER BY ?name"


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.fixture
def store(tmp_path):
    dump = write_dump(tmp_path / "dump.xml", *(Entry(n, f"Alt {n}", MAY) for n in range(6)))
    assert run("load", dump, "--store", tmp_path / "store").returncode == 0
    return tmp_path / "store"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a child with its parent")
@pytest.mark.parametrize("way", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_files_are_served_on_loopback_and_nothing_is_left_behind(tmp_path, way):
    (temporary := tmp_path / "temporary").mkdir()
    options = {
        "env": os.environ | {"TMPDIR": str(temporary)},
        # A test run in the background hands down an ignored SIGINT.
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }
    with served(*write_records(tmp_path), "--jobs", 1, **options) as server:
        assert server.url.startswith("http://127.0.0.1:")
        assert "Weimar" in server.values(NAMES)
        children = server.children()
        assert children and any(temporary.iterdir())
        server.process.send_signal(getattr(signal, way))
        assert server.process.wait(60) == 0 or way != "SIGINT"
        eventually(lambda: all(map(has_ended, children)) and not any(temporary.iterdir()))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "either INPUT or --store"),
        (("absent.mrc",), "absent.mrc"),
        (("--store", "absent"), "there is no store here"),
        (("x.mrc", "--sync-every", "1h"), "needs --store"),
        (("--store", "s", "--sync-every", "soon"), "such as 30s"),
        (("--store", "s", "--public-url", "example.org"), "such as https://"),
    ],
)
def test_what_cannot_start_says_why(tmp_path, arguments, message):
    done = run("serve", "--port", 0, *arguments, cwd=tmp_path)
    assert (done.returncode, message in done.err) == (2, True)


def test_a_port_that_is_taken(web_store):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("serve", "--store", web_store, "--port", taken.getsockname()[1])
    assert (done.returncode, "choose another --host or --port" in done.err) == (2, True)


@pytest.mark.parametrize("prefix", ["/library/authorities", "/gnd"])
def test_under_a_path_prefix_whether_or_not_the_proxy_strips_it(web_store, prefix):
    public = f"https://example.org{prefix}"
    with served("--store", web_store, "--public-url", public) as server:
        for path in ("/", f"/gnd/{GOETHE}", "/search?q=meier", "/query?query=SELECT*{?s+a+?o}"):
            assert server.get(prefix + path).text == server.get(path).text
            values = [
                e[name] for e in server.page(path).all() for name in ("href", "src", "action") if e[name]
            ]
            local = [value for value in values if not value.startswith(("#", "http"))]
            assert local and all(value.startswith(f"{prefix}/") for value in local)
        assert server.get(f"{prefix}/gnd/{MERGED}").headers["location"] == f"{prefix}/gnd/{GOETHE}"
        assert server.get(f"{prefix}/reconcile").json()["view"]["url"] == public + "/gnd/{{id}}"
        assert f"<{public}/sparql>" in server.get(f"{prefix}/.well-known/void").text


def test_sync_every_keeps_it_current_and_no_reader_sees_half_an_update(store):
    june = "2025-06-02T08:00:00"
    with running_dnb() as dnb, ThreadPoolExecutor(1) as thread:
        dnb.fail((400, {}, "not today"))
        with served("--store", store, "--sync-every", "0.2s", "--sync-url", dnb.oai_url) as server:
            before, after = server.values(NAMES), [f"Neu {n}" for n in range(4)]
            tag = server.get(f"/gnd/{gnd_id(0)}").headers["etag"]
            seen, enough = set(), Event()

            def read():
                while not enough.is_set():
                    seen.add(tuple(server.values(NAMES)))
                    enough.wait(0.01)

            reading = thread.submit(read)
            try:
                eventually(lambda: "sync failed; still serving" in server.log and seen)
                renamed = [Entry(n, name, june) for n, name in enumerate(after)]
                dnb.put(*renamed, redirect(4, 0, june), Entry(5, "", june, status="d"))
                dnb.now = utc("2025-06-03T00:00:00")
                eventually(lambda: tuple(after) in seen or reading.done())
            finally:
                enough.set()
            reading.result()
            assert seen == {tuple(before), tuple(after)}
            assert [server.get(f"/gnd/{gnd_id(n)}").status_code for n in (0, 4, 5)] == [200, 301, 410]
            assert server.get(f"/gnd/{gnd_id(0)}").headers["etag"] != tag
            assert "Neu 3" in server.page("/search?q=neu").links


def test_a_separate_sync_is_safe_and_old_graphs_go(store):
    with running_dnb() as dnb, served("--store", store) as server:
        for day in (2, 3, 4):
            assert f"Tag {day}" not in server.values(NAMES)
            dnb.put(Entry(0, f"Tag {day}", f"2025-06-0{day}T08:00:00"))
            dnb.now = utc(f"2025-06-0{day}T12:00:00")
            assert run("sync", "--store", store, "--url", dnb.oai_url).returncode == 0
            assert f"Tag {day}" in server.values(NAMES)
            assert server.page(f"/gnd/{gnd_id(0)}").one("h1").text == f"Tag {day}"
        assert len(list(store.glob("graph-*"))) <= 2
