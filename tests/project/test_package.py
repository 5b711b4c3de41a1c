"""The wheel holds all that the product needs, and works away from the checkout."""

import os
import subprocess
import sys
import zipfile

import pytest

from support import ROOT


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The unpacked wheel, built from the source archive as pip would."""
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT], check=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in paths}


def test_the_wheel_holds_the_code_and_the_data(installed):
    assert files(ROOT / "gnd2rdf") <= files(installed / "gnd2rdf")
    assert (installed / "gnd2rdf/py.typed").exists()
    for folder in ("shapes", "vocab", "examples"):
        assert files(ROOT / folder) == files(installed / "gnd2rdf/data" / folder)


def test_the_wheel_works_from_any_folder(installed, tmp_path):
    def output(*arguments):
        environment = os.environ | {"PYTHONPATH": str(installed)}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment).decode()

    (tmp_path / "examples").mkdir()
    (tmp_path / "examples/drafts.txt").write_text("mine")
    output("-m", "gnd2rdf", "examples")
    assert (tmp_path / "examples/drafts.txt").read_text() == "mine"
    works = "examples/works.txt"
    assert output("-c", "from gnd2rdf.model.vocab import DATA; print(DATA)").startswith(str(installed))
    assert "gndo:titleWithOtherTitleInformation" in output("-m", "gnd2rdf", "convert", works)
    assert output("-m", "gnd2rdf", "validate", works, "--to", "csv").startswith("record,field,rule")
    assert "Luise Millerin" in output("-m", "gnd2rdf", "query", "earlier-and-later-titles", works)
