-- records.sqlite in store format 3, without the name index. A change here needs a new format and a migration.
PRAGMA user_version = 3;

-- generation and commit (a random name for it); dataset (title and so on, as JSON); no_sparql (the user's choice);
-- graph (its folder, if there is one) and vocabulary (a hash of the one in it);
-- uncompacted (triples added since the last compaction)
CREATE TABLE state (key TEXT PRIMARY KEY, value) WITHOUT ROWID;

-- The newest version of each record. The ids have no gaps: the last record takes that of a removed one.
CREATE TABLE records (
    id INTEGER PRIMARY KEY,
    iri TEXT NOT NULL UNIQUE,
    idn TEXT,
    status TEXT NOT NULL,       -- of the version: live, redirected or deleted
    modified TEXT NOT NULL,
    counted_as TEXT NOT NULL,   -- as shown: its record type, other, redirected or deleted
    name TEXT NOT NULL,
    labelled INTEGER NOT NULL,  -- whether it has a label of its own, as shown
    split INTEGER NOT NULL,     -- whether it names parts that it was split into
    origin BLOB,                -- its digest in `origins`
    facts TEXT,                 -- the rest of a Version as JSON, where there is any
    received BLOB NOT NULL,     -- see packing.py
    altered BLOB                -- what is shown in its place: links resolved, or a marker
);
CREATE INDEX records_by_idn ON records (idn) WHERE idn IS NOT NULL;
CREATE INDEX records_by_type ON records (counted_as);

CREATE TABLE merged (old TEXT, record INTEGER, PRIMARY KEY (old, record)) WITHOUT ROWID;
CREATE TABLE idn_links (idn TEXT, record INTEGER, PRIMARY KEY (idn, record)) WITHOUT ROWID;
CREATE TABLE deletions (idn TEXT PRIMARY KEY, time TEXT NOT NULL) WITHOUT ROWID;

-- Old numbers of the GND, unless they equal the GND id, and the present and former numbers of other agencies.
CREATE TABLE numbers (
    number TEXT, agency TEXT, record INTEGER, former INTEGER NOT NULL, PRIMARY KEY (number, agency, record)
) WITHOUT ROWID;

-- The links of each record as shown. A target is a GND id, or else an IRI.
CREATE TABLE links (target TEXT, property INTEGER, record INTEGER, PRIMARY KEY (target, property, record)) WITHOUT ROWID;
CREATE TABLE properties (id INTEGER PRIMARY KEY, term TEXT NOT NULL UNIQUE);

-- How many records give a link target each name, which is a literal in N-Triples syntax.
CREATE TABLE link_names (target TEXT, name TEXT, uses INTEGER NOT NULL, PRIMARY KEY (target, name)) WITHOUT ROWID;

-- The least of these names, for each target that has no label of its own.
CREATE TABLE link_labels (target TEXT PRIMARY KEY, label TEXT NOT NULL) WITHOUT ROWID;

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
