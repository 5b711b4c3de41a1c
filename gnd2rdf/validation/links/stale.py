"""Links to records that are redirected, split, deleted or absent."""

from gnd2rdf.mapping.identity import DRAFT, iri_for_number
from gnd2rdf.model.identifiers import end_of_chain
from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.properties import NUMBERS, REPLACED_BY, SPLIT_INTO
from gnd2rdf.validation.links.rows import namespace_of

_MOST_SUCCESSORS = 5
# Records without a GND id that are meant for the GND, and not an institution's own.
_FOR_THE_GND = (DRAFT, iri_for_number("DE-101", "", None))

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


def _find_ends(db: Database) -> None:
    """Fill the table `ends`. A chain that runs in a circle ends in one of its redirects."""
    passed: list[int] = []

    def successor_of(record: str) -> str | None:
        # A known end is the last step, so that each chain is walked once.
        query = """SELECT redirects.found FROM redirects LEFT JOIN ends USING (record)
                   WHERE record = ? AND ends.record IS NULL"""
        if row := db.sql.execute(query, (record,)).fetchone():
            passed.append(int(record))
        return str(row[0]) if row and row[0] is not None else None

    for (start,) in db.sql.execute("SELECT record FROM redirects"):
        last = end_of_chain(str(start), successor_of)
        if passed:
            query = "SELECT found, target FROM ends WHERE record = ? UNION ALL "
            query += "SELECT found, target FROM redirects WHERE record = ?"
            end = db.sql.execute(query, (last, passed[-1])).fetchone()
            db.sql.executemany("INSERT INTO ends VALUES (?, ?, ?)", ((record, *end) for record in passed))
            passed.clear()


def report_stale_links(db: Database) -> None:
    db.sql.execute(_REDIRECTS)
    _find_ends(db)
    query = f"""
        SELECT resolved.record, tag, line, resolved.target,
               coalesce(last.status, 'absent'), last.id, ends.target, first.stored
        {FROM_INPUT}
        CROSS JOIN records first ON first.id = resolved.found AND (by_former_id OR first.status != 'live')
        LEFT JOIN ends ON ends.record = first.id
        LEFT JOIN records last ON last.id = CASE WHEN ends.record IS NULL THEN first.id ELSE ends.found END"""
    for record, tag, line, target, status, last, last_key, is_stored in db.sql.execute(query):
        if status in ("live", "absent"):
            successor = db.named(last) if status == "live" else last_key
            repairable = "yes" if is_stored and status == "live" and ":" not in target else ""
            db.report(
                "link-redirected", record, tag, line, target, successors=successor, repairable=repairable
            )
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


def report_absent_targets(db: Database, *, store_has_gnd: bool) -> None:
    """A link into another authority file is not expected to find its record here.

    For an institution's own records the GND is such a file, unless the run holds records of the GND too.
    """
    query = "SELECT 1 FROM records WHERE NOT instr(key, ':')"
    holds_gnd = store_has_gnd or db.sql.execute(query).fetchone() is not None
    query = f"SELECT record, tag, line, target, source.key, outside_gnd {FROM_INPUT} WHERE found IS NULL"
    for record, tag, line, target, own, outside_gnd in db.sql.execute(query):
        namespace = namespace_of(target)
        expects_gnd = holds_gnd or (not outside_gnd and own.startswith(_FOR_THE_GND))
        if namespace == namespace_of(own) or (not namespace and expects_gnd):
            db.report("link-absent", record, tag, line, target)
