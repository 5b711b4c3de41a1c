"""Every rule finds what breaks it and passes what is mended, on both engines."""

from functools import cache

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS

from gnd2rdf.model.vocab import table
from gnd2rdf.validation.rule_sets import ALL, rule_sets
from gnd2rdf.validation.rules import rule_book

from support import CORPUS, SHARED, needs_shared, run
from support.findings import ENGINES, findings, findings_by_record, rules_of, typed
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
    every = " ; ".join(f"{r['property']} {wrong[r['value']]}" for r in rows)
    links = "gndo:variantNameEntityForThePerson", "gndo:mediumOfPerformance", "wdrs:describedby"
    record = " ; ".join(["a gndo:AuthorityResource", every, *(f"{link} [ {every} ]" for link in links)])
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


@pytest.mark.parametrize(
    ("dialect", "record", "expected"),
    [
        ("aleph", "130 $t Aida | 430 $t Aida $p Marsch", [(2, "430", '$p "Marsch" is not defined')]),
        ("pica3", "130 A | 430 B$zIran$kC", [(2, "430", '$k "C" is not'), (2, "430", '$z "Iran" is not')]),
        ("marc", "075 ## $b p $2 gndgen | 100 0# $a Carl $m Klavier", [(2, "100", '$m "Klavier" belongs')]),
        ("aleph", "100 $p Muster, Anna $p Beispiel, Berta", [(1, "100", "the surname is not repeatable")]),
        ("aleph", "130 $t Aida | 430 $p Aida", [(2, "430", '$p "Aida" is not defined')]),
        ("aleph", "130 $t Aida | 430 $U Cyrl $t Aida", [(2, "430", "only for non-Latin text")]),
        ("pica3", "130 A | 430 $T01$UCyrl$LrusФауст", [(2, "430", "%% is missing")]),
        ("pica3", "130 A | 430 \x98Der\x9c B", [(2, "430", "has U+0098, the non-sort mark of another")]),
        ("pica3", "005 Tp1 | 130 A | 430 B | 430 C", [(2, "130", "of another kind than the record's type")]),
        ("pica3", "110 Verein | 548 1900$4datb | 548 1600$b1700$4datl", [(3, "548", "other record types")]),
        ("pica3", "130 A | 551 Jena$4geoa | 551 Jena$4ortg | 551 Hof$4ortg",
         [(3, "551", "Place of Birth"), (4, "551", "Place of Birth")]),
        ("marc", "035 ## $a (DE-588)4099339-5 | 130 #0 $a A | 551 ## $0 (DE-588)4028557-1 $a Jena $4 geoa"
                 " | 551 ## $0 (DE-588)4028557-1 $a Jena $4 ortg", [(4, "551", "Place of Birth")]),
        ("pica3", "130 A | 043 XA-DE-BY | 043 XA-DE-B", [(3, "043", "country codes")]),
        ("marc", "075 ## $b u $2 gndgen | 075 ## $b piz $2 gndspec | 130 #0 $a A", [(2, "075", "entity")]),
    ],
)  # fmt: skip
def test_one_fault_gives_one_finding_at_its_field(dialect, record, expected):
    (found,) = findings_by_record([record], dialect, "--ignore", "gnd-id-missing")
    assert [(f["position"], f["field"]) for f in found] == [(line, tag) for line, tag, _ in expected]
    for finding, (*_, words) in zip(found, expected, strict=True):
        assert words.lower() in finding["message"].lower()


def test_the_swiss_table_takes_a_record_without_a_gnd_id_as_plain_marc():
    fields = "130 #0 $a Bibel | 430 #0 $a Bibel $v Karten $f 1900 - 1910 | 548 ## $a 1900 $4 datj"
    records = [f"075 ## $b u $2 gndgen | {fields}", f"035 ## $a (DE-588)4006406-2 | {fields}"]
    assert list(map(rules_of, findings_by_record(records, "marc", "--rules", "nl"))) == [[], ["date-span"]]


@needs_shared
def test_sound_records_of_other_libraries_give_no_findings():
    found = findings(SHARED / "samples/marc21", *CORPUS.glob("other/lc-*"))
    # These two Polish headings lack the code of their subfield.
    assert [(f["rule"], f["record"]) for f in found] == [
        ("name-missing", "a0000001000003"),
        ("name-missing", "a0000001000005"),
    ]


@needs_shared
def test_no_record_that_passes_is_in_two_disjoint_classes():
    """Every entity code, relation, date and attribute is tried on the classes that the ontology parts."""
    ontology = rdflib.Graph().parse(SHARED / "ontology/gnd.rdf")
    ((first, second),) = ontology.subject_objects(OWL.disjointWith)
    fields = [f"008 {code}" for row in table("classes") for code in row["entity codes"].split()]
    fields += [f"{tag} X$4{row['code']}" for row in table("relation-codes") for tag in (500, 550, 551)]
    fields += [
        f"548 {span}$4{row['code']}" for row in table("date-codes") for span in ("1900$b1950", "$c1900")
    ]
    records = [
        f"005 Tn3 | 797 {n} | 100 Muster, Anna | {f}" for n, f in enumerate(dict.fromkeys([*fields, "375 f"]))
    ]
    passing = [
        record
        for record, found in zip(records, findings_by_record(records, "pica3"), strict=True)
        if not rules_of(found, "violation")
    ]
    assert 100 < len(passing) < len(records) - 50
    graph = rdflib.Graph().parse(data=run("convert", "-", stdin=typed(*passing)).out, format="turtle")
    for node in graph.subjects(RDF.type, second):
        properties = {
            p for own in graph.predicates(node) for p in ontology.transitive_objects(own, RDFS.subPropertyOf)
        }
        classes = {
            *graph.objects(node, RDF.type),
            *(c for p in properties for c in ontology.objects(p, RDFS.domain)),
        }
        assert first not in {c for own in classes for c in ontology.transitive_objects(own, RDFS.subClassOf)}
