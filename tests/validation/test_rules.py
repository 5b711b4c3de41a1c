"""Every rule finds what breaks it and passes what is mended, on both engines."""

from functools import cache

import pytest

from gnd2rdf.model.vocab import table
from gnd2rdf.validation.rule_sets import ALL, rule_sets
from gnd2rdf.validation.rules import rule_book

from support.findings import ENGINES, findings_by_record, rules_of
from support.rule_cases import CASES

# The sets of `all` have tests of their own.
OWN_SETS = [name for name in rule_sets() if name not in ALL]
each_case = pytest.mark.parametrize("case", CASES, ids=[f"{case.rule}-{n}" for n, case in enumerate(CASES)])
each_engine = pytest.mark.parametrize("engine", ENGINES)


def judged(*group):
    if isinstance(found := _judged(*group), AssertionError):
        raise found
    return found


@cache
def _judged(dialect, rule_set, engine):
    """One run serves all cases of a dialect and rule set, also if it fails."""
    cases = [case for case in CASES if (case.dialect, case.rule_set) == (dialect, rule_set)]
    records = list(dict.fromkeys(record for case in cases for record in (case.failing, case.passing)))
    try:
        found = findings_by_record(records, dialect, "--rules", rule_set, "--engine", engine)
    except AssertionError as error:
        return error
    return dict(zip(records, found, strict=True))


@each_engine
@each_case
def test_a_rule_tells_the_broken_record_from_the_mended(case, engine):
    found = judged(case.dialect, case.rule_set, engine)
    assert [f["field"] for f in found[case.failing] if f["rule"] == case.rule] == [case.field]
    assert case.rule not in rules_of(found[case.passing])
    assert rules_of(found[case.passing], "violation") == []


@pytest.mark.parametrize("group", sorted({(case.dialect, case.rule_set) for case in CASES}), ids="-".join)
def test_the_engines_word_the_cases_alike(group):
    assert judged(*group, "fast") == judged(*group, "pyshacl")


def test_no_rule_lacks_a_case():
    rules = {rule for name in OWN_SETS for rule in rule_book((name,)).rules}
    assert {case.rule for case in CASES} == rules - {"record-damaged"}


@each_engine
def test_every_property_of_the_ontology_has_its_value_kind(engine):
    wrong = {"literal": "gnd:118540238", "link": '"Text"'}
    rows = table("properties")
    record = "a gndo:AuthorityResource ; " + " ; ".join(f"{r['property']} {wrong[r['value']]}" for r in rows)
    (found,) = findings_by_record([record], "rdf", "--engine", engine)
    named = {finding["message"].split()[0] for finding in found if finding["rule"] == "value-kind"}
    assert named == {row["property"] for row in rows}


@each_engine
def test_records_from_outside_the_gnd_are_spared_its_rules(engine):
    fields = "130 #0 $a Bible $f 1900 - 1910 $x Myth | 430 #4 $a The Библия $s Vulgate | 550 ## $a Myth"
    outside, inside = findings_by_record(
        [f"003 DLC | {fields}", f"035 ## $a (DE-588)4006406-2 | {fields}"], "marc", "--engine", engine
    )
    assert outside == []
    assert {"date-span", "subdivision-legacy", "script-missing", "version-outdated"} <= set(rules_of(inside))


def test_the_swiss_table_replaces_that_of_the_gnd():
    record = "035 ## $a (DE-588)4006406-2 | 130 #0 $a Bibel | 430 #4 $a The Bible $x Influence $l ger $l eng"
    (gnd,), (swiss,) = (findings_by_record([record], "marc", "--rules", name) for name in ("gnd", "nl"))
    assert rules_of(gnd) == ["indicators", "subdivision-legacy", "subfield-repeat-disputed"]
    assert rules_of(swiss) == ["nl-subfield-repeated"]


@pytest.mark.parametrize(
    ("dialect", "record", "field", "words"),
    [
        ("pica3", "130 Faust$hText", "130", '$h "Text" has no counterpart; record the content type'),
        ("aleph", "130 $t Faust $H Text", "130", '$H "Text" has no counterpart'),
        ("aleph", "130 $t Aida $u Marsch", "130", '$u "Marsch" names a part'),
        ("aleph", "130 $t Post $h Zeitung $h Hof", "130", '$h "Hof" directly follows another $h'),
        ("aleph", "100 $P Carl $c A $c B", "100", '$c "A | B" is not repeatable'),
        ("pica3", "100 $PCarl$lA$lB", "100", '$l "A | B" is not repeatable'),
        ("marc", "075 ## $b u $2 gndgen | 100 1# $a Wilde, O. $t A $t B", "100", '$t "A | B" is not'),
        ("marc", "075 ## $b u $2 gndgen | 130 #0 $a A | 430 #0 $a Фауст", "430", "code in $9U:"),
    ],
)  # fmt: skip
def test_a_finding_speaks_the_dialect_of_the_input(dialect, record, field, words):
    (found,) = findings_by_record([record], dialect, "--ignore", "gnd-id-missing")
    assert [(finding["field"], words in finding["message"]) for finding in found] == [(field, True)], found
