"""The benchmarks' records are sound, distinct and linked, and the same in each format."""

import subprocess
import sys

import pytest

import gnd2rdf
from gnd2rdf.sparql.shipped import shipped_queries

from support import ROOT, run


def generate(records, path, *options):
    command = [sys.executable, "-m", "benchmarks.generator", str(records), path, *options]
    subprocess.run(command, cwd=ROOT, check=True)
    return path


@pytest.fixture(scope="module")
def dump(tmp_path_factory):
    return generate(1200, tmp_path_factory.mktemp("generated") / "records.mrc")


def test_names_are_distinct_and_nearly_all_links_resolve(dump):
    records = list(gnd2rdf.read(dump, strict=True))
    names = {record.gnd_id: record.preferred_name.text for record in records}
    assert len(set(names.values())) == len(records) == 1200
    links = [link for record in records for link in record.relations]
    resolved = [link for link in links if names.get(link.gnd_id) == link.label]
    assert len(links) > len(records) and len(resolved) > 0.99 * len(links)


def test_the_records_break_no_rule(dump):
    done = run("validate", dump, "--rules", "all", "--fail-on", "info")
    assert done.returncode == 0, done.out
    assert "not mapped" not in done.err


def test_the_seed_decides_and_a_larger_file_begins_with_a_smaller_one(dump, tmp_path):
    assert dump.read_bytes().startswith(generate(50, tmp_path / "same.mrc").read_bytes())
    assert not dump.read_bytes().startswith(generate(50, tmp_path / "other.mrc", "--seed", "2").read_bytes())


def test_the_benchmark_of_the_whole_gnd_runs_on_records_with_namesakes(tmp_path):
    command = [sys.executable, "-m", "benchmarks.whole_gnd", tmp_path, "--records", "2000"]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    assert "| Records | 2,000 |" in (tmp_path / "2000.md").read_text()
    names = [record.preferred_name.text for record in gnd2rdf.read(tmp_path / "dump", strict=True)]
    assert len(set(names)) < len(names)


def test_each_format_says_the_same(tmp_path):
    def said(suffix):
        return [
            (
                r.gnd_id,
                [n.text for n in r.headings + r.variant_names],
                [(x.code, x.gnd_id) for x in r.relations],
            )
            for r in gnd2rdf.read(generate(100, tmp_path / f"records{suffix}"), strict=True)
        ]

    assert said(".mrc") == said(".xml") == said(".dat")


def test_the_benchmark_has_a_row_for_each_shipped_query():
    listing = "from benchmarks.queries import CASES; print(*{case.query for case in CASES})"
    done = subprocess.run(
        [sys.executable, "-c", listing], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert set(done.stdout.split()) == set(shipped_queries())
