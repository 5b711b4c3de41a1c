"""What became of an id."""

from contextlib import closing
from itertools import permutations

import pytest

import gnd2rdf
from gnd2rdf.store.deletions import Deletion
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.resolver import resolve, resolve_all
from gnd2rdf.store.embedded.writer import Writer

from support.stores import GND, content, deleted, merged, person, pica, put, redirect

A, B, C, D, E, F, G, H, ABSENT = (
    *("1500000019", "1500000027", "1500000035", "1500000043", "1500000051"),
    *("150000006X", "1500000078", "1500000086", "1500000094"),
)


OLD_NUMBERS = "007N $aswd$04019286-6", "007N $agkd$0123456-0", "007N $adma$04019286-6"


def own(agency, number, name, more=""):
    return f"=LDR  00000nz  a2200000n  4500\n=001  {number}\n=003  {agency}\n{more}=100  1\\$a{name}\n\n"


def link(target, code="bezf"):
    return f"028R $7Tp1$Agnd$0{target}$aZiel$4{code}"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("resolver") / "store"
    put(
        path,
        person(A, "Alt, Anna") + person(D, "Fort, Dora") + person(H, "Hinweis, Hans", link(A)),
        redirect(A, B, day=2) + redirect(B, C, day=3) + deleted(D, day=4) + redirect(E, ABSENT, day=5),
        person(C, "Neu, Carla", merged(F))
        + person(G, "Geteilt, Gerd", f"039G $as$9{A}$7Tp1$Agnd$0{A}", f"039G $as$9{H}$7Tp1$Agnd$0{H}")
        + pica("4019286-6", "041A $aGarten", *OLD_NUMBERS, idn="040192865", kind="s"),
        own("ARCH", "p1", "Eigen, Eva", "=035  \\\\$z(ARCH)p0\n")
        + own("ARCH", "p2", "Zwei")
        + own("MUS", "p2", "Drei"),
    )
    return path


@pytest.fixture
def snapshot(path):
    with Store(path) as store, store.reading() as snapshot:
        yield snapshot


@pytest.mark.parametrize(
    ("id", "status", "current"),
    [
        (C, "current", C),
        (f"(DE-588){C}", "current", C),
        (f"gnd/{C}", "current", C),
        (f"http://d-nb.info/gnd/{C}/about/lds", "current", C),
        (f"https://lobid.org/gnd/{C}.json", "current", C),
        ("040192865", "current", "4019286-6"),
        ("(DE-101)040192865", "current", "4019286-6"),
        (A, "merged", C),
        (F.lower(), "merged", C),
        (E, "merged", ABSENT),
        (D, "deleted", ""),
        (ABSENT, "unknown", ""),
        ("1500000010", "invalid", ""),
        ("(DE-588)Goethe", "invalid", ""),
        (G, "split", ""),
        (f"(DE-101){F}", "merged", C),
        ("(DE-588c)4019286-6", "current", "4019286-6"),
        ("(DE-588b)123456-0", "merged", "4019286-6"),
        ("(DE-588b)4019286-6", "unknown", ""),
        (f"(DE-588a){A}", "merged", C),
        ("(DE-101c)4019286-6", "current", "4019286-6"),
        ("p1", "current", "urn:gnd2rdf:ARCH:p1"),
        ("(ARCH)p0", "merged", "urn:gnd2rdf:ARCH:p1"),
        ("(MUS)p2", "current", "urn:gnd2rdf:MUS:p2"),
        ("p2", "unknown", ""),
        ("(MUS)p1", "unknown", ""),
    ],
)
def test_status_and_current_id(snapshot, id, status, current):
    found = resolve(snapshot, id)
    assert (found.status, found.current_id) == (status, current)
    assert resolve_all(snapshot, [C, id])[id] == found


def test_names_dates_and_parts(snapshot):
    def said(id):
        found = resolve(snapshot, id)
        return found.name, found.current_name, found.date, found.parts

    assert said(A) == ("Alt, Anna", "Neu, Carla", "2024-01-02", ())
    assert said(D) == ("Fort, Dora", "", "2024-01-04", ())
    assert said(G) == ("Geteilt, Gerd", "", "2024-01-01", (C, H))
    assert said(F) == ("", "Neu, Carla", "", ())


def test_incoming_links_follow_merges(snapshot):
    assert sorted(snapshot.former(GND + C)) == [GND + A, GND + B, GND + F]
    found = {term.rpartition("#")[2][:-1]: iris for term, iris in snapshot.incoming(GND + C, 5).items()}
    assert found == {"familialRelationship": [GND + H], "splitInto": [GND + G]}


def test_a_split_on_the_way_is_not_passed_over(tmp_path):
    successors = (f"039I $9{id}$7Tp1$Agnd$0{id}" for id in (C, D))
    put(tmp_path, redirect(A, B) + pica(B, "008@ $azu", *successors) + person(C, "Neu"), graph=False)
    with Store(tmp_path) as store, store.reading() as snapshot:
        found = resolve(snapshot, A)
    assert (found.status, found.parts, found.current_id) == ("split", (C, D), "")


def test_a_much_used_property_does_not_crowd_out_another(tmp_path):
    many = "".join(person(f"{n}-0", "Viele", link(A)) for n in range(1, 9))
    put(tmp_path, many + person(B, "Eine", link(A, "beza")), graph=False)
    with Store(tmp_path) as store, store.reading() as snapshot:
        assert sorted(map(len, snapshot.incoming(GND + A, 3).values())) == [1, 3]


def test_the_last_name_is_the_same_in_any_order(tmp_path):
    versions = person(A, "Erst"), person(A, "Dann", "007N $agkd$0123456-0", day=2), deleted(A, day=3)
    for number, order in enumerate(permutations(versions)):
        put(path := tmp_path / str(number), *order, graph=False)
        content(path)
        with Store(path) as store, store.reading() as snapshot:
            found = resolve(snapshot, "(DE-588b)123456-0")
            assert (found.status, found.name, found.date) == ("deleted", "Dann", "2024-01-03")


def test_a_harvested_deletion_a_circle_and_a_text_that_is_no_id(tmp_path):
    put(tmp_path, person(A, "Alt, Anna") + redirect(B, C) + redirect(C, B), graph=False)
    with closing(Writer(tmp_path)) as writer:
        writer.delete([Deletion(idn, "2024-05-06T07:00:00.000") for idn in (A, D)])
    with Store(tmp_path) as store, store.reading() as snapshot:
        found = resolve_all(snapshot, [A, B, D, "Goethe"]).values()
    assert [(one.status, one.name, one.date) for one in found] == [
        ("deleted", "Alt, Anna", "2024-05-06"),
        ("deleted", "", "2024-01-01"),
        ("deleted", "", "2024-05-06"),
        ("invalid", "", ""),
    ]


def test_python(path):
    with gnd2rdf.open_store(path) as store:
        assert store.resolve(A)["current_name"] == "Neu, Carla"
        assert store.get("040192865")["preferredName"] == "Garten"
