"""The options of validate in gnd2rdf.toml and in Python."""

import json

import pytest

import gnd2rdf

from support import ROOT, run
from support.findings import ENGINES, rules_of, typed

DRAFTS = ROOT / "examples/drafts.txt"
LOCAL = """
[name-codes]
xgeb = "https://archive.example/vocab#birthName"
[fields]
"599 $a" = "https://archive.example/vocab#fonds"
"400 $y" = "https://archive.example/vocab#usedUntil"
"400 $w" = "https://archive.example/vocab#witness"
"""
RECORD = typed("005 Tp1 | 100 Muster, Anna | 400 Beispiel, Anna$4xgeb$y1900$wX | 599 $aNachlass")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.txt").write_text(RECORD, encoding="utf-8")
    return tmp_path


def found(*options):
    return json.loads(run("validate", *options, "--to", "json").out)["findings"]


@pytest.mark.parametrize("engine", ENGINES)
def test_local_codes_and_fields_are_accepted(folder, engine):
    options = "--rules", "all", "--engine", engine
    local = {"name-code-not-allowed", "subfield-undefined", "field-undefined"}
    assert local <= set(rules_of(found("in.txt", *options)))
    (folder / "gnd2rdf.toml").write_text(LOCAL)
    assert local.isdisjoint(rules_of(found("in.txt", *options)))
    (folder / "other.txt").write_text(RECORD.replace("xgeb", "xtod"))
    assert "name-code-not-allowed" in rules_of(found("other.txt", *options))


def test_local_codes_reach_rdf_input_python_and_the_printed_shapes(folder):
    (folder / "gnd2rdf.toml").write_text(LOCAL)
    assert run("convert", "in.txt", "-o", "in.ttl", "--validate").returncode == 0
    assert run("validate", "in.ttl").returncode == 0
    assert gnd2rdf.validate("in.txt").conforms
    assert 'sh:hasValue "xgeb"' in run("shapes").out


def test_the_file_sets_the_options_and_flags_win(folder):
    (folder / "gnd2rdf.toml").write_text(
        f'{LOCAL}[validate]\nrules = ["links"]\nlang = "de"\nfail-on = "warning"\nignore = ["date-span"]\n'
    )
    for done in run("validate", "in.txt"), run("convert", "in.txt", "-o", "in.ttl", "--validate"):
        assert done.returncode == 1
        assert "Regelsätze: gnd, links" in done.out + done.err
    done = run("validate", "in.txt", "--fail-on", "violation", "--lang", "en", "--rules", "gnd")
    assert done.returncode == 0 and "rule sets: gnd (" in done.out
    report = gnd2rdf.validate("in.txt")
    assert (report.status, report.rule_sets) == (1, ("gnd", "links"))
    assert "keine GND-Nummer" in report.findings[0].message
    assert gnd2rdf.validate("in.txt", fail_on="violation", rules=[]).status == 0
    assert "date-span" not in {finding.rule for finding in gnd2rdf.validate(DRAFTS).findings}


def test_python_writes_the_reports_of_the_command_and_reads_a_baseline(folder):
    report = gnd2rdf.validate([DRAFTS, "in.txt"], rules="all", output=["a.csv", folder / "a.html"])
    run("validate", DRAFTS, "in.txt", "--rules", "all", "-o", "b.csv", "-o", "b.html")
    for suffix in "csv", "html":
        assert (folder / f"a.{suffix}").read_bytes() == (folder / f"b.{suffix}").read_bytes()
    again = gnd2rdf.validate([DRAFTS, "in.txt"], rules="all", baseline="a.csv", fail_on="info")
    assert (again.findings, again.excused, again.status) == ([], len(report.findings), 0)


def test_complete_switches_the_link_rules_on():
    assert "link-absent" in {
        f.rule for f in gnd2rdf.validate(ROOT / "examples/records.xml", complete=True).findings
    }


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"output": "in.txt"}, "would be overwritten"),
        ({"output": "r.csv", "to": "pdf"}, "no report format"),
        ({"fail_on": "error"}, "no severity"),
        ({"rules": ["everything"]}, "no rule set"),
        ({"baseline": "absent.csv"}, "cannot read the baseline"),
    ],
)
def test_python_refuses_what_the_command_refuses(folder, options, words):
    with pytest.raises(gnd2rdf.Gnd2RdfError, match=words):
        gnd2rdf.validate("in.txt", **options)
    assert [path.name for path in folder.iterdir()] == ["in.txt"]


def test_a_record_under_the_base_uri_needs_no_gnd_id(folder):
    (folder / "in.txt").write_text("001 p1\n075 ## $b p $2 gndgen\n100 1# $a Muster, Anna\n")
    assert rules_of(found("in.txt")) == ["gnd-id-missing"]
    assert found("in.txt", "--base-uri", "https://archive.example/id/") == []
