import csv
import io
import subprocess

import pytest

from support import COMMAND, CORPUS, ROOT, needs_shared, run
from support.dnb import Entry, field, gnd_id, redirect, write_dump
from support.serialisations import MARC, MARC_WRITERS, SAMPLES

RECORDS = ROOT / "examples/records.xml"
MAY, JUNE = "2025-05-10T08:00:00", "2025-06-02T08:00:00"
GND = "https://d-nb.info/gnd/"


def rows(old, new, *options, **more):
    done = run("diff", old, new, "--to", "csv", *options, **more)
    header, *found = csv.reader(io.StringIO(done.out))
    assert header == ["record", "change", "property", "old", "new"]
    assert done.returncode == (1 if found else 0), done.err
    return found


@pytest.fixture
def saved(tmp_path):
    def save(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def test_the_same_records_are_the_same_in_any_form(tmp_path, saved):
    assert run("load", RECORDS, "--store", tmp_path / "store").returncode == 0
    for name, *options in ["a.jsonld"], ["a.rdf.gz"], ["a.ttl", "--link-labels"]:
        assert run("convert", RECORDS, "-o", tmp_path / name, *options).returncode == 0
    lines = (
        run("convert", RECORDS, "--to", "ntriples").out.replace("_:g", "_:other").splitlines(keepends=True)
    )
    saved("sorted.nt", "".join(sorted(lines)))
    for old, new in (RECORDS, "a.jsonld"), ("a.rdf.gz", "sorted.nt"), ("a.ttl", RECORDS), ("store", RECORDS):
        done = run("diff", old, new, "-q", cwd=tmp_path)
        assert (done.returncode, done.out, done.err) == (0, "", ""), (old, new)


def test_the_order_of_fields_and_records_does_not_count(saved):
    more = [
        [*record, ("400", "1 ", [("a", "Muster, Anna")]), ("670", "  ", [("a", "Lexikon")])]
        for record in MARC
    ]
    turned = [record[::-1] for record in reversed(more)]
    assert (
        rows(saved("a", MARC_WRITERS["iso2709"](more)), saved("b", MARC_WRITERS["marc-in-json"](turned)))
        == []
    )


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "Göthe",
            "Gothe",
            [["gndo:variantName", "Göthe, Johann Wolfgang von", "Gothe, Johann Wolfgang von"]],
        ),
        ("Dr. Ritter", "Dr. Reiter", [["gndo:variantName", "Dr. Ritter", "Dr. Reiter"]]),
        ("Mozart", "Mozert", [["gndo:preferredName", "Mozart, Familie", "Mozert, Familie"]]),
        (
            "bis 1782",
            "bis 1783",
            [
                [
                    "gndo:variantNameEntity",
                    '[skosxl:literalForm "Goethe, Johann Wolfgang"; dcterms:description "bis 1782"]',
                    '[skosxl:literalForm "Goethe, Johann Wolfgang"; dcterms:description "bis 1783"]',
                ]
            ],
        ),
    ],
)
def test_one_changed_letter_is_one_change(saved, old, new, expected):
    changed = saved("new.xml", RECORDS.read_text("utf-8").replace(old, new, 1))
    assert [row[2:] for row in rows(RECORDS, changed) if row[1] == "changed"] == expected


@pytest.mark.parametrize(
    ("old", "new", "hidden"),
    [
        ("430 The robers$4nafr", "430 The robbers$4nasp", "laterName"),
        ("430 The robers$4nafr", "430 The robbers", "earlierName"),
        ("430 The robers", "430 The @robbers", "sortForm"),
        ("430 The robers$gDrama", "430 The robbers$pDrama", "Drama"),
        ("430 The robers$vfalsch", "430 The robbers$vrichtig", "richtig"),
    ],
)
def test_a_corrected_name_hides_no_second_change(saved, old, new, hidden):
    start = "035 gnd/4099339-5\n130 Die @Räuber\n"
    found = rows(saved("old.txt", start + old), saved("new.txt", start + new))
    assert any(hidden in " ".join(row) and row[2] != "gndo:variantName" for row in found), found


def test_each_kind_of_change_in_each_report(tmp_path):
    old = write_dump(tmp_path / "old.xml", *(Entry(n, f"Begriff {n}", MAY) for n in range(7)))
    new = write_dump(
        tmp_path / "new.xml",
        Entry(0, "Begriff 0", MAY, field("450", "a=Imme")),
        Entry(0, "Veraltet", "2020-01-01T00:00:00"),
        redirect(1, 0, JUNE),
        Entry(2, "", JUNE, status="d"),
        Entry(5, "Begriff 5", MAY),
        Entry(6, "Begriff 6", MAY),
        Entry(7, "Wabe", JUNE, field("035", f"z(DE-588){gnd_id(4)}")),
    )
    assert rows(old, new) == [
        [gnd_id(0), "changed", "gndo:variantName", "", "'=Imme"],
        [gnd_id(1), "redirected", "dcterms:isReplacedBy", "", GND + gnd_id(0)],
        [gnd_id(2), "removed", "owl:deprecated", "", "true"],
        [gnd_id(3), "removed", "gndo:preferredName", "Begriff 3", ""],
        [gnd_id(4), "redirected", "dcterms:isReplacedBy", "", GND + gnd_id(7)],
        [gnd_id(7), "added", "gndo:preferredName", "", "Wabe"],
    ]
    done = run("diff", old, new)
    assert done.out.splitlines()[:2] == [f"changed {gnd_id(0)} Begriff 0", '  + gndo:variantName "=Imme"']
    assert "7 records before and 6 after: 1 added, 2 removed, 2 redirected, 1 changed" in done.err
    assert run("diff", old, new, "-o", tmp_path / "changed.ids").returncode == 1
    assert (tmp_path / "changed.ids").read_text().split() == [gnd_id(n) for n in (0, 1, 2, 3, 4, 7)]


def test_a_corrected_draft_is_changed_though_its_iri_is_new(saved):
    old = saved("old.txt", "130 Egmont\n430 Egmond\n\n130 Stela\n430 Schauspiel\n\n130 Clavigo\n")
    new = saved("new.txt", "130 Egmont\n430 Egmonte\n\n130 Stella\n430 Schauspiel\n\n130 Faust\n")
    assert sorted(row[1:] for row in rows(old, new)) == [
        ["added", "gndo:preferredName", "", "Faust"],
        ["changed", "gndo:preferredName", "Stela", "Stella"],
        ["changed", "gndo:variantName", "Egmond", "Egmonte"],
        ["removed", "gndo:preferredName", "Clavigo", ""],
    ]


def test_no_difference_hides_behind_another(saved):
    old = saved(
        "old.ttl",
        '<urn:a> <urn:p> 1, "x"@de ; <urn:q> 1 ; <urn:r> [ <urn:s> [ <urn:t> 1 ] ] . [] <urn:p> 1 .',
    )
    new = saved(
        "new.ttl",
        '<urn:a> <urn:p> 2, "x"@en ; <urn:q> 2 ; <urn:r> [ <urn:s> [ <urn:t> 2 ] ] . [] <urn:p> 1 .',
    )
    assert [row[2:] for row in rows(old, new)] == [
        ["urn:p", "1", "2"],
        ["urn:p", '"x"@de', '"x"@en'],
        ["urn:q", "1", "2"],
        ["urn:r", '[<urn:s> [<urn:t> "1"^^xsd:integer]]', '[<urn:s> [<urn:t> "2"^^xsd:integer]]'],
    ]


def test_a_store_is_the_same_as_the_records_whose_links_it_has_resolved(saved, tmp_path):
    records = "797 040000011\n035 gnd/4000001-1\n150 Biene\n\n"
    records += "035 gnd/4000002-3\n150 Wabe\n550 !040000011!Biene$4vbal\n"
    assert run("load", saved("a.txt", records), "--store", tmp_path / "store").returncode == 0
    assert rows(tmp_path / "store", "-", stdin=records) == []
    assert rows(tmp_path / "store", saved("b.txt", records.replace("Wabe", "Waben"))) == [
        ["4000002-3", "changed", "gndo:preferredName", "Wabe", "Waben"]
    ]


@pytest.mark.parametrize("profile", ["dnb", "skos"])
def test_the_profile_is_that_of_the_rdf_file(tmp_path, profile):
    run("convert", RECORDS, "--profile", profile, "-o", tmp_path / "a.ttl")
    assert rows(RECORDS, tmp_path / "a.ttl", "--profile", profile) == []


@pytest.mark.parametrize("profile", ["full", "dnb", "skos"])
def test_a_store_is_the_same_as_its_export(tmp_path, profile):
    link = field("550", f"0(DE-588){gnd_id(1)}", "aImme", "4obge")
    merges = Entry(0, "Biene", MAY), redirect(1, 0, MAY), Entry(2, "Drohne", MAY, link)
    run("load", RECORDS, write_dump(tmp_path / "a.xml", *merges), "--store", tmp_path / "gnd")
    run("export", "--store", tmp_path / "gnd", "--profile", profile, "-o", tmp_path / "a.ttl")
    assert rows(tmp_path / "gnd", tmp_path / "a.ttl", "--profile", profile) == []


@pytest.mark.parametrize("options", [[], ["--profile", "skos"]])
def test_two_records_with_one_number_are_named(saved, tmp_path, options):
    def record(name, stamp=""):
        return f"=LDR  00000nz  a2200000n  4500\n=001  p1\n{stamp}=100  1\\$a{name}\n\n"

    saved("rivals.mrk", record("Muster, Anna") + record("Beispiel, Otto"))
    versions = [record(f"Muster, {n}", f"=005  202{n}0101000000.0\n") for n in (1, 2, 2)]
    saved("versions.mrk", "".join(versions))
    done = run("diff", "rivals.mrk", "versions.mrk", "-q", *options, cwd=tmp_path)
    [message] = done.err.splitlines()
    assert message.startswith("rivals.mrk:5: the number p1 ") and "(rivals.mrk:1)" in message


def test_trouble_is_status_2(saved, tmp_path):
    damaged = saved("damaged.dat", SAMPLES["pica"].replace("028@ \x1fdFriedrich\x1faSchöller", "02 \x1fa"))
    done = run("diff", damaged, damaged, "--rejects", tmp_path / "rejects")
    assert (done.returncode, done.out) == (2, "") and "damaged records were skipped" in done.err
    assert (tmp_path / "rejects").read_text("utf-8").count("Schiller") == 2
    for arguments in [damaged, tmp_path / "absent"], ["-", "-"], [RECORDS, damaged, "-o", damaged]:
        assert run("diff", *arguments).returncode == 2


def test_a_closed_pipe_is_not_status_0(saved):
    command = [COMMAND, "diff", RECORDS, saved("new.txt", "130 Egmont")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode in (1, 2)


@needs_shared
def test_real_records_in_pica_plus_and_pica3_are_the_same():
    assert rows(CORPUS / "pica/examples-winibw.txt", CORPUS / "pica3/examples-winibw.txt") == []
