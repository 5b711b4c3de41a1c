"""However a file was saved, packed or delivered, it gives the fields of the clean one."""

import bz2
import gzip
import io
import lzma
import pickle
import re
import unicodedata
import zipfile

import pytest

from gnd2rdf import readers
from gnd2rdf.errors import InputError
from gnd2rdf.readers.io.stream import CHUNK

from support.serialisations import (
    LEADER,
    MARC,
    PICA,
    SAMPLES,
    SERIALISATIONS,
    expected,
    iso2709,
    read,
    tarred,
    zipped,
)

every_serialisation = pytest.mark.parametrize("name", SAMPLES)


TITLES = [
    "Export für die Redaktion\n",
    "GND, Stand 2024\n\n",
    "# drei Sätze\n",
    "12 Sätze\n",
    "2024 Export\n",
    "Beispiel 1 (Feld 400, $4 nafr)\n\n",
    "GND-Export\n==========\nStand: 2024\n\n",
]
UNTIDY = {
    "clean": str,
    "bom": lambda text: "\ufeff" + text,
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without bom": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "nfd": lambda text: unicodedata.normalize("NFD", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "crcrlf": lambda text: text.replace("\n", "\r\r\n"),
    "no final line end": lambda text: text.rstrip("\n"),
    "empty lines around": lambda text: "\n\n" + text + "\n \n\n",
    "more empty lines between": lambda text: text.replace("\n\n", "\n\n \n\t\n"),
    "an empty line after each": lambda text: text.replace("\n", "\n\n"),
    "trailing blanks": lambda text: text.replace("\n", " \t\n"),
    "blanks around values": lambda text: text.replace("nafr", " nafr\xa0"),
    "ctrl-z": lambda text: text + "\x1a",
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip twice": lambda text: gzip.compress(gzip.compress(text.encode())),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zip": lambda text: zipped({"a/records.bin": text, "__MACOSX/a/._records.bin": "\0"}),
    "zip with bzip2": lambda text: zipped({"records": text}, zipfile.ZIP_BZIP2),
    "zip with lzma": lambda text: zipped({"records": text}, zipfile.ZIP_LZMA),
    "tar": lambda text: tarred(text.encode()),
}


@every_serialisation
def test_untidy_files_read_as_the_clean_one(name):
    for change, save in UNTIDY.items():
        if change == "blanks around values" and name == "pica3":
            continue  # PICA3 is passed on as typed.
        result = read(save(SAMPLES[name]))
        assert (result.fields, result.damage) == (expected(name), []), change
        assert not result.notices or change == "an empty line after each"
        assert {record.dialect for record in result.records} == {SERIALISATIONS[name][0]}
        assert [record.place.number for record in result.records] == [1, 2, 3], change


@every_serialisation
def test_a_code_page_is_read_and_named(name):
    result = read(SAMPLES[name].encode("cp1252"))
    assert result.fields == expected(name)
    assert ["Windows-1252" in notice.message for notice in result.notices] == [True]
    named = read(SAMPLES[name].replace("ƒ", "\x1f").encode("cp850"), encoding="cp850")
    assert (named.fields, named.notices) == (expected(name), [])


@every_serialisation
def test_a_title_line_costs_no_record(name):
    for title in TITLES:
        result = read(title + SAMPLES[name])
        assert (result.fields, result.damage) == (expected(name), []), title


@every_serialisation
def test_concatenated_files(name):
    text = SAMPLES[name]
    for joined in (text + text, f"\ufeff{text}\ufeff{text}", 2 * gzip.compress(text.encode())):
        result = read(joined)
        assert (result.fields, result.damage) == (2 * expected(name), [])


@pytest.mark.parametrize(
    "names", [("marcxml", "marcxml-bare", "oai", "picaxml", "ppxml"), ("marc-in-json", "picajson-lines")]
)
def test_concatenated_documents_of_one_syntax(names):
    result = read("".join(SAMPLES[name] for name in names))
    assert (result.fields, result.damage) == ([fields for name in names for fields in expected(name)], [])


def test_marc8_among_utf8():
    result = read(SAMPLES["iso2709"].encode() + in_bytes(b"R\xe8auber", " "))
    assert result.fields[3][-1] == ("100", "1 \x1faRäuber")


@every_serialisation
def test_files_joined_without_a_line_end(name):
    result = read(2 * SAMPLES[name].rstrip("\n"))
    if "alephseq" in name:
        assert [damage.kind for damage in result.damage] == ["joined lines"]
    else:
        assert (result.fields, result.damage) == (2 * expected(name), [])


@pytest.mark.parametrize(
    "record",
    [
        '[["LDR", null, null, null, "XXXXXnz  a22XXXXXn  4500"], ["001", " ", " ", "_", "1"],'
        ' ["150", null, "", "a", "Oper"]]',
        '[["LDR", "00000nz  a2200000n  4500"], ["001", "1"], ["150", " ", " ", "a", "Oper"]]',
        '{"_id": {"$oid": "5f"}, "sets": [1], "leader": "00000nz  a2200000n  4500",'
        ' "fields": [{"001": 1}, {"150": {"subfields": [{"a": "Oper"}]}}]}',
    ],
)
def test_more_layouts_of_marc_in_json(record):
    assert read(record).fields == [[("LDR", LEADER), ("001", "1"), ("150", "  \x1faOper")]]


@pytest.mark.parametrize("name", ["pica", "pica-binary", "pica-import", "alephseq"])
@pytest.mark.parametrize("gap", ["\t", "\xa0"])
def test_another_gap_in_a_format_that_programs_write(name, gap):
    assert read(re.sub(r" (?=\x1f)|   (?=L \$)", gap, SAMPLES[name])).fields == expected(name)


@pytest.mark.parametrize("name", ["pica3", "aleph", "marc-lines", "pica-plain", "winibw"])
@pytest.mark.parametrize("gap", ["\t", "\xa0", "  "])
def test_another_gap_after_the_tag(name, gap):
    assert read(re.sub(r"(?m)^(\d{3}\S*) ", rf"\1{gap}", SAMPLES[name])).fields == expected(name)


def test_xml_declarations():
    def declared(encoding):
        return SAMPLES["marcxml"].replace("UTF-8", encoding)

    wrong = read(declared("ISO-8859-1"))
    assert wrong.fields == expected("marcxml")
    assert "it is UTF-8" in wrong.notices[0].message
    assert read(declared("UTF-16")).fields == expected("marcxml")
    right = read(declared("ISO-8859-2").replace("Göthe", "Łódź").encode("iso8859-2"))
    assert (right.fields[0][-1][1], right.notices) == ("1 \x1faŁódź, Johann Wolfgang\x1f4nafr", [])


def in_bytes(value, leader09):
    record = iso2709([("001", "1"), ("100", "1 ", [("a", value.decode("latin-1"))])], "latin-1")
    return (record[:9] + leader09 + record[10:]).encode("latin-1")


@pytest.mark.parametrize("leader09", [" ", "a"])
@pytest.mark.parametrize(
    ("value", "text"),
    [
        (b"Dvo\xe9r\xe2ak, Anton\xe2in", "Dvořák, Antonín"),
        (b"\x88Die\x89 R\xe8auber", "\x98Die\x9c Räuber"),
        (b"\xa1\xe2od\xe2z", "Łódź"),
        (b"\x1b(NtOLSTOJ\x1b(B, Lev", "Толстой, Lev"),
        (b"\x1b$1!0!\x1b(B &#x2013;", "一 –"),
        ("Müller, Günther".encode("latin-1"), "Müller, Günther"),
        ("Hölderlin".encode("latin-1"), "Hölderlin"),
        ("\x98Die\x9c Räuber".encode("latin-1"), "\x98Die\x9c Räuber"),
        ("Dvořák".encode(), "Dvořák"),
    ],
)
def test_the_bytes_of_iso2709_count_not_its_leader(value, text, leader09):
    assert read(in_bytes(value, leader09)).fields[0][-1] == ("100", f"1 \x1fa{text}")


@pytest.mark.parametrize(
    "change",
    [
        lambda record: record + "\r\n",
        lambda record: "99999" + record[5:],
        lambda record: "     " + record[5:12] + "     " + record[17:],
        lambda record: record[:27] + "0001" + record[31:],
        lambda record: record[:31] + "00999" + record[36:],
        lambda record: record[:24].replace("  ", " ") + record[24:],
        lambda record: record.replace("\x1e\x1d", "\x1d"),
    ],
    ids=[
        "line ends",
        "length",
        "no lengths",
        "field length",
        "offset",
        "collapsed leader",
        "last terminator",
    ],
)
def test_iso2709_with_sound_terminators(change):
    result = read("".join(change(iso2709(record)) for record in MARC))
    assert (result.fields, result.damage) == (expected("iso2709"), [])


def test_iso2709_whose_fields_stand_in_another_order_than_its_directory():
    record = iso2709(MARC[0])
    entries = [record[at : at + 12] for at in range(24, 96, 12)]
    entries[2], entries[4] = entries[4], entries[2]
    found = read(record[:24] + "".join(entries) + record[96:]).fields[0]
    assert sorted(found) == sorted(expected("iso2709")[0])


@pytest.mark.parametrize(
    "leader",
    [
        "00000cz a2200000o 4500",
        "XXXXXcz  a22XXXXXo  4500",
        "01234cz^^^2200289o^^4500",
        "01234cz##a2200289o##4500",
        "-----cz--a22-----o--4500",
        "     cz  a22     o  4500",
        " cz a22 o 4500",
        "\n  00000cz  a2200000o  4500\n",
    ],
)
def test_leaders_are_repaired(leader):
    record = read(f"<record><leader>{leader}</leader></record>").records[0]
    assert record.fields == [("LDR", "00000cz  a2200000o  4500")]


def test_values_are_tidied():
    value = "\n\t\u0301Die  Ra\u0308uber\n\t\tein Schauspiel&#13;&#x98;\t"
    xml = f'<record><datafield tag="130" ind2="0"><subfield code="a">{value}</subfield></datafield></record>'
    assert read(xml).fields == [[("130", " 0\x1fa\u0301Die  Räuber ein Schauspiel \x98")]]
    assert read("022A \x1fa\u0301x\x1e\n").fields == [[("022A", "\x1fa\u0301x")]]
    assert read("130 x$g\u0301y").fields == [[("130", "x$g\u0301y")]]


def test_a_folder_is_read_in_order_and_other_files_are_named(tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "2.csv").write_text(SAMPLES["pica"])
    (tmp_path / "b" / "loop").symlink_to(tmp_path)
    (tmp_path / "a.pdf").write_bytes(gzip.compress(SAMPLES["iso2709"].encode()))
    (tmp_path / "c.zip").write_bytes(zipped({"z": SAMPLES["pica3"], "page": "<html><title>502</title>"}))
    (tmp_path / "README").write_text("Three exports of the same persons.")
    (tmp_path / ".DS_Store").write_bytes(b"\0\0\0\1Bud1")
    told = []
    result = read(tmp_path, progress=told.append)
    assert result.fields == expected("iso2709") + expected("pica") + expected("pica3")
    assert [notice.place.file for notice in result.notices] == [f"{tmp_path}/README"]
    assert [damage.place.file for damage in result.damage] == [f"{tmp_path}/c.zip/page"]
    assert sum(told) == readers.total_size([tmp_path])
    assert readers.total_size([tmp_path, "-"]) is None


def test_a_missing_file_is_refused_before_anything_is_read(tmp_path):
    with pytest.raises(InputError, match=r"gone\.mrc: no such file"):
        next(readers.batches([io.BytesIO(SAMPLES["pica"].encode()), tmp_path / "gone.mrc"]))


class Trickle(io.BytesIO):
    def read(self, size=-1):
        return super().read(min(size, 4099))


@every_serialisation
def test_many_batches_lose_nothing_and_do_not_depend_on_delivery(name):
    _, write, records = SERIALISATIONS[name]
    times = max(300, CHUNK // len(SAMPLES[name]) * 5 // 4)
    data = write(records * times).replace("\n", "\r\n").encode()
    whole = list(readers.batches([io.BytesIO(data)]))
    assert whole == list(readers.batches([Trickle(data)])) == pickle.loads(pickle.dumps(whole))
    assert max(len(batch.ends) for batch in whole) <= 500
    found = [record for batch in whole for record in readers.parse(batch)]
    assert [record.fields for record in found] == expected(name) * times
    assert [record.place.number for record in found] == list(range(1, 3 * times + 1))


def test_places_name_the_line_where_there_are_lines():
    def places(name):
        return [str(record.place).removeprefix("<stream>:") for record in read(SAMPLES[name]).records]

    assert places("pica") == ["1", "2", "3"]
    assert places("pica3") == ["1", "6", "11"]
    assert places("marcxml") == ["3", "22", "41"]
    assert places("iso2709") == places("picajson") == ["#1", "#2", "#3"]
    assert read(SAMPLES["winibw"]).records[1].lines == list(range(13, 13 + len(PICA[1])))
