-- What waits to be printed or emailed. Each lane, such as one printer, is worked in order.
CREATE TABLE jobs (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    lane       TEXT NOT NULL,
    state      TEXT NOT NULL,
    title      TEXT NOT NULL,
    format     TEXT NOT NULL,
    original   TEXT,
    queued_at  INTEGER NOT NULL,
    problem    TEXT,
    maybe_sent INTEGER NOT NULL,
    body       TEXT NOT NULL
) STRICT;

CREATE INDEX jobs_by_state ON jobs (state, lane, id);
CREATE INDEX jobs_in_trouble ON jobs (lane) WHERE problem IS NOT NULL;

-- The receipts and reports that have been on paper, so that another print says COPY.
CREATE TABLE originals (name TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

-- Logos, by the address that a template gives.
CREATE TABLE images (
    src   TEXT PRIMARY KEY,
    bytes BLOB NOT NULL
) STRICT;
