"""Whether the tag of a 5XX, and the record type that PICA copies into it, suit its $4."""

import re
from collections.abc import Iterator
from functools import lru_cache

from gnd2rdf.mapping.relations import relation_property
from gnd2rdf.model.authority import Authority, Relation
from gnd2rdf.model.format import FIELDS, tag_for
from gnd2rdf.model.records import Field
from gnd2rdf.model.terms import term
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.format.ranges import KINDS, fits, kinds_in_words, ranges

_KINDS_BY_LETTER = {row["code"]: row["kind"] for row in table("record-types") if row["code"]}
ELEMENT_PROPERTIES = {field.element: term(field.property) for field in FIELDS if field.property}
# DNB copies the target's type into $7, K10plus into $V or $W, and WinIBW shows it in brackets.
_COPIED_TYPE = re.compile(r"(?:\x1f[7VW]| \[)T([a-z])(?:[vx]?[0-9z])?e?(?=[\x1f\]]|$)").findall


def relation_faults(authority: Authority, fields: list[Field]) -> Iterator[Fault]:
    for relation in authority.relations:
        if fault := relation_fault(authority, relation, fields[relation.field][1]):
            yield fault


def relation_fault(authority: Authority, relation: Relation, content: str) -> Fault | None:
    dialect = authority.record.dialect
    # A work's creator is copied first, so the last type is the target's.
    letters = _COPIED_TYPE(content) if dialect.startswith("pica") else None
    copied = _KINDS_BY_LETTER.get(letters[-1]) if letters else None
    if relation.element != "relation":
        predicate = ELEMENT_PROPERTIES.get(relation.element, "")
        if not copied or fits(predicate, copied):
            return None
        details = {"type": kinds_in_words({copied}), "types": kinds_in_words(ranges()[predicate])}
        return Fault("relation-target.range", relation.field, relation.label, details)
    kind = KINDS.get(relation.kind, relation.kind)
    if copied and copied != kind:
        words = {"type": kinds_in_words({copied}), "tags": (_tags({copied}, dialect),) * 2}
        return Fault("relation-target.copied", relation.field, relation.label, words)
    code = relation.code or ""
    if _suits(code, relation.kind, authority.record_type):
        return None
    suitable = {other for other in set(KINDS.values()) if _suits(code, other, authority.record_type)}
    words = {
        "relation": (code, code),
        "type": kinds_in_words({kind}),
        "tags": (_tags(suitable, dialect),) * 2,
    }
    return Fault("relation-target", relation.field, relation.label, words)


@lru_cache(maxsize=4096)
def _suits(code: str, kind: str, record_type: str) -> bool:
    return fits(relation_property(code, kind, record_type) or "", KINDS.get(kind, kind))


def _tags(kinds: set[str], dialect: str) -> str:
    return ", ".join(sorted(tag_for(dialect, "relation", kind) for kind in kinds))
