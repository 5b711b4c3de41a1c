"""A fast path takes a record only where the careful parser behind it would give the same."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnd2rdf.model.records import Place
from gnd2rdf.readers.marc import iso2709
from gnd2rdf.readers.pica import normalised
from gnd2rdf.readers.xml.fast_path import regular_fields
from gnd2rdf.readers.xml.parser import careful_record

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
        normalised.regular_fields,
        normalised.careful_fields,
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
