import io

import pytest

from gnd2rdf.pipeline import runner
from gnd2rdf.sparql.queries import prepare
from gnd2rdf.sparql.shipped import shipped_queries
from gnd2rdf.store.in_memory import graph_of, prepare_batch

from support import run
from support.queries import ANSWERS, RECORDS, lines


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
