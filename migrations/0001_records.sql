-- Records of any object, under the key that Salesforce calls s_c__sC_Id__c.
CREATE TABLE records (
    id        INTEGER PRIMARY KEY,
    object    TEXT NOT NULL,
    sc_id     TEXT NOT NULL,
    sfid      TEXT,
    -- The journal entry that holds this record's digest, once it may no longer change.
    sealed_by INTEGER,
    fields    TEXT NOT NULL
) STRICT;

CREATE UNIQUE INDEX records_by_sc_id ON records (sc_id, object);
CREATE INDEX records_by_sfid ON records (sfid) WHERE sfid IS NOT NULL;
CREATE INDEX records_by_object ON records (object);

-- Without this the planner takes an object for ten rows, and prefers it to a field's index.
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 VALUES ('records', 'records_by_object', '1000000 200000');
ANALYZE sqlite_schema;

-- Product codes and barcodes in the form that a scan is compared in.
CREATE TABLE codes (
    kind   INTEGER NOT NULL,
    key    TEXT NOT NULL,
    record INTEGER NOT NULL,
    PRIMARY KEY (kind, key, record)
) STRICT, WITHOUT ROWID;

-- Words arrive folded and split, so the plainest tokenizer serves every script.
CREATE VIRTUAL TABLE search USING fts5 (
    words, content = '', contentless_delete = 1, detail = none, tokenize = 'ascii', prefix = '1 2 3'
);

CREATE TABLE journal (
    seq  INTEGER PRIMARY KEY AUTOINCREMENT,
    body TEXT NOT NULL,
    hash TEXT NOT NULL
) STRICT;

CREATE TABLE outbox (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    created_at TEXT NOT NULL,
    label      TEXT NOT NULL,
    changes    TEXT NOT NULL,
    -- Why the org refused it; empty while it waits its turn.
    parked     TEXT
) STRICT;

CREATE TABLE replies (
    request_id TEXT PRIMARY KEY,
    second     INTEGER NOT NULL,
    reply      TEXT NOT NULL
) STRICT;

-- Apart from the records, where no template or query can reach.
CREATE TABLE pins (
    user_id TEXT PRIMARY KEY,
    hash    TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE meta (
    key   TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT, WITHOUT ROWID;
