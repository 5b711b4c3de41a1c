"""Records and RDF as input, and what cannot be checked."""

import io
import zipfile

import pytest
import rdflib

import gnd2rdf

from support import CORPUS, ROOT, SHARED, needs_shared, run
from support.findings import DEFAULT_SETS, ENGINES, findings, rules_of, typed
from support.graphs import TURTLE_PREFIXES

DRAFTS, WORKS, RECORDS = (ROOT / "examples" / name for name in ("drafts.txt", "works.txt", "records.xml"))
FOREIGN = '<https://example.org/a> <https://example.org/b> "c" .\n'
VERSIONS = typed("035 gnd/4099339-5 | 130 Die Räuber | 430 R$4pseu", "035 gnd/4099339-5 | 130 Räuber$f1781")


def what(found):
    return [(f["record"], f["field"], f["rule"], f["value"]) for f in found]


def test_good_records_pass():
    done = run("validate", WORKS, RECORDS, "--fail-on", "info")
    assert done.returncode == 0
    assert done.out.endswith("records checked: no findings\n")


def test_a_finding_names_record_field_value_file_and_line():
    found = next(f for f in findings(DRAFTS) if f["rule"] == "name-code-not-allowed")
    assert what([found]) == [("4099339-5", "430", "name-code-not-allowed", "pseu")]
    assert found["file"] == str(DRAFTS)
    assert DRAFTS.read_text(encoding="utf-8").splitlines()[found["position"] - 1].endswith("$4pseu")


def test_pica_plus_has_its_own_tags():
    record = "002@ $0Tu1\n007K $agnd$04099339-5\n022A $aRäuber$f1781\n022@ $aR$4pseu\n"
    date, code = findings("-", stdin=record)
    assert (date["field"], code["field"]) == ("022A", "022@")
    assert "in field 060R (548) too" in date["message"]


@pytest.mark.parametrize("as_rdf", [False, True])
def test_where_fields_have_no_lines_the_name_tells_which_is_meant(as_rdf):
    record = "002@ \x1f0Tu1\x1e022A \x1faFaust\x1e022@ \x1faEins\x1e022@ \x1faZwei\x1f4pseu\x1e\n"
    data = run("convert", "-", stdin=record).out if as_rdf else record
    assert 'nasp or tmzu (in "Zwei")\n' in run("validate", "-", stdin=data).out


@pytest.mark.parametrize("syntax", ["turtle", "ntriples", "nquads", "jsonld", "rdfxml"])
def test_our_rdf_gives_the_findings_of_its_records(syntax):
    rdf = run("convert", DRAFTS, RECORDS, "--to", syntax).out
    assert sorted(what(findings("-", stdin=rdf))) == sorted(what(findings(DRAFTS, RECORDS)))


def test_the_order_of_triples_does_not_matter():
    lines = run("convert", DRAFTS, "--to", "ntriples").out.splitlines(keepends=True)
    scattered = "".join(sorted(lines, key=lambda line: line.split()[1]))
    assert sorted(what(findings("-", stdin=scattered))) == sorted(what(findings(DRAFTS)))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("as_rdf", [False, True])
def test_two_versions_of_a_record_are_judged_apart(as_rdf, engine):
    data = run("convert", "-", stdin=VERSIONS).out if as_rdf else VERSIONS
    assert [f["rule"] for f in findings("-", "--engine", engine, stdin=data)] == [
        "name-code-not-allowed",
        "date-needs-548",
    ]


def test_the_profile_dnb_is_judged_by_the_rules_that_apply_to_it():
    assert findings("-", stdin=run("convert", WORKS, RECORDS, "--profile", "dnb").out) == []
    rdf = run("convert", DRAFTS, "--profile", "dnb").out
    assert rules_of(findings("-", stdin=rdf)) == ["end-before-start", "gnd-id-check-digit", "gnd-id-missing"]


@needs_shared
def test_dnbs_own_rdf_is_checked_and_passes():
    report = gnd2rdf.validate(CORPUS / "dnb-rdf")
    assert report.records >= len(list((CORPUS / "dnb-rdf").iterdir()))
    assert report.findings == []


@needs_shared
def test_dnbs_rdf_of_today_passes():
    report = gnd2rdf.validate(SHARED / "samples/dnb-rdf")
    assert (report.records, report.findings) == (804, [])


@needs_shared
def test_the_profile_dnb_adds_no_finding_to_those_of_real_records():
    source = CORPUS / "pica/examples-winibw.txt"
    rdf = run("convert", source, "--profile", "dnb").out
    assert set(rules_of(findings("-", stdin=rdf))) <= set(rules_of(findings(source)))


@needs_shared
def test_real_titles_without_a_script_code_are_found():
    done = run("validate", CORPUS / "pica/dnb-2022.dat.gz")
    assert done.returncode == 1
    assert 'field 022@ (430) "השודדים"' in done.out and 'field 022@ (430) "Коварство и любовь"' in done.out
    assert "1 damaged record not checked" in done.out


@pytest.mark.parametrize("profile", ["full", "dnb", "skos"])
def test_convert_validates_in_the_same_pass(profile):
    both = run("convert", DRAFTS, "--validate", "--profile", profile)
    assert (both.returncode, both.out) == (1, run("convert", DRAFTS, "--profile", profile).out)
    assert run("validate", DRAFTS).out.rpartition("\n\n")[0] in both.err
    assert run("convert", WORKS, "--validate", "--profile", profile).returncode == 0


def test_rdf_that_does_not_parse_gets_file_and_line(tmp_path):
    (tmp_path / "bad.ttl").write_text(
        f"{FOREIGN}{FOREIGN}<https://example.org/a> <https://example.org/b> .\n"
    )
    done = run("validate", "bad.ttl", "--to", "json", cwd=tmp_path)
    assert (done.returncode, done.out) == (2, "")
    assert "bad.ttl:3:" in done.err


@pytest.mark.parametrize("to", ["text", "csv", "json", "turtle", "html", "junit", "ids"])
def test_an_input_in_which_nothing_was_checked_gets_no_report(to):
    done = run("validate", "-", "--to", to, "--fail-on", "never", stdin=FOREIGN)
    assert (done.returncode, done.out) == (2, "")
    assert "no node was checked" in done.err


@pytest.mark.parametrize("content", ["", TURTLE_PREFIXES, FOREIGN, "skos"])
def test_a_good_input_does_not_cover_for_an_unchecked_one(content, tmp_path):
    other = tmp_path / "other.ttl"
    other.write_bytes(
        run("convert", WORKS, "--profile", "skos").stdout if content == "skos" else content.encode()
    )
    done = run("validate", WORKS, other, "-o", tmp_path / "report.json")
    assert done.returncode == 2 and "other.ttl" in done.err
    assert not (tmp_path / "report.json").exists()


def test_a_folder_or_archive_may_hold_other_rdf_beside_the_records(tmp_path):
    (tmp_path / "dump").mkdir()
    (tmp_path / "dump/void.ttl").write_text(FOREIGN)
    run("convert", WORKS, "-o", tmp_path / "dump/works.nt.gz")
    with zipfile.ZipFile(tmp_path / "works.zip", "w") as archive:
        archive.write(WORKS, "inner/works.txt")
    done = run("validate", "./dump/", "works.zip", cwd=tmp_path)
    assert (done.returncode, done.out) == (0, f"{DEFAULT_SETS}6 records checked: no findings\n")


def test_the_python_api_takes_paths_files_and_graphs():
    from_path = gnd2rdf.validate(DRAFTS)
    assert (from_path.conforms, from_path.records) == (False, 3)
    rules = sorted(finding.rule for finding in from_path.findings)
    for source in io.BytesIO(DRAFTS.read_bytes()), gnd2rdf.to_graph(DRAFTS):
        assert sorted(finding.rule for finding in gnd2rdf.validate(source).findings) == rules
    assert gnd2rdf.validate(DRAFTS, ignore=set(rules) - {"gnd-id-missing"}).conforms
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="no node was checked"):
        gnd2rdf.validate(rdflib.Graph())
