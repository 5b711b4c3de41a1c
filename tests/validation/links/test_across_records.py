"""The rules across records, on records and on their RDF."""

import random
import sqlite3
from io import BytesIO

import pytest

import gnd2rdf

from support import run
from support.findings import findings, rules_of, typed
from support.linked_records import (
    CASES,
    GARDEN,
    PARK,
    RULES,
    anna,
    by_idn,
    check,
    gnd_id,
    idn,
    link,
    record,
    stub,
)

every_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES)


@every_case
def test_records(case):
    assert [(f.rule, f.number - 1) for f in check("".join(case.records))] == case.expected


@every_case
def test_their_rdf_gives_the_same(case, tmp_path):
    text = "".join(case.records)
    gnd2rdf.convert(BytesIO(text.encode()), tmp_path / "records.nt")
    expected = [(f.rule, f.iri, f.value) for f in check(text)]
    assert [(f.rule, f.iri, f.value) for f in check(tmp_path / "records.nt")] == expected


def test_every_rule_has_a_case():
    in_test_numbers = {"link-id-malformed", "duplicate-variant", "duplicate-number"}
    covered = {rule for case in CASES.values() for rule, _ in case.expected}
    assert covered | in_test_numbers == RULES - {"link-absent"}


def test_an_absent_target_counts_only_where_the_input_is_complete():
    text = record(
        1,
        "s",
        "Garten",
        link("041R", 2, "obge"),
        by_idn("041R", 5, "obal"),
        link("041R", 3, "vbal"),
        "041R $aBeet$4vbal",
    )
    assert not check(text + PARK)
    found = check(text + PARK, complete=True)
    assert [(f.rule, f.value, f.line) for f in found] == [
        ("link-absent", gnd_id(2), 5),
        ("link-absent", idn(5), 6),
    ]


@pytest.mark.parametrize(("lang", "words"), [("en", "link to its successor"), ("de", "seinen Nachfolger")])
def test_a_chain_of_redirects_names_its_last_record(lang, words):
    (finding,) = check(
        GARDEN + stub(2, "zu", link("039I", 4)) + stub(4, "u", by_idn("039I", 3)) + PARK, lang=lang
    )
    assert (finding.record, finding.field, finding.line, finding.value) == (gnd_id(1), "041R", 5, gnd_id(2))
    assert f'{words} {gnd_id(3)} "Park"' in finding.message


def test_two_fields_that_link_to_one_record_are_both_named():
    text = anna(1, link("065R", 2, "ortg"), link("065R", 2, "orts")) + stub(2, "zd")
    assert [(f.rule, f.line) for f in check(text)] == [("link-deleted", 5), ("link-deleted", 6)]


def test_versions_of_one_record_are_no_duplicates_and_the_newest_counts():
    newer, older = (f"001B $09999:01-01-{year}$t12:00:00.000" for year in (21, 20))
    assert not check(PARK + PARK)
    assert not check(GARDEN + record(2, "s", "Anlage", newer) + stub(2, "zd", older))
    assert check(GARDEN + stub(2, "zd", newer) + record(2, "s", "Anlage", older))


def test_two_drafts_that_say_the_same_are_duplicates():
    (finding,) = check(record(0, "s", "Park") * 2)
    assert (finding.rule, finding.line) == ("duplicate-heading", 5)
    assert ":1)" in finding.message


@pytest.mark.parametrize(
    ("dialect", "first", "second"),
    [
        (
            "pica3",
            "035 gnd/118540238 | 150 Garten | 550 !11856014X!Anlage$4obge",
            "035 gnd/11856014X | 150 Anlage | 550 !118540238!$4obge",
        ),
        (
            "marc-gnd",
            "035 ## $a (DE-588)4019286-6 | 150 ## $a Garten | 550 ## $0 (DE-588)4053309-8 $4 obge",
            "035 ## $a (DE-588)4053309-8 | 150 ## $a Anlage | 550 ## $0 (DE-588)4019286-6 $9 4:obge",
        ),
        (
            "aleph",
            "035 $a (DE-588)4019286-6 | 150 $s Garten | 550 $s Anlage $4 obge $9 (DE-588)4053309-8",
            "035 $a (DE-588)4053309-8 | 150 $s Anlage | 550 $s Garten $4 obge $9 (DE-588)4019286-6",
        ),
    ],
)
def test_a_circle_in_each_dialect(dialect, first, second):
    (finding,) = findings("-", "--rules", "links", "--dialect", dialect, stdin=typed(first, second))
    assert (finding["rule"], finding["field"], finding["position"]) == ("broader-circle", "550", 3)


def test_a_wrong_tag_is_reported_once_beside_the_format():
    text = anna(1, link("041R", 3, "ortg")) + PARK
    for options, rule in (("--rules", "all"), "relation-target"), (("--rules", "links"), "link-range"):
        found = [f for f in findings("-", *options, stdin=text) if f["field"] == "041R"]
        assert rules_of(found) == [rule]


def test_a_name_in_another_authority_file_is_no_duplicate(tmp_path):
    (tmp_path / "gnd.txt").write_text(PARK)
    (tmp_path / "own.txt").write_text("001 x1\n003 XX-1\n150 ## $a Park\n")
    assert "duplicate-heading" not in rules_of(findings(tmp_path, "--rules", "links"))


def test_an_institutions_complete_file_need_not_hold_the_gnd():
    own = "001 x1\n003 XX-1\n150 ## $a Beet\n550 ## $w g $0 (DE-588)4053309-8\n550 ## $0 (XX-1)x2\n"
    (finding,) = check(own, complete=True)
    assert (finding.rule, finding.line) == ("link-absent", 5)


def test_professions_in_a_sequence_are_links():
    turtle = """@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
        @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
        <http://d-nb.info/gnd/118540238> a gndo:DifferentiatedPerson ; gndo:preferredNameForThePerson "Anna" ;
            gndo:professionOrOccupation [ a rdf:Seq ; rdf:_1 <http://d-nb.info/gnd/4065105-8> ] .
        <https://d-nb.info/gnd/4065105-8> a gndo:Country ."""
    assert [(f.rule, f.field) for f in check(turtle)] == [("link-range", "5XX")]


@pytest.mark.parametrize("seed", range(5))
def test_circles_are_those_of_a_plain_search(seed):
    chance = random.Random(seed)
    broader = {n: chance.sample(range(1, 61), chance.choice((0, 1, 1, 2))) for n in range(1, 61)}
    above = {n: set(terms) for n, terms in broader.items()}
    for middle in above:
        for terms in above.values():
            terms |= above[middle] if middle in terms else set()
    firsts = {min(m for m in above[n] if n in above[m]) for n in above if n in above[n]}
    order = chance.sample(list(broader), len(broader))
    text = "".join(
        record(n, "s", f"Begriff {n}", *(link("041R", m, "obge") for m in broader[n])) for n in order
    )
    assert sorted(f.record for f in check(text)) == sorted(map(gnd_id, firsts))


def test_chains_deeper_than_the_stack_and_many_namesakes():
    size = 1100
    text = "".join(
        record(n, "s", f"Begriff {n}", link("041R", n % size + 1, "obge")) for n in range(1, size + 1)
    )
    text += "".join(anna(size + n, f"060R $a{n}$b{n + 1}$4datl") for n in range(1, 400)) + anna(
        9999, "060R $a399$4datl"
    )
    circle, duplicate = check(text)
    assert "circle of 1100 records" in circle.message
    assert (duplicate.record, gnd_id(size + 399) in duplicate.message) == (gnd_id(9999), True)


def test_workers_give_the_same_findings(tmp_path):
    path = tmp_path / "records.txt"
    path.write_text("".join(record(n, "s", f"Begriff {n % 700}") for n in range(1, 900)))
    one, two = (run("validate", path, "--rules", "links", "--to", "csv", "--jobs", jobs).out for jobs in "12")
    assert one == two
    assert one.count("duplicate-heading") == 199


def test_a_full_disk_is_named_with_its_remedy(monkeypatch):
    connect = sqlite3.connect

    def with_little_space(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA max_page_count = 25")
        return db

    monkeypatch.setattr(sqlite3, "connect", with_little_space)
    with pytest.raises(gnd2rdf.Gnd2RdfError, match=r"temporary files .* TMPDIR"):
        check("".join(record(n, "s", f"Begriff {n}") for n in range(1, 200)))
