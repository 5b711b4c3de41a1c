"""The real records."""

import gzip
import json
import re
import subprocess
import sys
from collections import defaultdict

import pyoxigraph
import pytest
import rdflib

from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.model.vocab import DATA, table

from support import COMMAND, CORPUS, SHARED, needs_shared, run
from support.statements import statements

pytestmark = needs_shared

GNDO, GNDX = PREFIXES["gndo"], PREFIXES["gndx"]
FOLDERS = ("marcxml", "marcjson", "iso2709", "pica", "pica3")


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    stats = tmp_path_factory.mktemp("corpus") / "stats.json"
    done = run("convert", *(CORPUS / name for name in FOLDERS), "--to", "ntriples", "--stats", stats)
    return list(pyoxigraph.parse(done.stdout, pyoxigraph.RdfFormat.N_TRIPLES)), json.loads(stats.read_text())


def test_dnbs_own_triples_are_reproduced():
    done = subprocess.run(
        [sys.executable, SHARED / "tools/agreement.py", COMMAND], capture_output=True, text=True
    )
    assert done.stdout == "655 of 655 of DNB's triples reproduced\n"


def test_all_is_converted_and_mapped(converted):
    _, stats = converted
    assert stats["converted"] > 11_000
    assert stats["damaged"] == 1
    assert stats["unmapped"] == {
        # Local subject records of a union catalogue, with a record type that the GND lacks.
        "079 $b": 10,
        # Mistakes: codes that no list has, and malformed DDC numbers.
        **{"042A $a": 1, "043 $c": 1, "060R $4": 1, "037G $c": 1, "083 $a": 1},
    }


def test_every_term_is_defined_and_no_literal_is_empty(converted):
    quads, _ = converted
    defined = {
        row.get("property") or row["class"] for name in ("properties", "classes") for row in table(name)
    }
    defined = {name.replace("gndo:", GNDO) for name in defined}
    defined |= {quad.subject.value for quad in pyoxigraph.parse(path=DATA / "vocab/gndx.ttl")}
    used = {term.value for quad in quads for term in (quad.predicate, quad.object)}
    assert {value for value in used if value.startswith((GNDO, GNDX))} <= defined
    assert not [value for value in used if not value.strip() or re.search("[\x98\x9c]", value)]


def test_no_helper_node_has_a_property_of_records(converted):
    quads, _ = converted
    on_helpers = {quad.predicate.value for quad in quads if isinstance(quad.subject, pyoxigraph.BlankNode)}
    name_parts = {
        row["property"].replace("gndo:", GNDO) for row in table("properties") if row["domain"] == "name-node"
    }
    assert {name for name in on_helpers if name.startswith(GNDO)} == name_parts


def test_every_coded_name_of_the_persons_has_its_triple_and_node():
    path = CORPUS / "pica/persons-2013.dat.gz"
    assert len(re.findall(rb"\x1e028@ [^\x1e]*\x1f4", gzip.decompress(path.read_bytes()))) == 448
    nodes = defaultdict(lambda: defaultdict(set))
    for quad in pyoxigraph.parse(run("convert", path).stdout, pyoxigraph.RdfFormat.TURTLE):
        nodes[quad.subject][quad.predicate.value.rpartition("#")[2]].add(quad.object)
    typed = 0
    for record in list(nodes.values()):
        for name in (nodes[node] for node in record["variantNameEntityForThePerson"]):
            if name["relationCode"]:
                (kind,) = {node_class.value.removeprefix(GNDO) for node_class in name["type"]} - {
                    f"{GNDX}VariantName"
                }
                assert name["literalForm"] <= record[kind[0].lower() + kind[1:]]
                typed += 1
    assert typed == 448


def goethe(name):
    """Property and value of each fact; a blank node stands for its own facts."""
    graph = rdflib.Graph().parse(data=run("convert", CORPUS / name).out)
    record = rdflib.URIRef("https://d-nb.info/gnd/118540238")
    own = (record, record + "/about")
    return {(p.n3(graph.namespace_manager), o) for s, p, o in statements(graph) if s in own}


def test_goethe_in_marc_and_pica_differs_only_by_three_years_of_edits():
    marc, pica = goethe("iso2709/dnb-2025.mrc.gz"), goethe("pica/dnb-2022.dat.gz")
    assert len(marc & pica) == 745
    assert {name for name, _ in marc ^ pica if not name.startswith("gndo:variantName")} == {
        *("dcterms:modified", "gndo:descriptionLevel", "gndx:relation", "gndx:source"),
        # Names in other scripts have moved from 700 to 400, and the link to the Library of Congress to 024.
        *("gndo:originalScriptNameOfThePerson", "gndx:otherNameEntity", "owl:sameAs", "skos:closeMatch"),
        *("gndo:exactEquivalence", "skos:exactMatch"),
    }


def test_a_query_finds_the_full_title_and_validation_runs():
    path = CORPUS / "pica/dnb-2022.dat.gz"
    query = "SELECT ?work ?title { ?work gndo:titleWithOtherTitleInformation ?title }"
    assert "Die Rauber : Ein Schauspiel" in run("query", query, path).out
    assert run("validate", path, "--to", "csv").out.count("\n") > 1


def test_the_domains_and_ranges_of_our_terms_fit_the_triples(converted):
    vocabulary = rdflib.Graph().parse(DATA / "vocab/gndx.ttl")
    plain = run("convert", SHARED / "samples/marc21", CORPUS / "other/lc-titles.mrc", "--to", "ntriples")
    quads = [*converted[0], *pyoxigraph.parse(plain.stdout, pyoxigraph.RdfFormat.N_TRIPLES)]
    ranges = {str(name): str(value) for name, value in vocabulary.subject_objects(rdflib.RDFS.range)}
    classes = {}
    for quad in quads:
        if isinstance(quad.object, pyoxigraph.BlankNode):
            name = quad.predicate.value
            stated = (
                ranges.get(name, "") if ranges.get(name, "").startswith(GNDX) else f"{GNDX}UnlinkedTarget"
            )
            classes[quad.object] = f"{GNDX}Name" if "NameEntity" in name else stated
    uses = set()
    for subject, predicate, value, _ in quads:
        if predicate.value.startswith(GNDX):
            own = GNDX + ("RecordMetadata" if subject.value.endswith("/about") else "Record")
            datatype = value.datatype.value if isinstance(value, pyoxigraph.Literal) else None
            uses.add((classes.get(subject, own), predicate.value, datatype))
    assert len(uses) > 80
    for subject_class, name, datatype in uses:
        term = rdflib.URIRef(name)
        domain = vocabulary.value(term, rdflib.RDFS.domain)
        allowed = {domain, *vocabulary.items(vocabulary.value(domain, rdflib.OWL.unionOf))}
        assert allowed & set(
            vocabulary.transitive_objects(rdflib.URIRef(subject_class), rdflib.RDFS.subClassOf)
        ), name
        assert ((term, rdflib.RDF.type, rdflib.OWL.DatatypeProperty) in vocabulary) == bool(datatype), name
        assert not datatype or ranges[name] in (datatype, str(rdflib.RDFS.Literal)), name
