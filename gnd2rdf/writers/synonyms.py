"""Variant names in Solr's synonym format, which Elasticsearch and OpenSearch read too.

Whether a variant is ambiguous shows only after the last record, so the names wait on disk.
"""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple
from unicodedata import ucd_3_2_0

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import term, text_of
from gnd2rdf.writers.files import OutputPath, open_output
from gnd2rdf.writers.plain_json import name_strings

_DEPRECATED, _MODIFIED = term("owl:deprecated"), term("dcterms:modified")
_TO_ESCAPE = re.compile(r"[\\,]|=(?=>)|^#")
_BLANKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_WORD = re.compile(r"[^\W_]+")
_IN_WORDS = ("Ll", "Lu", "Lt", "Lm", "Lo", "Nd")
_LETTERS_OUTSIDE_WORDS = "\u3006\uff9e\uff9f"
_SCHEMA = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE records (id INTEGER PRIMARY KEY, iri TEXT UNIQUE, modified TEXT);
    CREATE TABLE names (
        record INTEGER, position INTEGER, name TEXT, words TEXT, PRIMARY KEY (record, position)
    ) WITHOUT ROWID;
"""
_ADD_RECORD = """
    INSERT INTO records VALUES (NULL, ?, ?) ON CONFLICT (iri) DO UPDATE
    SET modified = excluded.modified WHERE excluded.modified >= modified RETURNING id
"""
_FIND_SHARED = """
    CREATE TABLE shared (words TEXT PRIMARY KEY) WITHOUT ROWID;
    INSERT INTO shared SELECT words FROM names GROUP BY words HAVING min(record) < max(record);
"""
_NAMES = "SELECT record, position, name, words, words IN shared FROM names ORDER BY record, position"


class RecordNames(NamedTuple):
    iri: str
    modified: str
    names: list[str]
    """The preferred name first. A retired record has none."""


@dataclass
class SynonymCounts:
    lines: int = 0
    ambiguous: int = 0
    wordless: int = 0

    def __str__(self) -> str:
        return (
            f"synonyms for {self.lines:,} record{'s' * (self.lines != 1)}; left out: {self.ambiguous:,} × "
            f"variant that is a name of several records, {self.wordless:,} × name without a word"
        )


def names_of(description: Description) -> RecordNames:
    pairs = description.nodes.get(f"<{description.iri}>", [])
    facts = dict(pairs + description.nodes.get(f"<{description.iri}/about>", []))
    is_retired = text_of(facts.get(_DEPRECATED, "")) in ("true", "1")
    names = [] if is_retired else [_BLANKS.sub(" ", name).strip() for name in name_strings(description)]
    return RecordNames(description.iri, text_of(facts.get(_MODIFIED, "")), list(dict.fromkeys(names)))


def write_synonyms(records: Iterable[RecordNames], target: OutputPath) -> SynonymCounts:
    """Write a line for each record that has variants. Of several versions of a record, the newest counts."""
    counts = SynonymCounts()
    # A database without a name is a temporary file.
    with open_output(target) as file, closing(sqlite3.connect("")) as db:
        db.executescript(_SCHEMA)
        for iri, modified, names in records:
            for (record,) in db.execute(_ADD_RECORD, (iri, modified)).fetchall():
                db.execute("DELETE FROM names WHERE record = ?", (record,))
                rows = ((record, position, name, _words(name)) for position, name in enumerate(names))
                db.executemany("INSERT INTO names VALUES (?, ?, ?, ?)", rows)
        db.executescript(_FIND_SHARED)
        for line in _lines(db, counts):
            file.write(line.encode())
    return counts


def _lines(db: sqlite3.Connection, counts: SynonymCounts) -> Iterator[str]:
    for _, rows in groupby(db.execute(_NAMES), lambda row: row[0]):
        if len(names := list(rows)) < 2:
            continue
        terms = []
        for _, position, name, words, is_shared in names:
            if not words:
                counts.wordless += 1  # a server rejects the whole file for a term that has no token
            elif is_shared and position:
                counts.ambiguous += 1
            else:
                terms.append(_TO_ESCAPE.sub(r"\\\g<0>", name))
        if len(terms) > 1:
            counts.lines += 1
            yield ", ".join(terms) + "\n"


def _words(name: str) -> str:
    """What a search engine compares of a name. It is empty if the engine may find no word in it."""
    return " ".join(_WORD.findall(name.casefold())) if any(map(_makes_a_word, name)) else ""


def _makes_a_word(sign: str) -> bool:
    """Lucene lags behind Unicode, so only the letters and digits of an old version are safe."""
    return (
        (sign.isalpha() or sign.isdecimal())
        and ucd_3_2_0.category(sign) in _IN_WORDS
        and sign not in _LETTERS_OUTSIDE_WORDS
    )
