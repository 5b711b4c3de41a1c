"""Each faulty value has its own finding, whatever the format, and mending one leaves the others known."""

from io import BytesIO

import pytest

import gnd2rdf

from support.findings import typed

PERSON = "005 Tp1 | 008 piz | 011 f | 035 gnd/118540238 | 100 Muster, Anna | 548 1881$b1944$4datl"
WORK = "005 Tu1 | 008 wit | 011 f | 035 gnd/4099339-5 | 130 Faust"
PLACE = "005 Tg1 | 008 gik | 011 f | 035 gnd/4099339-5 | 043 XA-DE | 151 Weimar"
# Rule, a record with two places for a value, the two faulty values, and a sound value for each.
CASES = [
    ("date-form", PERSON + " | 548 {}$b{}$4datx", ("2.12.1881", "27.3.1944"), ("02.12.1881", "27.03.1944")),
    ("date-impossible", PERSON + " | 548 {}$b{}$4datx",
     ("30.02.1881", "31.04.1944"), ("03.02.1881", "30.04.1944")),
    ("coordinates-form", PLACE + " | 034 $d{}$eE011.000000$f{}$gN050.000000",
     ("E11", "N50"), ("E011.000000", "N050.000000")),
    ("url-form", WORK + " | 670 Q$u{} | 670 R$u{}",
     ("www.a.org", "www.b.org"), ("https://a.org/", "https://b.org/")),
    ("ddc-form", WORK + " | 083 {}$d2 | 083 {}$d2", ("70.4", "T9--1"), ("704", "T2--1")),
    ("subdivision-legacy", WORK + " | 430 F{}{}", ("$xA", "$xB"), ("", "")),
    ("version-outdated", WORK + " | 430 F{} | 430 G{}", ("$sA", "$sA"), ("", "")),
    ("language-code", WORK + " | 430 F$vISO639: {} | 430 G$vISO639: {}", ("deu", "deu"), ("ger", "ger")),
    ("name-code-not-allowed", WORK + " | 430 F$4{}$4abku$4{}", ("pseu", "xxxx"), ("nafr", "nasp")),
]  # fmt: skip


def validate(text, **options):
    return gnd2rdf.validate(BytesIO(text.encode()), rules=["format"], **options)


def as_rdf(text, tmp_path):
    gnd2rdf.convert(BytesIO(text.encode()), tmp_path / "records.nt")
    return (tmp_path / "records.nt").read_text(encoding="utf-8")


@pytest.mark.parametrize(("rule", "record", "faulty", "sound"), CASES, ids=[case[0] for case in CASES])
def test_two_faulty_values(rule, record, faulty, sound, tmp_path):
    text, known = typed(record.format(*faulty)), tmp_path / "known.csv"
    values = sorted(value[2:] if value.startswith("$") else value for value in faulty)
    for source in text, as_rdf(text, tmp_path):
        assert sorted(f.value for f in validate(source, only=[rule], output=known).findings) == values
        for half in (faulty[0], sound[1]), (sound[0], faulty[1]):
            report = validate(typed(record.format(*half)), only=[rule], baseline=known)
            assert (report.findings, report.excused, report.unused) == ([], 1, 1)


def test_the_ends_of_a_period_in_marc_are_judged_apart():
    record = "075 ## $b p $2 gndgen | 100 1# $a Muster, Anna | 548 ## $a 2.12.1881-1944 $4 datx"
    found = validate(typed(record), only=["date-form", "date-precision"]).findings
    assert [(f.rule, f.value, f.subfield) for f in found] == [
        ("date-form", "2.12.1881", "a"),
        ("date-precision", "1944", "a"),
    ]


def test_one_end_does_not_hide_the_other():
    found = validate(typed(PERSON + " | 548 30.2.1881$b7.3.1944$4datx")).findings
    assert {f.rule: f.value for f in found} == {"date-impossible": "30.2.1881", "date-form": "7.3.1944"}


def test_a_repeat_stays_known_while_its_values_go(tmp_path):
    known = tmp_path / "known.csv"
    validate(typed(WORK + " | 430 F$f1900$f1901$f1902"), output=known)
    assert not validate(typed(WORK + " | 430 F$f1902$f1900"), baseline=known).findings
    assert validate(typed(WORK + " | 430 F$f1900$f1903"), baseline=known).findings


@pytest.mark.parametrize(
    ("record", "entry"),
    [
        (PERSON + " | 548 2.12.1881$b27.3.1944$4datx", "118540238,date-form,2.12.1881"),
        (PERSON + " | 548 2.12.1881$b27.3.1944$4datx", "118540238,date-form,2.12.1881-27.3.1944"),
        (PERSON + " | 548 30.02.1881$b31.04.1944$4datx", "118540238,date-impossible,30.02.1881-31.04.1944"),
        (PLACE + " | 034 $dE11$eE12$fN50$gN49", "4099339-5,coordinates-form,E11"),
        (WORK + " | 083 70.4$d2", "4099339-5,ddc-form,http://dewey.info/class/70.4/"),
        (WORK + " | 430 F$xA$xB", "4099339-5,subdivision-legacy,A | B"),
    ],
)
def test_one_entry_of_release_0_2_excuses_the_findings_that_it_stood_for(record, entry, tmp_path):
    (tmp_path / "known.csv").write_text(f"record,rule,value\n{entry}\n")
    report = validate(typed(record), baseline=tmp_path / "known.csv")
    assert report.excused and (report.findings, report.unused) == ([], 0)


def test_a_second_faulty_value_is_new_to_a_baseline_of_today(tmp_path):
    known = tmp_path / "known.csv"
    validate(typed(PERSON + " | 548 2.12.1881$b27.03.1944$4datx"), output=known)
    found = validate(typed(PERSON + " | 548 2.12.1881$b27.3.1944$4datx"), baseline=known).findings
    assert [finding.value for finding in found] == ["27.3.1944"]


def test_a_finding_in_pica_plus_has_the_field_and_its_tag_in_pica3():
    record = "002@ $0Tp1 | 028A $dAnna$aMuster | 060R $a02.12.1881$b27.3.1944$4datx$vkostet 5 $$"
    years, date = sorted(
        validate(typed(record), only=["date-form", "life-years-missing"]).findings, key=lambda f: f.value
    )
    assert (date.field, date.pica3, date.subfield) == ("060R", "548", "b")
    assert date.source_field == record.rpartition(" | ")[2]
    assert "field 060R (548)" in date.describe() and "add a field 060R (548)" in years.message
