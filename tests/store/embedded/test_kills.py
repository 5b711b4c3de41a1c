"""Killed at any moment, `load` leaves the old store or the new one, and running it again completes it."""

import shutil

import pytest

from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.target import StoreError

from support import run
from support.kills import kill_at, kill_points
from support.stores import content, deleted, merged, person, redirect

FIRST = "".join(
    person(f"{n}-0", f"Bach, Johann {n}", f"028@ $PPach {n}$4pseu", f"028R $9{n + 1:09}$4bezf", idn=f"{n:09}")
    for n in range(1, 30)
)
SECOND = (
    person("1-0", "Bach, Anna Magdalena", merged("2-0"), day=2, idn="000000001")
    + redirect("3-0", "4-0", day=2, idn="000000003")
    + deleted("5-0", day=2, idn="000000005")
    + person("30-0", "Bach, Veit", idn="000000030")
)


def held(path):
    try:
        Store(path).close()
    except StoreError as error:
        assert "no store here" in str(error) or "again to resume" in str(error)
        return None
    found = content(path)
    return found if found[0] else None


@pytest.mark.parametrize("before, records", [("", FIRST), (FIRST, SECOND)], ids=["first load", "update"])
def test_a_killed_load_is_completed_by_running_it_again(tmp_path, before, records):
    start, file = tmp_path / "start", tmp_path / "records.txt"
    file.write_text(records)
    start.mkdir()
    if before:
        assert run("load", "-", "--store", start, stdin=before).returncode == 0
    rehearsal = shutil.copytree(start, tmp_path / "rehearsal")
    points = kill_points("load", file, "--store", rehearsal, count=14)
    old, new = held(start), held(rehearsal)
    assert old != new

    outcomes = []
    for point in points:
        store = shutil.copytree(start, tmp_path / f"step-{point.step}")
        killed = kill_at(point, "load", file, "--store", store)
        found = held(store)
        assert found in (old, new), point
        outcomes += [found == new] if killed else []

        assert run("load", file, "--store", store).returncode == 0, point
        assert held(store) == new, point
        assert len([child for child in store.iterdir() if child.is_dir()]) == 1, point
        with Store(store) as opened:
            assert not opened.warning()
    assert len(outcomes) >= 12
    assert set(outcomes) == {False, True}


def test_readers_are_told_of_a_killed_load(tmp_path):
    store, file = tmp_path / "store", tmp_path / "records.txt"
    file.write_text(SECOND)
    run("load", "-", "--store", store, stdin=FIRST)
    points = kill_points("load", file, "--store", shutil.copytree(store, tmp_path / "rehearsal"), count=None)
    point = next(point for point in points if "writing.links" in point.place and "executemany" in point.place)
    assert kill_at(point, "load", file, "--store", store)

    done = run("info", "--store", store)
    assert f"the load of {file} did not finish" in done.err
    assert "records.txt: killed" in done.out

    # Loading something else does not complete it, and neither does loading a part of it.
    assert "did not finish" in run("load", "-", "--store", store, stdin=person("40-0", "Bach, Hans")).err
    assert "did not finish" in run("load", file, "--type", "person", "--store", store).err
    dismissed = shutil.copytree(store, tmp_path / "dismissed")
    done = run("info", "--dismiss", "--store", dismissed)
    assert (done.err, "records.txt: killed" in done.out) == ("", True)
    assert "did not finish" not in run("load", file.name, "--store", store, cwd=tmp_path).err
    assert not run("info", "--store", store).err
