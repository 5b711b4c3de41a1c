"""Each rule of `format` on a sound record and on the same with one fault, in every dialect."""

from functools import cache

import pytest

from gnd2rdf.validation.rules import rule_book

from support.findings import findings, findings_by_record, rules_of, typed
from support.format_cases import CASES, SOUND, changed

FORMAT_RULES = rule_book(("format",)).rules.keys() - rule_book(()).rules.keys()


@cache
def found(dialect, lang="en"):
    """For each case, the findings of its two records under the default rules and `format`."""
    records = [changed(SOUND[dialect][name], change) for _, name, *both in CASES[dialect] for change in both]
    options = "--rules", "format", "--ignore", "gnd-id-missing", "--lang", lang
    every = findings_by_record(records, dialect, *options)
    return list(zip(every[::2], every[1::2], strict=True))


@pytest.mark.parametrize(
    ("dialect", "number"),
    [pytest.param(d, n, id=f"{d}-{case[0]}-{n}") for d in CASES for n, case in enumerate(CASES[d])],
)
def test_each_faulty_value_gives_one_finding(dialect, number):
    good, bad = found(dialect)[number]
    assert (rules_of(good), set(rules_of(bad))) == ([], {CASES[dialect][number][0]})
    assert len({(finding["subfield"], finding["value"]) for finding in bad}) == len(bad)


def test_every_rule_has_a_case():
    assert {case[0] for cases in CASES.values() for case in cases} == FORMAT_RULES


def test_messages_name_the_field_and_give_a_remedy_in_both_languages():
    for (_, english), (_, german) in zip(found("pica3"), found("pica3", "de"), strict=True):
        for one, other in zip(english, german, strict=True):
            assert one["message"] != other["message"]
            for finding in one, other:
                assert finding["field"], finding
                assert "; " in finding["message"], finding
                assert not set("{…") & set(finding["message"]), finding


@pytest.mark.parametrize(
    ("dialect", "relation", "field", "remedy", "country"),
    [
        ("pica3", "550 Weimar$4ortg", "550", "field 551", "043"),
        ("pica", "041R $aWeimar$4ortg", "041R", "field 065R", "042B"),
        ("aleph", "550 $s Weimar $4 ortg", "550", "field 551", "043"),
    ],
)
def test_messages_use_the_tags_of_the_dialect(dialect, relation, field, remedy, country):
    records = changed(SOUND[dialect]["person"], relation), changed(SOUND[dialect]["body"], f"-{country}")
    options = "--rules", "format", "--ignore", "gnd-id-missing"
    (wrong,), (missing,) = findings_by_record(records, dialect, *options)
    assert (wrong["field"], wrong["value"], missing["field"]) == (field, "Weimar", country)
    assert remedy in wrong["message"]
    assert f"add field {country}" in missing["message"]


def test_each_wrong_code_of_a_list_is_named():
    (each,) = findings_by_record([changed(SOUND["pica3"]["body"], "012 q;v;y")], "pica3", "--rules", "format")
    assert [finding["value"] for finding in each if finding["rule"] == "code-unknown"] == ["q", "y"]


def test_plain_marc_is_not_held_to_the_format():
    record = (
        "110 2# $a Library | 431 ## $a x | 670 ## $u www.example.org | 024 7# $a 0000000120999105 $2 isni"
    )
    by_dialect = {
        dialect: FORMAT_RULES
        & set(rules_of(findings("-", "--dialect", dialect, "--rules", "format", stdin=typed(record))))
        for dialect in ("marc-gnd", "marc-plain")
    }
    assert by_dialect["marc-gnd"] >= {
        "field-undefined",
        "url-form",
        "subset-missing",
        "identifier-check-digit",
    }
    assert not by_dialect["marc-plain"]


def test_a_deleted_record_is_checked_only_for_its_change():
    (each,) = findings_by_record(["005 Tb1 | 010 zd | 035 gnd/1-2 | 431 x"], "pica3", "--rules", "format")
    assert not each
