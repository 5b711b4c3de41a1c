"""Empty, missing, doubled and swapped fields, subfields and indicators never end a run or crash a record."""

import copy
import io

import pyoxigraph
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.pipeline.settings import PROFILES, Settings
from gnd2rdf.readers.fields import subfields_in
from gnd2rdf.writers.plain_json import plain_object

from support import ROOT
from support.serialisations import (
    ALEPH,
    ALEPH_WRITERS,
    MARC,
    MARC_WRITERS,
    PICA,
    PICA3,
    PICA_WRITERS,
    SERIALISATIONS,
    each,
    expected,
    read,
    typed,
)

MORE_MARC = """\
LDR 00000nz  a2200000n  4500
001 p1
003 XX-1
008 880701n||azznnaabn           | aaa    |c
010 ## $a n  79021164
024 7# $a 0000 0001 2099 9104 $2 isni
034 ## $d E 011 19 44 $e E 011 19 44 $f N 050 58 49 $g N 050 58 49 $2 geonames
040 ## $a XX-1 $b eng
046 ## $f 1835-11-30 $g 1910 $2 edtf
083 04 $a 831.6 $9 d:2
100 1# $6 880-01 $a Twain, Mark, $d 1835-1910. $t Tom Sawyer
375 ## $a 1 $2 iso5218
382 ## $a Violine $n 2 $s 2
400 1# $a Твен, Марк $9 U:Cyrl $9 L:rus $w a
500 1# $w r $i Real identity: $a Clemens, Samuel $0 (XX-1)p2
680 ## $i See $a Twain
682 ## $i Umlenkung $0 (DE-588)118624822
700 17 $a Twain $0 (DLC)n79021164 $2 naf $4 =EQ
880 1# $6 100-01/(N $a Твен
"""
MORE_PICA = """\
001B $01250:01-07-88$t15:15:00.000
002@ $0Tu1
003@ $0040993396
006Y $Sisni$00000 0001 2099 9104
007N $aswd$04099339-5
008@ $au
022A $aDie @Räuber$n1$rd-Moll
022@ $T01$UCyrl$Lrus$aРазбойники$4nafr
028R $9118607626$7Tp1$Agnd$0118607626$E1759$G1805$dFriedrich$aSchiller$4aut1
032X $aVioline$n2
037G $c831.6$d2
037H $Adgx$dE011.3$eE011.3$fN050.9$gN050.9
039I $9118540238
041P $aRobbers$SDLC$0sh 85003425$2lcsh$4ftae
050E $aHomepage$uhttps://example.org/
060R $a1777$b1781$4dats
"""
MORE_ALEPH = """\
093 $a wit
097 $a u
130 $t <<Die>> Räuber $h Drama $u Vorrede
430 $U Cyrl $L rus $t Разбойники $4 nafr
500 $p Schiller, Friedrich $d 1759-1805 $4 aut1 $9 (DE-588)118607626
548 $a 1777-1781 $4 dats
"""


def structured(source):
    """The records of a file as lists, in the form that the writers take."""

    def field(tag, content):
        start, mark, _ = content.partition("\x1f")
        return [tag, start, subfields_in(content)] if mark else [tag, content]

    return [[field(*found) for found in fields if found[0] != "LDR"] for fields in read(source).fields]


def split_pica3(record):
    def field(tag, text):
        first, *others = text.split("$")
        return [tag, "", [("", first), *((part[:1], part[1:]) for part in others)]]

    return [field(*found) for found in record]


def write_pica3(record):
    return typed(
        [(tag, "".join(f"${c}{v}" if c else v for c, v in subfields)) for tag, _, subfields in record]
    )


FAMILIES = {
    "marc": (structured(ROOT / "examples/records.xml") + structured(MORE_MARC) * 6, MARC[0], MARC_WRITERS),
    "pica": (
        structured(MORE_PICA) * 2 + structured(PICA_WRITERS["pica"](PICA[1:2])),
        PICA[0],
        {name: write for name, write in PICA_WRITERS.items() if name != "winibw"},
    ),
    "aleph": (
        structured(MORE_ALEPH) + structured(ALEPH_WRITERS["aleph"](ALEPH[1:2])),
        ALEPH[0],
        ALEPH_WRITERS,
    ),
    "pica3": (
        [split_pica3(fields) for fields in [*read(ROOT / "examples/works.txt").fields, PICA3[1]]],
        split_pica3(PICA3[0]),
        {"pica3": each(write_pica3, "\n")},
    ),
}


@pytest.mark.parametrize("name", SERIALISATIONS)
@pytest.mark.parametrize("subfields", [[], [("a", "")]])
def test_an_empty_field_costs_nothing(name, subfields):
    dialect, write, records = SERIALISATIONS[name]
    empty = {"marc": ("400", "1 "), "pica": ("028@", ""), "aleph": ("400", "  ")}.get(dialect)
    field = (*empty, subfields) if empty else ("400", "$a" * len(subfields))
    result = read(write([[*record[:-1], field, record[-1]] for record in records]))
    assert (result.damage, result.notices) == ([], [])
    assert [[found for found in fields if len(found[1]) > 4] for fields in result.fields] == [
        [found for found in fields if len(found[1]) > 4] for fields in expected(name)
    ]


def change_list(items, chance):
    one, other = chance.randrange(len(items)), chance.randrange(len(items))
    match chance.choice(["missing", "doubled", "swapped", "only"]):
        case "missing":
            del items[one]
        case "doubled":
            items.insert(other, copy.deepcopy(items[one]))
        case "swapped":
            items[one], items[other] = items[other], items[one]
        case "only":
            items[:] = [items[one]]


def mutate(record, chance):
    field, other = chance.choice(record), chance.choice(record)
    kind = chance.choice(
        ["fields", "tags", "empty", "indicators", "subfields", "subfields", "value", "codes"]
    )
    if kind == "fields":
        change_list(record, chance)
    elif kind == "tags" and len(field) == len(other):
        field[0], other[0] = other[0], field[0]
    elif len(field) == 2:
        field[1] = field[1][: chance.choice([0, 1, 6, 10])]
    elif kind == "empty" or not field[2]:
        field[2] = []
    elif kind == "indicators" and field[1]:
        field[1] = chance.choice(["  ", field[1][::-1], field[1][0] * 2, "09", "37"])
    elif kind == "subfields":
        change_list(field[2], chance)
    else:
        n, m = chance.randrange(len(field[2])), chance.randrange(len(field[2]))
        (code, value), (other_code, other_value) = field[2][n], field[2][m]
        field[2][m] = (code, other_value)
        field[2][n] = (code, "") if kind == "value" else (other_code, value)


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=25, phases=[Phase.generate], report_multiple_bugs=False)
@given(st.randoms(use_true_random=True), st.sampled_from(PROFILES))
def test_a_record_of_odd_structure_is_converted_or_named(family, chance, profile):
    sources, sound, writers = FAMILIES[family]
    records = [copy.deepcopy(chance.choice(sources)) for _ in range(12)]
    for record in records:
        for _ in range(chance.randint(1, 8)):
            if record:
                mutate(record, chance)
    data = writers[chance.choice(list(writers))]([sound, *filter(None, records)]).encode()
    dialect = chance.choice([None, "marc-gnd", "marc-plain"]) if family == "marc" else family
    damage = []
    settings = Settings(dialect=dialect, profile=profile)
    found = list(runner.descriptions([io.BytesIO(data)], settings, RunCounts(on_damage=damage.append)))
    assert [str(one) for one in damage if one.kind == "internal error"] == []
    assert found[0].iri.endswith("118540238")
    for description in found:
        assert len(list(pyoxigraph.parse(description.ntriples(), pyoxigraph.RdfFormat.N_TRIPLES))) > 0
        assert plain_object(description)["id"] == description.iri
