-- Set from just before a row is sent until the org's answer is known.
ALTER TABLE outbox ADD COLUMN attempt TEXT;
ALTER TABLE outbox ADD COLUMN is_sale INTEGER NOT NULL DEFAULT 0;

CREATE INDEX outbox_parked ON outbox (id) WHERE parked IS NOT NULL;

-- The records that each row edits or whose stock it moves, so that a pull can spare them.
CREATE TABLE outbox_records (
    record TEXT NOT NULL,
    row    INTEGER NOT NULL,
    -- A stock movement's quantity; empty for an edit or a delete.
    moved  TEXT
) STRICT;

CREATE INDEX outbox_records_by_record ON outbox_records (record);
CREATE INDEX outbox_records_by_row ON outbox_records (row);

-- Every screen shows these, so they are kept rather than counted.
CREATE TABLE outbox_counts (
    unsent INTEGER NOT NULL,
    parked INTEGER NOT NULL,
    sales  INTEGER NOT NULL
) STRICT;

INSERT INTO outbox_counts SELECT count(*), count(parked), 0 FROM outbox;

CREATE TRIGGER outbox_added AFTER INSERT ON outbox BEGIN
    UPDATE outbox_counts SET
        unsent = unsent + 1,
        parked = parked + (new.parked IS NOT NULL),
        sales = sales + new.is_sale;
END;

CREATE TRIGGER outbox_changed AFTER UPDATE OF parked, is_sale ON outbox BEGIN
    UPDATE outbox_counts SET
        parked = parked + (new.parked IS NOT NULL) - (old.parked IS NOT NULL),
        sales = sales + new.is_sale - old.is_sale;
END;

CREATE TRIGGER outbox_removed AFTER DELETE ON outbox BEGIN
    UPDATE outbox_counts SET
        unsent = unsent - 1,
        parked = parked - (old.parked IS NOT NULL),
        sales = sales - old.is_sale;
    DELETE FROM outbox_records WHERE row = old.id;
END;
