"""What a store does with a second version, a redirect, a deletion and a link by IDN."""

from collections import Counter
from contextlib import closing
from itertools import permutations

import pytest

from gnd2rdf.model.times import local_time
from gnd2rdf.store.embedded import writer
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writing import commits, graph

from support.stores import GND, content, deleted, merged, person, pica, prepared, put, redirect, select

TWAIN, CLEMENS, SNODGRASS = "118624822", "1045623490", "1086314859"


def all_text(path):
    return {text for (text,) in select(path, "SELECT ?text { ?s ?p ?text FILTER isLiteral(?text) }")}


def resolve(path, gnd_id):
    with Store(path) as store:
        status, iri = store.resolve(GND + gnd_id)
    return status, iri.removeprefix(GND)


def test_a_record_replaces_its_old_self_with_its_name_nodes(tmp_path):
    old, new = person(TWAIN, "Twain, Mark", "028@ $PJosh$4pseu"), person(TWAIN, "Twain, Mark", day=2)
    assert put(tmp_path, old, new) == {"changed": 1}
    assert not {"Josh", "pseu"} & all_text(tmp_path)


@pytest.mark.parametrize(
    "first, second, outcome",
    [(2, 1, "older"), (1, 1, "changed"), (None, None, "changed"), (None, 1, "changed"), (1, None, "changed")],
)
def test_the_time_of_change_decides_and_else_the_order(tmp_path, first, second, outcome):
    versions = person(TWAIN, "First", day=first), person(TWAIN, "Second", day=second)
    assert put(tmp_path / "two", *versions) == {outcome: 1}
    assert {"First", "Second"} & all_text(tmp_path / "two") == {"First" if outcome == "older" else "Second"}
    put(tmp_path / "one", "".join(versions))
    assert content(tmp_path / "one") == content(tmp_path / "two")


def test_an_undated_version_does_not_let_an_older_one_in(tmp_path):
    versions = person(TWAIN, "New", day=5), person(TWAIN, "Edited", day=None), person(TWAIN, "Old", day=1)
    assert put(tmp_path, *versions) == {"older": 1}


@pytest.mark.parametrize("day, status", [(1, "deleted"), (2, "deleted"), (None, "deleted"), (3, "live")])
def test_only_a_newer_version_brings_a_deleted_record_back(tmp_path, day, status):
    put(tmp_path, deleted(TWAIN, day=2), person(TWAIN, "Twain, Mark", day=day))
    assert resolve(tmp_path, TWAIN) == (status, TWAIN)


def test_an_announced_redirect_leaves_the_marker_alone(tmp_path):
    whole = person(CLEMENS, "Clemens, Samuel", "008@ $au", f"039I $9{TWAIN}$Agnd$0{TWAIN}", day=2)
    assert put(tmp_path, person(CLEMENS, "Clemens, Samuel"), whole) == {"redirected": 1}
    rows = select(tmp_path, f"SELECT DISTINCT ?p {{ gnd:{CLEMENS} ?p ?o }}")
    left = {iri.replace("#", "/").rpartition("/")[2] for (iri,) in rows}
    assert left == {"type", "gndIdentifier", "describedby", "deprecated", "isReplacedBy"}
    assert not select(tmp_path, "SELECT ?s { ?s ?p ?o FILTER isBlank(?s) }")


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_a_merged_record_does_not_live_on_though_no_redirect_came(tmp_path, order):
    records = person(CLEMENS, "Clemens, Samuel", day=9), person(TWAIN, "Twain, Mark", merged(CLEMENS))
    assert put(tmp_path, *(records[n] for n in order))["redirected"] == 1
    assert "Clemens, Samuel" not in all_text(tmp_path)
    assert resolve(tmp_path, CLEMENS) == ("redirected", TWAIN)
    assert put(tmp_path, "".join(records)) == {"unchanged": 2}

    put(tmp_path, person(TWAIN, "Twain, Mark", day=2))
    assert resolve(tmp_path, CLEMENS) == ("live", CLEMENS)
    assert content(tmp_path)[1][GND + CLEMENS, "Clemens, Samuel", "preferred"] == 1


def test_an_id_that_only_its_survivor_knows_leads_there_even_after_a_further_merger(tmp_path):
    put(tmp_path, person(CLEMENS, "Clemens, Samuel", merged(SNODGRASS)))
    assert resolve(tmp_path, SNODGRASS) == ("redirected", CLEMENS)
    put(tmp_path, redirect(CLEMENS, TWAIN, day=2), person(SNODGRASS, "Snodgrass, Thomas"))
    assert resolve(tmp_path, SNODGRASS) == ("redirected", TWAIN)
    assert resolve(tmp_path, TWAIN) == ("unknown", TWAIN)


def test_of_two_records_that_list_each_other_the_newer_lives(tmp_path):
    put(tmp_path, person(TWAIN, "Twain", merged(CLEMENS), day=2), person(CLEMENS, "Clemens", merged(TWAIN)))
    assert [resolve(tmp_path, id_) for id_ in (TWAIN, CLEMENS)] == [("live", TWAIN), ("redirected", TWAIN)]


def test_redirects_in_a_circle_lead_nowhere(tmp_path):
    put(tmp_path, redirect(TWAIN, CLEMENS) + redirect(CLEMENS, TWAIN))
    assert resolve(tmp_path, TWAIN) == ("deleted", TWAIN)


def test_a_link_by_idn_becomes_the_link_that_a_gnd_id_gives(tmp_path):
    def author(link):
        return person(TWAIN, "Twain, Mark", f"041R {link}$aSchriftsteller$4berc$vseit 1865")

    profession = pica("4053309-8", "041A $aSchriftsteller", idn="040533093", kind="s")
    put(tmp_path / "by id", author("$9040533093$Agnd$04053309-8") + profession)
    for number, records in enumerate(permutations([author("$9040533093"), profession])):
        put(tmp_path / str(number), *records)
        assert content(tmp_path / str(number)) == content(tmp_path / "by id")


def test_a_link_target_is_named_though_it_is_not_in_the_store(tmp_path):
    put(tmp_path, person(TWAIN, "Twain, Mark", "065R $9041189159$Agnd$04118915-2$aRedding$4orts"))
    with Store(tmp_path) as store:
        found = store.names([GND + "4118915-2", GND + TWAIN, GND + CLEMENS], given_by=GND + TWAIN)
    assert found == {GND + "4118915-2": "Redding", GND + TWAIN: "Twain, Mark"}


def test_two_rdf_files_may_use_the_same_blank_node_label(tmp_path):
    def triples(gnd_id, text):
        return f'<{GND}{gnd_id}> <urn:x:p> _:a .\n_:a <urn:x:text> "{text}" .\n'

    put(tmp_path, triples(TWAIN, "same"), triples(CLEMENS, "same"), triples(TWAIN, "other"))
    rows = select(tmp_path, "SELECT ?s ?text { ?s <urn:x:p>/<urn:x:text> ?text }")
    assert sorted(rows) == [(GND + CLEMENS, "same"), (GND + TWAIN, "other")]


def test_a_large_load_commits_in_parts_and_keeps_them_when_it_fails(tmp_path, monkeypatch):
    monkeypatch.setattr(commits, "COMMIT_RECORDS", 20)
    monkeypatch.setattr(commits, "COMPACT_TRIPLES", 50)
    monkeypatch.setattr(graph, "BULK_RECORDS", 10)
    # Each batch changes half the records of the one before.
    texts = [
        "".join(
            person(f"{n}-0", f"Bach, {n} {day}", f"028@ $P{n}", day=day) for n in range(5 * day, 5 * day + 10)
        )
        for day in range(1, 8)
    ]

    def failing():
        yield from map(prepared, texts[:5])
        raise OSError("the input broke off")

    counts = Counter()
    with closing(writer.Writer(tmp_path / "parts")) as target:
        with pytest.raises(OSError, match="broke off"):
            target.load(failing(), counts)
        assert counts.total() == 40
        put(tmp_path / "whole", "".join(texts[:4]))
        assert content(tmp_path / "parts") == content(tmp_path / "whole")
        target.load(map(prepared, texts), counts)
    put(tmp_path / "whole", "".join(texts))
    assert content(tmp_path / "parts") == content(tmp_path / "whole")


def test_times_with_a_zone_are_compared_as_german_local_time():
    assert (
        local_time("2024-07-01T10:00:00Z") == local_time("2024-07-01T12:00:00.0") == "2024-07-01T12:00:00.000"
    )
    assert local_time("soon") == ""
