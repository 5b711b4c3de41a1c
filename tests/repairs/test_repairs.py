"""Each repair in each dialect, and the faults that are left to a cataloguer."""

import io

import pytest

import gnd2rdf
from gnd2rdf import fix
from gnd2rdf.repairs import REPAIRS
from gnd2rdf.validation.rules import rule_book

LDR = "LDR 00000nz  a2200000n  4500\n"
# The fields of a case follow one of these.
OPENINGS = {
    "person": "005 Tp1\n100 Muster, Anna\n",
    "work": "005 Tu1\n130 Horen\n",
    "person+": "002@ $0Tp1\n028A $dAnna$aMuster\n",
    "work+": "002@ $0Tu1\n022A $aHoren\n",
    "marc person": LDR + "075 ## $b p $2 gndgen\n100 1# $a Muster, Anna\n",
    "marc work": LDR + "075 ## $b u $2 gndgen\n130 #0 $a Horen\n",
    "aleph person": "097 $a p\n100 $p Muster, Anna\n",
    "aleph work": "097 $a u\n130 $t Horen\n",
}
YEARS = "548 1881$4datl\n"
REPAIRED = [
    ("person", YEARS + "548 2.12.1881$4datx", YEARS + "548 02.12.1881$4datx"),
    ("person", YEARS + "548 00.06.1881$4datx", YEARS + "548 XX.06.1881$4datx"),
    ("person", YEARS + "548 xx.6.1881$4datx", YEARS + "548 XX.06.1881$4datx"),
    ("person", YEARS + "548 1881-12-02$4datx", YEARS + "548 02.12.1881$4datx"),
    ("person", YEARS + "548 00.06.1881$b1950$4datx", YEARS + "548 XX.06.1881$bXX.XX.1950$4datx"),
    ("person", "548 $cum 1649$4datl", "548 $dum 1649$4datl"),
    ("person", "548 $c20./21. Jh.$4datw", "548 $d20./21. Jh.$4datw"),
    ("person", "548 1895 – 1961$4datl", "548 1895$b1961$4datl"),
    (
        "person",
        "548 2.1.1881$b3.4.1950$4datx$vGrab",
        "548 1881$b1950$4datl\n548 02.01.1881$b03.04.1950$4datx$vGrab",
    ),
    ("person", "400 Muster, A.\n400 Muster,  A.\n400 Muster, A.", "400 Muster, A."),
    ("person", "043 XA-DE;XA-AT;XA-DE", "043 XA-DE;XA-AT"),
    ("person", "043 XA-DE\n043 XA-DE", "043 XA-DE"),
    ("person", "100 Muster, Anna", ""),
    ("person", "400 Muster, A.$4NAFR\n400 Muster, A.$4nafr", "400 Muster, A.$4nafr"),
    ("person", "400 Mus\u00adter\u200e, Anna\u00a0B.\u200b", "400 Muster, Anna B."),
    ("person", "500 !118607626!Schiller, Friedrich$4BEZF", "500 !118607626!Schiller, Friedrich$4bezf"),
    ("person", "700 Muster, Anna  B.$SDLC$0n  7900$2naf", "700 Muster, Anna B.$SDLC$0n  7900$2naf"),
    ("work", "430 H.$4ABKU", "430 H.$4abku"),
    ("work", "430 H.$4abku$4abku", "430 H.$4abku"),
    ("work", "430 H.$lDeutsch$lDeutsch", "430 H.$lDeutsch"),
    ("work", "430 H.$n1$pTeil$n1$f1795$f1795", "430 H.$n1$pTeil$n1$f1795"),
    ("work", "430 $LRUS$Ucyrl$T01%%Оры", "430 $T01$UCyrl$Lrus%%Оры"),
    ("work", "430 $T01$T01$UCyrl$Lrus%%Оры", "430 $T01$UCyrl$Lrus%%Оры"),
    ("work", "430 Die @Horen$gZeitschrift$gJena$gTübingen", "430 Die @Horen$gZeitschrift, Jena, Tübingen"),
    ("work", "430 US$$ Horen$f1795 – 1797", "430 US$$ Horen$f1795-1797"),
    ("work", "430 Stunden$vR:ÖB-Alternative$Z1974-2025", "430 Stunden$Z1974-2025"),
    ("work", "430 Stunden$vTitel 1796; ÖB-Alternative", "430 Stunden$vTitel 1796"),
    ("person+", "060R $cum 1649$4datl", "060R $dum 1649$4datl"),
    ("person+", "060R $b03.04.1950$4datx", "060R $b1950$4datl\n060R $b03.04.1950$4datx"),
    ("person+", "028R $9118607626$8A$4bezf\n028R $9118607626$8B$4bezf", "028R $9118607626$8A$4bezf"),
    ("work+", "022@ $Ucyrl$T01$Lrus$aОры$gA$gB", "022@ $T01$UCyrl$Lrus$aОры$gA, B"),
    ("marc person", "548 ## $a um 1649 $4 datl", "548 ## $a ca. um 1649 $4 datl"),
    (
        "marc person",
        "548 ## $a 2.1.1881- $4 datx $w r $i Exakte Lebensdaten",
        "548 ## $a 1881- $4 datl $w r $i Lebensdaten\n"
        "548 ## $a 02.01.1881- $4 datx $w r $i Exakte Lebensdaten",
    ),
    (
        "marc person",
        "548 ## $a 02.01.1881- $9 4:datx",
        "548 ## $a 1881- $9 4:datl\n548 ## $a 02.01.1881- $9 4:datx",
    ),
    ("marc person", "400 1# $a Muster, Anna  B. \x98von\x9c", "400 1# $a Muster, Anna B. \x98von\x9c"),
    ("marc work", "430 #0 $9 L:rus $9 U:cyrl $a Оры $4 ABKU", "430 #0 $9 U:Cyrl $9 L:rus $a Оры $4 abku"),
    (
        "marc work",
        "400 1# $a Schiller, F. $t Horen $f 1795 - 1797 $g A $g B $9 v:R:ÖB-Alternative",
        "400 1# $a Schiller, F. $t Horen $f 1795-1797 $g A, B",
    ),
    ("aleph person", "548 $a 2.1.1881- $4 datx", "548 $a 1881- $4 datl\n548 $a 02.01.1881- $4 datx"),
    ("aleph work", "430 $t <<Die>> Horen $h A $h B $v R:ÖB-Alternative", "430 $t <<Die>> Horen $h A, B"),
    ("aleph work", "430 $L rus $U CYRL $t Оры", "430 $U Cyrl $L rus $t Оры"),
]
LEFT = [
    ("person", "548 1805$b1759$4datl"),
    ("person", "548 1914-1813$4datl"),
    ("person", "548 11.09.1890$b22.04.1890$4datx"),
    ("person", "548 31.02.1890$4datx"),
    ("person", YEARS + "548 25.0.1881$4datx"),
    ("person", YEARS + "548 2.12.81$4datx"),
    ("person", "548 2.12.1881$4datl"),
    ("person", "548 1962$4datx"),
    ("person", "548 um 1700$4datw"),
    ("person", "548 $cMannheim$4datw"),
    ("person", "548 1881\n548 02.12.1881$4datx"),
    ("person", "548 02.12.1881$4datx\n548 02.12.1882$4datx"),
    ("person", "400 $T01$UCyril%%Мустер, Анна"),
    ("person", "400 $T01$UCyrl%%Мустер, Анна"),
    ("person", "400 Muster, Anna\u200bMaria"),
    ("person", "400 GarcÃ\u00ada, Anna"),
    ("person", "400 $T01$UArab$Lper%%علی\u200cاکبر, آنا"),
    ("person", "400 Muster, A.$4nafr$4nasp"),
    ("person", "550 Malerin"),
    ("work", "430 Horen$xMonatsschrift$4pseu"),
    ("work", "430 Horen$vR:Umsetzung GND aus RAK-M 2003"),
    ("work", "430 Stunden$vkeine ÖB-Alternative mehr"),
]


def fixed(opening, fields, target):
    report = fix(io.BytesIO(f"{OPENINGS[opening]}{fields}\n".encode()), target, rules="all", force=True)
    return target.read_text().removeprefix(OPENINGS[opening]).removesuffix("\n"), report


@pytest.mark.parametrize(("opening", "before", "after"), REPAIRED)
def test_a_repair_gives_the_right_field_and_validate_foretells_it(opening, before, after, tmp_path):
    text, report = fixed(opening, before, tmp_path / "out")
    assert text == after
    found = gnd2rdf.validate(io.BytesIO(f"{OPENINGS[opening]}{before}\n".encode()), rules="all").findings
    assert sorted(one.rule for one in found if not one.repairable) == sorted(one.rule for one in report.left)
    assert fix(tmp_path / "out", rules="all").repairs == []


@pytest.mark.parametrize(("opening", "fields"), LEFT)
def test_what_needs_judgement_is_left(opening, fields, tmp_path):
    text, report = fixed(opening, fields, tmp_path / "out")
    assert (text, report.repairs) == (fields, [])


def test_one_refused_repair_does_not_hold_up_the_others(tmp_path):
    others = [f"400 Muster, A{number}$4NAFR" for number in range(300)]
    text, _ = fixed("person", "\n".join([*others, "548 2.12.1881$4datl"]), tmp_path / "out")
    assert text.splitlines() == [*(line.replace("NAFR", "nafr") for line in others), "548 2.12.1881$4datl"]


def test_each_repair_belongs_to_a_rule():
    assert REPAIRS.keys() <= rule_book(("format", "links")).rules.keys() | rule_book(("nl",)).rules.keys()
