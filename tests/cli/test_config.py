"""`gnd2rdf.toml` and `--config`."""

import io

import pytest
import rdflib
from rdflib.namespace import DCTERMS, FOAF

import gnd2rdf
from gnd2rdf.cli import COMMANDS
from gnd2rdf.pipeline.config import load_config

from support import ROOT, run

CONFIG = """
base-uri = "https://archive.example/id/"
title = 'Persons of the "town" archive'
description = "Who wrote to the mayor."
publisher = "Town archive"
license = "https://creativecommons.org/licenses/by/4.0/"

[name-codes]
xgeb = "https://archive.example/vocab#birthName"

[fields]
"950 $a" = "https://archive.example/vocab#fonds"
"""
RECORD = r"""=LDR  00000nz  a2200000n  4500
=001  p1
=100  1\$aMuster, Anna
=400  1\$aProbe, Anna$4xgeb
=950  \\$aN 12
"""
DRAFTS = ROOT / "examples/drafts.txt"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "gnd2rdf.toml").write_text(CONFIG)
    (tmp_path / "other.toml").write_text('base-uri = "urn:other:"')
    return tmp_path


def test_the_file_in_the_working_folder_reaches_the_mapping(folder):
    done = run("convert", "-", "--to", "ntriples", stdin=RECORD, cwd=folder)
    assert '<https://archive.example/id/p1> <https://archive.example/vocab#fonds> "N 12"' in done.out
    assert '<https://archive.example/vocab#birthName> "Probe, Anna"' in done.out
    assert "not mapped" not in done.err


@pytest.mark.parametrize(
    ("arguments", "iri"),
    [
        (["convert", "--config", "other.toml"], "<urn:other:p1>"),
        (["--config", "other.toml", "convert"], "<urn:other:p1>"),
        (["convert", "--base-uri", "urn:flag:", "--config", "other.toml"], "<urn:flag:p1>"),
    ],
)
def test_another_file_can_be_named_and_flags_win(folder, arguments, iri):
    assert f"\n{iri} a " in run(*arguments, "-", stdin=RECORD, cwd=folder).out


def test_the_file_and_a_list_of_ids_are_not_read_as_records(folder):
    (folder / "other.toml").unlink()
    (folder / "in.mrk").write_text(RECORD)
    (folder / "ids").write_text("p1\n")
    done = run("convert", ".", "--ids", "ids", "-q", cwd=folder)
    assert (done.returncode, done.err) == (0, "")


def test_the_python_api_reads_it_too(folder, monkeypatch):
    def iris(**options):
        return set(map(str, gnd2rdf.to_graph(io.BytesIO(RECORD.encode()), **options).subjects()))

    monkeypatch.chdir(folder)
    assert "https://archive.example/id/p1" in iris()
    assert "urn:other:p1" in iris(config="other.toml")
    assert "urn:flag:p1" in iris(base_uri="urn:flag:")
    with pytest.warns(UserWarning, match="gives IRIs such as urn:flag123"):
        iris(base_uri="urn:flag")


def test_a_base_uri_that_ends_in_a_letter_gets_a_warning():
    done = run("convert", "-", "-q", "--base-uri", "https://archive.example/id", stdin=RECORD)
    assert done.returncode == 0
    assert "gives IRIs such as https://archive.example/id123; end it in /" in done.err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_reads_the_file(tmp_path, command):
    (tmp_path / "gnd2rdf.toml").write_text('titel = "Persons"')
    done = run(command, cwd=tmp_path)
    assert (done.returncode, done.err) == (
        2,
        'gnd2rdf: gnd2rdf.toml: unknown key "titel"; did you mean "title"?\n',
    )


def test_validate_takes_its_options_from_the_file_and_flags_win(tmp_path):
    (tmp_path / "etc").mkdir()
    assert run("validate", DRAFTS, "-o", tmp_path / "etc/known.csv").returncode == 1
    (tmp_path / "etc/a.toml").write_text('[validate]\nbaseline = "known.csv"')
    assert run("validate", DRAFTS, "--config", "etc/a.toml", cwd=tmp_path).returncode == 0
    (tmp_path / "gnd2rdf.toml").write_text('[validate]\nfail-on = "never"\nlang = "de"')
    german = run("validate", DRAFTS, cwd=tmp_path)
    assert (german.returncode, "Feld 430" in german.out) == (0, True)
    english = run("validate", DRAFTS, "--fail-on", "violation", "--lang", "en", cwd=tmp_path)
    assert (english.returncode, "field 430" in english.out) == (1, True)


def test_a_dump_says_who_publishes_it_and_is_not_resumed_under_another_mapping(folder):
    (folder / "in.mrk").write_text(RECORD)
    arguments = ["convert", "in.mrk", "-o", "dump", "--split", "5"]
    assert run(*arguments, cwd=folder).returncode == 0
    void = rdflib.Graph().parse(folder / "dump/void.ttl")
    dataset = rdflib.URIRef((folder / "dump/void.ttl").as_uri() + "#dataset")
    assert [
        str(void.value(dataset, name)) for name in (DCTERMS.title, DCTERMS.description, DCTERMS.license)
    ] == [
        'Persons of the "town" archive',
        "Who wrote to the mayor.",
        "https://creativecommons.org/licenses/by/4.0/",
    ]
    assert str(void.value(void.value(dataset, DCTERMS.publisher), FOAF.name)) == "Town archive"
    assert "going on after" in run(*arguments, cwd=folder).err
    (folder / "gnd2rdf.toml").write_text(CONFIG.replace("#fonds", "#series"))
    assert "with other options" in run(*arguments, cwd=folder).err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('base_uri = "urn:a:"', 'unknown key "base_uri"; did you mean "base-uri"?'),
        ("jobs = 2", 'unknown key "jobs"; use base-uri, title'),
        ('base-uri = "my records"', "base-uri: .* cannot start an IRI"),
        ('base-uri = "https://d-nb.info/x/"', "base-uri: only DNB"),
        ("title = 1984", "title: needs a text in quotes, not 1984"),
        ('license = "CC BY"', 'license: "CC BY" is no IRI'),
        ('fields = "950"', '"fields" must be a table'),
        ('[fields]\n"950" = "urn:a:b"', '"950" names no subfield'),
        ('[fields]\n"950 $a" = "urn:a:b"\ntitle = "T"', r'"title" stands below \[fields\]'),
        ("[name-codes]\nxgeb = true", r"\[name-codes\] xgeb: needs a text"),
        ('ignore = ["a"]', r"put it below a line \[validate\]"),
        ('[validate]\nfail_on = "never"', r'"fail_on" in \[validate\]; did you mean "fail-on"'),
        ('[validate]\nlang = "fr"', 'lang: there is no "fr"; use en, de'),
        ('[validate]\ncomplete = "yes"', "complete: needs true or false"),
        ("[validate]\nrules = [1]", "rules: needs a text"),
        ("title = Persons", "is not TOML: .*line 1"),
    ],
)
def test_a_bad_key_or_value_is_named(tmp_path, content, message):
    (path := tmp_path / "a.toml").write_text(content)
    with pytest.raises(gnd2rdf.Gnd2RdfError, match=f"a.toml: .*{message}"):
        load_config(path)


def test_the_file_may_come_from_a_windows_editor(tmp_path):
    path = tmp_path / "a.toml"
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="cannot be read"):
        load_config(path)
    for encoding in ("utf-8-sig", "utf-16"):
        path.write_bytes('title = "Köln"\r\n'.encode(encoding))
        assert load_config(path).title == "Köln"
    path.write_bytes('title = "Köln"'.encode("cp1252"))
    with pytest.raises(gnd2rdf.Gnd2RdfError, match="not in UTF-8"):
        load_config(path)


def test_only_comes_from_the_file_too(tmp_path):
    (tmp_path / "gnd2rdf.toml").write_text('[validate]\nonly = ["date-span"]\n')
    rows = run("validate", ROOT / "examples/drafts.txt", "--to", "csv", cwd=tmp_path).out.splitlines()
    assert [",date-span," in row for row in rows] == [False, True]
