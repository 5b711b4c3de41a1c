import csv
import gzip
import io
import json
import lzma
import re
import zipfile

import pytest

from gnd2rdf.api.resolving import resolve
from gnd2rdf.errors import Gnd2RdfError

from support import SHARED, needs_shared, run
from support import stale_ids as ids

LETTER = f'<p><persName ref="gnd:{ids.OLD_ANNA}">=Anna\x1b[2J</persName></p>\n'


def test_the_reports_and_the_status(gnd, tmp_path):
    listed = [ids.OTTO, *[ids.OLD_ANNA] * 7, ids.DELETED, ids.SPLIT, ids.MISTYPED, ids.UNKNOWN]
    (tmp_path / "ids.txt").write_text("\n".join(listed))
    (tmp_path / "letter.xml").write_text(LETTER)

    def command(*options):
        return run("resolve", "letter.xml", "ids.txt", "--store", gnd, *options, cwd=tmp_path)

    done = command("--stats", "stats.json")
    assert done.returncode == 1 and "\x1b" not in done.out
    assert f"ids.txt:2: {ids.OLD_ANNA} was merged into {ids.ANNA}" in done.out
    assert re.findall(r"ids.txt:(\d+)", done.out) == ["2", "3", "4", "5", "9", "10", "11", "12"]
    assert "and 3 more" in done.out
    assert "13 ids in 2 files: 1 current, 8 merged, 1 split, 1 deleted, 1 invalid, 1 unknown" in done.err
    assert json.loads((tmp_path / "stats.json").read_text())["ids"]["merged"] == 8
    assert command("-o", "out.csv").returncode == 1
    rows = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text())))
    objects = json.loads(command("--to", "json").out)
    assert [row["id"] for row in rows] == [one["id"] for one in objects] == [ids.OLD_ANNA, *listed]
    assert list(rows[0]) == list(objects[0])
    assert (rows[0]["name"], objects[0]["name"]) == ("'=Anna\\x1b[2J", "=Anna\x1b[2J")
    assert (rows[9]["date"], rows[10]["parts"]) == ("2024-03-01", f"{ids.ANNA} {ids.OTTO}")
    wanted = [ids.OLD_ANNA, ids.ANNA, ids.OTTO, ids.DELETED, ids.SPLIT, ids.UNKNOWN]
    assert command("--to", "ids").out.split() == wanted


def test_an_unknown_id_is_a_fault_only_in_a_complete_store(gnd):
    text = f"{ids.OTTO}\n{ids.UNKNOWN}\n"
    assert run("resolve", "-", "--store", gnd, stdin=text).returncode == 0
    assert run("resolve", "-", "--store", gnd, "--complete", stdin=text).returncode == 1
    assert (
        f'"{ids.OTTO}%20" does not have the form'
        in run("resolve", "-", stdin=f"d-nb.info/gnd/{ids.OTTO}%20").out
    )
    done = run("resolve", "-", "--to", "ids", stdin=text + ids.MISTYPED)
    assert (done.returncode, done.out) == (1, text) and "without --store" in done.err


def test_the_copy_of_a_folder_is_whole_and_can_be_made_again(gnd, tmp_path):
    files = {"a.xml": LETTER.encode(), "1901/b.xml.gz": gzip.compress(LETTER.encode()), "c.png": b"\x89PNG\0"}
    for name, data in files.items():
        (tmp_path / "letters" / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / "letters" / name).write_bytes(data)
    copy = tmp_path / "letters/new"
    for _ in range(2):
        done = run("resolve", tmp_path / "letters", "--store", gnd, "--update", copy)
        assert done.returncode == 1 and "2 merged ids replaced" in done.err and "c.png: skipped" in done.err
    updated = LETTER.replace(ids.OLD_ANNA, ids.ANNA).encode()
    assert (copy / "a.xml").read_bytes() == gzip.decompress((copy / "1901/b.xml.gz").read_bytes()) == updated
    assert (copy / "c.png").read_bytes() == files["c.png"]
    assert {name: (tmp_path / "letters" / name).read_bytes() for name in files} == files


def test_no_copy_replaces_an_input_or_other_data(gnd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sub").mkdir()
    files = {"a.xml": LETTER, "b.xml": "<p>Another letter</p>", "sub/a.xml": LETTER}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    for source, update, cause in [
        ("a.xml", "a.xml", "is an input"),
        ("a.xml", ".", "is an input"),
        ("sub", "sub", "is an input"),
        ("a.xml", "b.xml", "no earlier copy"),
        ("sub", "b.xml", "is no folder"),
        (["a.xml", "sub/a.xml"], "new", "two outputs"),
        ("a.xml", gnd / "records.sqlite", "lies in the store"),
    ]:
        with pytest.raises(Gnd2RdfError, match=cause):
            resolve(source, gnd, update=update)
    assert {name: (tmp_path / name).read_text() for name in files} == files
    assert run("resolve", "a.xml", "--store", gnd, "--update", "b.xml", "--force").returncode == 1
    assert ids.ANNA in (tmp_path / "b.xml").read_text()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.4 gnd/1500000019", "a PDF document"),
        (b"\x00\x01\x02 gnd/1500000019", "binary data"),
        (b"502 Bad Gateway", "an HTTP error"),
        (b'<OAI-PMH><error code="badVerb"/></OAI-PMH>', "badVerb"),
        (gzip.compress(LETTER.encode() * 50)[:-12], "cut off"),
    ],
    ids=range(6),
)
def test_what_cannot_be_searched_is_refused_and_gets_no_copy(gnd, tmp_path, data, cause):
    with pytest.raises(Gnd2RdfError, match=cause):
        resolve(io.BytesIO(data), gnd, update=tmp_path / "out")
    assert not list(tmp_path.iterdir())


def test_in_a_folder_a_file_without_the_column_is_searched_as_text(tmp_path):
    (tmp_path / "a.csv").write_text(f"Norm\n{ids.ANNA}\n")
    (tmp_path / "notes.txt").write_text(f"Still to be checked: gnd/{ids.OTTO}\n" + "." * 200 + "\0")
    with pytest.warns(UserWarning, match='notes.txt: read as text.*no column is called "Norm"'):
        assert [one.id for one in resolve(tmp_path, column="Norm")] == [ids.ANNA, ids.OTTO]
    with pytest.raises(Gnd2RdfError, match='no column is called "Norm"'):
        resolve(tmp_path / "notes.txt", column="Norm")


def test_an_archive_is_searched_but_not_copied(gnd, tmp_path):
    with zipfile.ZipFile(tmp_path / "letters.zip", "w") as archive:
        archive.writestr("a.xml", LETTER)
    (one,) = resolve(tmp_path / "letters.zip", gnd)
    assert one.file.endswith("letters.zip/a.xml") and one.status == "merged"
    with pytest.raises(Gnd2RdfError, match="unpack it first"):
        resolve(tmp_path / "letters.zip", gnd, update=tmp_path / "new.zip")


@needs_shared
@pytest.mark.filterwarnings("ignore:.*holds no GND id")
@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("titles/dnb-2026.xml.xz", rb"\(DE-588\)([0-9X-]+)"),
        ("titles/dnb-1000.pica.xz", rb"\x1fAgnd\x1f0([0-9X-]+)"),
        ("titles/k10plus-winibw.txt.xz", rb"ID: gnd/([0-9X-]+)"),
        ("titles/hbz-alma.xml", rb"(?:\(DE-588\)|d-nb.info/gnd/)([0-9X-]+)"),
        ("titles/slsp-sru.xml", rb"\(DE-588\)([0-9X-]+)"),
        ("lists/cmif-wieland.xml.xz", rb"d-nb.info/gnd/([\w-]+)"),
        ("lists/tillich-listperson.xml.xz", rb"d-nb.info/gnd/([\w-]+)"),
        ("lists/oeml-beacon.txt.xz", rb"d-nb.info/gnd/([\w%-]+)"),
        ("lists/dnblab-titles.csv", rb"\(DE-588\)([0-9X-]+)"),
    ],
)
def test_real_files_have_the_ids_that_a_pattern_finds_and_are_copied_as_they_are(
    gnd, tmp_path, name, pattern
):
    path = SHARED / "user-files" / name
    data = lzma.decompress(path.read_bytes()) if name.endswith(".xz") else path.read_bytes()
    report = resolve(path, gnd, update=tmp_path / "copy")
    assert [one.id for one in report] == [found.decode() for found in re.findall(pattern, data)]
    assert report.replaced or (tmp_path / "copy").read_bytes() == data
