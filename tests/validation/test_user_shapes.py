"""--shapes: a user's own rules join the report, and fetch nothing."""

import socket

import pytest

import gnd2rdf

from support import ROOT, run
from support.findings import ENGINES, findings
from support.graphs import TURTLE_PREFIXES

WORKS, RECORDS = ROOT / "examples/works.txt", ROOT / "examples/records.xml"
HEAD = (
    f"{TURTLE_PREFIXES}@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <https://example.org/rules#> .\n"
)
LANGUAGE = """
    :language-missing-in-work sh:targetClass gndo:Work ; sh:property [
        sh:path gndo:languageCode ; sh:minCount 1 ; sh:severity sh:Warning ;
        sh:message "add the language"@en, "ergänzen Sie die Sprache"@de ] .
"""
ON_WORKS = ":rule sh:targetClass gndo:Work ;"


@pytest.fixture
def own_shapes(tmp_path):
    def write(turtle):
        path = tmp_path / "own.ttl"
        path.write_text(HEAD + turtle, encoding="utf-8")
        return "--shapes", path

    return write


@pytest.mark.parametrize("engine", ENGINES)
def test_a_users_rule_is_reported_like_any_other(own_shapes, engine):
    found = findings(WORKS, *own_shapes(LANGUAGE), "--engine", engine, "--lang", "de")
    assert [(f["record"], f["field"], f["rule"], f["severity"], f["message"]) for f in found] == [
        (record, "377", "language-missing-in-work", "warning", "ergänzen Sie die Sprache")
        for record in ("4099337-1", "4099198-2")
    ]
    assert findings(WORKS, *own_shapes(LANGUAGE), "--ignore", "language-missing-in-work") == []


def test_both_engines_apply_any_core_constraint_alike(own_shapes):
    constraints = [
        "sh:path gndo:variantName ; sh:maxCount 1",
        "sh:path gndo:variantName ; sh:maxLength 20",
        "sh:path gndo:variantName ; sh:minLength 12",
        'sh:path gndo:variantName ; sh:pattern "^[A-K]"',
        "sh:path gndo:variantName ; sh:datatype xsd:string",
        "sh:path gndo:variantName ; sh:disjoint gndx:earlierName",
        "sh:path gndo:variantName ; sh:equals gndo:preferredName",
        'sh:path gndo:preferredName ; sh:hasValue "Faust"',
        'sh:path ( wdrs:describedby gndx:entityCode ) ; sh:in ( "wim" "wis" )',
        "sh:path gndo:firstAuthor ; sh:nodeKind sh:Literal",
        "sh:path gndo:firstAuthor ; sh:class gndo:Place",
        "sh:path ( gndo:variantNameEntity gndx:script ) ; sh:minCount 1",
        "sh:path gndo:variantNameEntity ; sh:node [ sh:property [ sh:path gndx:script ; sh:minCount 1 ] ]",
        "sh:path gndo:variantNameEntity ; sh:qualifiedValueShape [ sh:class gndx:EarlierName ] ;"
        " sh:qualifiedMinCount 1",
        "sh:xone ( [ sh:class gndo:Work ] [ sh:nodeKind sh:IRI ] )",
        "sh:not [ sh:class gndo:Work ]",
        "sh:closed true ; sh:ignoredProperties ( rdf:type )",
    ]
    # A shape that looks at blank nodes sends the whole record to pySHACL, so these run apart.
    for group in (
        [c for c in constraints if "Entity ;" not in c and "closed" not in c],
        [c for c in constraints if "Entity ;" in c or "closed" in c],
    ):
        options = own_shapes(
            "".join(f":r{n} sh:targetClass gndo:Work ; {c} .\n" for n, c in enumerate(group))
        )
        found = findings(WORKS, *options)
        assert found == findings(WORKS, *options, "--engine", "pyshacl")
        assert {finding["rule"] for finding in found} == {f"r{n}" for n in range(len(group))}


@pytest.mark.parametrize(
    ("shape", "records"),
    [
        (f"{ON_WORKS} sh:path ( gndx:dateStatement gndx:startYear ) ; sh:maxInclusive 1800 .", ["4099198-2"]),
        (":rule sh:targetNode gnd:4099337-1 ; sh:path gndo:languageCode ; sh:minCount 1 .", ["4099337-1"]),
        (f"""{ON_WORKS} sh:or ( [ sh:class gndo:Manuscript ]
            [ sh:path [ sh:alternativePath ( gndo:languageCode gndx:earlierName ) ] ; sh:minCount 1 ] ) .""",
         ["4099198-2"]),
        (f"{ON_WORKS} sh:sparql [ sh:select \"SELECT $this {{ $this ?p 'Faust II' }} LIMIT 1\" ] .",
         ["4099198-2"]),
    ],
)  # fmt: skip
def test_what_the_compiled_engine_is_not_trusted_with_goes_to_pyshacl(own_shapes, shape, records):
    assert [finding["record"] for finding in findings(WORKS, *own_shapes(shape))] == records


def test_a_link_does_not_reach_its_target_in_the_same_batch(own_shapes):
    options = own_shapes(f"{ON_WORKS} sh:path gndo:firstAuthor ; sh:class gndo:Person .")
    alone = findings(WORKS, *options)
    assert [f for f in findings(WORKS, RECORDS, *options) if f["file"] == str(WORKS)] == alone != []


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        (f"{ON_WORKS}\n sh:minCount ; .", f"own.ttl:{HEAD.count(chr(10)) + 2}: the shapes do not parse"),
        (":rule sh:path gndo:preferredName ; sh:minCount 1 .", "no shape has a target"),
        (f'{ON_WORKS} sh:path gndo:preferredName ; sh:pattern "(" .', "cannot be applied"),
        (f'{ON_WORKS} sh:path gndo:preferredName ; sh:minCount "one" .', "cannot be applied"),
        (f"{ON_WORKS} sh:path [ :no :path ] ; sh:minCount 1 .", "cannot be applied"),
        (f'{ON_WORKS} sh:sparql [ sh:select "SELECT" ] .', "does not parse"),
    ],
)
def test_bad_shapes_end_the_run_with_status_2(own_shapes, shape, words):
    done = run("validate", WORKS, *own_shapes(shape))
    assert (done.returncode, done.out) == (2, "")
    assert words in done.err and "own.ttl" in done.err


@pytest.mark.parametrize(
    ("turtle", "status"),
    [
        (f"<https://example.org/rules> a owl:Ontology ; owl:imports <URL> . {LANGUAGE}", 0),
        (f'{ON_WORKS} sh:sparql [ sh:select "SELECT $this {{ SERVICE <URL> {{ ?s ?p ?o }} }}" ] .', 2),
        (f'{ON_WORKS} sh:sparql [ sh:select "SELECT $this FROM <URL> {{ $this ?p ?o }}" ] .', 2),
    ],
)
def test_nothing_is_fetched(own_shapes, turtle, status):
    with socket.create_server(("127.0.0.1", 0)) as server:
        options = own_shapes(turtle.replace("URL", f"http://127.0.0.1:{server.getsockname()[1]}/"))
        assert run("validate", WORKS, *options, "--engine", "pyshacl").returncode == status
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def chain(count, link):
    return f"{ON_WORKS} sh:node :s0 . " + "".join(
        f":s{n} {link.format(f':s{n + 1}')} . " for n in range(count)
    )


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        (f"{ON_WORKS} sh:in _:l . _:l rdf:first 1 ; rdf:rest _:l .", "a list runs in a circle"),
        (f"{ON_WORKS} sh:node :rule .", "refers to itself"),
        (f"{ON_WORKS} sh:or ( :b ) . :b sh:not :rule .", "refers to itself"),
        (f"{ON_WORKS} sh:path _:p ; sh:minCount 1 . _:p sh:inversePath _:p .", "refers to itself"),
        (f"{ON_WORKS} sh:path _:p ; sh:minCount 1 . _:p rdf:first _:p ; rdf:rest () .", "refers to itself"),
        (chain(5000, "sh:node {}"), "nests deeper than"),
        (f"{ON_WORKS} " + "sh:not [ " * 5000 + "]" * 5000 + " .", "nest"),
        (chain(12, "sh:and ( {0} {0} {0} {0} )"), "parts; simplify"),
        (f"{ON_WORKS} sh:sparql [ sh:select 'SELECT $this {{ FILTER{'(' * 99}1{')' * 99} }}' ] .",
         "nests too deeply"),
    ],
    ids=range(9),
)  # fmt: skip
def test_circular_and_deeply_nested_shapes_are_refused(own_shapes, shape, words):
    done = run("validate", WORKS, *own_shapes(shape))
    assert (done.returncode, done.out) == (2, "")
    assert words in done.err and "own.ttl" in done.err


def test_a_shape_may_apply_itself_along_a_path(own_shapes):
    shape = f"{ON_WORKS} sh:nodeKind sh:IRI ; sh:property [ sh:path gndo:firstAuthor ; sh:node :rule ] ."
    assert {finding["rule"] for finding in findings(WORKS, *own_shapes(shape))} == {"rule"}


def test_a_long_list_of_codes_is_no_deep_nesting(own_shapes):
    names = " ".join(f'"Werk {n}"' for n in range(3000))
    shape = f'{ON_WORKS} sh:path gndo:preferredName ; sh:in ( {names} "Die Räuber" ) .'
    assert [finding["record"] for finding in findings(WORKS, *own_shapes(shape))] == [
        "4099337-1",
        "4099198-2",
    ]


def test_shapes_have_the_limits_of_rdf_input(tmp_path):
    entities = "".join(f'<!ENTITY a{n + 1} "' + f"&a{n};" * 10 + '">' for n in range(9))
    (tmp_path / "own.rdf").write_text(
        f'<!DOCTYPE rdf:RDF [<!ENTITY a0 "aaaaaaaaaa">{entities}]>'
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>'
    )
    done = run("validate", WORKS, "--shapes", tmp_path / "own.rdf")
    assert done.returncode == 2 and "own.rdf" in done.err and "entit" in done.err


@pytest.mark.parametrize("engine", ENGINES)
def test_a_shape_for_a_class_applies_to_its_subclasses(engine, own_shapes):
    demand = "sh:property [ sh:path gndo:homepage ; sh:minCount 1 ] ."
    for shape in (
        ":rule sh:targetClass gndo:AuthorityResource ;",
        "gndo:AuthorityResource a rdfs:Class, sh:NodeShape ;",
    ):
        records = "100 Muster, Anna\n\n150 Garten\n\n130 Faust\n"
        options = "--dialect", "pica3", "--engine", engine, "--ignore", "gnd-id-missing"
        assert len(findings("-", *options, *own_shapes(f"{shape} {demand}"), stdin=records)) == 3


def test_terms_that_make_a_shape_idle_are_warned_of(own_shapes):
    shapes = own_shapes("""
        :old sh:targetClass <http://d-nb.info/standards/elementset/gnd#Work> .
        :class sh:targetClass gndo:Wrok, <http://xmlns.com/foaf/0.1/Person> .
        :count sh:targetClass gndo:Work ; sh:property [ sh:path gndo:languageKode ; sh:mincount 1 ] .
    """)
    done = run("validate", WORKS, "--quiet", *shapes)
    hints = (
        "has DNB's old address",
        "gndo:Work?",
        "the class foaf:Person",
        "gndo:languageCode?",
        "sh:minCount?",
    )
    assert [hint for hint in hints if hint not in done.err] == []
    with pytest.warns(UserWarning) as caught:
        assert len(gnd2rdf.validate(WORKS, shapes=shapes[1]).notices) == len(caught) == len(hints)
    assert run("validate", WORKS, "--quiet", *own_shapes(LANGUAGE)).err == ""


def test_falling_back_on_pyshacl_is_told(own_shapes):
    """The compiled engine has no backreferences."""
    pytest.importorskip("shacl")
    shapes = own_shapes(ON_WORKS + r' sh:property [ sh:path gndo:preferredName ; sh:pattern "(q)\\1" ] .')
    done = run("validate", WORKS, "--quiet", *shapes)
    assert done.returncode == 1 and done.err.count("pySHACL checks in its place") == 1
