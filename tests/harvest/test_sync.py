from datetime import timedelta

import pytest

from gnd2rdf.harvest import HarvestError
from gnd2rdf.model.terms import GND
from gnd2rdf.store.embedded.reader import Store

from support import CORPUS, needs_shared, run
from support.dnb import Entry, field, fill, gnd_id, idn, names, redirect, saved_checkpoint, utc, write_dump

MAY = "2025-05-10T08:00:00"
JUNE = "2025-06-02T08:00:00"


def resolve(store, number):
    with Store(store) as opened:
        return tuple(opened.resolve(GND + gnd_id(number)))


def test_the_command_follows_additions_changes_redirects_and_deletions(dnb, store):
    command = "sync", "--store", store, "--url", dnb.oai_url
    dnb.page_size = 2
    dnb.put(*(Entry(n, name, MAY) for n, name in enumerate(["Biene", "Imme", "Wachs", "Honig", "Wabe"])))
    first = run(*command)
    assert first.returncode == 0
    assert "5 added, 0 changed, 0 redirected, 0 deleted" in first.err

    dnb.now = utc("2025-06-03T00:00:00")
    dnb.put(Entry(0, "Honigbiene", JUNE), redirect(1, 0, JUNE), Entry(2, "", JUNE, status="d"))
    dnb.put(
        Entry(3, "", JUNE, status="header"), Entry(5, "Drohne", JUNE), Entry(9, "", JUNE, status="header")
    )
    dnb.requests.clear()
    second = run(*command)
    assert second.returncode == 0
    assert "1 added, 1 changed, 1 redirected, 2 deleted" in second.err
    assert "does not hold: 1" in second.err
    assert dnb.requests[0]["from"] == "2025-05-31T12:00:00Z"
    assert names(store) == ["Drohne", "Honigbiene", "Wabe"]
    assert resolve(store, 1) == ("redirected", GND + gnd_id(0))
    assert [resolve(store, n)[0] for n in (2, 3, 9)] == ["deleted", "deleted", "unknown"]


def test_no_changes_move_the_checkpoint_by_the_servers_clock(dnb, store, sync):
    fill(dnb, 1)
    sync()
    dnb.now += timedelta(days=3)
    assert sync() == {}
    assert saved_checkpoint(dnb, store) == "2025-06-04T12:00:00Z"


@pytest.mark.parametrize("changed", ["2025-01-15T10:00:00", "2025-05-15T10:00:00"])
def test_a_first_sync_starts_a_day_before_the_newest_record_in_utc(dnb, store, sync, tmp_path, changed):
    dump = write_dump(
        tmp_path / "dump.xml", Entry(1, "Biene", "2024-01-01T00:00:00"), Entry(2, "Wabe", changed)
    )
    assert run("load", dump, "--store", store).returncode == 0
    sync()
    assert dnb.requests[0]["from"] == changed.replace("-15T", "-14T") + "Z"


def test_a_sync_after_more_than_half_a_year_warns_of_missed_redirects(dnb, store, tmp_path):
    dump = write_dump(tmp_path / "dump.xml", Entry(1, "Biene", "2024-01-01T00:00:00"))
    run("load", dump, "--store", store)
    command = "sync", "--store", store, "--url", dnb.oai_url, "-q"
    first, second = run(*command), run(*command)
    assert "last current on 2023-12-31" in first.err and "umlenk_loesch" in first.err
    assert (first.returncode, second.returncode, second.err) == (0, 0, "")


def test_a_failed_first_sync_starts_at_the_same_point_again(dnb, store, sync):
    dnb.page_size = 1
    dnb.put(Entry(1, "Neu", "2025-05-30T00:00:00"), Entry(2, "Alt", "2020-01-01T00:00:00"))
    dnb.fail((404, {}, ""), after=1)
    with pytest.raises(HarvestError):
        sync()
    sync()
    assert names(store) == ["Alt", "Neu"]


def test_each_set_has_its_own_checkpoint(dnb, sync):
    fill(dnb, 1)
    sync()
    sync(set_spec="authorities:sachbegriff")
    assert dnb.requests[-1] == {
        "verb": "ListRecords",
        "metadataPrefix": "MARC21-xml",
        "set": "authorities:sachbegriff",
    }


def test_since_takes_a_zone_and_names_the_gap_that_it_leaves(dnb, store):
    command = "sync", "--store", store, "--url", dnb.oai_url, "--since"
    assert run(*command, "2025-05-01T02:00:00+02:00").returncode == 0
    assert dnb.requests[0]["from"] == "2025-05-01T00:00:00Z"
    assert (
        "between 2025-06-01T12:00:00Z and 2025-07-01T00:00:00Z are left out"
        in run(*command, "2025-07-01").err
    )
    for wrong, message in ("1.5.2025", "2026-03-01"), ("2999-01-01", "in the future"):
        done = run(*command, wrong)
        assert done.returncode == 2 and message in done.err


def test_a_deleted_header_is_compared_in_local_time(dnb, store, sync):
    dnb.put(Entry(1, "Biene", "2025-06-01T11:59:30"))
    sync()
    dnb.put(Entry(1, "", "2025-06-01T12:00:10", status="header"))
    assert sync() == {"deleted": 1}


def test_a_change_in_the_repeated_hour_of_october_is_not_older(dnb, store, sync):
    dnb.now = utc("2024-10-27T00:50:00")
    dnb.put(Entry(1, "Sommerzeit", "2024-10-27T00:40:00"))
    sync()
    dnb.put(Entry(1, "Winterzeit", "2024-10-27T01:10:00"))
    sync()
    assert names(store) == ["Winterzeit"]


def test_a_purged_redirect_still_leads_to_its_target(dnb, store, sync):
    dnb.put(Entry(1, "Biene", MAY), redirect(2, 1, MAY))
    sync()
    dnb.put(Entry(2, "", JUNE, status="header"))
    sync()
    assert resolve(store, 2) == ("redirected", GND + gnd_id(1))


def test_too_many_hits_halve_the_window_without_gap_or_overlap(dnb, store, sync):
    expected, dnb.most_hits = fill(dnb, 12), 3
    dnb.put(*(Entry(20 + n, f"Sekunde {n}", f"2025-05-10T09:00:0{n}") for n in range(7)))
    assert sync() == {"added": 19}
    assert names(store) == expected + [f"Sekunde {n}" for n in range(7)]


def test_too_many_hits_in_one_second_are_noted_with_a_remedy(dnb, store, job, sync):
    dnb.put(Entry(1, "Biene", MAY), Entry(2, "Wabe", MAY), Entry(3, "Wachs", "2025-01-01T00:00:00"))
    dnb.most_hits = 1
    notices = []
    sync(on_notice=notices.append)
    assert (
        f"{MAY}Z to {MAY}Z could not be had: too many hits (HTTP 413); harvest a smaller --set" in notices[-1]
    )
    assert (names(store), job.complete) == (["Wachs"], False)
    dnb.most_hits = 2
    assert (sync(), job.complete) == ({"added": 2}, True)


def test_an_expired_token_starts_the_list_again(dnb, store, sync):
    expected, dnb.page_size = fill(dnb, 5), 2
    dnb.fail(dnb.error("badResumptionToken"), after=2)
    assert sync()["added"] == 5
    assert names(store) == expected
    assert dnb.requests[3] == dnb.requests[0]


def test_a_list_that_always_outlasts_its_token_is_split(dnb, store, sync):
    expected, dnb.page_size, dnb.token_uses = fill(dnb, 9), 2, 2
    sync(since=utc(MAY))
    assert names(store) == expected


def test_passing_failures_are_retried_with_growing_pauses(dnb, store, sync, pauses):
    expected, dnb.page_size = fill(dnb, 4), 2
    dnb.fail(
        (502, {}, "<html>Bad Gateway"),
        (200, {}, dnb.envelope("<ListRecords>")[2]),
        (200, {"Content-Length": 9999}, "<OAI-PMH"),
        lambda: None,
        (503, {"Retry-After": 77}, ""),
        (503, {"Retry-After": "Wed, 21 Oct 2015 07:28:00 GMT"}, ""),
        after=1,
    )
    assert sync() == {"added": 4}
    assert names(store) == expected
    assert pauses == [0.5, 1, 2, 4, 77, 0]


def test_a_time_out_is_retried(dnb, store, sync):
    expected, notices = fill(dnb, 1), []
    dnb.fail(lambda: dnb.released.wait() and None)
    sync(timeout=1, on_notice=notices.append)
    assert names(store) == expected
    assert any("no answer in time" in notice for notice in notices)


def test_a_failed_harvest_keeps_its_checkpoint_and_is_noticed(dnb, store, sync):
    dnb.put(Entry(1, "Biene", MAY))
    sync()
    dnb.now, dnb.page_size = utc("2025-06-03T00:00:00"), 1
    dnb.put(Entry(2, "Wabe", JUNE), Entry(3, "Wachs", JUNE))
    dnb.fail(*[(502, {"Retry-After": 0}, "")] * 5, after=1)
    done = run("sync", "--store", store, "--url", dnb.oai_url, "--retries", 2)
    assert done.returncode == 2
    assert "HTTP 502 Bad Gateway, 3 times in a row" in done.err and "before it stopped: 1 added" in done.err
    assert saved_checkpoint(dnb, store) == "2025-06-01T12:00:00Z"
    assert f"the sync of {dnb.oai_url}" in run("query", "ASK {}", "--store", store).err
    sync()
    assert names(store) == ["Biene", "Wabe", "Wachs"]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda dnb: (200, {}, "<html><body>Wartung</body></html>"), "not OAI-PMH"),
        (lambda dnb: (403, {}, ""), "HTTP 403"),
        (lambda dnb: (503, {"Retry-After": 7200}, ""), "next 120 minutes"),
        (lambda dnb: dnb.error("cannotDisseminateFormat"), "cannotDisseminateFormat"),
        (
            lambda dnb: dnb.envelope("<ListRecords><resumptionToken>a</resumptionToken></ListRecords>"),
            "circle",
        ),
    ],
)
def test_lasting_failures_end_the_run(dnb, store, sync, answer, message):
    dnb.intercept = lambda *_: answer(dnb)
    with pytest.raises(HarvestError, match=message):
        sync()
    assert saved_checkpoint(dnb, store) is None


def test_a_damaged_record_is_named_and_asked_for_again(dnb, store):
    command = "sync", "--store", store, "--url", dnb.oai_url
    dnb.put(
        Entry(1, "Biene", MAY), Entry(2, "Wabe", MAY, "<datafield><b></datafield>"), Entry(3, "Wachs", MAY)
    )
    done = run(*command, "--quiet")
    assert done.returncode == 1 and f"sachbegriff/{idn(2)}" in done.err
    assert names(store) == ["Biene", "Wachs"]
    done = run(*command, "--quiet")
    assert done.returncode == 1 and f"{idn(2)}: still unreadable" in done.err
    dnb.put(Entry(2, "Wabe", MAY))
    assert "1 added" in run(*command).err
    assert run(*command, "--quiet").err == ""


def test_validate_reports_on_the_changed_records_only(dnb, store, sync):
    wrong = field("450", "aImme", "4xxxx")
    dnb.put(Entry(1, "Biene", "2025-06-01T12:00:00", wrong))
    sync()
    dnb.put(Entry(2, "Wabe", JUNE, wrong))
    done = run("sync", "--store", store, "--url", dnb.oai_url, "--validate")
    assert done.returncode == 1
    assert gnd_id(2) in done.err and gnd_id(1) not in done.err


def test_an_access_token_in_the_address_is_sent_and_never_shown(dnb, store):
    dnb.fail((403, {}, ""))
    done = run("sync", "--store", store, "--url", f"{dnb.oai_url}?accessToken=geheim")
    assert dnb.requests[0]["accessToken"] == "geheim"
    assert done.returncode == 2 and "geheim" not in done.err + run("info", "--store", store).out


@needs_shared
@pytest.mark.parametrize("name", ["oai-list-2019.xml", "oai-update-2017.xml"])
def test_real_responses_give_what_load_gives(dnb, store, sync, tmp_path, name):
    file = CORPUS / "marcxml" / name
    last_page = dnb.envelope('<ListRecords><resumptionToken completeListSize="1"/></ListRecords>')
    dnb.intercept = lambda number, _: last_page if number else (200, {}, file.read_bytes())
    assert sync()["added"] > 0
    run("load", file, "--store", tmp_path / "loaded")
    assert run("export", "--store", store).out == run("export", "--store", tmp_path / "loaded").out != ""
