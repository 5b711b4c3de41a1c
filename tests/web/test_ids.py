"""What pages, searches, queries and data extension say of ids that are not current, with a graph or none."""

import json
import re

import pytest

from gnd2rdf.model.terms import GND

from support import run
from support.stores import deleted, merged, person, pica, redirect
from support.web import ARCHIVE, BASE, WITH_CONFIG, linked, served

OLDEST, OLD, NEW, WORK = "100000010", "100000029", "100000037", "100000045"
GONE, INTO_GONE, INTO_ABSENT, ABSENT = "100000053", "100000061", "10000007X", "100000088"
SPLIT, MISTYPED, IDN = "100000096", "100000038", "040192865"
SPLIT_AND_MERGED = "118607626"
GARDEN, FORMER_GARDEN, ORCHARD = "4019286-6", "4012899-4", "4060591-7"

_RECORDS = [
    person(NEW, "Neu, Nina", merged(OLD), "007N $apnd$0118540238"),
    redirect(OLDEST, OLD),
    person(GONE, "Fort, Fritz"),
    deleted(GONE, day=5),
    redirect(INTO_GONE, GONE),
    redirect(INTO_ABSENT, ABSENT),
    pica(SPLIT, "008@ $as", *(f"039G $as$9{to}$7Tp1$Agnd$0{to}" for to in (NEW, ABSENT))),
    redirect(SPLIT_AND_MERGED, NEW).rstrip() + f"\n039G $as$9{ABSENT}$7Tp1$Agnd$0{ABSENT}\n\n",
    pica(
        WORK,
        "022A $aGartenlieder",
        *(linked("028R", id_, "$dNina$aAlt", "auta", "p") for id_ in (OLDEST, OLD)),
        linked("028R", GONE, "$dFritz$aFort", "hrsg", "p"),
        linked("028R", INTO_ABSENT, "$dAnna$aAnders", "uebe", "p"),
        kind="u",
    ),
    pica(GARDEN, "041A $aGarten", merged(FORMER_GARDEN), kind="s", idn=IDN),
    pica(ORCHARD, "041A $aObstgarten", linked("041R", FORMER_GARDEN, "$aAnlage", "obge", "s"), kind="s"),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ids")
    (folder / "records.plain").write_text("".join(_RECORDS), "utf-8")
    for name, options in (("full", ()), ("plain", ["--no-sparql"])):
        inputs = folder / "records.plain", ARCHIVE / "records.mrk", *WITH_CONFIG
        done = run("load", *inputs, "--store", folder / name, "--jobs", 1, *options)
        assert done.returncode == 0, done.err
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with served("--store", folder / "full") as running:
        yield running


def test_the_page_of_an_id_says_what_became_of_it(server):
    for id_, first, last, said in (
        (OLDEST, 301, 200, [f"{OLDEST} was merged into {NEW}"]),
        (INTO_ABSENT, 301, 404, [f"{INTO_ABSENT} was merged into {ABSENT}"]),
        (INTO_GONE, 301, 410, [f"{INTO_GONE} was merged into {GONE}", "was deleted"]),
        (GONE, 410, 410, ["Fort, Fritz", "was deleted", "2024-01-05", "Gartenlieder"]),
        (SPLIT, 200, 200, ["was split", NEW, ABSENT]),
        (SPLIT_AND_MERGED, 301, 200, [f"{SPLIT_AND_MERGED} was split into"]),
        (MISTYPED, 404, 404, ["check digit"]),
        (IDN, 404, 404, ["IDN", GARDEN]),
    ):
        assert server.get(f"/gnd/{id_}.ttl").status_code == first
        text = server.page(f"/gnd/{id_}", last, follow_redirects=True).one("main").text
        assert all(part in text for part in said), text
    assert "check digit" not in server.page(f"/gnd/{ABSENT}", 404).text


def test_the_search_says_what_became_of_an_id(server):
    for text, said, found in (
        (f"(DE-588){OLDEST}", f"{OLDEST} was merged into {NEW}", ["Neu, Nina"]),
        (f"https://lobid.org/gnd/{INTO_ABSENT}", f"was merged into {ABSENT}", []),
        (GONE, "was deleted", []),
        (MISTYPED, "check digit", []),
        (IDN, "IDN", ["Garten"]),
        ("(DE-588a)118540238", NEW, ["Neu, Nina"]),
    ):
        page = server.page("/search", params={"q": text})
        assert said in page.one(role="note").text
        assert [name for hits in page.all("ol", class_="hits") for name in hits.links] == found
        assert "No name has" not in page.text
    for text in (NEW, "1848", "Neu", "p1", "Faust:Teil"):
        assert not server.page("/search", params={"q": text}).all(role="note"), text
    assert "umgelenkt" in server.page(f"/search?q={OLD}&lang=de").one(role="note").text
    (suggested,) = server.get(f"/reconcile/suggest/entity?prefix={OLD}").json()["result"]
    assert (suggested["id"], "was merged" in suggested["description"]) == (NEW, True)


def test_links_follow_merges_in_both_directions_and_a_dead_one_looks_dead(server):
    relations = server.page(f"/gnd/{WORK}").one(id="relations")
    assert [(link.text, link["href"]) for link in relations.all("a")] == [
        ("Neu, Nina", f"/gnd/{NEW}"),
        ("Fort, Fritz", f"/gnd/{GONE}"),
        ("Anders, Anna", GND + ABSENT),
    ]
    assert relations.one(class_="dead").text == "Fort, Fritz"
    assert "Fort, Fritz (deleted)" in relations.text
    assert server.page(f"/gnd/{NEW}").one(id="works").one("dd").text == "Gartenlieder"
    assert list(server.page(f"/gnd/{GARDEN}").one(id="narrower").links) == ["Obstgarten"]
    assert server.page(f"/gnd/{ORCHARD}").one(id="trails").links == {"Garten": f"/gnd/{GARDEN}"}
    assert OLDEST in server.get(f"/gnd/{WORK}.ttl").text


def test_data_extension_follows_merges(server):
    asked = {"ids": [WORK, OLDEST, IDN], "properties": [{"id": "author"}, {"id": "preferredName"}]}
    rows = server.post("/reconcile", data={"extend": json.dumps(asked)}).json()["rows"]
    assert rows[WORK]["author"] == [{"id": NEW, "name": "Neu, Nina"}]
    assert [rows[id_]["preferredName"] for id_ in (OLDEST, IDN)] == [
        [{"str": "Neu, Nina"}],
        [{"str": "Garten"}],
    ]


def test_a_parameter_follows_a_merge_with_a_notice(server):
    page = server.page("/query", params={"example": "names", "bind.record": OLDEST})
    assert f"{OLDEST} was merged into {NEW}" in page.one("p", class_="caution").text
    assert "Neu, Nina" in page.one("tbody").text
    assert page.one("input", name="bind.record")["value"] == OLDEST
    assert "Neu, Nina" in server.get(page.links["TSV"]).text


def test_a_store_keeps_its_title_publisher_and_licence(server, folder, tmp_path):
    assert run("site", "--store", folder / "plain", "--type", "person", "-o", tmp_path).returncode == 0
    for page in (server.get("/id/p1").text, (tmp_path / "id/p1/index.html").read_text("utf-8")):
        assert all(text in page for text in ("Persons of the town archive", "Town archive", "CC BY 4.0"))
    assert server.get("/reconcile").json()["identifierSpace"] == BASE


def test_without_a_graph_all_but_sparql_gives_the_same_answers(server, folder):
    ids = OLDEST, NEW, WORK, GONE, ABSENT, SPLIT, GARDEN, ORCHARD
    paths = [f"/gnd/{id_}{suffix}" for id_ in ids for suffix in ("", ".ttl", ".jsonl")]
    paths += ["/id/s2", "/search?type=work", "/search", f"/search?q={OLD}", "/sitemap.xml", "/reconcile"]
    paths += ['/reconcile?queries={"q":{"query":"Nina Neu"}}', "/.well-known/void"]

    def answers(running):
        responses = {path: running.get(path, headers={"Host": "a.example"}) for path in paths}
        varying = r"(?m)^.*(?:sparqlEndpoint|modified).*\n"
        return {path: (one.status_code, re.sub(varying, "", one.text)) for path, one in responses.items()}

    with served("--store", folder / "plain") as plain:
        assert answers(plain) == answers(server)
        assert "/sparql" not in plain.get("/.well-known/void").text + plain.page("/").one("main").text
        for response in (plain.sparql("ASK {}"), plain.get("/sparql"), plain.get("/query?query=ASK{}")):
            assert (response.status_code, "load --store DIR --sparql" in response.text) == (501, True)
        assert "--sparql" in plain.page("/query").one(class_="caution").text
        assert run("load", "--store", folder / "plain", "--sparql").returncode == 0
        assert plain.sparql("ASK { ?s ?p ?o }").json()["boolean"]
