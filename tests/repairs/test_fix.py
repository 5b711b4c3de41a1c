"""`fix` on whole files: bytes, options, summary, status, the store, and the real records."""

import csv
import gzip
import io
import warnings
from collections import Counter

import pymarc
import pytest

import gnd2rdf
from gnd2rdf import fix
from gnd2rdf.repairs import REPAIRS

from support import CORPUS, needs_shared, run
from support.serialisations import MARC, MARC_WRITERS, SAMPLES, SERIALISATIONS, expected, read

DRAFTS = """\
# Entwürfe
005 Tp1
100 Müller, Anna
400 Müller,
    A.$4NAFR
# geprüft
548 02.12.1881$4datx

005 Tu1
130   Die @Horen
430 Horen$xMonatsschrift
"""
FIXED = DRAFTS.replace(",\n    A.$4NAFR", ", A.$4nafr").replace("548", "548 1881$4datl\n548")


def faulty(name):
    """The samples with decomposed text, and a wrong code in the second record."""
    _, write, records = SERIALISATIONS[name]

    def changed(value, code):
        if isinstance(value, str):
            return value.replace("ö", "o\u0308").replace("nafr", code)
        return type(value)(changed(part, code) for part in value)

    wrong = [changed(record, "NAFR" if n == 1 else "nafr") for n, record in enumerate(records)]
    return write(wrong).encode(), write(changed(records, "nafr")).encode()


@pytest.mark.parametrize("name", sorted(SERIALISATIONS.keys() - {"sru-string"}))
def test_only_the_bytes_of_the_repaired_field_change(name, tmp_path):
    (before, after), out = faulty(name), tmp_path / "out"
    assert len(fix(io.BytesIO(before), out).repairs) == 1
    assert read(out).fields == expected(name)
    assert out.read_bytes().count("o\u0308".encode()) == after.count("o\u0308".encode())
    if "json" not in name and name != "marc-arrays":
        pairs = zip(out.read_bytes().splitlines(), after.splitlines(), strict=True)
        restyled = name in ("marc21-print", "marc-lines-blank")
        assert sum(ours != right for ours, right in pairs) <= restyled
    assert not fix(io.BytesIO(after), out, force=True).repairs and out.read_bytes() == after
    fix(io.BytesIO(before), out, changed_only=True, force=True)
    assert read(out).fields == expected(name)[1:2]
    fix([io.BytesIO(before), io.BytesIO(after)], out, force=True)
    assert (read(out).fields, read(out).damage) == (expected(name) * 2, [])


def test_records_in_escaped_xml_are_copied_unchanged_with_a_remedy(tmp_path):
    before, _ = faulty("sru-string")
    with pytest.warns(gnd2rdf.DamagedRecordWarning, match="copied unchanged.*--changed-only"):
        report = fix(io.BytesIO(before), tmp_path / "out")
    assert (report.repairs, report.status, (tmp_path / "out").read_bytes()) == ([], 1, before)


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n")]
)
def test_comments_encoding_and_line_ends_stay(encoding, line_end, tmp_path):
    fix(io.BytesIO(DRAFTS.replace("\n", line_end).encode(encoding)), tmp_path / "out", rules="format")
    assert (tmp_path / "out").read_bytes() == FIXED.replace("\n", line_end).encode(encoding)


def test_an_occurrence_of_zero_stays(tmp_path):
    source = "002@ ƒ0Tp1\n028A ƒaAƒdB\n028@/00 ƒaA$ƒdC.ƒ4NAFR\n"
    fix(io.BytesIO(source.encode()), tmp_path / "out")
    assert (tmp_path / "out").read_text() == source.replace("NAFR", "nafr")


def test_damaged_records_and_title_records_are_copied():
    others = b"002@ \x1f0Aa\x1e021A \x1faTitel\x1e\nkaputt \x1fa\x1e\n"
    before, after = faulty("pica")
    done = run("fix", "-", stdin=before + others)
    assert (done.stdout, done.returncode) == (after + others, 1)


def test_the_command_logs_counts_and_ends_as_validate_would(tmp_path):
    (tmp_path / "drafts.txt").write_text(DRAFTS)
    done = run("fix", "drafts.txt", "--rules", "all", "-o", "out.txt.gz", "--log", "log.csv", cwd=tmp_path)
    assert gzip.decompress((tmp_path / "out.txt.gz").read_bytes()).decode() == FIXED
    assert list(csv.reader((tmp_path / "log.csv").read_text().splitlines())) == [
        ["record", "field", "rule", "before", "after"],
        ["Müller, Anna", "400", "code-case", "400 Müller, A.$4NAFR", "400 Müller, A.$4nafr"],
        ["Müller, Anna", "548", "life-years-missing", "", "548 1881$4datl"],
    ]
    assert "2 repairs in 1 record: 1 × code-case, 1 × life-years-missing\nleft: 1 violation, " in done.err
    assert done.returncode == 1
    done = run("fix", "drafts.txt", "--diff", "--ignore", "subdivision-legacy", cwd=tmp_path)
    assert done.out == (
        "drafts.txt:4: record Müller, Anna, field 400: code-case\n"
        "- 400 Müller, A.$4NAFR\n+ 400 Müller, A.$4nafr\n"
    )
    assert done.returncode == 0
    refused = run("fix", "drafts.txt", "-o", "drafts.txt", "--force", cwd=tmp_path)
    assert (refused.returncode, (tmp_path / "drafts.txt").read_text()) == (2, DRAFTS)


def test_only_and_the_configuration_choose_the_repairs(tmp_path):
    (tmp_path / "gnd2rdf.toml").write_text('[validate]\nrules = "all"\nignore = "code-case"\n')
    for options in {"only": "life-years-missing"}, {"config": tmp_path / "gnd2rdf.toml"}:
        assert [one.rule for one in fix(io.BytesIO(DRAFTS.encode()), **options).repairs] == [
            "life-years-missing"
        ]
    # A rule that is left out is not broken either: under datl, a date with its day would be a new finding.
    assert fix(io.BytesIO(b"100 A, B\n548 2.12.1881$4datl\n"), only="date-form").repairs == []


def test_other_formats_families_and_sources(tmp_path):
    before, out = faulty("pica")[0], tmp_path / "out"
    fix(io.BytesIO(before), out, to="pica3", changed_only=True)
    assert out.read_text().count("005 Tp1") == 1 and "400 Scho\u0308ller, Friedrich$4nafr" in out.read_text()
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="cannot be written as marcxml"):
        fix(io.BytesIO(SAMPLES["pica"].encode()), tmp_path / "x", to="marcxml", changed_only=True)
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="name one format for both"):
        fix([io.BytesIO(SAMPLES[name].encode()) for name in ("mrk", "iso2709")], tmp_path / "x")
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="would be overwritten"):
        fix(io.BytesIO(before), out)
    fix(pymarc.MARCReader(faulty("iso2709")[0]), out, force=True)
    assert read(out).fields == expected("marcxml")
    fix(io.BytesIO(MARC_WRITERS["marcxml"](MARC).encode()), out, changed_only=True, force=True)
    assert pymarc.parse_xml_to_array(str(out)) == []


STORED = """\
005 Ts1\n035 gnd/4018118-2\n797 040181189\n010 zu\n682 !04099339X!\n150 Alt

005 Ts1\n035 gnd/4099339-5\n797 04099339X\n150 Neu

005 Tp1\n035 gnd/118540238\n797 118540238
006 http://d-nb.info/gnd/118540238$zhttp://d-nb.info/gnd/118607626\n100 A, B
"""
LINKS = [
    ("005 Tp1\n100 C, D\n550 !040181189!Alt$4berc\n", "005 Tp1\n100 C, D\n550 !04099339X!Alt$4berc\n"),
    (
        "005 Tp1\n100 C, D\n550 !04099339X!Neu$4berc\n550 !040181189!Alt$4berc\n",
        "005 Tp1\n100 C, D\n550 !04099339X!Neu$4berc\n",
    ),
    (
        "002@ $0Tp1\n028A $aC$dD\n041R $9040181189$7Ts1$Agnd$04018118-2$aAlt$4berc\n",
        "002@ $0Tp1\n028A $aC$dD\n041R $904099339X$7Ts1$Agnd$04099339-5$aAlt$4berc\n",
    ),
    (
        "=100  1\\$aC, D\n=550  \\\\$0(DE-101)040181189$0(DE-588)4018118-2$0https://d-nb.info/gnd/4018118-2$aAlt$4berc\n",
        "=100  1\\$aC, D\n=550  \\\\$0(DE-101)04099339X$0(DE-588)4099339-5$0https://d-nb.info/gnd/4099339-5$aAlt$4berc\n",
    ),
    (
        "100 $p C, D\n500 $p A, B $4 bezf $9 (DE-588)118607626\n",
        "100 $p C, D\n500 $p A, B $4 bezf $9 (DE-588)118540238\n",
    ),
    # The successor is no place, and the other is the record itself: each new link would be a finding.
    ("005 Tp1\n035 gnd/118551981\n100 $PC\n551 !040181189!Alt$4ortg\n",) * 2,
    ("005 Tp1\n035 gnd/118540238\n100 A, B\n500 !118607626!A, B$4bezf\n",) * 2,
]


def test_a_link_to_a_redirected_record_gets_its_successor(tmp_path):
    assert run("load", "-", "--store", tmp_path / "gnd", stdin=STORED).returncode == 0
    for before, after in LINKS:
        report = fix(
            io.BytesIO(before.encode()), tmp_path / "out", store=tmp_path / "gnd", rules="all", force=True
        )
        assert (tmp_path / "out").read_text() == after
        assert before == after or "link-redirected" not in [finding.rule for finding in report.left]


FILES = sorted(
    str(path.relative_to(CORPUS))
    for folder in ("iso2709", "marcjson", "marcxml", "pica", "pica3")
    for path in (CORPUS / folder).glob("*")
)


@needs_shared
@pytest.mark.parametrize("name", FILES)
def test_on_real_records_findings_go_and_nothing_else_changes(name, tmp_path):
    source, once, twice = CORPUS / name, tmp_path / "once", tmp_path / "twice"
    data = gzip.decompress(source.read_bytes()) if name.endswith(".gz") else source.read_bytes()
    with warnings.catch_warnings(action="ignore"):
        before = gnd2rdf.validate(source, rules="all").findings
        first, second = fix(source, once, rules="all"), fix(once, twice, rules="all")
    assert second.repairs == [] and twice.read_bytes() == once.read_bytes()

    def keys(findings):
        return Counter((finding.record, finding.rule, finding.field) for finding in findings)

    assert keys(second.left) == keys(first.left) == keys(one for one in before if not one.repairable)
    assert len(before) - len(first.left) >= (120 if "persons-2013" in name else 0)
    assert first.repairs or once.read_bytes() == data
    old, new = (Counter(text.replace(b"\x1e", b"\n").split(b"\n")) for text in (data, once.read_bytes()))
    # In ISO 2709, the leader and the directory of a repaired record change too.
    assert (old - new).total() <= len(first.repairs) + first.changed * ("iso2709" in name)


def test_workers_give_the_same_bytes(tmp_path):
    before, after = faulty("pica")
    (tmp_path / "in.dat").write_bytes(before * 1200)
    done = run("fix", tmp_path / "in.dat", "--jobs", "2")
    assert done.stdout == after * 1200 and "1,200 repairs in 1,200 records" in done.err


def test_a_record_on_which_a_repair_fails_is_copied_and_named(monkeypatch, tmp_path):
    monkeypatch.setitem(REPAIRS, "code-case", REPAIRS["code-case"]._replace(patch=lambda _: 1 / 0))
    before, _ = faulty("pica")
    with pytest.warns(gnd2rdf.DamagedRecordWarning, match="118607626.*ZeroDivisionError"):
        report = fix(io.BytesIO(before), tmp_path / "out")
    assert (report.records, report.status, (tmp_path / "out").read_bytes()) == (2, 1, before)
