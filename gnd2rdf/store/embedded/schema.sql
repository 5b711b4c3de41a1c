-- records.sqlite in store format 1. Whatever changes here needs a new format, and a way up from this one.

-- generation, vocabulary (a hash of the one in the graph), uncompacted (triples bulk-loaded since compaction)
CREATE TABLE state (key TEXT PRIMARY KEY, value) WITHOUT ROWID;

-- The newest version of each record.
CREATE TABLE records (
    id INTEGER PRIMARY KEY,
    iri TEXT NOT NULL UNIQUE,
    idn TEXT,
    status TEXT NOT NULL,       -- of the version: live, redirected or deleted
    modified TEXT NOT NULL,
    merged TEXT NOT NULL,       -- IRIs, one a line
    linked_idns TEXT NOT NULL,  -- one a line
    counted_as TEXT NOT NULL,   -- as shown: its record type, other, redirected or deleted
    name TEXT NOT NULL,
    triples INTEGER NOT NULL,
    generation INTEGER NOT NULL,
    link_labels TEXT NOT NULL,  -- a JSON object: the names that it gives its link targets
    received BLOB NOT NULL,     -- N-Triples, as a zlib stream
    altered BLOB                -- what is shown in its place: links resolved, or the marker of a merged record
);
CREATE INDEX records_by_idn ON records (idn) WHERE idn IS NOT NULL;

CREATE TABLE merged (old TEXT, record INTEGER, PRIMARY KEY (old, record)) WITHOUT ROWID;
CREATE TABLE idn_links (idn TEXT, record INTEGER, PRIMARY KEY (idn, record)) WITHOUT ROWID;

CREATE TABLE counts (key TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE checkpoints (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE loads (
    started TEXT PRIMARY KEY,
    command TEXT NOT NULL,
    source TEXT NOT NULL,
    mapping TEXT NOT NULL,
    finished TEXT NOT NULL,
    error TEXT NOT NULL,
    counts TEXT NOT NULL        -- a JSON object
) WITHOUT ROWID;
