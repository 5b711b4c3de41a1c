"""pySHACL, given the published shapes and the whole graph, finds what the code finds."""

from functools import cache
from io import BytesIO

import pyshacl
import pytest
from rdflib import DCTERMS, SH, Graph
from rdflib.plugins.sparql import prepareQuery
from rdflib.plugins.sparql.processor import SPARQLProcessor

import gnd2rdf
from gnd2rdf.validation.rule_sets import shapes_turtle
from gnd2rdf.validation.shape_graph import local_name

from support.linked_records import CASES, GARDEN, PARK, RULES, anna, by_idn, check, record

TARGETS = SH.targetClass, SH.targetSubjectsOf, SH.targetObjectsOf


prepared = cache(prepareQuery)


@pytest.fixture(autouse=True)
def parse_each_query_once(monkeypatch):
    """rdflib parses a constraint anew for every focus node, which takes nearly all the time."""
    query = SPARQLProcessor.query
    monkeypatch.setattr(
        SPARQLProcessor, "query", lambda self, text, *a, **k: query(self, prepared(text), *a, **k)
    )


def rule_of(shapes, shape):
    return local_name(f"<{shapes.value(shape, DCTERMS.isPartOf) or shape}>")


@cache
def published(*rules, activated=False):
    """The published shapes, of which only these rules keep their targets."""
    shapes = Graph().parse(data=shapes_turtle(["format", "links"]), format="turtle")
    for target in TARGETS:
        for shape in set(shapes.subjects(target)):
            if rule_of(shapes, shape) not in rules:
                shapes.remove((shape, target, None))
    if activated:
        shapes.remove((None, SH.deactivated, None))
    return shapes


def found_by_pyshacl(text, shapes, tmp_path):
    gnd2rdf.convert(BytesIO(text.encode()), tmp_path / "records.nt")
    _, report, _ = pyshacl.validate(Graph().parse(tmp_path / "records.nt"), shacl_graph=shapes)
    return sorted(
        (rule_of(shapes, report.value(result, SH.sourceShape)), str(report.value(result, SH.focusNode)))
        for result in report.objects(None, SH.result)
    )


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_rules_across_records(case, tmp_path):
    text = "".join(case.records)
    expected = sorted((finding.rule, finding.iri) for finding in check(text))
    assert found_by_pyshacl(text, published(*RULES), tmp_path) == expected


def test_absent_targets_once_their_shape_is_activated(tmp_path):
    text = GARDEN + PARK + anna(4, by_idn("041R", 3, "berc")) + anna(5, by_idn("041R", 9, "berc"))
    expected = sorted((finding.rule, finding.iri) for finding in check(text, complete=True))
    assert len(expected) == 2
    assert found_by_pyshacl(text, published("link-absent", activated=True), tmp_path) == expected


@pytest.mark.parametrize(
    ("rule", "field", "right", "wrong"),
    [
        (
            "gnd-id-check-digit",
            "007K $agnd$0",
            "118540238 11856014X 1026406420 4099339-5 1-2 39421-X",
            "118540239 4099339-4 1-X",
        ),
        (
            "identifier-check-digit",
            "006Y $Sorcid$0",
            "0000-0002-1825-0097 0000-0002-4659-564X",
            "0000-0002-1825-0098",
        ),
        (
            "identifier-check-digit",
            "006Y $Sisni$0",
            "0000000120999104 000000038109184X",
            "000000012099910X 0000000381091840",
        ),
    ],
)
def test_check_digits(rule, field, right, wrong, tmp_path):
    text = "".join(record(0, "p", number, field + number) for number in f"{right} {wrong}".split())
    in_code = [
        f for f in gnd2rdf.validate(BytesIO(text.encode()), rules=["format"]).findings if f.rule == rule
    ]
    assert [finding.heading for finding in in_code] == wrong.split()
    assert found_by_pyshacl(text, published(rule), tmp_path) == sorted((rule, f.iri) for f in in_code)
