"""A store without the graph, and adding the graph later."""

import json
import shutil
from collections import Counter
from contextlib import closing, contextmanager
from types import SimpleNamespace

import pytest

from gnd2rdf.cli import progress
from gnd2rdf.pipeline.config import Config
from gnd2rdf.pipeline.selection import Unselected
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.room import shortage
from gnd2rdf.store.embedded.writer import Writer
from gnd2rdf.store.embedded.writing import commits
from gnd2rdf.store.target import NoGraphError

from support import ROOT, run
from support.kills import kill_at, kill_points
from support.stores import GND, content, merged, person, prepared, put, redirect

RECORDS = ROOT / "examples" / "records.xml"
LATER = person("1-0", "Bach, Veit", "028R $7Tp1$Agnd$09-0$aFehlt$4bezf") + redirect("118540238", "1-0")


def has_graph(path):
    with Store(path) as store:
        return store.has_graph()


def test_the_choice_is_remembered_and_changes_nothing_but_sparql(tmp_path):
    full, lean = tmp_path / "full", tmp_path / "lean"
    for store, options in (full, []), (lean, ["--no-sparql"]):
        assert run("load", RECORDS, "--store", store, *options).returncode == 0
        put(store, LATER.replace("01-01-24", "01-01-30"))
    assert content(lean) == content(full)
    assert not [child for child in lean.iterdir() if child.is_dir()]
    assert json.loads(run("info", "--check", "--store", lean, "--to", "json").out)["sparql"] is False
    for command in ("search", "Goethe"), ("export",), ("validate", RECORDS):
        assert run(*command, "--store", lean).out == run(*command, "--store", full).out
    done = run("query", "ASK {}", "--store", lean)
    assert (done.returncode, f"`gnd2rdf load --store {lean} --sparql`" in done.err) == (2, True)

    assert "with the graph" in run("load", "--store", lean, "--sparql").err
    assert "without the graph" in run("load", "--store", full, "--no-sparql").err
    for store in full, lean:
        put(store, person("9-0", "Da, Jetzt"))
    assert (has_graph(lean), list(full.glob("graph-*")), content(lean)) == (True, [], content(full))


def test_a_load_that_fails_or_is_misspelt_leaves_the_graph(tmp_path):
    put(store := tmp_path / "gnd", LATER)
    for options in ["missing.mrc", "--no-sparql"], [], ["--no-sparql", "--type", "person"]:
        assert run("load", "--store", store, *options).returncode == 2
    assert has_graph(store)
    assert "there is no store here" in run("load", "--store", tmp_path / "typo", "--sparql").err


def test_adding_the_graph_survives_a_kill(tmp_path):
    put(start := tmp_path / "start", LATER, graph=False)
    points = kill_points("load", "--sparql", "--store", shutil.copytree(start, tmp_path / "all"), count=8)
    expected, outcomes = content(start), set()
    for point in points:
        store = shutil.copytree(start, tmp_path / str(point.step))
        kill_at(point, "load", "--sparql", "--store", store)
        assert content(store) == expected, point
        outcomes.add(has_graph(store))
        put(store, LATER, graph=True)
        assert (has_graph(store), content(store)) == (True, expected), point
        assert len([child for child in store.iterdir() if child.is_dir()]) == 1, point
    assert outcomes == {False, True}


def test_a_large_first_load_builds_the_graph_at_its_end_and_tells_each_step(tmp_path, monkeypatch):
    monkeypatch.setattr(commits, "COMMIT_RECORDS", 2)
    monkeypatch.setattr(commits, "COMPACT_TRIPLES", 5)
    steps = {}

    @contextmanager
    def noting(name, size):
        yield (done := []).append
        steps[name] = sum(done), size

    def batches():
        yield prepared(LATER)
        with Store(tmp_path) as store, pytest.raises(NoGraphError, match="not loaded to the end"):
            store.graph_snapshot()
        yield prepared(person("2-0", "Bach, Hans"))

    with closing(Writer(tmp_path, progress=noting)) as writer:
        writer.load(batches(), Counter())
    assert list(steps) == ["building the graph", "compacting the graph", "merging the name index"]
    assert (steps["building the graph"], has_graph(tmp_path)) == ((3, 3), True)
    content(tmp_path)


def test_without_a_terminal_a_line_tells_the_time_left(monkeypatch, capsys):
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr(progress, "time", clock)
    with progress.step("building the graph", 100) as advance:
        for seconds in 30, 60, 90:
            clock.monotonic = lambda seconds=seconds: seconds
            advance(10)
    assert capsys.readouterr().err == "building the graph, 20%, 0:04:00 left\n"


def test_the_warning_about_the_disk(tmp_path, monkeypatch):
    (dump := tmp_path / "dumps").mkdir()
    (dump / "person.mrc.gz").write_bytes(b"\x1f\x8b".ljust(2_000_000))

    def warning(megabytes, graph):
        monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=megabytes * 10**6))
        with closing(Writer(tmp_path / "gnd", graph=graph)) as writer:
            return shortage(writer, [str(dump), "-", "missing"])

    assert "50 MB are free; with --no-sparql, about" in warning(50, None)
    assert "free some space" in warning(5, False)
    assert warning(50, False) == warning(500, None) == warning(30, False) == ""
    (dump / "person.mrc.gz").rename(dump / "person.ttl.gz")
    assert "about 44 MB, and 30 MB are free" in warning(30, False)


def test_a_store_keeps_what_its_configuration_says_of_it(tmp_path):
    def loaded_with(**keys):
        with closing(Writer(tmp_path, graph=False, config=Config(**keys))) as writer:
            writer.load([prepared(LATER)], Counter())
        with Store(tmp_path) as store:
            config = store.config(Config(publisher="Given"))
        return config.title, config.publisher, config.license, config.base_uri

    first = loaded_with(title="Persons", publisher="Archive", license="urn:x:by", base_uri="urn:x:")
    assert first == loaded_with() == ("Persons", "Given", "urn:x:by", "urn:x:")
    assert loaded_with(title="People") == ("People", "Given", None, "urn:x:")


@pytest.mark.parametrize("in_one_run", [True, False])
@pytest.mark.parametrize("going", [(0,), (3,), (1, 2), (0, 1, 2, 3)])
def test_what_is_no_longer_selected_goes_as_if_it_had_never_come(tmp_path, going, in_one_run):
    records = [
        person("0-0", "Null", merged("9-0"), merged("7-0"), "007N $agkd$05-1", idn="000000100"),
        person("1-0", "Eins", "028R $9000000100$4bezf"),
        person("2-0", "Zwei", "028R $7Tp1$Agnd$03-0$aDritte$4bezf"),
        person("3-0", "Drei", "028R $7Tp1$Agnd$00-0$aNullte$4bezf"),
        person("7-0", "Letzte", "028R $9000000100$4bezf"),
    ]
    old, counts = person("9-0", "Neun") + person("8-0", "Neuer", day=9), Counter()
    unselected = Unselected((f"{GND}{n}-0", "2024-01-05") for n in (*going, 8))
    unselected.types = frozenset({"person"})
    put(tmp_path / "s", old, *[] if in_one_run else records)
    with closing(Writer(tmp_path / "s")) as writer:
        writer.load([prepared("".join(records)), unselected], counts)
    put(tmp_path / "expected", old + "".join(text for n, text in enumerate(records) if n not in going))
    assert (content(tmp_path / "s"), counts["no longer selected"]) == (
        content(tmp_path / "expected"),
        len(going),
    )
