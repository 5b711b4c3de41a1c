"""A list that fails, breaks off or comes late loses no change, and does not block later ones."""

import re
from datetime import timedelta

import pytest

from gnd2rdf.harvest import HarvestError, windows
from gnd2rdf.model.terms import GND
from gnd2rdf.store.embedded.reader import Store

from support import SHARED, needs_shared, run
from support.dnb import Entry, fill, idn, names, saved_checkpoint, utc, write_dump

MAY = "2025-05-10T08:00:00"
BAD_GATEWAY = (502, {"Retry-After": 0}, "")


def poison(dnb, *numbers, answer=BAD_GATEWAY):
    """Make every page fail that holds one of these records."""
    dnb.rewrite = lambda reply: answer if any(f"/{idn(n)}<" in reply[2] for n in numbers) else reply


def test_a_page_that_always_fails_is_narrowed_noted_and_asked_for_again(dnb, store):
    command = "sync", "--store", store, "--url", dnb.oai_url, "--retries", 2, "-q"
    expected, dnb.page_size = fill(dnb, 9), 2
    poison(dnb, 4)
    done = run(*command)
    span = "2025-05-10T08:04:00Z to 2025-05-10T08:04:00Z could not be had: HTTP 502"
    assert done.returncode == 1 and span in done.err and len(done.err.splitlines()) < 10
    assert names(store) == expected[:4] + expected[5:] and "unchanged" not in done.err
    assert saved_checkpoint(dnb, store) == "2025-06-01T12:00:00Z"
    assert "2025-05-10T08:04:00Z" in run("info", "--store", store).out

    dnb.now = utc("2025-06-20T00:00:00")
    dnb.put(Entry(20, "Neu", "2025-06-10T00:00:00"))
    dnb.requests.clear()
    done = run(*command)
    assert done.returncode == 1 and span in done.err and "Neu" in names(store)
    assert len(dnb.requests) < 8

    poison(dnb)
    done = run(*command)
    assert (done.returncode, done.err, names(store)) == (0, "", [*expected, "Neu"])


@pytest.mark.parametrize("answer", [(500, {}, ""), (200, {}, "<OAI-PMH><List"), (200, {}, "<html/>")])
def test_any_kind_of_failing_page_is_got_round(dnb, store, job, sync, answer):
    expected, dnb.page_size = fill(dnb, 6), 2
    poison(dnb, 0, 5, answer=answer)
    sync(since=utc(MAY))
    assert (names(store), job.complete) == (expected[1:5], False)
    sync(forget_missing=True)
    assert job.complete


def test_a_run_splits_only_so_often_and_the_next_goes_on(dnb, store, sync, monkeypatch):
    monkeypatch.setattr(windows, "MOST_SPLITS", 12)
    expected = fill(dnb, 8)
    poison(dnb, 1, 6)
    sync(since=utc(MAY))
    assert names(store) == []
    for _ in range(4):
        sync()
    assert names(store) == [name for n, name in enumerate(expected) if n not in (1, 6)]


def test_a_service_that_is_down_is_not_narrowed(dnb, store, sync):
    dnb.intercept = lambda *_: BAD_GATEWAY
    with pytest.raises(HarvestError, match="HTTP 502"):
        sync(retries=2)
    assert (len(dnb.requests), saved_checkpoint(dnb, store)) == (5, None)


def without_token(body):
    return re.sub("<resumptionToken.*</resumptionToken>", "", body)


ENDING_EARLY = {
    "empty token": lambda body: re.sub("[^>]*</resumptionToken>", "</resumptionToken>", body),
    "no token": lambda body: body if 'cursor="0"' in body else without_token(body),
    "no token and no size": lambda body: (
        re.sub('completeListSize="[0-9]*"', "", body) if 'cursor="0"' in body else without_token(body)
    ),
}


@pytest.mark.parametrize("way", ENDING_EARLY)
def test_a_list_that_ends_early_is_made_up_for_by_narrower_ones(dnb, store, job, sync, way):
    expected, dnb.page_size = fill(dnb, 9), 2
    dnb.rewrite = lambda reply: (*reply[:2], ENDING_EARLY[way](reply[2]))
    sync(since=utc(MAY))
    assert (names(store), job.complete, saved_checkpoint(dnb, store)) == (
        expected,
        True,
        "2025-06-01T12:00:00Z",
    )


def test_a_list_that_stays_short_does_not_move_the_checkpoint(dnb, store, job, sync):
    sync()
    dnb.now, dnb.page_size = utc("2025-06-20T00:00:00"), 2
    dnb.put(*(Entry(n, f"Begriff {n}", "2025-06-10T00:00:00") for n in range(3)))
    dnb.rewrite = lambda reply: (*reply[:2], ENDING_EARLY["empty token"](reply[2]))
    notices = []
    sync(on_notice=notices.append)
    assert (job.complete, saved_checkpoint(dnb, store)) == (False, "2025-06-01T12:00:00Z")
    assert "ended after 2 of its 3 records" in notices[-1]
    poison(dnb)
    sync()
    assert (len(names(store)), job.complete) == (3, True)


def test_a_record_that_appears_hours_after_its_datestamp_is_found(dnb, store, sync):
    sync()
    dnb.put(Entry(1, "Spät", "2025-05-31T14:00:00"), Entry(2, "Später", "2025-05-30T00:00:00"))
    assert sync() == {"added": 1}
    assert sync(overlap=timedelta(days=3)) == {"added": 1, "unchanged": 1}


def test_a_repository_that_knows_only_days(dnb, store, job, sync):
    dnb.days_only, dnb.most_hits = True, 2
    dnb.put(*(Entry(n, f"Tag {n}", f"2025-05-1{n}T08:00:00") for n in range(6)))
    poison(dnb, 3)
    notices = []
    assert sync(since=utc(MAY), on_notice=notices.append) == {"added": 5}
    assert "from 2025-05-13T00:00:00Z to 2025-05-13T23:59:59Z" in notices[-1]
    poison(dnb)
    dnb.put(Entry(9, "Am selben Tag", "2025-06-01T15:00:00"))
    dnb.requests.clear()
    assert (sync(), job.complete) == ({"added": 2}, True)
    assert [request["from"] for request in dnb.requests] == ["2025-05-31", "2025-05-13"]


def test_a_record_that_cannot_be_fetched_again_does_not_end_the_run(dnb, store, job, sync):
    dnb.put(Entry(2, "Wabe", MAY, "<datafield><b></datafield>"))
    sync()
    poison(dnb, 2)
    dnb.put(Entry(3, "Wachs", "2025-06-01T11:00:00"))
    assert (sync(), job.complete) == ({"added": 1}, False)


def test_a_deletion_that_comes_before_the_dump_is_remembered(dnb, store, sync, tmp_path):
    dnb.put(Entry(1, "", MAY, status="header"))
    sync()
    dump = write_dump(tmp_path / "dump.xml", *(Entry(n, f"Alt {n}", "2025-03-01T00:00:00") for n in (1, 2)))
    assert run("load", dump, "--store", store).returncode == 0
    assert names(store) == ["Alt 2"]


def recorded(name):
    return 200, {}, (SHARED / "samples/services" / name).read_bytes()


@needs_shared
@pytest.mark.parametrize(
    ("name", "counts", "checkpoint"),
    [
        ("oai-list-empty-2023.xml", {}, "2023-01-10T15:49:42Z"),
        ("oai-nomatch-sachbegriff-2024.xml", {}, "2024-05-29T13:09:44Z"),
        ("oai-list-sachbegriff-2024.xml", {"added": 1}, "2024-05-29T13:20:04Z"),
    ],
)
def test_dnbs_recorded_lists(dnb, store, job, sync, name, counts, checkpoint):
    dnb.fail(recorded(name))
    assert (sync(), job.complete, saved_checkpoint(dnb, store)) == (counts, True, checkpoint)


@needs_shared
def test_dnbs_recorded_answer_to_get_record(dnb, store, job, sync):
    header = f"<identifier>oai:dnb.de/authorities/139205527</identifier><datestamp>{MAY}Z</datestamp>"
    dnb.fail(dnb.envelope(f"<ListRecords><record><header>{header}</header></record></ListRecords>"))
    assert sync() == {"damaged": 1}
    dnb.fail(recorded("oai-getrecord-2023.xml"), after=1)
    assert (sync(), job.complete) == ({"added": 1}, True)
    with Store(store) as opened:
        assert list(opened.names([GND + "139205527"]).values()) == ["Parisi, Chiara"]
