-- The temporary database of one run of `--rules links`.
-- A key is a GND id, or the IRI of a record that has none.
-- A tag is followed by the index and the content of the source field, each after U+001E, if they are known.
-- A column that is joined needs its type: without one, SQLite does not use its index.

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
    agency TEXT,             -- this and content are as in store.rivals.Bearer; NULL for a draft
    content TEXT,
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

-- The persons with a year of birth or death. `years` has their authority file and the first of these years.
CREATE TABLE lives (record INTEGER NOT NULL, years TEXT NOT NULL, death TEXT, is_draft INTEGER, names TEXT);

-- The record that each key and IDN leads to.
CREATE TABLE keys (
    key TEXT,
    is_idn INTEGER,
    record INTEGER NOT NULL,
    is_former INTEGER NOT NULL,
    PRIMARY KEY (key, is_idn)
) WITHOUT ROWID;

CREATE TABLE faults (record INTEGER NOT NULL, line INTEGER, fault BLOB NOT NULL);

-- What follows is filled when all records are there.

-- The links, each with the record that it leads to.
CREATE TABLE resolved (
    record INTEGER, property INTEGER, target TEXT, by_idn INTEGER, tag TEXT, line INTEGER, wrong_tag INTEGER,
    found INTEGER,
    by_former_id INTEGER
);

-- The successor of each redirected record, and the last record of its chain.
CREATE TABLE redirects (record INTEGER PRIMARY KEY, found INTEGER, target TEXT);
CREATE TABLE ends (record INTEGER PRIMARY KEY, found INTEGER, target TEXT);

-- The kinds of name that a property may not point to.
CREATE TABLE misfits (property INTEGER, kind TEXT, PRIMARY KEY (property, kind)) WITHOUT ROWID;

-- The links to broader terms that may be part of a circle, and the state of the search for circles.
CREATE TABLE edges (
    record INTEGER, found INTEGER, tag TEXT, line INTEGER, target TEXT, PRIMARY KEY (record, found)
) WITHOUT ROWID;
CREATE TABLE visits (record INTEGER PRIMARY KEY, number INTEGER, low INTEGER, parent INTEGER, circle INTEGER);
CREATE INDEX visits_by_circle ON visits (circle, number);

-- The pairs that share an identifier.
CREATE TABLE same (record INTEGER, other INTEGER, PRIMARY KEY (record, other)) WITHOUT ROWID;
-- The live records that share their heading, with the IDNs in their distinctions resolved.
CREATE TABLE namesakes (id INTEGER PRIMARY KEY, heading BLOB, stored INTEGER, key TEXT, needs TEXT, has TEXT);
-- Of the namesakes with equal distinctions, the first.
CREATE TABLE originals (record INTEGER PRIMARY KEY);
-- The headings that have several originals, and who bears each distinction under them.
CREATE TABLE varied (heading BLOB PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE bearers (
    heading BLOB, distinction TEXT, stored INTEGER, record INTEGER,
    PRIMARY KEY (heading, distinction, stored, record)
) WITHOUT ROWID;
CREATE TABLE duplicates (record INTEGER PRIMARY KEY, other INTEGER);
