"""Which IRI a link, a mapping or an identifier gets."""

import pytest

from support.graphs import graph, holds, iri, texts, unmapped

LCSH = "http://id.loc.gov/authorities/subjects/sh85003425"
BASE = "https://archive.example/id/"


@pytest.mark.parametrize("base_uri", [None, BASE])
@pytest.mark.parametrize(
    "agency", ["003 XX-1", "040 ## $a XX-1", "035 ## $a (XX-1){}", "003 XX-1 | 075 ## $b p $2 gndgen"]
)
def test_a_link_within_the_agency_is_the_iri_that_the_target_gets(agency, base_uri):
    first, second = (f"001 {number} | {agency.format(number)} | 100 1# $a Muster" for number in ("p1", "p 2"))
    found = graph(f"{first} | 500 1# $0 (XX-1)p 2 $4 bezf\n\n{second}, Peter", "marc", base_uri=base_uri)
    holds(found, '?anna gndo:familialRelationship [ gndo:preferredName "Muster, Peter" ]')


@pytest.mark.parametrize(
    ("link", "target"),
    [
        ("$0 (DE-588)4019286-6", "https://d-nb.info/gnd/4019286-6"),
        ("$1 http://d-nb.info/gnd/4019286-6/about", "https://d-nb.info/gnd/4019286-6"),
        ("$0 (DLC)sh 85-3425", LCSH),
        ("$0 (uri) https://id.loc.gov/authorities/subjects/sh85003425.html", LCSH),
        ("$0 http://lccn.loc.gov/sh85003425", LCSH),
        ("$0 http://example.org/page $0 (DLC)sh85003425", LCSH),
        ("$0 (DNLM)D004324", "http://id.nlm.nih.gov/mesh/D004324"),
        ("$0 (isni)0000 0001 2345 6789", "https://isni.org/isni/0000000123456789"),
        ("$1 https://www.wikidata.org/wiki/Q5879", "http://www.wikidata.org/entity/Q5879"),
        ("$0 (XX-1)t2", "urn:gnd2rdf:XX-1:t2"),
        ("$0 (YY)7 $0 http://example.org/7", "http://example.org/7"),
    ],
)
def test_a_link_resolves_alike_in_5xx_and_7xx(link, target):
    fields = f"001 t1 | 003 XX-1 | 150 ## $a Park | 550 ## $a Garten {link} | 750 #7 $a Garden {link}"
    found = graph(fields, "marc")
    assert texts(found, "gndo:relatedSubjectHeading") == texts(found, "skos:closeMatch") == [target]
    assert unmapped(fields, "marc") == {}


@pytest.mark.parametrize("number", ["(YY)7", "7", "(DLC)nonsense", "(DE-588)none"])
def test_an_unknown_number_is_kept_as_text_and_counted(number):
    fields = f"001 t1 | 150 ## $a Park | 550 ## $a Garten $0 {number} | 750 #7 $a Garden $0 {number}"
    assert texts(graph(fields, "marc"), "gndx:identifier") == [number, number]
    assert unmapped(fields, "marc") == {"550 $0": 1, "750 $0": 1}


def test_a_union_catalogues_number_for_a_gnd_record_is_no_iri():
    fields = "001 1 | 003 DE-627 | 035 ## $a (DE-588)1-2 | 130 #0 $a Werk | 380 ## $0 (DE-627)106 $a Drama"
    holds(
        graph(fields, "marc"),
        '?w gndo:formOfWorkAndExpression [ rdfs:label "Drama" ; gndx:identifier "(DE-627)106" ]',
    )


@pytest.mark.parametrize(
    ("dialect", "fields"),
    [
        ("pica", "002@ $0Tpv | 028A $aMuster | 028R $91620$VTpv1$7gnd/118607588$AMuster$DBerta$4bezf"),
        ("pica", "028A $aMuster | 028R $91620$6gnd/118607588$AMuster$DBerta$4bezf"),
        ("pica", "028A $aMuster | 028R $0118607588$aMuster$dBerta$4bezf"),
        ("aleph", "100 $p Muster | 500 $p Muster, Berta $4 bezf $1 (DE-588)118607588"),
        ("marc", "100 1# $a Muster | 500 1# $a Muster, Berta $4 bezf $9 (DE-588)118607588"),
    ],
)
def test_other_catalogues_links_to_the_gnd(dialect, fields):
    found = graph(fields, dialect, link_labels=True)
    holds(found, '?p gndo:familialRelationship gnd:118607588 . gnd:118607588 rdfs:label "Muster, Berta"')


@pytest.mark.parametrize(
    ("scheme", "spellings", "expected"),
    [
        ("isni", ["0000 0001 2345 678x", "0000-0001-2345-678X", "ISNI 000000012345678X",
                  "isni.org/000000012345678X", "http://www.isni.org/isni/000000012345678X"],
         "https://isni.org/isni/000000012345678X"),
        ("ORCID", ["0000000218250097", "orcid.org/0000-0002-1825-0097",
                   "http://orcid.org/0000-0002-1825-0097/"],
         "https://orcid.org/0000-0002-1825-0097"),
        ("lccn", ["sh 85003425", "SH85-3425", "https://lccn.loc.gov/sh85003425"], LCSH),
        ("lccn", ["n  79-3362", "https://id.loc.gov/rwo/agents/n79003362"],
         "http://id.loc.gov/rwo/agents/n79003362"),
    ],
)  # fmt: skip
def test_an_identifier_has_one_iri_however_it_is_typed(scheme, spellings, expected):
    for typed in spellings:
        assert texts(graph(f"100 Muster | 024 {scheme}: {typed}"), "owl:sameAs") == [expected], typed


@pytest.mark.parametrize(
    ("code", "properties"),
    [
        ("BM", {"gndo:broaderMapping", "skos:broadMatch"}),
        ("http://www.w3.org/2004/02/skos/core#narrowMatch", {"skos:narrowMatch"}),
        ("https://d-nb.info/standards/elementset/gnd#exactEquivalence",
         {"gndo:exactEquivalence", "skos:exactMatch"}),
        ("http://www.w3.org/2002/07/owl#sameAs", {"owl:sameAs"}),
    ],
)  # fmt: skip
def test_a_stated_mapping_relation_is_kept(code, properties):
    found = graph(f"001 1 | 150 ## $a Park | 750 #7 $0 (DE-588)1-2 $4 {code}", "marc")
    assert set(found.predicates(None, iri("gnd:1-2"))) == set(map(iri, {*properties, "gndx:target"}))


@pytest.mark.parametrize(
    ("heading", "field", "name"),
    [
        ("150", "550 ## $w h", "gndo:narrowerTermGeneral"),
        ("151", "551 ## $w hnnn", "gndo:narrowerTermPartitive"),
        ("110", "510 2# $w h", "gndx:narrower"),
        ("110", "510 2# $w t", "gndo:hierarchicalSuperiorOfTheCorporateBody"),
        ("150", "550 ## $w g $4 xyz", "gndo:broaderTermGeneral"),
        ("150", "550 ## $4 http://www.w3.org/2004/02/skos/core#narrower", "gndo:narrowerTermGeneral"),
        (
            "150",
            "550 ## $4 http://d-nb.info/standards/elementset/gnd#broaderTermGeneric",
            "gndo:broaderTermGeneric",
        ),
    ],
)
def test_the_relation_by_its_w_or_by_the_address_in_its_4(heading, field, name):
    found = graph(f"001 1 | {heading} ## $a Name | {field} $0 (DE-588)1-2", "marc-plain")
    assert set(found.predicates(None, iri("gnd:1-2"))) - {iri("gndx:target")} == {iri(name)}


def test_an_address_alone_types_a_name_and_a_date():
    gndo = "https://d-nb.info/standards/elementset/gnd#"
    fields = f"110 2# $a Verein | 410 2# $a V $4 {gndo}abbreviatedNameForTheCorporateBody"
    found = graph(f"{fields} | 548 ## $a 1900- $4 {gndo}dateOfEstablishmentAndTermination", "marc")
    holds(found, '?b gndo:abbreviatedName "V" ; gndo:dateOfEstablishment "1900"')


def test_no_iri_is_invented_in_anothers_namespace():
    fields = (
        "001 1 | 024 7# $a none $2 orcid | 040 ## $a Some Library | 043 ## $c no $c zz"
        " | 065 ## $a 99.9 $2 sswd | 083 04 $a Fiction | 100 1# $a Muster, Anna | 375 ## $a F $a other"
        " | 377 ## $a Elvish"
    )
    found = graph(fields, "marc")
    outside = {
        str(o) for p, o in found.predicate_objects() if str(o).startswith("http") and p != iri("rdf:type")
    }
    assert outside == {str(iri("area:XA-NO")), str(iri("gender:female"))}
    holds(
        found, '?p gndo:gender [ rdfs:label "other" ] ; wdrs:describedby [ dcterms:creator "Some Library" ]'
    )
    assert unmapped(fields, "marc") == dict.fromkeys(
        ("024 $a", "043 $c", "065 $a", "083 $a", "375 $a", "377 $a"), 1
    )


def test_an_unlinked_person_has_name_parts_but_is_no_name():
    holds(
        graph("100 Muster, Anna | 500 Muster, Berta$cvon$lGräfin$4bezf$X1"),
        '?p gndo:familialRelationship ?t ; gndx:relation [ gndx:target ?t ; gndx:displayRelevance "1" ] .'
        '?t gndx:targetName [ gndo:forename "Berta" ; gndo:prefix "von" ; gndo:nameAddition "Gräfin" ]'
        "FILTER NOT EXISTS { ?t gndo:surname ?name }",
    )


def test_what_the_gnd_generates_from_a_code_is_counted_where_there_is_no_code():
    fields = "150 ## $a Park | 550 ## $w g $i Siehe $a Garten | 550 ## $w r $i Oberbegriff $a Anlage $4 obal"
    assert unmapped(fields, "marc-gnd") == {"550 $w": 1, "550 $i": 1}
