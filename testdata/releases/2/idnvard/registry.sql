-- A SQLite database of idnvard with version 2 of the ledger's tables. The zone example has had
-- its tables changed, and the reindex of reviewed to reviewed-next.toml has stopped partway.
-- Every later version must open it. Never make it again: add another beside it.
BEGIN TRANSACTION;
CREATE TABLE idnvar_migrations (
		id INTEGER PRIMARY KEY AUTOINCREMENT,
		version_id INTEGER NOT NULL,
		is_applied INTEGER NOT NULL,
		tstamp TIMESTAMP DEFAULT (datetime('now'))
	);
INSERT INTO idnvar_migrations VALUES(1,0,1,'2026-12-20 08:23:34');
INSERT INTO idnvar_migrations VALUES(2,1,1,'2026-12-20 08:23:34');
INSERT INTO idnvar_migrations VALUES(3,2,1,'2026-12-20 08:23:34');
CREATE TABLE idnvar_zones (
    zone          TEXT PRIMARY KEY,
    keyer         TEXT NOT NULL,
    reindexing    INTEGER NOT NULL,
    reindex_after TEXT NOT NULL
, next_keyer      TEXT NOT NULL DEFAULT '', policy          TEXT NOT NULL DEFAULT '', previous_policy TEXT NOT NULL DEFAULT '', target_policy   TEXT NOT NULL DEFAULT '') STRICT, WITHOUT ROWID;
INSERT INTO idnvar_zones VALUES('example','fenced:f554d312057ba7d8166e528e46828d80',0,'','','09c03011ac3142c4e9c85a3803f88ad5','f2c945a220f1634b29a2fcbaadad9779','09c03011ac3142c4e9c85a3803f88ad5');
INSERT INTO idnvar_zones VALUES('reviewed','rekeying:fenced:ad4de2ffe6e9b86b85d92e961177ce77',0,'','fed3d62c2ce5306653adbbb5de4c59b1','99e71c1e14a9ba96c6a38fd19332742e','','29ddaddf8738d9659aaab7b43ddba5a7');
INSERT INTO idnvar_zones VALUES('xn--exmple-cua','fenced:f554d312057ba7d8166e528e46828d80',0,'','','09c03011ac3142c4e9c85a3803f88ad5','f2c945a220f1634b29a2fcbaadad9779','09c03011ac3142c4e9c85a3803f88ad5');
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
INSERT INTO idnvar_names VALUES(1,'xn--fe-gia9i.example','example','xn--fe-gia9i.example',X'66757373','idna2008','active','registrar-a','holder-1','[{"name":"de","version":"1","digest":"6c2dc901d659cfc157adc4fa780de2063d19285822cfa6ab06cc707142791d32"}]');
INSERT INTO idnvar_names VALUES(2,'xn--fuee-xna.example','example','xn--fe-gia9i.example',X'66757373','idna2008','active','registrar-a','holder-1','');
INSERT INTO idnvar_names VALUES(3,'xn--fe-gia9i.xn--exmple-cua','xn--exmple-cua','xn--fe-gia9i.xn--exmple-cua',X'66757373','idna2008','active','registrar-a','holder-1','[{"name":"de","version":"1","digest":"6c2dc901d659cfc157adc4fa780de2063d19285822cfa6ab06cc707142791d32"}]');
INSERT INTO idnvar_names VALUES(4,'xn--fuee-xna.xn--exmple-cua','xn--exmple-cua','xn--fe-gia9i.xn--exmple-cua',X'66757373','idna2008','active','registrar-a','holder-1','');
INSERT INTO idnvar_names VALUES(5,'xn--fue-6ka.example','example','xn--fue-6ka.example',X'66757373','idna2008','active','registrar-b','holder-2','[{"name":"de","version":"1","digest":"6c2dc901d659cfc157adc4fa780de2063d19285822cfa6ab06cc707142791d32"}]');
INSERT INTO idnvar_names VALUES(6,'xn--bcher-kva.reviewed','reviewed','xn--bcher-kva.reviewed',X'62756563686572','idna2008','active','registrar-a','holder-1','[{"name":"de","version":"1","digest":"6c2dc901d659cfc157adc4fa780de2063d19285822cfa6ab06cc707142791d32"}]');
INSERT INTO idnvar_names VALUES(7,'buecher.reviewed','reviewed','buecher.reviewed',X'62756563686572','idna2008','active','registrar-a','holder-1','[{"name":"de","version":"1","digest":"6c2dc901d659cfc157adc4fa780de2063d19285822cfa6ab06cc707142791d32"}]');
INSERT INTO idnvar_names VALUES(8,'xn--n1aahb.example','example','xn--n1aahb.example',X'636f636f','idna2008','active','registrar-b','holder-2','[{"name":"ru","version":"","digest":"30be60569e5fd65421140d68487c393f027a5322c79237c8366ebb3fa3bbfa0e"}]');
CREATE TABLE idnvar_notes (
    name TEXT PRIMARY KEY,
    body BLOB NOT NULL
) STRICT;
INSERT INTO idnvar_notes VALUES('keyer/ad4de2ffe6e9b86b85d92e961177ce77',X'000000df027373000000fc027565');
INSERT INTO idnvar_notes VALUES('parents/f2c945a220f1634b29a2fcbaadad9779',X'6578616d706c650a786e2d2d65786d706c652d6375610a');
INSERT INTO idnvar_notes VALUES('policy/f2c945a220f1634b29a2fcbaadad9779',X'1f8b08000000000000ff8c92cd6adc301485f77d8acbedb29a21e9aa0c6461a82103d352c60e858e4cb8b5aec702597224399936e459fa22d9f5c58a3cf6a6386d76f6d13de73bfa79c49e3cdb187073403e51d71b468127bb5af129fdacea81b012d87bd768c3b841ad2cbdbfb8f880026b671ba3ebe4c6401daf5a67147b1478feb8d5e1d6f35187e8c9e3a621135860a4ef8613f011a3eb0c6eb071bea308577029ad217b1ce8c8700512154b94f69e7dd0ce8eca65121487daeb3ece62d9328ca9105b8a30217facc39d81070ad0916278d0b14d66693df7eca3d33e410ed20248a4f5faa74401f0167659b9fd0cc5a76cb7835d5e96f91e32886e49ff7636fffef5b2b5b8cef65fa098069f5f1ebc81afdbf21a3e6eb37c9f17db42da2a95e5bb41df93611be7b2871928310489d57fc862710dde2dca73fef3397fe07fe4ff5d781174b30ccaa7dd1d3cd7aeebd82a564918c9e39d26f4ab4f0a057a3614594dafeca97a7af3270000ffff630f2ec7dc020000');
INSERT INTO idnvar_notes VALUES('seen/example/f2c945a220f1634b29a2fcbaadad9779',X'');
INSERT INTO idnvar_notes VALUES('seen/xn--exmple-cua/f2c945a220f1634b29a2fcbaadad9779',X'');
INSERT INTO idnvar_notes VALUES('parents/99e71c1e14a9ba96c6a38fd19332742e',X'72657669657765640a');
INSERT INTO idnvar_notes VALUES('policy/99e71c1e14a9ba96c6a38fd19332742e',X'1f8b08000000000000ff8c924faadb301087f73dc5305dd60def75550c6f61a82106b794d8a150cb04d51ac70259722425a10d394b2f925d2f56e4d89be2b4dd894f33bf6ff4e78203b7a4bdc3b8424b2749671258473858d34a4518a3149abf7b7a7a8f113646b74a36a11a1defe96d6794208b11de173be97696f6d279cb2dc62d578e22f4fc9ba220b8a037bdc2185b637beee1059e99565cef8f7c4ff0020c053164fa44d649a347f21c8020d75839f819961dc1980abee31e26e5f7953b283873073d170467e9bbd0ccb4a581ac37d20649c5340043be5afd601801bc863c29b34f507c4cf21cf2b42cd30d24e0cd12ff7a6ffef5f3716bb14e369fa1980a6f8f0bb7f0252bd7f0214bd24d5a6405d37518960e4779e28ab49f87ad662143e718d6ff30478b7bf06611cff9b77bfe91fe92ffe7c08ba2edb2289d4e57596a4cdf9316240218cde39b06f57fdf14466849714f62fa65d7fafaea77000000ffff9be09a81cc020000');
INSERT INTO idnvar_notes VALUES('seen/reviewed/99e71c1e14a9ba96c6a38fd19332742e',X'');
INSERT INTO idnvar_notes VALUES('keyer/f554d312057ba7d8166e528e46828d80',X'0000006500000000df027373000000fc01750000043e016f0000044101630000045102d0b5');
INSERT INTO idnvar_notes VALUES('parents/09c03011ac3142c4e9c85a3803f88ad5',X'6578616d706c650a786e2d2d65786d706c652d6375610a');
INSERT INTO idnvar_notes VALUES('policy/09c03011ac3142c4e9c85a3803f88ad5',X'1f8b08000000000000ff9c94c16adb401086ef7d8a617aac2c929e8a2107e1082250eb623b94c43261238d63d1d5aeb3bb4ad2061ff204a54fd057e8a1ed29f4d21788dfa8ac254128da4dc9cd9e9df9fed1fe337b8b6ba648188dc339d20dabd69c30c01b3118d08dfd33c86b868b00d74a2e4b4e38c4b210ecf5dede1b0c309762c9cbdc56a366150d569217a430c0e6c759a9cf145d94da28a670b8645c5380869d73b282b76864c571884ba92a66e000f633c199b8a8d905c1016458508699b822a54b2976917d1b2848e7aa5c9b2e385b11eca86056cc402bf929d4971cae99868a1504d7a559d9e24c285a9332b25456649e09800c59187ece3000780969344bdec1f46d94a690c6b3593c81088cec8b9f36c57fbeb94ba747d1e43d4cdbc47b77e2317c486647709844f1249e26d34c2c6cb3745997578c93305db3f34e3043ad335c3ca11cf49ec1abde70c7bf6ff83579f8ff36dc2b74dc2f14b75f375794cbaa22515061033be59da756fabf6f0a0354c499a1a29db24df0f470a9da3d0e0fdfc3f0e1476bd6e86492a46932ea9989fea3c3b8a5fcf412922eed57186ebf78534f8f62b7dc49d470b65ffd7263df4835bd369085b7e9c0cf7f961755cddd66e4eea5193519d29d316e326acfe23d673777befdf6de77abbcbdf366c5dda29f73997fa4e2912579ebc89d6709472e37e26e976543b1cd3a29631765dc42ea0662efc8fd1e381e809e67edf18c1855d366b179f1370000ffffb1feaf558b060000');
INSERT INTO idnvar_notes VALUES('seen/example/09c03011ac3142c4e9c85a3803f88ad5',X'');
INSERT INTO idnvar_notes VALUES('seen/xn--exmple-cua/09c03011ac3142c4e9c85a3803f88ad5',X'');
INSERT INTO idnvar_notes VALUES('keyer/fed3d62c2ce5306653adbbb5de4c59b1',X'0000006500000000df027373000000fc01750000043e016f000004410163');
INSERT INTO idnvar_notes VALUES('parents/29ddaddf8738d9659aaab7b43ddba5a7',X'72657669657765640a');
INSERT INTO idnvar_notes VALUES('policy/29ddaddf8738d9659aaab7b43ddba5a7',X'1f8b08000000000000ff9c93df6a134114c6ef7d8ac3f1d2b5b45e49a017212e74613592dd229a0965ba73920ccecea433b3095a72e193f822c51b5f40df4866ff40919d54bc0b5fbef3fb4ee67cb9c71db7a4bdc3c9122ded251d48e02ac19d356ba908272885e6afcecf5f638295d16b25abe046c76b7ab9354a90c504bb0f37d2dd58da48e72db7385973e52841cf6f1585807bf4a65638c1b5b135f77009174c2bae370ddf105c0243410c99de9375d2e856b90882205759b9f383586e095a2af82df7d0477e3973770a0edc41cd05c141fa6d1866dad28eac37d2869025d3000cf9d9d9578609c073c8a765f60e8ab7d33c873c2dcb740153f0664cffd40dfffc1e1f2daea68bf750f4c687b8f11a3e64e515bcc9a6e9222db282e9555896ee1ab9e78ab41f965d0e810c9d63b87a223919fd0e5e8cca03ffa1e3377482fff7c2a341d7e34169ffeb96962a53d7a4058920b4c9ed4d43f43fbf14266849714fa26fd93179ba5c75a3e27da8e2879a750e1377cc3b4773e2d8ffd38730f1eb473f31fbb8c8f23c9b8d26fffe76d2950ee5ba55a6fa4ce251b3aaeef001103dfc2c39c16d29a6a38465a394798c32ef214d07096f14ef60a474237fa5c71df1b6a1e3eaf8ec4f000000ffff94c58ba8ef040000');
CREATE TABLE idnvard_migrations (
		id INTEGER PRIMARY KEY AUTOINCREMENT,
		version_id INTEGER NOT NULL,
		is_applied INTEGER NOT NULL,
		tstamp TIMESTAMP DEFAULT (datetime('now'))
	);
INSERT INTO idnvard_migrations VALUES(1,0,1,'2026-12-20 08:23:34');
INSERT INTO idnvard_migrations VALUES(2,1,1,'2026-12-20 08:23:34');
CREATE TABLE idnvard_registrars (
    id            TEXT PRIMARY KEY,
    password_hash TEXT NOT NULL,
    certificates  TEXT NOT NULL, -- JSON: SHA-256 fingerprints
    disabled      BOOLEAN NOT NULL
);
INSERT INTO idnvard_registrars VALUES('registrar-a','$2a$04$0pQWZMTy.El0qLqXHVUNuuQ2Upui9UKx/kzbNER.yu7wKUzU4rXOa','[]',0);
INSERT INTO idnvard_registrars VALUES('registrar-b','$2a$04$0pQWZMTy.El0qLqXHVUNuuQ2Upui9UKx/kzbNER.yu7wKUzU4rXOa','[]',0);
INSERT INTO idnvard_registrars VALUES('registrar-c','$2a$04$0pQWZMTy.El0qLqXHVUNuuQ2Upui9UKx/kzbNER.yu7wKUzU4rXOa','[]',0);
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
INSERT INTO idnvard_domains VALUES('xn--fe-gia9i.example','DXLT46P5XCOJB2YYYLIM7SGYQ6B-IDNVAR','holder-1','[]','[]','placeholder-auth',1829291014355,'registrar-a','registrar-a',1797755014355,'',0,0);
INSERT INTO idnvard_domains VALUES('xn--fe-gia9i.xn--exmple-cua','D4A4QVYUONWVI3A3LSJDJ7GTQWQ-IDNVAR','holder-1','[]','[]','placeholder-auth',1829291014360,'registrar-a','registrar-a',1797755014360,'',0,0);
INSERT INTO idnvard_domains VALUES('xn--fue-6ka.example','DHONFW7JHPR4Z72GHWBNDT5VLVA-IDNVAR','holder-2','[]','[]','placeholder-auth',1829291014371,'registrar-b','registrar-b',1797755014371,'',0,0);
INSERT INTO idnvard_domains VALUES('xn--bcher-kva.reviewed','DVEWHQCYOA2WIOXH54YR76FADJH-IDNVAR','holder-1','[]','[]','placeholder-auth',1829291014377,'registrar-a','registrar-a',1797755014377,'registrar-a',1797755014385,0);
INSERT INTO idnvard_domains VALUES('buecher.reviewed','DUNXXLUF6CAT6QIPR3UMTROMY5K-IDNVAR','holder-1','[]','[{"status":"pendingCreate"}]','placeholder-auth',1829291014377,'registrar-a','registrar-a',1797755014385,'',0,0);
INSERT INTO idnvard_domains VALUES('xn--n1aahb.example','D4K57YJQRW5DYSQZ6ZVSSAXEXDM-IDNVAR','holder-2','[]','[]','placeholder-auth',1829291014989,'registrar-b','registrar-b',1797755014989,'',0,0);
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
CREATE TABLE idnvard_delegations (
    domain TEXT NOT NULL REFERENCES idnvard_domains (name) ON DELETE CASCADE,
    name   TEXT NOT NULL,
    host   TEXT NOT NULL REFERENCES idnvard_hosts (name) ON UPDATE CASCADE,
    PRIMARY KEY (domain, name, host)
);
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
CREATE TABLE idnvard_reviews (
    domain      TEXT PRIMARY KEY REFERENCES idnvard_domains (name) ON DELETE CASCADE,
    spelling    TEXT NOT NULL, -- U-labels or A-labels, as the name came
    client_trid TEXT NOT NULL,
    server_trid TEXT NOT NULL
);
INSERT INTO idnvard_reviews VALUES('buecher.reviewed','buecher.reviewed','placeholder-trid','GR5XCUMPQVT2CWGGR3IC7YBX3X');
CREATE TABLE idnvard_messages (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    registrar TEXT NOT NULL REFERENCES idnvard_registrars (id),
    queued    BIGINT NOT NULL,
    message   TEXT NOT NULL,
    data      TEXT NOT NULL -- XML
);
INSERT INTO idnvard_messages VALUES(1,'registrar-a',1797755014382,'Create approved.',replace('<?xml version="1.0" encoding="UTF-8"?>\n<domain:panData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0"><domain:name paResult="1">bücher.reviewed</domain:name><domain:paTRID><clTRID xmlns="urn:ietf:params:xml:ns:epp-1.0">placeholder-trid</clTRID><svTRID xmlns="urn:ietf:params:xml:ns:epp-1.0">NGF3AURWIJKGYRACWLSZ6ZDP7A</svTRID></domain:paTRID><domain:paDate>2026-12-20T08:23:34.3Z</domain:paDate></domain:panData>','\n',char(10)));
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('idnvar_migrations',3);
INSERT INTO sqlite_sequence VALUES('idnvard_migrations',2);
INSERT INTO sqlite_sequence VALUES('idnvard_messages',1);
CREATE INDEX idnvar_names_by_key ON idnvar_names (zone, name_key);
CREATE INDEX idnvar_names_by_primary ON idnvar_names (zone, primary_name);
CREATE INDEX idnvard_hosts_domain ON idnvard_hosts (domain);
CREATE INDEX idnvard_delegations_host ON idnvard_delegations (host);
CREATE INDEX idnvard_transfers_request ON idnvard_transfers (request);
CREATE INDEX idnvard_transfers_due ON idnvard_transfers (status, acted);
CREATE INDEX idnvard_messages_registrar ON idnvard_messages (registrar, id);
COMMIT;
