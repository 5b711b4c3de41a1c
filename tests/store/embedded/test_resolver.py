"""What became of an id."""

import pytest

import gnd2rdf
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.resolver import resolve, resolve_all
from tests.support.stores import GND, deleted, merged, person, pica, put, redirect

A, B, C, D, E, F, G, H, ABSENT = (
    *("1500000019", "1500000027", "1500000035", "1500000043", "1500000051"),
    *("150000006X", "1500000078", "1500000086", "1500000094"),
)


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
        + pica("4019286-6", "041A $aGarten", idn="040192865", kind="s"),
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
        ("Goethe", "invalid", ""),
    ],
)
def test_status_and_current_id(snapshot, id, status, current):
    found = resolve(snapshot, id)
    assert (found.status, found.current_id) == (status, current)
    assert resolve_all(snapshot, [C, id])[id] == found


def test_incoming_links_follow_merges(snapshot):
    assert [H] in ([iri.removeprefix(GND) for iri in iris] for iris in snapshot.incoming(GND + C, 5).values())


def test_python(path):
    with gnd2rdf.open_store(path) as store:
        assert store.resolve(A)["current_name"] == "Neu, Carla"
        assert store.get("040192865")["preferredName"] == "Garten"
