import pytest

from support import run
from support.stale_ids import AUTHORITIES


@pytest.fixture(scope="session")
def gnd(tmp_path_factory):
    path = tmp_path_factory.mktemp("resolving") / "gnd"
    done = run("load", "-", "--store", path, "--no-sparql", stdin=AUTHORITIES)
    assert done.returncode == 0, done.err
    return path
