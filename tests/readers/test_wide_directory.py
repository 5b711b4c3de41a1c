"""ISO 2709 whose directory has more digits than MARC 21 allows."""

import io

import pytest

import gnd2rdf


def record(note, digits):
    directory = body = b""
    for tag, text in ("001", "s1"), ("678", f"  \x1fa{note}"), ("100", "1 \x1faMuster, Anna"):
        field = text.encode() + b"\x1e"
        directory += f"{tag}{len(field):0{digits}}{len(body):05}".encode()
        body += field
    base = 25 + len(directory)
    leader = f"{base + len(body) + 1:05}nz  a22{base:05}n  {digits}500".encode()
    return leader + directory + b"\x1e" + body + b"\x1d"


@pytest.mark.parametrize("digits", [4, 5], ids=["one entry grew", "the leader says so"])
def test_a_field_of_over_9999_bytes_is_read(digits):
    note = " ".join(["Wort"] * 2200)
    (authority,) = gnd2rdf.read(io.BytesIO(record(note, digits)), format="iso2709", strict=True)
    assert authority.preferred_name.text == "Muster, Anna"
    assert authority.statements[0].parts == [("citation", note)]
