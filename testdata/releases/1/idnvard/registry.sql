-- A SQLite database of idnvard with version 1 of its tables, and a row in each.
-- Every later version must open it. Never make it again: add another beside it.
BEGIN TRANSACTION;
CREATE TABLE idnvar_migrations (
		id INTEGER PRIMARY KEY AUTOINCREMENT,
		version_id INTEGER NOT NULL,
		is_applied INTEGER NOT NULL,
		tstamp TIMESTAMP DEFAULT (datetime('now'))
	);
INSERT INTO "idnvar_migrations" VALUES(1,0,1,'2026-12-20 01:51:43');
INSERT INTO "idnvar_migrations" VALUES(2,1,1,'2026-12-20 01:51:43');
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
INSERT INTO "idnvar_names" VALUES(1,'xn--gre-6ka8l.example','example','xn--gre-6ka8l.example',X'67727565737365','idna2008','active','registrar-a','holder-1','[{"name":"de","version":"1","digest":"e17f849074f43c6660eadf3ef298a88af21561bef236884547651af847ac597b"}]');
INSERT INTO "idnvar_names" VALUES(2,'gruesse.example','example','xn--gre-6ka8l.example',X'67727565737365','idna2008','active','registrar-a','holder-1','');
INSERT INTO "idnvar_names" VALUES(3,'xn--grsse-lva.example','example','xn--gre-6ka8l.example',X'67727565737365','idna2008','active','registrar-a','holder-1','');
INSERT INTO "idnvar_names" VALUES(4,'xn--gruee-oqa.example','example','xn--gre-6ka8l.example',X'67727565737365','idna2008','reserved','registrar-a','holder-1','');
INSERT INTO "idnvar_names" VALUES(5,'muster.example','example','muster.example',X'6D7573746572','idna2008','active','registrar-a','','');
INSERT INTO "idnvar_names" VALUES(6,'fremd.example','example','fremd.example',X'6672656D64','idna2008','active','registrar-b','holder-2','');
INSERT INTO "idnvar_names" VALUES(7,'xn--bcher-kva.reviewed','reviewed','xn--bcher-kva.reviewed',X'62756563686572','idna2008','active','registrar-a','holder-1','[{"name":"de","version":"1","digest":"e17f849074f43c6660eadf3ef298a88af21561bef236884547651af847ac597b"}]');
INSERT INTO "idnvar_names" VALUES(8,'buecher.reviewed','reviewed','xn--bcher-kva.reviewed',X'62756563686572','idna2008','active','registrar-a','holder-1','');
CREATE TABLE idnvar_zones (
    zone          TEXT PRIMARY KEY,
    keyer         TEXT NOT NULL,
    reindexing    INTEGER NOT NULL,
    reindex_after TEXT NOT NULL
) STRICT, WITHOUT ROWID;
INSERT INTO "idnvar_zones" VALUES('example','ad4de2ffe6e9b86b85d92e961177ce77',0,'');
INSERT INTO "idnvar_zones" VALUES('reviewed','ad4de2ffe6e9b86b85d92e961177ce77',0,'');
CREATE TABLE idnvard_delegations (
    domain TEXT NOT NULL REFERENCES idnvard_domains (name) ON DELETE CASCADE,
    name   TEXT NOT NULL,
    host   TEXT NOT NULL REFERENCES idnvard_hosts (name) ON UPDATE CASCADE,
    PRIMARY KEY (domain, name, host)
);
INSERT INTO "idnvard_delegations" VALUES('xn--gre-6ka8l.example','xn--gre-6ka8l.example','ns1.dns.invalid');
INSERT INTO "idnvard_delegations" VALUES('xn--gre-6ka8l.example','xn--grsse-lva.example','ns1.gruesse.example');
INSERT INTO "idnvard_delegations" VALUES('fremd.example','fremd.example','ns1.gruesse.example');
CREATE TABLE idnvard_domains (
    name        TEXT PRIMARY KEY,
    roid        TEXT NOT NULL,
    registrant  TEXT NOT NULL,
    contacts    TEXT NOT NULL,
    statuses    TEXT NOT NULL,
    auth_info   TEXT NOT NULL,
    expires     BIGINT NOT NULL,
    sponsor     TEXT NOT NULL REFERENCES idnvard_registrars (id),
    creator     TEXT NOT NULL,
    created     BIGINT NOT NULL,
    updater     TEXT NOT NULL,
    updated     BIGINT NOT NULL,
    transferred BIGINT NOT NULL
);
INSERT INTO "idnvard_domains" VALUES('xn--gre-6ka8l.example','DS4SMLSLGR7PQOKFC4M5ZAQZP5P-IDNVAR','holder-1','[]','[{"status":"clientDeleteProhibited"}]','placeholder-auth',1829267503220,'registrar-a','registrar-a',1797731503220,'registrar-a',1797731503273,0);
INSERT INTO "idnvard_domains" VALUES('muster.example','DIB2KI74J32QHNRCOJF27L7EOQO-IDNVAR','','[{"type":"tech","id":"contact-1"}]','[{"status":"clientHold","reason":"Prü‌fung","lang":"de"}]','placeholder-auth',1829267503280,'registrar-a','registrar-a',1797731503280,'registrar-a',1797731503285,0);
INSERT INTO "idnvard_domains" VALUES('fremd.example','DEW6ICQYFAESJNDG6BYA3GDXMNK-IDNVAR','holder-2','[]','[{"status":"pendingTransfer"}]','placeholder-auth',1829267503287,'registrar-b','registrar-b',1797731503287,'',0,0);
INSERT INTO "idnvard_domains" VALUES('xn--bcher-kva.reviewed','DMMWUQ3NNPFHKNHJITAU5ICD5UD-IDNVAR','holder-1','[]','[{"status":"pendingCreate"}]','placeholder-auth',1829267503293,'registrar-a','registrar-a',1797731503293,'',0,0);
CREATE TABLE idnvard_hosts (
    name          TEXT PRIMARY KEY,
    roid          TEXT NOT NULL,
    superordinate TEXT,
    domain        TEXT REFERENCES idnvard_domains (name),
    addresses     TEXT NOT NULL,
    statuses      TEXT NOT NULL,
    sponsor       TEXT NOT NULL REFERENCES idnvard_registrars (id),
    creator       TEXT NOT NULL,
    created       BIGINT NOT NULL,
    updater       TEXT NOT NULL,
    updated       BIGINT NOT NULL,
    transferred   BIGINT NOT NULL
);
INSERT INTO "idnvard_hosts" VALUES('ns1.dns.invalid','HTGDUQUCO5RPD4UZ3JJ3KWEGRR6-IDNVAR',NULL,NULL,'[]','[]','registrar-a','registrar-a',1797731503190,'',0,0);
INSERT INTO "idnvard_hosts" VALUES('ns1.gruesse.example','HDVMZ6BOEOXA5HRJROII7AY5N2H-IDNVAR','gruesse.example','xn--gre-6ka8l.example','["192.0.2.1"]','[]','registrar-a','registrar-a',1797731503261,'',0,0);
CREATE TABLE idnvard_messages (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    registrar TEXT NOT NULL REFERENCES idnvard_registrars (id),
    queued    BIGINT NOT NULL,
    message   TEXT NOT NULL,
    data      TEXT NOT NULL
);
INSERT INTO "idnvard_messages" VALUES(1,'registrar-b',1797731503301,'Transfer requested.','<?xml version="1.0" encoding="UTF-8"?>
<domain:trnData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0"><domain:name>fremd.example</domain:name><domain:trStatus>pending</domain:trStatus><domain:reID>registrar-c</domain:reID><domain:reDate>2026-12-20T01:51:43.3Z</domain:reDate><domain:acID>registrar-b</domain:acID><domain:acDate>2126-11-26T01:51:43.3Z</domain:acDate></domain:trnData>');
CREATE TABLE idnvard_migrations (
		id INTEGER PRIMARY KEY AUTOINCREMENT,
		version_id INTEGER NOT NULL,
		is_applied INTEGER NOT NULL,
		tstamp TIMESTAMP DEFAULT (datetime('now'))
	);
INSERT INTO "idnvard_migrations" VALUES(1,0,1,'2026-12-20 01:51:43');
INSERT INTO "idnvard_migrations" VALUES(2,1,1,'2026-12-20 01:51:43');
CREATE TABLE idnvard_registrars (
    id            TEXT PRIMARY KEY,
    password_hash TEXT NOT NULL,
    certificates  TEXT NOT NULL,
    disabled      BOOLEAN NOT NULL
);
INSERT INTO "idnvard_registrars" VALUES('registrar-a','$2a$04$Cv78RPKOKycIyO4AZKOLc.WbXsJZVG18q2AfscgmDQ9zD3LgE9Dyu','[]',0);
INSERT INTO "idnvard_registrars" VALUES('registrar-b','$2a$04$Cv78RPKOKycIyO4AZKOLc.WbXsJZVG18q2AfscgmDQ9zD3LgE9Dyu','[]',0);
INSERT INTO "idnvard_registrars" VALUES('registrar-c','$2a$04$Cv78RPKOKycIyO4AZKOLc.WbXsJZVG18q2AfscgmDQ9zD3LgE9Dyu','["0000000000000000000000000000000000000000000000000000000000000000"]',0);
CREATE TABLE idnvard_reviews (
    domain      TEXT PRIMARY KEY REFERENCES idnvard_domains (name) ON DELETE CASCADE,
    spelling    TEXT NOT NULL,
    client_trid TEXT NOT NULL,
    server_trid TEXT NOT NULL
);
INSERT INTO "idnvard_reviews" VALUES('xn--bcher-kva.reviewed','bücher.reviewed','placeholder-trid','MCMHEK2YFBSWXQYTW34X6UZ2AV');
CREATE TABLE idnvard_transfers (
    domain    TEXT PRIMARY KEY REFERENCES idnvard_domains (name) ON DELETE CASCADE,
    request   TEXT NOT NULL,
    status    TEXT NOT NULL,
    losing    TEXT NOT NULL,
    gaining   TEXT NOT NULL,
    requested BIGINT NOT NULL,
    acted     BIGINT NOT NULL,
    expires   BIGINT NOT NULL
);
INSERT INTO "idnvard_transfers" VALUES('fremd.example','ZK3NIUJAOWACCSGYGRFZQFHXN3','pending','registrar-b','registrar-c',1797731503301,4951331503301,0);
CREATE INDEX idnvar_names_by_key ON idnvar_names (zone, name_key);
CREATE INDEX idnvar_names_by_primary ON idnvar_names (zone, primary_name);
CREATE INDEX idnvard_hosts_domain ON idnvard_hosts (domain);
CREATE INDEX idnvard_delegations_host ON idnvard_delegations (host);
CREATE INDEX idnvard_transfers_request ON idnvard_transfers (request);
CREATE INDEX idnvard_transfers_due ON idnvard_transfers (status, acted);
CREATE INDEX idnvard_messages_registrar ON idnvard_messages (registrar, id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('idnvar_migrations',2);
INSERT INTO "sqlite_sequence" VALUES('idnvard_migrations',2);
INSERT INTO "sqlite_sequence" VALUES('idnvard_messages',1);
COMMIT;
