"""What SKOS says across concepts: narrower terms and top concepts. The hierarchy waits on disk."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace

from gnd2rdf.mapping.profiles.skos import BROADER, DEPRECATED, IN_SCHEME, NARROWER, RELATED
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import term

_TOP_CONCEPT_OF, _HAS_TOP_CONCEPT = term("skos:topConceptOf"), term("skos:hasTopConcept")
_SCHEMA = """
    CREATE TABLE concepts (concept TEXT PRIMARY KEY, scheme TEXT) WITHOUT ROWID;
    CREATE TABLE steps (narrower TEXT, broader TEXT, PRIMARY KEY (narrower, broader)) WITHOUT ROWID;
    CREATE INDEX downwards ON steps (broader, narrower);
"""
_BROADER = "SELECT broader, scheme FROM steps JOIN concepts ON concept = broader WHERE narrower = ?"
_NARROWER = "SELECT narrower FROM steps JOIN concepts ON concept = narrower WHERE broader = ?"
# UNION drops what was reached before, so a circle ends.
_IS_ABOVE = """
    WITH RECURSIVE above (concept) AS (
        SELECT ?2 UNION SELECT broader FROM steps JOIN above ON narrower = concept
    ) SELECT 1 FROM above WHERE concept = ?1
"""


def with_hierarchy(read: Callable[[], Iterable[Description]]) -> Iterator[Description]:
    """Read the concepts once for their hierarchy, and again to give each its place in it."""
    # A database without a name is a temporary file.
    with closing(sqlite3.connect("")) as db:
        db.executescript(_SCHEMA)
        for concept in read():
            _note(db, concept)
        for concept in read():
            yield _placed(db, concept)


def _note(db: sqlite3.Connection, concept: Description) -> None:
    subject = f"<{concept.iri}>"
    pairs = concept.nodes[subject]
    if (scheme := dict(pairs).get(IN_SCHEME)) and DEPRECATED not in dict(pairs):
        db.execute("INSERT OR IGNORE INTO concepts VALUES (?, ?)", (subject, scheme))
    steps = [(subject, o) if p == BROADER else (o, subject) for p, o in pairs if p in (BROADER, NARROWER)]
    db.executemany("INSERT OR IGNORE INTO steps VALUES (?, ?)", steps)


def _placed(db: sqlite3.Connection, concept: Description) -> Description:
    subject = f"<{concept.iri}>"
    scheme = dict(concept.nodes[subject]).get(IN_SCHEME)
    if not scheme or DEPRECATED in dict(concept.nodes[subject]):
        return concept

    def in_one_line(other: str) -> bool:
        return any(db.execute(_IS_ABOVE, pair).fetchone() for pair in ((subject, other), (other, subject)))

    # Concepts in one line of the hierarchy may not be related too (S27).
    pairs = [(p, o) for p, o in concept.nodes[subject] if not (p == RELATED and in_one_line(o))]
    broader = dict(db.execute(_BROADER, (subject,)))
    pairs += [(BROADER, value) for value in broader]
    pairs += [(NARROWER, value) for (value,) in db.execute(_NARROWER, (subject,))]
    nodes = dict(concept.nodes)
    if scheme not in broader.values():
        pairs.append((_TOP_CONCEPT_OF, scheme))
        nodes[scheme] = [(_HAS_TOP_CONCEPT, subject)]
    nodes[subject] = [*dict.fromkeys(pairs)]
    return replace(concept, nodes=nodes)
