"""No output replaces an input, another output or a file of records, in any command."""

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
        ("load in --store new --rejects in/below/a.txt", "holds authority or title records"),
        ("diff in list -o in/below/a.txt", "is read with the folder in"),
        ("convert - -o outside.txt < outside.txt", "<stdin>: is an input"),
        ("convert /dev/stdin --stats outside.txt < outside.txt", "is an input"),
        ("convert outside.txt >> outside.txt", "is an input"),
        ("convert in --ids list -o list", "list: is an input"),
        ("convert in -o gnd2rdf.toml --to turtle", "gnd2rdf.toml: is an input"),
        ("search --csv names.csv --column Name in >> names.csv", "names.csv: is an input"),
        ("convert outside.txt -o outside.txt --force", "is an input"),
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


TITLE = "=LDR  00000nam a2200000 c 4500\n=001  t1\n=245  10$aEgmont\n"
HELD = {
    "typed.txt": RECORD.encode(),
    "records.xml.gz": gzip.compress((ROOT / "examples/records.xml").read_bytes()),
    "pica.dat": b"003@ \x1f0040993396\x1e002@ \x1f0Tu1\x1e022A \x1faEgmont\x1e\n",
    "titles.mrk": TITLE.encode(),
    "partly-damaged.txt": b"0!3@ $0444\n\n003@ $0040993396\n002@ $0Tu1\n022A $aEgmont\n",
}


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("typed.txt", "convert --rejects"),
        ("records.xml.gz", "convert -o"),
        ("pica.dat", "convert --stats"),
        ("titles.mrk", "validate -o"),
        ("partly-damaged.txt", "load --store new --rejects"),
        ("typed.txt", "explain -o"),
        ("typed.txt", "search Egmont -o"),
        ("typed.txt", "query 'ASK {}' -o"),
    ],
)
def test_an_option_whose_value_was_forgotten_destroys_no_records(folder, name, line):
    (folder / name).write_bytes(HELD[name])
    done = shell(f"{line} {name} outside.txt", folder)
    assert (done.returncode, (folder / name).read_bytes()) == (2, HELD[name])
    assert f"{name}: holds authority or title records" in done.stderr and "--force" in done.stderr
    assert shell(f"{line} {name} outside.txt --force", folder).returncode < 2
    assert (folder / name).read_bytes() != HELD[name]


@pytest.mark.parametrize(("name", "start"), [("persons.csv", b"id;Name\n"), ("persons.xlsx", b"PK\x03\x04")])
def test_a_report_does_not_replace_a_spreadsheet(folder, name, start):
    (folder / name).write_bytes(start + b"1;Muster, Anna\n")
    for command in "validate", "search Egmont":
        done = shell(f"{command} -o {name} outside.txt", folder)
        assert (done.returncode, (folder / name).read_bytes().startswith(start)) == (2, True)
        assert "--force" in done.stderr


def test_a_report_does_not_replace_records_that_are_held_as_rdf(folder):
    run("convert", "in", "-o", "a.ttl", cwd=folder)
    before = contents(folder)
    for line in ("validate -o a.ttl outside.txt", "load --store new --rejects a.ttl outside.txt"):
        assert "a.ttl: holds authority records as RDF" in shell(line, folder).stderr
    assert contents(folder) == before


@pytest.mark.parametrize(
    "line",
    [
        "convert in -o out.jsonl --stats in/stats.json --rejects in/rejects",
        "validate in -o in/r.csv -o in/r.html -o in/r.txt -o in/r.json -o in/r.xml -o r.ttl --fail-on never",
        "validate in --rules all -o in/r.ids --to ids --fail-on never",
        "explain in -o in/explained.txt",
        "explain in -o in/explained.csv",
        "diff in/faulty.txt outside.txt -o changes.txt",
        "diff in/faulty.txt outside.txt -o changes.csv",
        "fix in/faulty.txt --rules all --log in/changes.csv",
        "search Egmont in -o in/hits.csv.gz",
        "search --csv names.csv --column Name outside.txt -o matched.csv",
        "query 'SELECT ?preferredName { ?s gndo:preferredName ?preferredName }' in -o rows.csv",
    ],
)
def test_a_command_runs_again_over_its_own_output(folder, line):
    (folder / "in/faulty.txt").write_text("035 gnd/4099190-8\n130 Egmont\n430 E.$4pseu\n")
    (folder / "in/damaged.plain").write_text("003@ $0040993396\n002@ $0Tu1\n022A $aStella\n\n0!3@ $0444\n")
    first, again = shell(line, folder), shell(line, folder)
    assert first.returncode == again.returncode < 2, again.stderr


def test_rejects_that_look_sound_on_their_own_are_replaced(folder):
    record = "003@ $0{}\n002@ $0Tu1\n022A $aDie Räuber\n\n"
    mixed = b"".join(record.format(n).encode("latin-1" if n == 3 else "utf-8") for n in range(9))
    (folder / "mixed.plain").write_bytes(mixed)
    for _ in range(2):
        assert shell("convert mixed.plain --encoding utf-8 --rejects bad", folder).returncode == 1
        assert b"R\xe4uber" in (folder / "bad").read_bytes()


def test_a_table_is_matched_in_place(folder):
    assert shell("search --csv names.csv --column Name in -o names.csv", folder).returncode == 0
    assert (folder / "names.csv").read_text().splitlines()[1].startswith("Egmont,4099339-5")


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
