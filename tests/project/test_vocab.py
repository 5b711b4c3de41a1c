"""The tables in vocab/ against each other, against the registries, and against DNB's ontology."""

import csv
import re

import langcodes
import pytest
import rdflib
from langcodes.data_dicts import DEFAULT_SCRIPTS
from rdflib import OWL, RDF, RDFS, SKOS

from gnd2rdf import mapping
from gnd2rdf.mapping.relations import relation_property
from gnd2rdf.model.format import FIELDS
from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.model.vocab import table, value_codes

from support import ROOT, SHARED, needs_shared
from support.graphs import iri

GNDX = rdflib.Graph().parse(ROOT / "vocab/gndx.ttl")
PROPERTIES = {row["property"]: row for row in table("properties")}
CLASSES = {row["class"]: row for row in table("classes")}
NEWER = {name for name, row in PROPERTIES.items() if "gndo:variantNameEntity" in (name, row["parent"])}


def ontology(name):
    return rdflib.Graph().parse(SHARED / "ontology" / f"{name}.rdf")


@pytest.fixture(scope="module")
def gnd():
    return ontology("gnd")


def named_in_the_project(prefix):
    files = [
        *ROOT.glob("vocab/*.t[st][vl]"),
        *ROOT.glob("vocab/format/*fields.tsv"),
        *ROOT.glob("gnd2rdf/mapping/*.py"),
    ]
    files = [file for file in files if not file.name.startswith(("gndo", "dnb-"))]
    return {name for file in files for name in re.findall(rf"\b{prefix}:\w+\b(?![{{…])", file.read_text())}


def test_every_named_term_is_defined():
    assert {iri(name) for name in named_in_the_project("gndx")} <= set(GNDX.subjects(RDF.type))
    # The mapping adds a record type's suffix to this name.
    undefined = named_in_the_project("gndo") - {*PROPERTIES, *CLASSES}
    assert undefined == {"gndo:preferredNameEntity"}


def test_our_terms_have_both_labels_and_a_place_among_known_terms():
    for term in {*GNDX.subjects(RDF.type, RDF.Property), *GNDX.subjects(RDF.type, RDFS.Class)}:
        assert {label.language for label in GNDX.objects(term, RDFS.label)} == {"en", "de"}
        assert list(GNDX.objects(term, RDFS.subPropertyOf | RDFS.subClassOf | RDFS.seeAlso))


def test_our_name_properties_are_variant_names():
    for row in table("name-codes"):
        if row["property"].startswith("gndx:"):
            assert "#variantName" in GNDX.value(iri(row["property"]), RDFS.subPropertyOf)


def test_language_tags_follow_the_registry():
    for row in table("languages"):
        assert langcodes.tag_is_valid(row["tag"])
        assert row["suppressed script"] == DEFAULT_SCRIPTS.get(row["tag"], "")
        if len(row["tag"]) == 2:
            assert langcodes.Language.get(row["tag"], normalize=False).to_alpha3("B") == row["code"]


@needs_shared
def test_properties_and_classes_are_the_ontologys(gnd):
    def members(term, predicate):
        nodes = list(gnd.objects(term, predicate))
        return {
            *nodes,
            *(
                item
                for node in nodes
                for union in gnd.objects(node, OWL.unionOf)
                for item in gnd.items(union)
            ),
        }

    types = {iri(row["class"]): row["type"] for row in table("record-types")} | {
        iri("gndo:NameOfThePerson"): "name-node"
    }
    for name, row in (PROPERTIES | CLASSES).items():
        if name in NEWER:
            continue
        term = iri(name)
        assert (term, RDF.type, None) in gnd
        assert not gnd.value(term, OWL.deprecated)
        parents = gnd.objects(term, RDFS.subPropertyOf | RDFS.subClassOf)
        current = {p for p in parents if p.startswith(PREFIXES["gndo"]) and not gnd.value(p, OWL.deprecated)}
        assert set(map(iri, row["parent"].split())) == current
        for column, predicate in (("domain", RDFS.domain), ("range", RDFS.range)):
            assert set(row.get(column, "").split()) == {
                types[c] for c in members(term, predicate) if c in types
            }


@needs_shared
def test_every_code_of_the_ontology_gives_its_term(gnd):
    kinds = {field.tag("marc"): field.kind for field in FIELDS if field.element == "relation"}
    checked = 0
    for term, marc in gnd.subject_objects(iri("gndo:marc21equivalent")):
        name = "gndo:" + term.split("#")[-1]
        if gnd.value(term, OWL.deprecated) or name.endswith("AsLiteral"):
            continue
        if code := re.fullmatch(r"079 \$v=(\w+)", marc):
            assert code[1] in CLASSES[name]["entity codes"].split()
        elif (code := re.fullmatch(r"(5\d\d) .*\$4=(\w+)", marc)) and code[1] != "548":
            for record_type in PROPERTIES[name]["domain"].split():
                assert relation_property(code[2], kinds[code[1]], record_type) == f"<{term}>", marc
            checked += 1
    assert checked > 200


@needs_shared
def test_every_code_in_use_is_known():
    with (SHARED / "ontology/relation-code-counts.csv").open() as file:
        used = {row["code"] for row in csv.DictReader(file)}
    known = {row["code"] for name in ("relation-codes", "name-codes", "date-codes") for row in table(name)}
    assert used <= known


@needs_shared
@pytest.mark.parametrize(
    ("file", "codes"),
    [
        ("geographic-area-code", {row["code"] for row in table("area-codes")}),
        ("gnd-sc", {row["code"] for row in table("subject-categories")}),
        ("gender", set(value_codes("gender").values())),
        ("description-level", set(value_codes("level").values())),
        ("type-of-coordinates", set(value_codes("coordinates").values())),
    ],
)
def test_value_vocabularies(file, codes):
    concepts = {str(concept).partition("#")[2] for concept in ontology(file).subjects(SKOS.prefLabel)}
    assert codes == {code for code in concepts if code and not code.endswith("Value")}


@needs_shared
def test_kinships_are_in_agrelon():
    assert {iri(row["property"]) for row in table("kinship")} <= set(ontology("agrelon").subjects(RDF.type))


def test_our_terms_are_typed_for_owl():
    ontology = GNDX.value(None, RDF.type, OWL.Ontology)
    assert str(GNDX.value(ontology, OWL.versionInfo)) == mapping.VERSION
    assert GNDX.value(ontology, iri("dcterms:license"))
    assert set(GNDX.subjects(RDF.type, RDFS.Class)) <= set(GNDX.subjects(RDF.type, OWL.Class))
    for term in GNDX.subjects(RDF.type, RDF.Property):
        assert len({OWL.ObjectProperty, OWL.DatatypeProperty} & set(GNDX.objects(term, RDF.type))) == 1
        assert GNDX.value(term, RDFS.domain) and GNDX.value(term, RDFS.range)
