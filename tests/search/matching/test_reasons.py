"""What a sure match needs besides the name, and the reason that each match gives."""

import pytest

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.search import index
from gnd2rdf.search.matching import match, ranking

RECORDS = {
    1: "100 Muster, Anna\n375 f\n043 XA-AT-9\n548 1908$b1980$4datl\n548 04.03.1908$4datx\n"
    "550 Malerin$4berc\n551 Wien$4ortg",
    2: "100 Probe, Ludwig\n548 1899$b1901$4datw\n550 Ethnologe$4berc",
    3: "130 Urfaust\n430 (Ur)Faust\n430 Faust\n500 Goethe, Johann Wolfgang$cvon$4aut1",
    4: "130 Hafen und Heimkehr\n430 Harbour and homecoming\n500 Muster, Anna$4aut1",
    5: "130 Musterlied",
    6: "100 $PGisla$lMusterland, Königin\n548 725$b783$4datl",
    7: "100 Beispiel, Wilhelm$cvon\n548 1782$b1856$4datl",
    8: "111 Mustertag$n7.$d2015$cBeispielstadt\n548 2015$4datv",
    9: "111 Mustertag$n8.$d2016$cBeispielstadt\n548 2016$4datv",
    10: "110 !!!",
    11: "100 Graf, Oskar\n548 1894$b1967$4datl",
    12: "100 $PLudwig$nXIV.$lMusterland, König\n548 1638$b1715$4datl",
    13: "100 Feder, Karl",
    14: "100 Feder, Carl\n548 1818$b1893$4datl",
    15: "008 pif\n100 $PTinte$lFamilie",
    16: "130 Gartenbuch$n2",
    17: "100 Zwilling, Kim\n043 XA-DE\n375 m",
    18: "100 Zwilling, Kim\n043 XA-CH\n375 f",
    19: "130 Musterlied. Eine Fassung",
}


def first(store, name, **properties):
    found = match(store, name, properties={key: [value] for key, value in properties.items()}, min_score=40)
    return next(((int(one.hit.id[:-2]), one.sure, one.reason) for one in found), None)


@pytest.mark.parametrize(
    ("properties", "sure", "reason"),
    [
        ({}, False, "name alone"),
        ({"gender": "w", "geographicAreaCode": "Österreich"}, False, "name alone"),
        ({"professionOrOccupation": "Maler", "gender": "female"}, False, "name and one fact"),
        (
            {"professionOrOccupation": "Grafikerin; Malerin", "placeOfBirth": "Wien"},
            True,
            "name and several facts",
        ),
        (
            {"professionOrOccupation": "Grafikerin, Malerin", "placeOfBirth": "Wien (Österreich)"},
            True,
            "name and several facts",
        ),
        ({"dateOfBirth": "1908"}, True, "name and one life date"),
        ({"dateofbirth": "1907 | 1908", "gndo:dateOfDeath": "1980"}, True, "name and life dates"),
        ({"dateOfDeath": "1980", "placeOfBirth": "unbekannt", "gender": "?"}, True, "name and one life date"),
        (
            {"dateOfDeath": "1980", "geographicAreaCode": "AT", "professionOrOccupation": "Ärztin"},
            True,
            "name and one life date",
        ),
        ({"dateOfBirth": "19080304", "dateOfDeath": "0000"}, True, "name and one life date"),
        ({"dateOfBirth": "früh"}, False, '"früh" is no date'),
        ({"gndIdentifier": "1-0"}, True, "id"),
        ({"dateOfBirth": "20. Jh."}, False, "life dates not confirmed"),
        ({"periodOfActivity": "1930-1950"}, False, "life dates not confirmed"),
        ({"dateOfBirth": "1808"}, False, "born 1908, not 1808"),
        ({"dateOfBirth": "1908-03-05"}, False, "born 1908-03-04, not 1908-03-05"),
        ({"dateOfBirth": "1908", "dateOfDeath": "1981"}, False, "died 1980, not 1981"),
        ({"dateOfBirth": "1908", "gender": "männlich"}, False, "female, not männlich"),
        ({"dateOfBirth": "1908", "geographicAreaCode": "France"}, False, "Vienna, not France"),
        ({"dateOfBirth": "1908", "placeOfBirth": "Graz"}, False, "born in Wien, not Graz"),
    ],
)
def test_a_person_needs_more_than_a_name_and_nothing_against_it(store, properties, sure, reason):
    assert first(store, "Anna Muster", **properties) == (1, sure, reason)


@pytest.mark.parametrize(
    ("name", "record", "sure", "reason"),
    [
        ("Probe, Ludwig (1880-1948)", 2, False, "life dates not confirmed"),
        ("Probe, Ludwig (*1920)", 2, False, "born 1920 does not fit 1899–1901"),
        ("Probe, Ludwig (Ethnologe, fl. 1899)", 2, True, "name and several facts"),
        ("Tinte, Familie", 15, False, "name alone"),
        ("Kim Zwilling", 17, False, "several records fit"),
        ("Muster, Anna Luise (1908-1980)", 1, True, "name and life dates"),
        ("Muster, Anna Luise (*1908)", 1, False, "similar name"),
        ("Muster, Nanette (1908-1980)", 1, False, "similar name"),
        ("Feder, Karl (1818-1893)", 14, False, "similar name"),
        ("Hafen und Heimkehr", 4, False, "title without its creator"),
        ("Harbour and homecoming / Anna Muster", 4, True, "title and creator"),
        ("Hafen und Heimkehr / Otto Probe", 4, False, "by Muster, Anna, not Otto Probe"),
        ("Muster: Hafen und Heimkehr. Ein Roman", 4, False, "only part of the text fits"),
        ("Musterlied. Eine Fassung", 19, True, "only record of this name"),
        ("Faust / Goethe", 3, False, "the record has a fuller title"),
        ("Urfaust / Goethe", 3, True, "title and creator"),
        ("Musterlied", 5, True, "only record of this name"),
        ("!!!", 10, True, "only record of this name"),
    ],
)
def test_reasons(store, name, record, sure, reason):
    assert first(store, name) == (record, sure, reason)


@pytest.mark.parametrize(
    ("record", "sure", "unsure"),
    [
        (
            6,
            ["Gisla / Musterland, Königin / 725-783", "Gisla, Musterland, Königin, 725-783"],
            ["Gisla / Musterland, Königin"],
        ),
        (12, ["Ludwig / XIV. / Musterland, König / 1638-1715"], ["Ludwig 14., Musterland, König"]),
        (15, [], ["Tinte / Familie : 17.-19. Jh.", "Tinte / Familie / ca. 19.Jh."]),
        (
            1,
            [
                "Muster, Anna; eigentlich Beispiel Ämilia (1908-1980)",
                "Muster, Anna (Pseud. Alma Kiel) (*1908)",
            ],
            [
                "Muster, Anna; Pseud. Alma Kiel",
                "Muster (eig. Musterin), Anna (Pseud. Alma) Otto Kiel",
                "Kiel (eig. Anna Muster)",
            ],
        ),
        (
            7,
            [
                "Beispiel, Wilhelm Frh. von (1782-1856)",
                "Wilhelm Graf von Beispiel (*1782)",
                "Ritter von Beispiel, Wilhelm, 1782-1856",
            ],
            ["Beispiel, Wilhelm von, Freiherr", "Beispiel, Familie Wilhelm von:"],
        ),
        (11, ["Graf, Oskar (1894-1967)", "Oskar Graf (*1894)"], []),
        (9, ["VIII. Mustertag (2016)", "8. Mustertag 2016"], ["VIII. Mustertag", "8th Mustertag"]),
        (16, [], ["Gartenbuch II"]),
        (
            4,
            [],
            [
                f"Hafen und Heimkehr{sign}Ein Trauerspiel in fünf Aufzügen{by}"
                for sign in (". ", " : ", "; ", " – ", ", oder ")
                for by in ("", " / Anna Muster")
            ],
        ),
    ],
)
def test_forms_in_lists(store, record, sure, unsure):
    expected = dict.fromkeys(sure, (record, True)) | dict.fromkeys(unsure, (record, False))
    assert {name: (first(store, name) or ())[:2] for name in expected} == expected


def test_a_name_of_signs_can_be_searched(store):
    assert [[hit.name for hit in index.search(store, text)] for text in ("!!!", "!!", " ")] == [
        ["!!!"],
        [],
        [],
    ]


def test_a_name_in_parts(store):
    sure = (7, True, "name and one life date")
    assert first(store, "Beispiel", forename="Wilhelm", prefix="von", dateOfBirth="1782") == sure
    assert first(store, "Wilhelm von", surname="Beispiel", dateOfBirth="1782") == sure
    assert first(store, "", surname="Beispiel", forename="Wilhelm von", dateOfBirth="1782") == sure
    assert first(store, "Wilhelm von Beispiel", forename="Wilhelm", dateOfBirth="1782") == sure
    assert first(store, "Beispiel", forename="Berta", dateOfBirth="1782") is None


@pytest.mark.parametrize(
    "properties",
    [{"geographicAreaCode": value} for value in ("Schweiz", "switzerland", "XA-CH", "CH", "Italien; Schweiz")]
    + [
        {"gender": value}
        for value in ("f", "weiblich", "https://d-nb.info/standards/vocab/gnd/gender#female")
    ],
    ids=str,
)
def test_a_code_or_its_label_tells_namesakes_apart(store, properties):
    assert first(store, "Kim Zwilling", **properties) == (18, False, "name alone")


def test_a_property_that_does_not_exist_is_refused(store):
    with pytest.raises(Gnd2RdfError, match="did you mean dateOfBirth"):
        first(store, "Anna Muster", dateOfBirht="1908")
    assert first(store, "Anna Muster", **{"https://example.org/shelf": "7"}) == (1, False, "name alone")


def test_namesakes_that_were_not_read_prevent_a_sure_match(store, monkeypatch):
    monkeypatch.setattr(ranking, "CANDIDATES", 1)
    assert first(store, "Kim Zwilling")[1:] == (False, "many records have this name")
