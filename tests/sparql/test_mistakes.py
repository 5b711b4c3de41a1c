"""What is valid SPARQL and would silently give a wrong or empty answer."""

import re

import pyoxigraph
import pytest

from gnd2rdf.sparql.queries import prepare
from gnd2rdf.sparql.shipped import shipped_queries
from gnd2rdf.sparql.tokens import tokenize
from gnd2rdf.sparql.unknown_terms import unknown_terms

from support import ROOT, run

GNDO = "https://d-nb.info/standards/elementset/gnd#"


@pytest.mark.parametrize(
    ("written", "nearest"),
    [
        ("gndo:varientName", "gndo:variantName"),
        (f"<{GNDO}varientName>", "gndo:variantName"),
        ("g:preferredname", "gndo:preferredName"),
        ("gndo:earlierName", "gndx:earlierName"),
        ("gndx:preferredName", "gndo:preferredName"),
        ("gndx:Variantname", "gndx:VariantName"),
        ("gndo:Persn", "gndo:Person"),
        ("gender:femal", "gender:female"),
        ("area:xa-de", "area:XA-DE"),
    ],
)
def test_an_unknown_term_gets_the_nearest_one(written, nearest):
    (warning,) = prepare(f"PREFIX g: <{GNDO}> ASK {{ ?s {written} ?o ; {written} ?p }}").warnings
    assert warning.endswith(f"did you mean {nearest}?")


def test_the_command_warns_and_answers():
    done = run("query", "SELECT * { ?s gndo:varientName ?o }", ROOT / "examples/works.txt")
    assert (done.returncode, done.out) == (0, "?o\t?s\n")
    assert "gndo:varientName is not a known term" in done.err


@pytest.mark.parametrize(
    "query",
    [
        'ASK { ?s ?p "gndo:varientName" } # gndo:varientName',
        "PREFIX gndo: <http://example.org/> ASK { ?s gndo:anything ?o }",
        "ASK { gnd:1-1 ?p ?o FILTER (STRSTARTS(STR(?p), STR(gndo:))) }",
        r"ASK { ?s gndo:hasRelation category:12\.2p }",
    ],
)
def test_no_warning_without_a_mistake(query):
    assert prepare(query).warnings == ()


def test_all_that_is_written_or_shipped_is_known():
    written = run("convert", ROOT / "examples/records.xml", ROOT / "examples/works.txt").out
    for text in (written, *(shipped.text for shipped in shipped_queries().values())):
        assert unknown_terms(tokenize(re.sub("(?m)^@prefix.*", "", text))) == []


@pytest.mark.parametrize(
    "condition",
    [
        "?y<?to&&?y>1700",
        "?y<=?to&&?y>=1701",
        "(?y)<?to&&?y>1700",
        "1700<?y&&?to>?y",
        "?y<xsd:integer(?to)&&?y>1700",
        "EXISTS{VALUES(?a ?b){(1<b:c>)}}&&?y<?to&&?y>1700",
    ],
)
def test_a_comparison_without_blanks_keeps_its_variables(condition):
    query = prepare(f"SELECT ?y {{ VALUES ?y {{ 1600 1750 1900 }} FILTER({condition}) }}", {"to": "1800"})
    assert [row["y"].value for row in pyoxigraph.Store().query(query.text)] == ["1750"]
    # A server that follows the grammar to the letter needs the blank.
    assert not re.search(r"<[^\s<>]*&&[^\s<>]*>", query.text)


def test_an_iri_in_brackets_stays_one():
    query = "ASK { VALUES (?a ?b) { (1 <x:a&&b>) } ?s (<x:p>|<x:q>) (?a <http://x/?a&b>) FILTER (?s=<x:s>) }"
    assert len([token for token in tokenize(query) if token.kind == "iri"]) == 5
