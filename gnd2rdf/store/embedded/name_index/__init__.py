"""The embedded store's index of names: all its tables and SQL."""

from gnd2rdf.store.embedded.name_index.layout import TYPE_NUMBERS, Names, names_of
from gnd2rdf.store.embedded.name_index.names import ORIGINAL_SCRIPT, ListedName, listed_names
from gnd2rdf.store.embedded.name_index.reading import Condition, IndexedName, NameIndex, Scope
from gnd2rdf.store.embedded.name_index.writing import IndexWriter, create

__all__ = [
    "ORIGINAL_SCRIPT",
    "TYPE_NUMBERS",
    "Condition",
    "IndexWriter",
    "IndexedName",
    "ListedName",
    "NameIndex",
    "Names",
    "Scope",
    "create",
    "listed_names",
    "names_of",
]
