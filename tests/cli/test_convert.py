"""`gnd2rdf convert` as a user runs it."""

import bz2
import gzip
import json
import lzma
import os
import pty
import resource
import subprocess

import pyoxigraph
import pytest
import rdflib

from gnd2rdf.pipeline.settings import PROFILES

from support import COMMAND, ROOT, run
from support.graphs import assert_same, marc_records

EXAMPLES = [ROOT / "examples" / name for name in ("works.txt", "records.xml", "drafts.txt")]
AWKWARD = (
    '130 Ein "Zitat" \\ <b>&amp;</b> ]]> 😀\n430 a\u00a0b$4x y\n065 12.1*\n670 $uhttp://x.org/?a=1&b=<2>\n'
)
FORMATS = {"ttl": "turtle", "nt": "nt", "nq": "nquads", "jsonld": "json-ld", "rdf": "xml"}
DAMAGED = b"002@ \x1f0Ts1\x1e041A \x1faDrama\x1e\n0!3@ \x1f0123\x1e\n002@ \x1f0Ts1\x1e041A \x1faKlassik\x1e\n"


def by_rdflib(path, name):
    dataset, union = rdflib.Dataset(), rdflib.Graph()
    dataset.parse(path, format=name)
    for subject, predicate, value, _ in dataset.quads():
        # Oxigraph lower-cases language tags.
        if getattr(value, "language", None):
            value = rdflib.Literal(str(value), lang=value.language.lower())
        union.add((subject, predicate, value))
    return union


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("profile", PROFILES)
def test_rdflib_and_a_strict_parser_read_every_format_to_one_graph(tmp_path, profile):
    graphs = []
    for suffix, name in FORMATS.items():
        path = tmp_path / f"out.{suffix}"
        assert run("convert", *EXAMPLES, "-", "--profile", profile, "-o", path, stdin=AWKWARD).returncode == 0
        strict = "".join(f"{quad.triple} .\n" for quad in pyoxigraph.parse(path=path))
        graphs += [by_rdflib(path, name), rdflib.Graph().parse(data=strict, format="nt")]
    assert len(graphs[0]) > 50
    for graph in graphs[1:]:
        assert_same(graph, graphs[0])


def test_nquads_has_a_graph_per_record():
    quads = list(
        pyoxigraph.parse(run("convert", EXAMPLES[0], "--to", "nquads").stdout, pyoxigraph.RdfFormat.N_QUADS)
    )
    records = {quad.subject for quad in quads if quad.predicate.value.endswith("#gndIdentifier")}
    assert len(records) == 3
    assert {quad.graph_name for quad in quads} == records


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_the_name_sets_format_and_compression_and_runs_repeat(tmp_path, suffix, module):
    paths = [tmp_path / f"{number}.jsonld.{suffix}" for number in range(2)]
    for number, path in enumerate(paths):
        run("convert", *EXAMPLES, "-o", path, env={**os.environ, "PYTHONHASHSEED": str(number)})
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert module.decompress(paths[0].read_bytes()) == run("convert", *EXAMPLES, "--to", "jsonld").stdout


def test_two_versions_of_a_record_share_no_blank_node():
    outputs = [
        run("convert", "-", "--to", "ntriples", stdin=f"035 gnd/1-2\n130 {title}\n").out for title in "AB"
    ]
    first, second = ({word for word in out.split() if word.startswith("_:")} for out in outputs)
    assert first
    assert first.isdisjoint(second)


def test_a_damaged_record_is_named_and_the_rest_converted(tmp_path):
    done = run("convert", "-", "--rejects", tmp_path / "rejects", stdin=DAMAGED)
    assert done.returncode == 1
    assert '"Drama"' in done.out
    assert '"Klassik"' in done.out
    assert ':2: "0!3@" is not a PICA+ tag' in done.err
    assert (tmp_path / "rejects").read_bytes() == b"0!3@ \x1f0123\x1e\n"


def test_strict_stops_and_leaves_the_existing_file(tmp_path):
    (target := tmp_path / "out.ttl").write_text("before")
    assert run("convert", "-", "--strict", "-o", target, stdin=DAMAGED).returncode == 1
    assert target.read_text() == "before"
    assert list(tmp_path.iterdir()) == [target]


def test_the_statistics_count_everything(tmp_path):
    records = "002@ $0Aa\n021A $aEin Buch\n\n002@ $0Tu1\n022A $aFaust$qx\n050C $aintern\n099Z $ay\n099Z $az\n"
    done = run("convert", "-", "--stats", tmp_path / "stats.json", "--to", "ntriples", stdin=records)
    assert done.returncode == 0
    assert json.loads((tmp_path / "stats.json").read_text()) == {
        "read": 2,
        "converted": 1,
        "skipped": 1,
        "damaged": 0,
        "triples": done.out.count("\n"),
        "skipped_by_reason": {"title record": 1},
        "read_as": {"PICA+": 1},
        "unmapped": {"099Z": 2, "022A $q": 1},
        "left_out": {"050C": 1},
    }
    assert "not mapped: 2 × 099Z, 1 × 022A $q" in done.err


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        ([EXAMPLES[0], "missing.mrc"], "", "missing.mrc: no such file"),
        (["-"], "002@ $0Aa\n021A $aEin Buch\n", "only 1 × title record"),
        (["-"], "<urn:a> <urn:b> <urn:c> .\n", "is RDF already"),
        ([EXAMPLES[0], "-o", "no/folder.ttl"], "", "cannot write there"),
        ([EXAMPLES[0], "--base-uri", "https://d-nb.info/x/"], "", "only DNB"),
        ([EXAMPLES[0], "--base-uri", "my records"], "", "cannot start an IRI"),
    ],
)
def test_what_cannot_run_gets_one_line_and_status_2(tmp_path, arguments, stdin, message):
    done = run("convert", *arguments, stdin=stdin, cwd=tmp_path)
    assert (done.returncode, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err


def test_an_input_is_never_overwritten(tmp_path):
    (path := tmp_path / "records.xml").write_bytes(marc_records(1))
    assert run("convert", path, "-o", path).returncode == 2
    assert path.read_bytes() == marc_records(1)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_quietly(tmp_path, jobs):
    (path := tmp_path / "records.xml").write_bytes(marc_records(20_000))
    command = [COMMAND, "convert", path, "--jobs", jobs]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_full_disk_is_named_and_leaves_no_file(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    done = run("convert", "-", "-o", tmp_path / "out.nt", stdin=marc_records(500), preexec_fn=limit)
    assert done.returncode == 2
    assert "out.nt: File too large; free some space" in done.err
    assert not list(tmp_path.iterdir())


def test_the_progress_bar_shows_on_a_terminal_only(tmp_path):
    (path := tmp_path / "records.xml").write_bytes(marc_records(10_000))
    arguments = ["convert", path, "-o", tmp_path / "out.nt", "--jobs", "1"]
    assert run(*arguments).err.count("\n") == 1
    screen, terminal = pty.openpty()
    with subprocess.Popen([COMMAND, *arguments], stderr=terminal, env={**os.environ, "TERM": "xterm"}):
        os.close(terminal)
        shown = b""
        while b"skipped" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert b"%" in shown
