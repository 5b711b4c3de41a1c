"""Each kind of example in the Aleph guides for 130 and 400, and in the Swiss National Library's for 430."""

import pytest

from support.graphs import assert_same, graph, holds, texts, unmapped


@pytest.mark.parametrize(
    ("aleph", "pica3"),
    [
        ("100 $p Prantl, Carl <<von>> | 400 $p Prantl, Karl <<von>> $v Meyer $4 nafr",
         "100 Prantl, Carl$cvon | 400 Prantl, Karl$cvon$vMeyer$4nafr"),
        ("100 $P Klemens $n XII. $c Papst $d 1652-1740 | 400 $p Grape, Zacharias $c der Jüngere",
         "100 $PKlemens$nXII.$lPapst | 548 1652$b1740$4datl | 400 Grape, Zacharias$lder Jüngere"),
        ("100 $P Watanabe Miki | 400 $U Jpan $P 渡邊美樹 | 400 $U Cyrl $L rus $p Боброва, Юлия",
         "100 $PWatanabe Miki | 400 $T01$UJpan%%$P渡邊美樹 | 400 $T01$UCyrl$Lrus%%Боброва, Юлия"),
        ("100 $p Wilde, Oscar $t <<The>> young king"
         " | 400 $p Wilde, Oscar $t Der junge König $v R:ÖB-Alternative"
         " | 500 $p Wilde, Oscar $4 aut1 $9 (DE-588)...",
         "130 The @young king | 430 Der junge König$vR:ÖB-Alternative | 500 !...!Wilde, Oscar$4aut1"),
        ("130 $t <<Die>> deutsche Woche $h Zeitung, München $f 1951 $u Norddeutsche Ausgabe",
         "130 Die @deutsche Woche$gZeitung, München$f1951$pNorddeutsche Ausgabe"),
        ("130 $t Faust $H Text $l Englisch $s Übersetzung | 548 $a 1927-1929 $4 datj",
         "130 Faust$hText$lEnglisch$sÜbersetzung | 548 1927$b1929$4datj"),
        ("093 $a wis | 095 $a 1 | 097 $a u | 098 $a s | 130 $t Stundenbuch $h Bodleian Library $n Ms. 61"
         " | 380 $a Handschrift | 410 $k Pembroke College $b Library $n Ms. 221",
         "005 Tu1 | 008 wis | 011 s | 130 Stundenbuch$gBodleian Library$nMs. 61 | 380 Handschrift"
         " | 410 Pembroke College$bLibrary$nMs. 221"),
        ("150 $s Fettmilch-Aufstand | 400 $p Fettmilch, Vinzenz $x Aufstand"
         " | 451 $g Frankfurt, Main $x Aufstand"
         " | 550 $s Kolumne $h Journalismus $4 obin",
         "150 Fettmilch-Aufstand | 400 Fettmilch, Vinzenz$xAufstand | 451 Frankfurt, Main$xAufstand"
         " | 550 Kolumne$gJournalismus$4obin"),
        ("043 $a XA-DE $a XA-FR | 110 $k Verein | 548 $a 1900 $b 1950 $4 datb",
         "043 XA-DE;XA-FR | 110 Verein | 548 1900$b1950$4datb"),
        ("130 $t Türkenbeute $x Karlsruhe | 260 $a Sammlung", "130 Türkenbeute$xKarlsruhe | 260 Sammlung"),
    ],
)  # fmt: skip
def test_aleph_says_what_pica_says(aleph, pica3):
    assert_same(graph(aleph, "aleph"), graph(pica3))


def test_an_aleph_link_has_the_gnd_id():
    found = graph("130 $t Otello | 500 $p Verdi, Giuseppe $t Otello $4 rela $9 (DE-588)300162634", "aleph")
    holds(found, "?w gndo:relatedWork gnd:300162634")


@pytest.mark.parametrize(
    ("field", "name", "node"),
    [
        ("#4 $a The Grandes familles", "The Grandes familles", 'gndx:sortForm "Grandes familles"'),
        ("#4 $a Hē Kainē", "Hē Kainē", 'gndx:sortForm "Kainē"'),
        ("#0 $a Thémis. $p Gestion", "Thémis. Gestion", 'gndx:title "Thémis" ; gndx:part "Gestion"'),
        ("#0 $a Bible $x Influence $y Middle Ages", "Bible / Influence / Middle Ages",
         'gndx:subdivision "Influence" ; gndx:chronologicalSubdivision "Middle Ages"'),
        ("#0 $a Bible $v Atlases", "Bible / Atlases", 'gndx:formSubdivision "Atlases"'),
        ("#0 $a Koran $z Iran", "Koran / Iran", 'gndx:geographicSubdivision "Iran"'),
        ("#0 $a Vertrag $d (1919). $k Auszüge. $t Anhang $i Siehe auch:", "Vertrag (1919). Auszüge. Anhang",
         'gndx:treatyDate "1919" ; gndx:formSubheading "Auszüge" ; gndx:workTitle "Anhang" ;'
         'gndx:relationshipInformation "Siehe auch"'),
        ("#0 $w a $a Bulletin", "Bulletin", 'a gndx:EarlierName ; gndx:controlSubfield "a"'),
        ("#0 $w bnnn $a Bulletin", "Bulletin", "a gndx:LaterName"),
        ("#0 $w d $a NZZ", "NZZ", "a gndx:Abbreviation"),
    ],
)  # fmt: skip
def test_a_plain_marc_430(field, name, node):
    found = graph(f"130 ## $a Titel | 430 {field}", "marc")
    holds(found, f'?w gndo:variantNameForTheWork "{name}" ; gndo:variantNameEntity [ {node} ]')


def test_a_430_under_a_name_and_title_heading():
    holds(
        graph(
            "100 1# $a Lewis, C. S. $q (Clive Staples), $d 1898-1963. $t Narnia | 430 #0 $a Chronicles",
            "marc",
        ),
        '?w a gndo:Work ; gndo:preferredName "Narnia" ; gndo:variantNameForTheWork "Chronicles" ;'
        'gndx:preferredNameEntity [ gndx:creatorName "Lewis, C. S. (Clive Staples)" ]',
    )


@pytest.mark.parametrize(
    ("field", "name"),
    [
        ("100 1# $a Twain, Mark, $d 1835-1910.", "Twain, Mark"),
        ("100 0# $a Sting $c (Musician)", "Sting (Musician)"),
        ("110 2# $a Apple Computer, Inc.", "Apple Computer, Inc."),
        ("111 2# $a Olympic Games $n (11th : $d 1936 : $c Berlin, Germany)",
         "Olympic Games (11th : 1936 : Berlin, Germany)"),
        ("151 ## $a Clayton, Del.", "Clayton, Del."),
    ],
)  # fmt: skip
def test_joining_punctuation_goes_and_that_of_abbreviations_stays(field, name):
    assert texts(graph(field, "marc"), "gndo:preferredName") == [name]


@pytest.mark.parametrize(
    "field", ["148 ## $a 1900-1999", "155 ## $a Operas", "180 ## $x History", "185 ## $v Maps"]
)
def test_headings_that_the_gnd_lacks_are_subject_headings(field):
    assert texts(graph(field, "marc"), "gndo:preferredNameForTheSubjectHeading") == [field[10:]]


def test_an_880_is_the_field_that_it_names_in_another_script():
    found = graph(
        "100 1# $6 880-01 $a Tolstoy, Leo | 880 1# $6 100-01/(N $a Толстой, Лев | "
        "880 1# $6 400-00/Hebr/r $a טולסטוי",
        "marc",
    )
    assert texts(found, "gndo:preferredName") == ["Tolstoy, Leo"]
    assert texts(found, "gndo:originalScriptNameOfThePerson") == ["Толстой, Лев"]
    assert texts(found, "gndx:script") == ["Cyrl", "Hebr"]


def test_a_library_of_congress_record_has_its_own_iri_and_no_gnd_licence():
    found = graph(
        "010 ## $a n  79021164 | 024 7# $a 118624822 $2 gnd | 046 ## $f 1835-11-30 $g 1910 | "
        "100 1# $a Twain, Mark"
        " | 374 ## $a Authors | 500 1# $w nnnc $a Clemens, Samuel $0 (DLC)n 93099439",
        "marc",
    )
    holds(
        found,
        "<http://id.loc.gov/authorities/names/n79021164> owl:sameAs gnd:118624822 ; "
        'gndo:dateOfDeath "1910"^^xsd:gYear ;'
        'gndo:dateOfBirth "1835-11-30"^^xsd:date ; gndo:professionOrOccupationAsLiteral "Authors" ;'
        "gndo:relatedPerson <http://id.loc.gov/authorities/names/n93099439> ; "
        "wdrs:describedby [ gndx:outsideGnd true ]",
    )
    assert not texts(found, "dcterms:license") + texts(found, "gndo:gndIdentifier")


@pytest.mark.parametrize("tag", ["100", "384", "400", "430", "500", "548", "682", "700", "880"])
def test_a_field_without_subfields_is_counted_and_gives_nothing(tag):
    heading = '<datafield tag="150"><subfield code="a">Park</subfield></datafield>'
    record = f'<record>{heading}<datafield tag="{tag}"/></record>'
    assert unmapped(record, "marc") == {tag: 1}
    assert len(graph(record, "marc")) == len(graph("150 ## $a Park", "marc"))
