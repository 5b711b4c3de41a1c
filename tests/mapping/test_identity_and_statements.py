import pyoxigraph
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnd2rdf.mapping.addresses import address
from gnd2rdf.model.identifiers import has_valid_check_digit

from support.graphs import assert_same, graph, holds, iri, texts


def test_the_three_layouts_of_a_record_agree():
    common = (
        "001 040651053 | 003 DE-101 | 005 20211217172414.0 | 008 880701n | 035 ## $a (DE-588)4065105-8"
        " | 035 ## $z (DE-588)2027981-4 | 040 ## $a DE-101 $9 r:DE-32 | 043 ## $c XA-DE-TH $c XA"
        " | 065 ## $a 16.3 $2 sswd | 083 04 $z 2 $a 432241 $9 d:4 | 151 ## $a Weimar"
    )
    pica3 = graph(
        "001 1250:01-07-88 | 002 9999:17-12-21 17:24:14 | 005 Tg1 | 008 gik | 035 gnd/4065105-8"
        " | 039 gnd/2027981-4 | 043 XA-DE-TH;XA | 065 16.3 | 083 T2--432241$d4 | 151 Weimar"
        " | 451 WE$4abku$vKennzeichen | 797 040651053 | 903 $eDE-101 | 903 $rDE-32"
    )
    current = "042 ## $a gnd1 | 075 ## $b g $2 gndgen | 075 ## $b gik $2 gndspec | 451 ## $a WE $4 abku $w r"
    older = "079 ## $a g $b g $c 1 $v gik | 451 ## $a WE $9 4:abku"
    for layout in (current, older):
        assert_same(graph(f"{common} | {layout} $9 v:Kennzeichen", "marc"), pica3)
    holds(
        pica3,
        "gnd:4065105-8 a gndo:TerritorialCorporateBodyOrAdministrativeUnit, gndo:PlaceOrGeographicName ;"
        'gndo:oldAuthorityNumber "(DE-588)2027981-4" ; owl:sameAs gnd:2027981-4 ; '
        "gndo:geographicAreaCode area:XA ;"
        "gndo:relatedDdcWithDegreeOfDeterminacy4 <http://dewey.info/class/2--432241/> ; wdrs:describedby ["
        'gndx:idn "040651053" ; gndo:descriptionLevel level:1 ; dcatde:maintainer isil:DE-32 ;'
        'dcterms:created "1988-07-01"^^xsd:date ; dcterms:modified "2021-12-17T17:24:14"^^xsd:dateTime ]',
    )


@pytest.mark.parametrize(
    ("fields", "base_uri", "expected"),
    [
        ("001 1662602685 | 003 DE-627 | 035 ## $a (DE-588)11856014x",
         None, "https://d-nb.info/gnd/11856014X"),
        ("001 12 | 079 ## $b s | 024 7# $a http://d-nb.info/gnd/1-2 $2 uri",
         None, "https://d-nb.info/gnd/1-2"),
        ("001 040181189 | 003 DE-101", None, "urn:gnd2rdf:DE-101:040181189"),
        ("001 a b/1 | 003 Sz", "https://example.org/id/", "https://example.org/id/a%20b%2F1"),
        ("001 1 | 010 ## $a sh 85-1234", "https://example.org/",
         "http://id.loc.gov/authorities/subjects/sh85001234"),
    ],
)  # fmt: skip
def test_the_iri(fields, base_uri, expected):
    found = graph(f"{fields} | 150 ## $a Drama", "marc", base_uri=base_uri)
    assert [str(subject) for subject in found.subjects(iri("gndo:preferredName"))] == [expected]


def test_drafts_have_stable_iris_of_their_own():
    drafts = "130 Faust\n500 Goethe, J. W.$4aut1\n\n130 Faust\n500 Lenau, N.$4aut1"
    first, again = (set(graph(drafts).subjects(iri("gndo:preferredName"))) for _ in range(2))
    assert first == again
    assert len(first) == 2
    assert all(subject.startswith("urn:gnd2rdf:") for subject in first)


def test_drafts_that_say_different_things_never_share_an_iri():
    endings = [
        "",
        "678 $bBäcker",
        "678 $bPhysiker",
        "375 m",
        "667 Intern",
        "799 Fremd",
        "400 Mueller$vfalsch",
    ]
    endings += ["400 Mueller", "400 Mueller$Qx", "548 1900$4datl", "548 1900$4datw", "551 Ulm$4ortg$Z1900"]
    found = graph("\n\n".join(f"005 Tp1\n100 Müller, Peter\n{ending}".strip() for ending in endings))
    assert len(set(found.subjects(iri("gndo:preferredName")))) == len(endings)


@pytest.mark.parametrize(
    ("pica", "leader", "change", "deprecated", "replaced", "split"),
    [
        ("008@ $azu | 039I $91$02-4", "x", "Umlenkung $0 (DE-588)2-4", True, 1, 0),
        ("008@ $azd", "d", "Loeschung", True, 0, 0),
        ("008@ $as | 039G $as$91$02-4 | 039G $as$91$03-6", "c",
         "Aufspaltung-ohne-Umlenkung $0 (DE-588)2-4 | 682 ## $i Aufspaltung-ohne-Umlenkung $0 (DE-588)3-6",
         False, 0, 2),
        ("008@ $ap | 039G $ap$91$02-4", "c", "Aufspaltung-mit-Umlenkung $0 (DE-588)2-4", True, 1, 1),
        ("008@ $azu | 039G $ap$91$02-4", "x", "Aufspaltung-mit-Umlenkung $0 (DE-588)2-4", True, 1, 1),
        ("008@ $azd | 039G $as$91$02-4 | 039G $as$91$03-6", "d",
         "Aufspaltung-ohne-Umlenkung $0 (DE-588)2-4 | 682 ## $i Aufspaltung-ohne-Umlenkung $0 (DE-588)3-6",
         True, 0, 2),
    ],
)  # fmt: skip
def test_redirects_deletions_and_splits(pica, leader, change, deprecated, replaced, split):
    found = graph(f"002@ $0Tp | 007K $agnd$01-2 | {pica}", "pica")
    assert bool(texts(found, "owl:deprecated")) == deprecated
    assert len(texts(found, "dcterms:isReplacedBy")) == replaced
    assert len(texts(found, "gndx:splitInto")) == split
    marc = f"LDR 00000{leader}z  a2200000n  4500 | 035 ## $a (DE-588)1-2 | 079 ## $b p | 682 ## $i {change}"
    assert_same(graph(marc, "marc"), found)


@pytest.mark.parametrize(
    ("fields", "wkt"),
    [
        ("agx$dE 011 19 44$eE 011 19 44$fN 050 58 49$gN 050 58 49 | 034 dgx$dE011.329029$fN050.980299",
         "Point ( +011.329029 +050.980299 )"),
        ("agx$dW 070 30 00$eW 070 30 00$fS 033 15 00$gS 033 15 00", "Point ( -070.500000 -033.250000 )"),
        ("dgx$dE1.0$eE2.0$fN4.0$gN3.0", "Polygon (( +001.000000 +003.000000, +002.000000 +003.000000, "
         "+002.000000 +004.000000, +001.000000 +004.000000, +001.000000 +003.000000 ))"),
        ("dgx$dE200.0$fN4.0", None),
    ],
)  # fmt: skip
def test_coordinates(fields, wkt):
    assert texts(graph(f"151 Ort | 034 {fields}"), "geo:asWKT") == ([wkt] if wkt else [])


def test_identifiers_and_notes():
    holds(
        graph(
            "100 Name, A. | 024 isni: 0000 0001 2099 9104 | 024 lokal: 77 | 375 f | 377 ger;lat"
            " | 670 Homepage$uhttp://example.org/a b$c?x=$1 | 670 $uwww.example.org | 672 Die @Braut$f1803"
            " | 677 Begriff | 678 Dichterin | 678 ADB$bGeheimrat | 680 Hinweis"
        ),
        '?p owl:sameAs <https://isni.org/isni/0000000120999104> ; gndx:externalIdentifier "(lokal)77" ;'
        "gndo:gender gender:female ; gndo:languageCode language:ger, language:lat ;"
        'gndx:source [ gndx:urlText "www.example.org" ] ; gndo:homepage ?page ; '
        'gndo:publication "Die Braut" ;'
        'gndx:note [ rdf:value "Die Braut" ; dcterms:date "1803" ], [ gndx:citation "ADB" ] ;'
        'gndo:definition "Begriff"@de ; gndo:usingInstructions "Hinweis"@de ;'
        'gndo:biographicalOrHistoricalInformation "Dichterin"@de, "Geheimrat"@de '
        'FILTER(STR(?page) = "http://example.org/a%20b$c?x=$1")',
    )


@given(st.sampled_from(["http://", "https://example.org/", "http://ex.org:8/?", "http://ü.de#"]), st.text())
def test_an_address_is_a_valid_iri_or_none(start, rest):
    if made := address(start + rest):
        assert pyoxigraph.NamedNode(made[1:-1]).value == made[1:-1]


@pytest.mark.parametrize("number", ["4099339-5", "1-2", "39421-X", "118540238", "11856014X", "1026406420"])
def test_check_digits(number):
    assert [c for c in "0123456789X" if has_valid_check_digit(number[:-1] + c)] == [number[-1]]


def test_the_title_of_a_publication_loses_almas_marks():
    found = graph("035 ## $a (DE-588)1-2 | 100 1# $a Schiller, Friedrich | 672 #0 $a <<Die>> Räuber", "marc")
    assert texts(found, "gndo:publication") == ["Die Räuber"]
