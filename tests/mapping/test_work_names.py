"""Each kind of example in DNB's guide for field 430."""

import pytest
from rdflib import Literal

from support.graphs import assert_same, graph, holds, iri, texts


def test_a_typed_variant_title_has_exactly_these_triples():
    assert_same(
        graph(
            "035 gnd/4099339-5 | 130 Literarische Revue | 430 Die @Fähre$gZeitschrift, München$4nafr$v1946"
        ),
        """
        gnd:4099339-5 a gndo:Work ; gndo:gndIdentifier "4099339-5" ;
            wdrs:describedby <https://d-nb.info/gnd/4099339-5/about> ;
            rdfs:label "Literarische Revue" ;
            gndo:preferredName "Literarische Revue" ; gndo:preferredNameForTheWork "Literarische Revue" ;
            gndx:preferredNameEntity [ skosxl:literalForm "Literarische Revue" ;
                gndx:title "Literarische Revue" ] ;
            gndo:variantName "Die Fähre (Zeitschrift, München)" ;
            gndo:variantNameForTheWork "Die Fähre (Zeitschrift, München)" ;
            gndx:earlierName "Die Fähre (Zeitschrift, München)" ;
            gndo:variantNameEntity _:n ; gndo:variantNameEntityForTheWork _:n .
        _:n a gndx:VariantName, gndx:EarlierName ; skosxl:literalForm "Die Fähre (Zeitschrift, München)" ;
            gndx:relationCode "nafr" ; gndx:sortForm "Fähre (Zeitschrift, München)" ; gndx:title "Die Fähre" ;
            gndx:qualifier "Zeitschrift, München" ; dcterms:description "1946" .
        <https://d-nb.info/gnd/4099339-5/about>
            dcterms:license <http://creativecommons.org/publicdomain/zero/1.0/> .
        """,
    )


@pytest.mark.parametrize(
    ("field", "form", "node"),
    [
        ("The @Beatles", '"The Beatles"', 'gndx:sortForm "Beatles"'),
        (
            "La @lanterne$gZeitung, Paris$f1868-1876$vBN-OPALE",
            '"La lanterne (Zeitung, Paris, 1868-1876)"',
            'gndx:date "1868-1876" ; gndx:qualifier "Zeitung, Paris" ; dcterms:description "BN-OPALE"',
        ),
        ("Große Kirchenordnung$f1559", '"Große Kirchenordnung (1559)"', 'gndx:date "1559"'),
        ("Feuerkelch$lDeutsch", '"Feuerkelch (Deutsch)"', 'gndx:languageOfExpression "Deutsch"'),
        ("Faust$hText$sFassung B", '"Faust (Text, Fassung B)"', 'gndx:contentType "Text"; gndx:version ?s'),
        (
            "Kirchensonaten$mVioline (2)$mOrgel$nKV 245$rD-Dur",
            '"Kirchensonaten, Violine (2), Orgel, KV 245 (D-Dur)"',
            'gndx:mediumOfPerformance "Violine (2)", "Orgel" ; gndx:number "KV 245" ; gndx:key "D-Dur"',
        ),
        ("Sinfonie$nNr. 7$nop. 70", '"Sinfonie, Nr. 7, op. 70"', 'gndx:number "Nr. 7", "op. 70"'),
        ("Aida$pTriumphmarsch", '"Aida. Triumphmarsch"', 'gndx:part "Triumphmarsch"'),
        ("Aida$oarrangiert", '"Aida (arrangiert)"', 'gndx:arrangement "arrangiert"'),
        ("Otello$xFilm", '"Otello / Film"', 'gndx:subdivision "Film"'),
        ("Sinfonien B 141$vR: EST vor RAK-M 2003", '"Sinfonien B 141"', 'gndx:ruleSet "EST vor RAK-M 2003"'),
        ("Die @Jahreszeiten <Komm, holder Lenz>", '"Die Jahreszeiten <Komm, holder Lenz>"', "gndx:title ?t"),
        ("The @ice queen$vISO639: eng", '"The ice queen"@en', 'gndx:languageRemark "eng"'),
        ("Colt$vR:ÖB-Alternative$Z1974-2025", '"Colt"', 'gndx:validity "1974-2025"'),
        ("Faust$5DE-32$5DE-101", '"Faust"', 'gndx:usedBy "DE-32", "DE-101"'),
        ("$T01$UCyrl$Lrus%%Фауст", '"Фауст"@ru', 'gndx:script "Cyrl" ; gndx:language "rus"'),
        ("Post an info@dnb", '"Post an info@dnb"', "gndx:title ?t FILTER NOT EXISTS { ?n gndx:sortForm ?s }"),
    ],
)
def test_subfields_of_a_variant_title(field, form, node):
    holds(
        graph(f"130 Werk | 430 {field}"),
        f"?w gndo:variantName {form} ; gndo:variantNameForTheWork {form} ; "
        "gndo:variantNameEntityForTheWork ?n ."
        f"?n skosxl:literalForm {form} ; {node}",
    )


@pytest.mark.parametrize(
    ("code", "properties", "node_class"),
    [
        ("abku", "gndo:abbreviatedName gndo:abbreviatedNameForTheWork", "gndx:Abbreviation"),
        ("ABKU", "gndo:abbreviatedName", "gndx:Abbreviation"),
        ("nafr", "gndx:earlierName", "gndx:EarlierName"),
        ("nasp", "gndx:laterName", "gndx:LaterName"),
        ("tmzu", "gndo:titleWithOtherTitleInformation", "gndx:TitleWithOtherTitleInformation"),
    ],
)
def test_the_code_types_the_title(code, properties, node_class):
    found = graph(f"130 Maya the Bee | 430 Biene Maja 2 : Die Honigspiele $4{code}")
    for name in properties.split():
        assert texts(found, name) == ["Biene Maja 2 : Die Honigspiele"]
    holds(found, f'?w gndo:variantNameEntity [ a {node_class} ; gndx:relationCode "{code.lower()}" ]')


@pytest.mark.parametrize("code", ["pseu", "nauv", "xxxx"])
def test_a_code_that_works_lack_is_kept_but_types_nothing(code):
    found = graph(f"130 Faust | 430 Urfaust$4{code}")
    names = ("gndo:variantName", "gndo:variantNameForTheWork", "skosxl:literalForm", "gndx:title")
    assert set(found.predicates(None, Literal("Urfaust"))) == set(map(iri, names))
    holds(found, f'?n gndx:relationCode "{code}" ; a gndx:VariantName')
    assert len(set(found.objects(None, iri("rdf:type")))) == 2


def test_a_linked_work_is_shown_after_its_creator():
    found = graph("130 Somnium | 530 !...!Cicero, Marcus Tullius$aDe re publica$4obpa$vEnthalten in")
    holds(
        found,
        "?w gndo:broaderTermPartitive ?t ; gndx:relation [ gndx:target ?t ; "
        'dcterms:description "Enthalten in" ].'
        '?t rdfs:label "Cicero, Marcus Tullius: De re publica" FILTER NOT EXISTS { ?t gndx:idn ?idn }',
    )


def test_the_record_type_shown_after_a_link_is_no_part_of_the_name():
    found = graph("130 Sonaten | 500 !118584596!Mozart, Wolfgang Amadeus [Tpz]$4kom1")
    holds(found, '?w gndo:firstComposer [ rdfs:label "Mozart, Wolfgang Amadeus" ; gndx:idn "118584596" ]')


@pytest.mark.parametrize(
    ("creator", "pica3"),
    [
        ("00 1# $a Schiller, Friedrich", "500 Schiller, Friedrich"),
        ("10 1# $a Deutschland $b Bundestag", "510 Deutschland$bBundestag"),
        ("11 2# $a Vatikanisches Konzil $n 2", "511 Vatikanisches Konzil$n2"),
    ],
)
def test_a_work_has_the_same_names_with_and_without_its_creator(creator, pica3):
    assert_same(
        graph(
            f"035 ## $a (DE-588)4099339-5 | 1{creator} $t <<Die>> Räuber $n 2"
            f" | 4{creator} $t <<The>> robbers $4 nafr | 5{creator} $4 aut1",
            "marc",
        ),
        graph(f"035 gnd/4099339-5 | 130 Die @Räuber$n2 | 430 The @robbers$4nafr | {pica3}$4aut1"),
    )


def test_a_creator_that_differs_from_the_headings_is_kept():
    found = graph(
        "035 ## $a (DE-588)1-2 | 100 0# $a Homerus $t Ilias | 400 0# $a Homer $t Iliad | "
        "500 0# $a Homerus $4 aut1",
        "marc",
    )
    assert texts(found, "gndx:creatorName") == ["Homer"]


def test_a_body_in_a_manuscripts_record_is_a_name_of_the_work():
    holds(
        graph("005 Tu1 | 008 wis | 130 Stundenbuch | 410 Bodleian Library$nMs. 61"),
        '?w a gndo:Manuscript, gndo:Work ; gndo:variantNameForTheWork "Bodleian Library (Ms. 61)" ;'
        'gndo:variantNameEntity [ gndx:nameKind "body" ; gndx:mainName "Bodleian Library" ]',
    )
