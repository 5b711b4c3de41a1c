"""The pages as the server sends them."""

import csv
import io
from pathlib import Path
from string import Formatter
from urllib.parse import urlencode
from xml.etree import ElementTree

import pytest

from gnd2rdf import web
from gnd2rdf.model.terms import GND
from gnd2rdf.sparql.shipped import shipped_queries
from gnd2rdf.web.filing import filing_form

from support import CORPUS, needs_shared
from support.stores import person, pica, put
from support.web import (
    DRAMA,
    GOETHE,
    MARKUP,
    MEIERS,
    OUTSIDE,
    ROBBERS,
    SCHILLER,
    SCRIPT,
    TRAGEDY,
    WEIMAR,
    linked,
    served,
    write_subjects,
)


def rows(section):
    return {dt.text: dd.text for dt, dd in zip(section.all("dt"), section.all("dd"), strict=True)}


def hits(page):
    return page.one("ol", class_="hits").all("li")


def test_the_start_page_counts_by_type_and_each_count_leads_to_a_list(server):
    links = server.page("/").one("ul", class_="holdings").links
    assert list(links) == [f"{MEIERS + 7} Persons", "1 Place", "3 Subject headings", "2 Works"]
    listed = hits(server.page(links["3 Subject headings"]))
    assert [hit.one("a").text for hit in listed] == ["Drama", "Meier", "Tragödie"]


def test_a_result_shows_the_name_that_matched_and_what_tells_it_apart(server):
    (hit,) = hits(server.page("/search?q=hogarth"))
    assert hit.text == f"Schiller, Friedrich Person 1759–1805 Pseudonym: Hogarth · GND {SCHILLER}"
    (hit,) = hits(server.page("/search?q=гете"))
    assert "1749–1832 · Schriftsteller Variant name (Russian): Гёте" in hit.text
    creators = {hit.all("p")[0].text for hit in hits(server.page("/search?q=rauber"))}
    assert creators == {"Schiller, Friedrich", "Goethe, Johann Wolfgang"}


def test_results_are_filtered_and_paged(server):
    filters = server.page("/search?q=meier").one("nav", class_="filter").links
    assert list(filters) == [f"All {MEIERS + 1}", f"Persons {MEIERS}", "Subject headings 1"]
    names, address = [], filters[f"Persons {MEIERS}"]
    while address:
        page = server.page(address)
        names += [hit.one("a").text for hit in hits(page)]
        address = page.links.get("Next →")
    assert sorted(names) == [f"Meier, Nummer{number:02}" for number in range(MEIERS)]
    assert "Page 3 of 3" in page.text


def test_a_misspelt_name_gets_similar_ones(server):
    page = server.page("/search?q=Friedrich+Schiler")
    assert "No record has this very name" in page.text
    assert page.links["Schiller, Friedrich"] == f"/gnd/{SCHILLER}"


@pytest.mark.parametrize(
    "query",
    ["", "q=%22*(", "q=%00%ff", "q=a&page=-1", "q=a&page=" + "9" * 30, "q=a&type=x&lang=x", "type=other"],
)
def test_no_search_fails(server, query):
    assert server.page(f"/search?{query}").one("h1").text


def test_variant_names_are_grouped_and_described(server):
    names = server.page(f"/gnd/{ROBBERS}").one(id="names")
    assert [heading.text for heading in names.all("h3")] == ["Earlier name", "Other variant names"]
    assert [[cell.text for cell in body.all("td")] for body in names.all("tbody")] == [
        ["Der verlorene Sohn", "", "", "Arbeitstitel", "1777-1780"],
        ["השודדים (מחזה)", "Hebrew", "Hebrew", "", ""],
    ]
    assert names.one("bdi", dir="rtl")["lang"] == "he"
    assert names.one("ul").text == "Разбойники"


def test_relations_have_their_targets_names_and_remarks(server):
    relations = server.page(f"/gnd/{GOETHE}").one(id="relations")
    assert rows(relations) == {
        "Acquaintanceship or friendship": "Schiller, Friedrich Freund; 1794-1805",
        "Profession or occupation": "Schriftsteller",
        "Place of death": "Weimar",
    }
    # A record that is not here is linked at its source.
    assert list(relations.links.values()) == [f"/gnd/{SCHILLER}", GND + "4053309-8", f"/gnd/{WEIMAR}"]


def test_incoming_links_narrower_terms_and_the_picture(server):
    assert server.page(f"/gnd/{DRAMA}").one(id="narrower").one("dl").links == {"Tragödie": f"/gnd/{TRAGEDY}"}
    schiller = server.page(f"/gnd/{SCHILLER}")
    assert rows(schiller.one(id="works")) == {"As author": "Die Räuber"}
    assert rows(server.page(f"/gnd/{DRAMA}").one(id="narrower")) == {"Narrower term (generic)": "Tragödie"}
    sections = [section["id"] for section in schiller.all("section")]
    assert sections[:4] == ["details", "works", "names", "incoming"]
    assert set(schiller.one("svg").links.values()) == {f"/gnd/{id_}" for id_ in (GOETHE, MARKUP, ROBBERS)}
    assert "Die Räuber" in server.page(schiller.links["All incoming links, as a query"]).one("tbody").text
    assert f"/gnd/{GOETHE}" in server.page("/gnd/4053309-8", 404).links.values()


def test_many_incoming_links_are_cut_and_hide_no_narrower_term(tmp_path):
    place = linked("065R", WEIMAR, "$aWeimar", "ortg", "g")
    records = [person(f"3000{number:05}", f"Bürger, {number}", place) for number in range(1200)]
    records += [pica(WEIMAR, "065A $aWeimar", kind="g")]
    records += [pica("1-1", "065A $aTiefurt", linked("065R", WEIMAR, "$aWeimar", "obpa", "g"), kind="g")]
    put(tmp_path / "store", "".join(records))
    with served("--store", tmp_path / "store") as server:
        page = server.page(f"/gnd/{WEIMAR}")
        assert list(page.one(id="narrower").links) == ["Tiefurt"]
        assert "More than 100 records" in page.one(id="incoming").text
        assert len(page.one("svg").all("a")) == 10
        assert "Tiefurt" in page.one("svg").text
        last = server.page("/search?q=burger&page=99")
        assert "Only 1,000 are listed" in last.text
        assert "Page 50 of 50" in last.text
        numbers = [int(name.split()[1]) for name in page.one(id="incoming").links]
        assert numbers == sorted(numbers)


def test_findings_are_shown_in_the_pages_language(server):
    english, german = (server.page(f"/gnd/{ROBBERS}?lang={lang}").one(id="findings") for lang in ("en", "de"))
    assert "Violation · Field 430 · script-missing Разбойники" in english.text
    assert "Verstoß · Feld 430 · script-missing Разбойники" in german.text


def test_rdf_without_our_nodes_is_shown_in_full(server):
    page = server.page("/record", params={"iri": OUTSIDE})
    assert [cell.text for cell in page.all("td")] == ["Аутсайдер, Олив", "Russian"]
    assert rows(page.one(id="relations")) == {"Profession or occupation": "Drama"}
    assert rows(page.one(id="details")) == {"Shoe size": "38"}
    assert page.one(id="elsewhere").text.endswith("javascript:alert(2)")


@pytest.mark.parametrize(
    "path",
    [
        f"/gnd/{MARKUP}",
        f"/gnd/{SCHILLER}",
        f"/reconcile/preview?id={MARKUP}",
        "/search?" + urlencode({"q": SCRIPT}),
        "/query?" + urlencode({"query": f"SELECT * {{ ?s ?p ?o }} # </textarea>{SCRIPT}"}),
        "/query?" + urlencode({"example": "names-used-by", "bind.institution": f'">{SCRIPT}'}),
        "/record?" + urlencode({"iri": OUTSIDE}),
        "/record?" + urlencode({"iri": f"javascript:{SCRIPT}"}),
    ],
)
def test_text_stays_text_and_only_web_addresses_are_links(server, path):
    page = server.page(path, 404 if "iri=javascript" in path else 200)
    assert "alert" in page.text or any("alert" in (field["value"] or "") for field in page.all("input"))
    assert not page.all("img")
    assert {script["src"] for script in page.all("script")} <= {"/static/script.js"}
    assert all(link["href"].startswith(("/", "#", "http://", "https://")) for link in page.all("a"))


def test_the_language_is_negotiated_and_a_chosen_one_stays(server):
    german = server.page("/", headers={"Accept-Language": "fr, de-AT;q=0.8, en;q=0.5"})
    assert (german.one("html")["lang"], german.one("title").text) == ("de", "Normdaten")
    results = server.page(server.page("/search?q=weimar").links["Deutsch"])
    assert results.one("input", name="lang")["value"] == "de"
    assert "Abweichende Namen Vimaria" in server.page(results.links["Weimar"]).text


def test_every_word_is_in_both_languages():
    lines = Path(web.__file__).with_name("words.tsv").read_text("utf-8").splitlines()
    words = {key: texts for key, *texts in (line.split("\t") for line in lines if line[0] != "#")}
    assert {key[6:] for key in words if key.startswith("query.")} <= shipped_queries().keys()
    for key, (english, german) in words.items():
        assert german and (english or key.startswith("query."))
        fields = [[f for _, f, *_ in Formatter().parse(text) if f is not None] for text in (english, german)]
        assert fields[0] == fields[1], key


def test_a_shipped_query_is_picked_filled_in_shared_and_downloaded(server):
    picked = server.page(server.page("/query").links["Persons born between two years, both included"])
    assert not picked.all(id="result")
    form = {"query": shipped_queries()["born-between"].text, "bind.from": "1750", "bind.to": "1800"}
    assert {element["name"] for element in picked.one("main").all() if element["name"]} == form.keys()
    result = server.page("/query", params=form).one(id="result")
    assert result.one("tbody").links == {f"gnd:{SCHILLER}": f"/gnd/{SCHILLER}"}
    assert server.page(result.links["Link to this result"]).one(id="result").text == result.text
    assert server.get(result.links["JSON"]).json()["results"]["bindings"][0]["born"]["value"] == "1759"


def test_a_download_holds_no_formula(server):
    page = server.page("/query", params={"query": f"SELECT ?name {{ gnd:{MARKUP} gndo:variantName ?name }}"})
    text = server.get(page.links["CSV"]).content.decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(text))) == [["name"], [f"'=1+1 {SCRIPT}"]]


def test_a_graph_is_a_table_too_and_an_error_keeps_the_query(server):
    page = server.page("/query", params={"query": f"DESCRIBE gnd:{DRAMA}"})
    assert "gndo:preferredName" in page.one("tbody").text
    assert '"Drama"' in server.get(page.links["Turtle"]).text
    failed = server.page("/query", 400, params={"query": "SELECT ?x { ?x"})
    assert failed.one("textarea").text == "SELECT ?x { ?x"
    assert "Line 1, column" in failed.one(role="alert").text


def test_hints_errors_and_warnings_are_german_on_a_german_page(server):
    def texts(status, kind, **parameters):
        pages = (server.page("/query", status, params=parameters | {"lang": tag}) for tag in ("en", "de"))
        return [page.all(class_=kind)[0].all()[-1 if kind == "parameter" else 1].text for page in pages]

    for english, german in (
        texts(200, "parameter", example="born-between"),
        texts(400, "error", query=shipped_queries()["born-between"].text),
        texts(400, "error", query="ASK { ?s nope:x ?o }"),
        texts(403, "error", query=f"ASK {{ SERVICE <{server.url}/sparql> {{ ?s ?p ?o }} }}"),
    ):
        assert len(set(german.split()) - set(english.split())) > 2, german
    warned = server.page("/query", params={"query": "ASK { ?s gndo:varientName ?o }", "lang": "de"})
    assert "mean" not in warned.one("p", class_="caution").text


def test_a_date_filter_that_drops_years_gets_a_warning(server):
    query = 'SELECT * { ?who gndo:dateOfBirth ?born FILTER(?born >= "1700-01-01"^^xsd:date) }'
    assert "year" in server.page("/query", params={"query": query}).one("p", class_="caution").text
    assert "year" in server.sparql(query).headers["x-sparql-warning"]


def test_a_relative_iri_has_the_endpoint_as_its_base(server):
    assert server.values("SELECT ?x { BIND(<gnd/1> AS ?x) }") == [f"{server.url}/gnd/1"]
    assert server.values("BASE <http://a.example/> SELECT ?x { BIND(<b> AS ?x) }") == ["http://a.example/b"]


def test_a_filter_that_hides_all_hits_leads_to_them(server):
    page = server.page("/search?q=hogarth&type=work")
    assert "No name has" not in page.text
    (hit,) = hits(server.page(page.links["Other types have 1 record"]))
    assert hit.text.startswith("Schiller")
    assert "No name has all these words." in server.page("/search?q=xyzzy&type=work").text


def test_a_page_without_findings_says_which_rules_ran(server):
    text = server.page(f"/gnd/{DRAMA}").one(id="findings").text
    assert "Checked with the rule set gnd" in text
    assert "--rules all" in text


def test_names_are_filed_by_their_letters_and_numbers():
    names = ["Äbtissin", "Ludwig V., Frankreich", "Ludwig IX., Frankreich", "Ludwig XIV.", "Müller, I."]
    names += ["Müller, J.", "Sinfonien, Nr. 2", "Sinfonien, Nr. 10", "van Dyck", "Zola", "Гёте"]
    assert sorted(names[::2] + names[1::2], key=filing_form) == names


@needs_shared
def test_real_records_of_every_type_and_dnbs_own_rdf_have_pages():
    inputs = CORPUS / "pica/examples-winibw.txt", CORPUS / "iso2709/dnb-2025.mrc.gz", CORPUS / "dnb-rdf"
    with served(*inputs, "--jobs", 1) as server:
        iris = server.values("SELECT DISTINCT ?r { ?r gndo:gndIdentifier [] MINUS { ?r owl:deprecated [] } }")
        assert len(iris) > 200
        for iri in iris:
            page = server.page("/record", params={"iri": iri})
            assert page.one("h1").text
            assert "_:" not in page.text


def test_a_result_table_names_its_ids(server):
    query = f"SELECT ?x {{ VALUES ?x {{ gnd:{SCHILLER} gnd:4053309-8 area:XA-DE gnd:1 }} }}"
    cells = [cell.text for cell in server.page("/query", params={"query": query}).all("td")]
    assert cells == [
        f"gnd:{SCHILLER} Schiller, Friedrich",
        "gnd:4053309-8 Schriftsteller",
        "area:XA-DE Germany",
        "gnd:1 (invalid id)",
    ]
    query = f"SELECT ?x {{ gnd:{MARKUP} gndo:acquaintanceshipOrFriendship ?x FILTER isBlank(?x) }}"
    assert server.page("/query", params={"query": query}).one("td").one("span").text == SCRIPT


def test_an_unknown_term_gets_a_warning(server):
    query = "SELECT ?name { ?record gndo:varientName ?name }"
    assert (
        "gndo:variantName" in server.page("/query", params={"query": query}).one("p", class_="caution").text
    )
    assert "gndo:variantName" in server.sparql(query).headers["x-sparql-warning"]


def test_facts_come_before_names_and_labels_and_classes_of_nodes_are_not_shown(server):
    page = server.page(f"/gnd/{GOETHE}")
    sections = [section["id"] for section in page.all("section")]
    assert sections[:4] == ["details", "works", "relations", "names"]
    assert page.one("main").text.count("Goethe, Johann Wolfgang") == 2  # the heading, and the picture's title
    assert not {"Label", "Type", "Variant name"} & {dt.text for dt in page.all("dt")}


def test_a_subject_shows_its_way_up(server):
    assert server.page(f"/gnd/{TRAGEDY}").one(id="trails").links == {"Drama": f"/gnd/{DRAMA}"}
    assert not server.page(f"/gnd/{DRAMA}").all(id="trails")


def test_codes_are_explained_and_activity_is_told_from_life(tmp_path):
    variants = [f"028@ $P{name}" for name in ("Zett", "Anna 10", "Änne", "Anna 2")]
    put(
        tmp_path / "store",
        person(GOETHE, "Muster, Anna", "004B $apiz", "008A $as", "060R $a1878$b1890$4datw", *variants),
    )
    with served("--store", tmp_path / "store") as server:
        page = server.page(f"/gnd/{GOETHE}")
        assert page.one(id="names").one("ul").text == "Anna 2Anna 10ÄnneZett"
        about = rows(page.one(id="about"))
        assert (about["Entity code"], about["Subset"]) == ("Person piz", "Subject cataloguing s")
        assert page.one("p", class_="summary").text == "active 1878-1890"
        assert "Wirkungszeit 1878-1890" in server.page("/search?q=muster&lang=de").text


def test_control_characters_break_no_xml_and_turn_no_line_around(tmp_path):
    records = write_subjects(tmp_path / "in.ttl", {GND + DRAMA: "Drama\x01\x1b[31m\u202e\ufffe"})
    with served(records) as server:
        everything = "SELECT * { ?s ?p ?o }"
        for path in (f"/gnd/{DRAMA}", "/search?q=drama%1b%e2%80%ae", f"/query?query={everything}"):
            text = server.page(path).text
            assert "Drama\\x01\\x1b[31m\\u202e" in text
            assert not set(text) & set("\x01\x1b\u202e\ufffe")
        for answer in (
            server.get(f"/gnd/{DRAMA}.rdf"),
            server.sparql(everything, "application/sparql-results+xml"),
            server.sparql("CONSTRUCT WHERE { ?s ?p ?o }", "application/rdf+xml"),
        ):
            assert "Drama\\x01" in "".join(ElementTree.fromstring(answer.content).itertext())
        assert "\x1b" not in server.get("/reconcile", params={"queries": '{"\\u001b": \x1b'}).text
