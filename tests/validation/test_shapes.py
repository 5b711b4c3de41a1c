"""The shapes stand on their own: plain SHACL Core, for any validator."""

import subprocess
import sys
from importlib.resources import files

import pytest
import rdflib
from pyshacl.entrypoints import meta_validate
from rdflib import DCTERMS, RDF, RDFS, SH

from gnd2rdf.validation.rule_sets import ALL, rule_sets
from gnd2rdf.validation.shape_graph import PREFIXES

from support import ROOT, run

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:(pyshacl|rdflib)")

META = rdflib.Namespace(PREFIXES["meta"])
ALL_SETS = [option for name in rule_sets() for option in ("--rules", name)]
CORE = """
    targetClass targetSubjectsOf targetObjectsOf path inversePath alternativePath property node class nodeKind
    datatype minCount maxCount minLength maxLength pattern in hasValue disjoint lessThanOrEquals or and not
    qualifiedValueShape qualifiedMinCount zeroOrOnePath severity message deactivated
"""


def shapes(*options):
    return rdflib.Graph().parse(data=run("shapes", *options).out, format="turtle")


def test_the_generated_files_are_current():
    done = subprocess.run([sys.executable, "tools/make_shapes.py", "--check"], cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stderr


def test_each_file_parses_alone_and_the_command_prints_them_all():
    sizes = [len(rdflib.Graph().parse(path)) for path in (ROOT / "shapes").rglob("*.ttl")]
    graph = shapes(*ALL_SETS)
    graph.remove((rdflib.URIRef("https://w3id.org/gnd2rdf/shapes"), None, None))
    assert sum(sizes) == len(graph)


def test_only_shacl_core_is_used():
    used = {
        p.removeprefix(str(SH))
        for p in shapes("--rules", "nl,gnd-older").predicates()
        if p.startswith(str(SH))
    }
    assert used <= set(CORE.split())


def test_all_shapes_pass_the_meta_shapes():
    """On the compiled engine, since pySHACL needs half a minute for them."""
    shacl = pytest.importorskip("shacl")
    meta = shacl.Shapes.from_turtle((files("pyshacl") / "assets/shacl-shacl.ttl").read_text(encoding="utf-8"))
    turtle = run("shapes", *ALL_SETS).out
    assert not meta.validate_turtle(turtle).results
    assert meta.validate_turtle(turtle + 'rule:name-missing sh:maxCount "one" .').results


def test_pyshacl_can_hold_the_written_shapes_against_the_meta_shapes():
    """It gives up on shapes that nest too deep, which the generated ones do not."""
    graph = rdflib.Graph()
    for path in (ROOT / "shapes").rglob("*.ttl"):
        if not path.name.startswith("generated-") and path.parent.name not in ALL:
            graph.parse(path)
    conforms, _, text = meta_validate(graph, inference=None)
    assert conforms, text


def test_each_rule_has_a_severity_a_source_and_both_languages():
    graph = shapes(*ALL_SETS)
    for rule in graph.subjects(RDF.type, META.Rule):
        assert graph.value(rule, SH.severity) and graph.value(rule, DCTERMS.source), rule
        for name in RDFS.label, DCTERMS.title:
            assert sorted(text.language for text in graph.objects(rule, name)) == ["de", "en"], rule
        # A rule that only code checks may have just a template.
        parts = rule, *graph.subjects(DCTERMS.isPartOf, rule)
        worded = [(s, name) for s in parts for name in (SH.message, META.message) if graph.value(s, name)]
        assert worded, rule
        for shape, name in worded:
            assert sorted(message.language for message in graph.objects(shape, name)) == ["de", "en"]
            assert graph.value(shape, SH.severity) == graph.value(rule, SH.severity), shape


def test_the_rules_are_listed_in_both_languages():
    english, german = run("rules").out, run("rules", "--lang", "de", "--rules", "nl").out
    assert "script-missing violation A name in non-Latin script has $U" in " ".join(english.split())
    assert "Ein Name in nicht-lateinischer Schrift hat $U" in german
    assert "nl-indicators" in german and "nl-indicators" not in english
    assert "version-outdated" in english and "version-outdated" not in german


def test_an_unknown_rule_set_is_refused():
    done = run("shapes", "--rules", "swiss")
    assert (done.returncode, done.out) == (2, "")
    assert "use one of gnd, " in done.err and "nl or all" in done.err
