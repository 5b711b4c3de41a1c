"""A static site in Chromium, from a plain web server and under a path prefix."""

from pathlib import Path

import pytest

from gnd2rdf.search import index
from gnd2rdf.store.embedded.reader import Store

from support import run
from support.web import (
    ARCHIVE,
    DELETED,
    GOETHE,
    MERGED,
    REDIRECTED,
    SCHILLER,
    SCRIPT,
    WITH_CONFIG,
    plainly_served,
    write_records,
    write_subjects,
)

expect = pytest.importorskip("playwright.sync_api", reason="needs playwright").expect

PREFIX = "/some/where/"
SPELLINGS = [
    "Straße",
    "Łódź",
    "O’Neill",
    "L'Étoile",
    "Mueller",
    "孫子兵法",
    "Ёлка",
    "שָׁלוֹם",
    "İzmir",
    "E-Mail",
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("host")
    chain = [f"https://archive.example/deep/{number}" for number in range(120)]
    pairs = [(iri, chain[number // 10]) for number, iri in enumerate(chain) if number]
    deep = write_subjects(root / "deep.ttl", {iri: f"Stufe {iri[29:]}" for iri in chain}, pairs)
    names = {f"https://archive.example/terms#t{number}": name for number, name in enumerate(SPELLINGS)}
    inputs = ARCHIVE / "records.mrk", *write_records(root), write_subjects(root / "terms.ttl", names), deep
    for arguments in (("load", *inputs), ("site", "-o", root / PREFIX.strip("/"))):
        done = run(*arguments, "--store", root / "store", *WITH_CONFIG, "--jobs", 1)
        assert done.returncode == 0, done.err
    return root


@pytest.fixture
def page(open_page, folder):
    with plainly_served(folder) as url:
        yield open_page(url + PREFIX)


def test_from_a_search_to_a_record_and_along_a_local_link(page):
    page.goto("./")
    page.get_by_role("searchbox").fill("anne muster")
    page.keyboard.press("Enter")
    expect(page.locator(".hits li")).to_contain_text("Variant name: Musterin, Änne")
    page.get_by_role("link", name="Muster, Anna").click()
    page.locator("#relations").get_by_role("link", name="Muster, Berthold").click()
    expect(page).to_have_url("id/p2/index.html")
    expect(page.locator(".summary")).to_have_text("active 1825-1850 · Buchbinder")
    page.get_by_role("link", name="Hierarchy").click()
    page.locator("summary", has_text="Handwerker").click()
    page.get_by_role("link", name="Buchbinder").click()
    expect(page.locator("#trails")).to_have_text("Handwerker Buchbinder")


def test_the_search_finds_what_the_command_finds(page, folder):
    queries = ["STRASSE", "lodz", "ONeill", "o'neill", "etoile", "Müller", "兵法", "елка", "שלום", "izmir"]
    queries += ["email", "e mail", "goethe joh", "Goethe", "Räuber, Die", "the hogarth", GOETHE]
    queries += ["Müller, Hans, 1850-1920", "Räuber Schiller", "https://archive.example/id/p3"]
    queries += [MERGED, f"(DE-588){REDIRECTED}", f"https://d-nb.info/gnd/{MERGED}/about"]
    page.goto("search.html")
    with Store(folder / "store") as store:
        for query in queries:
            found = page.evaluate("text => search(text).map(hit => hit.shownId)", query)
            expected = [f"GND {hit.id}" if hit.id else hit.iri for hit in index.search(store, query)]
            assert found, query
            assert set(found) == set(expected), query


def test_results_are_filtered_extended_and_stay_text(page):
    page.goto("search.html?type=person")
    expect(page.locator(".hits li")).to_have_count(50)
    page.get_by_role("button", name="Show more").click()
    expect(page.locator(".hits")).to_contain_text(SCRIPT)
    page.goto("search.html?q=meier")
    page.get_by_role("link", name="Subject headings 1").click()
    expect(page.get_by_role("status")).to_have_text("1 record")
    page.get_by_role("searchbox").fill(SCRIPT + " nowhere")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("No name has all these words.")


def test_the_search_says_what_became_of_an_id_and_what_a_filter_hides(page):
    for text, said in (
        (MERGED, f"{MERGED} was merged into {GOETHE}"),
        (DELETED, "was deleted"),
        ("118540239", "check digit"),
        ("4053309-7", "check digit"),
        ("4053309-8", "is not in"),
    ):
        page.goto(f"search.html?q={text}")
        expect(page.get_by_role("note")).to_contain_text(said)
    page.goto("search.html?q=hogarth&type=work")
    expect(page.get_by_role("note")).to_be_hidden()
    page.get_by_role("link", name="Other types have 1 record").click()
    expect(page.locator(".hits a")).to_have_text("Schiller, Friedrich")


def test_a_former_id_leads_on_and_the_page_says_so(page):
    for old, new in ((MERGED, GOETHE), (REDIRECTED, SCHILLER)):
        page.goto(f"gnd/{old}/", wait_until="commit")
        page.wait_for_url(f"**/gnd/{new}/*")
        expect(page.get_by_text(f"{old} was merged into {new}")).to_be_visible()


def test_the_tree_opens_at_the_term_and_a_finger_can_work_it(page):
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto("deep/115/")
    page.get_by_role("link", name="Hierarchy").click()
    term = page.get_by_role("link", name="Stufe 115")
    expect(term).to_be_in_viewport()
    expect(page.get_by_role("link", name="Stufe 25")).to_be_hidden()
    branch = page.locator("summary", has_text="Stufe 11 ")
    branch.click(position={"x": 40, "y": 40})
    expect(term).to_be_hidden()
    branch.click(position={"x": 4, "y": 4})
    expect(term).to_be_visible()


def test_data_is_saved_and_not_shown_in_a_wrong_encoding(page):
    page.goto("id/p1/")
    with page.expect_download() as download:
        page.get_by_role("link", name="Turtle").click()
    assert download.value.suggested_filename == "p1.ttl"
    assert "Musterin, Änne" in Path(download.value.path()).read_text("utf-8")


def test_an_iri_with_a_fragment_leads_to_its_record(page):
    page.goto("terms#t1")
    expect(page.locator("h1")).to_have_text("Łódź")


def test_it_works_from_disk(open_page, folder):
    page = open_page((folder / PREFIX.strip("/")).as_uri() + "/")
    page.goto("search.html?q=hogarth")
    page.locator(".hits a").click()
    expect(page.locator("h1")).to_have_text("Schiller, Friedrich")


def test_no_page_is_wider_than_a_phone(page):
    page.set_viewport_size({"width": 320, "height": 640})
    for path in ("./", "search.html?q=m", "a-z/m.html", "tree.html", "id/s2/"):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 320, path
