"""Each rule of `format` on a sound record and on the same with one fault, in every dialect."""

from functools import cache

import pytest

from gnd2rdf.validation.rules import rule_book

from support.findings import findings, findings_by_record, rules_of, typed

# Sound records. A case adds fields to one, or with `-` takes one out.
SOUND = {
    "pica3": {
        "person": "005 Tp1 | 008 piz | 011 f | 100 Muster, Anna | 548 1900$b1980$4datl",
        "name": "005 Tn3 | 011 f | 100 Muster, Anna",
        "body": "005 Tb1 | 008 kiz | 011 f | 043 XA-DE | 110 Stadtbibliothek",
        "place": "005 Tg1 | 008 gik | 011 f | 043 XA-DE | 151 Weimar",
        "subject": "005 Ts1 | 008 saz | 011 s | 065 32.4 | 150 Garten | 670 Lexikon",
        "work": "005 Tu1 | 008 wit | 011 f | 130 Faust",
    },
    "pica": {
        "person": "002@ $0Tp1 | 004B $apiz | 008A $af | 028A $dAnna$aMuster | 060R $a1900$b1980$4datl",
        "body": "002@ $0Tb1 | 004B $akiz | 008A $af | 029A $aStadtbibliothek | 042B $aXA-DE",
        "work": "002@ $0Tu1 | 004B $awit | 008A $af | 022A $aFaust",
    },
    "marc-gnd": {
        "person": "075 ## $b p $2 gndgen | 075 ## $b piz $2 gndspec | 079 ## $a g $q f"
        " | 100 1# $a Muster, Anna | 548 ## $a 1900-1980 $4 datl",
        "body": "043 ## $c XA-DE | 079 ## $a g $b b $c 1 $q f $v kiz | 110 2# $a Stadtbibliothek",
        "work": "075 ## $b u $2 gndgen | 079 ## $a g $q f | 130 #0 $a Faust",
    },
    "aleph": {
        "person": "093 $a piz | 097 $a p | 098 $a f | 100 $p Muster, Anna | 548 $a 1900-1980 $4 datl",
        "body": "043 $a XA-DE | 093 $a kiz | 097 $a b | 098 $a f | 110 $k Stadtbibliothek",
        "work": "097 $a u | 098 $a f | 130 $t Faust",
    },
}
POINT = "$dE 011 19 44$eE 011 19 44$fN 050 58 49$gN 050 58 49"

# Rule, record, what keeps the rule, and what breaks it.
CASES = {
    "pica3": [
        ("double-blank", "person", "400 Muster, Anna Maria", "400 Muster, Anna  Maria"),
        ("invisible-character", "body", "410 Stadtbücherei", "410 Stadt\u00adbücherei"),
        ("invisible-character", "body", "410 Alte Bücherei", "410 Alte\u00a0Bücherei"),
        ("invisible-character", "body", "410 $T01$UArab$Lper%%کتاب\u200cها", "410 Stadt\u200cbücherei"),
        ("field-undefined", "work", "430 Urfaust | 950 lokal", "431 Urfaust"),
        ("field-repeated", "body", "-043 | 043 XA-DE;XA-FR", "043 XA-FR"),
        ("field-identical", "body", "410 Stabi | 410 StB", "410 Stabi | 410 Stabi"),
        ("field-identical", "body", "-043 | 043 XA-DE;XA-AT", "-043 | 043 XA-DE;XA-DE"),
        ("field-identical", "body", "551 !040651053!Weimar$4orta | 551 !040651053!Weimar$4geow",
         "551 !040651053!Weimar$4orta | 551 !040651053!$4orta"),
        ("field-not-for-type", "body", "377 ger", "337 $bn"),
        ("subfield-not-in-format", "body", "670 Homepage$uhttps://example.org/$x",
         "670 Homepage$xStand 2020"),
        ("subfield-not-in-format", "body", "901 $z2020-01-31$bDE-1$aSiehe 130$nMs. 1", "667 Notiz$bmehr"),
        ("subfield-not-in-format", "body", "551 Weimar$gThüringen$4orta", "551 Weimar$bThüringen$4orta"),
        ("subfield-not-repeatable", "body", "670 Lexikon$bSeite 1", "670 Lexikon$bSeite 1$bSeite 2"),
        ("subfield-not-repeatable", "body", "551 Weimar$4orta", "551 Weimar$4orta$4geow"),
        ("subfield-missing", "subject", "083 027.4$d2", "083 $d2"),
        ("subfield-missing", "body", "901 $z2020-01-31$aBitte prüfen", "901 $aBitte prüfen"),
        ("subfield-missing", "person", "500 $PAnna$4bezf", "500 Muster$4bezf"),
        ("subfield-missing", "place", f"034 agx{POINT}", "034 agx$dE 011 19 44"),
        ("forename-missing", "person", "400 $PMuster | 400 Muster$cvon", "400 Muster"),
        ("subfield-conflict", "body", "548 1886$b1890$4datb", "548 1886$c1890$4datb"),
        ("relation-target", "work", "500 !118540238!Muster, Anna$4aut1", "550 !040674886!Zeitschrift$4aut1"),
        ("relation-target", "work", "551 Deutschland$4aut1", "530 Urfaust$4aut1"),
        ("relation-target", "person", "551 Weimar$4ortg", "550 Weimar$4ortg"),
        ("relation-target", "person", "550 Dr.$4akad", "551 Dr.$4akad"),
        ("relation-target", "person", "551 !040651053!Weimar [Tg1]$4ortg",
         "551 !040651053!Weimar [Ts1]$4ortg"),
        ("record-type-form", "body", "-005 | 005 Tbz", "-005 | 005 Tb1x"),
        ("code-unknown", "body", "012 v;z", "012 v;q"),
        ("code-unknown", "body", "-011 | 011 f;z", "-011 | 011 f;y"),
        ("code-unknown", "subject", "083 027$d4", "083 027$d5"),
        ("code-unknown", "body", "039 gkd/1-2", "039 abc/1-2"),
        ("code-unknown", "subject", "750 Gardens$2lcsh$4ftae", "750 Gardens$2lcsh$4obal"),
        ("code-unknown", "work", "336 $btxt", "336 $btext"),
        ("value-form", "body", "083 027$t2012-04-19", "083 027$t19.04.2012"),
        ("value-form", "work", "382 Violine$n2", "382 Violine$nzwei"),
        ("url-form", "body", "670 Homepage$uftp://example.org/", "670 Homepage$uwww.example.org"),
        ("url-form", "body", "678 $bText$uhttp://example.org/", "678 $bText$uhttp://example.org/ (2020)"),
        ("date-form", "body", "548 v44$bXX.05.19XX$4datb", "548 um 1850$4datb"),
        ("date-form", "body", "548 $d19. Jh.$4datb", "548 $c1833-1843$4datb"),
        ("date-form", "body", "548 01.04.1895$4datb", "548 1.4.1895$4datb"),
        ("date-precision", "person", "548 01.02.1900$bXX.XX.1980$4datx", "548 01.02.1900$b1980$4datx"),
        ("date-precision", "person", "548 1920$4datw", "548 01.02.1920$4datw"),
        ("ddc-form", "subject", "083 635.9 | 083 T3C--372", "083 6359"),
        ("ddc-form", "place", "089 T2--43613", "089 T2-43613"),
        ("coordinates-form", "place", f"034 agx{POINT}", f"034 dgx{POINT}"),
        ("coordinates-form", "place", "034 dgx$dW180.000000$fS090.000000",
         "034 dgx$dE011.329029$fN091.000000"),
        ("coordinates-form", "place", "034 acx$dE 011 19 44$fN 050 58 49",
         "034 acx$dN 050 58 49$fE 011 19 44"),
        ("coordinates-form", "place", "034 dgx$dE011.000000$fN051.000000$gN050.000000",
         "034 dgx$dE011.000000$fN050.000000$gN051.000000"),
        ("identifier-form", "person", "024 wikidata: Q5879", "024 wikidata: 5879"),
        ("identifier-form", "person", "024 isni: 0000000120999104", "024 isni: 0000 0001 2099 910"),
        ("identifier-check-digit", "person", "024 orcid: 0000-0002-1825-0097",
         "024 orcid: 0000-0002-1825-0098"),
        ("identifier-check-digit", "person", "024 isni: 0000 0003 8109 184X",
         "024 isni: 0000 0003 8190 184X"),
        ("record-type-missing", "work", "", "-005"),
        ("subset-missing", "work", "", "-011"),
        ("entity-code-missing", "body", "", "-008"),
        ("country-code-missing", "place", "", "-043"),
        ("country-code-missing", "subject", "-008 | 008 sis | 043 XA-DE", "-008 | 008 sis"),
        ("country-code-missing", "person", "-011 | 011 s | 065 12.2p | 670 Lexikon | 043 XA-DE",
         "-011 | 011 s | 065 12.2p | 670 Lexikon"),
        ("country-code-count", "person", "043 XA-DE;XA-FR;XA-IT;XA-AT", "043 XA-DE;XA-FR;XA-IT;XA-AT;XA-CH"),
        ("subject-category-missing", "subject", "", "-065"),
        ("source-missing", "subject", "", "-670"),
        ("life-years-missing", "person", "548 01.02.1900$4datx", "-548 | 548 01.02.1900$4datx"),
        ("person-not-individualised", "person", "-548 | 550 Gärtnerin$4berc", "-548"),
        ("person-not-individualised", "person", "-548 | -100 | 100 $PAnna$lHeilige",
         "-548 | -100 | 100 $PAnna"),
        ("name-in-subject-subset", "name", "", "-011 | 011 s"),
        ("reference-record", "subject", "-005 | 005 Ts1e | 260 Park$vx", "260 Park$vx"),
        ("reference-record", "subject", "", "-005 | 005 Ts1e"),
        ("successor-missing", "body", "010 u | 682 !040651053!", "010 u"),
        ("change-conflict", "body", "010 d | 012 z", "010 d | 012 v"),
        ("change-conflict", "body", "010 p | 689 p!040651053!", "010 p | 689 p!040651053! | 682 !040651053!"),
    ],
    "pica": [
        ("field-undefined", "work", "001U $0utf8 | 070A/03 $0x | 209A/01 $ax", "022X $aUrfaust"),
        ("field-repeated", "body", "042C $ager$aeng", "042C $ager | 042C $aeng"),
        ("field-identical", "body", "029@ $aStabi | 029@ $aStabi$4abku", "029@ $aStabi | 029@ $aStabi"),
        ("subfield-not-in-format", "body", "065R $9040651053$7Tg1$Vgik$Agnd$04065105-8$aWeimar$4orta",
         "065R $9040651053$7Tg1$Vgik$Agnd$04065105-8$aWeimar$4orta$qx"),
        ("link-and-text", "body", "065R $9040651053$4orta", "065R $9040651053$aWeimar$4orta"),
        ("relation-target", "work", "028R $9118540238$7Tp1$aMuster$dAnna$4aut1",
         "028R $9040674886$7Ts1$aZeitschrift$4aut1"),
        ("relation-target", "work", "022R $9040991997$7Tp1$aMuster$dAnna$7Tu1$tGarten$4vorl",
         "022R $9118540238$7Tp1$aMuster$4vorl"),
        ("relation-target", "work", "032W $9040128997$7Ts1$aDrama", "032W $9118540238$7Tp1$aMuster"),
        ("identifier-check-digit", "person", "006Y $Sorcid$00000-0002-1825-0097",
         "006Y $Sorcid$00000-0002-1825-0098"),
        ("country-code-count", "person", "042B $aXA-DE", "042B $aXA-DE$aXA-FR$aXA-IT$aXA-AT$aXA-CH"),
        ("code-unknown", "body", "008@ $azd", "008@ $ax"),
        ("subfield-missing", "body", "039G $as$9040651053", "039G $9040651053"),
    ],
    "marc-gnd": [
        ("field-undefined", "work", "430 #0 $a Urfaust | 961 ## $o x", "431 #0 $a Urfaust"),
        ("field-repeated", "body", "065 ## $a 6.7 $2 sswd | 065 ## $a 6.8 $2 sswd", "043 ## $c XA-FR"),
        ("field-identical", "body", "410 2# $a Stabi | 410 2# $a StB", "410 2# $a Stabi | 410 2# $a Stabi"),
        ("subfield-not-in-format", "body", "551 ## $a Weimar $4 orta $9 X:1",
         "551 ## $a Weimar $4 orta $9 Q:1"),
        ("subfield-not-in-format", "work", "500 1# $a Muster, Anna $t Garten $p Teil $4 vorl",
         "500 1# $a Muster, Anna $t Garten $b II. $4 vorl"),
        ("subfield-not-repeatable", "work", "500 1# $a Muster, Anna $t Garten $f 1900 $4 vorl",
         "500 1# $a Muster, Anna $t Garten $f 1900 $f 1901 $4 vorl"),
        ("relation-target", "work", "510 2# $a Stadtbibliothek $4 hrsg", "550 ## $a Zeitschrift $9 4:hrsg"),
        ("relation-target", "person", "500 1# $a Muster, Paul $4 bezf",
         "500 1# $a Muster, Paul $t Garten $4 bezf"),
        ("date-form", "body", "548 ## $a ca. 19. Jh. $4 datb", "548 ## $a 19. Jh. $4 datb"),
        ("date-form", "body", "548 ## $a -31.12.1965 $4 datb", "548 ## $a 1900 - 1965 $4 datb"),
        ("ddc-form", "body", "083 04 $z 2 $a 4355 $2 23/ger", "083 04 $a 4355 $2 23/ger"),
        ("identifier-check-digit", "person", "024 7# $a 0000 0001 2099 9104 $2 isni",
         "024 7# $a 0000 0001 2099 9105 $2 isni"),
        ("country-code-count", "person", "043 ## $c XA-DE",
         "043 ## $c XA-DE $c XA-FR $c XA-IT $c XA-AT $c XA-CH"),
        ("country-code-missing", "body", "", "-043"),
        ("code-unknown", "work", "-079 | 079 ## $a g $q f $u v", "-079 | 079 ## $a g $q f $u q"),
        ("record-type-form", "work", "", "-075 | 075 ## $b q $2 gndgen"),
        ("record-type-missing", "work", "", "-075"),
        ("successor-missing", "body", "682 ## $i Umlenkung $0 (DE-588)4065105-8", "682 ## $i Umlenkung"),
    ],
    "aleph": [
        ("field-undefined", "work", "430 $t Urfaust", "431 $t Urfaust"),
        ("field-repeated", "work", "096 $a v $a z", "096 $a v | 096 $a z"),
        ("field-identical", "body", "410 $k Stabi | 410 $k StB", "410 $k Stabi | 410 $k Stabi"),
        ("subfield-not-in-format", "work", "550 $s Kolumne $h Presse $4 obin",
         "550 $s Kolumne $u Presse $4 obin"),
        ("subfield-not-in-format", "work", "530 $t Aida $u Marsch $4 rela", "530 $t Aida $p Marsch $4 rela"),
        ("relation-target", "work", "500 $p Muster, Anna $4 regi $9 (DE-588)118540238",
         "550 $s Film $4 regi $9 (DE-588)4017102-4"),
        ("identifier-check-digit", "person", "024 $a 0000-0002-1825-0097 $2 orcid",
         "024 $a 0000-0002-1825-0098 $2 orcid"),
        ("country-code-count", "person", "043 $a XA-DE", "043 $a XA-DE $a XA-FR $a XA-IT $a XA-AT $a XA-CH"),
        ("country-code-missing", "body", "", "-043"),
        ("subset-missing", "body", "", "-098"),
        ("forename-missing", "person", "400 $P Muster", "400 $p Muster"),
        ("date-form", "body", "548 $a 1612-1614 $4 datb", "548 $a 1612/14 $4 datb"),
    ],
}  # fmt: skip
FORMAT_RULES = rule_book(("format",)).rules.keys() - rule_book(()).rules.keys()


def changed(record, change):
    fields = record.split(" | ")
    for step in filter(None, change.split(" | ")):
        fields = [f for f in fields if not f.startswith(step[1:])] if step[0] == "-" else [*fields, step]
    return " | ".join(fields)


@cache
def found(dialect, lang="en"):
    """For each case, the findings of its two records under the default rules and `format`."""
    records = [changed(SOUND[dialect][name], change) for _, name, *both in CASES[dialect] for change in both]
    options = "--rules", "format", "--ignore", "gnd-id-missing", "--lang", lang
    every = findings_by_record(records, dialect, *options)
    return list(zip(every[::2], every[1::2], strict=True))


@pytest.mark.parametrize(
    ("dialect", "number"),
    [pytest.param(d, n, id=f"{d}-{case[0]}-{n}") for d in CASES for n, case in enumerate(CASES[d])],
)
def test_one_fault_gives_one_finding(dialect, number):
    good, bad = found(dialect)[number]
    assert (rules_of(good), rules_of(bad)) == ([], [CASES[dialect][number][0]])


def test_every_rule_has_a_case():
    assert {case[0] for cases in CASES.values() for case in cases} == FORMAT_RULES


def test_messages_name_the_field_and_give_a_remedy_in_both_languages():
    for (_, english), (_, german) in zip(found("pica3"), found("pica3", "de"), strict=True):
        for one, other in zip(english, german, strict=True):
            assert one["message"] != other["message"]
            for finding in one, other:
                assert finding["field"], finding
                assert "; " in finding["message"], finding
                assert not set("{…") & set(finding["message"]), finding


@pytest.mark.parametrize(
    ("dialect", "relation", "field", "remedy", "country"),
    [
        ("pica3", "550 Weimar$4ortg", "550", "field 551", "043"),
        ("pica", "041R $aWeimar$4ortg", "041R", "field 065R", "042B"),
        ("aleph", "550 $s Weimar $4 ortg", "550", "field 551", "043"),
    ],
)
def test_messages_use_the_tags_of_the_dialect(dialect, relation, field, remedy, country):
    records = changed(SOUND[dialect]["person"], relation), changed(SOUND[dialect]["body"], f"-{country}")
    options = "--rules", "format", "--ignore", "gnd-id-missing"
    (wrong,), (missing,) = findings_by_record(records, dialect, *options)
    assert (wrong["field"], wrong["value"], missing["field"]) == (field, "Weimar", country)
    assert remedy in wrong["message"]
    assert f"add field {country}" in missing["message"]


def test_each_wrong_code_of_a_list_is_named():
    (each,) = findings_by_record([changed(SOUND["pica3"]["body"], "012 q;v;y")], "pica3", "--rules", "format")
    assert [finding["value"] for finding in each if finding["rule"] == "code-unknown"] == ["q", "y"]


def test_plain_marc_is_not_held_to_the_format():
    record = (
        "110 2# $a Library | 431 ## $a x | 670 ## $u www.example.org | 024 7# $a 0000000120999105 $2 isni"
    )
    by_dialect = {
        dialect: FORMAT_RULES
        & set(rules_of(findings("-", "--dialect", dialect, "--rules", "format", stdin=typed(record))))
        for dialect in ("marc-gnd", "marc-plain")
    }
    assert by_dialect["marc-gnd"] >= {
        "field-undefined",
        "url-form",
        "subset-missing",
        "identifier-check-digit",
    }
    assert not by_dialect["marc-plain"]


def test_a_deleted_record_is_checked_only_for_its_change():
    (each,) = findings_by_record(["005 Tb1 | 010 zd | 035 gnd/1-2 | 431 x"], "pica3", "--rules", "format")
    assert not each
