import pytest

from support.graphs import assert_same, graph, holds, iri, texts


@pytest.mark.parametrize(
    ("pica3", "marc", "suffix", "name"),
    [
        ("100 Goethe, Johann Wolfgang$cvon", "100 1# $a Goethe, Johann Wolfgang <<von>>",
         "Person",
         "Goethe, Johann Wolfgang von"),
        ("100 Wolff-Laitzen, A.$cvon$lBaron", "100 1# $a Wolff-Laitzen, A. <<von>> $c Baron", "Person",
         "Wolff-Laitzen, A. von, Baron"),
        ("100 $PKlemens$nXII.$lPapst", "100 0# $a Klemens $b XII. $c Papst", "Person", "Klemens XII., Papst"),
        ("110 Preußen$bBergwerksdirektion$gSaarbrücken",
         "110 1# $a Preußen $b Bergwerksdirektion $9 g:Saarbrücken",
         "CorporateBody", "Preußen. Bergwerksdirektion (Saarbrücken)"),
        ("110 Realschule$gBerlin$n1", "110 2# $a Realschule $g Berlin $n 1", "CorporateBody",
         "Realschule (Berlin, 1)"),
        ("111 SPD$bParteitag$d1982$cMünchen", "111 2# $a SPD $e Parteitag $d 1982 $c München",
         "ConferenceOrEvent",
         "SPD. Parteitag (1982 : München)"),
        ("151 Stein$gKanton Schaffhausen", "151 ## $a Stein $g Kanton Schaffhausen", "PlaceOrGeographicName",
         "Stein (Kanton Schaffhausen)"),
        ("150 Bleistift$gMotiv", "150 ## $a Bleistift $g Motiv", "SubjectHeading", "Bleistift <Motiv>"),
        ("150 Hauptschule$xLehrer", "150 ## $a Hauptschule $x Lehrer", "SubjectHeading",
         "Hauptschule / Lehrer"),
    ],
)  # fmt: skip
def test_pica_and_marc_give_dnbs_name_string(pica3, marc, suffix, name):
    found = graph(f"035 gnd/1-2 | {pica3}")
    assert texts(found, f"gndo:preferredNameForThe{suffix}") == [name]
    assert_same(graph(f"035 ## $a (DE-588)1-2 | {marc}", "marc"), found)


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("nafr", "Earlier"),
        ("nasp", "Later"),
        ("navo", "FullerFormOf"),
        ("nawi", "Real"),
        ("pseu", "Pseudonym"),
    ],
)
def test_a_persons_codes_use_the_ontologys_terms(code, name):
    holds(
        graph(f"100 Tucholsky, Kurt | 400 Panter, Peter$4{code}"),
        "?p a gndo:Person, gndo:DifferentiatedPerson ; "
        f'gndo:{name[0].lower()}{name[1:]}NameOfThePerson "Panter, Peter" ;'
        f'gndo:variantNameEntityForThePerson [ a gndo:{name}NameOfThePerson ; gndo:surname "Panter" ] ;'
        'gndo:preferredNameEntityForThePerson [ gndo:forename "Kurt" ]',
    )


def test_a_family_is_no_person():
    found = graph("005 Tp1 | 008 pif | 100 $PMozart$lFamilie | 400 $PMotzhart$lFamilie$4nafr")
    holds(found, '?f a gndo:Family ; gndo:variantNameForTheFamily ?n ; gndx:earlierName "Motzhart, Familie"')
    assert not [term for triple in found for term in triple if "Person" in term]


@pytest.mark.parametrize("code", ["nauv", "naaf", "ngkd", "nswd", "spio"])
def test_each_further_code_has_a_property_and_class_of_its_own(code):
    holds(
        graph(f"151 Weimar | 451 Vimaria$4{code}"),
        '?p ?typed "Vimaria" ; gndo:variantNameEntity [ a ?class ] '
        "FILTER(STRSTARTS(STR(?typed), STR(gndx:)) && LCASE(STR(?typed)) = LCASE(STR(?class)))",
    )


@pytest.mark.parametrize(
    ("codes", "tag"),
    [
        ("$UCyrl$Lrus", "ru"), ("$UCyrl$Lsrp", "sr-Cyrl"), ("$UCyrl", "und-Cyrl"), ("$Ucyrl$LRUS", "ru"),
        ("$UHans", "zh-Hans"), ("$UHant$Lchi", "zh-Hant"), ("$UJpan", "ja"), ("$UKore", "ko"),
        ("$Lger", "de"),
        ("$UKyrl$Lrus", "ru"), ("$UCyrl$Lxxx", "und-Cyrl"), ("$UKyrillisch", None), ("$T01", None),
    ],
)  # fmt: skip
def test_the_language_tag_comes_from_valid_codes_alone(codes, tag):
    (name,) = graph(f"130 Faust | 430 {codes}%%Фауст").objects(None, iri("gndo:variantName"))
    assert (name.language or "").lower() == (tag or "").lower()


def test_a_name_in_original_script_is_a_variant_name():
    holds(
        graph("100 Tolstoj, Lev | 700 $T01$UCyrl$Lrus%%Толстой, Лев$vOriginal"),
        "?p gndo:originalScriptNameOfThePerson ?n ; gndo:variantNameForThePerson ?n ;"
        "gndo:variantNameEntity [ a gndx:OriginalScriptName ; "
        'gndo:surname "Толстой" ] FILTER(LANG(?n) = "ru")',
    )


def test_a_term_of_another_vocabulary_is_a_mapping():
    found = graph("035 gnd/1-2 | 150 Drama | 750 $Leng%%Plays$SDLC$0sh 85039316$2lcsh$4ftae")
    lcsh = "<http://id.loc.gov/authorities/subjects/sh85039316>"
    holds(found, f"?s gndo:exactEquivalence {lcsh} ; skos:exactMatch {lcsh} ; gndx:otherNameEntity ?n")
    assert not texts(found, "gndo:variantName")
    marc = (
        "035 ## $a (DE-588)1-2 | 150 ## $a Drama | 750 #7 $0 (DE-101)1134499655 $0 (DLC)sh 85039316 $a Plays"
    )
    assert_same(graph(f"{marc} $4 =EQ $4 https://example.org/p $2 lcsh $9 L:eng", "marc"), found)


def test_a_field_without_text_gives_no_empty_literal():
    found = graph("130 Faust | 430 $4abku$v | 670 $a$u | 548 $4datj")
    assert all(str(value) for value in found.objects())
    holds(found, "?w gndo:variantNameEntity [ a gndx:Abbreviation ]")


@pytest.mark.parametrize(
    ("dialect", "fields"),
    [("pica3", "100 $PMozart$lFamilie : 17. Jh."), ("aleph", "100 $P Mozart $c Familie")],
)
def test_a_draft_shows_a_family_by_its_name(dialect, fields):
    assert texts(graph(fields, dialect), "rdf:type") == [str(iri("gndo:Family"))]
