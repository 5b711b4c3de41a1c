"""Where `isal` has no wheel, Python's zlib gives the same."""

import gzip
import sys

import pytest

from gnd2rdf.readers.io import deflate

from support.serialisations import SAMPLES, expected, read

PLAIN = SAMPLES["pica"].encode()
PACKED = gzip.compress(PLAIN)


@pytest.fixture(autouse=True)
def without_isal(monkeypatch):
    monkeypatch.setattr(deflate, "FAST", False)
    monkeypatch.setitem(sys.modules, "isal", None)


def test_parts_that_follow_one_another_and_unpack_to_many_chunks():
    result = read(PACKED + gzip.compress(PLAIN * 3000) + PLAIN)
    assert (result.fields, result.damage) == (expected("pica") * 3002, [])


@pytest.mark.parametrize(("end", "cause"), [(PACKED[:-20], "cut off"), (PACKED[:-8] + bytes(8), "corrupt")])
def test_damage_is_named(end, cause):
    result = read(PACKED + end)
    assert result.fields[:3] == expected("pica") and cause in result.damage[-1].message
