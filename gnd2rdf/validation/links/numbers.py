"""Faults in numbers: two records that have the same one, and links whose number cannot be right."""

from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from gnd2rdf.model.identifiers import has_gnd_form, has_valid_check_digit
from gnd2rdf.model.records import Place
from gnd2rdf.store.rivals import Bearer, are_of_two_agencies, are_rivals
from gnd2rdf.validation.links.database import Database
from gnd2rdf.validation.links.properties import BROADER, numbers_in_sql
from gnd2rdf.validation.links.targets import iri_for

_OWN_LINKS = "FROM resolved CROSS JOIN records ON id = record AND NOT stored"


def report_rivals(db: Database) -> None:
    """Different records with one number. Call it before the older versions are marked as replaced."""
    query = """SELECT key, id, modified, agency, content FROM records
               WHERE status = 'live' AND key IN (
                   SELECT key FROM records WHERE id NOT IN (SELECT record FROM keys) AND agency NOT NULL)
               ORDER BY key, modified, id"""
    for key, rows in groupby(db.sql.execute(query), itemgetter(0)):
        # In the order of time, a record need only be compared with the one before it.
        before, seen = None, set()
        for _, record, modified, agency, content in rows:
            origin = db.heading_place(record)[0]
            if (bearer := Bearer(modified, agency, origin.record, origin.heading, content)) in seen:
                continue
            if before and are_rivals(iri_for(key), before[1], bearer):
                earlier, later = sorted((before[0], record))
                _report_rival(db, earlier, later, are_of_two_agencies(before[1], bearer))
            before = record, bearer
            seen.add(bearer)


def _report_rival(db: Database, earlier: int, later: int, of_two_agencies: bool) -> None:
    other, (origin, field, line) = db.heading_place(earlier)[0], db.heading_place(later)
    named = f'"{other.heading}" ({Place(other.file, other.number, other.line)})'
    rule = "duplicate-number.agencies" if of_two_agencies else "duplicate-number"
    db.report(rule, later, field, line, origin.heading, other=named, number=origin.record)


@lru_cache(maxsize=10_000)
def _is_sound(number: str) -> bool:
    """Many links lead to the same few professions and places."""
    return has_gnd_form(number) and has_valid_check_digit(number)


def report_malformed_links(db: Database) -> None:
    """A number that a record bears is that record's fault. An IDN such as `...` is yet to be filled in."""
    query = f"""SELECT record, tag, line, target {_OWN_LINKS}
                WHERE found IS NULL AND NOT instr(target, ':') AND (NOT by_idn OR target GLOB '[0-9]*')"""
    for record, tag, line, target in db.sql.execute(query):
        if not _is_sound(target):
            db.report("link-id-malformed", record, tag, line, target)


def report_links_to_self(db: Database) -> None:
    """A record that is its own broader term is left to the rule on circles."""
    query = f"""SELECT DISTINCT record, tag, line, target {_OWN_LINKS}
                WHERE found = record AND NOT by_former_id AND property NOT IN {numbers_in_sql(BROADER)}"""
    for record, tag, line, target in db.sql.execute(query):
        db.report("link-to-self", record, tag, line, target)
