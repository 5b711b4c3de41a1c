import io
import json
import random
import tracemalloc

import pytest
from rdflib import Graph
from rdflib.compare import isomorphic

from gnd2rdf.errors import InputError
from gnd2rdf.pipeline import runner
from gnd2rdf.readers import rdf
from gnd2rdf.store.nodes import fingerprint
from gnd2rdf.writers import syntaxes

from support import CORPUS, ROOT, needs_shared
from support.dnb import Entry, field, serving, write_dump

SYNTAXES = ["turtle", "ntriples", "nquads", "jsonld", "rdfxml"]
RDF_XML = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e:">'


def read(text, syntax="turtle", file="in"):
    return list(rdf.descriptions(io.BytesIO(text.encode()), syntax, file))


def written(descriptions, syntax):
    return "".join(syntaxes.SYNTAXES[syntax].document(descriptions))


def contents(descriptions):
    return [(d.iri, fingerprint(d.nodes)) for d in descriptions]


def mapped(path, profile="full"):
    return list(runner.descriptions([path], runner.Settings(profile=profile)))


@pytest.fixture(scope="module")
def records():
    return mapped(ROOT / "examples" / "records.xml")


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_our_own_output_comes_back_as_it_was(records, syntax):
    back = read(written(records, syntax), syntax)
    assert contents(back) == contents(records)
    assert [d.place.number for d in back] == list(range(1, len(records) + 1))
    assert all(list(d.nodes)[:2] == [f"<{d.iri}>", f"<{d.iri}/about>"] and d.authority is None for d in back)
    assert [d.nodes for d in back] == [d.nodes for d in read(written(records, syntax), syntax)]


@pytest.mark.parametrize("profile", ["full", "dnb", "skos"])
@pytest.mark.parametrize("syntax", SYNTAXES)
def test_versions_of_one_record_stay_apart(tmp_path, syntax, profile):
    old = Entry(1, "Imme", "2020-01-01T00:00:00", field("450", "aBien"))
    new = Entry(1, "Biene", "2021-01-01T00:00:00", field("450", "aImme", "4nafr"))
    other = Entry(2, "Wabe", "2020-01-01T00:00:00")
    versions = mapped(write_dump(tmp_path / "in.xml", old, new, new, other, old), profile)
    # The first record of the profile skos also describes the concept scheme.
    versions[0].nodes.pop("<https://d-nb.info/gnd/>", None)
    assert contents(read(written(versions, syntax), syntax)) == contents(versions)


@pytest.mark.parametrize("copies", [1, 2])
@pytest.mark.parametrize("count", [1, 99])
def test_no_order_of_lines_cuts_a_record(records, copies, count):
    lines = written(records[:count], "ntriples").splitlines(keepends=True) * copies
    orders = [sorted(lines), *(random.Random(seed).sample(lines, len(lines)) for seed in range(20))]
    for order in orders:
        assert sorted(contents(read("".join(order), "ntriples"))) == sorted(contents(records[:count]))


@pytest.mark.parametrize(
    ("written_as", "syntax"),
    [("turtle", "turtle"), ("xml", "rdfxml"), ("json-ld", "jsonld"), ("trig", "trig"), (None, None)],
)
def test_rdflibs_orders(records, monkeypatch, written_as, syntax):
    monkeypatch.setattr("rdflib.NORMALIZE_LITERALS", False)
    graph = Graph().parse(data=written(records, "ntriples"), format="nt")
    back = read(graph.serialize(format=written_as), syntax) if syntax else rdf.from_graph(graph)
    assert sorted(contents(back)) == sorted(contents(records))


def test_a_graph_gives_the_same_labels_each_time(records):
    first, second = (Graph().parse(data=written(records, "turtle")) for _ in range(2))
    assert [d.nodes for d in rdf.from_graph(first)] == [d.nodes for d in rdf.from_graph(second)]


@needs_shared
def test_dnbs_own_files_are_one_whole_record_each():
    for path in (CORPUS / "dnb-rdf").iterdir():
        syntax = {".ttl": "turtle", ".rdf": "rdfxml", ".jsonld": "jsonld"}[path.suffix]
        (record,) = read(path.read_text("utf-8"), syntax)
        assert len(Graph().parse(data=record.ntriples(), format="nt")) == len(Graph().parse(path)), path


def test_triples_on_no_record_are_kept():
    text = """<urn:a/about> <urn:p> 1 . _:leaf <urn:p> [] . _:root <urn:p> _:leaf .
        _:x <urn:p> _:y . _:y <urn:p> _:x . [] <urn:p> 2 . [] <urn:p> 2 . <urn:b> <urn:p> (1 2 3) ."""
    found = read(text)
    assert [len(d.nodes) for d in found] == [1, 4, 2, 1, 1, 2]
    assert isomorphic(Graph().parse(data=written(found, "ntriples"), format="nt"), Graph().parse(data=text))


def test_a_restated_class_does_not_begin_a_new_version():
    text = "<urn:a> a <urn:C> ; <urn:p> 1 . <urn:b> a <urn:C> . <urn:a> a <urn:C> ; <urn:p> 2 ."
    assert [len(list(d.triples())) for d in read(text)] == [3, 1]


def test_blank_nodes_are_never_shared():
    found = read("<urn:a> <urn:p> _:n . <urn:b> <urn:p> _:n . _:n <urn:q> 1 .")
    found += read("<urn:a> <urn:p> _:n . _:n <urn:q> 2 .", file="other")
    assert len({list(d.nodes)[1] for d in found}) == 3


def test_terms_get_one_spelling():
    (record,) = read(
        '\ufeff<http://d-nb.info/gnd/1> <http://d-nb.info/p> "Ra\u0308uber"^^<http://www.w3.org/2001/XMLSchema#string>,'
        ' "a\\n\u0303\u2028"@SR-cyrl-rs-x-ab, "http://d-nb.info/gnd/2" .'
    )
    values = ['"R\u00e4uber"', '"a\\n\u0303\\u2028"@sr-Cyrl-RS-x-ab', '"http://d-nb.info/gnd/2"']
    assert record.nodes == {
        "<https://d-nb.info/gnd/1>": [("<https://d-nb.info/p>", value) for value in values]
    }


@pytest.mark.parametrize("key", ["name", "e:name"])
def test_json_ld_may_have_its_context_last(key):
    context = {"name": "http://example.org/name", "e": "http://example.org/"}
    document = {"@id": "urn:a", key: "Biene", "undefined": 1, "@context": context}
    assert read(json.dumps(document), "jsonld")[0].nodes == {
        "<urn:a>": [("<http://example.org/name>", '"Biene"')]
    }


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("turtle", "<urn:a> <urn:p> 1 .\n\n<urn:a> nope:p 1 ."),
        ("ntriples", '<urn:a> <urn:p> "1" .\n\n<urn:a> <urn:p> "cut'),
        ("jsonld", '{"@id": "urn:a",\n\n"urn:p" 1}'),
        ("jsonld", '{"@id": "urn:a",\n"urn:p":\n{"@id": "urn:a b"}}\n'),
        ("rdfxml", f'{RDF_XML}\n<e:C rdf:about="urn:a"/>\n<e:C rdf:about="urn:b">'),
        ("rdfxml", f'{RDF_XML}\n\n<e:C rdf:about="urn:a b"/>\n</rdf:RDF>'),
    ],
)
def test_an_error_names_file_and_line(syntax, text):
    with pytest.raises(InputError, match=r"^in:3: cannot be read as "):
        read(text, syntax)


def test_nothing_is_fetched():
    asked = []
    with serving(lambda request, _: asked.append(request.path)) as url:
        with pytest.raises(InputError, match="nothing is fetched"):
            read(json.dumps({"@context": f"{url}/context", "@id": "urn:a"}), "jsonld")
        entity = f'<!DOCTYPE r [<!ENTITY e SYSTEM "{url}/entity">]>'
        with pytest.raises(InputError):
            read(f'{entity}{RDF_XML}<e:C rdf:about="urn:a"><e:p>&e;</e:p></e:C></rdf:RDF>', "rdfxml")
    assert asked == []


def test_memory_does_not_grow_with_the_input():
    def peak(count):
        triples = (
            triple
            for n in range(count)
            for triple in [(f"<urn:{n}>", "<urn:p>", f"_:b{n}"), (f"_:b{n}", "<urn:p>", '"Biene"')]
        )
        tracemalloc.start()
        try:
            assert sum(1 for _ in rdf.group(triples, "in")) == count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(10_000) < 1.5 * peak(2_500)
