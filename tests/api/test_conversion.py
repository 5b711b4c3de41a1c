import gzip
import io

import pymarc
import pytest
import rdflib

import gnd2rdf

from support import ROOT
from support.graphs import assert_same

RECORDS = ROOT / "examples" / "records.xml"
DAMAGED = b"002@ \x1f0Ts1\x1e041A \x1faDrama\x1e\n0!3@ \x1f0123\x1e\n"


def test_read_gives_the_model():
    work = list(gnd2rdf.read(RECORDS))[-1]
    assert (work.gnd_id, work.record_type, work.preferred_name.text) == ("4099339-5", "work", "Die Räuber")
    assert [(name.text, name.code) for name in work.variant_names] == [
        ("Die Räuber : Ein Schauspiel", "tmzu"),
        ("The robbers", None),
    ]
    author = work.relations[-1]
    assert (author.code, author.gnd_id, author.label) == ("aut1", "118607626", "Schiller, Friedrich")


def test_a_path_a_file_and_pymarc_records_give_one_graph():
    expected = gnd2rdf.to_graph(str(RECORDS))
    assert "gndo:preferredName " in expected.serialize()
    with RECORDS.open("rb") as file:
        assert_same(gnd2rdf.to_graph(file), expected)
    records = pymarc.parse_xml_to_array(str(RECORDS))
    assert_same(gnd2rdf.to_graph(records), expected)
    assert [authority.gnd_id for authority in gnd2rdf.read(records[0])] == ["118540238"]


def test_convert_streams_and_returns_the_counts(tmp_path):
    counts = gnd2rdf.convert(RECORDS, tmp_path / "out.nt.gz")
    written = rdflib.Graph().parse(data=gzip.decompress((tmp_path / "out.nt.gz").read_bytes()), format="nt")
    assert_same(written, gnd2rdf.to_graph(RECORDS))
    assert (counts.read, counts.converted, counts.triples, counts.unmapped) == (8, 8, len(written), {})


def test_damage_warns_or_raises_and_nothing_is_printed(capsys):
    with pytest.warns(gnd2rdf.DamagedRecordWarning, match="is not a PICA"):
        assert len(list(gnd2rdf.read(io.BytesIO(DAMAGED)))) == 1
    with pytest.raises(gnd2rdf.DamagedRecordError):
        list(gnd2rdf.read(io.BytesIO(DAMAGED), strict=True))
    with pytest.raises(gnd2rdf.InputError, match="no such file"):
        gnd2rdf.to_graph("missing.mrc")
    assert capsys.readouterr() == ("", "")


def test_validate_takes_a_graph():
    assert gnd2rdf.validate(gnd2rdf.to_graph(RECORDS)).conforms
    report = gnd2rdf.validate(gnd2rdf.to_graph(ROOT / "examples" / "drafts.txt"))
    assert not report.conforms
    assert report.findings


def test_every_public_name_exists():
    assert [getattr(gnd2rdf, name).__name__ for name in gnd2rdf.__all__] == gnd2rdf.__all__


def test_a_list_of_paths_and_rdf_are_sources(tmp_path):
    paths = [RECORDS, str(ROOT / "examples" / "works.txt")]
    assert len(list(gnd2rdf.read(paths))) == 11
    assert gnd2rdf.convert(iter(paths), tmp_path / "out.ttl").read_as == {"GND MARC 21": 8, "PICA3": 3}
    gnd2rdf.convert(RECORDS, tmp_path / "out.nt")
    assert_same(gnd2rdf.to_graph(tmp_path / "out.nt"), gnd2rdf.to_graph(RECORDS))


def test_damaged_pymarc_input_warns_or_raises_like_any_other():
    records = pymarc.parse_xml_to_array(str(RECORDS))[:3]
    first, second, third = (record.as_marc() for record in records)
    data = first + second[:12] + b"xxxxx" + second[17:] + third
    with pytest.warns(gnd2rdf.DamagedRecordWarning, match="pymarc:#2: pymarc could not read"):
        assert len(list(gnd2rdf.read(pymarc.MARCReader(data)))) == 2
    with pytest.raises(gnd2rdf.DamagedRecordError):
        gnd2rdf.to_graph(pymarc.MARCReader(data), strict=True)
    records[0].fields[-1].tag = "4!"
    with pytest.warns(gnd2rdf.DamagedRecordWarning, match="pymarc:#1"):
        assert len(list(gnd2rdf.read(records))) == 2


@pytest.mark.parametrize("source", [None, 7, b"130 Faust", [], [7], [RECORDS, pymarc.Record()]])
def test_what_is_no_source_raises_the_documented_error(source):
    with pytest.raises(gnd2rdf.InputError):
        gnd2rdf.to_graph(source)


def test_convert_replaces_no_input(tmp_path):
    (path := tmp_path / "records.txt").write_text("130 Faust\n")
    with path.open("rb") as file:
        for source in (path, tmp_path, [RECORDS, path], file):
            with pytest.raises(gnd2rdf.Gnd2RdfError, match="would be overwritten"):
                gnd2rdf.convert(source, path)
    assert path.read_text() == "130 Faust\n"
