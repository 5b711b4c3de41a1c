"""`--type`, `--ids` and `--with-linked` choose the same records from a file and from a store."""

import json
import re

import pymarc
import pytest
import rdflib
from rdflib.namespace import RDFS, SKOS

import gnd2rdf

from support import ROOT, run
from support.dnb import Entry, field, gnd_id, redirect, write_dump
from support.graphs import assert_same, marc_records

RECORDS = ROOT / "examples/records.xml"
GOETHE, SCHILLER, ROBBERS, WEIMAR = "118540238", "118607626", "4099339-5", "4065105-8"
# A work that links by IDN alone to a person before it, who has absorbed another record.
PICA = """003@ $01500000108\n002@ $0Tp1\n007K $agnd$01500000019\n007N $agnd$01500000027\n028A $aMuster$dAnna

003@ $01500000116\n002@ $0Tu1\n007K $agnd$01500000035\n022A $aBriefe\n028R $91500000108$4aut1

003@ $01500000124\n002@ $0Ts1\n007K $agnd$01500000043\n041A $aBrief
"""


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("selection") / "gnd"
    assert run("load", RECORDS, "-", "--store", path, stdin=PICA).returncode == 0
    return path


def ids(done):
    assert done.returncode == 0, done.err
    return sorted(re.findall(r'gndIdentifier>? "(.*)"', done.out))


@pytest.mark.parametrize(
    ("options", "listed", "expected"),
    [
        ("--type place --type Work", "", ["1500000035", WEIMAR, ROBBERS]),
        ("--type work --with-linked", "", [SCHILLER, "1500000019", "1500000035", ROBBERS]),
        ("", f"# wanted\n\n(DE-588){GOETHE}\nhttp://d-nb.info/gnd/{WEIMAR}", [GOETHE, WEIMAR]),
        ("--type person", f"{GOETHE};Goethe\n{WEIMAR} # a place", [GOETHE]),
        ("--with-linked", ROBBERS, [SCHILLER, ROBBERS]),
        ("", "1500000027\n1500000124", ["1500000019", "1500000043"]),
    ],
)
def test_files_and_stores_give_the_same_records(store, tmp_path, options, listed, expected):
    (tmp_path / "ids").write_text(listed)
    arguments = options.split() + (["--ids", tmp_path / "ids"] if listed else [])
    assert ids(run("convert", RECORDS, "-", *arguments, stdin=PICA)) == expected
    assert ids(run("export", "--store", store, *arguments)) == expected


def test_links_are_followed_in_any_profile_and_from_rdf(tmp_path):
    done = run("convert", RECORDS, "--type", "work", "--with-linked", "--profile", "skos")
    assert done.out.count("a skos:Concept ") == 2
    run("convert", RECORDS, "--link-labels", "-o", tmp_path / "all.ttl")
    run("load", tmp_path / "all.ttl", "--type", "work", "--with-linked", "--store", tmp_path / "gnd")
    assert ids(run("export", "--store", tmp_path / "gnd")) == [SCHILLER, ROBBERS]


def test_links_are_followed_through_redirects_and_from_the_newest_version(tmp_path):
    def link(number):
        return field("550", f"0(DE-588){gnd_id(number)}", "aBegriff")

    dump = write_dump(
        tmp_path / "dump.xml",
        Entry(3, "Wabe", "2020-01-01T00:00:00"),
        redirect(2, 3, "2020-01-01T00:00:00"),
        redirect(1, 2, "2020-01-01T00:00:00"),
        Entry(0, "Biene", "2020-01-01T00:00:00", link(1)),
        Entry(0, "Imme", "2010-01-01T00:00:00", link(4)),
        Entry(4, "Wachs", "2020-01-01T00:00:00"),
    )
    run("load", dump, "--store", tmp_path / "gnd")
    for command in ["convert", dump], ["export", "--store", tmp_path / "gnd"]:
        done = run(*command, "--ids", "-", "--with-linked", "--to", "jsonl", stdin=gnd_id(0))
        found = {json.loads(line)["id"].rpartition("/")[2] for line in done.out.splitlines()}
        assert found == {gnd_id(number) for number in range(4)}


def version(year, heading):
    stamp = f"=005  {year}0101000000.0\n" if year else ""
    return f"=LDR  00000nz  a2200000n  4500\n=001  a\n{stamp}={heading}\n\n"


PERSON, BODY = "100  1\\$aMuster, Anna", "110  2\\$aMuster KG"
OTHER = version(2000, "100  1\\$aBeispiel, Otto").replace("001  a", "001  b")


@pytest.mark.parametrize(
    ("runs", "stays"),
    [
        ([version(2010, PERSON) + version(2020, BODY)], False),
        ([version(2020, BODY) + version(2010, PERSON)], False),
        ([version(2010, PERSON), version(2020, BODY)], False),
        ([version(2020, PERSON), version(2010, BODY)], True),
        ([version(None, PERSON) + version(None, BODY)], False),
        ([version(None, BODY) + version(None, PERSON)], True),
    ],
)
def test_a_store_holds_what_filtering_afterwards_would_give(tmp_path, runs, stays):
    for records in runs:
        assert (
            run("load", "-", "--type", "person", "--store", tmp_path, stdin=records + OTHER).returncode == 0
        )
    with gnd2rdf.open_store(tmp_path) as store:
        assert (bool(store.search("Muster")), bool(store.search("Beispiel"))) == (stays, True)


def test_a_selection_removes_no_record_of_another_type(tmp_path):
    for wanted in "body", "person":
        run("load", "-", "--type", wanted, "--store", tmp_path, stdin=version(2020, BODY) + OTHER)
    assert "Muster KG" in run("export", "--store", tmp_path).out


def test_python_selects_as_the_command_does(tmp_path):
    def read(source=RECORDS, **selection):
        return sorted(record.gnd_id for record in gnd2rdf.read(source, **selection))

    (tmp_path / "ids").write_text(f"{GOETHE}\n{WEIMAR}")
    assert read(ids=tmp_path / "ids", type=["place", "work"]) == read(ids=WEIMAR) == [WEIMAR]
    held = pymarc.parse_xml_to_array(str(RECORDS))
    assert read(iter(held), type="work", with_linked=True) == [SCHILLER, ROBBERS]
    for wrong in {"type": "persons"}, {"ids": []}, {"with_linked": True}:
        with pytest.raises(gnd2rdf.Gnd2RdfError, match=next(iter(wrong))):
            read(**wrong)


def test_convert_names_a_record_whose_newest_version_is_not_selected():
    done = run("convert", "-", "--type", "person", stdin=version(2020, BODY) + version(2010, PERSON))
    assert "an older version of urn:gnd2rdf:a is selected" in done.err
    done = run("convert", "-", "--type", "person", stdin=version(2010, BODY) + version(2020, PERSON))
    assert "older version" not in done.err


def test_workers_select_as_one_process_does(tmp_path):
    (tmp_path / "many.xml").write_bytes(marc_records(15_000))
    wanted = [f"{150_000_000 + number}0" for number in range(0, 15_000, 700)]
    (tmp_path / "ids").write_bytes("\r\n".join(f'"{one}"' for one in wanted).encode("utf-16"))
    done = run("convert", "many.xml", "--ids", "ids", "-j2", "--stats", "stats.json", cwd=tmp_path)
    assert ids(done) == wanted
    skipped = json.loads((tmp_path / "stats.json").read_text())["skipped_by_reason"]
    assert skipped == {"not selected": 15_000 - len(wanted)}


OWN = "".join(
    f"=LDR  00000nz  a2200000n  4500\n=001  {number}\n=100  1\\$a{name}\n\n"
    for number, name in [("Best. 12", "Anna"), ("Best. 12, Nr. 3", "Otto"), ("p1", "Emil"), ("p20", "Ida")]
)


@pytest.mark.parametrize(
    ("listed", "expected", "notice"),
    [
        ('"Best. 12, Nr. 3",wanted', ["Otto"], ""),
        ("p1, p20", ["Emil", "Ida"], ""),
        (f"{GOETHE}, {WEIMAR}\n(DE-588) {SCHILLER} {ROBBERS} # two", ["Die", "Goe", "Sch", "Wei"], ""),
        (f"{GOETHE};Goethe, Johann\nhttps://lobid.org/gnd/{WEIMAR},Weimar", ["Goe", "Wei"], ""),
        (f"Name;GND\nGoethe;{GOETHE}\nUnbekannt;", ["Goe"], ""),
        (f"record,creator\n{ROBBERS},{SCHILLER}", ["Die"], ""),
        (f"{ROBBERS},Die Räuber,{SCHILLER}", ["Die"], f"ids:1: only the first column is read, so {SCHILLER}"),
    ],
)
def test_ids_are_read_as_tables_are(tmp_path, listed, expected, notice):
    (tmp_path / "ids").write_text(listed, "utf-8")
    done = run("convert", RECORDS, "-", "--ids", "ids", "--to", "jsonl", "-q", stdin=OWN, cwd=tmp_path)
    names = sorted(json.loads(line)["preferredName"] for line in done.out.splitlines())
    assert len(names) == len(expected) and all(map(str.startswith, names, expected)), names
    assert done.err.startswith(notice) and bool(done.err) == bool(notice)


def test_ids_that_no_record_has_are_named(store):
    for command in (["convert", RECORDS, "-q"], ["export", "--store", store, "--profile", "skos"]):
        done = run(*command, "--ids", "-", stdin=f"{GOETHE}\n4711-X\nGoethe\n")
        assert (done.returncode, done.err) == (0, "<stdin>: no record was found for 4711-X, Goethe\n")
        assert GOETHE in done.out


def test_damage_is_reported_once_although_the_input_is_read_twice():
    done = run("convert", "-", "--type", "work", "--with-linked", stdin=f"{PICA}\n0!3@ $0444\n")
    assert (done.returncode, done.err.count("<stdin>:"), done.err.count("4 records read")) == (1, 1, 1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--type", "name"], "no record is selected; check --type"),
        (["--with-linked"], "needs a choice of records"),
        (["--ids", "missing"], "missing: cannot be read"),
        (["--ids", "/dev/null"], "holds no id"),
    ],
)
def test_an_empty_selection_writes_nothing(store, tmp_path, options, message):
    for command in (["convert", RECORDS], ["export", "--store", store]):
        done = run(*command, *options, "-o", "out.ttl", cwd=tmp_path)
        assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
        assert message in done.err


def test_a_dump_is_not_resumed_under_another_selection(tmp_path):
    arguments = ["convert", RECORDS, "-o", tmp_path / "dump", "--split", "1", "--ids", tmp_path / "ids"]
    (tmp_path / "ids").write_text(f"{GOETHE}\n{WEIMAR}")
    first, again = run(*arguments), run(*arguments)
    assert again.err.splitlines()[1:] == first.err.splitlines()
    (tmp_path / "ids").write_text(GOETHE)
    assert "with other options" in run(*arguments).err


def graph(done):
    return rdflib.Graph().parse(data=done.stdout, format="turtle")


def test_export_writes_the_profiles_and_labels_that_convert_writes(store):
    def both(*options):
        arguments = ["--ids", "-", *options]
        commands = (["export", "--store", store], ["convert", RECORDS])
        return [graph(run(*command, *arguments, stdin=ROBBERS)) for command in commands]

    assert_same(*both("--profile", "dnb"))
    exported, converted = both("--profile", "skos")
    assert set(converted) < set(exported)
    assert (None, SKOS.hasTopConcept, None) in exported
    exported, converted = both("--link-labels")
    assert_same(exported, converted)
    assert (
        str(exported.value(rdflib.URIRef(f"https://d-nb.info/gnd/{SCHILLER}"), RDFS.label))
        == "Schiller, Friedrich"
    )


def test_plain_json_from_a_store_names_its_links(store):
    lines = run("export", "--store", store, "--type", "work", "--to", "jsonl").out.splitlines()
    assert [json.loads(line)["firstAuthor"][0]["label"] for line in lines] == [
        "Muster, Anna",
        "Schiller, Friedrich",
    ]
