-- The rest of policy.State. Programs of schema 1 go on working, until a zone is fenced.
ALTER TABLE idnvar_zones ADD COLUMN next_keyer      TEXT NOT NULL DEFAULT '';
ALTER TABLE idnvar_zones ADD COLUMN policy          TEXT NOT NULL DEFAULT '';
ALTER TABLE idnvar_zones ADD COLUMN previous_policy TEXT NOT NULL DEFAULT '';
ALTER TABLE idnvar_zones ADD COLUMN target_policy   TEXT NOT NULL DEFAULT '';

-- Key functions and policies, by policy.NoteName. A row is never changed.
CREATE TABLE idnvar_notes (
    name TEXT PRIMARY KEY,
    body BLOB NOT NULL
) STRICT;
