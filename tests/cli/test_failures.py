"""Closed pipes and streams, crashes, and control characters: the status is true, and no traceback shows."""

import json
import os
import pty
import subprocess
from contextlib import suppress
from xml.etree import ElementTree

import pytest

from support import COMMAND, ROOT, run

WORKS = ROOT / "examples/works.txt"
DAMAGED_AND_FAULTY = "130 Egmont\n43O Egmond\n\n130 Faust\n430 Doktor Faust$4pseu\n"
TRICKY = (
    "<https://d-nb.info/gnd/4099339-5> a <https://d-nb.info/standards/elementset/gnd#Work> ;"
    r" <https://d-nb.info/standards/elementset/gnd#preferredNameForTheWork>"
    r' "Faust\u001B[2J\u009B\u202E\uFFFF" .'
)


def into_closed_pipe(stream, *arguments, cwd):
    """The status and the other stream of a command whose reader has already left."""
    (cwd / "in.txt").write_text(DAMAGED_AND_FAULTY)
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: writing_end}
    done = subprocess.run([COMMAND, *arguments], cwd=cwd, text=True, **streams)
    os.close(writing_end)
    return done.returncode, done.stderr if stream == "stdout" else done.stdout


def test_the_work_goes_on_without_standard_error(tmp_path):
    assert into_closed_pipe("stderr", "load", "in.txt", "--store", "gnd", cwd=tmp_path)[0] == 1
    assert "Faust" in run("export", "--store", tmp_path / "gnd").out
    assert into_closed_pipe("stderr", "convert", WORKS, "-o", "out.nt", cwd=tmp_path)[0] == 0
    assert "Die Räuber" in (tmp_path / "out.nt").read_text()
    assert into_closed_pipe("stderr", "convert", "missing", cwd=tmp_path)[0] == 2


@pytest.mark.parametrize("arguments", [["convert", WORKS, "-o", "/dev/stdout"], ["rules"], ["--help"]])
def test_a_command_that_only_prints_ends_quietly(tmp_path, arguments):
    assert into_closed_pipe("stdout", *arguments, cwd=tmp_path) == (0, "")


@pytest.mark.parametrize(
    "arguments",
    [
        ["validate", "in.txt", "--to", "csv"],
        ["diff", WORKS, ROOT / "examples/drafts.txt"],
        ["convert", WORKS, "--validate"],
        ["convert", WORKS, "--stats", "stats.json"],
        ["convert", WORKS, "-o", "out.nt", "--stats", "-"],
    ],
)
def test_a_command_with_more_to_do_does_not_claim_success(tmp_path, arguments):
    status, said = into_closed_pipe("stdout", *arguments, cwd=tmp_path)
    assert status == 2
    assert "standard output was closed" in said


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("convert works.txt -o out.nt >&- <&-", 0, "3 records read"),
        ("convert works.txt -o out.nt 2>&-", 0, ""),
        ("convert works.txt >&-", 2, "standard output: it is closed"),
        ("convert works.txt > /dev/full", 2, "standard output: No space left on device; free some space"),
        ("--version > /dev/full", 2, "No space left"),
        ("convert - <&-", 2, "standard input is closed"),
        ("convert works.txt -o loop", 2, "loop: cannot write there: Too many levels"),
        ("convert works.txt --stats loop/stats", 2, "loop/stats: cannot write there"),
        ("convert works.txt -o ''", 2, "the name of an output is empty"),
        ("convert works.txt -o /dev/fd/9", 2, "/dev/fd/9: Bad file descriptor"),
        ("convert works.txt -o >(true) --rejects >(true) --split 1", 2, "--split needs a folder"),
    ],
)
def test_odd_streams_and_paths_get_a_message(tmp_path, line, status, message):
    (tmp_path / "works.txt").symlink_to(WORKS)
    (tmp_path / "loop").symlink_to("loop")
    done = subprocess.run(["bash", "-c", f"'{COMMAND}' {line}"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout, "internal error" in done.stderr) == (status, "", False)
    assert message in done.stderr
    assert (tmp_path / "out.nt").exists() == (status == 0)


def with_fault(folder, code):
    """An environment in which each Python process, a worker too, runs this code first."""
    (folder / "fault").mkdir(exist_ok=True)
    (folder / "fault/sitecustomize.py").write_text(code)
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [folder / "fault", ROOT]))}


def run_faulty(code, *arguments, folder, stdin="", **variables):
    environment = with_fault(folder, code) | variables
    command = [COMMAND, *arguments]
    return subprocess.run(command, input=stdin, env=environment, cwd=folder, capture_output=True, text=True)


def test_a_crash_is_one_line_with_status_2(tmp_path):
    code = "from gnd2rdf.pipeline import runner\nrunner.run = lambda *_: 1 / 0"
    done = run_faulty(code, "convert", WORKS, "-o", "out.nt", folder=tmp_path)
    assert (done.returncode, done.stderr.count("\n"), (tmp_path / "out.nt").exists()) == (2, 1, False)
    assert "internal error (ZeroDivisionError in gnd2rdf." in done.stderr
    debug = run_faulty(code, "convert", WORKS, folder=tmp_path, GND2RDF_DEBUG="1")
    assert (debug.returncode, "Traceback" in debug.stderr) == (2, True)


# One record fails in the mapping, and another gets triples that no work can handle.
FAULTY_MAPPING = """
from gnd2rdf import mapping
describe = mapping.describe
def faulty(authority, options):
    description = describe(authority, options)
    if authority.preferred_name.text == "Stella":
        description.nodes[f"<{description.iri}>"].append(None)
    return [][0] if authority.preferred_name.text == "Clavigo" else description
mapping.describe = faulty
"""


@pytest.mark.parametrize(
    "command", [["convert"], ["validate", "--fail-on", "never"], ["load", "--store", "gnd"]]
)
def test_an_exception_on_one_record_skips_only_that_record(tmp_path, command):
    records = "".join(f"130 {title}\n\n" for title in ("Egmont", "Clavigo", "Stella", "Faust"))
    options = ["--rejects", "rejects", "--stats", "stats.json"]
    done = run_faulty(FAULTY_MAPPING, *command, "-", *options, stdin=records, folder=tmp_path)
    assert done.returncode == 1
    assert "<stdin>:3: skipped for an internal error (IndexError" in done.stderr
    assert "<stdin>:5: skipped for an internal error (TypeError" in done.stderr
    assert (tmp_path / "rejects").read_text() == "130 Clavigo\n\n130 Stella\n\n"
    stats = json.loads((tmp_path / "stats.json").read_text())
    assert (stats["converted"], stats["damaged"], stats["read_as"]) == (2, 2, {"PICA3": 2})
    if command == ["convert"]:
        assert done.stdout == run("convert", "-", stdin="130 Egmont\n\n130 Faust\n").out


def test_pipes_get_utf8_whatever_the_locale(tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert "ä" in run("rules", "--lang", "de", env=environment).stdout.decode()
    assert "Гёте: no such file" in run("convert", "Гёте", env=environment, cwd=tmp_path).stderr.decode()


def test_gzip_works_without_isal_and_says_so(tmp_path):
    environment = with_fault(tmp_path, "import sys\nsys.modules['isal'] = None")
    done = run("convert", WORKS, "-o", "out.nt.gz", env=environment, cwd=tmp_path)
    assert "isal is not installed" in done.err
    assert run("load", "out.nt.gz", "--store", "gnd", env=environment, cwd=tmp_path).returncode == 0
    assert "Die Räuber" in run("export", "--store", tmp_path / "gnd").out


@pytest.fixture(scope="module")
def tricky_store(tmp_path_factory):
    path = tmp_path_factory.mktemp("controls") / "gnd"
    assert run("load", "-", "--store", path, stdin=TRICKY).returncode == 0
    return path


def test_control_characters_leave_rdfxml_well_formed(tricky_store):
    document = ElementTree.fromstring(run("export", "--store", tricky_store, "--to", "rdfxml").stdout)
    assert "Faust\\x1b[2J\x9b\u202e\\uffff" in document.itertext()


@pytest.mark.parametrize(
    "arguments",
    [
        ["export", "--store", "gnd"],
        ["export", "--store", "gnd", "--to", "jsonld", "-o", "/dev/stdout"],
        ["query", "SELECT * { ?s ?p ?o }", "--store", "gnd", "--to", "csv"],
        ["search", "Faust", "--store", "gnd", "--to", "json"],
        ["diff", "gnd", WORKS],
        ["explain", "-"],
        ["convert", "Faust\x1b[2J\x9b\u202e"],
    ],
)
def test_control_characters_never_reach_a_terminal(tricky_store, arguments):
    screen, terminal = pty.openpty()
    shown = b""
    streams = {"stdin": subprocess.PIPE, "stdout": terminal, "stderr": terminal}
    with subprocess.Popen([COMMAND, *arguments], cwd=tricky_store.parent, **streams) as process:
        os.close(terminal)
        process.stdin.write("130 Faust\u202e\n".encode())
        process.stdin.close()
        with suppress(OSError):
            while chunk := os.read(screen, 65536):
                shown += chunk
    os.close(screen)
    assert "Faust\\" in shown.decode()
    assert [code for code in ("\x1b[2J", "\x9b", "\u202e") if code in shown.decode()] == []
