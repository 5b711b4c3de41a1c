"""Records, and what each shipped query must find in them."""

from gnd2rdf.sparql.results import shorten, tabulate

from support.stores import deleted, merged, person, pica, redirect


def link(tag, gnd_id, code, kind="p"):
    return f"{tag} $9{gnd_id}$7T{kind}1$Agnd$0{gnd_id}$4{code}"


RECORDS = "".join(
    [
        person(
            "1-1",
            "Tucholsky, Kurt",
            "028@ $dTheobald$aTiger$4pseu",
            "028@ $T01$UCyrl$Lrus$dКурт$aТухольский",
            "028@ $dK.$aTucholsky$5DE-576",
            "028@ $PPanter",
            link("028R", "2-2", "pseu"),
            "060R $a1890$b1935$4datl",
            "060R $a09.01.1890$b21.12.1935$4datx",
            merged("9-9"),
        ),
        person("2-2", "Panter", link("028R", "1-1", "nawi"), "060R $a1913$4datw"),
        person("3-3", "Platon", "060R $av427$bv347$4datl").replace("Tp1", "Tp4"),
        pica(
            "4-4",
            "022A $aDie @Weltbühne",
            "022@ $aDie @Schaubühne$4nafr$Z1905-1918",
            "022@ $aDie @neue Weltbühne$4nasp",
            "022@ $aThe @world stage$vISO639: eng",
            link("028R", "1-1", "aut1"),
            *(link("028R", target, "rela") for target in ("7-7", "8-8", "9-9", "10-0")),
            kind="u",
        ).replace("$0Tu1", "$0Tu6"),
        pica("5-5", "041A $aSatire", link("041R", "6-6", "obge", "s"), kind="s"),
        pica("6-6", "041A $aLiteratur", kind="s"),
        redirect("7-7", "3-3"),
        deleted("8-8"),
    ]
)

KURT, BUEHNE = "gnd:1-1|Tucholsky, Kurt", "gnd:4-4|Die Weltbühne"
ANSWERS = [
    (
        "names",
        {"record": "1-1"},
        [
            "gnd:1-1|Tucholsky, Kurt|preferred||||",
            "gnd:1-1|Panter|variant||||",
            "gnd:1-1|Tiger, Theobald|variant|pseu|gndo:PseudonymNameOfThePerson||",
            "gnd:1-1|Tucholsky, K.|variant||||",
            "gnd:1-1|Тухольский, Курт|variant|||Cyrl|rus",
        ],
    ),
    (
        "names",
        {"record": "4-4"},
        [
            f"{BUEHNE}|preferred||||",
            "gnd:4-4|Die Schaubühne|variant|nafr|gndx:EarlierName||",
            "gnd:4-4|Die neue Weltbühne|variant|nasp|gndx:LaterName||",
            "gnd:4-4|The world stage|variant||||eng",
        ],
    ),
    ("variant-names-by-code", {"code": "NAFR"}, [f"{BUEHNE}|nafr|Die Schaubühne"]),
    ("variant-names-by-code", {"code": "pseu"}, [f"{KURT}|pseu|Tiger, Theobald"]),
    (
        "variant-names-by-code",
        {},
        [
            f"{BUEHNE}|nafr|Die Schaubühne",
            f"{BUEHNE}|nasp|Die neue Weltbühne",
            f"{KURT}|pseu|Tiger, Theobald",
        ],
    ),
    ("variant-names-by-language", {"language": "ru"}, [f"{KURT}|Тухольский, Курт|rus"]),
    ("variant-names-by-language", {"language": "eng"}, [f"{BUEHNE}|The world stage|eng"]),
    ("variant-names-by-language", {}, [f"{BUEHNE}|The world stage|eng", f"{KURT}|Тухольский, Курт|rus"]),
    ("variant-names-by-script", {"script": "Cyrl"}, [f"{KURT}|Cyrl|Тухольский, Курт|rus"]),
    ("variant-names-by-script", {"script": "cyrl"}, [f"{KURT}|Cyrl|Тухольский, Курт|rus"]),
    ("variant-names-by-language", {"language": "Russisch"}, [f"{KURT}|Тухольский, Курт|rus"]),
    ("variant-names-by-language", {"language": "EN"}, [f"{BUEHNE}|The world stage|eng"]),
    ("names-used-by", {"institution": "de-576"}, [f"{KURT}|DE-576|Tucholsky, K."]),
    ("variant-names-by-script", {"script": "Hebr"}, []),
    (
        "earlier-and-later-titles",
        {"work": "https://d-nb.info/gnd/4-4"},
        [f"{BUEHNE}|earlier|Die Schaubühne|1905-1918|", f"{BUEHNE}|later|Die neue Weltbühne||"],
    ),
    ("pseudonyms", {}, [f"{KURT}|Panter|gnd:2-2", f"{KURT}|Tiger, Theobald|"]),
    ("pseudonyms", {"person": "3-3"}, []),
    ("names-used-by", {"institution": "DE-576"}, [f"{KURT}|DE-576|Tucholsky, K."]),
    ("works-by-creator", {"creator": "gnd:1-1"}, [f"gnd:1-1|{BUEHNE}|gndo:firstAuthor"]),
    ("narrower-terms", {"record": "6-6"}, ["gnd:6-6|gnd:5-5|Satire|gndo:broaderTermGeneric"]),
    ("incoming-links", {"record": "1-1"}, [f"{BUEHNE}|gndo:firstAuthor", "gnd:2-2|Panter|gndo:realIdentity"]),
    ("born-between", {"from": "-500", "to": "1950"}, ["gnd:3-3|Platon|-427", f"{KURT}|1890"]),
    ("born-between", {"from": "1890", "to": "1890"}, [f"{KURT}|1890"]),
    ("shared-names", {}, ["Panter|2|https://d-nb.info/gnd/1-1 https://d-nb.info/gnd/2-2"]),
    (
        "broken-links",
        {},
        [
            "gnd:4-4|gndo:relatedPerson|gnd:10-0|missing|",
            "gnd:4-4|gndo:relatedPerson|gnd:7-7|redirected|gnd:3-3",
            "gnd:4-4|gndo:relatedPerson|gnd:8-8|deleted|",
            "gnd:4-4|gndo:relatedPerson|gnd:9-9|redirected|gnd:1-1",
        ],
    ),
    ("correctable-records", {"level": "4"}, ["gnd:3-3|Platon|4", f"{BUEHNE}|6"]),
    ("correctable-records", {"level": "5"}, [f"{BUEHNE}|6"]),
    ("correctable-records", {"level": "6"}, []),
]

DNB_RDF = """
@prefix gnd: <https://d-nb.info/gnd/> . @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix wdrs: <http://www.w3.org/2007/05/powder-s#> .
gnd:21-1 a gndo:DifferentiatedPerson ; gndo:gndIdentifier "21-1" ; rdfs:label "Muster, Anna" ;
    wdrs:describedby [ gndo:descriptionLevel <https://d-nb.info/standards/vocab/gnd/description-level#6> ] ;
    gndo:preferredNameForThePerson "Muster, Anna" ; gndo:dateOfBirth "1901"^^xsd:gYear ;
    gndo:variantNameForThePerson "Feder, Alma", "Мустер, Анна"@ru ;
    gndo:originalScriptNameOfThePerson "מוסטר"@und-Hebr ;
    gndo:pseudonymNameOfThePerson [ gndo:surname "Feder" ; gndo:forename "Alma" ] ;
    gndo:professionOrOccupation [ a rdf:Seq ; rdf:_1 gnd:24-4 ] .
gnd:22-2 a gndo:MusicalWork ; gndo:gndIdentifier "22-2" ; rdfs:label "Lieder" ;
    gndo:firstComposer gnd:21-1 ;
    gndo:preferredNameForTheWork "Lieder" ; gndo:abbreviatedNameForTheWork "L" ;
    gndo:broaderTermInstantial gnd:23-3 .
gnd:23-3 a gndo:SubjectHeading ; gndo:gndIdentifier "23-3" ; rdfs:label "Lied" ;
    gndo:preferredNameForTheSubjectHeading "Lied" ; gndo:variantNameForTheSubjectHeading "Lieder" .
"""
ANNA, SONGS = "gnd:21-1|Muster, Anna", "gnd:22-2|Lieder"
DNB_ANSWERS = [
    ("names", {"record": "22-2"}, [f"{SONGS}|preferred||||", "gnd:22-2|L|variant||||"]),
    ("variant-names-by-code", {}, [f"{SONGS}|abku|L", f"{ANNA}|pseu|Feder, Alma"]),
    ("variant-names-by-code", {"code": "abku"}, [f"{SONGS}|abku|L"]),
    ("variant-names-by-language", {"language": "rus"}, [f"{ANNA}|Мустер, Анна|ru"]),
    ("variant-names-by-script", {}, [f"{ANNA}|Cyrl|Мустер, Анна|ru", f"{ANNA}|Hebr|מוסטר|und-hebr"]),
    ("variant-names-by-script", {"script": "Cyrl"}, [f"{ANNA}|Cyrl|Мустер, Анна|ru"]),
    ("pseudonyms", {}, [f"{ANNA}|Feder, Alma|"]),
    ("works-by-creator", {}, [f"gnd:21-1|{SONGS}|gndo:firstComposer"]),
    ("narrower-terms", {}, [f"gnd:23-3|{SONGS}|gndo:broaderTermInstantial"]),
    ("incoming-links", {"record": "24-4"}, [f"{ANNA}|gndo:professionOrOccupation"]),
    ("born-between", {"from": "1800", "to": "1901"}, [f"{ANNA}|1901"]),
    ("shared-names", {}, ["Lieder|2|https://d-nb.info/gnd/22-2 https://d-nb.info/gnd/23-3"]),
    ("broken-links", {}, ["gnd:21-1|gndo:professionOrOccupation|gnd:24-4|missing|"]),
    ("correctable-records", {"level": "5"}, [f"{ANNA}|6"]),
]


def lines(results):
    def text(cell):
        value = "" if cell is None else cell.value
        # GROUP_CONCAT has no order.
        return " ".join(sorted(value.split())) if " https://" in value else shorten(value)

    return ["|".join(map(text, row)) for row in tabulate(results)[1]]
