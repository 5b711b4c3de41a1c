"""`gnd2rdf site`: the files that it writes, and those that it leaves alone."""

import gzip
import hashlib
from urllib.parse import unquote, urlsplit

import httpx
import pytest
from rdflib import DCAT, DCTERMS, RDF, VOID, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from gnd2rdf.search.hits import Hit
from gnd2rdf.web.static_site.indexes import index_entries, index_pages

from support import run
from support.web import (
    ARCHIVE,
    BASE,
    DELETED,
    GOETHE,
    MARKUP,
    REDIRECTED,
    ROBBERS,
    SCHILLER,
    WITH_CONFIG,
    Element,
    plainly_served,
    write_subjects,
)

RECORDS = (ARCHIVE / "records.mrk").read_text("utf-8")


def make(*arguments, status=0):
    done = run("site", *arguments)
    assert done.returncode == status, done.err
    return done.err


def page(path):
    return Element.parsed(path.read_text("utf-8"))


def contents(folder):
    return {
        file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()
    }


def assert_whole(folder):
    """Each link leads to a file of the site, or to the web; nothing is loaded from there."""
    for file in folder.rglob("*.html"):
        for element in page(file).all():
            address = urlsplit(element["href"] or element["src"] or element["action"] or "")
            if address.scheme:
                assert (element.tag, address.scheme[:4]) == ("a", "http")
            elif address.path:
                target = (file.parent / unquote(address.path)).resolve()
                assert target.is_file(), (file, address.path)
                assert target.is_relative_to(folder.resolve())


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    make(ARCHIVE / "records.mrk", *WITH_CONFIG, "-o", folder := tmp_path_factory.mktemp("archive"))
    return folder


@pytest.fixture(scope="module")
def gnd(web_store, tmp_path_factory):
    make("--store", web_store, "-o", folder := tmp_path_factory.mktemp("gnd"))
    return folder


def test_a_plain_server_answers_at_the_path_of_each_iri(archive):
    assert_whole(archive)
    with plainly_served(archive) as url:
        response = httpx.get(f"{url}/id/p1", follow_redirects=True, trust_env=False)
        assert Element.parsed(response.content.decode()).one("h1").text == "Muster, Anna"
    turtle, jsonld = (Graph().parse(archive / f"id/p1.{suffix}") for suffix in ("ttl", "jsonld"))
    assert (URIRef(BASE + "p1"), None, URIRef(BASE + "p2")) in turtle
    assert isomorphic(turtle, jsonld)
    assert f"<loc>{BASE}p1/</loc><lastmod>2025-03-10</lastmod>" in (archive / "sitemap.xml").read_text()


def test_the_dump_has_all_records_and_its_description_fits_it(archive):
    packed = (archive / "dump.nt.gz").read_bytes()
    dump = Graph().parse(data=gzip.decompress(packed), format="nt")
    assert isomorphic(dump, Graph().parse(data=run("convert", ARCHIVE / "records.mrk", *WITH_CONFIG).out))
    void = Graph().parse(archive / "void.ttl", publicID="https://example.org/x/void.ttl")
    (dataset,) = void.subjects(RDF.type, DCAT.Dataset)
    assert void.value(dataset, VOID.dataDump) == URIRef("https://example.org/x/dump.nt.gz")
    assert [void.value(dataset, key).value for key in (VOID.triples, VOID.entities)] == [len(dump), 5]
    assert void.value(dataset, VOID.uriSpace) == Literal(BASE)
    assert "by/4.0" in void.value(dataset, DCTERMS.license)
    assert hashlib.sha256(packed).hexdigest() in (archive / "void.ttl").read_text("utf-8")


def test_the_record_pages_are_the_servers(gnd, server):
    assert_whole(gnd)
    for number in (GOETHE, ROBBERS, MARKUP):
        served, written = server.page(f"/gnd/{number}"), page(gnd / f"gnd/{number}/index.html")
        for section in ("names", "relations", "findings", "about"):
            assert written.one(id=section).text == served.one(id=section).text
        assert not written.all("img")


def test_retired_records_keep_their_addresses(gnd):
    refresh = page(gnd / f"gnd/{REDIRECTED}/index.html").one("meta", **{"http-equiv": "refresh"})
    assert refresh["content"] == f"0; url=../../gnd/{SCHILLER}/index.html#merged-{REDIRECTED}"
    assert page(gnd / f"gnd/{DELETED}/index.html").one("h1").text == "Deleted record"


def test_the_index_files_a_title_without_its_article(gnd):
    letters = page(gnd / "a-z/index.html").one("nav", class_="letters").links
    assert list(letters) == [*"DGHMORSTVW", "Other"]
    assert list(page(gnd / "a-z" / letters["R"]).one("ul", class_="index").links) == ["Die Räuber"]
    assert [entry.text for entry in page(gnd / "a-z" / letters["V"]).one("ul", class_="index").all("li")] == [
        "Der verlorene Sohn see Die Räuber",
        "Vimaria see Weimar",
    ]


def test_a_selection_leaves_no_trace_of_other_records_but_the_names_of_its_links(web_store, tmp_path):
    make("--store", web_store, "--type", "work", "--lang", "de", "-o", tmp_path)
    assert_whole(tmp_path)
    links = page(tmp_path / f"gnd/{ROBBERS}/index.html").one(id="relations").links
    assert links == {"Schiller, Friedrich": f"https://d-nb.info/gnd/{SCHILLER}"}
    assert "2 Werke" in page(tmp_path / "index.html").links
    assert not [name for name, data in contents(tmp_path).items() if b"Hogarth" in data or b"Meier" in data]


def test_a_tree_with_several_parents_a_circle_and_a_long_chain(tmp_path):
    pairs = [("b", "a"), ("c", "a"), ("d", "b"), ("d", "c"), ("e", "d"), ("x", "y"), ("y", "x"), ("a", "out")]
    pairs += [(f"n{number + 1}", f"n{number}") for number in range(70)]
    names = {BASE + name: name.upper() for pair in pairs for name in pair if name != "out"}
    records = write_subjects(tmp_path / "in.ttl", names, [(BASE + one, BASE + other) for one, other in pairs])
    make(records, "-o", site := tmp_path / "site")
    assert_whole(site)
    tree = page(site / "tree.html").one("ul", class_="tree")
    assert set(tree.links) == {*names.values()}
    anchors = [line["id"] for line in tree.all() if line["id"]]
    assert len(anchors) == len(set(anchors)) == len(names) + 1
    top = tree.all("li")[0]
    assert [link.text for link in top.all("a")] == ["A", "B", "D", "E", "C", "D"]
    trails = [trail.text for trail in page(site / "id/e/index.html").one(id="trails").all("ol")]
    assert trails == [f"archive.example/id/out (record missing) A {middle} D E" for middle in "BC"]
    assert page(site / "id/x/index.html").one(id="trails").text == "Y X"
    assert page(site / "id/n70/index.html").one(id="trails").text.startswith("… N40 N41")


def test_iris_that_no_file_can_have_get_another_and_stay_inside(tmp_path):
    fitting = ["id/A", "id/Gr%C3%B6%C3%9Fe", "id/x%2F1", "id/a%20b", "id/one#this", "terms#a", "terms#b"]
    others = ["id/a", "id/A.ttl", "id/%2E%2E/%2E%2E/up", "id/..%2F..%2Fup", "id/.htaccess", "id/" + "x" * 300]
    others += ["static/style.css", "index.html", "void", "id/n%00", "id?n=1", ""]
    names = {f"https://archive.example/{path}": f"Name {n}" for n, path in enumerate(fitting + others)}
    message = make(write_subjects(tmp_path / "in.ttl", names), "-o", site := tmp_path / "site")
    assert f"{len(others)} IRIs cannot be the path of a file" in message
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.ttl", "site"]
    assert_whole(site)
    links = page(site / "a-z/index.html").one("ul", class_="index").links
    assert {page(site / "a-z" / unquote(href)).one("h1").text for href in links.values()} == {*names.values()}
    for path in fitting:
        data = Graph().parse(data=(site / f"{unquote(path.partition('#')[0])}.ttl").read_bytes())
        assert (URIRef(f"https://archive.example/{path}"), RDF.type, None) in data


def test_without_a_base_uri_the_site_is_whole_and_says_what_it_lacks(tmp_path):
    assert "5 records without a web IRI; give --base-uri" in make(ARCHIVE / "records.mrk", "-o", tmp_path)
    assert_whole(tmp_path)


def test_the_public_url_says_which_part_of_the_path_the_folder_is(tmp_path):
    make(ARCHIVE / "records.mrk", *WITH_CONFIG, "--public-url", BASE, "-o", tmp_path)
    assert page(tmp_path / "p1/index.html").one("h1").text == "Muster, Anna"
    assert f"<loc>{BASE}p1/</loc>" in (tmp_path / "sitemap.xml").read_text()


def test_a_second_run_gives_the_new_site_and_keeps_the_users_files(archive, tmp_path):
    site, records = tmp_path / "site", tmp_path / "records.mrk"
    records.write_text(RECORDS.replace("p3", "old").replace("Mustre", "Zander").replace("s1", "s9"), "utf-8")
    make(records, *WITH_CONFIG, "-o", site)
    own = {"CNAME": b"archive.example", "id/old/portrait.jpg": b"picture", "a-z/help.html": b"help"}
    for name, data in own.items():
        (site / name).write_bytes(data)
    (outside := tmp_path / "outside.txt").touch()
    with (site / ".gnd2rdf-site").open("a") as listing:
        listing.write(f"../outside.txt\n{outside}\n")
    untouched = (site / "id/p2.ttl").stat().st_mtime_ns

    records.write_text(RECORDS, "utf-8")
    assert "7 removed" in make(records, *WITH_CONFIG, "-o", site)
    assert contents(site) == contents(archive) | own
    assert (outside.exists(), (site / "id/s9").exists()) == (True, False)
    assert (site / "id/p2.ttl").stat().st_mtime_ns == untouched


def test_changed_data_gets_a_new_address_and_unchanged_scripts_keep_theirs(archive, tmp_path):
    (records := tmp_path / "records.mrk").write_text(RECORDS.replace("Mustre", "Zander"), "utf-8")
    make(records, *WITH_CONFIG, "-o", site := tmp_path / "site")
    old, new = ({one["src"] for one in page(f / "search.html").all("script")} for f in (archive, site))
    assert [address.partition("?v=")[0] for address in new - old] == ["static/records.js"]
    assert all("?v=" in address for address in new)


def test_a_link_to_an_own_record_without_a_page_is_text_and_a_former_id_leads_on(tmp_path):
    text = RECORDS.replace("(ARCHIVE)p2", "(ARCHIVE)p9").replace("(ARCHIVE)s2", "(ARCHIVE)s0")
    text = text.replace("=150  \\\\$aBuchbinder", "=035  \\\\$z(ARCHIVE)s0\n=150  \\\\$aBuchbinder")
    (records := tmp_path / "records.mrk").write_text(text, "utf-8")
    message = make(records, *WITH_CONFIG, "-o", site := tmp_path / "site", "--quiet")
    assert f"1 own record that the site lacks, and stay text: {BASE}p9 (from {BASE}p1)" in message
    assert_whole(site)
    relations = page(site / "id/p1/index.html").one(id="relations")
    assert "Muster, Berthold (record missing)" in relations.text
    assert relations.links["Buchbinder"] == "../../id/s2/index.html"
    assert "Muster, Anna" in page(site / "id/s2/index.html").one(id="incoming").links
    refresh = page(site / "id/s0/index.html").one("meta", **{"http-equiv": "refresh"})["content"]
    assert refresh.startswith("0; url=../../id/s2/index.html#")
    assert "s0 was merged into s2" in page(site / "id/s2/index.html").one(id=refresh.partition("#")[2]).text
    assert (URIRef(BASE + "s0"), DCTERMS.isReplacedBy, URIRef(BASE + "s2")) in Graph().parse(
        site / "id/s0.ttl"
    )


def test_an_empty_file_unpublishes_nothing_and_two_records_with_one_number_are_named(tmp_path):
    first, rest = RECORDS.split("\n\n", 1)
    (inputs := tmp_path / "in").mkdir()
    (inputs / "a.mrk").write_text(first + "\n", "utf-8")
    (inputs / "b.mrk").write_text(rest, "utf-8")
    make(inputs, *WITH_CONFIG, "-o", site := tmp_path / "site")
    (inputs / "b.mrk").write_text("")
    assert "b.mrk" in make(inputs, *WITH_CONFIG, "-o", site, status=1)
    assert (site / "id/p2/index.html").is_file()
    (inputs / "b.mrk").write_text(first.replace("Muster, Anna", "Beispiel, Otto") + "\n", "utf-8")
    message = run("site", inputs, *WITH_CONFIG, "-o", site, "--quiet").err
    assert all(part in message for part in ("p1", "a.mrk", "b.mrk")), message


def test_damaged_input_removes_no_page_and_none_at_all_changes_nothing(tmp_path):
    site, records = tmp_path / "site", tmp_path / "records.mrk"
    make(ARCHIVE / "records.mrk", *WITH_CONFIG, "-o", site)
    before = contents(site)
    assert "no " in make(ARCHIVE / "records.mrk", *WITH_CONFIG, "--type", "work", "-o", site, status=2)
    assert contents(site) == before
    records.write_text(RECORDS.replace("=100  1\\$aMustre", "100?Mustre"), "utf-8")
    assert "no earlier page was removed" in make(records, *WITH_CONFIG, "-o", site, status=1)
    assert contents(site).keys() == before.keys()


@pytest.mark.parametrize("name", ["index.html", "id", "id/p1.ttl"])
def test_a_users_file_is_never_replaced(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(b"mine")
    assert "is not a file of the site" in make(
        ARCHIVE / "records.mrk", *WITH_CONFIG, "-o", tmp_path, status=2
    )
    assert contents(tmp_path) == {name: b"mine"}


def test_a_site_is_not_read_with_the_input_and_replaces_none(tmp_path):
    (tmp_path / "records.mrk").write_text(RECORDS, "utf-8")
    make(tmp_path, *WITH_CONFIG, "-o", site := tmp_path / "site")
    assert "5 records; 0 files written" in make(tmp_path, *WITH_CONFIG, "-o", site)
    assert "would be overwritten" in make(site / "dump.nt.gz", "-o", site, status=2)


def test_a_common_initial_gets_several_pages():
    names = [f"Meier {number}" for number in range(1100)] + ["Äbtissin", "1848", "Zola"]
    hits = (Hit(name, "", "person", name, name, "preferred", "", "", (), ()) for name in names)
    pages = index_pages(entry for hit in hits for entry in index_entries(hit, []))
    assert [page.file[4:-5] for page in pages] == ["index", "m", "m-2", "m-3", "z", "other"]
    assert [entry.name for page in pages for entry in page.entries] == [
        "Äbtissin",
        *names[:1100],
        "Zola",
        "1848",
    ]
