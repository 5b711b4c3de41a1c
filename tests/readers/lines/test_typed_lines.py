"""Lines as people type and paste them, and the evidence for their dialect."""

import pymarc
import pytest

from gnd2rdf import readers
from gnd2rdf.errors import DamagedRecordError, InputError
from gnd2rdf.model.records import Place

from support.serialisations import SAMPLES, expected, read


def shown(text, **options):
    """The fields of each record, with | for the subfield mark."""
    result = read(text, **options)
    assert result.damage == []
    return [[f"{tag} {content}".replace("\x1f", "|") for tag, content in fields] for fields in result.fields]


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("pica3", "130 Faust"),
        ("pica3", "130 21$gFilm"),
        ("pica3", "130 1984$gRoman"),
        ("pica3", "100 $PInnozenz$nIX.$lPapst"),
        ("pica3", "430 $T01$UCyrl$Lrus%%Фауст"),
        ("pica3", "005 Tu1\n130 $aFaust$hText"),
        ("pica3", "130 $aDie @Räuber$vVorlage"),
        ("aleph", "130 $t Otello $h Film"),
        ("aleph", "130 $tOtello$hFilm"),
        ("aleph", "100 $P Klemens $n XII. $c Papst"),
        ("aleph", "400 $U Jpan $P 渡邊美樹"),
        ("aleph", "150 $s Aufstand"),
        ("aleph", "151 $g Weimar"),
        ("aleph", "110 $k Insel-Verlag"),
        ("aleph", "111 $e Wiener Kongress"),
        ("aleph", "100   $$pGoethe"),
        ("marc", "130 #0 $a Bible $v Maps"),
        ("marc", "130  0 $a Bible $v Maps"),
        ("marc", "150    $a Bible $v Maps"),
        ("marc", "100 1 $aGoethe"),
        ("marc", "100 $a Goethe $d 1749-1832"),
        ("marc", "430 $a Faust $w a"),
        ("marc", "LDR 00000nz  a2200000n  4500\n150 $a Bible $v Maps"),
    ],
)
def test_the_evidence_names_the_dialect(dialect, text):
    result = read(text)
    assert ([record.dialect for record in result.records], result.notices) == ([dialect], [])


@pytest.mark.parametrize(
    ("text", "dialects"),
    [
        ("130 $a Bible\n430 $a Bibel $v Atlas", ["pica3", "marc"]),
        ("130 $aOtello$hFilm", ["pica3", "marc"]),
        ("100 $PKlemens$cPapst", ["pica3", "aleph"]),
    ],
)
def test_lines_that_read_differently_in_two_dialects_need_the_option(text, dialects):
    with pytest.raises(InputError, match=" or ".join(f"--dialect {dialect}" for dialect in dialects)):
        read(text)
    assert [read(text, dialect=dialect).records[0].dialect for dialect in dialects] == dialects


def test_lines_that_read_alike_are_read_with_a_notice():
    result = read("130 $a Faust\n430 $a Urfaust")
    assert len(result.records) == 1
    assert "--dialect" in result.notices[0].message


def test_each_record_of_a_mixed_file_keeps_its_dialect():
    result = read("130 Faust\n430 Urfaust\n\n130 $t Otello $h Film\n\n130 #0 $a Bible $v Maps\n")
    assert [record.dialect for record in result.records] == ["pica3", "aleph", "marc"]
    assert len(result.notices) == 2


@pytest.mark.parametrize(
    "line",
    [
        *(f"430 {blank}4 $a The Bible $x Use" for blank in "#_\\□ "),
        "430 4 $a The Bible $x Use",
        "430 #4$aThe Bible$xUse",
        "430#4 $aThe Bible $xUse",
        "430 4$aThe Bible$xUse",
        "430\t#\t4\t$a The Bible $x Use",
        "430 _4 |a The Bible |x Use",
        "430 #4 ‡a The Bible ‡x Use",
        "430 #4 $$a The Bible $$x Use",
        "   430 #4 $a The Bible\n$x Use",
        "430 #4 $a The\n       Bible $x Use",
        "430 #4 $a The Bible $x\nUse",
        "430 #4 $a The Bible$xUse",
        "430 #4 The Bible $x Use",
        "430  4 The Bible ǂx Use",
    ],
)
def test_ways_to_type_a_marc_field(line):
    assert shown(line) == [["430  4|aThe Bible|xUse"]]


def test_a_lone_first_indicator():
    assert shown("100 1 $a Goethe\n400 0  $a Goethe") == [["100 1 |aGoethe", "400 0 |aGoethe"]]


def test_a_dollar_sign_that_is_text():
    assert shown("130 #0 $a Ke$ha for 5 $ or US$$4abku") == [["130  0|aKe$ha for 5 $ or US$|4abku"]]
    assert shown("022A $a5 $$ or $$a$4abku") == [["022A |a5 $ or $a|4abku"]]
    assert shown("065R ƒ9040118894ƒ8Deutschland$gBund") == [["065R |9040118894|8Deutschland$gBund"]]


def test_an_aleph_example_as_the_guide_prints_it():
    text = (
        "093 $a wim\n     wit\n\n098 $a s\n130 $t Uspud $h Ballett\n"
        "550 $s Ballett $4 obin $9 (DE-588)...\nein Ballett\n\nBeispiel:\n\n130 $t <<Die>> Woche\n"
    )
    assert shown(text) == [
        ["093   |awim|awit", "098   |as", "130   |tUspud|hBallett", "550   |sBallett|4obin|9(DE-588)..."],
        ["130   |t<<Die>> Woche"],
    ]
    assert [notice.place.line for notice in read(text).notices] == [7, 9]


def test_empty_lines_part_drafts_even_without_a_heading():
    assert shown("130 A\n430 B\n\n430 C\n\n130 D\n130 E") == [
        ["130 A", "430 B"],
        ["430 C"],
        ["130 D", "130 E"],
    ]
    assert shown("130 A\n\n130 B") == [["130 A"], ["130 B"]]


def test_fields_that_are_joined_across_an_empty_line_are_pointed_out():
    result = read("130 A\n\n430 B\n")
    assert len(result.records) == 1
    assert "empty line" in result.notices[0].message


@pytest.mark.parametrize("text", ["130 Faust\nder Tragödie erster Teil\n", "13O Faust\n430 Urfaust\n"])
def test_a_line_that_may_be_a_field_is_not_dropped(text):
    result = read(text + "\n130 Egmont\n")
    assert (result.fields, [d.kind for d in result.damage]) == ([[("130", "Egmont")]], ["not a field"])


def test_the_header_of_a_winibw_download():
    text = (
        "SET: S9 [197] TTL: 1          PPN: 04099339X                           SEITE1 .\n\n"
        "Eingabe: 1250:29-09-12 Änderung: 1241:02-10-12 14:42:48 Status: 1250:30-09-12  \n\n"
        "005 Tu1\n130 Die @Räuber\nWarnung: Feld fehlt\n\n\n"
    )
    first, second = read(2 * text).records
    assert first.fields == [
        ("797", "04099339X"),
        ("001", "1250:29-09-12"),
        ("002", "1241:02-10-12 14:42:48"),
        ("003", "1250:30-09-12"),
        ("005", "Tu1"),
        ("130", "Die @Räuber"),
    ]
    assert (first.lines, second.fields) == ([1, 3, 3, 3, 5, 6], first.fields)


def test_marcmaker_mnemonics():
    text = "=100  1\\$aDvo{caron}r{aacute}k, {Lstrok}. {dollar}a {lcub}uml{rcub} {unknown}"
    assert shown(text) == [["100 1 |aDvořák, Ł. $a {uml} {unknown}"]]


def test_what_pymarc_holds_and_writes():
    held = list(pymarc.MARCReader(SAMPLES["iso2709"].encode()))
    place = Place("records", 1)
    assert [readers.from_pymarc(record, place).fields for record in held] == expected("iso2709")
    for write in (str, pymarc.Record.as_json, lambda record: pymarc.record_to_xml(record).decode()):
        assert read("\n".join(map(write, held))).fields == expected("iso2709")
    held[0]["100"]["a"] = "Goe\x00the"
    with pytest.raises(DamagedRecordError, match="U\\+0000"):
        readers.from_pymarc(held[0], place)
