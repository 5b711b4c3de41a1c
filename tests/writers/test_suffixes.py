import gzip

import pytest

from gnd2rdf import Gnd2RdfError, OutputNameWarning, convert
from gnd2rdf.writers.syntaxes import syntax_for

from support import ROOT, run

WORKS = ROOT / "examples/works.txt"


def test_a_suffix_chooses_the_format_and_a_neutral_one_keeps_the_default():
    names = {"a.NT.GZ": "ntriples", "a.nt.tmp": "ntriples", "a.mrc.rdf": "rdfxml", "a.ndjson.xz": "jsonl"}
    names |= dict.fromkeys([None, "-", "a", "a.gz", "a.txt", "a.2026", "a.csv.out", "a.nt/b"], "turtle")
    assert {name: syntax_for(name) for name in names} == names


@pytest.mark.parametrize("name", ["a.csv", "a.html.gz", "a.md", "a.mrc", "a.XLSX", "a.tar.gz"])
def test_a_suffix_of_another_format_gives_a_warning(tmp_path, name):
    with pytest.warns(OutputNameWarning, match=name):
        assert convert(WORKS, tmp_path / name).converted


def test_a_compression_that_is_not_offered_is_refused(tmp_path):
    with pytest.raises(Gnd2RdfError, match=r"a\.nt\.zip: cannot write \.zip"):
        convert(WORKS, tmp_path / "a.nt.zip")


@pytest.mark.parametrize(
    "arguments",
    [
        ["convert", WORKS, "-o", "out.csv"],
        ["convert", WORKS, "--to", "turtle", "-o", "out.xlsx"],
        ["convert", WORKS, "--stats", "out.csv"],
        ["query", "SELECT * { ?s ?p ?o }", WORKS, "-o", "out.xlsx"],
        ["query", "SELECT * { ?s ?p ?o }", WORKS, "-o", "out.html"],
        ["validate", WORKS, "-o", "out.tsv"],
        ["search", "Faust", WORKS, "-o", "out.ttl"],
        ["explain", WORKS, "-o", "out.ttl"],
        ["diff", WORKS, WORKS, "-o", "out.ttl"],
        ["shapes", "-o", "out.csv"],
    ],
    ids=lambda arguments: f"{arguments[0]} {arguments[-1]}",
)
def test_no_command_fills_a_file_with_another_format_without_a_word(tmp_path, arguments):
    done = run(*arguments, cwd=tmp_path)
    assert done.returncode == 0 and (tmp_path / arguments[-1]).exists()
    assert done.err.count(f"gnd2rdf: warning: {arguments[-1]}: ") == 1


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        (["query", "SELECT ?s { ?s ?p ?o }", WORKS, "-o", "out.json.gz"], b"{"),
        (["validate", WORKS, "-o", "out.csv.gz"], b"record,"),
        (["search", "Faust", WORKS, "-o", "out.json.gz"], b"["),
        (["explain", WORKS, "-o", "out.csv.gz"], b"record,"),
        (["diff", WORKS, WORKS, "-o", "out.csv.gz"], b"record,"),
        (["shapes", "-o", "out.ttl.gz"], b"@prefix"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_every_command_compresses_by_suffix(tmp_path, arguments, start):
    assert run(*arguments, cwd=tmp_path).returncode == 0
    content = gzip.decompress((tmp_path / arguments[-1]).read_bytes())
    assert start in content[:2000]
