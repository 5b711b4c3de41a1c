"""What a pipeline gates on: --fail-on, --ignore and --baseline."""

import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import gnd2rdf

from support import COMMAND, ROOT, run
from support.findings import DEFAULT_SETS, findings, rules_of, typed

DRAFTS = ROOT / "examples/drafts.txt"
RECORD = "035 gnd/4099339-5 | 130 Faust"
BY_SEVERITY = {"violation": "430 F$4pseu", "warning": "430 F$oarr.", "info": "430 F$sFassung"}


@pytest.mark.parametrize(
    ("options", "failing"),
    [
        ([], ["violation"]),
        (["--fail-on", "warning"], ["violation", "warning"]),
        (["--fail-on", "info"], ["violation", "warning", "info"]),
        (["--fail-on", "never"], []),
    ],
)
def test_fail_on_sets_the_status(options, failing):
    for severity, field in BY_SEVERITY.items():
        done = run("validate", "-", *options, stdin=typed(f"{RECORD} | {field}"))
        assert (done.returncode, done.out.split()[0]) == (int(severity in failing), severity)


def test_ignore_leaves_out_rules_of_shapes_and_of_code():
    ignored = {"date-span", "script-missing", "gnd-id-check-digit"}
    rest = findings(DRAFTS, "--ignore", "date-span,script-missing", "--ignore", "gnd-id-check-digit")
    assert rest == [finding for finding in findings(DRAFTS) if finding["rule"] not in ignored]
    assert len(rest) == 5


def test_a_mistyped_rule_is_refused():
    done = run("validate", DRAFTS, "--ignore", "script-mising")
    assert done.returncode == 2 and "did you mean script-missing?" in done.err


@pytest.mark.parametrize("name", ["known.csv", "known.json", "known.csv.gz"])
def test_old_findings_pass_and_new_ones_fail(name, tmp_path):
    old = f"{RECORD} | 430 F$4pseu | 430 =Фауст"
    baseline = tmp_path / name
    assert run("validate", "-", "-o", baseline, "--lang", "de", stdin=typed(old)).returncode == 1
    # The record has moved, and the language differs.
    moved = typed("035 gnd/4099337-1 | 130 Kabale", old)
    done = run("validate", "-", "--baseline", baseline, stdin=moved)
    assert (done.returncode, done.out) == (
        0,
        f"{DEFAULT_SETS}2 records checked: no findings; 2 more known from the baseline\n",
    )
    # One more of a known kind is new too.
    grown = typed("035 gnd/4099337-1 | 130 Kabale | 430 K$4pseu", f"{old} | 430 G$4pseu")
    found = findings("-", "--baseline", baseline, stdin=grown)
    assert [f["record"] for f in found] == ["4099337-1", "4099339-5"]
    assert set(rules_of(found)) == {"name-code-not-allowed"}


def test_a_baseline_serves_another_dialect(tmp_path):
    run("validate", DRAFTS, "-o", tmp_path / "known.csv")
    assert findings("-", "--baseline", tmp_path / "known.csv", stdin=run("convert", DRAFTS).out) == []


@pytest.mark.parametrize("content", [None, "", "a,b\n1,2\n", '{"findings": [\n{"record": "1"', "[1]"])
def test_a_baseline_that_is_no_report_is_refused(content, tmp_path):
    if content is not None:
        (tmp_path / "known").write_text(content)
    done = run("validate", DRAFTS, "--baseline", "known", cwd=tmp_path)
    assert (done.returncode, done.out) == (2, "")
    assert "known: " in done.err and "write one with" in done.err


def test_the_report_does_not_overwrite_its_baseline(tmp_path):
    known = tmp_path / "known.csv"
    run("validate", DRAFTS, "-o", known)
    before = known.read_bytes()
    assert run("validate", DRAFTS, "--baseline", known, "-o", known).returncode == 2
    assert known.read_bytes() == before


def test_the_example_pipeline_publishes_only_what_passes(tmp_path):
    shutil.copytree(ROOT / "examples/pipeline", tmp_path, dirs_exist_ok=True)
    environment = os.environ | {"PATH": f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}"}

    def publish(source, folder):
        return subprocess.run(["sh", "publish.sh", source, folder], cwd=tmp_path, env=environment).returncode

    assert publish(DRAFTS, "good") == 0
    assert (tmp_path / "good/records.ttl.gz").exists()
    (tmp_path / "new.txt").write_text(typed("005 Tu1 | 035 gnd/4099337-1 | 130 Kabale"))
    assert publish("new.txt", "bad") == 1
    assert sorted(path.name for path in (tmp_path / "bad").iterdir()) == ["junit.xml", "report.html"]
    failed = ElementTree.parse(tmp_path / "bad/junit.xml").findall(".//testcase[failure]")
    assert {"work-language-missing", "subset-missing"} <= {case.get("name") for case in failed}


def test_a_baseline_of_the_first_release_excuses_what_it_did(tmp_path):
    """Since then a key stands in parentheses, and a fault gives one finding, which may have another rule."""
    records = typed(
        "130 Sonaten$rD-Dur",
        f"{RECORD} | 430 $T01$UCyrl$LrusФауст | 551 Weimar$4ortg | 551 Jena$4ortg",
        "035 gnd/118607626 | 100 Schiller, Friedrich | 400 Schiller, F.$mKlavier$pTeil",
    )
    (tmp_path / "known.csv").write_text(
        "record,rule,value\n"
        '"Sonaten, D-Dur",gnd-id-missing,\n"Sonaten, D-Dur",key-needs-384,D-Dur\n'
        "4099339-5,name-missing,\n4099339-5,language-code,rusфауст\n4099339-5,domain,Weimar | Jena\n"
        "118607626,title-subfield-in-name,Klavier | Teil\n",
        encoding="utf-8",
    )
    assert len(findings("-", stdin=records)) == 7
    assert findings("-", "--baseline", tmp_path / "known.csv", stdin=records) == []


def test_a_rule_of_another_set_may_be_ignored_although_it_does_not_run():
    assert findings(DRAFTS, "--ignore", "field-undefined") == findings(DRAFTS)


def test_only_gives_the_findings_of_a_rule_and_adds_its_set(tmp_path):
    every = findings(DRAFTS, "--rules", "all")
    wanted = [finding for finding in every if finding["rule"] in ("subset-missing", "date-span")]
    assert len(wanted) == 4 and findings(DRAFTS, "--only", "subset-missing,date-span") == wanted
    (tmp_path / "gnd2rdf.toml").write_text('[validate]\nonly = ["gnd-id-check-digit"]\n')
    assert run("validate", DRAFTS, "--to", "ids", cwd=tmp_path).out == "118607627\n"
    assert [f.rule for f in gnd2rdf.validate(DRAFTS, only=["date-span"]).findings] == ["date-span"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--only", "date-spam"], "did you mean date-span?"),
        (["--only", "date-span", "--ignore", "date-span"], "nothing would be checked"),
        (["--only", "link-absent"], "add --complete"),
    ],
)
def test_an_only_that_can_find_nothing_is_refused(options, words):
    done = run("validate", DRAFTS, *options)
    assert done.returncode == 2 and words in done.err


def test_a_baseline_of_the_first_release_knows_plain_marc_by_its_010(tmp_path):
    records = typed(*(f"001 p{n} | 003 ARCH | 010 ## $a n  7900336{n} | 100 1# $d 1900" for n in (1, 2, 3)))
    (tmp_path / "known.csv").write_text("record,rule,value\nn  79003361,name-missing,\np2,name-missing,\n")
    assert [f["record"] for f in findings("-", "--baseline", tmp_path / "known.csv", stdin=records)] == ["p3"]


def test_the_entries_of_a_baseline_that_no_longer_occur_are_counted(tmp_path):
    known = tmp_path / "known.csv"
    run(
        "validate",
        "-",
        "--rules",
        "all",
        "-o",
        known,
        stdin=typed(f"{RECORD} | 430 F$4pseu | 430 G$sA | 430 H$oB"),
    )
    # The findings of `format` are not looked for, so they do not count as gone.
    done = run("validate", "-", "--baseline", known, stdin=typed(f"{RECORD} | 430 F$4pseu"))
    assert done.out.endswith("1 more known from the baseline; 2 entries of the baseline no longer occur\n")
