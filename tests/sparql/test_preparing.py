import pickle
import re
from pathlib import Path
from unicodedata import normalize

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pyoxigraph import RdfFormat, Store

from gnd2rdf.sparql import messages
from gnd2rdf.sparql.queries import QueryError, QuerySyntaxError, prepare

from support.dnb import serving
from support.queries import lines


@pytest.fixture(scope="module")
def ask():
    store = Store()
    store.load('<urn:a> <urn:p> 1, 2 ; <urn:name> "Räuber"@de-Latf . <urn:b> <urn:p> 3 .', RdfFormat.TURTLE)
    return lambda text, **values: sorted(lines(store.query(prepare(text, values).text)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SELECT ?o { ?s <urn:p> ?o }", ["3"]),
        ("SELECT * WHERE{$s <urn:p> ?o}", ["3|urn:b"]),
        ("SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s", ["urn:b|1"]),
        ("SELECT ?s ?n { SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s }", ["urn:b|1"]),
        ("SELECT ?n { { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } } }", ["1"]),
        ("SELECT ?o { { ?x <urn:p> ?o FILTER (?x = ?s) } UNION { FILTER (!BOUND(?s)) } }", ["3"]),
        ("SELECT ?o { ?x <urn:p> ?o FILTER NOT EXISTS { ?s <urn:p> ?o } }", ["1", "2"]),
        ("SELECT (EXISTS { ?x ?p 1 } AS ?e) ?s { }", ["true|urn:b"]),
        ('SELECT ?o { VALUES (?o ?t) { (1 \'{\') (3 """}?s""") } ?s ?p ?o } # {', ["3"]),
        ("ASK { ?s ?p 1 }", ["false"]),
        ("CONSTRUCT { ?s <urn:q> ?o } { ?s ?p ?o }", ["urn:b|urn:q|3"]),
        ("CONSTRUCT WHERE { ?s ?p ?o }", ["urn:b|urn:p|3"]),
        ("DESCRIBE ?s", ["urn:b|urn:p|3"]),
        ("DESCRIBE ?s LIMIT 1", ["urn:b|urn:p|3"]),
    ],
)
def test_a_bound_variable_has_its_value_everywhere(ask, text, expected):
    assert ask(text, s="<urn:b>") == expected


@given(st.text(st.characters(codec="utf-8")) | st.text('"\\u02}{#\n ', max_size=12))
@example('" } UNION { ?s ?p ?o } #')
@example("\\u0022 } #")
def test_any_text_is_bound_as_itself(text):
    query = prepare("# ?v (text): any\nSELECT ?v { }", {"v": f"x{text}"})
    assert [row["v"].value for row in Store().query(query.text)] == [normalize("NFC", f"x{text}")]


@pytest.mark.parametrize(
    ("value", "term"),
    [
        ("Faust: eine Tragödie", '"Faust: eine Tragödie"'),
        ("4099339-5", '"4099339-5"'),
        ("<<Die>> Räuber: Schauspiel <Motiv>", '"<<Die>> Räuber: Schauspiel <Motiv>"'),
        ("-330", '"-330"^^<http://www.w3.org/2001/XMLSchema#integer>'),
        ('"1749"', '"1749"'),
        ('"1749"^^xsd:gYear', '"1749"^^<http://www.w3.org/2001/XMLSchema#gYear>'),
        ('"Räuber"@de', '"Räuber"@de'),
        ("gnd:4099339-5", "<https://d-nb.info/gnd/4099339-5>"),
        ("http://d-nb.info/gnd/4099339-5", "<https://d-nb.info/gnd/4099339-5>"),
    ],
)
def test_a_values_form_gives_its_kind(value, term):
    assert str(next(Store().query(prepare("SELECT ?v { }", {"v": value}).text))["v"]) == term


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        ("SELECT ?v { }", {"v": "<urn:a>}{<urn:b>"}, "is no value for"),
        ("SELECT ?v { }", {"w": "1"}, "no variable 'w' to bind; it has: v"),
        ("SELECT ?v { BIND (1 AS ?v) }", {"v": "1"}, "sets .v itself"),
        ("# ?v (integer, required): a year\nSELECT ?v { }", {}, "needs a value for v: a year"),
        ("# ?v (integer): a year\nSELECT ?v { }", {"v": "um 1800"}, "whole number"),
        ("# ?v (record): a work\nSELECT ?v { }", {"v": "Faust"}, "give a GND id"),
        ("PREFIX a: <urn:a> DELETE WHERE { ?s ?p ?o }", {}, "begins an update"),
        ("SELECT ?s { ?s ?p ?o } GROUP BY ?o", {}, "neither in GROUP BY"),
        ("SELECT * { ?s ?p ?o", {}, "has 1 { and 0 }"),
        ("", {}, "query:1:1"),
        pytest.param(f"ASK {{ FILTER {'(' * 20_000}1{')' * 20_000} }}", {}, "nest more than", id="deep"),
    ],
)
def test_refusals_say_what_to_do(text, values, message):
    with pytest.raises(QueryError, match=message):
        prepare(text, values)


def test_a_syntax_error_is_placed_in_the_text_as_it_was_written():
    with pytest.raises(QuerySyntaxError) as caught:
        prepare("SELECT ?s {\n ?s gndo:a ?v ; gndoo:b ?o }", {"v": "1"}, name="mine.rq")
    assert str(pickle.loads(pickle.dumps(caught.value))).splitlines() == [
        "mine.rq:2:17: the prefix gndoo: is not declared; add PREFIX gndoo: <…>",
        "   ?s gndo:a ?v ; gndoo:b ?o }",
        "                  ^",
    ]


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("SELECT * {\n ?s ?p ?o\n}\n¦LIMT 3\n\n", "did you mean LIMIT"),
        ("SELECT * {\r\n ?s ?p ?o ¦filtr(?o)\r\n}", "did you mean FILTER"),
        ('SELECT * {\n ?s ?p ¦"Faust .\n ?s ?p "x"\n}\n', "not closed"),
        ("SELECT * {\n ?s ?p ¦„Faust“\n}\n", "quotation mark"),
        ("SELECT * {\n ?s ?p ¦<https://d-nb.info/gnd/1\n}\n", "not closed by >"),
        ("SELECT * {\n ?s ?p ?o¦ # one\n\n ?s ?q ?r\n}", '"." seems to be missing'),
        ("SELECT * {\n ?s gndo:a ?o¦\n gndo:b ?r\n}", '";" seems to be missing'),
        ("SELECT * {\n FILTER (?o > 1¦\n ?s ?p ?o }", '")" seems to be missing'),
        ("SELECT * {\n ?s ?p¦\n}", "syntax error"),
        ("SELECT * { ?s ?p ?o }\nLIMIT¦\n# later\n", "ends too early"),
        ('SELECT * { ?s ?p "Ra\u0308uber😀" , ¦, 1.5e+3\n}', "syntax error"),
        ("# first\n¦SELECT ?s { ?s ?p ?o }\nGROUP BY ?o\n", "GROUP BY"),
    ],
)
def test_a_syntax_error_points_at_the_fault(marked, cause):
    before = marked.partition("¦")[0].split("\n")
    errors = []
    for lang in "en", "de":
        with pytest.raises(QuerySyntaxError) as caught:
            prepare(marked.replace("¦", ""), lang=lang)
        assert (caught.value.line, caught.value.column) == (len(before), len(before[-1]) + 1)
        errors.append(caught.value.cause)
    assert cause in errors[0] != errors[1]


def test_each_message_has_the_same_values_in_both_languages():
    rows = Path(messages.__file__).with_suffix(".tsv").read_text("utf-8").splitlines()
    for _, english, german in (row.split("\t") for row in rows if not row.startswith("#")):
        assert german and sorted(re.findall(r"{\d", english)) == sorted(re.findall(r"{\d", german))


def test_a_parameter_whose_variable_has_gone_is_not_required(ask):
    assert ask("# ?v (integer, required): a year\nASK { ?s ?p 1 }") == ["true"]


def test_a_relative_iri_has_a_base():
    for text, iri in ("", "http://host/s"), ("BASE <a/> ", "http://host/a/s"), ("BASE <urn:x/> ", "urn:x/s"):
        query = prepare(f"{text}SELECT (<s> AS ?s) {{ }}", base_iri="http://host/sparql")
        assert lines(Store().query(query.text)) == [iri]
        assert len(query.warnings) == iri.startswith("http")


def test_a_query_may_declare_a_predeclared_prefix_anew(ask):
    assert ask("BASE <urn:x> PREFIX gnd: <urn:> SELECT ?o (gndo:a AS ?a) { gnd:b gnd:p ?o }") == ["3|gndo:a"]


def test_decomposed_text_and_the_case_of_tags_still_match(ask):
    assert ask('SELECT ?s { ?s ?p "Ra\u0308uber"@de-Latf }') == ["urn:a"]
    assert ask("SELECT ?s { ?s ?p ?name }", name='"Ra\u0308uber"@de-Latf') == ["urn:a"]


def test_preparing_evaluates_nothing():
    asked = []
    with serving(lambda request, _: asked.append(request.path)) as url:
        for form in "ASK", "SELECT *", "CONSTRUCT { ?s ?p ?v }", "DESCRIBE ?v":
            prepare(f"{form} WHERE {{ SERVICE <{url}> {{ ?s ?p ?v }} }} ORDER BY ?v", {"v": "1"})
    assert asked == []
