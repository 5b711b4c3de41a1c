"""Links to records that are redirected, split, deleted or absent."""

from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.properties import NUMBERS, REPLACED_BY, SPLIT_INTO
from gnd2rdf.validation.links.rows import namespace_of

_MOST_SUCCESSORS = 5

FROM_INPUT = f"""
FROM resolved CROSS JOIN records source
ON source.id = resolved.record AND NOT source.stored AND source.status = 'live'
AND resolved.property NOT IN ({NUMBERS[REPLACED_BY]}, {NUMBERS[SPLIT_INTO]})
"""
"""SQL for the links that findings can be about: those of the input's live records."""

_REDIRECTS = f"""
INSERT OR IGNORE INTO redirects SELECT record, found, target FROM resolved CROSS JOIN records ON id = record
WHERE property = {NUMBERS[REPLACED_BY]} AND status = 'redirected'
"""
# Each chain of redirects is walked once, from its end. One that runs in a circle has no end.
_ENDS = """
INSERT INTO ends WITH RECURSIVE chain AS (
    SELECT * FROM redirects WHERE found IS NULL OR found NOT IN (SELECT record FROM redirects)
    UNION ALL
    SELECT redirects.record, chain.found, chain.target
    FROM chain CROSS JOIN redirects ON redirects.found = chain.record
) SELECT * FROM chain
"""


def report_stale_links(db: Database) -> None:
    db.sql.execute(_REDIRECTS)
    db.sql.execute(_ENDS)
    query = f"""
        SELECT resolved.record, tag, line, resolved.target,
               coalesce(last.status, 'absent'), last.id, ends.target
        {FROM_INPUT}
        CROSS JOIN records first ON first.id = resolved.found AND (by_former_id OR first.status != 'live')
        LEFT JOIN ends ON ends.record = first.id
        LEFT JOIN records last ON last.id = CASE WHEN ends.record IS NULL THEN first.id ELSE ends.found END"""
    for record, tag, line, target, status, last, last_key in db.sql.execute(query):
        if status in ("live", "absent"):
            successor = db.named(last) if status == "live" else last_key
            db.report("link-redirected", record, tag, line, target, successors=successor)
        elif status == "split" and (parts := _parts_of(db, last)):
            db.report("link-split", record, tag, line, target, successors=parts)
        else:
            db.report("link-deleted", record, tag, line, target)


def _parts_of(db: Database, record: int) -> tuple[str, str] | None:
    """The records that a record was split into, in English and German."""
    query = "SELECT found, target FROM resolved WHERE record = ? AND property = ? LIMIT ?"
    rows = db.sql.execute(query, (record, NUMBERS[SPLIT_INTO], _MOST_SUCCESSORS)).fetchall()
    names = [(target, target) if found is None else db.named(found) for found, target in rows]
    return (" or ".join(en for en, _ in names), " oder ".join(de for _, de in names)) if names else None


def report_absent_targets(db: Database, *, with_store: bool) -> None:
    """A link into another authority file is not expected to find its record here.

    For an institution's own records the GND is such a file, unless the run holds records of the GND too.
    """
    query = "SELECT 1 FROM records WHERE NOT instr(key, ':')"
    holds_gnd = with_store or db.sql.execute(query).fetchone() is not None
    query = f"SELECT record, tag, line, target, source.key, outside_gnd {FROM_INPUT} WHERE found IS NULL"
    for record, tag, line, target, own, outside_gnd in db.sql.execute(query):
        namespace = namespace_of(target)
        if namespace == namespace_of(own) or (not namespace and (holds_gnd or not outside_gnd)):
            db.report("link-absent", record, tag, line, target)
