"""The docs are run, and are complete."""

import re
import shutil
import sys

import click
import pytest

import gnd2rdf
from gnd2rdf.cli import COMMANDS, main

from support import ROOT
from support.examples import BLOCK, execute, run_examples

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *sorted(ROOT.glob("examples/**/*.md"))]
OPTIONS_LINK = re.compile(r"\[[^\]]*options[^\]]*\]\(([\w./-]+\.md)")


def text(page):
    return page.read_text(encoding="utf-8")


def name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(text(page))], ids=name)
def test_the_examples_do_what_they_show(page, tmp_path):
    if page.parent.name != "guides":  # a guide starts in an empty folder
        shutil.copytree(ROOT / "examples", tmp_path / "examples")
    run_examples(text(page), tmp_path)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_and_option_is_documented(command):
    """An option counts on a page that shows its command, or on one that this page links to for options."""
    pages = [page for page in PAGES[1:] if f"gnd2rdf {command}" in text(page)]
    assert pages
    linked = [page.parent / path for page in pages for path in OPTIONS_LINK.findall(text(page))]
    docs = "".join(map(text, pages + linked))
    options = (p for p in main.get_command(None, command).params if isinstance(p, click.Option))
    missing = [
        o.opts for o in options if not any(re.search(rf"(?<![\w-]){flag}(?![\w-])", docs) for flag in o.opts)
    ]
    assert missing == []


def test_the_whole_python_api_is_documented():
    assert [
        name for name in gnd2rdf.__all__ if f"`{name}" not in text(ROOT / "docs/reference/python.md")
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?ms)^```.*?^```", "", text(page))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text(target))
            assert anchor in [re.sub(r"[^\w -]", "", line.lower()).replace(" ", "-") for line in headings]


def test_the_readme_lists_every_page():
    assert [name(page) for page in ROOT.glob("docs/**/*.md") if f"({name(page)}" not in text(PAGES[0])] == []


def test_the_mapping_reference_is_current():
    made = execute([sys.executable, "tools/make_mapping_reference.py", "-"], ROOT).stdout
    assert made == text(ROOT / "docs/reference/mapping.md"), "run `make docs`"
