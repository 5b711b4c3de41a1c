"""RDF that is only part of a record does not replace the record."""

import pytest

from support import run
from support.stores import GND, content, person, put

GNDO = "https://d-nb.info/standards/elementset/gnd#"
RECORD = person("1-0", "Muster, Anna", "028@ $dAnne$aMuster$4nafr")
SAME_AS = f"<{GND}1-0> <http://www.w3.org/2002/07/owl#sameAs> <http://example.org/anna> .\n"


@pytest.fixture(scope="module")
def lines():
    return run("convert", "-", "--to", "ntriples", stdin=RECORD).out.splitlines(keepends=True)


def test_a_lone_triple_is_named_and_the_rest_is_loaded(tmp_path):
    put(tmp_path, RECORD)
    before = content(tmp_path)[0]
    done = run("load", "-", "--store", tmp_path, stdin=SAME_AS + '<urn:x:a> <urn:x:p> "other" .\n')
    assert done.returncode == 1
    assert f"{GND}1-0: not stored, since these triples are only part of a record" in done.err
    assert "1 added" in done.err and "1 refused" in done.err
    assert content(tmp_path)[0].items() > before.items()


def test_no_start_or_end_of_a_record_replaces_it_in_either_order(tmp_path, lines):
    put(tmp_path / "whole", RECORD)
    whole = content(tmp_path / "whole")[0][GND + "1-0"]
    about = next(number for number, line in enumerate(lines) if line.startswith(f"<{GND}1-0/about>"))
    blank = next(number for number, line in enumerate(lines) if line.startswith("_:"))
    parts = [lines[:2], lines[:about], lines[:blank], lines[3:], [SAME_AS]]
    for number, part in enumerate(map("".join, parts)):
        put(tmp_path / "whole", part)
        put(tmp_path / str(number), part, RECORD)
        assert content(tmp_path / "whole")[0][GND + "1-0"] == whole
        assert content(tmp_path / str(number))[0][GND + "1-0"] == whole


def test_a_stored_fragment_is_not_replaced_without_a_word(tmp_path, lines):
    put(
        tmp_path / "s",
        SAME_AS + '<urn:x:a> <urn:x:p> "one" .\n' + f"<{GND}2-0> a <{GNDO}DifferentiatedPerson> .\n",
    )
    (tmp_path / "in.nt").write_text('<urn:x:a> <urn:x:p> "other" .\n')
    done = run(
        "load", "-", tmp_path / "in.nt", "--store", tmp_path / "s", "-q", stdin=RECORD + person("2-0", "Ganz")
    )
    assert [line.split(": ")[1] for line in done.err.splitlines()] == [f"{GND}1-0", "urn:x:a"]
    assert "replaces the part of a record that was stored, and lacks 1 of its triples" in done.err


def test_a_fragment_that_says_nothing_new_is_unchanged(tmp_path, lines):
    assert put(tmp_path, RECORD, lines[0]) == {"unchanged": 1}


@pytest.mark.parametrize("cut", [1, 7, -2])
def test_a_record_cut_across_two_files_of_one_load_stays_whole(tmp_path, lines, cut):
    (tmp_path / "1.nt").write_text("".join(lines[:cut]))
    (tmp_path / "2.nt").write_text("".join(lines[cut:]))
    assert run("load", tmp_path / "1.nt", tmp_path / "2.nt", "--store", tmp_path / "cut").returncode == 0
    put(tmp_path / "whole", RECORD)
    assert content(tmp_path / "cut") == content(tmp_path / "whole")
