"""For every rule, records that break it and their mended forms. " | " parts the fields."""

# ruff: noqa: E501

from typing import NamedTuple


class Case(NamedTuple):
    rule: str
    field: str
    """The field that the finding names."""
    failing: str
    passing: str
    dialect: str = "pica3"
    """A dialect of typed lines, or `rdf` for what is said of one record in Turtle."""
    rule_set: str = "gnd"


def variant(rule, failing, passing, heading="130 Faust", **options):
    return Case(rule, failing[:3], f"{heading} | {failing}", f"{heading} | {passing}", **options)


def counterpart(rule, heading, field):
    return Case(rule, "130", heading, f"{heading} | {field}")


def rdf(rule, field, failing, passing, kind="gndo:Work"):
    start = f'a {kind} ; gndo:preferredName "Faust" ; '
    return Case(rule, field, start + failing, start + passing, "rdf")


def marc(rule, failing, passing, heading="130 #0 $a Faust", **options):
    return variant(rule, failing, passing, f"075 ## $b u $2 gndgen | {heading}", dialect="marc", **options)


def swiss(rule, failing, passing):
    return variant(rule, failing, passing, "130 #0 $a Bible", dialect="marc", rule_set="nl")


PERSON = "100 Prantl, Carl"
ALEPH_PERSON = {"heading": "100 $p Prantl, Carl", "dialect": "aleph"}
ALEPH_WORK = {"heading": "100 $p Wilde, Oscar $t Salome", "dialect": "aleph"}
NAME = 'gndx:preferredNameEntity [ skosxl:literalForm "Faust" ; gndx:title "Faust" ] ; '
NODE = 'skosxl:literalForm "F" ; gndx:title "F" ; gndx:relationCode "abku"'
DATE = 'gndx:dateStatement [ gndx:relationCode "datj" ;'
ABBREVIATION = f'{NAME}gndo:abbreviatedName "F" ; gndo:variantNameEntity [ a gndx:Abbreviation ; {NODE} ]'

HEADINGS = [
    Case("heading-missing", "130", "005 Tu1 | 430 Faust", "005 Tu1 | 130 Faust"),
    Case("heading-repeated", "130", "130 Faust | 130 Urfaust", "130 Faust | 430 Urfaust"),
    Case("heading-repeated", "130", "130 Faust | 130 Faust", "130 Faust"),
    rdf("heading-repeated", "130", 'gndo:preferredNameForTheWork "Urfaust"', 'gndo:preferredNameForTheWork "Faust"'),
    Case("heading-type", "130", "005 Tp1 | 130 Faust", "005 Tu1 | 130 Faust"),
    Case("heading-type", "100", "005 Tu1 | 100 Prantl, Carl", "005 Tp1 | 100 Prantl, Carl"),
    Case("heading-type", "100", "097 $a p | 100 $p Wilde, Oscar $t Salome", "097 $a u | 100 $p Wilde, Oscar $t Salome", "aleph"),
    Case("name-missing", "130", "005 Tu1 | 130 $gFilm", "005 Tu1 | 130 Otello$gFilm"),
    variant("name-missing", "430 $gFilm", "430 Faust$gFilm"),
    variant("name-missing", "400 $lder Jüngere", "400 $PCarl$lder Jüngere", PERSON),
    variant("surname-and-personal-name", "400 $p Prantl, Karl $P Carolus", "400 $P Carolus", **ALEPH_PERSON),
    variant("title-outside-work", "430 Logik", "400 Prantl, Karl", PERSON),
    variant("title-outside-work", "400 $p Prantl, Karl $t Logik", "400 $p Prantl, Karl", "097 $a p | 100 $p Prantl, Carl", dialect="aleph"),
    variant("title-subfield-in-name", "400 Prantl, Karl$mKlavier", "400 Prantl, Karl", PERSON),
    variant("title-subfield-in-name", "400 Prantl, Karl$f1820", "400 Prantl, Karl", PERSON),
    Case("code-in-heading", "130", "130 Faust$4abku", "130 Faust | 430 F$4abku"),
    variant("surname-comma", "400 Prantl,Karl", "400 Prantl, Karl", PERSON),
]  # fmt: skip

NAME_CODES = [
    variant("name-code-repeated", "430 F$4abku$4nafr", "430 F$4abku"),
    variant("name-code-repeated", "430 F$4abku$4abku", "430 F$4abku"),
    *(variant("name-code-not-allowed", f"430 F$4{wrong}", f"430 F$4{right}")
      for wrong, right in (("pseu", "abku"), ("navo", "nafr"), ("nauv", "nasp"), ("xxxx", "tmzu"))),
    *(variant("name-code-not-allowed", f"400 Blaise, V.$4{wrong}", f"400 Blaise, V.$4{right}", PERSON)
      for wrong, right in (("abku", "nafr"), ("tmzu", "nasp"), ("nauv", "navo"), ("spio", "nawi"), ("aut1", "pseu"))),
    variant("name-code-not-allowed", "400 $PFugger$4abku", "400 $PFugger$4nafr", "008 pif | 100 $PFugger$lFamilie"),
    variant("name-code-not-allowed", "410 DNB$4xxxx", "410 DNB$4abku", "110 Nationalbibliothek"),
    variant("name-code-unusual", "410 DNB$4pseu", "410 DNB$4ngkd", "110 Nationalbibliothek"),
    variant("name-code-unusual", "411 BT$4spio", "411 BT$4nafr", "111 Bibliothekartag"),
    variant("name-code-unusual", "450 EDV$4abku", "450 EDV", "150 Datenverarbeitung"),
    variant("name-code-unusual", "451 Cölln$4tmzu", "451 Cölln$4nswd", "151 Köln"),
    rdf("name-typing", "430", f"{NAME}gndo:variantNameEntity [ a gndx:Abbreviation ; {NODE} ]", ABBREVIATION),
    rdf("name-typing", "430", f'{NAME}gndo:abbreviatedName "F"', ABBREVIATION),
    rdf("name-typing", "430", f"{NAME}gndo:variantNameEntityForTheWork [ {NODE} ]", ABBREVIATION),
]  # fmt: skip

REPEATS = [
    *(Case("subfield-repeated", "130", f"130 Faust${code}1${code}{second}", f"130 Faust${code}1$m1$m2$n1$n2$p1$p2$v1$v2")
      for code in "fhlors" for second in "12"),
    *(variant("subfield-repeated", f"430 F${code}1${code}{second}", f"430 F${code}1$g1$m1$m2$n1$n2$p1$p2$g2$5DE-1$5DE-2")
      for code in "foZ" for second in "12"),
    variant("subfield-repeated", "430 Faust$aUrfaust", "430 Faust | 430 Urfaust"),
    variant("subfield-repeated", "430 $T01$UCyrl$UGrek$Lrus%%Фауст", "430 $T01$UCyrl$Lrus%%Фауст"),
    variant("subfield-repeated", "430 $Leng$Lfre%%F", "430 $Leng%%F"),
    *(variant("subfield-repeated", f"400 $P Carl ${code} 1 ${code} {second}", f"400 $P Carl ${code} 1 $v 1 $v 2", **ALEPH_PERSON)
      for code in "ncd" for second in "12"),
    variant("subfield-repeated", "400 $P Carl $P Carl", "400 $P Carl", **ALEPH_PERSON),
    variant("subfield-repeated", "400 $p Prantl, Karl $p Prantel", "400 $p Prantl, Karl", **ALEPH_PERSON),
    variant("subfield-repeated", "400 Prantl, Karl$cvon$czu", "400 Prantl, Karl$cvon und zu", PERSON),
    variant("subfield-repeated", "400 $p Wilde, O. $t A $t B", "400 $p Wilde, O. $t A $n 1 $n 2 $u A $u B", **ALEPH_WORK),
    variant("subfield-repeated", "400 $p Wilde, O. $p Wilde, Oskar $t A", "400 $P Oscar $n I. $t A $n 1", **ALEPH_WORK),
    marc("subfield-repeated", "400 1# $a Wilde, O. $d 1854 $d 1900 $t A", "400 1# $a Wilde, O. $d 1854-1900 $t A"),
    *(variant("subfield-repeat-disputed", f"430 F${code}1${code}{second}", f"430 F${code}1")
      for code in "hlrs" for second in "12"),
    variant("field-link-repeated", "430 $T01$T02$UGrek%%Φάουστ", "430 $T01$UGrek%%Φάουστ"),
]  # fmt: skip

LEGACY = [
    Case("subdivision-legacy", "130", "130 Türkenbeute$xKarlsruhe", "150 Türkenbeute$xKarlsruhe"),
    variant("subdivision-legacy", "430 Faust$xFilm", "430 Faust$gFilm"),
    variant("subdivision-legacy", "400 Fettmilch, Vinzenz$xAufstand", "450 Frankfurt$xAufstand", "150 Aufstand"),
    Case("arrangement-not-recorded", "130", "130 Aida$oarrangiert", "130 Aida"),
    variant("arrangement-not-recorded", "430 Aida$oarrangiert", "430 Aida"),
    Case("version-outdated", "430", "130 Bibel | 430 Bibel$sÜbersetzung", "130 Bibel$sÜbersetzung"),
    variant("oeb-alternative-outdated", "430 F$vR:ÖB-Alternative", "430 F$vR:EST vor RAK-M 2003"),
    variant("oeb-alternative-outdated", "430 F$vÖB-Alternative", "430 F$vVorlage"),
    Case("migration-remark", "130", "130 Aida$vR:Umsetzung GND aus RAK-M 2003", "130 Aida | 430 A$vR:Ansetzung nach RAK-M 2003"),
]  # fmt: skip

SCRIPTS = [
    variant("script-code", "430 $T01$UCyril$Lrus%%Фауст", "430 $T01$UCyrl$Lrus%%Фауст"),
    variant("script-missing", "430 Фауст", "430 $T01$UCyrl$Lrus%%Фауст"),
    variant("script-missing", "430 פאוסט", "430 Rāhzanān"),
    variant("script-missing", "430 浮士德", "430 Prestuplenie i nakazanie, t︠s︡arʹ"),
    variant("script-missing", "400 حسين, طه", "400 Ḥusain, Ṭāhā | 400 $PʿAlī", PERSON),
    variant("script-missing", "450 λέξις", "450 β-Carotin", "150 Wort"),
    variant("script-superfluous", "430 $T01$UCyrl$Lrus%%Faust", "430 $Lrus%%Faust"),
    variant("script-superfluous", "430 $T01$ULatn%%Faust", "430 Faust"),
    variant("script-superfluous", "400 $T01$UArab$Lara%%$PʿAlī", "400 $T01$UArab$Lara%%$Pعلي", PERSON),
    variant("script-mismatch", "430 $T01$UGrek%%Фауст", "430 $T01$UGrek%%Φάουστ"),
    variant("script-mismatch", "430 $T01$ULatn%%Фауст", "430 $T01$UJpan%%ファウスト"),
    variant("language-missing", "430 $T01$UCyrl%%Фауст", "430 $T01$UGrek%%Φάουστ"),
    variant("language-missing", "400 $U Arab $P علي", "400 $U Jpan $P 渡邊美樹", **ALEPH_PERSON),
    variant("language-code", "430 $Ldeu%%F", "430 $Lger%%F"),
    variant("language-code", "430 F$vISO639: en", "430 F$vISO639: eng"),
    variant("language-code", "377 fra", "377 fre"),
    variant("script-subfield-order", "430 $T01$Lrus$UCyrl%%Фауст", "430 $T01$UCyrl$Lrus%%Фауст"),
    variant("code-case", "430 F$4ABKU", "430 F$4abku"),
    variant("code-case", "430 $T01$Ucyrl$Lrus%%Фауст", "430 $T01$UCyrl$Lrus%%Фауст"),
    variant("code-case", "500 Goethe, Johann$4AUT1", "500 Goethe, Johann$4aut1"),
]

FORM = [
    Case("date-span", "130", "130 Kmen$f1927 - 1929", "130 Kmen$f1927-1929"),
    variant("date-span", "430 Kmen$f1927–1929", "430 Kmen$f1927-"),
    variant("non-sort-mark", "430 Die @Welt der @Bücher", "430 Die @Welt der Bücher"),
    marc("non-sort-mark", "430 #0 $a Welt <<der>> Bücher", "430 #0 $a <<Die>> Welt der Bücher"),
    variant("non-sort-mark-in-part", "430 Faust$pDer @Tragödie Teil", "430 Der @Faust$pDer Tragödie Teil"),
    variant("qualifiers-consecutive", "430 Post$gZeitung$gHof", "430 Post$gZeitung, Hof$pFußnote$gKolumne"),
    variant("institution-code", "430 F$5Stadtbücherei Hof", "430 F$5DE-101$5CH-000001-5$5DLC$5CSt-H$5ZDB-1"),
    variant("validity-without-year", "430 F$Zfrüher", "430 F$Z1974-2025"),
    *(marc("music-subfield-in-411", f"411 2# $a Tagung $t Lieder ${code} X", f"410 2# $a Chor $t Lieder ${code} X")
      for code in "mor"),
    marc("indicators", "430 #4 $a Der Faust", "430 #0 $a <<Der>> Faust"),
    Case("gnd-id-missing", "035", "130 Faust", "035 gnd/4099339-5 | 130 Faust"),
    variant("gnd-id-check-digit", "035 gnd/4099339-4", "035 gnd/4099339-5"),
    variant("gnd-id-check-digit", "035 gnd/118624440", "035 gnd/11862444X"),
    rdf("gnd-id-check-digit", "035", 'gndo:gndIdentifier "118540239"', 'gndo:gndIdentifier "118540238"'),
]  # fmt: skip

ACROSS_FIELDS = [
    counterpart("date-needs-548", "130 Otello$f1986", "548 $c1986$4datj"),
    counterpart("language-needs-377", "130 Faust$lEnglisch", "377 eng"),
    counterpart("medium-needs-382", "130 Sonaten$mKlavier", "382 Klavier"),
    counterpart("number-needs-383", "008 wim | 130 Sonaten$nop. 2", "383 $bop. 2"),
    Case("number-needs-383", "130", "008 wim | 130 Sonaten$n2", "008 wit | 130 Faust$n2"),
    counterpart("key-needs-384", "130 Sonaten$rD-Dur", "384 D-Dur"),
    counterpart("content-type-needs-336", "130 Faust$hGesprochenes Wort", "336 $bspw"),
    counterpart("part-needs-530", "130 Aida$pTriumphmarsch", "530 !...!Aida$4obpa"),
    counterpart("shelfmark-needs-410", "008 wis | 130 Stundenbuch$gBodleiana$nMs. 61", "410 Bodleiana$nMs. 61"),
]  # fmt: skip

ONTOLOGY = [
    variant("domain", "551 Weimar$4ortg", "551 Weimar$4geoa"),
    Case("domain", "548", "110 Verein | 548 1600$4datl", "008 pif | 100 $PFinet$lFamilie | 548 1600$b1800$4datl"),
    rdf("value-kind", "5XX", 'gndo:firstAuthor "Goethe"', "gndo:firstAuthor gnd:118540238"),
    rdf("value-kind", "430", "gndo:variantNameForTheWork gnd:118540238", 'gndo:variantNameForTheWork "F"'),
    rdf("datatype", "548", "gndo:dateOfBirth 1749", 'gndo:dateOfBirth "-0330"^^xsd:gYear', "gndo:Person"),
    rdf("datatype", "548", 'gndo:dateOfDeath "1832-02-30"^^xsd:date', 'gndo:dateOfDeath "1832-03-22"^^xsd:date', "gndo:Person"),
    rdf("datatype", "548", f'{DATE} gndx:startYear "1781" ]', f"{DATE} gndx:startYear 1781 ]"),
    variant("vocabulary-code", "043 XA-QQ", "043 XA-DE"),
    variant("vocabulary-code", "065 99.9", "065 12.2p"),
    variant("entity-code", "008 wxx", "008 wit"),
    variant("end-before-start", "548 1805$b1759$4datl", "548 1759$b1805$4datl", PERSON),
    variant("end-before-start", "548 v322$bv384$4datl", "548 v384$bv322$4datl | 548 v63$b14$4datw", PERSON),
    variant("relation-code-missing", "500 !118540238!Goethe, Johann", "500 !118540238!Goethe, Johann$4aut1"),
    variant("relation-code-missing", "548 $c1781", "548 $c1781$4datj | 380 Drama"),
    variant("relation-code-unknown", "550 Drama$4xxxx", "550 Drama$4obin | 550 Deutsch$4spra"),
    variant("relation-code-unknown", "548 $c1781$4aut1", "548 $c1781$4datj"),
]  # fmt: skip

ALEPH_TITLE = {"heading": "130 $t Aida", "dialect": "aleph"}
NAME_RECORD = "005 Tn3 | 100 Muster, Anna"

SUBFIELDS = [
    *(variant("subfield-undefined", f"430 Urfaust${code}Iran", "430 Urfaust$gIran") for code in "zkbdeitwXC"),
    *(variant("subfield-undefined", f"430 $t Aida ${code} Marsch", "430 $t Aida $u Marsch", **ALEPH_TITLE) for code in "pgzb"),
    variant("subfield-undefined", "430 $a Aida", "430 $t Aida", **ALEPH_TITLE),
    *(marc("subfield-undefined", f"430 #0 $a Aida ${code} Marsch", "430 #0 $a Aida $p Marsch") for code in "uzykdb"),
    *(marc("subfield-undefined", f"430 #0 $a Aida ${code} X", f"430 #0 $a A $4 abku ${code} X") for code in "eiw"),
    variant("subfield-undefined", "400 $p Prantl, Karl $e X", "400 $p Prantl, Karl", **ALEPH_PERSON),
    marc("subfield-undefined", "410 2# $a Chor $z Iran $t Aida", "411 2# $a Tagung $e Chor $n 2 $t Aida"),
    marc("subfield-undefined", "430 #0 $t Aida", "430 #0 $a Aida"),
    marc("subfield-undefined", "430 #0 $a Aida $9 Q:1", "430 #0 $a Aida $9 v:1"),
    marc("subfield-undefined", "400 1# $a Verdi, G. $m Klavier $t Aida", "400 1# $a Verdi, G. $t Aida $m Klavier"),
    marc("subfield-undefined", "400 1# $a Verdi, G. $t Aida $z Iran", "400 1# $a Verdi, G. $t Aida $g Iran"),
    *(Case("subfield-undefined", "130", f"130 Faust${part}", f"130 Faust | 430 F${part}") for part in ("5DE-101", "Z1990", "Lger")),
    Case("subfield-undefined", "130", "130 $T01%%Faust", "130 Faust"),
    Case("subfield-undefined", "130", "130 Faust$zIran", "151 Iran$zNord"),
    Case("subfield-undefined", "100", "100 Prantl, Carl$5DE-101", f"{PERSON} | 400 Prantl, K.$5DE-101"),
    *(variant("subfield-undefined", f"400 Prantl, Karl${code}X", "400 Prantl, Karl$vX", PERSON) for code in "bzq"),
    *(variant("subfield-undefined", f"400 $p Prantl, Karl ${code} X", "400 $p Prantl, Karl $c X", **ALEPH_PERSON) for code in "bz"),
    variant("subfield-undefined", "400 $a Prantl, Karl", "400 $p Prantl, Karl", **ALEPH_PERSON),
    variant("subfield-undefined", "400 1# $a Lewis, C. $q Clive", "400 1# $a Lewis, C. $c Sir", "075 ## $b p $2 gndgen | 100 1# $a Lewis, Clive", dialect="marc"),
    variant("script-separator", "430 $T01$UCyrl$LrusФауст", "430 $T01$UCyrl$Lrus%%Фауст"),
    variant("script-separator", "430 $T01$UGrekΦάουστ", "430 $T01$UGrek%%Φάουστ"),
    variant("script-separator", "430 $Leng%F", "430 $Leng%%100% F"),
    variant("script-separator", "700 $T01$UCyrl$LrusПрантль, Карл", "700 $T01$UCyrl$Lrus%%Прантль, Карл", PERSON),
    variant("script-separator", "430 $U Cyrl $L rus%%Фауст", "430 $U Cyrl $L rus $t Фауст", **ALEPH_TITLE),
    *(variant("non-sort-mark-unclosed", f"430 $t {marked} Faust", "430 $t <<Der>> Faust", **ALEPH_TITLE) for marked in ("<<Der", "Der>>", "<<Der>")),
    variant("non-sort-mark-unclosed", "400 $p Prantl, Karl <<von", "400 $p Prantl, Karl <<von>>", **ALEPH_PERSON),
    marc("non-sort-mark-unclosed", "430 #0 $a \x98Der Faust", "430 #0 $a \x98Der\x9c Faust"),
    variant("non-sort-mark-foreign", "430 <<Der>> Faust", "430 Der @Faust"),
    variant("non-sort-mark-foreign", "430 \x98Der\x9c Faust", "430 Faust$v<<sic>>"),
    variant("non-sort-mark-foreign", "400 Prantl, Karl <<von>>", "400 Prantl, Karl$cvon", PERSON),
    variant("non-sort-mark-foreign", "430 $t Der @Faust", "430 $t Faust@Schule", **ALEPH_TITLE),
    marc("non-sort-mark-foreign", "430 #0 $a L'@amour", "430 #0 $a Faust @ home"),
    marc("non-sort-mark-foreign", "430 #0 $a ¬Der¬ Faust", "430 #0 $a <<Der>> Faust"),
]  # fmt: skip

TYPES = [
    *(variant("name-kind", f"{tag} Urfaust", "430 Urfaust") for tag in ("400", "410", "411", "450", "451")),
    variant("name-kind", "400 $p Wilde, Oskar", "400 $p Wilde, Oskar $t Salome", **ALEPH_WORK),
    marc("name-kind", "400 1# $a Goethe, J. W.", "400 1# $a Goethe, J. W. $t Faust"),
    variant("name-kind", "410 Verlag Prantl", "400 Prantl, Karl", PERSON),
    variant("name-kind", "400 Prantl, Karl", "410 Prantl AG", "110 Verlag Prantl"),
    variant("name-kind", "410 Weimar$bRat", "410 Weimar$bRat$4spio", "151 Weimar"),
    *(Case("name-kind", "410", "130 Codex | 410 Bodleiana$nMs. 1", f"{sign} | 130 Codex | 410 Bodleiana$nMs. 1")
      for sign in ("008 wis", "008 wil", "380 Handschrift", "380 !040232875!", "380 !...!Musikhandschrift")),
    Case("name-kind", "410", "130 Codex$nMs. 1 | 410 Bodleiana$nMs. 1", "130 Codex$gBodleiana$nMs. 1 | 410 Bodleiana$nMs. 1"),
    variant("name-kind", "451 Oxford", "410 Bodleiana$nMs. 1", "008 wis | 130 Codex"),
    *(Case("entity-code-type", "008", f"005 T{letter}1 | 008 {wrong} | {heading}", f"005 T{letter}1 | 008 {right} | {heading}")
      for letter, wrong, right, heading in (
          ("u", "piz", "wit", "130 Faust"), ("u", "wit;piz", "wit;wim", "130 Faust"), ("u", "wit;szz", "wit", "130 Faust"),
          ("p", "kiz", "pif", PERSON), ("p", "piz;szz", "pxl;szz", PERSON), ("b", "gik", "kio", "110 Rat"),
          ("f", "kiz", "vif", "111 Tagung"), ("g", "szz", "gxz;szz", "151 Atlantis"), ("s", "gib", "szz", "150 Turm"))),
    *(Case("entity-code-type", "008", f"008 {code} | {NAME_RECORD}", NAME_RECORD) for code in ("piz", "pik", "wit")),
    Case("entity-code-type", "093", "093 $a piz | 097 $a u | 130 $t Faust", "093 $a wit | 097 $a u | 130 $t Faust", "aleph"),
    marc("entity-code-type", "075 ## $b piz $2 gndspec", "075 ## $b wit $2 gndspec"),
    *(Case("undifferentiated-name", field[:3], f"{NAME_RECORD} | {field}", f"005 Tp3 | 100 Muster, Anna | {field}")
      for field in ("548 1900$b1950$4datl", "551 Weimar$4ortg", "375 f", "500 Muster, Berta$4pseu")),
    rdf("undifferentiated-name", "005", "a gndo:Pseudonym", "a gndo:Person", "gndo:UndifferentiatedPerson"),
]  # fmt: skip

DATES = [
    *(variant("date-impossible", f"548 $c{wrong}$4datz", f"548 $c{right}$4datz", PERSON)
      for wrong, right in (("31.02.1832", "29.02.1832"), ("29.02.1900", "29.02.2000"), ("29.2.1833", "29.02.1700"),
                           ("31.04.1832", "31.05.1832"), ("01.13.1832", "XX.12.1832"), ("32.01.v44", "15.03.v44"),
                           ("00.01.1832", "XX.XX.1832"), ("13.1832", "12.1832"))),
    variant("date-impossible", "548 28.08.1749$b31.02.1832$4datx", "548 28.08.1749$b28.02.1832$4datx", PERSON),
    marc("date-impossible", "548 ## $a 30.02.1800-1832 $4 dats", "548 ## $a ca. 15.000 v. Chr. $4 dats"),
    variant("date-impossible", "430 Vertrag$f31.11.1648", "430 Vertrag$f24.10.1648"),
    variant("end-before-start", "548 28.08.1832$b22.03.1832$4datx", "548 28.08.1832$b28.08.1832$4datx", PERSON),
    variant("end-before-start", "548 28.08.1832$bXX.03.1832$4datx", "548 28.08.1832$bXX.08.1832$4datx", PERSON),
    variant("end-before-start", "548 28.08.v44$b15.03.v44$4datx", "548 15.03.v44$b28.08.v44$4datx", PERSON),
    variant("end-before-start", "548 1832$4datl | 548 $b1749$4datl", "548 1749$4datl | 548 $b1832$4datl", PERSON),
    variant("end-before-start", "548 05.10.1990$b03.10.1990$4datv", "548 03.10.1990$b05.10.1990$4datv", "111 Tagung"),
    variant("end-before-start", "548 XX.10.1990$bXX.09.1990$4datv", "548 05.10.1990$bXX.10.1990$4datv", "111 Tagung"),
    rdf("end-before-start", "548", 'gndo:dateOfBirth "1832-08-28"^^xsd:date ; gndo:dateOfDeath "1832-03-22"^^xsd:date',
        'gndo:dateOfBirth "1832-08-28"^^xsd:date ; gndo:dateOfDeath "1832"^^xsd:gYear', "gndo:Person"),
]  # fmt: skip

VALUES = [
    *(Case(rule, "130", f"{heading} | {wrong}", f"{heading} | {right}") for rule, heading, wrong, right in (
        ("date-needs-548", "130 Ordnung$f1559", "548 $c1995$4datj", "548 $c1995$4datj | 548 $c1559$4dats"),
        ("date-needs-548", "130 Ordnung$f1559", "548 1560$b1570$4datj", "548 1550$b1560$4datj"),
        ("date-needs-548", "130 Kmen$f1927-1929", "548 1927$b1935$4datj", "548 1927$b1929$4datj"),
        ("date-needs-548", "130 Codex$f1559", "548 $c01.02.1558$4dats", "548 $d16. Jh.$4dats"),
        ("language-needs-377", "130 Faust$lEnglisch", "377 ger", "377 ger;eng"),
        ("language-needs-377", "130 Faust$lGriechisch", "377 lat", "377 grc"),
        ("language-needs-377", "130 Faust$lDeutsch", "377 eng", "377 ger"),
        ("key-needs-384", "130 Sonaten$rD-Dur", "384 d-Moll", "384 D-Dur"),
        ("key-needs-384", "130 Sonaten$rEs-Dur", "384 !...!E-Dur", "384 !040000000!"),
        ("number-needs-383", "008 wim | 130 Sonaten$nop. 27$nNr. 2", "383 $bop. 13", "383 $bop. 27"),
    )),
    Case("date-needs-548", "130", "130 $t Otello $f 1986 | 548 $a 1968 $4 datj", "130 $t Otello $f 1986 | 548 $a 1986 $4 datj", "aleph"),
    Case("shelfmark-needs-410", "130", "130 Codex$gBodleiana$nMs. 61 | 380 Handschrift", "130 Codex$gZeitschrift$n61 | 380 Zeitschrift"),
    variant("display-relevance", "550 !...!Zeitschrift$4obin$X1", "550 !...!Zeitschrift$4obin | 551 Prag$4geoa$X1", "130 Kmen$gZeitschrift"),
    variant("display-relevance", "551 $g Paris $4 geoa $X 1", "551 $g Paris $4 geoa", "130 $t Revue $h Zeitschrift, Paris", dialect="aleph"),
    Case("display-relevance", "551", "130 Post$gHof | 551 Hof$4geoa$X1", "110 Post$gHof | 551 Hof$4orta$X1"),
]  # fmt: skip

ENCODING = [
    variant("encoded-twice", "400 MÃ¼ller, Karl", "400 Müller, Karl", PERSON),
    variant("encoded-twice", "400 Mu\u00cc\u02c6ller, Karl", "400 IRMÃ, João", PERSON),
    variant("encoded-twice", "670 Ð¤Ð°Ñ\u0192Ñ\u0081Ñ\u201a", "670 „Fuß“, «CAFÉ», náš"),
    variant("encoded-twice", "678 $b1900â€“1910", "678 $b1900–1910"),
    rdf("encoded-twice", "", 'gndo:variantName "RÃ¤uber"', 'gndo:variantName "Räuber"'),
]

RULE_SETS = [
    *(variant("script-subfields-in-work", failing, "430 Faust$vISO639: rus", rule_set="gnd-older")
      for failing in ("430 $T01$UCyrl$Lrus%%Фауст", "430 $Leng%%F", "430 $T01%%F")),
    variant("non-latin-title", "430 Фауст", "430 Rāhzanān", rule_set="gnd-older"),
    variant("script-missing", "400 Прантль, Карл", "400 $T01$UCyrl$Lrus%%Прантль, Карл", PERSON, rule_set="gnd-older"),
    variant("language-missing", "400 $T01$UCyrl%%Прантль", "400 $T01$UCyrl$Lrus%%Прантль", PERSON, rule_set="gnd-older"),
    swiss("nl-indicators", "430 14 $a The Bible", "430 #4 $a The Bible"),
    swiss("nl-subfield-undefined", "430 #0 $a Bibel $b Teil", "430 #0 $a Bibel $p Teil"),
    *(swiss("nl-subfield-repeated", f"430 #0 $a Bibel ${once} a ${once} {second}", f"430 #0 $a Bibel ${many} a ${many} b")
      for once, many in zip("afghilorstw6", "dkmnpvxyz8dk", strict=True) for second in "ab"),
]  # fmt: skip

CASES = [*HEADINGS, *NAME_CODES, *REPEATS, *LEGACY, *SCRIPTS, *FORM, *ACROSS_FIELDS, *ONTOLOGY]
CASES += [*SUBFIELDS, *TYPES, *DATES, *VALUES, *ENCODING, *RULE_SETS]
