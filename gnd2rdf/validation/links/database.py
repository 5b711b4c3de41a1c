"""The temporary database in which the rules across records work."""

import marshal
import sqlite3
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

from gnd2rdf.mapping.identity import DRAFT
from gnd2rdf.validation.faults import LocatedFault, Origin
from gnd2rdf.validation.links.rows import FIELD_PARTS, Rows

_SCHEMA = Path(__file__).with_name("schema.sql")
# SQLite keeps this much in memory, and as much again while it sorts. The rest is in temporary files.
_CACHE_KIB = 4_000
_NEWEST_FIRST = "ORDER BY 1, modified DESC, id DESC"

# The record that a link leads to. Where a GND id has no hyphen, it is the record's IDN too.
_RESOLVE = """
INSERT INTO resolved
SELECT links.*, coalesce(idn.record, own.record) AS found,
       idn.record IS NULL AND coalesce(own.is_former, 0) AS by_former_id
FROM links JOIN records ON id = links.record AND status != 'replaced'
LEFT JOIN keys idn ON by_idn AND idn.key = target AND idn.is_idn = 1
LEFT JOIN keys own ON own.key = target AND own.is_idn = 0
"""


class Database:
    """The records of a run, and their faults. SQLite deletes the file, however the run ends."""

    def __init__(self) -> None:
        self.sql = sql = sqlite3.connect("", isolation_level=None, check_same_thread=False)
        for pragma in ("journal_mode = OFF", "temp_store = FILE", f"cache_size = -{_CACHE_KIB}"):
            sql.execute(f"PRAGMA {pragma}")
        sql.executescript(_SCHEMA.read_text(encoding="utf-8"))
        sql.execute("BEGIN")
        self.size = 0
        """How many records have been added."""

    def add(self, rows: Rows, stored: bool = False) -> None:
        for table in (field.name for field in fields(rows)):
            if values := getattr(rows, table):
                marks = ", ?" * (len(values[0]) - 1) + (f", {stored:d}" if table == "records" else "")
                self.sql.executemany(f"INSERT INTO {table} VALUES (? + {self.size}{marks})", values)
        self.size += len(rows.records)

    def index_keys(self) -> None:
        """Make the input's records findable. Of several versions the newest counts, and then the last."""
        self.sql.execute(f"INSERT OR IGNORE INTO keys SELECT key, 0, id, 0 FROM records {_NEWEST_FIRST}")

    def drop_older_versions(self) -> None:
        """Mark them as replaced, and make the IDNs of the others findable."""
        # Two drafts that say the same share their IRI, but neither is a version of the other.
        self.sql.execute(
            f"""UPDATE records SET status = 'replaced'
                WHERE id NOT IN (SELECT record FROM keys) AND key NOT GLOB '{DRAFT}*'"""
        )
        self.sql.execute(
            f"""INSERT OR IGNORE INTO keys SELECT idn, 1, id, 0 FROM records
                WHERE idn IS NOT NULL AND status != 'replaced' {_NEWEST_FIRST}"""
        )

    def add_key(self, key: str, record: int, *, is_idn: bool = False) -> None:
        """Make a key or IDN lead to a record, unless it leads to one already."""
        self.sql.execute("INSERT OR IGNORE INTO keys VALUES (?, ?, ?, 0)", (key, is_idn, record))

    def index_former_ids(self) -> None:
        """Make each former GND id lead to the record that lists it, unless a record has it as its own."""
        self.sql.execute(
            """INSERT OR IGNORE INTO keys SELECT former_ids.key, 0, id, 1
               FROM former_ids JOIN records ON id = record WHERE status != 'replaced'
               ORDER BY former_ids.key, status = 'live' DESC, stored, modified DESC"""
        )

    def resolve_links(self) -> None:
        """Fill the table `resolved`, and index it and the headings."""
        self.sql.execute(_RESOLVE)
        self.sql.execute("CREATE INDEX resolved_by_record ON resolved (record, found, property)")
        self.sql.execute("CREATE INDEX headings ON records (heading, stored DESC, key) WHERE status = 'live'")

    def find(self, key: str, *, is_idn: bool = False) -> int | None:
        query = "SELECT record FROM keys WHERE key = ? AND is_idn = ?"
        row = self.sql.execute(query, (key, is_idn)).fetchone()
        return row[0] if row else None

    def heading_place(self, record: int) -> tuple[Origin, str, int | None]:
        """A record's origin, and tag and line of its heading."""
        (packed,) = self.sql.execute("SELECT origin FROM records WHERE id = ?", (record,)).fetchone()
        origin, tag, line = marshal.loads(packed)
        return Origin._make(origin), tag, line

    def named(self, record: int) -> tuple[str, str]:
        """How a message names another record, in English and German."""
        query = "SELECT origin, stored FROM records WHERE id = ?"
        packed, stored = self.sql.execute(query, (record,)).fetchone()
        origin = Origin._make(marshal.loads(packed)[0])
        words = [origin.record] if origin.record != origin.heading else []
        words += [f'"{origin.heading}"'] if origin.heading else []
        name = " ".join(words)
        if stored:
            return f"{name} in the store", f"{name} im Speicher"
        if origin.record == origin.heading:
            name += f" ({origin.file}:{origin.line or f'#{origin.number}'})"
        return name, name

    def report(
        self, rule: str, record: int, tag: str, line: int | None, value: str, **details: str | tuple[str, str]
    ) -> None:
        fault = marshal.dumps((rule, tag, line, value, details))
        self.sql.execute("INSERT INTO faults VALUES (?, ?, ?)", (record, line, fault))

    def faults(self) -> Iterator[LocatedFault]:
        """What has been reported, in the order of the input."""
        self.sql.execute("CREATE INDEX faults_in_order ON faults (record, line)")
        query = """SELECT origin, fault FROM faults INDEXED BY faults_in_order
                   CROSS JOIN records ON id = record ORDER BY record, line"""
        for origin, fault in self.sql.execute(query):
            rule, field, *rest = marshal.loads(fault)
            tag, index, content = (*field.split(FIELD_PARTS, 2), "", "")[:3]
            yield LocatedFault(Origin._make(marshal.loads(origin)[0]), rule, tag, *rest)._replace(
                content=content, field=int(index) if index else None
            )
