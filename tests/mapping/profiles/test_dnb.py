"""The profile `dnb`, on typed records and against DNB's own RDF."""

import tarfile

import pytest
import rdflib

import gnd2rdf

from support import CORPUS, SHARED, needs_shared, run
from support.graphs import assert_same, graph, holds, iri, texts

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
            gndo:pseudonymNameOfThePerson [ a gndo:PseudonymNameOfThePerson ;
                gndo:surname "Göthe" ; gndo:forename "J." ] ;
            gndo:variantNameEntityForThePerson [ gndo:surname "Göthe" ; gndo:forename "J." ],
                [ gndo:surname "Goethe" ; gndo:forename "Johann" ] ;
            gndo:dateOfBirth "1749"^^xsd:gYear ; gndo:gender gender:notKnown ;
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


def person(lines, dialect="pica3"):
    return graph(f"035 gnd/118540238 | 100 Muster, Anna | {lines}", dialect, profile="dnb")


@pytest.mark.parametrize(
    ("lines", "pattern"),
    [
        ("400 Muster, Anna B.$4navo", "?r gndo:fullerFormOfNameOfThePerson [ a gndo:FullerFormOfThePerson ]"),
        ("400 $PAlma$4nafr", '?r gndo:earlierNameOfThePerson [ gndo:personalName "Alma" ]'),
        ("548 $d2. Jh.$4datl", '?r gndo:dateOfBirthAndDeath "[2. Jh.]"'),
        ("548 $dv460 - 403$4datl", '?r gndo:dateOfBirthAndDeath "[v460 - 403]"'),
        ("548 $d2. Jh.$4datw", '?r gndo:periodOfActivity "ca. 2. Jh."'),
        ("548 $c00$4datu", '?r gndo:udkCode "1 - 100 n. Chr."'),
        ("548 $c03$4datu", '?r gndo:udkCode "301 - 400"'),
        ("548 $cv03$4datu", '?r gndo:udkCode "400 - 301 v. Chr. "'),
        ("548 $c193$4datu", '?r gndo:udkCode "193"'),
        ("500 Muster, Berta$cvon$4bezf", '?r gndo:familialRelationship [ gndo:prefix "von" ]'),
        ("400 $T01$UGrek%%$PΆννα", '?r gndo:variantNameForThePerson "Άννα"@gr'),
    ],
)
def test_shapes(lines, pattern):
    holds(person(lines), pattern)


def test_only_a_person_without_a_gender_gets_not_known():
    assert texts(person("548 1900$4datl"), "gndo:gender") == [str(iri("gender:notKnown"))]
    assert texts(person("375 f"), "gndo:gender") == [str(iri("gender:female"))]
    assert texts(graph("110 Verein", profile="dnb"), "gndo:gender") == []


def test_original_script_has_its_own_property_alone():
    found = person("700 $T01$UCyrl$Lrus%%Мустер, Анна$vOriginal")
    holds(found, '?r gndo:originalScriptNameOfThePerson "Мустер, Анна"@ru')
    assert texts(found, "gndo:variantNameForThePerson") == []
    assert texts(found, "gndo:surname") == ["Muster"]


def test_the_nodes_of_related_persons():
    record = """
        035 ## $a (DE-588)1-2 | 100 0# $a Anna | 375 ## $a 2 $2 iso5218
        500 0# $0 (DE-588)2-4 $a B $4 beza $9 v:Freundin | 500 0# $0 (DE-588)3-6 $a C $4 bezb $9 v:Lehrer
        500 0# $0 (DE-588)4-8 $a D $4 rela | 500 0# $a E $4 bezf $9 v:Nichte
        500 0# $a F $4 beza $9 v:Nachbar | 551 ## $0 (DE-588)5-X $a Ort $4 ortw $9 v:zeitweise
        700 07 $0 (DLC)n 50016222 $a Anna $2 naf
    """
    assert_same(
        graph(record, "marc", profile="dnb"),
        ABOUT
        + """
        gnd:1-2 a gndo:DifferentiatedPerson ; gndo:gender gender:female ;
            gndo:preferredNameForThePerson "Anna" ;
            gndo:preferredNameEntityForThePerson [ gndo:personalName "Anna" ] ;
            gndo:acquaintanceshipOrFriendship gnd:2-4, [ gndo:personalName "F" ] ; agrelon:hasFriend gnd:2-4 ;
            gndo:professionalRelationship gnd:3-6 ; agrelon:hasTeacher gnd:3-6 ;
            gndo:relatedPerson gnd:4-8 ; gndo:familialRelationship [ gndo:personalName "E" ] ;
            gndo:placeOfActivity gnd:5-X ; owl:sameAs <http://id.loc.gov/rwo/agents/n50016222> ;
            gndo:hasRelation [ a gndo:Relationship ; agrelon:hasFriend gnd:2-4 ],
                [ a gndo:Relationship ; agrelon:hasTeacher gnd:3-6 ], [ gndo:relatedPerson gnd:4-8 ],
                [ a gndo:Relationship ], [ a gndo:Relationship ; gndo:functionOrRoleAsLiteral "Nachbar" ] .
        """,
    )


def test_a_places_governing_organ_is_left_out():
    found = graph("151 Wien | 451 Vienna | 410 Wien$bMagistrat$4spio", profile="dnb")
    assert texts(found, "gndo:variantNameForThePlaceOrGeographicName") == ["Vienna"]


def spelt_out(found, node):
    """The statements about a node, with blank nodes replaced by theirs."""
    return sorted(
        (str(p), str(spelt_out(found, o)) if isinstance(o, rdflib.BNode) else o.n3())
        for p, o in found.predicate_objects(node)
    )


@needs_shared
def test_wieland_agrees_with_dnbs_rdf_in_both_directions():
    with tarfile.open(SHARED / "samples/dnb-rdf/persons-2025.tar.xz") as archive:
        (member,) = (member for member in archive if "118632477" in member.name)
        theirs = gnd2rdf.to_graph(archive.extractfile(member))
    ours = gnd2rdf.to_graph(CORPUS / "iso2709/dnb-2025.mrc.gz", profile="dnb")
    added_by_dnb = ("wikipedia.org", "viaf.org", "dbpedia.org", "isni.org", "filmportal.de")
    for node in map(iri, ("gnd:118632477", "gnd:118632477/about")):
        expected = [pair for pair in spelt_out(theirs, node) if not any(h in pair[1] for h in added_by_dnb)]
        assert spelt_out(ours, node) == expected != []


@needs_shared
def test_no_term_of_ours_is_written_and_a_store_gives_the_same(tmp_path):
    source = CORPUS / "iso2709/hbz-2024.mab"
    converted = run("convert", source, "--profile", "dnb", "--to", "ntriples").out
    assert "w3id.org/gnd2rdf" not in converted
    assert run("load", source, "--store", tmp_path / "store").returncode == 0
    exported = run("export", "--store", tmp_path / "store", "--profile", "dnb", "--to", "ntriples").out
    one, other = (rdflib.Graph().parse(data=text, format="nt") for text in (converted, exported))
    records = set(other.subjects(iri("gndo:gndIdentifier")))
    assert len(records) > 10
    assert all(spelt_out(one, record) == spelt_out(other, record) for record in records)
