"""The tables of the name index, and how a record's names are laid out in them. Part of the store format."""

import zlib
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from gnd2rdf.model.name_words import index_words
from gnd2rdf.model.terms import text_of
from gnd2rdf.store.embedded.name_index.keys import CLASS, EXTERNAL_ID, keys_of
from gnd2rdf.store.embedded.name_index.names import ListedName, listed_name, type_and_names
from gnd2rdf.store.nodes import Nodes

TABLES = (
    # `packed` is text, or deflated where that pays. Line 1 has the record's type and keys,
    # and each other line a name: its kind, then its literal as in N-Triples.
    "CREATE TABLE names (record INTEGER PRIMARY KEY, packed NOT NULL)",
    # One document for each name. FTS5 gathers all names for a prefix before it gives the first,
    # unless prefixes of that length are indexed; the short ones have by far the most names.
    """CREATE VIRTUAL TABLE name_index USING fts5(
        words, content='', detail=none, columnsize=0, tokenize="ascii tokenchars '+#=@$'", prefix='1 2 3 4'
    )""",
    # Each word once, to learn cheaply which spellings exist. A word stays when its last name has gone.
    "CREATE TABLE name_words (word TEXT PRIMARY KEY) WITHOUT ROWID",
)
INDEXED_PREFIX = 4
LONGEST_WORD = 40
"""Longer words are cut short in `name_words`."""

TYPE_NUMBERS = ("other", "person", "name", "family", "body", "conference", "place", "subject", "work")

# A name's rank is its rowid in the full-text index, which gives its hits in the order of rowids,
# so the best come first and a search need not read the rest. From the highest bits down:
#   5  its length in words          12  the high bits of the name's number      4  the low bits of the number
#   1  it is not preferred          32  the record's id                         4  the record type
#   3  how few names its record has
# FTS5 stores the differences between rowids, so the record's id stands as low as it can.
RECORD_SHIFT, RECORD_MASK, TYPE_MASK = 8, (1 << 32) - 1, 15
MOST_NAMES = 1 << 16

_SHORT_KINDS = {"preferred": "!", "variant": ""}
_LONG_KINDS = {short: kind for kind, short in _SHORT_KINDS.items()}
_WORTH_DEFLATING = 250

Document = tuple[int, str]
"""A name's rank without the record's id, and the words and keys by which it is found."""


class Names(NamedTuple):
    """A record's type and names, ready to be added to the index."""

    type: str
    preferred: str
    packed: str | bytes
    documents: list[Document]


def names_of(iri: str, nodes: Nodes, link_names: Mapping[str, str] | None = None) -> Names:
    """Prepare a record for the index. `link_names` is as `Description.link_names`, and names its creators."""
    record_type, kinds = type_and_names(iri, nodes)
    keys = keys_of(iri, nodes, link_names or {})
    names = [(text_of(value), kind) for value, kind in kinds.items()]
    preferred = next((text for text, kind in names if kind == "preferred"), names[0][0] if names else "")
    lines = [_SHORT_KINDS.get(kind, kind) + value for value, kind in kinds.items()]
    text = "\n".join([" ".join([record_type, *keys]), *lines])
    packed = zlib.compress(text.encode(), wbits=-12) if len(text) > _WORTH_DEFLATING else text
    return Names(record_type, preferred, packed, _documents(record_type, keys, names))


def _documents(record_type: str, keys: Iterable[str], names: list[tuple[str, str]]) -> list[Document]:
    # Well-known persons and works have many names.
    common = (7 - min(7, (len(names) // 2).bit_length())) << 52 | TYPE_NUMBERS.index(record_type)
    # An external id needs no name beside it, so it goes with the first name alone.
    of_first = [key for key in keys if key[0] != CLASS]
    first_keys = "".join(f" {key}" for key in of_first)
    other_keys = "".join(f" {key}" for key in [key for key in of_first if key[0] != EXTERNAL_ID][:32])
    documents = []
    for number, (text, kind) in enumerate(names[:MOST_NAMES]):
        words, length = index_words(text)
        rank = min(length, 31) << 56 | (kind != "preferred") << 55 | number >> 4 << 40 | (number & 15) << 4
        documents.append((rank | common, words + (other_keys if number else first_keys)))
    return documents


def name_number(rank: int) -> int:
    return (rank >> 40 & 0xFFF) << 4 | rank >> 4 & 15


class Unpacked:
    """A row of `names`."""

    def __init__(self, packed: str | bytes) -> None:
        text = packed if isinstance(packed, str) else zlib.decompress(packed, wbits=-12).decode()
        head, *self._lines = text.split("\n")
        self.type, *self.keys = head.split(" ")

    def __len__(self) -> int:
        return len(self._lines)

    def name(self, number: int) -> ListedName:
        kind, quote, rest = self._lines[number].partition('"')
        return listed_name(quote + rest, _LONG_KINDS.get(kind, kind))

    def names(self) -> list[ListedName]:
        return [self.name(number) for number in range(len(self))]

    def documents(self) -> list[Document]:
        """What `names_of` gave. FTS5 keeps no copy, and needs it to remove a name."""
        return _documents(self.type, self.keys, [(name.text, name.kind) for name in self.names()])
