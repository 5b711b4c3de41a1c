-- records.sqlite in store format 2, without the name index. A change here needs a new format and a migration.
PRAGMA user_version = 2;

-- generation, commit (a random name for it), vocabulary (a hash of the one in the graph),
-- uncompacted (triples added since the last compaction)
CREATE TABLE state (key TEXT PRIMARY KEY, value) WITHOUT ROWID;

-- The newest version of each record. Rows are never deleted, so the ids have no gaps.
CREATE TABLE records (
    id INTEGER PRIMARY KEY,
    iri TEXT NOT NULL UNIQUE,
    idn TEXT,
    status TEXT NOT NULL,       -- of the version: live, redirected or deleted
    modified TEXT NOT NULL,
    counted_as TEXT NOT NULL,   -- as shown: its record type, other, redirected or deleted
    name TEXT NOT NULL,
    labelled INTEGER NOT NULL,  -- whether it has a label of its own, as shown
    origin BLOB,                -- its digest in `origins`
    facts TEXT,                 -- the rest of a Version as JSON, where there is any
    received BLOB NOT NULL,     -- see packing.py
    altered BLOB                -- what is shown in its place: links resolved, or a marker
);
CREATE INDEX records_by_idn ON records (idn) WHERE idn IS NOT NULL;

CREATE TABLE merged (old TEXT, record INTEGER, PRIMARY KEY (old, record)) WITHOUT ROWID;
CREATE TABLE idn_links (idn TEXT, record INTEGER, PRIMARY KEY (idn, record)) WITHOUT ROWID;
CREATE TABLE deletions (idn TEXT PRIMARY KEY, time TEXT NOT NULL) WITHOUT ROWID;

-- How many records give a link target each name, which is a literal in N-Triples syntax.
CREATE TABLE link_names (target TEXT, name TEXT, uses INTEGER NOT NULL, PRIMARY KEY (target, name)) WITHOUT ROWID;

-- The source records that the versions were mapped from, and what they added to the counts of their run.
CREATE TABLE origins (digest BLOB PRIMARY KEY, triples INTEGER NOT NULL, counts INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE origin_counts (id INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, packed BLOB NOT NULL);

CREATE TABLE counts (key TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE checkpoints (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE loads (
    started TEXT PRIMARY KEY,
    command TEXT NOT NULL,
    source TEXT NOT NULL,
    mapping TEXT NOT NULL,
    finished TEXT NOT NULL,
    error TEXT NOT NULL,
    counts TEXT NOT NULL,       -- a JSON object
    pending TEXT                -- a JSON array, while the run is unfinished and not dismissed
) WITHOUT ROWID;
CREATE INDEX unfinished_loads ON loads (started) WHERE pending IS NOT NULL;
