"""Each report says the same, and users' text stays text in it."""

import csv
import gzip
import io
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
import rdflib
from rdflib import RDF, SH

from support import ROOT, run
from support.findings import DEFAULT_SETS, findings, typed

DRAFTS, WORKS = ROOT / "examples/drafts.txt", ROOT / "examples/works.txt"
AWKWARD = '=Ф("Фа") <script>]]>& \\ ' + "'"
AWKWARD_RECORD = typed(f"130 +{AWKWARD}")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)


def report(to, *arguments, stdin=""):
    return run("validate", *(arguments or ["-", "--dialect", "pica3"]), "--to", to, stdin=stdin).out


def test_text_groups_by_rule_with_counts_and_the_first_examples():
    text = report("text", stdin=typed(*(f"130 Werk {n} | 430 Фауст | 430 Φάουστ" for n in range(12))))
    violations, warnings, summary = text.split("\n\n")
    head, *examples, rest = violations.splitlines()
    assert head == "violation script-missing: 24 findings in 12 records"
    assert examples[0].startswith('  <stdin>:2: record "Werk 0", field 430 "Фауст": the text is not in Latin')
    assert (len(examples), rest) == (10, "  … 14 more; --to csv lists them all")
    assert warnings.startswith("warning gnd-id-missing: 12 findings in 12 records")
    assert summary == f"{DEFAULT_SETS}12 records checked: 24 violations, 12 warnings in 12 records\n"


def test_text_passes_no_escape_sequence_to_the_terminal():
    turtle = (
        '<https://example.org/1> <https://d-nb.info/standards/elementset/gnd#gndIdentifier> "\\u001B[2J" .'
    )
    text = report("text", "-", stdin=turtle)
    assert "\\x1b[2J" in text and "\x1b" not in text


def test_csv_and_json_hold_the_same_findings():
    rows = list(csv.DictReader(io.StringIO(report("csv", DRAFTS))))
    assert (
        ",".join(rows[0])
        == "record,field,rule,severity,message,value,file,position,subfield,source_field,heading,repairable"
    )
    assert {row.pop("repairable") for row in rows} <= {"yes", "no"}
    assert ("430 Die @Räuber : Ein Schauspiel$4pseu", "Die Räuber") in [
        (r["source_field"], r["heading"]) for r in rows
    ]
    whole = json.loads(report("json", DRAFTS))
    assert rows == [{column: str(f[column]) for column in rows[0]} for f in whole.pop("findings")]
    assert whole == {
        "conforms": False,
        "records": 3,
        "records_with_findings": 3,
        "damaged": 0,
        "in_baseline": 0,
        "counts": {"violation": 6, "warning": 2, "info": 0},
        "rule_sets": ["gnd"],
        "repairable": 1,
        "unused_in_baseline": 0,
    }


def test_no_cell_of_the_csv_is_a_formula():
    rows = list(csv.reader(io.StringIO(report("csv", stdin=AWKWARD_RECORD))))
    assert f"'+{AWKWARD}" in rows[1]
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "-", "@"))]


@pytest.mark.parametrize("source", [DRAFTS, WORKS], ids=["findings", "none"])
def test_turtle_is_the_report_of_the_w3c(source):
    graph = rdflib.Graph().parse(data=report("turtle", source), format="turtle")
    (node,) = graph.subjects(RDF.type, SH.ValidationReport)
    results, expected = list(graph.objects(node, SH.result)), findings(source)
    assert graph.value(node, SH.conforms).toPython() is (not expected)
    assert sorted(str(graph.value(r, SH.resultMessage)) for r in results) == sorted(
        f["message"] for f in expected
    )
    for needed in SH.focusNode, SH.resultSeverity, SH.sourceShape, SH.sourceConstraintComponent:
        assert all(graph.value(result, needed) for result in results)


@pytest.mark.parametrize(("fail_on", "failures"), [("violation", 6), ("warning", 8), ("never", 0)])
def test_junit_fails_a_case_for_each_rule_that_fails_the_run(fail_on, failures):
    suite = ElementTree.fromstring(report("junit", DRAFTS, "--fail-on", fail_on)).find("testsuite")
    assert int(suite.get("failures")) == len(suite.findall("testcase/failure")) == failures
    assert int(suite.get("tests")) == len(suite.findall("testcase")) == len(run("rules").out.splitlines())


def test_a_damaged_record_is_an_error_in_junit_and_fails_the_run():
    good = "002@ \x1f0Tu1\x1e007K \x1fagnd\x1f04099339-5\x1e022A \x1faRäuber\x1e\n"
    done = run("validate", "-", "--to", "junit", stdin=good + good.replace("022A", "22!") + good)
    assert done.returncode == 1
    assert ElementTree.fromstring(done.out).find(".//error").get("message") == "1 damaged record not checked"


def test_html_is_one_page_that_leads_from_the_chart_to_the_records():
    page = Page(report("html", DRAFTS))
    links = [attributes["href"] for tag, attributes in page.elements if tag == "a"]
    anchors = {f"#{attributes['id']}" for _, attributes in page.elements if "id" in attributes}
    assert {link for link in links if link.startswith("#")} == anchors
    assert sum(attributes.get("class") == "bar" for _, attributes in page.elements) == 8
    assert "https://d-nb.info/gnd/4099339-5" in links and "Разбойники" in page.texts
    assert not [tag for tag, attributes in page.elements if tag == "link" or "src" in attributes]


def test_awkward_text_stays_text():
    text = f"+{AWKWARD}"
    page = Page(report("html", stdin=AWKWARD_RECORD))
    assert text in page.texts and [tag for tag, _ in page.elements].count("script") == 1
    assert text in "".join(ElementTree.fromstring(report("junit", stdin=AWKWARD_RECORD)).itertext())
    graph = rdflib.Graph().parse(data=report("turtle", stdin=AWKWARD_RECORD), format="turtle")
    assert rdflib.Literal(text) in set(graph.objects())


def test_the_id_list_has_each_affected_record_once():
    bad, good = "035 gnd/4099339-5 | 130 A | 430 Фа | 430 Φάο", "035 gnd/4099337-1 | 130 B"
    records = typed(bad, good, "035 gnd/118607627 | 130 C", "130 Draft", bad)
    done = run("validate", "-", "--to", "ids", stdin=records)
    assert done.out == "4099339-5\n118607627\n"
    assert "records without an id are not in the list" in done.err


@pytest.mark.parametrize("to", ["text", "csv", "json", "turtle", "html", "junit"])
def test_every_report_speaks_german(to):
    text = report(to, DRAFTS, "--lang", "de")
    assert "ist für ein Werk nicht zulässig; verwenden Sie abku, nafr, nasp oder tmzu" in text
    assert not re.search("is not|findings? in|checked", text)


@pytest.mark.parametrize(
    ("name", "to"),
    [("r.txt", "text"), ("r.CSV", "csv"), ("r.json.gz", "json"), ("r.ttl", "turtle"), ("r.html", "html"),
     ("r.xml", "junit"), ("r.ids", "ids")],
)  # fmt: skip
def test_the_name_of_the_output_sets_its_format(name, to, tmp_path):
    done = run("validate", DRAFTS, "-o", tmp_path / name)
    data = (tmp_path / name).read_bytes()
    assert (gzip.decompress(data) if name.endswith(".gz") else data).decode() == report(to, DRAFTS)
    assert (done.returncode, done.out) == (1, "")
    assert "3 records checked: 6 violations" in done.err
