import pytest

from support.dnb import running_dnb


@pytest.fixture
def dnb():
    with running_dnb() as service:
        yield service
