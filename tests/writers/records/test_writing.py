"""Records are written so that we, pymarc and yaz-marcdump read them as they were."""

import gzip
import io
import json
import re
import shutil
import subprocess
import unicodedata
from collections import Counter
from xml.etree import ElementTree

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gnd2rdf
from gnd2rdf.errors import DamagedRecordWarning
from gnd2rdf.model.records import Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.formats import MODULES
from gnd2rdf.writers.records import FORMATS, Unwritable, record_text

from support import CORPUS, ROOT, needs_shared, run
from support.serialisations import LEADER, MARC, MARC_WRITERS, SAMPLES, SERIALISATIONS, expected, read


@pytest.fixture
def convert(tmp_path):
    def converted(source, to, **options):
        source = io.BytesIO(source.encode()) if isinstance(source, str) else source
        converted.counts = gnd2rdf.convert(source, tmp_path / "out", to=to, force=True, **options)
        return (tmp_path / "out").read_bytes()

    return converted


def test_each_format_that_is_read_is_written():
    assert FORMATS.keys() == MODULES.keys()


@pytest.mark.parametrize("name", sorted(SERIALISATIONS.keys() - {"pica3"}))
def test_each_serialisation_goes_into_each_format_of_its_family(name, convert):
    dialect = SERIALISATIONS[name][0]
    for to in (to for to, format in FORMATS.items() if dialect in format.dialects and to != "pica3"):
        back = read(convert(SAMPLES[name], to))
        assert (back.fields, back.damage, back.notices) == (expected(name), [], []), to
        assert {record.dialect for record in back.records} == {dialect}


@pytest.mark.parametrize("name", ["iso2709", "pica", "pica-binary", "pica-import", "pica-plain", "pica3"])
def test_the_bytes_are_those_of_the_tests_own_writers(name, convert):
    assert convert(SAMPLES[name], name) == SAMPLES[name].encode()


SIGNS = [
    "$",
    "$$",
    "$a",
    "{",
    "{dollar}",
    "}",
    "\\",
    "<",
    "&",
    '"',
    "]]>",
    "ƒ",
    "‡",
    "\x98",
    "\x9c",
    "@",
    "%%",
    "!1!",
]
VALUES = (
    st.lists(
        st.sampled_from([*SIGNS, "a", "Z", "1", " ", ", ", ";", "u\u0308", "ü", "я", "漢", "𝔘"]), min_size=1
    )
    .map(lambda parts: "".join(parts).strip())
    .filter(bool)
)
CONTENTS = st.lists(st.tuples(st.sampled_from("abdgvx04"), VALUES), min_size=1, max_size=4).map(
    lambda pairs: "".join(f"\x1f{code}{value}" for code, value in pairs)
)


def verbatim(text, **options):
    with fields.verbatim():
        return read(text, **options)


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["400", "500", "667", "999"]), st.sampled_from(["  ", "1 ", " 7"]), CONTENTS
        )
    )
)
def test_marc_reads_back_as_it_was_written(more):
    own = [("LDR", LEADER), ("001", "1"), ("100", "1 \x1faA, B"), *((t, i + c) for t, i, c in more)]
    text = "".join(content for _, content in own)
    for name, format in FORMATS.items():
        if "marc" not in format.dialects:
            continue
        try:
            written = format.header + record_text(Record("marc", own, Place("", 1)), name) + format.footer
        except Unwritable:
            # Only these two have no escape for their own signs.
            assert {"alephseq": "$$", "lines": "{dollar}"}[name] in text
        else:
            assert verbatim(written, dialect="marc").fields == [own], name


@given(
    st.lists(
        st.tuples(st.sampled_from(["028@", "028R", "041@", "047A/01", "050E", "060R", "042B"]), CONTENTS)
    )
)
def test_pica_reads_back_as_it_was_written(more):
    own = [("002@", "\x1f0Tp1"), ("003@", "\x1f01"), *sorted(more, key=lambda field: field[0])]
    for name, format in FORMATS.items():
        if "pica" not in format.dialects:
            continue
        losses = Counter()
        written = format.header + record_text(Record("pica", own, Place("", 1)), name, losses) + format.footer
        (back,) = verbatim(written).records
        if name != "pica3":
            assert (back.fields, losses) == (own, {}), name
        elif not losses:
            (stored,) = verbatim(record_text(back, "pica")).fields
            assert [(t, sorted(c.split("\x1f"))) for t, c in stored] == [
                (t, sorted(c.split("\x1f"))) for t, c in own
            ]


def test_text_is_written_as_the_source_spells_it(convert):
    """Decomposed, composed, with non-sort marks, and with the blanks that belong to an LCCN."""
    record = [
        ("001", "n  79003362 "),
        ("008", "880701n||azznnaabn           | aaa      "),
        ("010", "  ", [("a", "n  79003362 ")]),
        ("100", "1 ", [("a", "Go\u0308the, Jörg \x98von\x9c")]),
        ("667", "  ", [("a", "US$ 5 & <mehr>")]),
    ]
    source = MARC_WRITERS["iso2709"]([record])
    for to in ("marcxml", "marcjson", "mrk", "alephseq"):
        assert convert(convert(source, to).decode(), "iso2709") == source.encode(), to
    assert b"&#152;von&#156;" in convert(source, "marcxml")
    assert b"US{dollar} 5" in convert(source, "mrk")


def test_marc_8_becomes_utf_8_and_the_leader_says_so(convert):
    source = MARC_WRITERS["iso2709"]([[("100", "1 ", [("a", "G?othe")])]]).encode().replace(b"?", b"\xe8")
    data = convert(io.BytesIO(source[:9] + b" " + source[10:]), "iso2709")
    assert (data[9:10], int(data[:5])) == (b"a", len(data))
    assert unicodedata.normalize("NFC", next(pymarc.MARCReader(data))["100"]["a"]) == "Göthe"


def test_marcxml_has_the_order_of_its_schema_and_a_leader_for_a_draft(convert):
    root = ElementTree.fromstring(convert("=100  1\\$aA, B\n=003  X\n", "marcxml"))
    assert [element.tag.partition("}")[2] for element in root[0]] == ["leader", "controlfield", "datafield"]
    assert root[0][0].text == LEADER


def test_a_record_too_long_for_iso_2709_is_named(tmp_path):
    notes = [[("667", "  ", [("a", "ü" * 4997)])], [("667", "  ", [("a", "ü" * 4998)])]]
    notes.append([("667", "  ", [("a", "x" * 9000)])] * 12)
    source = MARC_WRITERS["marcxml"]([record + more for record, more in zip(MARC, notes, strict=True)])
    done = run("convert", "-", "--to", "iso2709", "--rejects", tmp_path / "rest.xml", stdin=source)
    assert done.returncode == 1
    assert [record["001"].data for record in pymarc.MARCReader(done.stdout)] == ["118540238"]
    assert "record 118607626: not written: field 667 has 10,001 bytes" in done.err
    assert re.search(r"118551981: not written: the record has 108,\d+ bytes.*write MARCXML", done.err)
    assert len(read(tmp_path / "rest.xml").records) == 2


def test_what_a_line_format_cannot_hold_is_named(convert):
    source = MARC_WRITERS["marcxml"]([MARC[0], [*MARC[1], ("667", "  ", [("a", "5 $$b")])]])
    with pytest.warns(DamagedRecordWarning, match="field 667 has .* that alephseq cannot hold"):
        assert len(read(convert(source, "alephseq")).records) == 1


@pytest.mark.parametrize(
    ("name", "to", "possible"),
    [("pica", "marcxml", "pica-plain"), ("mrk", "pica3", "iso2709"), ("aleph", "mrk", "lines or alephseq")],
)
def test_another_family_is_refused(name, to, possible, convert, tmp_path):
    with pytest.raises(gnd2rdf.Gnd2RdfError, match=f"cannot be written as {to}; use --to .*{possible}"):
        convert(SAMPLES[name], to)
    assert not list(tmp_path.iterdir())


def test_selecting_compressing_and_validating(tmp_path):
    source, target = ROOT / "examples/records.xml", tmp_path / "works.mrc.gz"
    done = run("convert", source, "--type", "work", "--to", "iso2709", "-o", target, "--validate")
    works = [one.record.fields for one in gnd2rdf.read(source) if one.record_type == "work"]
    assert read(gzip.decompress(target.read_bytes())).fields == works
    assert "1 written as iso2709" in done.err and "1 record checked" in done.err
    assert "does not go with --to mrk" in run("convert", source, "--to", "mrk", "--split", "2").err


def test_pica_plus_as_pica3_and_what_that_cannot_say(tmp_path):
    source = """\
001A $01250:01-07-88
001B $09999:15-04-22$t15:15:00.000
001U $0utf8
002@ $0Tp1
003@ $0118540238
006Y $Sisni$00000 0001
022R $9040991997$7Tpz$0118540238$dJohann Wolfgang$aGoethe$cvon$7Tu1$04099199-4$tGötz$4vorl
028@ $T01$UCyrl$Lrus$dИоганн$aГёте
028@ $aGoethe, J. W.
028A $dJohann Wolfgang$cvon$aGoethe
030R $9987393766$7Tf1$aTagung$d2007$cBerlin$4affi
039G $ap$9040991997$8Götz
042B $aXA-DE$aXA-IT
050F $aA; B$aUS$$5
"""
    done = run("convert", "-", "--to", "pica3", "--stats", tmp_path / "s.json", stdin=source)
    assert done.out.splitlines() == [
        "SET: S1 [1] TTL: 1          PPN: 118540238",
        "",
        "Eingabe: 1250:01-07-88 Änderung: 9999:15-04-22 15:15:00",
        "",
        "005 Tp1",
        "024 isni: 0000 0001",
        "043 XA-DE;XA-IT",
        "100 Goethe, Johann Wolfgang$cvon",
        "400 $T01$UCyrl$Lrus%%Гёте, Иоганн",
        "400 $aGoethe, J. W.",
        "511 !987393766!Tagung$d2007$cBerlin$4affi",
        "530 !040991997!Goethe, Johann Wolfgang$cvon$aGötz$4vorl",
        "675 $aA; B$aUS$$5",
        "689 p!040991997!Götz",
    ]
    assert (
        done.returncode == 0
        and "no form for it: 2 × ids and dates copied from a linked record, 1 × 001U" in done.err
    )
    assert sum(json.loads((tmp_path / "s.json").read_text())["not_written"].values()) == 3


def field_lines(data):
    return Counter(line for line in data.decode().splitlines() if re.match(r"\d{3} ", line))


@needs_shared
def test_pica3_is_that_of_dnb_and_goes_back_to_its_pica_plus(convert):
    stored, typed = CORPUS / "pica/examples-winibw.txt", CORPUS / "pica3/examples-winibw.txt"
    ours, dnb = field_lines(convert(stored, "pica3")), field_lines(typed.read_bytes())
    assert convert.counts.not_written.keys() == {"001@", "001U", "001X"}
    assert (dnb.total(), (dnb - ours).total(), (ours - dnb).total()) == (4435, 1, 1)
    without = [[f for f in record if f[0] not in ("001@", "001U", "001X")] for record in read(stored).fields]
    assert read(convert(typed, "pica")).fields == without


def by_pymarc(records):
    return [[(f.tag, f.data, f.indicators, f.subfields) for f in record.fields] for record in records]


@needs_shared
@pytest.mark.parametrize(
    "name", ["iso2709/k10plus-2021.mrc", "iso2709/minna-2024.mrc", "other/lc-titles.mrc"]
)
def test_real_records_keep_their_bytes_and_pymarc_reads_them(name, convert):
    source = (CORPUS / name).read_bytes()
    assert convert(CORPUS / name, "iso2709") == source
    theirs = by_pymarc(pymarc.MARCReader(source))
    assert by_pymarc(pymarc.parse_xml_to_array(io.BytesIO(convert(CORPUS / name, "marcxml")))) == theirs
    assert by_pymarc(pymarc.JSONReader(convert(CORPUS / name, "marcjson").decode())) == theirs


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="needs yaz-marcdump")
def test_yaz_turns_our_marcxml_into_our_iso_2709(convert, tmp_path):
    source = ROOT / "examples/records.xml"
    (tmp_path / "ours.xml").write_bytes(convert(source, "marcxml"))
    (tmp_path / "ours.mrc").write_bytes(binary := convert(source, "iso2709"))
    for format, name in (("marcxml", "ours.xml"), ("marc", "ours.mrc")):
        yaz = subprocess.run(
            ["yaz-marcdump", "-i", format, "-o", "marc", tmp_path / name], capture_output=True
        )
        assert (yaz.stdout, yaz.stderr) == (binary, b"")
