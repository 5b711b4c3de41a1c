"""Searching and reconciling names."""

import csv
import io
import json
import random
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnd2rdf.model.record_types import type_of
from gnd2rdf.search import index
from gnd2rdf.search.matching import match, ranking
from gnd2rdf.store.embedded.name_index import listed_names
from gnd2rdf.store.embedded.reader import Store

from support import CORPUS, ROOT, needs_shared, run
from support.stores import GND, deleted, person, pica, put, redirect


def work(gnd_id, title, *fields):
    return pica(gnd_id, f"022A $a{title}", *fields, kind="u")


RECORDS = [
    person("1-1", "Müller, Heiner", "060R $a1929$b1995$4datl", "028@ $dMax$aMesser$4pseu"),
    person("2-2", "Strauss, Johann", "060R $a1804$b1849$4datl", "060R $a14.03.1804$b25.09.1849$4datx"),
    person("3-3", "Strauss, Johann", "060R $a1825$b1899$4datl", "041R $aKomponist$4berc"),
    person("4-4", "Tolstoj, Lev Nikolaevič", "028@ $T01$UCyrl$Lrus$dЛев$aТолстой"),
    person("5-5", "Mao, Zedong", "028@ $T01$UHans$d泽东$a毛"),
    person("6-6", "Gorʹkij, Maksim", "028@ $dMaksim$aGórki"),
    person("7-7", "Bjørnson, Bjørnstjerne"),
    person("8-8", "Müller, Herta"),
    person("9-9", "Sallust", "060R $av86$bv35$4datl"),
    pica("10-1", "028A $dKarl$aMay", kind="n"),
    work("11-1", "Die @Räuber", "028R $9118607626$Agnd$0118607626$dFriedrich$aSchiller$4aut1"),
    work("12-2", "Räuber und Gendarm"),
    work("13-3", "L' @étranger"),
    work("14-4", "Faust", "028R $9118540238$Agnd$0118540238$dJohann Wolfgang$aGoethe$cvon$4aut1"),
    work("15-5", "Faust", "028R $dCharles$aGounod$4kom1"),
    pica("16-6", "065A $aWeimar", kind="g"),
    pica("17-7", "065A $aWeimar$gLahn", kind="g"),
    pica("18-8", "029A $aMüllerschule", kind="b"),
    work("19-9", "=1+1"),
    person("20-0", "Müller, Gone"),
    deleted("20-0", day=2),
    redirect("21-1", "1-1"),
]


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("names")
    put(path, "".join(RECORDS))
    with Store(path) as opened:
        yield opened


def found(store, text, **options):
    return [hit.id for hit in index.search(store, text, **options)]


@pytest.mark.parametrize(
    "texts, ids",
    [
        (["Müller", "Mueller", "MULLER", "Mu\u0308ller"], ["1-1", "8-8", "18-8"]),
        (["Müll", "Muel"], ["18-8", "1-1", "8-8"]),
        (["heiner müller", "Müller, Hei", "Messer M", "21-1", GND + "1-1", "(DE-588)1-1"], ["1-1"]),
        (["Strauß, Johann", "J. Strauss"], ["2-2", "3-3"]),
        (["толстой", "Толс", "Lev Nikolaevic"], ["4-4"]),
        (["毛泽东", "泽东", "毛"], ["5-5"]),
        (["Gorkij", "Gor'kij", "gorki maksim"], ["6-6"]),
        (["Bjornson", "Bjoernson"], ["7-7"]),
        (["Räuber", "Die Räuber", "Raeuber, Die", "The Rauber"], ["11-1", "12-2"]),
        (["etranger", "L'Étranger"], ["13-3"]),
        (["Gone", "20-0", "", "?", '"', "Müller OR Faust", "NEAR(a b)", "words:*"], []),
    ],
)
def test_every_spelling_finds_the_records_best_first(store, texts, ids):
    assert {text: found(store, text) for text in texts} == dict.fromkeys(texts, ids)


@given(st.text(st.characters() | st.sampled_from("'´\"*-(), aöl毛"), max_size=12))
def test_any_text_is_a_search_and_is_counted_alike(store, text):
    assert len(index.search(store, text, limit=100)) == sum(index.count(store, text).by_type.values())
    assert all(0 < candidate.score <= 100 for candidate in match(store, text))


def test_types_paging_and_counts(store):
    assert found(store, "Müller", types=["body"]) == ["18-8"]
    assert [found(store, "Müller", limit=2, offset=n) for n in (0, 2, 4)] == [["1-1", "8-8"], ["18-8"], []]
    assert index.count(store, "Müller") == ({"person": 2, "body": 1}, True)


def test_a_hit_says_which_name_matched_and_what_tells_it_apart(store):
    (hit,) = json.loads(run("search", "max messer", "--store", store.path, "--to", "json").out)
    assert (hit["name"], hit["matched"], hit["kind"]) == ("Müller, Heiner", "Messer, Max", "pseu")
    details = [hit.details for text in ("Strauss", "Faust", "Sallust") for hit in index.search(store, text)]
    assert details == [
        "1804–1849",
        "1825–1899 · Komponist",
        "Goethe, Johann Wolfgang von",
        "Gounod, Charles",
        "v86–v35",
    ]


def test_the_command_searches_input_files_too():
    done = run("search", "luise millerin", ROOT / "examples" / "works.txt")
    assert done.returncode == 0
    assert "Kabale und Liebe  Luise Millerin  earlier name" in done.out
    assert "no record has such a name" in run("search", "Ulysses", ROOT / "examples" / "works.txt").err


def test_hits_as_csv_are_safe_in_a_spreadsheet(store):
    rows = csv.DictReader(
        io.StringIO(run("search", "1+1", "--type", "work", "--store", store.path, "--to", "csv").out)
    )
    assert [row["name"] for row in rows] == ["'=1+1"]


@pytest.mark.parametrize(
    "name, properties, best, sure",
    [
        ("Heiner Mueller", {}, "1-1", "name alone"),
        ("Max Messer", {}, "1-1", "name alone"),
        ("21-1", {}, "1-1", True),
        ("毛泽东", {}, "5-5", "name alone"),
        ("Sallust", {"dateOfBirth": ["-86"]}, "9-9", True),
        ("Heiner Müller", {"dateOfBirth": ["1850"]}, "1-1", False),
        ("Heiner Miller", {}, "1-1", False),
        ("Lev Tolstoj", {}, "4-4", False),
        ("Prof. Herta Müller", {}, "8-8", "name alone"),
        ("H. Müller", {"dateOfDeath": ["1995"]}, "1-1", False),
        ("Karl May", {}, "10-1", False),
        ("毛东泽", {}, "5-5", False),
        ("Weimar", {}, "16-6", False),
        ("Weimar (Lahn)", {}, "17-7", True),
        ("Johann Strauss", {}, "2-2", False),
        ("Johann Strauss", {"dateOfBirth": ["1825"]}, "3-3", True),
        ("Johann Strauss", {"dateOfBirth": ["14.3.1804"]}, "2-2", True),
        ("Johann Strauss", {"dateOfBirth": ["1825-10-25T00:00:00Z"]}, "3-3", True),
        ("Johann Strauss", {"dateOfBirth": [" "]}, "2-2", False),
        ("Johann Strauss", {"professionOrOccupation": ["komponist"]}, "3-3", "name and one fact"),
        ("Strauss, Johann (1825-1899)", {}, "3-3", True),
        ("Faust", {"creator": ["Charles Gounod"]}, "15-5", True),
        ("Faust", {"creator": ["J. W. Goethe"]}, "14-4", True),
        ("Faust", {"creator": ["118540238"]}, "14-4", True),
        ("Faust", {"creator": ["Lenau"]}, "14-4", False),
    ],
)
def test_only_an_unambiguous_match_is_sure(store, name, properties, best, sure):
    first, *others = match(store, name, properties=properties)
    assert (first.hit.id, first.sure if isinstance(sure, bool) else first.reason) == (best, sure)
    assert all(other.score <= first.score and not other.sure for other in others)


def test_a_match_is_not_sure_while_namesakes_are_unread(store, monkeypatch):
    monkeypatch.setattr(ranking, "CANDIDATES", 1)
    assert not match(store, "Johann Strauss")[0].sure


@needs_shared
def test_real_variant_names_typed_without_accents_and_forename_first_find_their_record(tmp_path):
    run(
        "load",
        *(CORPUS / name for name in ("iso2709/k10plus-2021.mrc", "marcxml", "pica3")),
        "--store",
        tmp_path,
    )
    with Store(tmp_path) as store:
        variants = [
            (record.iri, type_of(record.nodes[f"<{record.iri}>"]), name.text)
            for record in store.descriptions()
            for name in listed_names(record.iri, record.nodes)
            if name.kind != "preferred"
        ]
        names = random.Random(1).sample(variants, 500)
        right = wrongly_sure = 0
        for iri, record_type, name in names:
            typed = " ".join(reversed(name.split(", ", 1))) if record_type == "person" else name
            typed = "".join(c for c in unicodedata.normalize("NFD", typed) if not unicodedata.combining(c))
            for best in match(store, typed, limit=1):
                right += best.hit.iri == iri
                wrongly_sure += best.sure and best.hit.iri != iri
    assert right >= 475
    assert wrongly_sure == 0


def test_a_word_that_only_folds_to_an_article_counts_in_the_ranking():
    records = [work("1-1", "Urfaust", "022@ $aŐs-Faust"), work("2-2", "Faust$n1")]
    hits = run("search", "faust", "-", "--to", "csv", stdin="".join(records)).out
    assert [row["id"] for row in csv.DictReader(io.StringIO(hits))] == ["2-2", "1-1"]
