"""Dates, notes, punctuation and attributes outside the GND."""

import pytest

from support.graphs import graph, holds, texts

PERSON = "100 1# $a Muster, Anna"


def plain(fields):
    return graph(f"001 1 | {fields}", "marc-plain")


def dates(found):
    names = ("dateOf", "periodOf", "associatedDate")
    return {p.split("#")[-1]: str(o) for _, p, o in found if p.split("#")[-1].startswith(names)}


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("1835-1910.", {"dateOfBirth": "1835", "dateOfDeath": "1910"}),
        ("(1835-1910)", {"dateOfBirth": "1835", "dateOfDeath": "1910"}),
        ("1931-", {"dateOfBirth": "1931"}),
        ("1931-....", {"dateOfBirth": "1931"}),
        ("-450", {"dateOfDeath": "0450"}),
        ("nar. 1889", {"dateOfBirth": "1889"}),
        ("d. ca. 1140", {"dateOfDeath": "[ca. 1140]"}),
        ("1525?-1601", {"dateOfBirth": "[ca. 1525]", "dateOfDeath": "1601"}),
        ("approximately 1525-1601", {"dateOfBirth": "[ca. 1525]", "dateOfDeath": "1601"}),
        ("1837 or 1838-1904", {"dateOfBirth": "[1837/1838]", "dateOfDeath": "1904"}),
        ("1900 January 5-", {"dateOfBirth": "1900-01-05"}),
        ("384-322 B.C.", {"dateOfBirth": "-0384", "dateOfDeath": "-0322"}),
        ("460 B.C.-403", {"dateOfBirth": "-0460", "dateOfDeath": "-0403"}),
        ("63 B.C.-14 A.D.", {"dateOfBirth": "-0063", "dateOfDeath": "0014"}),
        ("active 1600-1620", {"periodOfActivity": "1600-1620"}),
        ("12th-13th cent.", {}),
        ("1564-1616 $x Characters", {}),
    ],
)
def test_a_headings_dates(typed, expected):
    found = plain(f"{PERSON}, $d {typed}")
    assert dates(found) == expected
    assert len(texts(found, "gndx:lifeDates")) == 1


def test_a_heading_gives_only_the_dates_that_no_other_field_does():
    found = plain(f"046 ## $f 1835-11-30 | {PERSON}, $d 1836-1910")
    assert dates(found) == {"dateOfBirth": "1835-11-30", "dateOfDeath": "1910"}
    found = graph(f"{PERSON} $d 1836-1910 | 400 1# $a Feder $d 1836-1910 | 548 ## $a 1835- $4 datl", "marc")
    assert dates(found) == {"dateOfBirth": "1835"}
    assert texts(found, "gndx:lifeDates") == ["1836-1910"]


@pytest.mark.parametrize(
    ("heading", "coded", "expected", "years"),
    [
        (PERSON, "$f 18", {"dateOfBirth": "[18XX]"}, []),
        (PERSON, "$f 196X $g 2001-05", {"dateOfBirth": "[196X]", "dateOfDeath": "2001-05"}, ["2001"]),
        (PERSON, "$f 1525~ $g 16010301", {"dateOfBirth": "[ca. 1525]", "dateOfDeath": "1601-03-01"},
         ["1525", "1601"]),
        (PERSON, "$g 1601?", {"dateOfDeath": "[ca. 1601]"}, ["1601"]),
        (PERSON, "$f [1666,1667]", {"dateOfBirth": "[1666/1667]"}, []),
        (PERSON, "$f -0062 $g 0014", {"dateOfBirth": "-0063", "dateOfDeath": "0014"}, ["-63", "14"]),
        (PERSON, "$f 1964-21", {"dateOfBirth": "[1964-21]"}, []),
        (PERSON, "$s 1850 $t 1860", {"periodOfActivity": "1850-1860"}, ["1850", "1860"]),
        ("110 2# $a Verein", "$s 1850 $t 1860", {"dateOfEstablishment": "1850", "dateOfTermination": "1860"},
         ["1850", "1860"]),
        ("110 2# $a Verein", "$q 1850 $s 1855", {"dateOfEstablishment": "1850", "associatedDate": "1855-"},
         ["1850", "1855"]),
        ("151 ## $a Ort", "$s 1850", {"dateOfEstablishment": "1850"}, ["1850"]),
        ("111 2# $a Tagung", "$s 1850", {"dateOfConferenceOrEvent": "1850"}, ["1850", "1850"]),
        ("130 #0 $a Werk", "$k 1781", {"dateOfProduction": "1781"}, ["1781", "1781"]),
    ],
)  # fmt: skip
def test_coded_dates(heading, coded, expected, years):
    found = plain(f"046 ## {coded} | {heading}")
    assert dates(found) == expected
    assert texts(found, "gndx:startYear") + texts(found, "gndx:endYear") == years
    assert bool(texts(found, "gndx:approximate")) == any(mark in coded for mark in "~?")


@pytest.mark.parametrize(
    ("field", "name"),
    [
        ("100 1# $a Muster, Chr.", "Muster, Chr."),
        ("100 1# $a Muster, Friedr.", "Muster, Friedr."),
        ("100 1# $a Muster, Joh.", "Muster, Joh."),
        ("100 1# $a Muster, Ema., $d 1951-", "Muster, Ema."),
        ("100 1# $a Twain, Mark.", "Twain, Mark"),
        ("100 1# $a Mohr.", "Mohr"),
        ("100 0# $a Ludwig $b XIV.", "Ludwig XIV."),
        ("110 2# $a Muster Co. $b Research Dept. $b Unit 1.", "Muster Co. Research Dept. Unit 1"),
        ("110 2# $a Muster Co.. $b Library.", "Muster Co. Library"),
        ("130 #0 $a Atomic energy review. $p Special issue.", "Atomic energy review. Special issue"),
        ("130 #0 $a Wait... $p Part A.", "Wait... Part A."),
        ("130 #0 $a Sonatas, $m piano, $n no. 1, $r C major", "Sonatas, piano, no. 1 (C major)"),
    ],
)
def test_a_stop_is_neither_cut_nor_doubled(field, name):
    assert texts(plain(field), "gndo:preferredName") == [name]


def test_a_stop_is_not_doubled_in_the_gnd_either():
    assert texts(graph("110 Muster & Co.$bArchiv"), "gndo:preferredName") == ["Muster & Co. Archiv"]


@pytest.mark.parametrize(
    ("dialect", "source", "tag"),
    [
        ("marc-plain", "$b cze", "@cs"),
        ("marc-plain", "", ""),
        ("marc-gnd", "", "@de"),
        ("marc-gnd", "$b fre", "@fr"),
    ],
)
def test_a_note_is_one_text_in_the_language_of_cataloguing(dialect, source, tag):
    found = graph(f"040 ## $a XX-1 {source} | 150 ## $a Park | 680 ## $i See $a Gardens $i too.", dialect)
    holds(found, f'?r gndo:usingInstructions "See Gardens too."{tag}')
    assert len(texts(found, "gndo:usingInstructions")) == 1


def test_an_institutions_note_is_not_german_just_because_it_uses_the_gnds_codes():
    found = graph("001 1 | 003 XX-1 | 075 ## $b s $2 gndgen | 150 ## $a Park | 677 ## $a A garden", "marc")
    holds(found, '?r gndo:definition "A garden" FILTER NOT EXISTS { ?about gndx:outsideGnd true }')


def test_a_biography_with_its_expansion_is_one_text():
    found = plain(f"{PERSON} | 678 0# $a A poet. $b She lived in Ulm.")
    assert texts(found, "gndo:biographicalOrHistoricalInformation") == ["A poet. She lived in Ulm."]


def test_a_682_names_successors_only_in_a_deleted_record():
    fields = "001 1 | 003 XX-1 | 150 ## $a Park | 682 ## $i Changed: $a Gardens $0 (XX-1)2"
    live, deleted = (graph(f"LDR 00000{status}z  a2200000n  4500 | {fields}", "marc") for status in "nx")
    assert texts(live, "skos:changeNote") == texts(deleted, "skos:changeNote") == ["Changed: Gardens"]
    assert texts(live, "dcterms:isReplacedBy") == []
    assert texts(deleted, "dcterms:isReplacedBy") == ["urn:gnd2rdf:XX-1:2"]


def test_a_family_has_no_birth():
    found = plain("100 3# $a Muster (Family : $d 1800-1950 : $c Ulm) | 400 3# $a Musterer family")
    holds(found, "?f a gndo:Family ; gndo:variantNameForTheFamily ?name")
    assert dates(found) == {"periodOfActivity": "1800-1950"}
    assert texts(found, "gndo:preferredName") == ["Muster (Family, Ulm)"]


@pytest.mark.parametrize("kind", "bceg")
def test_a_reference_record_is_no_entity(kind):
    found = plain(
        f"008 000906n| {kind}cannaabn | {PERSON}, $d 1900-1950 | 664 ## $a Search under $b Feder, A."
    )
    holds(found, '?r rdfs:label "Muster, Anna" ; gndx:referenceNote "Search under Feder, A."')
    assert texts(found, "rdf:type") == ["https://w3id.org/gnd2rdf/vocab#ReferenceRecord"]
    assert not dates(found)
    assert not [predicate for predicate in found.predicates() if "ForThe" in predicate]


def test_the_gnds_reference_records_keep_their_class():
    holds(graph("005 Ts1e | 150 Gartenrecht | 260 Garten"), "?r a gndo:SubjectHeading, gndx:ReferenceRecord")


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        (PERSON, "gndo:fieldOfActivity ?a ; gndo:affiliationAsLiteral ?b ; gndo:placeOfBirth ?c"),
        ("110 2# $a Verein", "gndo:fieldOfActivity ?a ; gndo:relatedCorporateBody ?b"),
        ("151 ## $a Ort", "gndo:relatedSubjectHeading ?a ; gndo:relatedPlaceOrGeographicName ?c"),
    ],
)
def test_attributes_get_a_property_that_suits_the_record(heading, expected):
    found = plain(
        f"370 ## $a Ulm $0 (DE-588)4061529-7 $c Peru | 372 ## $a Music | 373 ## $a Choir | {heading}"
    )
    holds(
        found, f"?r {expected} ; gndo:relatedPlaceOrGeographicName [ rdfs:label 'Peru' ] ; ?p gnd:4061529-7"
    )


@pytest.mark.parametrize(
    ("typed", "name", "forename"),
    [
        ("مثال، سمير، $d 1900-1950", "مثال، سمير", "سمير"),
        ("\u202bمثال،\u200f سمير،\u202c $d ١٩٠٠-١٩٥٠.\u200f", "مثال، سمير", "سمير"),
        ("\u200fדוגמה, רן,\u200f $d \u200f1900\u200e-1950\u200f", "דוגמה, רן", "רן"),
        ("\u200fדוגמה\u200f, רן\u200e Ran.\u200f $d 1900-1950", "דוגמה, רן\u200e Ran.", "רן\u200e Ran."),
    ],
)
def test_right_to_left_names_lose_their_joints_and_the_marks_around_them(typed, name, forename):
    found = plain(f"100 1# $a {typed}")
    assert (texts(found, "gndo:preferredName"), texts(found, "gndo:forename")) == ([name], [forename])
    assert dates(found) == {"dateOfBirth": "1900", "dateOfDeath": "1950"}
