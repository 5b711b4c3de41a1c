"""Input from other systems is read right, or refused by its true cause. It is never called damaged."""

import io
import json

import pymarc
import pytest

import gnd2rdf
from gnd2rdf import readers
from gnd2rdf.errors import InputError
from gnd2rdf.model.records import Place
from gnd2rdf.readers.pica import normalised

from support import SHARED, needs_shared, run
from support.serialisations import LEADER, MARC, MARC_WRITERS, OAI, SAMPLES, expected, marcxml, oai_marc, read

UNIMARC = [
    ("001", "1"),
    ("100", "  ", [("a", "20121025              frey50      ")]),
    ("152", "  ", [("b", "NP")]),
    ("200", " 1", [("a", "Muster"), ("b", "Anna")]),
]
DELETED = '<record><header status="deleted"><identifier>oai:x/{}</identifier></header>{}</record>'
VIAF = (
    '<ns1:VIAFCluster xmlns:ns1="http://viaf.org/viaf/terms#"><ns1:viafID>1</ns1:viafID><ns1:mainHeadingEl>'
    '<ns1:datafield dtype="MARC21" ind1="1" ind2=" " tag="100"><ns1:subfield code="a">Muster</ns1:subfield>'
    "</ns1:datafield></ns1:mainHeadingEl></ns1:VIAFCluster>"
)


def oai_list(content, verb="ListRecords"):
    return f"<OAI-PMH><responseDate>2025-01-01</responseDate><{verb}>{content}</{verb}></OAI-PMH>"


def refusal(data):
    with pytest.raises(InputError) as raised:
        read(data)
    assert "damage" not in str(raised.value)
    return str(raised.value)


@pytest.mark.parametrize("name", MARC_WRITERS)
def test_unimarc_is_refused_by_name(name):
    write = MARC_WRITERS[name]
    without_100 = [field for field in UNIMARC if field[0] != "100"]
    only_100 = [UNIMARC[0], ("100", "  ", [("a", "19900101afrey0103    ba0")])]
    for record in UNIMARC, without_100, only_100:
        assert "UNIMARC" in refusal(write([record, record]))
    mixed = read(write([MARC[0], UNIMARC, MARC[2]]))
    assert (mixed.fields, [damage.kind for damage in mixed.damage]) == (expected(name)[::2], ["UNIMARC"])


@pytest.mark.parametrize(
    "leader", ["00000nx  a2200000   450 ", "     cx  b22     3  45  ", "00000n   a2200000n  4500", "x", ""]
)
def test_unimarc_whatever_its_leader(leader):
    assert "UNIMARC" in refusal(marcxml(UNIMARC).replace(LEADER, leader))


def test_unimarc_in_iso_5426():
    record = MARC_WRITERS["iso2709"]([UNIMARC]).encode().replace(b"Anna", b"\xc2An\x81")
    assert "UNIMARC" in refusal(record.replace(b"nz  a", b"nx   "))


@pytest.mark.parametrize("name", ["2Pac", "20121025", "1984 Orwell 50", "00000000, Anna"])
def test_a_name_with_digits_is_no_unimarc(name):
    assert len(read(marcxml([("100", "0 ", [("a", name)]), ("801", "  ", [("a", "local")])])).records) == 1


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (oai_list('<resumptionToken completeListSize="0"/>'), "an empty OAI-PMH list"),
        (oai_list(DELETED.format(1, "") + DELETED.format(2, "")), "deletions only (2)"),
        (oai_list("".join(DELETED.format(n, "") for n in range(9000))), "deletions only (9,000)"),
        (oai_list("<repositoryName>x</repositoryName>", "Identify"), "answer to Identify"),
        (oai_list(OAI.format("<oai_dc:dc/>")), "metadataPrefix=MARC21-xml"),
        (VIAF, "VIAF"),
        (f"1\t{VIAF}\n2\t{VIAF}\n", "VIAF"),
        (f"<searchRetrieveResponse><recordData>{VIAF}</recordData></searchRetrieveResponse>", "VIAF"),
        ('{"ns1:VIAFCluster": {"ns1:viafID": 1}}', "VIAF"),
        ("<team><leader>Anna</leader></team>", 'root element "team"'),
        (json.dumps({"leader": LEADER, "controlfield": [{"tag": "001", "data": "1"}]}), "unknown layout"),
        (json.dumps({"leader": LEADER, "fields": [["100", "1", " ", [["a", "Muster"]]]]}), "unknown layout"),
        (json.dumps([{"100": [{"subfields": {"a": "Muster"}}]}]), "unknown layout"),
        (json.dumps({"leader": LEADER, "fields": {"100": {"a": "Muster"}}}), "unknown layout"),
        ('{"id": "urn:a", "type": ["Work"]}\n', "--to jsonl"),
    ],
    ids=lambda value: value[:30],
)
def test_other_input_gets_its_true_cause(data, cause):
    assert cause in refusal(data)


def test_unimarc_in_a_folder_is_skipped_with_status_1(tmp_path):
    (tmp_path / "a.xml").write_text(marcxml(UNIMARC))
    (tmp_path / "b.xml").write_text(SAMPLES["marcxml"], "utf-8")
    done = run("convert", tmp_path)
    assert done.returncode == 1 and "a.xml: skipped: UNIMARC" in done.err and "frey50" not in done.out


def test_a_record_under_a_deleted_header_is_deleted():
    kept = DELETED.format(2, f"<metadata>{marcxml(MARC[1])}</metadata>")
    result = read(oai_list(DELETED.format(1, "") + OAI.format(marcxml(MARC[0])) + kept))
    assert [fields[0][1][5] for fields in result.fields] == ["n", "d"]
    assert [notice.message[:20] for notice in result.notices] == ['OAI-PMH reports "1" ']


def test_a_record_in_another_schema_among_marc_is_reported():
    result = read(oai_list(OAI.format(marcxml(MARC[0])) + OAI.format("<oai_dc:dc>Muster</oai_dc:dc>")))
    assert len(result.records) == 1 and "oai_dc:dc" in result.damage[0].message


def test_a_repeated_json_key_is_not_dropped():
    text = SAMPLES["marc-in-json-lines"].replace('{"a": "Schöller', '{"a": "Ritter", "a": "Schöller')
    assert [damage.message[:31] for damage in read(text).damage] == ['an object has the key "a" twice']


def test_oai_marc_as_its_schema_has_it():
    record = (
        '<oai_marc status="d" type="z"><fixfield id="1">"p1"</fixfield>'
        '<varfield id="35" i1="" i2=""><subfield label="a">(XX-1)p1</subfield></varfield></oai_marc>'
    )
    fields = [("LDR", "00000dz  a2200000   4500"), ("001", "p1"), ("035", "  \x1fa(XX-1)p1")]
    assert read(record * 2).fields == [fields, fields]


def test_oai_marc_may_hold_alephs_dialect_and_its_mark_of_deletion():
    (record,) = read(oai_marc([("100", "  ", [("p", "Muster, Anna")]), ("DEL", "  ", [("a", "Y")])])).records
    assert (record.dialect, record.fields[-1]) == ("aleph", ("DEL", "  \x1faY"))


@pytest.mark.parametrize("name", MARC_WRITERS)
def test_the_references_of_marc_8_are_decoded(name):
    text = "Wa&#x0142;e&#x0328;sa &#x20000; &#x007C; &#x41; &#x001F; &#xD800;"
    (fields,) = read(MARC_WRITERS[name]([[("001", "1"), ("100", "1 ", [("a", text)])]])).fields
    assert fields[-1] == ("100", "1 \x1faWałęsa \U00020000 | &#x41; &#x001F; &#xD800;")


@pytest.mark.parametrize("name", MARC_WRITERS)
def test_the_dialects_of_marc_reach_each_record(name):
    for dialect, convention in ("marc-gnd", "gnd"), ("marc-plain", "plain"), ("marc", None):
        records = read(SAMPLES[name], dialect=dialect).records
        assert [(record.dialect, record.convention) for record in records] == [("marc", convention)] * 3


def test_pymarc_records_get_the_same_treatment():
    data = MARC_WRITERS["iso2709"]([[("100", "1 ", [("a", "Wa&#x0142;")])], UNIMARC]).encode()
    sound, foreign = pymarc.MARCReader(io.BytesIO(data))
    record = readers.from_pymarc(sound, Place("pymarc", 1), "marc-plain")
    assert (record.fields[1], record.convention) == (("100", "1 \x1faWał"), "plain")
    with pytest.raises(gnd2rdf.DamagedRecordError, match="UNIMARC"):
        list(gnd2rdf.read([sound, foreign], strict=True))
    with pytest.warns(gnd2rdf.DamagedRecordWarning) as warned:
        assert len(list(gnd2rdf.read([None, sound, foreign]))) == 1
    assert len(warned) == 2


def test_a_crash_in_a_reader_costs_one_record(monkeypatch):
    regular = normalised.regular_fields
    monkeypatch.setattr(
        normalised, "regular_fields", lambda text: [][0] if "Schiller" in text else regular(text)
    )
    result = read(SAMPLES["pica"])
    (damage,) = result.damage
    assert (damage.kind, damage.record_id, result.fields) == (
        "internal error",
        "118607626",
        expected("pica")[::2],
    )
    assert "IndexError" in damage.message and b"Schiller" in damage.data


@needs_shared
@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("marc21/bn-poland-100.mrc", 100),
        ("marc21/marc21rs-ada.txt", 1),
        ("services/oai-getrecord-2023.xml", 1),
        ("services/sru-places.xml", 4),
    ],
)
def test_real_files_of_other_systems(name, count):
    result = read(SHARED / "samples" / name)
    assert (len(result.records), result.damage, result.notices) == (count, [], [])


@needs_shared
def test_the_real_text_of_marc21_print():
    (fields,) = read(SHARED / "samples/marc21/marc21rs-ada.txt").fields
    assert len(fields) == 48
    assert ("100", "1 \x1faLovelace, Ada\x1fd1815-1852") in fields and ("042", "  \x1fagnd1") in fields
