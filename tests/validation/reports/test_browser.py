"""The HTML report in Chromium. It filters with scripts switched off."""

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
def opened(tmp_path_factory):
    def open_report(*options, records=RECORDS, **context):
        path = tmp_path_factory.mktemp("report") / "report.html"
        run("validate", "-", "-o", path, *options, stdin=records)
        page = browser.new_context(offline=True, **context).new_page()
        page.set_default_timeout(60_000)
        page.goto(path.as_uri())
        return page

    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        yield open_report


@pytest.fixture(scope="module")
def page(opened):
    return opened("--dialect", "pica3", java_script_enabled=False)


def filtered(page, **choices):
    """Choose in the filters. Return the chart's counts by rule, and the records that are listed."""
    page.get_by_role("button", name="Show all").click()
    for name, label in choices.items():
        option = page.locator(f"select[name={name}] option", has_text=label)
        page.locator(f"select[name={name}]").select_option(option.first.get_attribute("value"))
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


PICA = "".join(
    f"003@ $0{idn}\n002@ $0T{kind}1\n007K $agnd$0{number}\n{fields}\n\n"
    for idn, kind, number, fields in [
        ("040993396", "u", "4099339-5", "022A $aDie @Räuber\n022@ $aR$4pseu\n022@ $aS$4navo"),
        ("040993371", "u", "4099337-1", "022A $aKabale und Liebe"),
        ("118607626", "p", "118607626", "028A $aSchiller$dFriedrich\n028@ $aSchiller$dF.$4abku"),
    ]
)


def test_the_filter_is_german_survives_a_reload_and_gives_its_ids(opened):
    page = opened("--lang", "de", "--rules", "all", records=PICA, permissions=["clipboard-read"])
    ids = page.locator(".ids textarea")
    assert sorted(ids.input_value().split()) == ["118607626", "4099337-1", "4099339-5"]
    heading = page.locator("section", has_text="entity-code-missing").locator("h2").inner_text()
    assert "fehlt" in heading or "keinen" in heading
    option = page.locator("option[data-key=name-code-not-allowed]")
    assert option.text_content().startswith(
        page.locator(f"#rule-{option.get_attribute('value')}").inner_text()
    )
    page.locator("select[name=rule]").select_option(option.get_attribute("value"))
    page.locator("select[name=type]").select_option(label="Werk")
    page.locator(".chart li:visible a").click()
    page.reload()
    cells = page.locator("section tbody tr:visible").first.locator("td").all_inner_texts()
    assert cells[1:3] == ["Werk", "022@ (430) $4"]
    page.locator(".ids summary").click()
    page.get_by_role("button", name="Kopieren").click()
    assert page.evaluate("navigator.clipboard.readText()") == ids.input_value() == "4099339-5\n"


def test_on_a_phone_the_advice_is_in_view(opened):
    page = opened(records=PICA, viewport={"width": 360, "height": 640})
    box = page.locator("section tbody td", has_text="is not allowed").first.bounding_box()
    assert box["x"] >= 0 and box["x"] + box["width"] <= 360 and box["width"] > 250
