"""Records that are likely one entity: by identifier, by heading, or by a subject's variant."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from gnd2rdf.model.terms import text_of
from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.distinctions import IDN_MARK, with_keys
from gnd2rdf.validation.links.properties import RECIPROCAL, numbers_in_sql
from gnd2rdf.validation.links.rows import comparable

# A record is compared with at most this many namesakes: those that share its rarest distinction.
_MOST_COMPARED = 200
# Of records that are alike, the first in this order is taken as the original.
_ORIGINAL_FIRST = "stored DESC, key, id"
_RECIPROCAL = numbers_in_sql(RECIPROCAL)


def report_shared_identifiers(db: Database) -> None:
    query = f"""SELECT digest, record, stored, text, tag, line FROM identifiers JOIN records ON id = record
                WHERE status = 'live' ORDER BY digest, {_ORIGINAL_FIRST}"""
    last, original = None, 0
    for digest, record, stored, text, tag, line in db.sql.execute(query):
        if digest != last:
            last, original = digest, record
        if stored or record == original or _are_counterparts(db, record, original):
            continue
        if db.sql.execute("INSERT OR IGNORE INTO same VALUES (?, ?)", (record, original)).rowcount:
            db.report("duplicate-identifier", record, tag, line, text, other=db.named(original))


def _are_counterparts(db: Database, one: int, other: int) -> bool:
    """Other files often have one entry for a pseudonym and its bearer, or for a body under all its names."""
    link = f"SELECT 1 FROM resolved WHERE record = ? AND found = ? AND property IN {_RECIPROCAL}"
    return bool(db.sql.execute(f"{link} UNION ALL {link}", (one, other, other, one)).fetchone())


def report_shared_headings(db: Database) -> None:
    """A record is a likely duplicate of a namesake that has all the distinctions that it has."""
    _find_namesakes(db)
    insert = "INSERT OR IGNORE INTO duplicates VALUES (?, ?)"
    db.sql.executemany(insert, _alike(db))
    db.sql.executemany(insert, _contained(db))
    query = """SELECT record, other FROM duplicates d WHERE NOT EXISTS (
                   SELECT 1 FROM same WHERE record = d.record AND other = d.other
                   UNION ALL SELECT 1 FROM same WHERE record = d.other AND other = d.record)"""
    for record, other in db.sql.execute(query):
        origin, tag, line = db.heading_place(record)
        db.report("duplicate-heading", record, tag, line, origin.heading, other=db.named(other))


def _find_namesakes(db: Database) -> None:
    """Fill the table `namesakes`."""

    def key_of_idn(idn: str) -> str:
        query = "SELECT records.key FROM keys JOIN records ON id = record WHERE keys.key = ? AND is_idn = 1"
        return str((db.sql.execute(query, (idn,)).fetchone() or (idn,))[0])

    db.sql.execute(
        """INSERT INTO namesakes SELECT id, heading, stored, key, needs, has FROM records NOT INDEXED
           WHERE status = 'live' AND heading IN (
               SELECT heading FROM records WHERE status = 'live' GROUP BY heading HAVING count(*) > 1)"""
    )
    rows = db.sql.execute("SELECT id, needs, has FROM namesakes WHERE instr(has, ?)", (IDN_MARK,))
    resolved = ((with_keys(needs, key_of_idn), with_keys(has, key_of_idn), n) for n, needs, has in rows)
    db.sql.executemany("UPDATE namesakes SET needs = ?, has = ? WHERE id = ?", resolved)


def _alike(db: Database) -> Iterator[tuple[int, int]]:
    """Each record of the input that has the very distinctions of another, with the original."""
    query = f"SELECT heading, needs, id, stored FROM namesakes ORDER BY heading, needs, {_ORIGINAL_FIRST}"
    last, original = None, 0
    for heading, needs, record, stored in db.sql.execute(query):
        if (heading, needs) != last:
            last, original = (heading, needs), record
            db.sql.execute("INSERT INTO originals VALUES (?)", (original,))
        elif not stored:
            yield record, original


def _contained(db: Database) -> Iterator[tuple[int, int]]:
    """Pairs of which one says less than the other. That one comes first, unless it is in the store."""
    db.sql.execute(
        """INSERT INTO varied SELECT heading FROM originals CROSS JOIN namesakes ON id = record
           GROUP BY heading HAVING count(*) > 1"""
    )
    rows = db.sql.execute("SELECT heading, has, stored, id FROM namesakes WHERE heading IN varied")
    # Every record bears the empty distinction, which is all that a record without any needs.
    bearers = ((key, line, stored, n) for key, has, stored, n in rows for line in {"", *has.split("\n")})
    db.sql.executemany("INSERT INTO bearers VALUES (?, ?, ?, ?)", bearers)
    query = """SELECT id, heading, stored, needs FROM originals CROSS JOIN namesakes ON id = record
               WHERE heading IN varied"""
    for record, heading, stored, needs in db.sql.execute(query):
        for other, other_stored in _having(db, heading, needs):
            if not stored:
                yield record, other
                break
            if not other_stored:
                yield other, record


def _having(db: Database, heading: bytes, needs: str) -> Iterator[tuple[int, bool]]:
    """The namesakes that have these distinctions and others, each with whether it is in the store."""
    lines = needs.split("\n")
    count = "SELECT count(*) FROM (SELECT 1 FROM bearers WHERE heading = ? AND distinction = ? LIMIT ?)"
    rarest = min(lines, key=lambda line: db.sql.execute(count, (heading, line, _MOST_COMPARED)).fetchone()[0])
    query = """SELECT record, bearers.stored, has FROM bearers CROSS JOIN namesakes ON id = record
               WHERE bearers.heading = ? AND distinction = ? AND needs != ? LIMIT ?"""
    wanted = set(lines) - {""}
    for other, stored, has in db.sql.execute(query, (heading, rarest, needs, _MOST_COMPARED)):
        if wanted.issubset(has.split("\n")):
            yield other, stored


def report_drafts_under_variants(db: Database) -> None:
    """A person without a GND id whose heading is a variant of another of the same years, or the reverse."""
    query = """SELECT years, record, death, is_draft AND NOT stored, names
               FROM lives JOIN records ON id = record
               WHERE status = 'live' AND years IN (SELECT years FROM lives WHERE is_draft)
               ORDER BY years, is_draft AND NOT stored, record"""
    for _, rows in groupby(db.sql.execute(query), itemgetter(0)):
        # By name, and by whether it is their heading: the earlier persons, with their heading and death.
        bearers: dict[tuple[str, bool], list[tuple[int, str, str]]] = {}
        for _, record, death, is_draft, terms in rows:
            heading, *variants = (comparable(text_of(name)) for name in terms.split("\n"))
            wanted = [(heading, False), *((name, True) for name in variants)] if is_draft else []
            for other, its_heading, its_death in (one for key in wanted for one in bearers.get(key, ())):
                same_years = death == its_death or not (death and its_death)
                if same_years and its_heading != heading and not _are_counterparts(db, record, other):
                    origin, tag, line = db.heading_place(record)
                    db.report("duplicate-variant", record, tag, line, origin.heading, other=db.named(other))
                    break
            for key in {(heading, True), *((name, False) for name in variants)}:
                if len(others := bearers.setdefault(key, [])) < _MOST_COMPARED:
                    others.append((record, heading, death))


def report_variants_that_are_headings(db: Database) -> None:
    bearer = "SELECT id FROM records WHERE status = 'live' AND heading = digest"
    query = f"""SELECT record, tag, line, text, ({bearer} ORDER BY stored DESC, key LIMIT 1) AS other
                FROM variants CROSS JOIN records source ON source.id = record
                WHERE NOT source.stored AND source.status = 'live' AND other IS NOT NULL"""
    for record, tag, line, text, other in db.sql.execute(query):
        db.report("variant-is-heading", record, tag, line, text, other=db.named(other))
    query = """SELECT own.id, other FROM (
                   SELECT digest, min(record) AS other FROM variants JOIN records ON id = record
                   WHERE stored AND status = 'live' GROUP BY digest
               ) CROSS JOIN records own ON own.heading = digest AND own.status = 'live' AND NOT own.stored"""
    for record, other in db.sql.execute(query):
        origin, tag, line = db.heading_place(record)
        db.report("variant-is-heading.stored", record, tag, line, origin.heading, other=db.named(other))
