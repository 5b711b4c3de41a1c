"""The profile `skos`, from files and from a store, and as Skosify judges it."""

import logging

import pytest
import rdflib
import skosify.check

from support import CORPUS, needs_shared, run
from support.graphs import assert_same, graph, holds, iri, texts

SCHEME = """
    gnd: a skos:ConceptScheme ; dcterms:license <http://creativecommons.org/publicdomain/zero/1.0/> ;
        skos:prefLabel "Gemeinsame Normdatei"@de, "Integrated Authority File"@en ;
        dcterms:title "Gemeinsame Normdatei"@de, "Integrated Authority File"@en .
"""
GARDENS = """\
LDR 00000nz  a2200000n  4500
001 1
003 XX-1
040 ## $a XX-1 $b eng
150 ## $a Land
550 ## $w h $0 (XX-1)2 $a Gardens

LDR 00000nz  a2200000n  4500
001 2
003 XX-1
040 ## $a XX-1 $b eng
150 ## $a Gardens

LDR 00000nz  a2200000n  4500
001 3
003 XX-1
040 ## $a XX-1 $b eng
150 ## $a Rock gardens
550 ## $w g $0 (XX-1)2 $a Gardens
550 ## $0 (XX-1)1 $a Land
550 ## $0 (XX-1)4 $a Rocks

LDR 00000nz  a2200000n  4500
001 4
003 XX-1
150 ## $a Rocks
550 ## $w g $0 (XX-1)9 $a Absent
"""
BASE = "https://archive.example/id/"


def test_skos_keeps_its_integrity_conditions():
    record = """
        035 ## $a (DE-588)1-2 | 150 ## $a Drama | 150 ## $a Schauspiel | 450 ## $a Drama | 450 ## $a Stück
        550 ## $0 (DE-588)2-4 $a A $4 obal | 550 ## $0 (DE-588)2-4 $a A $4 vbal
        550 ## $0 (DE-588)3-6 $a B $4 vbal
        677 ## $a Text | 750 #7 $0 https://example.org/1 $4 =EQ | 750 #7 $0 https://example.org/1 $4 BM
    """
    assert_same(
        graph(record, "marc", profile="skos"),
        SCHEME
        + """
        gnd:1-2 a skos:Concept ; skos:inScheme gnd: ; skos:notation "1-2" ; skos:prefLabel "Drama"@de ;
            skos:altLabel "Schauspiel"@de, "Stück"@de ;
            skos:broader gnd:2-4 ; skos:related gnd:3-6 ; skos:definition "Text"@de ;
            skos:exactMatch <https://example.org/1> .
        """,
    )


def test_a_name_keeps_its_own_language():
    found = graph("150 Garten | 450 $T01$UCyrl$Lrus%%Сад", profile="skos")
    holds(found, '?c skos:prefLabel "Garten"@de ; skos:altLabel "Сад"@ru')


def exported(folder, *arguments, stdin=""):
    assert run("load", *arguments, "--store", "store", stdin=stdin, cwd=folder).returncode == 0
    done = run("export", "--store", "store", "--profile", "skos", cwd=folder)
    assert done.returncode == 0, done.err
    return rdflib.Graph().parse(data=done.out, format="turtle")


@pytest.fixture(scope="module")
def thesaurus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("thesaurus")
    (folder / "gnd2rdf.toml").write_text(f'base-uri = "{BASE}"\ntitle = "Subjects of the archive"\n')
    return exported(folder, "-", stdin=GARDENS)


def pairs(found, predicate):
    return sorted(f"{s} {o}".replace(BASE, "") for s, o in found.subject_objects(iri(predicate)))


def test_a_store_gives_both_directions_of_the_hierarchy_and_its_top(thesaurus):
    assert pairs(thesaurus, "skos:narrower") == ["1 2", "2 3"]
    assert pairs(thesaurus, "skos:broader") == ["2 1", "3 2", "4 9"]
    assert pairs(thesaurus, "skos:topConceptOf") == ["1 ", "4 "]
    assert pairs(thesaurus, "skos:hasTopConcept") == [" 1", " 4"]


def test_a_concept_is_not_related_to_one_above_it(thesaurus):
    assert pairs(thesaurus, "skos:related") == ["3 4"]


def test_an_institutions_scheme_has_its_title_and_labels_the_records_language(thesaurus):
    holds(thesaurus, f'<{BASE}> a skos:ConceptScheme ; dcterms:title "Subjects of the archive"')
    holds(thesaurus, f'<{BASE}1> skos:inScheme <{BASE}> ; skos:prefLabel "Land"@en')
    holds(thesaurus, f'<{BASE}4> skos:prefLabel "Rocks"')


def objections(found, caplog):
    caplog.clear()
    with caplog.at_level(logging.WARNING):
        skosify.check.hierarchy_cycles(found)
        skosify.check.disjoint_relations(found)
        skosify.check.preflabel_uniqueness(found, "shortest")
        skosify.check.label_overlap(found)
    return caplog.messages


def test_skosify_objects_to_what_only_a_store_can_mend(thesaurus, caplog):
    records = GARDENS.replace("150 ## $a Gardens\n", "150 ## $a Gardens\n550 ## $w g $0 (XX-1)1 $a Land\n")
    converted = run("convert", "-", "--profile", "skos", stdin=records).out
    assert len(objections(rdflib.Graph().parse(data=converted, format="turtle"), caplog)) == 1
    assert objections(thesaurus, caplog) == []


@needs_shared
def test_skosify_has_no_objection_to_real_records(tmp_path, caplog):
    found = exported(tmp_path, CORPUS / "iso2709/hbz-2024.mab", CORPUS / "iso2709/dnb-2025.mrc.gz")
    concepts = set(found.subjects(iri("rdf:type"), iri("skos:Concept")))
    assert len(concepts) > 20 and concepts == set(found.subjects(iri("skos:inScheme")))
    assert all(label.language for label in found.objects(None, iri("skos:prefLabel")))
    assert texts(found, "skos:topConceptOf") != []
    assert objections(found, caplog) == []


def test_skos_that_was_loaded_is_exported_as_it_came(thesaurus, tmp_path):
    assert_same(exported(tmp_path, "-", stdin=thesaurus.serialize()), thesaurus)


def test_an_export_follows_merges_and_makes_no_concept_of_a_retired_record(tmp_path):
    def subject(status, number, name, *fields):
        head = f"LDR 00000{status}z  a2200000nc 4500\n035 ## $a (DE-588){number}\n075 ## $b s $2 gndgen"
        return "\n".join([head, f"150 ## $a {name}", *fields, "\n"])

    link = "550 ## $0 (DE-588){} $a Name $4 {}".format
    records = [
        subject("x", "1-9", "Gartenanlage", "682 ## $i Umlenkung $0 (DE-588)2-7"),
        subject("x", "2-7", "Gärten", "682 ## $i Umlenkung $0 (DE-588)3-5"),
        subject("n", "3-5", "Garten", link("1-9", "vbal")),
        subject("d", "4-3", "Obstbau"),
        subject("n", "5-1", "Obstgarten", link("1-9", "obal"), link("3-5", "vbal"), link("4-3", "obal")),
    ]
    assert run("load", "-", "--store", tmp_path / "gnd", stdin="".join(records)).returncode == 0
    exported = rdflib.Graph().parse(data=run("export", "--store", tmp_path / "gnd", "--profile", "skos").out)
    assert_same(
        exported,
        SCHEME
        + """
        gnd: skos:hasTopConcept gnd:3-5 .
        gnd:1-9 skos:notation "1-9" ; owl:deprecated true ; dcterms:isReplacedBy gnd:3-5 .
        gnd:2-7 skos:notation "2-7" ; owl:deprecated true ; dcterms:isReplacedBy gnd:3-5 .
        gnd:4-3 skos:notation "4-3" ; owl:deprecated true .
        gnd:3-5 a skos:Concept ; skos:inScheme gnd: ; skos:notation "3-5" ; skos:prefLabel "Garten"@de ;
            skos:topConceptOf gnd: ; skos:narrower gnd:5-1 .
        gnd:5-1 a skos:Concept ; skos:inScheme gnd: ; skos:notation "5-1" ; skos:prefLabel "Obstgarten"@de ;
            skos:broader gnd:3-5 ; rdfs:seeAlso gnd:4-3 .
        """,
    )
