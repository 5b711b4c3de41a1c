import io

import pytest
from pyoxigraph import RdfFormat, Store

from gnd2rdf.model.vocab import table
from gnd2rdf.pipeline import runner
from gnd2rdf.sparql.local import data_warnings
from gnd2rdf.sparql.parameters import declared_parameters
from gnd2rdf.sparql.queries import prepare
from gnd2rdf.sparql.shipped import shipped_queries
from gnd2rdf.store.in_memory import graph_of, prepare_batch

from support import run
from support.queries import ANSWERS, DNB_ANSWERS, DNB_RDF, RECORDS, lines


@pytest.fixture(scope="module")
def graph():
    return graph_of([prepare_batch(list(runner.descriptions([io.BytesIO(RECORDS.encode())])))])


@pytest.mark.parametrize(("name", "values", "expected"), ANSWERS, ids=[name for name, *_ in ANSWERS])
def test_answers(graph, name, values, expected):
    assert lines(graph.query(prepare(shipped_queries()[name].text, values).text)) == expected


def test_each_query_and_parameter_is_listed_and_has_a_case():
    listing = run("query", "--list").out
    assert {name for name, _, expected in ANSWERS if expected} == set(shipped_queries())
    for shipped in shipped_queries().values():
        assert shipped.name in listing and shipped.title in listing
        assert len(shipped.parameters) == shipped.text.count("\n# ?")
        assert all(parameter.description in listing for parameter in shipped.parameters)
        german = declared_parameters(shipped.text, "de")
        assert not {one.description for one in german} & {one.description for one in shipped.parameters}


def answer(graph, name, **values):
    return lines(graph.query(prepare(shipped_queries()[name].text, values).text))


@pytest.fixture(scope="module")
def dnb():
    graph = Store()
    graph.load(DNB_RDF, RdfFormat.TURTLE)
    return graph


@pytest.mark.parametrize(("name", "values", "expected"), DNB_ANSWERS, ids=[name for name, *_ in DNB_ANSWERS])
def test_answers_on_dnbs_own_rdf_alone_and_beside_other_records(graph, dnb, name, values, expected):
    assert answer(dnb, name, **values) == expected
    both = Store()
    both.extend([*graph, *dnb])
    if name != "shared-names":
        assert sorted(answer(both, name, **values)) == sorted(expected + answer(graph, name, **values))


def test_a_query_for_what_dnbs_rdf_lacks_says_so(graph, dnb):
    queries = {
        name: prepare(one.text, {p.name: "1" for p in one.parameters if p.required})
        for name, one in shipped_queries().items()
    }
    warned = {name for name, query in queries.items() if data_warnings(dnb, query)}
    assert (
        warned
        == set(queries) - {name for name, *_ in DNB_ANSWERS}
        == {"earlier-and-later-titles", "names-used-by"}
    )
    assert not any(data_warnings(graph, query) for query in queries.values())


def test_the_usual_scripts_in_the_query_are_those_of_the_registry():
    rows = (row for row in table("languages") if row["suppressed script"] not in ("", "Latn"))
    text = shipped_queries()["variant-names-by-script"].text
    assert all(f" {row['tag']}-{row['suppressed script'].lower()}" in text for row in rows)


def test_a_language_by_its_other_codes_and_by_a_tag_with_a_script():
    names = "400 $T01$UCyrl$Lsrp%%Ана\n400 $T01$ULatn$Lsrp%%Ana\n400 $T01$ULatf$Lger%%Änne\n"
    records = io.BytesIO(f"100 Muster, Anna\n{names}".encode())
    graph = graph_of([prepare_batch(list(runner.descriptions([records])))])
    for language, expected in (
        ("deu", ["Änne"]),
        ("GER", ["Änne"]),
        ("sr", ["Ana", "Ана"]),
        ("sr-Cyrl", ["Ана"]),
    ):
        rows = answer(graph, "variant-names-by-language", language=language)
        assert [row.split("|")[2] for row in rows] == expected, language
