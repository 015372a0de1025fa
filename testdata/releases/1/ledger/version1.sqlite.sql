-- A database as version 1 left it. Never edit this file: every later migration must open it.
CREATE TABLE idnvar_migrations (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    version_id INTEGER NOT NULL,
    is_applied INTEGER NOT NULL,
    tstamp     TIMESTAMP DEFAULT (datetime('now'))
);
INSERT INTO idnvar_migrations (version_id, is_applied) VALUES (0, 1), (1, 1);

CREATE TABLE idnvar_zones (
    zone          TEXT PRIMARY KEY,
    keyer         TEXT NOT NULL,
    reindexing    INTEGER NOT NULL,
    reindex_after TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE idnvar_names (
    seq          INTEGER PRIMARY KEY,
    name         TEXT NOT NULL UNIQUE,
    zone         TEXT NOT NULL,
    primary_name TEXT NOT NULL,
    name_key     BLOB NOT NULL,
    profile      TEXT NOT NULL,
    status       TEXT NOT NULL CHECK (status IN ('active', 'reserved')),
    registrar    TEXT NOT NULL,
    registrant   TEXT NOT NULL,
    table_refs   TEXT NOT NULL
) STRICT;

CREATE INDEX idnvar_names_by_key ON idnvar_names (zone, name_key);
CREATE INDEX idnvar_names_by_primary ON idnvar_names (zone, primary_name);

INSERT INTO idnvar_zones VALUES ('example', 'keyer-1', 0, ''), ('test', 'keyer-2', 1, 'a.test');
INSERT INTO idnvar_names VALUES
    (1, 'xn--grn-ioa.example', 'example', 'xn--grn-ioa.example', X'677275656e', 'idna2008', 'active', 'north', 'ann', '[{"name":"de","version":"2026-12","digest":"d1"},{"name":"fr","version":"1","digest":"d2"}]'),
    (2, 'gruen.example', 'example', 'xn--grn-ioa.example', X'677275656e', 'idna2008', 'reserved', 'north', 'ann', ''),
    (4, 'xn--grun-dpa.example', 'example', 'xn--grun-dpa.example', X'677275656e', 'idna2008', 'active', 'north', 'ann', '[{"name":"fr","version":"1","digest":"d2"}]'),
    (5, 'plain.example', 'example', 'plain.example', X'706c61696e', 'idna2008', 'active', 'south', 'o''neil', ''),
    (6, 'xn--n3h.test', 'test', 'xn--n3h.test', X'', 'nameprep', 'active', 'south', '', '');
