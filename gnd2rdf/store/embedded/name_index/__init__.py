"""The embedded store's index of names: all its tables and SQL."""

from gnd2rdf.store.embedded.name_index.names import TYPE_NUMBERS, TYPES, TYPES_BY_CLASS, Names, names_of
from gnd2rdf.store.embedded.name_index.reading import (
    Condition,
    IndexedName,
    count_by_type,
    names_of_record,
    names_where,
)
from gnd2rdf.store.embedded.name_index.writing import IndexWriter, create, rebuild

__all__ = [
    "TYPES",
    "TYPES_BY_CLASS",
    "TYPE_NUMBERS",
    "Condition",
    "IndexWriter",
    "IndexedName",
    "Names",
    "count_by_type",
    "create",
    "names_of",
    "names_of_record",
    "names_where",
    "rebuild",
]
