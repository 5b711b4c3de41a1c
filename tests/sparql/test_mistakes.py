"""What is valid SPARQL and would silently give a wrong or empty answer."""

import re

import pyoxigraph
import pytest

from gnd2rdf.sparql.pitfalls import unknown_terms
from gnd2rdf.sparql.queries import prepare
from gnd2rdf.sparql.shipped import shipped_queries
from gnd2rdf.sparql.tokens import tokenize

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


BIRTHS = '<urn:a> gndo:dateOfBirth "1901"^^xsd:gYear . <urn:b> gndo:dateOfBirth "1902-04-03"^^xsd:date .'


@pytest.mark.parametrize(
    "condition",
    [
        '?born >= "1900-01-01"^^xsd:date',
        '"1900"^^xsd:gYear<$born',
        "?born < 1950",
        '?born > "1900"',
        'xsd:date(?born) > xsd:date("1900-01-01")',
        "BOUND(?s) && (?born >= ?from)",
    ],
)
def test_a_date_filter_that_drops_rows_is_shown_the_form_that_keeps_them(condition):
    graph = pyoxigraph.Store()
    graph.update(
        f"PREFIX gndo: <{GNDO}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> INSERT DATA {{ {BIRTHS} }}"
    )
    text, values = (
        "SELECT ?s ?from { ?s gndo:dateOfBirth ?born FILTER (%s) }",
        {"from": '"1900-01-01"^^xsd:date'},
    )
    typed = prepare(text % condition, values)
    assert len(list(graph.query(typed.text))) < 2
    (warning,) = typed.warnings
    mended = prepare(text % warning.partition("write FILTER ")[2], values)
    assert (len(list(graph.query(mended.text))), mended.warnings) == (2, ())


@pytest.mark.parametrize(
    ("pattern", "warns"),
    [
        ('gndo:dateOfBirth ?d FILTER (?d = "1902-04-03"^^xsd:date)', ""),
        ('gndo:dateOfBirth ?d FILTER (STR(?d) >= "1900")', ""),
        ('gndo:dateOfBirth ?d FILTER (DATATYPE(?d) = xsd:date && ?d > "1902-04-03"^^xsd:date)', ""),
        ('dcterms:modified ?d FILTER (?d > "2020-01-01T00:00:00"^^xsd:dateTime)', ""),
        ("gndx:startYear ?d FILTER (?d > 1900)", ""),
        ("gndo:dateOfDeath ?d FILTER (?d = 1900)", "YEAR(?d) = 1900"),
        ("gndo:dateOfDeath ?d ; gndo:dateOfBirth ?b FILTER (?d < ?b)", "YEAR(?d) < YEAR(?b)"),
        ('?p ?d FILTER (?d < "1900-01-01"^^xsd:date)', "YEAR(?d) < 1900"),
        ("gndo:dateOfEstablishment ?d FILTER (?d > 1900)", "gndx:startYear ?year ] FILTER (?year > 1900)"),
        ('gndx:startDate ?d FILTER (?d > "1900-01-01"^^xsd:date)', "gndx:startYear"),
    ],
)
def test_which_comparisons_get_a_warning(pattern, warns):
    warnings = prepare(f"ASK {{ ?s {pattern} }}").warnings
    assert [warns in warning for warning in warnings] == [True] * bool(warns)


def test_a_code_that_does_not_exist_gets_the_nearest_one():
    text = shipped_queries()["variant-names-by-script"].text
    (english,), (german,) = (prepare(text, {"script": "Cyril"}, lang=lang).warnings for lang in ("en", "de"))
    assert english.endswith("did you mean Cyrl?") and german.endswith("meinten Sie Cyrl?")
    assert prepare(text, {"script": "CYRL"}).warnings == ()
