import pytest

from gnd2rdf.store.embedded.reader import Store

from support.stores import put


@pytest.fixture(scope="module")
def store(request, tmp_path_factory):
    """A store of the module's RECORDS: lines of PICA3, by the id that the record gets."""
    path = tmp_path_factory.mktemp("names")
    put(path, "\n\n".join(f"035 gnd/{number}-0\n{lines}" for number, lines in request.module.RECORDS.items()))
    with Store(path) as opened:
        yield opened
