"""A fast path takes a record only where the careful parser behind it would give the same."""

import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnd2rdf.readers import iso2709, line_borders, marcmaker, pica_normalised, pica_plain, typed_lines
from gnd2rdf.readers.xml_careful import careful_record
from gnd2rdf.readers.xml_regular import regular_fields
from gnd2rdf.records import Place

from support import serialisations as write

PATHS = {
    "iso2709": (
        write.iso2709(write.MARC[0]),
        lambda text: iso2709.regular_fields(text.encode(), "utf-8"),
        lambda text: iso2709.careful_fields(text.encode(), "utf-8"),
    ),
    "marcxml": (
        write.marcxml(write.MARC[0]).strip(),
        regular_fields,
        lambda text: careful_record(text, Place("", 1)).fields,
    ),
    "marcxml-prefixed": (
        write.marcxml(write.MARC[0], "m:", "", 'ind1="{1}" ind2="{2}" tag="{0}"').strip(),
        regular_fields,
        lambda text: careful_record(text, Place("", 1)).fields,
    ),
    "pica": (
        write.pica_fields(write.PICA[0], "", "\x1e") + "\n",
        pica_normalised.regular_fields,
        pica_normalised.careful_fields,
    ),
}
SIGNS = [
    *"\0\t\n\x1b\x1e\x1f\x7f\x85\x98\xa0\u0301\u0338\u2000\u2028\u212b\ufeff\uffff𠮷 #0a/&<>\"'",
    *(
        "",
        '">',
        "]]>",
        "&amp;",
        "&#32;",
        "&#x1F;",
        "&#x85;",
        "&#x301;",
        "&#xFFFE;",
        "&#xD800;",
        "&nbsp;",
        "/00",
    ),
]


def agree(text, fast, careful):
    """Whether the fast path took the record."""
    found = fast(text)
    assert found is None or found == careful(text), text
    return found is not None


@pytest.mark.parametrize("name", PATHS)
def test_each_sign_at_each_place(name):
    text, fast, careful = PATHS[name]
    assert agree(text, fast, careful)
    taken = [
        agree(text[:at] + sign + text[at + replaced :], fast, careful)
        for at in range(len(text) + 1)
        for sign in SIGNS
        for replaced in (0, 1)
    ]
    assert 500 < sum(taken) < len(taken)


@pytest.mark.parametrize("name", PATHS)
@settings(max_examples=150)
@given(st.lists(st.sampled_from(SIGNS) | st.characters(codec="utf-8"), max_size=5).map("".join))
def test_any_value(name, value):
    text, fast, careful = PATHS[name]
    for word in ("Göthe", "öt", "nafr"):
        agree(text.replace(word, value), fast, careful)


@pytest.mark.parametrize(
    ("reader", "lines"),
    [
        (typed_lines, ["LDR x", "005 Tp1", "035 x", "100 x", "400 x", "400 x", "670 x", "20000nz  a22"]),
        (marcmaker, ["=LDR  x", "=001  x", "=035  x", "=100  x", "=400  x", "=400  x", "=670  x"]),
        (pica_plain, ["002@ $0x", "007K $0x", "021A $ax", "028@ $ax", "028@ $ax", "028A $ax", "050E $ax"]),
    ],
)
@settings(max_examples=150)
@given(st.data())
def test_passing_over_the_body_of_a_record_moves_no_border(reader, lines, data):
    text = "\n".join(
        data.draw(st.lists(st.sampled_from([*lines, "", "", "SET: 1", "x"]), max_size=30))
    ).encode()
    line_by_line = replace(reader.SYNTAX, body=re.compile(b"(?!)"))
    assert reader.ends(text) == line_borders.ends(text, line_by_line)
