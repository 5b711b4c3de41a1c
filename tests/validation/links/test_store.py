"""`--store`: the input is held against the records of a store."""

import re

import pytest

from support import CORPUS, needs_shared, run
from support.findings import findings, rules_of
from support.linked_records import GARDEN, PARK, anna, by_idn, check, gnd_id, idn, link, record, stub

STORED = [
    record(1, "s", "Garten", "041@ $aGärtchen", link("041R", 3, "obge")),
    stub(2, "zu", link("039I", 4)),
    record(3, "s", "Park", link("041R", 20, "obge"), f"007N $agnd$0{gnd_id(9)}"),
    stub(4, "zu", link("039I", 3)),
    stub(5, "zd"),
    anna(6, "060R $a1900$b1980$4datl", "006Y $Sorcid$00000-0002-1825-0097"),
    record(7, "u", "Faust", link("028R", 6, "aut1")),
    record(8, "b", "Amt"),
    record(10, "b", "Amt", link("029R", 5, "rela")),
]


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("links") / "store"
    assert run("load", "-", "--store", path, "--jobs", "1", stdin="".join(STORED)).returncode == 0
    return path


@pytest.mark.parametrize(
    ("draft", "rule", "named"),
    [
        (record(0, "s", "garten"), "duplicate-heading", 1),
        (record(0, "s", "Gärtchen"), "variant-is-heading", 1),
        (record(0, "s", "Beet", "041@ $aPark"), "variant-is-heading", 3),
        (anna(0, "060R $a1900$4datl"), "duplicate-heading", 6),
        (anna(0, "060R $a01.02.1900$b01.02.1980$4datx", "060R $a1900$b1980$4datl"), "duplicate-heading", 6),
        (record(0, "p", "Berta", "006Y $Sorcid$00000-0002-1825-0097"), "duplicate-identifier", 6),
        (record(0, "u", "Faust", by_idn("028R", 6, "aut1")), "duplicate-heading", 7),
        (record(0, "s", "Beet", link("041R", 2, "obge")), "link-redirected", 3),
        (record(0, "s", "Beet", by_idn("041R", 2, "obge")), "link-redirected", 3),
        (record(0, "s", "Beet", link("041R", 9, "obge")), "link-redirected", 3),
        (record(0, "s", "Beet", link("041R", 5, "obge")), "link-deleted", None),
        (record(0, "s", "Beet", link("041R", 99, "obge")), "link-absent", None),
        (record(0, "s", "Beet", by_idn("041R", 8, "obge")), "link-range", 8),
        (record(20, "s", "Anlage", link("041R", 1, "obge")), "broader-circle", 1),
        (record(21, "b", "Agentur", link("029R", 8, "vorg")), "counterpart-missing", 8),
    ],
)
def test_a_record_learns_what_the_store_knows(store, draft, rule, named):
    (finding,) = check(draft, store=store, complete=True)
    assert finding.rule == rule
    assert named is None or (gnd_id(named) in finding.message and "in the store" in finding.message)
    assert not check(draft)


@pytest.mark.parametrize(
    "text",
    [
        anna(0, "060R $a1901$4datl"),
        record(0, "u", "Faust", "028R $PBerta$4aut1"),
        record(0, "s", "Beet", link("041R", 1, "obge"), by_idn("041R", 3, "obal")),
        STORED[0],
        record(0, "s", "Garten", f"003@ $0{idn(1)}") + record(30, "s", "Beet", link("041R", 1, "obge")),
        GARDEN + record(2, "s", "Anlage"),
    ],
)
def test_sound_records_and_new_versions_of_stored_ones_pass(store, text):
    assert not check(text, store=store, complete=True)


def test_the_command_takes_a_store(store):
    assert "duplicate-heading" in rules_of(findings("-", "--store", store, stdin=record(0, "s", "Park")))


def test_a_folder_that_is_no_store_is_refused(tmp_path):
    done = run("validate", "-", "--store", tmp_path / "none", stdin=PARK)
    assert (done.returncode, done.out) == (2, "")
    assert "none" in done.err


@needs_shared
def test_real_records_typed_anew_are_found_in_a_store_of_them(tmp_path):
    """DNB's examples in PICA3, without their numbers, against the same records in PICA+."""
    assert (
        run("load", CORPUS / "pica/examples-winibw.txt", "--store", tmp_path, "--jobs", "1").returncode == 0
    )
    lines = (CORPUS / "pica3/examples-winibw.txt").read_text(encoding="utf-8").splitlines()
    fields = (line for line in lines if re.match(r"(?!006|035|039|797)\d{3} ", line))
    drafts = "".join(("\n" if line.startswith("005") else "") + f"{line}\n" for line in fields)
    found = [finding for finding in check(drafts, store=tmp_path) if finding.rule == "duplicate-heading"]
    assert len(found) == 197
    assert all("in the store" in finding.message for finding in found)
