from support.graphs import assert_same, graph

PERSON = """
    035 ## $a (DE-588)1-2 | 075 ## $b pik $2 gndspec | 100 1# $a Goethe, Johann
    400 1# $a Göthe, J. $4 pseu $9 v:ADB | 400 1# $a Goethe, Johann | 548 ## $a 1749- $4 datl | 670 ## $a ADB
    500 1# $0 (DE-588)2-4 $a Vater $4 bezf $9 v:Vater | 500 1# $0 (DE-588)3-6 $a Vetter $4 bezf $9 v:Cousin
    550 ## $0 (DE-588)4-8 $a Jurist $4 berc | 550 ## $0 (DE-588)5-X $a Maler $4 beru
"""
ABOUT = """
    gnd:1-2 gndo:gndIdentifier "1-2" ; wdrs:describedby <https://d-nb.info/gnd/1-2/about> .
    <https://d-nb.info/gnd/1-2/about> dcterms:license <http://creativecommons.org/publicdomain/zero/1.0/> .
"""


def test_dnb_person():
    assert_same(
        graph(PERSON, "marc", profile="dnb"),
        ABOUT
        + """
        gnd:1-2 a gndo:RoyalOrMemberOfARoyalHouse ; gndo:preferredNameForThePerson "Goethe, Johann" ;
            gndo:preferredNameEntityForThePerson [ gndo:surname "Goethe" ; gndo:forename "Johann" ] ;
            gndo:variantNameForThePerson "Göthe, J.", "Goethe, Johann" ;
            gndo:pseudonymNameOfThePerson "Göthe, J." ;
            gndo:variantNameEntityForThePerson [ gndo:surname "Göthe" ; gndo:forename "J." ],
                [ gndo:surname "Goethe" ; gndo:forename "Johann" ] ;
            gndo:dateOfBirth "1749"^^xsd:gYear ;
            gndo:familialRelationship gnd:2-4, gnd:3-6 ; agrelon:hasParent gnd:2-4 ;
            gndo:hasRelation [ a gndo:Relationship ; agrelon:hasParent gnd:2-4 ], [ a gndo:Relationship ;
                gndo:familialRelationship gnd:3-6 ; gndo:functionOrRoleAsLiteral "Cousin" ] ;
            gndo:professionOrOccupation [ a rdf:Seq ; rdf:_1 gnd:4-8 ; rdf:_2 gnd:5-X ] .
        """,
    )


def test_dnb_work():
    record = """
        035 ## $a (DE-588)1-2 | 130 #0 $a Duos | 382 ## $0 (DE-588)2-4 $a Flöte $n 2
        430 #0 $a D. $4 abku | 430 #0 $a Duos : leicht $4 tmzu | 430 #0 $a Duette $4 nafr
    """
    assert_same(
        graph(record, "marc", profile="dnb"),
        ABOUT
        + """
        gnd:1-2 a gndo:Work ; gndo:preferredNameForTheWork "Duos" ; gndo:abbreviatedNameForTheWork "D." ;
            gndo:titleWithOtherTitleInformation "Duos : leicht" ; gndo:variantNameForTheWork "Duette" ;
            gndo:mediumOfPerformanceAsLiteral "Flöte" ;
            gndo:mediumOfPerformance gnd:2-4, [ rdf:value gnd:2-4 ;
                gndo:numberOfPerformersOfTheSameMedium "2" ] .
        """,
    )


def test_skos_keeps_its_integrity_conditions():
    record = """
        035 ## $a (DE-588)1-2 | 150 ## $a Drama | 150 ## $a Schauspiel | 450 ## $a Drama | 450 ## $a Stück
        550 ## $0 (DE-588)2-4 $a A $4 obal | 550 ## $0 (DE-588)2-4 $a A $4 vbal
        550 ## $0 (DE-588)3-6 $a B $4 vbal
        677 ## $a Text | 750 #7 $0 https://example.org/1 $4 =EQ | 750 #7 $0 https://example.org/1 $4 BM
    """
    assert_same(
        graph(record, "marc", profile="skos"),
        """
        gnd:1-2 a skos:Concept ; skos:notation "1-2" ; skos:prefLabel "Drama" ;
            skos:altLabel "Schauspiel", "Stück" ;
            skos:broader gnd:2-4 ; skos:related gnd:3-6 ; skos:definition "Text"@de ;
            skos:exactMatch <https://example.org/1> .
        """,
    )
