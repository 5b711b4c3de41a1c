from contextlib import closing

import pytest

from gnd2rdf.harvest import service
from gnd2rdf.harvest.sync import Sync
from gnd2rdf.store.embedded.writer import Writer

from support.dnb import running_dnb


@pytest.fixture
def dnb():
    with running_dnb() as running:
        yield running


@pytest.fixture
def store(tmp_path):
    return tmp_path / "store"


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(service, "time", type("Clock", (), {"sleep": staticmethod(taken.append)}))
    return taken


@pytest.fixture
def job(dnb):
    return Sync(dnb.oai_url)


@pytest.fixture
def sync(dnb, store, job, pauses):
    """Run `job` once, with these options."""

    def once(**options):
        vars(job).update(vars(Sync(dnb.oai_url, **options)))
        with closing(Writer(store)) as target:
            return +job.run(target)

    return once
