"""No output replaces an input or another output, in any command."""

import gzip
import shutil
import subprocess

import pytest

from support import COMMAND, ROOT, run

RECORD = "035 gnd/4099339-5\n130 Egmont\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in/below").mkdir(parents=True)
    (tmp_path / "in/below/a.txt").write_text(RECORD)
    (tmp_path / "outside.txt").write_text(RECORD)
    (tmp_path / "in/link.txt").symlink_to(tmp_path / "outside.txt")
    (tmp_path / "alias").symlink_to(tmp_path / "in/below/a.txt")
    (tmp_path / "list").write_text("4099339-5\n")
    (tmp_path / "names.csv").write_text("Name\nEgmont\n")
    (tmp_path / "gnd2rdf.toml").write_text('title = "Plays"\n')
    return tmp_path


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    path = tmp_path_factory.mktemp("overwriting") / "gnd"
    assert run("load", ROOT / "examples/works.txt", "--store", path).returncode == 0
    return path


def shell(line, folder):
    done = subprocess.run(["bash", "-c", f"'{COMMAND}' {line}"], cwd=folder, capture_output=True, text=True)
    assert "internal error" not in done.stderr
    return done


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("convert in -o in/below/a.txt", "is read with the folder in"),
        ("convert in -o alias", "is read with the folder in"),
        ("validate in -o outside.txt", "is read with the folder in"),
        ("load in --store new --rejects in/below/a.txt", "is read with the folder in"),
        ("diff in list -o in/below/a.txt", "is read with the folder in"),
        ("convert - -o outside.txt < outside.txt", "<stdin>: is an input"),
        ("convert /dev/stdin --stats outside.txt < outside.txt", "is an input"),
        ("convert outside.txt >> outside.txt", "is an input"),
        ("convert in --ids list -o list", "list: is an input"),
        ("convert in -o gnd2rdf.toml --to turtle", "gnd2rdf.toml: is an input"),
        ("search --csv names.csv --column Name in -o names.csv", "names.csv: is an input"),
        ("convert in -o new --stats ./new", "two outputs"),
        ("validate in --rejects new --stats in/../new", "two outputs"),
        ("convert in --stats list >> list", "two outputs"),
        ("convert in -o dump --split 1 --rejects dump/void.ttl", "is a file of the dump"),
        ("load in --store new --rejects new/records.sqlite", "lies in the store"),
    ],
)
def test_what_would_destroy_something_is_refused(folder, line, message):
    before = contents(folder)
    done = shell(line, folder)
    assert (done.returncode, contents(folder)) == (2, before)
    assert message in done.stderr


@pytest.mark.parametrize("command", [["export", "--store", "gnd"], ["shapes"]])
def test_nothing_is_written_into_a_store(loaded, command):
    before = (loaded / "gnd2rdf-store.json").read_bytes()
    done = run(*command, "-o", "gnd/gnd2rdf-store.json", cwd=loaded.parent)
    assert (done.returncode, (loaded / "gnd2rdf-store.json").read_bytes()) == (2, before)
    assert "lies in the store" in done.err


def test_a_store_as_input_gets_a_pointer(loaded):
    assert f"give it as --store {loaded}" in run("search", "Faust", loaded).err
    done = run("convert", loaded)
    assert (done.returncode, done.out) == (2, "")
    assert f"gnd2rdf export --store {loaded}" in done.err


def test_a_run_does_not_read_what_it_writes_into_its_input_folder(folder, loaded):
    for line in ("convert in -o in/all.ttl", "convert in -o in/all.ttl", "convert in > in/all.ttl"):
        done = shell(line, folder)
        assert (done.returncode, done.stderr.count("\n")) == (0, 1), done.stderr
    assert "Egmont" in (folder / "in/all.ttl").read_text()
    # For validate, that RDF is input.
    assert run("validate", "in", "-o", "in/all.ttl", cwd=folder).returncode == 2
    shutil.copytree(loaded, folder / "in/gnd")
    done = run("load", "in", "--store", "in/gnd", cwd=folder)
    assert (done.returncode, "in/gnd" in done.err) == (0, False)
    done = run("convert", "in", cwd=folder)
    assert (done.returncode, done.err.count("in/gnd")) == (0, 1)
    assert "in/gnd: is a store, and was passed over" in done.err


@pytest.mark.parametrize("dump", ["in/dump", "in"])
def test_a_dump_inside_the_input_folder_resumes(folder, dump):
    arguments = ["convert", "in", "-o", dump, "--split", "1"]
    first = run(*arguments, cwd=folder)
    whole = contents(folder)
    (folder / dump / "part-00002.nt.gz").unlink()
    again = run(*arguments, cwd=folder)
    assert (again.returncode, contents(folder)) == (0, whole)
    assert again.err == f"{dump}: going on after part-00001.nt.gz\n{first.err}"


@pytest.mark.parametrize(
    ("name", "number"), [("/dev/stdout", 1), ("/dev/fd/1", 1), ("/dev/fd/7", 7), ("out", 1)]
)
def test_a_descriptor_is_written_to_and_not_replaced(folder, name, number):
    (folder / "out").symlink_to("/dev/stdout")
    (folder / "log").write_text("before\n")
    assert shell(f"convert outside.txt -o {name} {number}>> log", folder).returncode == 0
    assert (folder / "log").read_text() == "before\n" + run("convert", folder / "outside.txt").out


def test_devices_and_pipes_may_take_several_outputs(folder):
    (folder / "rejects.gz").symlink_to("/dev/stdout")
    arguments = ["-o", "/dev/null", "--stats", "/dev/null", "--rejects", "rejects.gz"]
    done = run("convert", "in", *arguments, cwd=folder)
    assert (done.returncode, gzip.decompress(done.stdout)) == (0, b"")
