"""A load passes over the source records that the store holds, and counts as if it had mapped them."""

import io
import json
from collections import Counter
from contextlib import closing

import pytest

from gnd2rdf import dialects, mapping
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.store.embedded import writer
from gnd2rdf.store.embedded.writing import commits, graph

from support import run
from support.stores import content, labels, person, put

RECORDS = "".join(person(f"{n}-0", f"Bach, Johann {n}", "999X $aunknown") for n in range(1, 6))


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Load a text, and return the store's counts with the number of records that were mapped."""
    interpret, calls = dialects.interpret, []
    monkeypatch.setattr(dialects, "interpret", lambda *given: calls.append(1) or interpret(*given))

    def load(*texts, read_ahead=False, **settings):
        counts = Counter()
        calls.clear()
        with closing(writer.Writer(tmp_path)) as target:
            sources = [io.BytesIO(text.encode()) for text in texts]
            batches = runner.run(
                sources, target.prepare, runner.Settings(**settings), RunCounts(), recognise=target.recognise
            )
            target.load(list(batches) if read_ahead else batches, counts)
        return dict(+counts), len(calls)

    return load


def test_only_what_has_changed_is_mapped(load):
    assert load(RECORDS) == ({"added": 5}, 5)
    assert load(RECORDS) == ({"unchanged": 5}, 0)
    assert load(RECORDS.replace("Johann 3", "Hans")) == ({"unchanged": 4, "changed": 1}, 1)
    assert load(RECORDS) == ({"unchanged": 4, "changed": 1}, 1)


def test_other_options_or_another_mapping_have_all_mapped_again(load, monkeypatch):
    load(RECORDS)
    assert load(RECORDS, base_uri="https://example.org/id/") == ({"unchanged": 5}, 5)
    monkeypatch.setattr(mapping, "VERSION", "next")
    assert load(RECORDS) == ({"unchanged": 5}, 5)
    assert load(RECORDS) == ({"unchanged": 5}, 0)


def test_a_record_that_was_replaced_by_other_means_is_not_passed_over(load, tmp_path):
    load(RECORDS)
    put(tmp_path, person("2-0", "Bach, Hans"))
    assert load(RECORDS) == ({"unchanged": 4, "changed": 1}, 1)


@pytest.mark.parametrize("one_file", [True, False])
def test_of_two_versions_in_one_load_the_later_still_wins(load, tmp_path, one_file):
    texts = (
        person("1-0", "First", day=None),
        person("1-0", "Second", day=None) + RECORDS[-len(RECORDS) // 5 :],
    )
    texts = ["".join(texts)] if one_file else texts
    load(*texts)
    assert load(*texts, read_ahead=True) == ({"changed": 2, "unchanged": 1}, 1)
    assert labels(tmp_path)["1-0"] == ["Second"]
    content(tmp_path)


def test_messages_statistics_and_rejects_are_those_of_the_first_load(tmp_path):
    (tmp_path / "in.txt").write_text(
        RECORDS + person("7-0", "Broken", "028! $aBroken") + person("8-0", "Last")
    )
    results = []
    for _ in range(2):
        done = run(
            "load", "in.txt", "--store", "gnd", "--stats", "s.json", "--rejects", "r.txt", cwd=tmp_path
        )
        *messages, outcome = done.err.splitlines()
        stats = json.loads((tmp_path / "s.json").read_text())
        results.append((done.returncode, messages, stats, (tmp_path / "r.txt").read_text()))
    assert results[0] == results[1]
    assert (stats["damaged"], stats["unmapped"], outcome[-11:]) == (1, {"999X": 5}, "6 unchanged")


def test_a_load_of_some_size_leaves_one_file_for_each_index_of_the_graph(load, tmp_path, monkeypatch):
    monkeypatch.setattr(graph, "BULK_RECORDS", 1)

    def table_files():
        return len(list(tmp_path.glob("graph-*/*.sst")))

    for day in 1, 2:
        load(RECORDS.replace("01-01-24", f"0{day}-01-24"))
    before = table_files()
    monkeypatch.setattr(commits, "COMPACT_TRIPLES", 50)
    load(person("6-0", "Bach, Veit"))
    assert table_files() <= 12 < before
    content(tmp_path)
