"""Each part keeps its position, and each triple is traced to the subfields that gave it."""
# ruff: noqa: E501

import io
from dataclasses import asdict

import pytest

import gnd2rdf
from gnd2rdf import mapping
from gnd2rdf.model.terms import term


def traced(typed, dialect):
    (authority,) = gnd2rdf.read(io.BytesIO(typed.replace(" | ", "\n").encode() + b"\n"), dialect=dialect)
    return authority, mapping.trace(mapping.describe(authority)).sources


@pytest.mark.parametrize(
    ("dialect", "typed", "predicate", "expected"),
    [
        ("marc-gnd", "100 1# $a Muster, Anna | 400 1# $a X $g X $9 v:X", "dcterms:description", [(1, 2)]),
        ("marc-gnd", "100 1# $a Muster, Anna $d 1900- $t Briefe $n 2", "gndx:number", [(0, 3)]),
        ("marc-gnd", "150 ## $a Film | 550 ## $a Kunst $0 (DE-588)4114333-4 $4 obal", "gndo:broaderTermGeneral", [(1, 1), (1, 2)]),
        ("marc-gnd", "079 ## $b s $v saz | 150 ## $a Film", "gndx:entityCode", [(0, 1)]),
        ("pica", "028A $aMuster | 060R $a1900$b1950$4datl", "gndo:dateOfDeath", [(1, 1), (1, 0)]),
        ("pica3", "130 Lieder | 500 !118607626!Schiller, Friedrich$4aut1$X1", "gndx:displayRelevance", [(1, 3)]),
        ("marc-plain", "100 1# $a Muster, Anna, $d 1900-1950.", "gndo:dateOfBirth", [(0, 1)]),
    ],
)  # fmt: skip
def test_a_triple_names_its_subfields(dialect, typed, predicate, expected):
    authority, sources = traced(typed, dialect)
    first = authority.record.fields[0][0] == "LDR"
    (found,) = (addresses for (_, name, _), addresses in sources.items() if name == term(predicate))
    assert [(field - first, position) for field, position in found] == expected


def test_the_public_parts_stay_pairs():
    authority, _ = traced("100 1# $a Muster, Anna $c Gräfin", "marc-gnd")
    name = authority.preferred_name
    pairs = [("surname", "Muster"), ("forename", "Anna"), ("nameAddition", "Gräfin")]
    assert [position for _, _, position in name.placed] == [0, 0, 1]
    assert name.parts == asdict(name)["parts"] == pairs
    made = gnd2rdf.Name(kind="person", parts=pairs, field=name.field)
    assert (made, made.text) == (name, "Muster, Anna, Gräfin")
