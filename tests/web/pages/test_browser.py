"""The pages in Chromium."""

from pathlib import Path

import pytest

from support.web import GOETHE, MARKUP, MERGED, ROBBERS, SCHILLER, SCRIPT

expect = pytest.importorskip("playwright.sync_api", reason="needs playwright").expect


@pytest.fixture
def page(open_page, server):
    return open_page(server.url)


def test_from_a_variant_name_to_the_record_and_on_to_a_neighbour(page):
    page.goto("/")
    page.get_by_role("combobox").fill("verlorene sohn")
    page.get_by_role("button", name="Search").click()
    expect(page.locator(".hits li")).to_contain_text("Earlier name: Der verlorene Sohn")
    page.get_by_role("link", name="Die Räuber").click()
    expect(page).to_have_url(f"/gnd/{ROBBERS}")
    expect(page.get_by_role("row", name="Der verlorene Sohn")).to_contain_text("Arbeitstitel")
    expect(page.get_by_text("השודדים (מחזה)")).to_have_css("direction", "rtl")
    page.locator("svg a text").click()
    expect(page.locator("h1")).to_have_text("Schiller, Friedrich")


def test_a_suggestion_is_taken_by_keyboard(page):
    page.goto("/?lang=de")
    expect(page.get_by_role("combobox")).to_be_focused()
    page.keyboard.insert_text("hogar")
    expect(page.get_by_role("option")).to_contain_text("Pseudonym: Hogarth")
    page.keyboard.press("ArrowDown")
    expect(page.get_by_role("option")).to_have_attribute("aria-selected", "true")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"/gnd/{SCHILLER}?lang=de")


def test_a_suggestion_is_text_and_a_click_takes_it(page):
    page.goto("/")
    page.get_by_role("combobox").fill("skript")
    expect(page.get_by_role("option")).to_contain_text(SCRIPT)
    page.get_by_role("option").click()
    expect(page).to_have_url(f"/gnd/{MARKUP}")
    expect(page.locator("h1")).to_contain_text(SCRIPT)


def test_a_query_is_picked_run_and_downloaded(page):
    page.goto("/query")
    page.get_by_role("link", name="The works of an author").click()
    page.get_by_label("?creator").fill(SCHILLER)
    page.get_by_role("button", name="Run").click()
    expect(page.locator("tbody tr")).to_contain_text("Die Räuber")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert "Die Räuber" in Path(download.value.path()).read_text("utf-8")


def test_a_query_is_typed_and_its_address_shared(page):
    page.goto("/query")
    page.get_by_label("SPARQL query").fill('SELECT ?who {\n  ?who gndo:variantName "Hogarth"\n}')
    page.keyboard.press("Control+Enter")
    expect(page.locator("tbody")).to_have_text(f"gnd:{SCHILLER} Schiller, Friedrich")
    shared = page.url
    page.goto("/")
    page.goto(shared)
    page.locator("tbody a").click()
    expect(page.locator("h1")).to_have_text("Schiller, Friedrich")


@pytest.mark.parametrize("width", [1200, 360])
def test_the_cursor_stands_at_a_syntax_error(page, width):
    page.set_viewport_size({"width": width, "height": 640})
    page.goto("/query")
    editor = page.get_by_label("SPARQL query")
    head = "SELECT * {\n" + "  # filler\n" * 40 + '  ?s ?p "𝔄 and a text that is wider than a phone is" .'
    for tail, place, line in (("\n}\nLIMT 3\n\n", "LIMT", 44), (" ?s ?p „Faust“\n}", "„", 42)):
        editor.fill(head + tail)
        with page.expect_navigation():
            page.get_by_role("button", name="Run").click()
        expect(page.get_by_role("alert")).to_contain_text(f"Line {line},")
        expect(page.get_by_role("alert").locator("mark")).to_have_text(place)
        expect(page.locator(".lines mark")).to_have_text(str(line))
        expect(page.locator(".lines mark")).to_be_in_viewport()
        expect(editor).to_be_focused()
        assert editor.evaluate("it => it.value.slice(it.selectionStart)").startswith(place)


def test_a_query_that_was_not_run_survives_a_change_of_language(page):
    page.goto("/query?example=works-by-creator")
    page.get_by_label("?creator").fill(SCHILLER)
    text = page.locator("textarea").input_value() + "# mine"
    page.locator("textarea").fill(text)
    for language in ("Deutsch", "English"):
        with page.expect_navigation():
            page.get_by_role("link", name=language).click()
        expect(page.locator("textarea")).to_have_value(text)
        expect(page.get_by_label("?creator")).to_have_value(SCHILLER)
        expect(page.locator("#result")).to_have_count(0)


def test_a_parameter_that_the_text_no_longer_has_blocks_nothing(page):
    page.goto("/query?example=works-by-creator")
    comments = [line for line in page.locator("textarea").input_value().split("\n") if line.startswith("#")]
    for kept in ([], comments):
        page.goto("/query?example=works-by-creator")
        page.locator("textarea").fill("\n".join([*kept, "SELECT (42 AS ?n) {}"]))
        expect(page.get_by_label("?creator")).to_be_hidden()
        page.get_by_role("button", name="Run").click()
        expect(page.locator("tbody")).to_have_text("42")


def test_a_merge_is_told_after_the_redirect_and_only_then(page):
    notice = page.get_by_text(f"{MERGED} was merged into {GOETHE}")
    page.goto(f"/gnd/{MERGED}")
    expect(page.locator("h1")).to_have_text("Goethe, Johann Wolfgang")
    expect(notice).to_be_in_viewport()
    page.goto(f"/gnd/{GOETHE}")
    expect(notice).to_be_hidden()


def test_no_page_is_wider_than_a_phone(page):
    page.set_viewport_size({"width": 320, "height": 640})
    records = (f"/gnd/{id_}?" for id_ in (GOETHE, ROBBERS, MARKUP))
    for path in ("/?", "/search?q=meier&", "/query?example=names&bind.record=118540238&", *records):
        page.goto(f"{path}lang=de")
        assert page.evaluate("document.documentElement.scrollWidth") <= 320, path
