-- +goose Up
-- How each zone's keys were built: policy.Index.
CREATE TABLE idnvar_zones (
    zone          TEXT PRIMARY KEY,
    keyer         TEXT NOT NULL,
    reindexing    INTEGER NOT NULL,
    reindex_after TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- One row for each provisioned name: policy.Record. Names are in ASCII form.
CREATE TABLE idnvar_names (
    seq          INTEGER PRIMARY KEY, -- the order of insertion
    name         TEXT NOT NULL UNIQUE,
    zone         TEXT NOT NULL,
    primary_name TEXT NOT NULL,
    name_key     BLOB NOT NULL,
    profile      TEXT NOT NULL,
    status       TEXT NOT NULL CHECK (status IN ('active', 'reserved')),
    registrar    TEXT NOT NULL,
    registrant   TEXT NOT NULL,
    table_refs   TEXT NOT NULL        -- JSON, or empty for none
) STRICT;

CREATE INDEX idnvar_names_by_key ON idnvar_names (zone, name_key);
CREATE INDEX idnvar_names_by_primary ON idnvar_names (zone, primary_name);
