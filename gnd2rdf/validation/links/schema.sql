-- The temporary database of one run of `--rules links`.
-- A key is a GND id, or the IRI of a record that has none.

CREATE TABLE records (
    id INTEGER PRIMARY KEY,
    key TEXT NOT NULL,
    idn TEXT,
    modified TEXT NOT NULL,
    kind TEXT NOT NULL,      -- of its name; empty if unknown
    status TEXT NOT NULL,    -- live, redirected, split, deleted; replaced where the input has a newer version
    outside_gnd INTEGER NOT NULL,
    heading BLOB,            -- a digest of file, record type and name
    needs TEXT NOT NULL,     -- the distinctions that another record must have too to be its duplicate
    has TEXT NOT NULL,       -- all of its distinctions; both are lines
    origin BLOB NOT NULL,    -- marshalled: its Origin, and tag and line of its heading
    stored INTEGER NOT NULL  -- whether it came from the store
);

CREATE TABLE links (
    record INTEGER NOT NULL,
    property INTEGER NOT NULL,
    target TEXT NOT NULL,    -- a key, or an IDN
    by_idn INTEGER NOT NULL,
    tag TEXT NOT NULL,
    line INTEGER,
    wrong_tag INTEGER NOT NULL  -- whether the rule relation-target finds fault with the field
);

CREATE TABLE former_ids (record INTEGER NOT NULL, key TEXT NOT NULL);
CREATE TABLE identifiers (record INTEGER NOT NULL, digest BLOB NOT NULL, text TEXT, tag TEXT, line INTEGER);
CREATE TABLE variants (record INTEGER NOT NULL, digest BLOB NOT NULL, text TEXT, tag TEXT, line INTEGER);

-- The record that each key and IDN leads to.
CREATE TABLE keys (
    key TEXT,
    is_idn INTEGER,
    record INTEGER NOT NULL,
    is_former INTEGER NOT NULL,
    PRIMARY KEY (key, is_idn)
) WITHOUT ROWID;

CREATE TABLE faults (record INTEGER NOT NULL, line INTEGER, fault BLOB NOT NULL);
