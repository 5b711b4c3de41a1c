"""Links whose target is of the wrong type, or does not link back."""

from gnd2rdf.mapping.identity import DRAFT
from gnd2rdf.validation.format.ranges import KINDS, fits, kinds_in_words, ranges
from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.properties import (
    COUNTERPARTS,
    NUMBERS,
    PROPERTIES,
    PROPERTIES_OF,
    numbers_in_sql,
)
from gnd2rdf.validation.links.stale import FROM_INPUT

_TO_LIVE = (
    "CROSS JOIN records other ON other.id = resolved.found AND other.status = 'live' AND NOT by_former_id"
)


def report_wrong_types(db: Database, *, beside_wrong_tags: bool) -> None:
    """`beside_wrong_tags` is false where the rule relation-target reports those fields."""
    misfits = {
        (NUMBERS[name], kind) for name in PROPERTIES for kind in KINDS.values() if not fits(name, kind)
    }
    db.sql.executemany("INSERT INTO misfits VALUES (?, ?)", misfits)
    query = f"""SELECT record, tag, line, target, found, property, other.kind {FROM_INPUT} {_TO_LIVE}
                WHERE NOT source.outside_gnd AND (? OR NOT wrong_tag)
                AND EXISTS (SELECT 1 FROM misfits m
                            WHERE m.property = resolved.property AND m.kind = other.kind)"""
    for record, tag, line, target, other, number, kind in db.sql.execute(query, (beside_wrong_tags,)):
        words = {"type": kinds_in_words({kind}), "types": kinds_in_words(ranges()[PROPERTIES[number]])}
        db.report("link-range", record, tag, line, target, other=db.named(other), **words)


def report_missing_counterparts(db: Database) -> None:
    """A draft is passed over: it has no number yet that a record could link back to."""
    for code, counterpart in COUNTERPARTS.items():
        there, back = numbers_in_sql(PROPERTIES_OF[code]), numbers_in_sql(PROPERTIES_OF[counterpart])
        links_back = f"SELECT 1 FROM resolved b WHERE b.record = other.id AND b.property IN {back}"
        # A link by an IDN that is not known may well be to a record whose own IDN is not known.
        query = f"""SELECT record, tag, line, target, found, property, other.kind {FROM_INPUT} {_TO_LIVE}
                    WHERE property IN {there} AND other.id != source.id AND source.key NOT GLOB '{DRAFT}*'
                    AND NOT EXISTS ({links_back} AND b.found = source.id)
                    AND NOT (source.idn IS NULL AND EXISTS ({links_back} AND b.found IS NULL AND b.by_idn))"""
        for record, tag, line, target, other, number, kind in db.sql.execute(query):
            if not kind or fits(PROPERTIES[number], kind):
                db.report(
                    "counterpart-missing", record, tag, line, target, other=db.named(other), code=counterpart
                )
