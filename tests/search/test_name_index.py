"""The name index by itself."""

import sqlite3

import pytest

from gnd2rdf.model.name_words import index_words
from gnd2rdf.model.terms import LABEL, literal, term
from gnd2rdf.store.embedded.name_index import Condition, IndexWriter, NameIndex, Scope, create, names_of

IRI = "https://example.org/1"


def names(*texts, more=()):
    return names_of(IRI, {f"<{IRI}>": [*((LABEL, literal(text)) for text in texts), *more]})


@pytest.fixture
def db():
    db = sqlite3.connect(":memory:")
    create(db)
    yield db
    db.close()


def found(db, word):
    return [(name.record, name.text) for name in NameIndex(db).first(Condition([(word,)]), Scope(), 10)]


def test_a_record_is_replaced_within_a_commit_and_across_commits(db):
    writer = IndexWriter(db)
    writer.add(1, names("Alt"))
    writer.flush()
    for text in "Zwischen", "Neu":
        writer.remove(1)
        writer.add(1, names(text))
    writer.remove(2)
    writer.flush()
    assert [found(db, word) for word in ("alt", "zwischen", "neu")] == [[], [], [(1, "Neu")]]


def test_any_text_and_any_number_of_names_come_back(db):
    texts = [f"Name {number}" for number in range(300)] + ['Zeile\n"zwei"\\ \u2028']
    writer = IndexWriter(db)
    writer.add(2**32 - 1, names(*texts))
    writer.flush()
    assert found(db, "299") + found(db, "zwei") == [(2**32 - 1, text) for text in texts[-2:]]


def test_bearers_and_external_ids(db):
    writer = IndexWriter(db)
    orcid = "https://orcid.org/0000-0002-1825-0097"
    writer.add(1, names("Müller, Anna", "Mueller, Anna", more=[(term("owl:sameAs"), f"<{orcid}>")]))
    writer.add(2, names("Anna, Müller", "Müller, Anna Maria"))
    writer.flush()
    assert list(NameIndex(db).bearers("MULLER Anna")) == NameIndex(db).with_external_id(orcid) == [1]


def test_each_word_of_a_long_name_is_indexed_once_in_each_spelling():
    text, length = index_words(" ".join(f"ä{number}" for number in range(50_000)))
    assert (len(text.split()), length) == (100_000, 50_000)


@pytest.mark.parametrize("completions", [3, 390, 500])
def test_a_prefix_finds_every_word_that_it_begins(db, completions):
    texts = [f"Johann{number}" for number in range(completions)] + ["Johann" + "a" * 60]
    writer = IndexWriter(db)
    writer.add(1, names(*texts, "Johan", "1234567"))
    writer.flush()
    for prefix, expected in ("johann", texts), ("12345", ["1234567"]), ("johanx", []):
        found = NameIndex(db).first(Condition([], [(prefix,)]), Scope(), 1000)
        assert sorted(name.text for name in found) == sorted(expected)
