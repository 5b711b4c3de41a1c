"""When a name is beyond doubt, and who gets no candidate at all."""

import pytest

from gnd2rdf.search.matching import match

RECORDS = {
    1: "130 Sinfonien$nNr. 1$nop. 21\n008 wim",
    2: "100 Thomas, Heinrich",
    3: "150 C++",
    4: "150 C#",
    5: "100 Muster, Anna\n400 Muster, A.\n548 1878$b1890$4datw",
    6: "100 Dachs, Irene\n400 Dachs, I.\n400 $PDachs\n548 1931$4datl",
    7: "130 Krieg und Frieden\n008 wit",
    8: "110 Bank für Handel",
    9: "100 Roman, Jose",
    10: "100 Möller, Eva",
    11: "100 Moller, Eva",
    12: "100 Mueller, Otto\n548 1874$b1930$4datl",
    13: "151 Weimar$gLahn",
    14: "100 Beispiel, Otto$cvon",
    15: "100 D'Amico, Silvio",
    16: "150 Unrat",
    17: "100 $PHildegard$lvon Bingen",
    18: "100 $PLudwig$nXIV.$lFrankreich, König",
    19: "100 García Márquez, Gabriel",
    20: "100 Probe, Paul\n548 $dca. 16. Jh.$4datl",
    21: "100 Probe, Petra\n548 $b1700$4datl",
    22: "110 Musterwerke\n548 1900$b1945$4datb",
    23: "111 Mustertagung\n548 1999$4datv",
    24: "130 Der @Garten\n008 wif",
    25: "100 Le, Van Anh",
    26: "100 $PIrene$lByzanz, Kaiserin",
    27: "100 Ohnedatum, Olga",
    28: "130 Sonate 1,5",
    29: "130 Urfaust\n430 Ős-Faust",
    30: "151 El Salvador",
    35: "150 Blutgruppe A",
    31: "150 Vitamin",
    32: "151 Springfield",
    33: "110 Otto Probe",
    34: "100 Probst, A. G.",
    36: "100 Feder, Alma\n548 1901$4datl",
    37: "100 Feder, Alma Luise\n548 1950$4datl",
    38: "100 Tinte, Karl",
    39: "100 Tinte-Fass, Karl",
    40: "100 Feder, Luise",
}


def best(store, name, **options):
    """The best record, and whether its name leaves no doubt."""
    found = match(store, name, **options)
    return next(((int(one.hit.id[:-2]), one.sure or one.reason == "name alone") for one in found), None)


@pytest.mark.parametrize(
    "record, sure, unsure",
    [
        (
            1,
            ["Sinfonien, Nr. 1, op. 21", "sinfonien nr 1 op 21"],
            ["Sinfonien, Nr. 21, op. 1", "Sinfonien op. 21 Nr. 1"],
        ),
        (2, ["Heinrich Thomas", "THOMAS Heinrich"], ["Heinrich, Thomas", "Thomas Heinrich"]),
        (3, ["C++", "c ++"], []),
        (4, ["C#", "Ｃ＃"], []),
        (7, ["Krieg und Frieden"], ["Frieden und Krieg", "Krieg & Frieden", "Krieg und Frieden!"]),
        (8, ["Bank fuer Handel"], ["Handel für Bank"]),
        (9, ["Jose Roman"], ["José Roman", "Jose Román"]),
        (10, ["Eva Möller", "Eva Moeller"], ["Éva Möller"]),
        (12, ["Otto Mueller", "Otto Müller (1874-1930)"], ["Otto Müller"]),
        (13, ["Weimar (Lahn)", "Weimar <Lahn>", "Weimar, Lahn"], ["Weimar", "Weimar (Texas)"]),
        (14, ["Otto von Beispiel", "von Beispiel, Otto"], ["Otto Beispiel", "Otto van Beispiel"]),
        (15, ["Silvio D’Amico"], ["Silvio Amico"]),
        (17, ["Hildegard von Bingen"], []),
        (18, ["Ludwig XIV., Frankreich, König"], ["Ludwig XIV."]),
        (19, ["Gabriel García Márquez"], ["Márquez, Gabriel García", "García, Márquez Gabriel"]),
        (24, ["Garten", "Garten, Der"], ["Ein Garten"]),
        (25, ["Van Anh Le", "Le, Van Anh"], ["Van, Le Anh"]),
        (
            6,
            ["Dr. Irene Dachs", "I. Dachs (*1931)"],
            ["I. Dachs", "Dachs", "Mrs. Irene Dachs", "Irene Dachs (Malerin)"],
        ),
    ],
)
def test_every_difference_between_two_names_counts(store, record, sure, unsure):
    expected = dict.fromkeys(sure, (record, True)) | dict.fromkeys(unsure, (record, False))
    assert {name: best(store, name) for name in expected} == expected


@pytest.mark.parametrize(
    "name",
    [
        "C",
        "C+",
        "Eva Moller",
        "Professor Unrat",
        "Faust",
        "Salvador",
        "Vitamin (C)",
        "Springfield (MA)",
        "Otto, Probe",
        "Probst AG",
        "Musterwerke GmbH",
        "Ludwig XV., Frankreich, König",
        "Sonate 15",
        "Sonate 1-5",
        "Blutgruppe A-",
        "Sonate 5,1",
    ],
)
def test_these_are_sure_of_nothing(store, name):
    assert not any(found.sure or found.reason == "name alone" for found in match(store, name))


@pytest.mark.parametrize(
    "record, name, fitting, contradicting",
    [
        (
            5,
            "Anna Muster",
            ["(1850-1920)", "(*1850)", "(† 1890)", "(fl. 1878)"],
            ["(1612-1671)", "(*1880)", "(† 1885)", "(*1700)", "(1700)"],
        ),
        (
            6,
            "Irene Dachs",
            ["(1931-2020)", "(1931)", "(† 2020)"],
            ["(*1932)", "(† 1900)", "(† 2090)", "(1850)"],
        ),
        (20, "Paul Probe", ["(1520-1580)"], ["(1720-1780)"]),
        (21, "Petra Probe", ["(*1650)", "(1650-1700)"], ["(*1750)", "(*1500)"]),
        (22, "Musterwerke", ["(1900-1945)", "(gegr. 1900)"], ["(1950-)", "(1960)"]),
        (23, "Mustertagung", ["(1999)", "1999"], ["(2001)"]),
    ],
)
def test_every_date_of_a_record_can_speak_against_it(store, record, name, fitting, contradicting):
    for dates in fitting:
        (found,) = match(store, f"{name} {dates}", limit=1)
        assert (dates, found.hit.id, found.score >= 85) == (dates, f"{record}-0", True)
    for dates in contradicting:
        (found,) = match(store, f"{name} {dates}", limit=1)
        assert (dates, found.hit.id, found.sure, found.score <= 50) == (dates, f"{record}-0", False, True)


def test_dates_given_as_properties_count_alike(store):
    assert best(store, "Irene Dachs", properties={"dateOfBirth": ["1931"]}) == (6, True)
    assert best(store, "Anna Muster", properties={"dateOfDeath": ["1671"]}) == (5, False)
    assert best(store, "Irene Dachs", properties={"periodOfActivity": ["1800-1810"]}) == (6, False)


def test_a_name_is_not_sure_beside_one_with_a_middle_name_or_a_second_surname_more(store):
    expected = {
        "Alma Feder": (36, False),
        "Feder, Alma": (36, False),
        "Alma Feder (*1901)": (36, True),
        "Alma Luise Feder": (37, True),
        "Luise Feder": (40, True),
        "Karl Tinte": (38, False),
        "Karl Tinte-Fass": (39, True),
    }
    assert {name: best(store, name) for name in expected} == expected


def test_a_record_without_dates_cannot_confirm_those_that_were_given(store):
    assert [best(store, name) for name in ("Olga Ohnedatum", "Olga Ohnedatum (*1950)")] == [
        (27, True),
        (27, False),
    ]


@pytest.mark.parametrize(
    "name",
    [
        "Irene Czapek",
        "Czapek, Irene",
        "Irene Maria Czapek",
        "Heinrich",
        "Otto Dachs",
        "Anna Thomas",
        "Irene C.",
    ],
)
def test_a_forename_or_a_surname_beside_another_forename_is_no_match(store, name):
    assert [found.hit.name for found in match(store, name, min_score=50)] == []


def test_a_narrower_type_rules_out_the_records_without_it(store):
    musical = {"types": ["MusicalWork"]}
    assert best(store, "Sinfonien, Nr. 1, op. 21", **musical) == (1, True)
    assert best(store, "Krieg und Frieden", **musical) is best(store, "7-0", **musical) is None
    assert best(store, "Krieg und Frieden", types=["MusicalWork", "Work"]) == (7, True)
    assert best(store, "Heinrich Thomas", types=["gndo:MusicalWork", "person"]) == (2, True)
