"""Exactly one rdfs:label for each record and each link target."""

from itertools import permutations

from support import run
from support.stores import GND, content, deleted, labels, person, pica, put, select

PROFESSION = pica("9-0", "041A $aZeidler", kind="s", day=2)
PREFIXES = f"""@prefix gnd: <{GND}> . @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


def linking(gnd_id, name, **options):
    return person(gnd_id, "Muster", f"041R $909$Agnd$09-0$a{name}$4berc", **options)


def test_a_target_has_its_preferred_name_or_else_the_least_name_given(tmp_path):
    # As terms, the quote after "Imker" would sort behind the blank.
    records = linking("1-0", "Imker im Wald"), linking("2-0", "Imker"), PROFESSION
    for number, order in enumerate(permutations(records)):
        put(tmp_path / str(number), *(order if number % 2 else ["".join(order)]))
        assert labels(tmp_path / str(number))["9-0"] == ["Zeidler"]

    store = tmp_path / "0"
    for update, expected in (
        (deleted("9-0", day=3), ["Imker"]),
        (deleted("2-0", day=3), ["Imker im Wald"]),
        # DNB gives a renamed target's new name without a new time of change.
        (linking("1-0", "Waldimker"), ["Waldimker"]),
        (person("1-0", "Muster", day=4), None),
    ):
        put(store, update)
        assert labels(store).get("9-0") == expected
        content(store)


def test_rdf_with_link_labels_gives_the_store_that_its_records_give(tmp_path):
    records = linking("1-0", "Imker") + person("2-0", "Beispiel", "028R $901$Agnd$01-0$PAlt$4bezf")
    put(tmp_path / "records", records)
    put(tmp_path / "rdf", run("convert", "-", "--link-labels", stdin=records).out)
    assert content(tmp_path / "rdf") == content(tmp_path / "records")
    assert labels(tmp_path / "rdf") == {"1-0": ["Muster"], "2-0": ["Beispiel"], "9-0": ["Imker"]}


def test_other_rdf_gets_one_label_in_the_graph_and_is_exported_as_it_came(tmp_path):
    rdf = f"""{PREFIXES}
        gnd:1-0 a gndo:Work ; gndo:preferredNameForTheWork "Faust" .
        gnd:2-0 a gndo:Work ; gndo:preferredNameForTheWork "Urfaust" ; rdfs:label "Early Faust"@en, "Ur"@de .
        <urn:x:shelf> a <urn:x:Shelf> ; rdfs:label "Regal"@de, "shelf"@en ."""
    put(tmp_path, rdf)
    assert labels(tmp_path) == {"1-0": ["Faust"], "2-0": ["Urfaust"], "urn:x:shelf": ["Regal", "shelf"]}
    others = select(tmp_path, "SELECT ?o { ?s <http://www.w3.org/2004/02/skos/core#altLabel> ?o }")
    assert sorted(others) == [("Early Faust",), ("Ur",)]
    assert run("export", "--store", tmp_path, "--to", "ntriples").out.count("rdf-schema#label") == 4
    put(tmp_path, deleted("1-0") + deleted("2-0"))
    assert list(labels(tmp_path)) == ["urn:x:shelf"]


def test_an_export_with_link_labels_keeps_the_name_of_a_deleted_target(tmp_path):
    put(tmp_path / "old", linking("1-0", "Imker") + deleted("9-0"))
    put(tmp_path / "new", run("export", "--store", tmp_path / "old", "--link-labels").out)
    assert labels(tmp_path / "new") == labels(tmp_path / "old") == {"1-0": ["Muster"], "9-0": ["Imker"]}
