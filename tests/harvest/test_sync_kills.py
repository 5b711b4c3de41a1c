"""Killed at any moment, `sync` leaves whole records and loses no change."""

import shutil
from contextlib import closing

import pytest

from gnd2rdf.harvest.sync import Sync
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writer import Writer

from support import run
from support.dnb import Entry, field, redirect, write_dump
from support.kills import kill_at, kill_points
from support.stores import content

POINTS = 24


@pytest.mark.parametrize("half", [0, 1])
def test_a_killed_sync_is_completed_by_the_next(dnb, tmp_path, half):
    start = tmp_path / "start"
    dump = write_dump(tmp_path / "dump.xml", *(Entry(n, f"Alt {n}", "2025-03-01T00:00:00") for n in range(6)))
    assert run("load", dump, "--store", start).returncode == 0
    # The newest change comes first, so a sync that went by the store's newest record would miss the others.
    dnb.put(
        Entry(0, "Biene", "2025-05-30T00:00:00", field("450", "aImme")),
        Entry(7, "Wabe", "2025-05-20T00:00:00"),
        redirect(1, 0, "2025-05-10T00:00:00"),
        Entry(2, "", "2025-03-20T00:00:00", status="header"),
        Entry(3, "", "2025-03-10T00:00:00", status="d"),
        Entry(4, "Wachs", "2025-03-05T00:00:00"),
    )
    dnb.page_size, dnb.most_hits = 2, 3
    command = "sync", "--url", dnb.oai_url, "--store"
    rehearsal = shutil.copytree(start, tmp_path / "rehearsal")
    points = kill_points(*command, rehearsal, count=POINTS)[half::2]
    old, new = content(start), content(rehearsal)
    assert len(set(new[0].items()) - set(old[0].items())) == 6

    killed = []
    for point in points:
        store = shutil.copytree(start, tmp_path / f"step-{point.step}")
        was_killed = kill_at(point, *command, store)
        found = content(store)
        killed += [found] if was_killed else []
        assert set(found[0].items()) <= {*old[0].items(), *new[0].items()}, point
        with closing(Writer(store)) as target:
            Sync(dnb.oai_url).run(target)
        assert content(store) == new, point
        with Store(store) as opened:
            assert not opened.warning()
    assert len(killed) >= 10
    assert any(found not in (old, new) for found in killed)
