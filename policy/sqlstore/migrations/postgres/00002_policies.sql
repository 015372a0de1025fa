-- The rest of policy.State. Programs of schema 1 go on working, until a zone is fenced.
ALTER TABLE idnvar_zones
    ADD COLUMN next_keyer      text NOT NULL DEFAULT '',
    ADD COLUMN policy          text NOT NULL DEFAULT '',
    ADD COLUMN previous_policy text NOT NULL DEFAULT '',
    ADD COLUMN target_policy   text NOT NULL DEFAULT '';

-- Key functions and policies, by policy.NoteName. A row is never changed.
CREATE TABLE idnvar_notes (
    name text COLLATE "C" PRIMARY KEY,
    body bytea NOT NULL
);
