"""RDF past the limits is refused with a message, and RDF within them takes linear space."""

import gzip
import io
import json

import pytest

from gnd2rdf.errors import InputError
from gnd2rdf.readers import limits, rdf
from gnd2rdf.readers.rdf import guard

from support import run

START = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e:">'
LAUGHS = '<!ENTITY a0 "aaaaaaaaaa">' + "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(9))
AROUND_A_TEXT = {
    "turtle": ('<urn:a> <urn:p> """', '""" .'),
    "ntriples": ('<urn:a> <urn:p> "', '" .'),
    "nquads": ('<urn:a> <urn:p> "', '" <urn:g> .'),
    "trig": ("<urn:g> { <urn:a> <urn:p> '", "' }"),
    "jsonld": ('{"@id": "urn:a", "urn:p": "', '"}'),
    "rdfxml": (f'{START}<e:C rdf:about="urn:a"><e:p>', "</e:p></e:C></rdf:RDF>"),
}


def read(text, syntax="turtle"):
    return list(rdf.descriptions(io.BytesIO(text.encode()), syntax, "in"))


def with_dtd(dtd, text="x"):
    return f"<!DOCTYPE rdf:RDF [{dtd}]>\n" + text.join(AROUND_A_TEXT["rdfxml"])


def nested(syntax, depth):
    half = depth // 2
    return {
        "turtle": "<urn:a> <urn:p> " + "[ <urn:p> " * depth + "1" + "]" * depth + ".",
        "trig": "{ <urn:a> <urn:p> " + "(" * (depth - 1) + ")" * (depth - 1) + "}",
        "jsonld": '{"urn:p":' * depth + "1" + "}" * depth,
        "rdfxml": START + "<e:C><e:p>" * (half - 1) + "<e:C/>" + "</e:p></e:C>" * (half - 1) + "</rdf:RDF>",
        "ntriples": "<urn:a> <urn:p> " + "<<( <urn:a> <urn:p> " * depth + "<urn:o>" + " )>>" * depth + " .",
    }[syntax]


@pytest.mark.parametrize("syntax", ["turtle", "trig", "jsonld", "rdfxml", "ntriples"])
def test_nesting_is_limited(syntax):
    with pytest.raises(InputError, match=r"^in:1: .* deeper than the limit of 64"):
        read(nested(syntax, 5000), syntax)
    if syntax != "ntriples":
        assert read(nested(syntax, limits.RDF_DEPTH), syntax)[0].size >= 30


@pytest.mark.parametrize("block", [3, 4, 5, 7, 1 << 16])
def test_brackets_in_text_neither_count_nor_hide_nesting(monkeypatch, block):
    monkeypatch.setattr(guard, "_BLOCK", block)

    def turtle(b):
        forms = ['"B\\""', "'B'", '"""a""B"\n"""', "'''B'''", '""', "<urn:B>", "e:a\\B\\'"]
        texts = ", ".join(forms).replace("B", b)
        return "@prefix e: <urn:e:> .\n" + f"<urn:a> <urn:p> {texts} . # {b} '\n" * 70

    assert read(turtle("("))[0].size == 6
    with pytest.raises(InputError, match=r"^in:142: .* deeper"):
        read(turtle(")") + nested("turtle", 65))
    assert read(json.dumps({"@id": "urn:a", "urn:p": ['"[{\\' * 70]}), "jsonld")[0].size == 1


@pytest.mark.parametrize("syntax", AROUND_A_TEXT)
def test_an_endless_text_is_given_up(syntax):
    bomb = gzip.compress(AROUND_A_TEXT[syntax][0].encode()) + gzip.compress(b"a" * limits.MB) * 2000
    stream = gzip.GzipFile(fileobj=io.BytesIO(bomb))
    with pytest.raises(InputError, match="the limit of 16 MB"):
        list(rdf.descriptions(stream, syntax, "in"))
    assert stream.tell() < 2 * limits.RECORD_BYTES


@pytest.mark.parametrize("syntax", AROUND_A_TEXT)
def test_a_long_text_is_read(syntax):
    text = "a" * (3 * limits.MB)
    assert f'"{text}"' in read(text.join(AROUND_A_TEXT[syntax]), syntax)[0].ntriples()


@pytest.mark.parametrize(
    "document",
    [
        with_dtd(LAUGHS),
        with_dtd(LAUGHS, "&a9;"),
        with_dtd(f"<!-- {LAUGHS} -->"),
        with_dtd('<!ENTITY a "aaaaaaaaaa">' + '<!ENTITY a "&a;&a;&a;&a;">' * 20),
        with_dtd(f'<!ENTITY a "{"a" * 1000}">', "&a;" * 100_000),
    ],
    ids=["unused", "used", "in a comment", "declared again", "used often"],
)
def test_entities_are_limited(document):
    with pytest.raises(InputError, match="limit"):
        read(document, "rdfxml")


def test_entities_for_namespaces_are_read():
    (record,) = read(with_dtd('<!ENTITY e "urn:e:"><!ENTITY f "&e;f">', "&f;g"), "rdfxml")
    assert '"urn:e:fg"' in record.ntriples()


@pytest.mark.parametrize("length", [100, 50_000])
def test_a_chain_of_terms_in_a_context_is_limited(length):
    def document(length):
        context = {f"t{n}": f"t{n + 1}" for n in range(length)} | {f"t{length}": "urn:p"}
        return json.dumps({"@context": [context], "@id": "urn:a", "t0": 1})

    with pytest.raises(InputError, match="defined by one another"):
        read(document(length), "jsonld")
    assert "<urn:p>" in read(document(20), "jsonld")[0].ntriples()


@pytest.mark.parametrize("block", [7, 1 << 16])
@pytest.mark.parametrize("key", [r'"\u0040context"', r'"@c\u006Fnte\u0078t"', '"@context"' + " " * 200])
def test_no_spelling_of_its_key_hides_a_context(monkeypatch, key, block):
    monkeypatch.setattr(guard, "_BLOCK", block)
    # Each term is escaped where it is defined, and plain where it is used.
    terms = "".join(f'"\\u00e4{n}": "ä{n + 1}", ' for n in range(100))
    with pytest.raises(InputError, match="defined by one another"):
        read(f'{{{key}: {{{terms}"ä100": "urn:p"}}, "@id": "urn:a", "ä0": 1}}', "jsonld")


@pytest.mark.parametrize(
    "context",
    [
        {"@vocab": "urn:" + "a" * 3000},
        {"@base": "urn:" + "a" * 3000},
        {"p": {"@id": "urn:p", "@type": "urn:" + "a" * 3000}},
        {"e": "urn:" + "a" * 1500 + "/", "p": "e:" + "a" * 1500},
        [{"@vocab": "urn:e:"}, *[{"@vocab": "a" * 100}] * 30],
    ],
    ids=["vocab", "base", "datatype", "by a prefix", "in steps"],
)
def test_the_iris_of_a_context_are_limited(context):
    with pytest.raises(InputError, match="longer than the limit of 2,048"):
        read(json.dumps({"@context": context, "@id": "urn:a", "p": 1}), "jsonld")


def test_keys_count_with_the_long_iri_that_they_are_given(monkeypatch):
    monkeypatch.setattr(limits, "JSON_LD_BYTES", 5 * limits.MB)

    def document(length):
        return json.dumps({"@context": {"@vocab": "urn:" + "a" * length}, "p": list(range(20_000))})

    with pytest.raises(InputError, match="too large to be held"):
        read(document(2000), "jsonld")
    assert read(document(20), "jsonld")[0].size == 20_000


def test_json_ld_that_must_be_held_whole_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "JSON_LD_BYTES", 100_000)
    monkeypatch.setattr(guard, "_SLACK", 0)
    graph = [{"@id": f"urn:{n}", "e:p": [1] * 100} for n in range(100)]
    with pytest.raises(InputError, match="put @context"):
        read(json.dumps({"@graph": graph, "@context": {"e": "urn:e:"}}), "jsonld")
    assert len(read(json.dumps({"@context": {"e": "urn:e:"}, "@graph": graph}), "jsonld")) == 100


@pytest.mark.parametrize(
    "line", ["<urn:a> <urn:p> {0} .", "<urn:a> <urn:p> {0} . <urn:b{0}> a 1 .", "_:n <urn:p> {0} ."]
)
def test_the_triples_of_one_record_are_limited(monkeypatch, line):
    monkeypatch.setattr(limits, "RDF_RECORD_BYTES", limits.MB)
    with pytest.raises(InputError, match="<urn:a> take more than the limit of 1 MB"):
        read("<urn:a> <urn:p> _:n ." + "\n".join(map(line.format, range(8000))))


def test_a_letter_with_endless_diacritics_is_refused():
    with pytest.raises(InputError, match="diacritics"):
        read('<urn:a> <urn:p> "a' + "\u0301\u0323" * 100_000 + '" .')


@pytest.mark.parametrize(
    "line",
    [
        "<urn:r{0}> <urn:in> _:c . _:c <urn:member> <urn:r{0}> .",
        "<urn:r{0}> <urn:in> [ <urn:of> _:c ] . _:c <urn:member> {0} .",
        "<urn:r{0}> <urn:at> _:n{0} . _:n{0} <urn:next> _:n{1} .",
    ],
)
def test_a_large_shared_blank_node_is_not_copied_for_each_record(line):
    text = "\n".join(line.format(n, n + 1) for n in range(400))
    found = read(text)
    given = len(list(rdf.triples_in(io.BytesIO(text.encode()), "turtle", "in")))
    assert given <= sum(d.size for d in found) < 5 * given
    shared = {f"<{d.iri}>" for d in found if d.iri.startswith("urn:gnd2rdf:shared:")}
    assert shared == {o for d in found for _, _, o in d.triples() if "shared" in o} != set()
    assert [d.nodes for d in found] == [d.nodes for d in read(text.replace("_:", "_:other"))]


def test_the_command_refuses_with_status_2_and_notes_a_control_character(tmp_path):
    (tmp_path / "deep.jsonld").write_text('{"@id": "urn:a", "urn:p": ' + nested("jsonld", 5000) + "}")
    done = run("validate", tmp_path / "deep.jsonld")
    assert done.returncode == 2 and "deep.jsonld:1" in done.err
    done = run("validate", "-", stdin='<urn:a> <urn:p> "\\\\u0002" . <urn:b> <urn:p> "a\\u0001" .')
    assert "urn:b has U+0001" in done.err and "urn:a has" not in done.err
