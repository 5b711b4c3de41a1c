"""Names as people write them, in `match` and in `search`."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnd2rdf.search import index
from gnd2rdf.search.matching import match, ranking

ORCID, ISNI = "0000-0002-1825-0097", "0000 0001 2345 678X"
RECORDS = {
    1: f"100 Muster, Anna\n024 orcid: {ORCID}\n024 viaf: 987654\n400 Beispiel, Anna$4nafr\n"
    "548 1959$b2020$4datl\n548 14.03.1959$b02.01.2020$4datx\n550 Malerin$4berc",
    2: f"100 Muster, Anna\n024 isni: {ISNI}\n024 wikidata: Q4115189\n548 1759$b1805$4datl",
    3: "100 Ščedrin, Rodion Konstantinovič",
    4: "100 Čajkovskij, Pëtr Ilʹič",
    5: "100 Cvetaeva, Marina",
    6: "100 Ḫalīfa, Saḥar",
    7: "100 Lovelace, Ada\n548 1815$b1852$4datl",
    8: "130 Der @Garten\n500 Lovelace, Ada$4aut1",
    9: "130 Der @Garten\n500 Kästner, Erich$4aut1",
    10: "150 E-Mail",
    11: "100 Kästner, Erich",
    12: "100 Probe, Hanspeter",
    13: "110 Universität Wien",
    14: "100 Goethe, Johann Wolfgang$cvon",
    15: "130 Doktor Faustus\n500 Mann, Thomas$4aut1",
    16: "100 $PSallust\n548 v86$bv35$4datl",
    17: "150 C++",
    18: "150 C#",
    19: "150 Webdesign",
    20: "110 Verein der Freunde von Kästner im Garten",
}
FORMS = {
    11: [
        *("Prof. Dr. Erich Kästner", "Dr. phil. Erich Kästner", "Prof.Dr.Dr.h.c. mult. Erich Kästner"),
        *(
            "Univ.-Prof. Dipl.-Ing. Dr. techn. Erich Kästner",
            "Kästner, Dr. Erich",
            "Kästner, Erich, Dr. med.",
        ),
        *(
            "Erich Kästner, Ph.D.",
            "Erich Kästner PhD",
            "Erich Kästner, M.A.",
            "Herr Erich Kästner",
            "dr erich kastner",
        ),
        *(
            "Kästner, Erich (Hrsg.)",
            "Kästner, Erich [Verfasser]",
            "KÃ¤stner, Erich",
            "K&auml;stner, Erich",
            "Erich_Kästner",
            "Erich K?stner",
            "Erich K\ufffdstner",
        ),
        *("Erihc Kästnre", "Rich Kastnner", "Frich Lästner", "Kästner E", "E. Kästner", "Kaestner,Erich"),
    ],
    1: [
        *(
            "Anna Muster (*1959)",
            "Anna Muster (geb. 1959)",
            "Anna Muster (b. 1959)",
            "Anna Muster, born 1959",
        ),
        *(
            "Anna Muster * 1959",
            "Anna Muster († 2020)",
            "Anna Muster, gest. 2020",
            "Muster, Anna, 1959-",
            "Anna Muster 1959",
        ),
        *(
            "Muster, Anna <1959–2020>",
            "Muster, Anna | 1959-2020 | Malerin",
            "Anna Muster (Jg. 1959)",
            "Anna Muster (ca. 1959)",
        ),
        *(
            "Anna Muster (* 14. März 1959; † 2. Januar 2020)",
            "Anna Muster (March 14, 1959 – January 2, 2020)",
        ),
        *(
            "Anna Muster (14.03.1959-02.01.2020)",
            "Anna Muster (1959-03-14)",
            "Anna Muster (Malerin)",
            "Anna Muster, Malerin",
        ),
        *("Anna Muster, geb. Beispiel", "Dr. Anna Muster (Maler, *1959)", "Anna Muster (GND 1-0)"),
        *(ORCID, f"https://orcid.org/{ORCID}", f"ORCID: {ORCID}", f"Anna Muster (orcid.org/{ORCID})"),
        *("viaf:987654", "http://viaf.org/viaf/987654/", "987654"),
    ],
    2: [
        *(
            "Anna Muster (-1805)",
            "Muster, Anna, 1759?-1805",
            "Anna Muster (d. 1805)",
            "Anna Muster (1759 bis 1805)",
        ),
        *(
            ISNI,
            ISNI.replace(" ", "").lower(),
            f"ISNI {ISNI}",
            "Q4115189",
            "https://www.wikidata.org/wiki/Q4115189",
        ),
    ],
    3: [
        "Rodion Shchedrin",
        "Rodion Schtschedrin",
        "Shchedrin, Rodion Konstantinovich",
        "Родион Щедрин",
    ],
    4: ["Pyotr Ilyich Tchaikovsky", "Peter Tschaikowski", "Chaykovskiy, Petr"],
    5: ["Marina Tsvetaeva", "Marina Zwetajewa", "Marina Tsvetayeva"],
    6: ["Sahar Khalifa", "Sahar Khahfa"],
    7: ["Lovelace, Ada, 1815-1852", "Lovelace, Ada, 1815-52", "Ada Olvelase", "Lovelace (1815-1852)"],
    8: [
        "Der Garten / Ada Lovelace",
        "Lovelace: Der Garten",
        "Lovelace, Ada (1815-1852): Der Garten",
        "Garten by Ada Lovelace",
        "Lovelaces Garten",
        "Lovelace, Ada, 1815-1852. Der Garten",
        "Der Garten : ein Roman / Ada Lovelace",
    ],
    9: [
        *(
            "Der Garten / von Erich Kästner",
            "Kästner, Erich. Der Garten",
            "Kästner Garten",
            "Der Garten - E. Kästner",
        ),
        *("Der Garten (Kästner)", "Der Gartn / Erich Kästner", "Der Garten / Dr. Erich Kästner ; Otto Probe"),
    ],
    10: ["email", "E Mail", "e-mail"],
    12: ["Hans-Peter Probe", "Probe, Hans Peter"],
    13: ["Univ. Wien", "Universität Wien e. V.", "Universitaet Wien"],
    14: ["Goethe JW", "J.W. v. Goethe", "Joh. Wolfg. Goethe", "Johann Goethe"],
    15: ["Doktor Faustus", "Doktor Faustus / Thomas Mann"],
    16: ["Sallust (86-35 v. Chr.)", "Sallust (86 BC – 35 BC)", "Sallust, v86-v35"],
    18: ["C#"],
    19: ["Web-Design"],
}


def number(hits):
    return next((int(hit.id[:-2]) for hit in hits), None)


@pytest.mark.parametrize("record", FORMS)
def test_matching_puts_the_right_record_first(store, record):
    found = {text: number(one.hit for one in match(store, text, min_score=50)) for text in FORMS[record]}
    assert {text: other for text, other in found.items() if other != record} == {}


@pytest.mark.parametrize("record", FORMS)
def test_searching_understands_the_same_and_counts_what_it_finds(store, record):
    found = {text: index.search(store, text) for text in FORMS[record]}
    assert {text: number(hits) for text, hits in found.items() if number(hits) != record} == {}
    assert all(len(hits) == sum(index.count(store, text).by_type.values()) for text, hits in found.items())


def test_a_search_says_when_its_hits_are_only_similar(store):
    texts = "Shchedrin", "Kästnre", "Dr. Erich Kästner", "Käst"
    assert [index.search(store, text)[0].similar for text in texts] == [True, True, False, False]


def test_a_search_leaves_out_what_the_dates_or_the_creator_rule_out(store):
    assert [hit.id for hit in index.search(store, "Muster, Anna, 1759-1805")] == ["2-0"]
    assert index.search(store, "Lovelace, Ada, 1915-1952") == index.search(store, "Der Garten / Mann") == []


@pytest.mark.parametrize(
    "name, properties, record, sure",
    [
        ("Anna Muster", {"orcid": [ORCID]}, 1, True),
        ("A. Muster", {"viaf": ["987654"]}, 1, True),
        ("Anna Muster", {"isni": [ISNI.replace(" ", "").lstrip("0")]}, 2, True),
        ("", {"wikidata": ["http://www.wikidata.org/entity/Q4115189"]}, 2, True),
        ("Anna Muster", {"sameAs": [f"https://orcid.org/{ORCID}"]}, 1, True),
        ("Erich Kästner", {"orcid": [ORCID]}, 11, False),
        ("Otto Niemand", {"orcid": [ORCID]}, 1, False),
        ("Anna Beispiel", {"orcid": ["0000-0001-0000-0009"]}, 1, False),
        (ORCID, {}, 1, True),
        ("987654", {}, 1, False),
        ("Der Garten / Ada Lovelace", {}, 8, True),
        ("Lovelace: Der Garten", {}, 8, True),
        ("Garten Lovelace", {}, 8, False),
        ("GND: 7-0", {}, 7, True),
        ("Der Garten / Ada Lovelase", {}, 8, False),
        ("Der Garten / Otto Kästner", {}, 9, False),
    ],
)
def test_an_id_or_a_creator_makes_a_match_sure_only_if_all_fits(store, name, properties, record, sure):
    first = match(store, name, properties=properties)[0]
    assert (number([first.hit]), first.sure) == (record, sure)


@pytest.mark.parametrize("text, record", [("Anna Muster (*1759)", 2), ("Der Garten / Kästner", 9)])
def test_years_and_creators_reach_a_record_behind_any_number_of_namesakes(store, monkeypatch, text, record):
    monkeypatch.setattr(ranking, "CANDIDATES", 1)
    assert number(one.hit for one in match(store, text)) == record


PIECES = [
    *"()[]<>/:,.-–*†+#?& \"'",
    "Dr.",
    "geb.",
    "ca.",
    "v. Chr.",
    "Jh.",
    "bis",
    "19XX",
    "1959",
    "00",
    "14.03.",
    "Mai",
]
PIECES += [
    "Anna",
    "Muster",
    "von",
    "Garten",
    "Le",
    "AG",
    "orcid",
    ORCID,
    "gnd/",
    "毛",
    "١٩٥٩",
    "²",
    "\ud800",
    "\0",
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=9), st.sampled_from(["", " "]))
def test_any_mixture_of_these_forms_is_a_query(store, pieces, blank):
    text = blank.join(pieces)
    properties = dict.fromkeys(("dateOfBirth", "periodOfActivity", "creator", "isni", "sameAs"), (text,))
    for found in match(store, text), match(store, "Anna Muster", properties=properties):
        assert all(30 <= one.score <= 100 for one in found)
        assert not any(one.sure for one in found[1:])
    assert len(index.search(store, text, limit=100)) == sum(index.count(store, text).by_type.values())
