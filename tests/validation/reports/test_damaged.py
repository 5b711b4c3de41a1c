"""Every report names the records that could not be read, and a baseline can excuse them."""

import io
import json
from xml.etree import ElementTree

import pytest
import rdflib

import gnd2rdf

from support import run

GOOD = "002@ \x1f0Tu1\x1e007K \x1fagnd\x1f04099339-5\x1e022A \x1faRäuber\x1e\n"
NAMED = "003@ \x1f0118540238\x1e22! \x1faFaust\x1e\n"
NAMELESS = "002@ \x1f0Tu1\x1e22! \x1faEgmont\x1e\n"
REPORTS = ["r.txt", "r.csv", "r.json", "r.ttl", "r.html", "r.xml", "r.ids"]


def test_one_pass_writes_every_report_and_each_names_the_record(tmp_path):
    outputs = [word for name in REPORTS for word in ("-o", name)]
    done = run("validate", "-", "--fail-on", "never", *outputs, stdin=GOOD + NAMED + GOOD, cwd=tmp_path)
    assert (done.returncode, done.out) == (1, "")
    assert "2 records checked: no findings; 1 damaged record not checked" in done.err
    texts = {name: (tmp_path / name).read_text(encoding="utf-8") for name in REPORTS}
    assert texts.pop("r.ids") == "118540238\n"
    for name, text in texts.items():
        assert "118540238" in text and "is not a PICA+ tag" in text, name
    report = json.loads(texts["r.json"])
    assert [(f["rule"], f["position"]) for f in report["findings"]] == [("record-damaged", 2)]
    assert (report["conforms"], report["damaged"], report["records_with_findings"]) == (False, 1, 0)
    assert "<stdin>:2: record 118540238" in ElementTree.fromstring(texts["r.xml"]).find(".//error").text
    assert (None, rdflib.SH.conforms, rdflib.Literal(False)) in rdflib.Graph().parse(data=texts["r.ttl"])


@pytest.mark.parametrize("name", ["known.csv", "known.json"])
def test_a_baseline_excuses_the_damage_that_it_knows(name, tmp_path):
    def validate(records, *options):
        return run("validate", "-", *options, stdin=GOOD + records, cwd=tmp_path)

    assert validate(NAMED + NAMELESS, "-o", name).returncode == 1
    moved = validate(GOOD + NAMELESS + NAMED, "--baseline", name)
    assert moved.returncode == 0
    assert moved.out.endswith("no findings; 2 more known from the baseline; 2 damaged records not checked\n")
    assert validate(NAMED + NAMELESS.replace("Egmont", "Stella"), "--baseline", name).returncode == 1


def test_damage_cannot_be_ignored():
    done = run("validate", "-", "--ignore", "record-damaged", stdin=GOOD)
    assert done.returncode == 2 and "--baseline" in done.err


def test_an_input_that_is_all_damage_gets_no_report():
    done = run("validate", "-", "--from", "pica", "--to", "csv", stdin=NAMED)
    assert (done.returncode, done.out) == (2, "")


def test_in_python_a_damaged_record_does_not_conform():
    with pytest.warns(gnd2rdf.DamagedRecordWarning):
        report = gnd2rdf.validate(io.BytesIO((GOOD + NAMED).encode()))
    assert (report.conforms, report.records, report.damaged, report.status) == (False, 1, 1, 1)
    assert [finding.record for finding in report.findings] == ["118540238"]
