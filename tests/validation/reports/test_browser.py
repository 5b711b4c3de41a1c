"""The HTML report in Chromium, with scripts switched off."""

import shutil

import pytest

from support import run
from support.findings import typed

playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium: `chromium` is not on the PATH")

RECORDS = typed(
    "130 Faust | 430 F$4pseu | 548 $c1808$4datj",
    "130 Egmont | 430 E$4pseu",
    "035 gnd/4099339-5 | 130 Die @Räuber | 430 R$sFassung",
    "100 Muster, Anna | 400 Muster, A.$4abku",
)


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    run("validate", "-", "--dialect", "pica3", "-o", path, stdin=RECORDS)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        page = browser.new_context(java_script_enabled=False, offline=True).new_page()
        page.set_default_timeout(60_000)
        page.goto(path.as_uri())
        yield page


def filtered(page, **choices):
    """Choose in the filters. Return the chart's counts by rule, and the records that are listed."""
    page.get_by_role("button", name="Show all").click()
    for name, label in choices.items():
        page.locator(f"select[name={name}]").select_option(label=label)
    rules, counts = (
        page.locator(f".chart li:visible {part}").all_inner_texts() for part in ("code", ".count")
    )
    records = page.locator("section tbody tr:visible td:first-child").all_inner_texts()
    return dict(zip(rules, map(int, counts), strict=True)), [text.split("\n")[0] for text in records]


def test_without_a_filter_all_is_shown(page):
    chart, records = filtered(page)
    assert chart == {"name-code-not-allowed": 3, "gnd-id-missing": 3, "version-outdated": 1}
    assert len(records) == 7
    assert not page.get_by_text("No finding matches").is_visible()


def test_each_filter_narrows_chart_and_tables(page):
    assert filtered(page, rule="version-outdated") == ({"version-outdated": 1}, ["4099339-5"])
    assert filtered(page, severity="warning") == ({"gnd-id-missing": 3}, ["Faust", "Egmont", "Muster, Anna"])
    assert filtered(page, type="Person") == (
        {"name-code-not-allowed": 1, "gnd-id-missing": 1},
        ["Muster, Anna", "Muster, Anna"],
    )


def test_filters_combine(page):
    assert filtered(page, type="Work", severity="violation") == (
        {"name-code-not-allowed": 2},
        ["Faust", "Egmont"],
    )
    assert not page.get_by_text("No finding matches").is_visible()
    assert filtered(page, type="Person", rule="version-outdated") == ({}, [])
    assert page.get_by_text("No finding matches").is_visible()


def test_the_table_of_fields_shows_the_share_of_each_type(page):
    def shares(tag):
        row = page.locator(".filled tr", has=page.locator(f"th:text-is('{tag}')"))
        return row.locator(".share:visible").all_inner_texts()

    filtered(page)
    assert page.locator(".filled thead .share").all_inner_texts() == ["Person\n1", "Work\n3"]
    assert (shares("548"), shares("430"), shares("400")) == (["", "33%"], ["", "100%"], ["100%", ""])
    filtered(page, type="Work")
    assert (shares("548"), shares("400")) == (["33%"], [])
