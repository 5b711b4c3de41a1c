"""The pages in Chromium."""

from pathlib import Path

import pytest

from support.web import GOETHE, MARKUP, ROBBERS, SCHILLER, SCRIPT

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


def test_no_page_is_wider_than_a_phone(page):
    page.set_viewport_size({"width": 320, "height": 640})
    records = (f"/gnd/{id_}?" for id_ in (GOETHE, ROBBERS, MARKUP))
    for path in ("/?", "/search?q=meier&", "/query?example=names&bind.record=118540238&", *records):
        page.goto(f"{path}lang=de")
        assert page.evaluate("document.documentElement.scrollWidth") <= 320, path
