"""What a query and a search say about an id that is no longer current."""

import pytest

import gnd2rdf
from gnd2rdf.search import ids
from gnd2rdf.store.embedded.reader import Store

from support import run
from support.queries import link
from support.stores import deleted, merged, person, pica, redirect

OLD, NEW, GONE, MOVED, ABSENT, FAR = (f"15000000{end}" for end in ("19", "27", "35", "43", "51", "6X"))
RECORDS = "".join(
    [
        person(NEW, "Muster, Anna", merged(OLD)),
        pica("4-4", "022A $aLieder", link("028R", NEW, "aut1"), kind="u"),
        pica("5-5", "022A $aBriefe", link("028R", OLD, "aut1"), kind="u"),
        deleted(GONE),
        redirect(MOVED, GONE),
        redirect(FAR, ABSENT),
    ]
)


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("merges") / "store"
    assert run("load", "-", "--store", path, stdin=RECORDS).returncode == 0
    return path


def test_a_merged_id_finds_what_links_to_either(store):
    for where in ("--store", store), ("-",):
        done = run("query", "works-by-creator", f"--bind=creator={OLD}", *where, stdin=RECORDS)
        assert "Lieder" in done.out and "Briefe" in done.out
        assert f"{OLD} was merged into {NEW}" in done.err


def test_python_warns_and_leaves_an_undeclared_variable_as_it_is(store):
    with gnd2rdf.open_store(store) as opened:
        with pytest.warns(UserWarning, match=f"merged into {NEW}"):
            assert [row["name"] for row in opened.query("names", record=f"(DE-588){OLD}")] == ["Muster, Anna"]
        with pytest.warns(UserWarning, match=f"merged into {NEW}"):
            assert opened.query("SELECT ?x { }", x=f"gnd:{OLD}") == [{"x": f"https://d-nb.info/gnd/{OLD}"}]
        with pytest.warns(UserWarning, match=f"{GONE} was deleted"):
            assert opened.query("works-by-creator", creator=GONE) == []
        with pytest.raises(gnd2rdf.Gnd2RdfError, match="give a GND id"):
            opened.query("names", record="Muster")


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        (f"https://lobid.org/gnd/{OLD}", f"{OLD} was merged into {NEW} (Muster, Anna)"),
        (FAR, f"{FAR} was merged into {ABSENT} (not in the store)"),
        (MOVED, f"{MOVED} was merged into {GONE}; {GONE} was deleted"),
        (ABSENT, f"{ABSENT} is not in the store"),
        ("118540239", "118540239 has a wrong check digit"),
        ("(DE-588)12", "12 does not have the form of an id"),
        *((text, "") for text in (NEW, "1984", "9-11", "Muster", "GND 2.0", "Re:Mix", "viaf:24602065")),
    ],
)
def test_notices(store, text, sentence):
    with Store(store, print) as opened, opened.reading() as snapshot:
        english, german = (ids.notice(snapshot, text, lang) for lang in ("en", "de"))
    assert english.startswith(sentence) and bool(english) == bool(sentence) == (english != german)


def test_search_says_what_became_of_an_id_and_that_other_types_have_hits(store):
    done = run("search", OLD, "--store", store)
    assert "Muster, Anna" in done.out and done.err.startswith(f"{OLD} was merged into {NEW}")
    done = run("search", GONE, "--store", store)
    assert done.err.startswith(f"{GONE} was deleted") and "such a name" not in done.err
    assert (
        "without --type there are: 1 × work" in run("search", "Lieder", "--type=person", "--store", store).err
    )
