"""Numbers that cannot be right, or that two records share; and duplicates that a spelling hides."""

import pytest

from support import run
from support.findings import typed
from support.linked_records import PARK, anna, check, gnd_id, idn, record, stub

BASE = "https://archive.example/id/"


def own(name, *fields, agency="ARCH", number="p1"):
    return " | ".join(
        ["LDR 00000nz  a2200000n  4500", f"001 {number}", f"003 {agency}", *fields, f"100 1# $a {name}"]
    )


def rules(text, **options):
    return [finding.rule for finding in check(text, **options)]


@pytest.mark.parametrize(
    ("link", "is_sound"),
    [
        (f"$Agnd$0{gnd_id(9)}", True),
        (f"$9{idn(9)}", True),
        ("$Agnd$0118540238", True),
        ("$Agnd$04053309", False),
        ("$Agnd$04053309-7", False),
        ("$Agnd$011854023", False),
        ("$9118540239", False),
    ],
)
def test_the_number_in_a_link(link, is_sound):
    text = record(1, "s", "Garten", f"041R {link}$4vbal")
    assert [(f.rule, f.source_field) for f in check(text)] == (
        [] if is_sound else [("link-id-malformed", f"041R {link}$4vbal")]
    )


def test_a_redirect_to_itself():
    assert rules(stub(2, "zu", f"039I $9{idn(2)}")) == ["link-to-self"]


IN_2010, IN_2011 = "005 20100101120000.0", "005 20110101120000.0"


@pytest.mark.parametrize(
    ("records", "count"),
    [
        ([own("Muster, Anna"), own("Beispiel, Otto")], 1),
        ([own("Muster, Anna"), own("Beispiel, Otto"), own("Muster, Anna")], 1),
        ([own("Muster, Anna", IN_2010), own("Beispiel, Otto")], 1),
        ([own("Muster, Anna", IN_2011), own("Muster, A.", IN_2010), own("Beispiel, Otto", IN_2011)], 1),
        ([own("Muster, Anna", IN_2010), own("Beispiel, Otto", IN_2011, agency="MUSEUM")], 1),
        ([own("Muster, Anna"), own("Muster, Anna")], 0),
        ([own("Muster, Anna", IN_2010), own("Beispiel, Otto", IN_2011)], 0),
    ],
)
def test_two_records_with_one_number(records, count):
    found = check(typed(*records), base_uri=BASE)
    assert [(f.rule, f.record) for f in found] == [("duplicate-number", "p1")] * count
    assert all('"Muster, Anna" (' in f.message and f.heading == "Beispiel, Otto" for f in found)


def test_two_agencies_keep_their_numbers_without_a_base_uri():
    assert rules(typed(own("Muster, Anna"), own("Beispiel, Otto", agency="MUSEUM"))) == []


def test_two_undated_records_with_one_gnd_id():
    assert rules(PARK + record(3, "s", "Garten")) == ["duplicate-number"]


def test_an_archive_is_complete_without_the_gnd(tmp_path):
    fields = "075 ## $b p $2 gndgen", "550 ## $0 (DE-588)4053309-8 $a Schriftsteller $4 berc"
    text = typed(own("Muster, Anna", *fields, "500 1# $0 (ARCH)p9 $a Muster, Otto $4 bezf"))
    run("load", "-", "--store", tmp_path / "own", "--base-uri", BASE, "--no-sparql", stdin=text)
    for store in None, tmp_path / "own":
        assert [f.value for f in check(text, base_uri=BASE, complete=True, store=store)] == [f"{BASE}p9"]


@pytest.mark.parametrize("name", ["Alter  Park", "Al\u00adter Park", "Alter\u00a0Park", "Alter Park\u200e"])
def test_invisible_differences_hide_no_duplicate(name):
    assert rules(record(1, "s", "Alter Park") + record(2, "s", name)) == ["duplicate-heading"]


def test_a_draft_under_a_variant_name(tmp_path):
    years = "060R $a1801$b1870$4datl"
    known = anna(1, "028@ $PBerta", years)
    run("load", "-", "--store", tmp_path / "store", "--no-sparql", stdin=known)
    for draft, is_duplicate in (
        (record(0, "p", "Berta", years), True),
        (record(0, "p", "Clara", "028@ $PAnna", years), True),
        (record(0, "p", "Berta", "060R $a1801$b1871$4datl"), False),
        (record(0, "p", "Berta"), False),
        (record(0, "p", "Berta", years, f"028R $9{idn(1)}$4nawi"), False),
    ):
        expected = ["duplicate-variant"] * is_duplicate
        assert rules(draft, store=tmp_path / "store") == rules(draft + known) == expected
