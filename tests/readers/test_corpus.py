"""Every real file converts or is named for what it is, and the same records give the same graph."""

import csv
import re

import pytest

import gnd2rdf
from gnd2rdf.errors import InputError
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.readers.fields import subfields_in

from support import CORPUS, SHARED, needs_shared, run
from support.serialisations import MARC_WRITERS, PICA_WRITERS, read
from support.statements import statements

pytestmark = needs_shared

MANIFEST = CORPUS / "MANIFEST.tsv"
ROWS = csv.DictReader(MANIFEST.read_text("utf-8").splitlines(), delimiter="\t") if MANIFEST.exists() else []
RECORDS = {row["file"]: int(row["records"]) for row in ROWS}
REFUSED = {
    "other/damaged-aleph.seq": "451 × damaged",
    "other/ppxml-addresses.xml": "9 × library address record",
    **{name: "is RDF already" for name in RECORDS if name.startswith(("dnb-rdf/", "expected/"))},
}
DAMAGED = {"pica/dnb-2022.dat.gz": 1}


@pytest.mark.parametrize("name", [name for name in RECORDS if name not in REFUSED])
def test_a_file_of_authority_records_converts(name):
    notices = []
    run_counts = RunCounts(on_notice=notices.append)
    assert all(found.size for found in runner.descriptions([CORPUS / name], run_counts=run_counts))
    damaged = DAMAGED.get(name, 0)
    assert (run_counts.converted, run_counts.damaged, notices) == (RECORDS[name] - damaged, damaged, [])


@pytest.mark.parametrize("name", REFUSED)
def test_another_file_is_named_for_what_it_is(name):
    with pytest.raises(InputError, match=REFUSED[name]):
        next(runner.descriptions([CORPUS / name]))


def test_the_ruined_aleph_file_gives_no_rdf():
    done = run("convert", CORPUS / "other/damaged-aleph.seq")
    assert (done.returncode, done.out) == (2, "")
    assert "has no tag after the system number" in done.err


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("pica/examples-winibw.txt", "pica3/examples-winibw.txt"),
        ("marcxml/person-116473207.xml", "marcjson/person-116473207.json"),
        *(("pica/ada.dat", f"pica/ada.{ending}") for ending in ("bin", "import", "plain", "json", "xml")),
    ],
)
def test_the_same_records_give_the_same_graph(one, other):
    found = statements(gnd2rdf.to_graph(CORPUS / one))
    assert len(found) > 100
    assert found == statements(gnd2rdf.to_graph(CORPUS / other))


@pytest.mark.parametrize("name", ["pica/examples-winibw.txt", "pica3/examples-winibw.txt"])
def test_a_winibw_download_as_windows_saves_it(name):
    text = (CORPUS / name).read_text("utf-8").replace("\n", "\r\n")
    assert read(text.encode("utf-16")).fields == read(CORPUS / name).fields
    western = text.encode("cp1252", "ignore")
    assert read(western).fields == read(western.decode("cp1252")).fields


def for_writing(record):
    def field(tag, content):
        start, mark, _ = content.partition("\x1f")
        return (tag, start, subfields_in(content)) if mark else (tag, content)

    return [field(*found) for found in record.fields if found[0] != "LDR"]


@pytest.mark.parametrize(
    ("name", "writers"),
    [
        ("iso2709/hbz-2024.mab", MARC_WRITERS),
        ("iso2709/dnb-2025.mrc.gz", MARC_WRITERS),
        ("other/lc-titles.mrc", MARC_WRITERS),
        ("pica/dnb-2022.dat.gz", PICA_WRITERS),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_real_records_survive_every_serialisation(name, writers):
    records = [for_writing(record) for record in read(CORPUS / name).records]
    for serialisation, write in writers.items():
        result = read(write(records))
        assert (result.damage, result.notices) == ([], []), serialisation
        assert [for_writing(record) for record in result.records] == records, serialisation


def as_printed(line):
    """The field of a guide's line, which has a blank on each side of a subfield code."""
    start, *subfields = line.split(" $")
    indicators = start[4:].replace("□", " ").ljust(2)
    return start[:3], indicators + "".join(f"\x1f{part[0]}{part[1:].strip()}" for part in subfields)


@pytest.mark.parametrize(
    ("guide", "dialect"), [("aleph-130", "aleph"), ("aleph-400", "aleph"), ("swiss-nl-marc21-430", "marc")]
)
def test_each_field_that_a_guide_prints_is_read_in_its_dialect(guide, dialect):
    text = re.sub(r"\\|\*\*|</?[biu]>", "", (SHARED / f"guides/{guide}.txt").read_text("utf-8"))
    lines = re.findall(r"(?m)^\s*?(\d{3} (?:[\d□]{2} )?\$.*\w.*(?<!\$t))$", text)
    result = read("\n".join(lines))
    assert (result.damage, result.notices) == ([], [])
    assert {record.dialect for record in result.records} == {dialect}
    assert len(lines) > 10
    assert [field for fields in result.fields for field in fields] == [as_printed(line) for line in lines]
