"""Several reports from one pass, closed pipes, and text that must not be obeyed."""

import json
import re
import subprocess
from xml.etree import ElementTree

import pytest
import rdflib

from support import COMMAND, ROOT, run
from support.findings import typed
from support.graphs import TURTLE_PREFIXES

DRAFTS = ROOT / "examples/drafts.txt"
NAMES = ["r.txt", "r.csv", "r.json", "r.ttl", "r.html", "r.xml", "r.ids"]
EVERY_REPORT = [word for name in NAMES for word in ("-o", name)]


def test_each_of_several_reports_is_what_it_would_be_alone(tmp_path):
    many = typed(*(f"130 Werk {n} | 430 F$4pseu" for n in range(15)))
    done = run("validate", "-", "-o", "-", "-o", "r.html", "-o", "r.csv", stdin=many, cwd=tmp_path)
    assert (done.returncode, done.out) == (1, run("validate", "-", stdin=many).out)
    for to in "html", "csv":
        assert (tmp_path / f"r.{to}").read_bytes() == run("validate", "-", "--to", to, stdin=many).stdout


def test_among_several_reports_to_serves_those_whose_name_sets_no_format(tmp_path):
    done = run("validate", DRAFTS, "--to", "csv", "-o", "-", "-o", "r.json", cwd=tmp_path)
    assert done.out.startswith("record,field,")
    assert json.loads((tmp_path / "r.json").read_bytes())["records"] == 3


@pytest.mark.parametrize("second", ["r.csv", "./r.csv", "r.zip", "absent/r.html"])
def test_no_report_is_written_if_one_cannot_be(second, tmp_path):
    assert run("validate", DRAFTS, "-o", "r.csv", "-o", second, cwd=tmp_path).returncode == 2
    assert list(tmp_path.iterdir()) == []


def into_a_closed_pipe(*options, folder):
    """The first records have only warnings, and the last one a violation."""
    (folder / "in.txt").write_text(typed(*(f"130 Werk {n}" for n in range(2000)), "130 F | 430 G$4pseu"))
    command = [COMMAND, "validate", "in.txt", "--to", "csv", "--jobs", "1", *options]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout.readline().startswith(b"record,")
        process.stdout.close()
        return process.wait(timeout=120)


def test_a_closed_pipe_does_not_pass_what_was_not_checked(tmp_path):
    assert into_a_closed_pipe(folder=tmp_path) == 2


def test_a_closed_pipe_does_not_cost_the_other_reports(tmp_path):
    assert into_a_closed_pipe("-o", "-", "-o", "r.json", folder=tmp_path) == 1
    assert json.loads((tmp_path / "r.json").read_bytes())["records"] == 2001


def test_no_report_holds_a_raw_control_character(tmp_path):
    escaped = r"a\u0001\u001B[31m\u009B\u202E\u2066\uFFFE\nb"
    name = "in\u202e.ttl"
    (tmp_path / name).write_text(
        f'{TURTLE_PREFIXES}<https://example.org/1\u202e> a gndo:Work ; gndo:gndIdentifier "{escaped}" ;'
        f' gndo:preferredName "{escaped}" .',
        encoding="utf-8",
    )
    (tmp_path / "own.ttl").write_text(
        f"{TURTLE_PREFIXES}@prefix sh: <http://www.w3.org/ns/shacl#> . [] sh:targetClass gndo:Work ;"
        f' dcterms:identifier "{escaped}" ; rdfs:label "{escaped}" ;'
        f' sh:class gndo:Person ; sh:message "{escaped}" .',
        encoding="utf-8",
    )
    done = run("validate", name, "--shapes", "own.ttl", *EVERY_REPORT, cwd=tmp_path)
    assert done.returncode == 1
    texts = {name: (tmp_path / name).read_text(encoding="utf-8") for name in NAMES}
    for name, text in (*texts.items(), ("standard error", done.err)):
        assert not re.search("[\x01\x1b\x9b\u202e\u2066\ufffe]", text), name
    ElementTree.fromstring(texts["r.xml"])
    # JSON and Turtle have escapes of their own, so they keep the very text.
    text = json.loads(f'"{escaped}"')
    assert {finding["record"] for finding in json.loads(texts["r.json"])["findings"]} == {text}
    assert rdflib.Literal(text) in set(rdflib.Graph().parse(data=texts["r.ttl"]).objects())


def test_a_report_grows_with_the_findings_of_a_record_and_no_faster():
    """Each finding names the record, and this one has nothing but its long heading to be named by."""
    small, large = (
        len(run("validate", "-", "--to", "json", stdin="130 Faust" + f"$g{'Zusatz' * 10}" * count).stdout)
        for count in (100, 1000)
    )
    assert 9 * small < large < 11 * small


def test_the_summary_names_the_rule_sets():
    assert "rule sets: gnd (--rules all adds format, links)\n" in run("validate", DRAFTS).out
    done = run("validate", DRAFTS, "--rules", "format", "--rules", "gnd-older", "--to", "json")
    assert "rule sets: gnd, format, gnd-older (--rules all adds links)\n" in done.err
    assert json.loads(done.out)["rule_sets"] == ["gnd", "format", "gnd-older"]


def test_a_record_counts_once_although_the_pass_across_records_returns_to_it():
    twins = [
        f"005 Ts1 | 035 gnd/{number} | 150 Garten | 450 Hof$4xxxx" for number in ("4019286-6", "4053309-8")
    ]
    report = json.loads(run("validate", "-", "--rules", "links", "--to", "json", stdin=typed(*twins)).out)
    assert {"name-code-not-allowed", "duplicate-heading"} <= {f["rule"] for f in report["findings"]}
    assert report["records_with_findings"] == 2
