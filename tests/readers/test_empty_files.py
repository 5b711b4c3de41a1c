"""What a failed export leaves is damage, and MAB2 is named for what it is."""

import gzip
import io
import zipfile

import pytest

import gnd2rdf
from gnd2rdf import readers
from gnd2rdf.errors import DamagedRecordWarning, InputError
from gnd2rdf.model.records import Damage, Notice

from support import run


def zipped(**members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b" \r\n\t\n",
        b"\xef\xbb\xbf",
        "\r\n".encode("utf-16"),
        bytes(100_000),
        gzip.compress(b"", mtime=0),
        zipped(),
        zipped(part=b""),
        b'<?xml version="1.0"?>\n',
        b'<?xml version="1.0"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n',
        b"[\n",
    ],
    ids=range(11),
)
def test_an_empty_file_in_a_folder_is_damage(data, tmp_path):
    (tmp_path / "export").write_bytes(data)
    (damage,) = readers.batches([tmp_path])
    assert isinstance(damage, Damage) and damage.kind == "empty file"
    assert "export the records again" in damage.message


def test_so_it_is_under_a_named_format_and_in_python(tmp_path):
    (tmp_path / "b.ttl").touch()
    assert [part.kind for part in readers.batches([tmp_path], format="turtle")] == ["empty file"]
    (tmp_path / "a.txt").write_text("130 Egmont")
    with pytest.warns(DamagedRecordWarning, match="b.ttl: skipped: the file is empty"):
        assert gnd2rdf.validate(tmp_path).damaged == 1


@pytest.mark.parametrize("name", ["rejects.xml", "export.log", "_SUCCESS", "findings.csv"])
def test_a_file_that_is_empty_when_all_went_well_is_only_named(name, tmp_path):
    (tmp_path / name).touch()
    assert [type(part) for part in readers.batches([tmp_path])] == [Notice]


def test_a_site_keeps_the_pages_of_an_emptied_file(tmp_path):
    folder, site = tmp_path / "in", tmp_path / "site"
    folder.mkdir()
    (folder / "a.txt").write_text("035 gnd/4099339-5\n130 Egmont")
    (folder / "b.txt").write_text("035 gnd/118540238\n100 Muster, Anna")
    assert run("site", folder, "-o", site).returncode == 0
    (folder / "b.txt").write_text("")
    assert run("site", folder, "-o", site).returncode == 1
    assert (site / "gnd" / "118540238" / "index.html").exists()


@pytest.mark.parametrize(
    "text",
    [
        '<record><leader>------M2.01200024------h</leader><datafield tag="331" ind1="-" ind2="1"/></record>',
        '<datei xmlns="http://www.ddb.de/professionell/mabxml/mabxml-1.xsd"><datensatz typ="h"/></datei>',
        "000000001 LDR   L 00000nM2.01200024------h\n000000001 331   L $$aHafenzeitung\n",
        "### 00515nM2.01200024      p\n800 Muster, Anna\n",
    ],
)
def test_mab2_is_named(text):
    with pytest.raises(InputError, match="MAB2, whose tags"):
        list(readers.batches([io.BytesIO(text.encode())]))
