-- Names are A-labels. Times are milliseconds since 1970, and 0 means never.
-- Columns marked JSON hold an array, in the form that export writes.

CREATE TABLE idnvard_registrars (
    id            TEXT PRIMARY KEY,
    password_hash TEXT NOT NULL,
    certificates  TEXT NOT NULL, -- JSON: SHA-256 fingerprints
    disabled      BOOLEAN NOT NULL
);

-- One row for each primary. Its variants are in the bundle store.
CREATE TABLE idnvard_domains (
    name        TEXT PRIMARY KEY,
    roid        TEXT NOT NULL,
    registrant  TEXT NOT NULL,
    contacts    TEXT NOT NULL, -- JSON
    statuses    TEXT NOT NULL, -- JSON, without ok and inactive
    auth_info   TEXT NOT NULL,
    expires     BIGINT NOT NULL,
    sponsor     TEXT NOT NULL REFERENCES idnvard_registrars (id),
    creator     TEXT NOT NULL,
    created     BIGINT NOT NULL,
    updater     TEXT NOT NULL,
    updated     BIGINT NOT NULL,
    transferred BIGINT NOT NULL
);

CREATE TABLE idnvard_hosts (
    name          TEXT PRIMARY KEY,
    roid          TEXT NOT NULL,
    -- The provisioned name that the host is under, and that name's primary.
    -- Both are null for an external host.
    superordinate TEXT,
    domain        TEXT REFERENCES idnvard_domains (name),
    addresses     TEXT NOT NULL, -- JSON
    statuses      TEXT NOT NULL, -- JSON, without ok, linked and pendingTransfer
    sponsor       TEXT NOT NULL REFERENCES idnvard_registrars (id),
    creator       TEXT NOT NULL,
    created       BIGINT NOT NULL,
    updater       TEXT NOT NULL,
    updated       BIGINT NOT NULL,
    transferred   BIGINT NOT NULL
);
CREATE INDEX idnvard_hosts_domain ON idnvard_hosts (domain);

-- The name servers of name, which is domain or one of its variants.
CREATE TABLE idnvard_delegations (
    domain TEXT NOT NULL REFERENCES idnvard_domains (name) ON DELETE CASCADE,
    name   TEXT NOT NULL,
    host   TEXT NOT NULL REFERENCES idnvard_hosts (name) ON UPDATE CASCADE,
    PRIMARY KEY (domain, name, host)
);
CREATE INDEX idnvard_delegations_host ON idnvard_delegations (host);

-- The latest transfer of each domain. Related domains share one request.
CREATE TABLE idnvard_transfers (
    domain    TEXT PRIMARY KEY REFERENCES idnvard_domains (name) ON DELETE CASCADE,
    request   TEXT NOT NULL,
    status    TEXT NOT NULL,
    losing    TEXT NOT NULL,
    gaining   TEXT NOT NULL,
    requested BIGINT NOT NULL,
    acted     BIGINT NOT NULL, -- the deadline, while the status is pending
    expires   BIGINT NOT NULL
);
CREATE INDEX idnvard_transfers_request ON idnvard_transfers (request);
CREATE INDEX idnvard_transfers_due ON idnvard_transfers (status, acted);

-- Creates that wait for an operator.
CREATE TABLE idnvard_reviews (
    domain      TEXT PRIMARY KEY REFERENCES idnvard_domains (name) ON DELETE CASCADE,
    spelling    TEXT NOT NULL, -- U-labels or A-labels, as the name came
    client_trid TEXT NOT NULL,
    server_trid TEXT NOT NULL
);

CREATE TABLE idnvard_messages (
    id        SERIAL_KEY,
    registrar TEXT NOT NULL REFERENCES idnvard_registrars (id),
    queued    BIGINT NOT NULL,
    message   TEXT NOT NULL,
    data      TEXT NOT NULL -- XML
);
CREATE INDEX idnvard_messages_registrar ON idnvard_messages (registrar, id);
