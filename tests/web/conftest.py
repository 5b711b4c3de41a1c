import pytest

from support import run
from support.web import served, write_records


@pytest.fixture(scope="session")
def web_store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    done = run("load", *write_records(folder), "--store", folder / "store", "--jobs", 1)
    assert done.returncode == 0, done.err
    return folder / "store"


@pytest.fixture(scope="session")
def server(web_store):
    with served("--store", web_store) as running:
        yield running
