"""Damage costs one record, is named, and can be mended. Other files are named."""

import bz2
import contextlib
import gzip
import io
import lzma
import re
import zipfile

import pytest

from gnd2rdf import readers
from gnd2rdf.errors import InputError

from support import run
from support.serialisations import MARC, OAI, SAMPLES, SERIALISATIONS, expected, marcxml, read

every_serialisation = pytest.mark.parametrize("name", SAMPLES)


@every_serialisation
@pytest.mark.parametrize("fault", [b"\x01", b"\xff", b"\xef\xbf\xbe"], ids=["control", "byte", "FFFE"])
def test_a_bad_character_costs_one_record_which_can_be_mended(name, fault):
    clean = expected(name)
    result = read(SAMPLES[name].encode().replace(b"Schiller", b"Schil" + fault + b"ler"))
    assert result.fields == [clean[0], clean[2]]
    assert [(damage.place.number, damage.record_id) for damage in result.damage] == [(2, "118607626")]
    mended = read(2 * result.rejects.replace(fault, b""))
    assert (mended.fields, mended.damage) == ([clean[1], clean[1]], [])


@every_serialisation
def test_a_bad_tag_costs_one_record(name):
    text = SAMPLES[name]
    tag = "028@" if SERIALISATIONS[name][0] == "pica" else "400"
    at = text.index(tag, text.index("Göthe") + 5) if name != "iso2709" else text.index("\x1d") + 85
    result = read(text[:at] + "4!" + text[at + 2 :])
    assert (result.fields, len(result.damage)) == (expected(name)[::2], 1)


@pytest.mark.parametrize(
    "name", [name for name in SAMPLES if re.search(r'</|[\[{]\s*"|.\x1e', SAMPLES[name])]
)
def test_a_file_with_end_marks_that_breaks_off_anywhere_says_so(name):
    data = SAMPLES[name].encode()
    start = data.index(b"118551981")
    for end in range(start, data.rindex(b"Friedrich"), 7):
        if data[:end].endswith(b"\x1e") and name.startswith("pica"):
            continue  # That is a shorter record without a final line end.
        result = read(data[:end])
        assert (result.fields, len(result.damage)) == (expected(name)[:2], 1), data[end - 30 : end]


@pytest.mark.parametrize(("name", "ending"), [("marcxml", "</collection>\n"), ("picajson", "]")])
def test_a_document_that_stops_between_records(name, ending):
    result = read(SAMPLES[name].removesuffix(ending))
    assert (result.fields, [damage.kind for damage in result.damage]) == (expected(name), ["cut off"])


@pytest.mark.parametrize("name", ["marcxml", "oai", "iso2709", "marc-in-json-lines", "picajson"])
def test_a_whole_file_after_one_that_broke_off(name):
    text = SAMPLES[name]
    result = read(text[: text.index("Schiller")] + text)
    assert (result.fields, len(result.damage)) == (expected(name)[:1] + expected(name), 1)


@pytest.mark.parametrize(
    ("old", "new", "remedy"),
    [
        ("Schiller", "Schiller & Goethe", "&amp;"),
        ("Schiller", "Schiller&nbsp;", "not expanded"),
        ("Schiller", "Schiller&#1;", "control character"),
        ("Schiller", "<<von>> Schiller", "markup"),
        ('<subfield code="a">Schiller', 'von <subfield code="a">Schiller', "outside a subfield"),
        ('<subfield code="a">Schiller', "<subfield>Schiller", "subfield code"),
        ("Schiller", "<b>" * 100 + "</b>" * 100, "nested deeper"),
    ],
)
def test_damaged_xml_names_line_and_remedy(old, new, remedy):
    text = SAMPLES["marcxml"]
    result = read(text.replace(old, new))
    assert result.fields == expected("marcxml")[::2]
    [damage] = result.damage
    assert remedy in damage.message
    assert 0 <= damage.place.line - text[: text.index(old)].count("\n") - 1 <= 1


@pytest.mark.parametrize("lost", ["<record>", "</record>"])
def test_xml_that_lost_a_record_tag(lost):
    first, second, third = map(marcxml, MARC)
    result = read(f"<collection>{first}{second.replace(lost, '')}{third}</collection>")
    assert (result.fields, len(result.damage)) == (expected("marcxml")[::2], 1)


@pytest.mark.parametrize("name", ["marcxml", "oai", "picaxml", "ppxml"])
@pytest.mark.parametrize("opening", ["<!--", "<![CDATA["])
def test_a_value_that_opens_a_comment_costs_one_record(name, opening):
    result = read(SAMPLES[name].replace("Schiller", opening))
    assert result.fields == expected(name)[::2]
    assert ["never closed" in damage.message for damage in result.damage] == [True]


@pytest.mark.parametrize("name", ["pica3", "aleph", "marc-lines", "mrk", "pica-plain"])
@pytest.mark.parametrize("debris", [b"\x01\x02 garbage", b"caf\xe9", "4O0 $aGöthe".encode()])
def test_debris_between_records_costs_none_of_them(name, debris):
    first, rest = SAMPLES[name].encode().split(b"\n\n", 1)
    result = read(b"\n\n".join([first, debris, rest, debris]))
    assert (result.fields, result.rejects) == (expected(name), 2 * (debris + b"\n\n"))
    assert result.damage[0].place.line == first.count(b"\n") + 3


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("pica", "\x1e028A \x1fdFriedrich\x1faSch", "\n\x1e028A \x1fdFriedrich\x1faSch"),
        ("pica", "118607626\x1e007K", "118607626\x1e\x1d007K"),
        *((name, "588)118607626", "588)118607626\x1e") for name in ("mrk", "marc-lines", "alephseq")),
    ],
)
def test_a_stray_separator_does_not_change_the_format(name, old, new):
    assert old in SAMPLES[name]
    found = read(SAMPLES[name].replace(old, new)).fields
    assert [found[0], found[-1]] == expected(name)[::2]


def test_a_damaged_record_of_few_fields_does_not_take_the_next_with_it():
    result = read("003@ $01234\n028! $aBroken\n\n" + SAMPLES["pica-plain"])
    assert (result.fields, [damage.record_id for damage in result.damage]) == (
        expected("pica-plain"),
        ["1234"],
    )


@pytest.mark.parametrize("first", SAMPLES)
def test_an_appended_file_of_another_format_is_never_lost_silently(first):
    for name, text in SAMPLES.items():
        with contextlib.suppress(InputError):
            result = read(SAMPLES[first] + "\n" + text)
            assert result.damage or len(result.records) == 6, name


def test_comments_and_cdata_are_not_markup():
    first, second, third = map(marcxml, MARC)
    third = third.replace("Hölderlin, Friedrich", "<![CDATA[</record><record> & <!--]]>")
    result = read(f"<collection>{first}<!-- {second} -->{third}</collection>")
    assert (len(result.records), result.damage) == (2, [])
    assert ("100", "1 \x1fa</record><record> & <!--") in result.fields[1]


def test_entities_are_neither_expanded_nor_loaded(tmp_path):
    (tmp_path / "private").write_text("confidential")
    dtd = f'<!DOCTYPE collection [<!ENTITY a "confidential"><!ENTITY b SYSTEM "{tmp_path}/private">]>'
    text = SAMPLES["marcxml"].replace("<collection", dtd + "<collection")
    result = read(text.replace("Goethe", "&a;").replace("Schiller", "&b;"))
    assert (result.fields, len(result.damage)) == (expected("marcxml")[2:], 2)
    assert "confidential" not in repr(result)


def test_oai_deletions_and_errors_among_records_are_told():
    deleted = '<record><header status="deleted"><identifier>oai:x/118540238</identifier></header></record>'
    page = f"<OAI-PMH><ListRecords>{deleted}{OAI.format(marcxml(MARC[1]))}</ListRecords></OAI-PMH>\n"
    result = read(page + '<OAI-PMH><error code="badResumptionToken"/></OAI-PMH>\n' + page)
    assert len(result.records) == 2
    assert ['"118540238" as deleted' in notice.message for notice in result.notices] == [True, True]
    assert ["badResumptionToken" in damage.message for damage in result.damage] == [True]


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, lambda data: bz2.compress(data, 1)])
@pytest.mark.parametrize("name", ["iso2709", "marcxml", "pica", "pica3"])
def test_a_cut_off_archive_gives_what_was_readable(name, pack):
    _, write, records = SERIALISATIONS[name]
    data = write(records * (120_000 // len(SAMPLES[name]))).encode()
    result = read(pack(data) + pack(data)[:-20])
    assert len(result.records) >= 3 * (120_000 // len(SAMPLES[name])) - 1
    assert all(fields in expected(name) for fields in result.fields)
    assert [damage.kind for damage in result.damage] == ["cut off"]


def test_a_wrong_checksum_is_damage():
    data = bytearray(gzip.compress(SAMPLES["pica"].encode() * 2000))
    data[-6] ^= 1
    assert "corrupt" in read(bytes(data)).damage[0].message


def test_rejects_through_the_command(tmp_path):
    damaged = SAMPLES["marcxml"].replace("Schiller,", "Schiller &,")
    done = run("convert", "-", "--rejects", tmp_path / "rejects", stdin=gzip.compress(damaged.encode()))
    assert (done.returncode, "Hölderlin" in done.out, "Schiller" in done.out) == (1, True, False)
    assert "<stdin>:34: record 118607626: invalid XML" in done.err
    again = run("convert", "-", stdin=(tmp_path / "rejects").read_text().replace(" &", ""))
    assert (again.returncode, "Schiller, Friedrich" in again.out) == (0, True)


def office(*names):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in names:
            archive.writestr(name, "<x/>")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "named"),
    [
        ("", "empty"),
        (gzip.compress(b" \n"), "empty"),
        ("<!DOCTYPE html><html><head><title>413 Too Large</title>", 'HTML page.*"413 Too Large"'),
        ("HTTP/1.1 502 Bad Gateway\nServer: x\n\n<html><h1>Bad Gateway</h1>", "HTML page"),
        ("404 Not Found\n", "HTTP error"),
        ('<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>', r"empty OAI-PMH list \(noRecordsMatch"),
        ("<OAI-PMH><record><metadata><dc/></metadata></record></OAI-PMH>", "metadataPrefix=MARC21-xml"),
        (
            "<r><diag:diagnostic><diag:message>Bad index</diag:message></diag:diagnostic></r>",
            "SRU.*Bad index",
        ),
        ("<searchRetrieveResponse><numberOfRecords>0</numberOfRecords></searchRetrieveResponse>", "no hits"),
        ("<collection/>", "no MARC 21 or PICA field"),
        ("<TEI><text/></TEI>", 'root element "TEI"'),
        ('{"error": "not found"}', "error message in JSON"),
        ('{"name": "Goethe"}', "JSON in an unknown layout"),
        (office("[Content_Types].xml", "xl/workbook.xml"), "workbook"),
        (office("[Content_Types].xml", "word/document.xml"), "word processor"),
        (office("mimetype", "content.xml"), "spreadsheet"),
        (office("records.xml")[:-30], "zip archive that is cut off"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "workbook"),
        ("id;name\n118540238;Goethe\n118607626;Schiller\n", "what the rows are"),
        ("%PDF-1.7\n", "PDF"),
        (b"\x28\xb5\x2f\xfd\0", "Zstandard"),
        (gzip.compress(SAMPLES["pica"].encode())[:12], "gzip data is cut off"),
        (bytes(range(256)), "binary data"),
        ("Dear colleague,\nthe export follows tomorrow.\n", "text in no known format"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_other_files_are_named_for_what_they_are(data, named):
    with pytest.raises(InputError, match=named):
        read(data)


def test_wrong_options_are_named():
    with pytest.raises(InputError, match="this is marcxml, not iso2709"):
        read(SAMPLES["marcxml"], format="iso2709")
    for encoding in ("klingon", "base64"):
        with pytest.raises(InputError, match="unknown encoding"):
            read(SAMPLES["pica"], encoding=encoding)


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("ntriples", '# a comment\n<urn:a> <urn:b> "c"@de .\n_:a <urn:b> <urn:c> .\n'),
        ("nquads", '<urn:a> <urn:b> "c" <urn:g> .\n'),
        ("turtle", "<urn:a> <urn:b> <urn:c> ;\n  <urn:d> 1 .\n"),
        ("turtle", "<https://example.org/a>\n  a <urn:c> .\n"),
        ("turtle", 'PREFIX x: <urn:x>\nx:a x:b "{" .\n'),
        ("trig", "@prefix x: <urn:x> .\nx:g {\n x:a x:b x:c .\n}\n"),
        ("jsonld", '{"@context": {}, "@graph": []}'),
        ("rdfxml", '<?xml version="1.0" encoding="UTF-8"?><!-- <x> --><rdf:RDF xmlns:rdf="urn:x"/>'),
        ("rdfxml", '<rdf:RDF xmlns:rdf="urn:x"/>'),
    ],
)
def test_rdf_is_handed_on_unpacked(syntax, text):
    parts = readers.batches([io.BytesIO(gzip.compress(text.encode("utf-16")))])
    rdf = next(parts)
    assert (rdf.syntax, rdf.stream.read()) == (syntax, text.encode())
    assert list(parts) == []
