import pytest

from support.graphs import graph, holds, iri, texts

LINK = "$0 (DE-588)4065105-8 $a Name"


def marc(heading, *fields):
    return graph(" | ".join(["035 ## $a (DE-588)1-2", heading, *fields]), "marc")


@pytest.mark.parametrize(
    ("heading", "field", "code", "name"),
    [
        ("110", "551 ##", "orta", "placeOfBusiness"), ("151", "551 ##", "orta", "place"),
        ("110", "510 2#", "vorg", "precedingCorporateBody"),
        ("110", "551 ##", "nach", "succeedingPlaceOrGeographicName"),
        ("111", "510 2#", "adue", "hierarchicalSuperiorOfTheConferenceOrEvent"),
        ("151", "510 2#", "nazw", "temporaryNameOfThePlaceOrGeographicName"),
        ("100", "550 ##", "istr", "playedInstrument"), ("130", "550 ##", "istr", "mediumOfPerformance"),
        ("130", "500 3#", "rela", "relatedFamily"), ("100", "500 1#", "pseu", "pseudonym"),
        ("130", "550 ##", "spra", "language"), ("130", "510 2#", "skri", "scriptorium"),
        ("130", "551 ##", "aut1", "firstAuthor"), ("111", "511 2#", "obpa", "broaderTermPartitive"),
        ("130", "510 2#", "ortb", "placeOfCustody"),
        ("151", "551 ##", "punk", "startingOrFinalPointOfADistance"),
    ],
)  # fmt: skip
def test_code_tag_and_record_type_choose_the_property(heading, field, code, name):
    found = marc(
        f"{heading} ## $a Name", f"{field} {LINK} $4 {code} $4 https://example.org/wrong $w r $i Text"
    )
    assert list(found.predicates(None, iri("gnd:4065105-8"))) == [iri(f"gndo:{name}")]


def test_a_remark_or_period_gives_a_node_and_a_kinship():
    holds(
        marc("100 1# $a Name", f"500 1# {LINK} $4 bezf $9 v:2. Ehefrau, geb. Gohr $9 Z:ab 1790"),
        "gnd:1-2 gndo:familialRelationship ?t ; agrelon:hasSpouse ?t ; gndx:relation [ gndx:target ?t ;"
        'gndx:property gndo:familialRelationship ; gndx:relationCode "bezf" ; gndx:validity "ab 1790" ]',
    )


def test_a_remark_about_someone_else_names_no_kinship():
    assert not texts(
        marc("100 1# $a Name", f"500 1# {LINK} $4 bezf $9 v:Ehemann ihrer Tante"), "agrelon:hasSpouse"
    )


@pytest.mark.parametrize("code", ["", "$4 nauv"])
def test_a_link_with_no_known_code_is_kept_on_a_node(code):
    found = marc("110 2# $a Name", f"510 2# {LINK} {code}")
    assert list(found.predicates(None, iri("gnd:4065105-8"))) == [iri("gndx:target")]


def test_targets_without_a_gnd_id():
    holds(
        graph("100 Name, A. | 551 Ulm$4ortg | 551 Bern$4ortw | 550 Dr.$4akad | 510 !040181189!$4affi"),
        '?p gndo:placeOfBirthAsLiteral "Ulm" ; gndo:placeOfActivity [ rdfs:label "Bern" ] ;'
        'gndo:academicDegree "Dr." ; gndo:affiliation [ gndx:idn "040181189" ]'
        "FILTER NOT EXISTS { ?p gndo:placeOfBirth ?place }",
    )


def test_the_target_of_a_pica_link_to_a_work_is_the_last_id():
    link = "022R $9040991997$7Tpz$Vpiz$Agnd$0118540238$aGoethe$7Tu1$Vwit$Agnd$04099199-4$tGötz$4vorl"
    found = graph(f"002@ $0Tu1 | 022A $aDie @Räuber | {link}", "pica")
    assert texts(found, "gndo:literarySource") == ["https://d-nb.info/gnd/4099199-4"]


@pytest.mark.parametrize(
    ("dialect", "record", "target"),
    [
        ("pica3", "130 Sonaten | 384 !040123456!cis-Moll [Ts1]", '[ gndx:idn "040123456" ]'),
        ("pica", "022A $aSonaten | 032Z $9040123456$7Ts1$Vsaz$Agnd$01-2$acis-Moll", "gnd:1-2"),
        ("marc", "035 ## $a (DE-588)2-4 | 130 #0 $a Sonaten | 384 0# $0 (DE-588)1-2 $a cis-Moll", "gnd:1-2"),
    ],
)
def test_a_linked_key_gives_its_text_and_its_target(dialect, record, target):
    holds(
        graph(record, dialect),
        '?w gndo:keyOfTheWork "cis-Moll" ; gndx:relation [ gndx:property gndo:keyOfTheWork ; '
        f"gndx:target {target} ]",
    )


def test_the_medium_of_performance():
    holds(
        marc("130 #0 $a Duos", f"382 ## {LINK} $n 2", "382 ## $s 2", "383 ## $b op. 102", "384 1# $a D-Dur"),
        '?w gndo:mediumOfPerformance ?m ; gndo:mediumOfPerformanceAsLiteral "Name" ; '
        'gndo:totalNumberOfPerformers "2" ;'
        'gndx:relation [ gndx:target ?m ; gndx:numberOfPerformers "2" ] ; gndo:keyOfTheVersion "D-Dur" ;'
        'gndo:opusNumericDesignationOfMusicalWork "op. 102"',
    )


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("1749$b1832$4datl", {"dateOfBirth": "1749", "dateOfDeath": "1832"}),
        ("1749$b1832$4datl | 548 28.08.1749$4datx", {"dateOfBirth": "1749-08-28", "dateOfDeath": "1832"}),
        ("XX.05.900$bXX.XX.950$4datx", {"dateOfBirth": "0900-05", "dateOfDeath": "0950"}),
        ("v460$b403$4datl", {"dateOfBirth": "-0460", "dateOfDeath": "-0403"}),
        ("v330$4datl", {"dateOfBirth": "-0330"}),
        ("16XX$b31.02.1700$4datl", {"dateOfBirth": "[16XX]", "dateOfDeath": "[31.02.1700]"}),
        ("$d1525-1601$4datl", {"dateOfBirthAndDeath": "ca. 1525-1601"}),
        ("30.11.1956$b1994$4datb", {"dateOfEstablishment": "30.11.1956", "dateOfTermination": "1994"}),
        ("1946$b1949$4datj", {"dateOfPublication": "1946-1949"}),
        ("$c01$4datu", {"udkCode": "01"}),
    ],
)
def test_dates_under_the_ontologys_properties(fields, expected):
    found = graph(f"100 Name, A. | 548 {fields}")
    written = {p.split("#")[-1]: str(o) for _, p, o in found if "gnd#date" in p or "udk" in p}
    assert written == expected


@pytest.mark.parametrize(
    ("field", "start", "end", "approximate"),
    [
        ("v330$b1453$4datb", "-330", "1453", False),
        ("$c1781$4datj", "1781", "1781", False),
        ("$b26.11.1631$4datx", None, "1631", False),
        ("$d1525-1601$4datl", "1525", "1601", True),
        ("1837/38$b1904$4datl", None, "1904", False),
        ("$d3-5. Jh.$4datl", None, None, True),
        ("$d100-44 v. Chr.$4datl", None, None, True),
        ("$c01$4datu", None, None, False),
        ("$dv460 - 403$4datl", "-460", "-403", True),
        ("v431$b404$4datv", "-431", "-404", False),
        ("v63$b14$4datl", "-63", "14", False),
        ("460$bv403$4datl", "-460", "-403", False),
        ("v336$b323$4datb", "-336", None, False),
        ("v46X$b403$4datl", None, None, False),
        ("$d384-322 B.C.$4datl", None, None, True),
        ("1525?$b1601$4datl", "1525", "1601", True),
    ],
)
def test_years_are_given_only_where_they_are_understood(field, start, end, approximate):
    found = graph(f"100 Name, A. | 548 {field}")
    assert texts(found, "gndx:startYear") == ([start] if start else [])
    assert texts(found, "gndx:endYear") == ([end] if end else [])
    assert bool(texts(found, "gndx:approximate")) == approximate
    assert len(texts(found, "rdf:value")) == 1


def test_a_range_has_its_days():
    holds(
        graph("100 Name, A. | 548 28.08.1749$bXX.03.1832$4datx"),
        '?d gndx:startDate "1749-08-28"^^xsd:date FILTER NOT EXISTS { ?d gndx:endDate ?end }',
    )
