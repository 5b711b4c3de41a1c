"""Stock validators, given the published shapes and the RDF of every rule's failing records."""

import json
import re
import shutil
import subprocess
from collections import Counter, defaultdict
from functools import cache
from io import BytesIO

import pyshacl
import pytest
import rdflib
from rdflib import SH, BNode

import gnd2rdf
from gnd2rdf.model.terms import is_blank, text_of
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.validation import Validator
from gnd2rdf.validation.rule_sets import rule_sets, shapes_turtle
from gnd2rdf.validation.rules import rule_book
from gnd2rdf.validation.shape_graph import local_name

from support import ROOT, format_cases, run
from support.findings import typed
from support.graphs import TURTLE_PREFIXES
from support.rule_cases import CASES

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:(pyshacl|rdflib)")

JS = ROOT / ".venv/js"
needs_js = pytest.mark.skipif(
    not (shutil.which("node") and (JS / "node_modules").is_dir()),
    reason="needs node, and the validators that `make test` installs with npm",
)
FAILING = [(case.rule_set, case.rule, case.dialect, case.failing) for case in CASES]
FAILING += [
    ("format", rule, dialect, format_cases.changed(format_cases.SOUND[dialect][name], change))
    for dialect, cases in format_cases.CASES.items()
    for rule, name, _, change in cases
]
SETS = sorted({rule_set for rule_set, *_ in FAILING})


@cache
def records(rule_set):
    """The rule that each case breaks, by an IRI of its own, and the triples of all."""
    rules, lines = {}, []
    for number, (_, rule, dialect, text) in enumerate(case for case in FAILING if case[0] == rule_set):
        iri = f"https://example.org/{number}"
        source = f"{TURTLE_PREFIXES}<{iri}> {text} ." if dialect == "rdf" else typed(text)
        settings = Settings(
            accept_rdf=True, dialect=None if dialect == "rdf" else dialect, prefer_plain_marc=rule_set == "nl"
        )
        (record,) = runner.descriptions([BytesIO(source.encode())], settings)
        rules[iri] = rule
        renamed = {f"<{record.iri}{end}>": f"<{iri}{end}>" for end in ("", "/about")}
        for triple in record.triples():
            terms = (f"{node}n{number}" if is_blank(node) else renamed.get(node, node) for node in triple)
            lines.append(" ".join(terms) + " .\n")
    return rules, "".join(lines)


@cache
def ours(rule_set):
    """Shape, focus node and value of the results that `validate` makes its findings of."""
    data = BytesIO(records(rule_set)[1].encode())
    batch = list(runner.descriptions([data], Settings(accept_rdf=True)))
    return Counter(
        (
            text_of(result.shape),
            text_of(result.focus),
            "" if is_blank(result.value) else text_of(result.value),
        )
        for _, result in Validator(rules=[rule_set]).results(batch, {})
    )


def by_pyshacl(shapes, data):
    _, report, _ = pyshacl.validate(str(data), shacl_graph=str(shapes))
    names = SH.sourceShape, SH.focusNode, SH.value
    rows = ([report.value(result, name) for name in names] for result in report.objects(None, SH.result))
    return [["" if node is None or isinstance(node, BNode) else str(node) for node in row] for row in rows]


def by_javascript(name, shapes, data):
    done = subprocess.run(
        ["node", ROOT / "tests/support/validate.mjs", JS, name, shapes, data], capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


def results_of(validator, rule_set, folder):
    shapes, data = folder / "shapes.ttl", folder / "data.nt"
    shapes.write_text(shapes_turtle([rule_set], core=True), encoding="utf-8")
    data.write_text(records(rule_set)[1], encoding="utf-8")
    found = by_pyshacl(shapes, data) if validator == "pyshacl" else by_javascript(validator, shapes, data)
    assert found and {focus for _, focus, _ in found} <= records(rule_set)[0].keys()
    return Counter(map(tuple, found))


@pytest.mark.parametrize("rule_set", SETS)
@pytest.mark.parametrize("validator", ["pyshacl", pytest.param("rdf-validate-shacl", marks=needs_js)])
def test_a_validator_gives_the_results_of_validate(validator, rule_set, tmp_path):
    assert results_of(validator, rule_set, tmp_path) == ours(rule_set)


@needs_js
def test_shacl_engine_gives_nearly_the_same(tmp_path):
    """When it meets a shape again for the same node, it forgets the results of the shapes nested in it."""
    found, expected = results_of("shacl-engine", "gnd", tmp_path), ours("gnd")
    assert ((found - expected) + (expected - found)).total() <= 0.02 * expected.total()


def test_a_result_has_the_faulty_value():
    values = {(local_name(f"<{shape}>"), value) for shape, _, value in ours("gnd")}
    assert values >= {("script-code", "Cyril"), ("language-code.language", "deu")}


def documented():
    """What docs/reference/rules.md says of each rule under "Other validators"."""
    rows = re.findall(
        r"(?m)^\| `([a-z0-9-]+)` \|.* \| (wholly|partly|no|SPARQL)\b[^|]*\|$",
        (ROOT / "docs/reference/rules.md").read_text("utf-8"),
    )
    return dict(rows)


def test_the_docs_say_how_much_of_each_rule_other_validators_enforce():
    """tests/validation/links/test_published_shapes.py shows the same of the SPARQL constraints."""
    caught = defaultdict(list)
    for rule_set in SETS:
        shapes = rule_book((rule_set,)).shapes
        raised = {(shapes[f"<{shape}>"].rule, focus) for shape, focus, _ in ours(rule_set)}
        for iri, rule in records(rule_set)[0].items():
            caught[rule].append((rule, iri) in raised)
    shown = {
        rule: "wholly" if all(each) else "partly" if any(each) else "no" for rule, each in caught.items()
    }
    said = documented()
    assert said.keys() == {rule for name in rule_sets() for rule in rule_book((name,)).rules}
    assert {rule: said[rule].replace("SPARQL", "no") for rule in shown} == shown


def test_core_leaves_out_sparql_and_the_file_states_its_version():
    whole, core = (run("shapes", "--rules", "all", *option).out for option in ((), ["--core"]))
    assert "sh:sparql" in whole and "sh:sparql" not in core
    assert "rule:link-range." in core
    assert f'owl:versionInfo "{gnd2rdf.__version__}" ; meta:ruleSet "gnd", "format", "links"' in core


def test_every_pattern_is_one_for_javascript_too():
    graph = rdflib.Graph().parse(data=shapes_turtle(rule_sets()), format="turtle")
    assert max(max(pattern) for pattern in graph.objects(None, SH.pattern)) <= "\uffff"
