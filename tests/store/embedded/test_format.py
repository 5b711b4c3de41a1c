"""format-1.tar.xz is a store as the first release wrote it. Every later one must read and update it.

It holds RECORDS and one checkpoint, and was written with a vocabulary of one triple to keep it small.
Never write it again: a new format adds a file of its own.
"""

import tarfile
from pathlib import Path

import pytest

from support import run
from support.stores import GND, content, deleted, merged, person, put, redirect, select

RECORDS = (
    person(
        "1-0",
        "Müller, Jørgen",
        "028@ $PТолстой$4pseu",
        "028@ $P老舍",
        "028R $9040993396$4bezf",
        merged("2-0"),
    )
    + person("5-0", "D'Alembert, Jean", "028R $91-0$4bezf")
    + redirect("3-0", "1-0")
    + deleted("4-0")
)


@pytest.fixture
def store(tmp_path):
    with tarfile.open(Path(__file__).with_name("format-1.tar.xz")) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            file = tmp_path / member.name
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(archive.extractfile(member).read())
    return tmp_path / "store"


def test_it_is_read(store):
    assert content(store)[2].items() >= {"person": 2, "redirected": 1, "deleted": 1}.items()
    for text in "Mueller Jorgen", "толст", "老舍", GND + "2-0", GND + "3-0":
        assert "Müller, Jørgen" in run("search", text, "--store", store, "--type", "person").out
    assert "pseudonym" in run("query", "names", "--bind", "record=gnd:1-0", "--store", store).out.lower()
    assert "2024-02-01T00:00:00Z" in run("info", "--store", store).out


def test_it_is_updated(store):
    changes = person("5-0", "Rond, Jean le", day=2) + person("404-0", "Bach, Veit", idn="040993396")
    assert put(store, changes) == {"added": 1, "changed": 1}
    content(store)
    assert select(store, "SELECT ?o { ?s gndo:familialRelationship ?o }") == [(GND + "404-0",)]
    assert not run("search", "Alembert", "--store", store).out
    assert select(store, "SELECT ?p { GRAPH ?g { <https://w3id.org/gnd2rdf/vocab#earlierName> ?p ?o } }")
