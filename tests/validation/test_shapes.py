"""The shapes stand on their own: plain SHACL Core, for any validator."""

import subprocess
import sys
from collections import Counter
from importlib.resources import files

import pyshacl
import pytest
import rdflib
from pyshacl.entrypoints import meta_validate
from rdflib import DCTERMS, RDF, RDFS, SH

import gnd2rdf
from gnd2rdf.validation.rule_sets import ALL, rule_sets
from gnd2rdf.validation.shape_graph import PREFIXES

from support import ROOT, run
from support.findings import typed
from support.rule_cases import CASES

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
    assert sum(sizes) == len(shapes(*ALL_SETS))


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
        assert sorted(label.language for label in graph.objects(rule, RDFS.label)) == ["de", "en"], rule
        # A rule that only code checks may have just a template.
        parts = rule, *graph.subjects(DCTERMS.isPartOf, rule)
        worded = [(s, name) for s in parts for name in (SH.message, META.message) if graph.value(s, name)]
        assert worded, rule
        for shape, name in worded:
            assert sorted(message.language for message in graph.objects(shape, name)) == ["de", "en"]
            assert graph.value(shape, SH.severity) == graph.value(rule, SH.severity), shape


def test_stock_pyshacl_finds_what_the_command_finds(tmp_path):
    records = typed(
        *dict.fromkeys(c.failing for c in CASES if c.dialect == "pica3" and "035" not in c.failing)
    )
    data = tmp_path / "records.ttl"
    run("convert", "-", "--dialect", "pica3", "-o", data, stdin=records)
    graph = shapes()
    conforms, report, _ = pyshacl.validate(str(data), shacl_graph=graph)
    raised = (report.value(result, SH.sourceShape) for result in report.objects(None, SH.result))
    rules = Counter((graph.value(shape, DCTERMS.isPartOf) or shape).fragment for shape in raised)
    assert not conforms and len(rules) > 35
    # The command adds the checks in code, gives each value of a result a finding, and lets some give way.
    found = gnd2rdf.validate(data).findings
    in_code = f"<{META.CodeConstraintComponent}>"
    results = {(f.rule, f.result) for f in found if f.result.component != in_code}
    replaced = Counter(rule for finding in found for rule, _ in finding.stands_for)
    assert rules == Counter(rule for rule, _ in results) + replaced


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
