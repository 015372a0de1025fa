package main

import (
	"database/sql"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// registerAndTransfer takes a domain through most of the registry's tables.
func registerAndTransfer(site *servertest.Site, flags ...string) {
	s := site.Serve(flags...)
	a, b := s.Login("a"), s.Login("b")
	a.Must(epp.Success, "host ns1.example.net")
	a.Must(epp.Success, "create grüße.example holder-1 ns1.example.net")
	b.Must(epp.ValuePolicyError, "create grueße.example holder-2")
	b.Must(epp.ActionPending, "request grüße.example placeholder-auth")
	a.Must(epp.AckToDequeue, `<poll op="req"/>`)
	a.Must(epp.Success, "approve grüße.example")
	assert.Contains(site, site.Operate(append(flags, "export")...), "registrar-b")
	b.Must(epp.Success, "delete grüße.example")
}

func TestBehindPgBouncer(t *testing.T) {
	registerAndTransfer(servertest.NewSite(t, pgtest.Bouncer(t, pgtest.DSN(t)), servertest.German))
}

func TestRoleThatMayNotCreateTables(t *testing.T) {
	grants := codeBlocks(t, "reference/server.md", "sql")[0]
	site := servertest.NewSite(t, pgtest.DSN(t), servertest.German)
	role, its := pgtest.Role(t, site.DSN)
	site.Exec(strings.NewReplacer("registry", pgtest.Path(t, site.DSN), "app", role).Replace(grants))
	site.DSN = its
	registerAndTransfer(site, "--no-migrate")
}

func TestNoMigrate(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := &servertest.Site{TB: t, Dir: t.TempDir(), DSN: dsn}
		site.AddZone("example.toml", servertest.German)
		requireFailure(t, site.Try("", "serve", "--no-migrate", "--listen", "127.0.0.1:0"), "run idnvard migrate")
		require.NoFileExists(t, dsn)
		site.Exec("SELECT 1") // which creates the ledger's tables
		requireFailure(t, site.Try("", "registrar", "list", "--no-migrate"), "idnvard's tables are not there")
		site.Operate("migrate")
		site.Operate("registrar", "list", "--no-migrate")
		site.Exec("DELETE FROM idnvard_migrations WHERE version_id > 0")
		requireFailure(t, site.Try("", "registrar", "list", "--no-migrate"), "idnvard's tables are version 0")
	})
}

func TestNewSchemaDoesNotHideTheRegistry(t *testing.T) {
	front := pgtest.Path(t, pgtest.DSN(t))
	site := servertest.NewSite(t, pgtest.DSN(t), servertest.German)
	site.DSN = pgtest.WithPath(t, site.DSN, front+","+pgtest.Path(t, site.DSN))
	assert.Contains(t, site.Operate("registrar", "list"), "registrar-a")
	site.Exec("CREATE TABLE idnvard_domains (LIKE idnvard_domains)")
	requireFailure(t, site.Try("", "registrar", "list"), "idnvard's tables are in both")
}

func TestCheckDoesNotQueueBehindWriters(t *testing.T) {
	ctx, dsn := t.Context(), pgtest.DSN(t)
	s := servertest.NewSite(t, dsn, servertest.German).Serve()
	store, err := sqlstore.Open(ctx, dsn)
	require.NoError(t, err)
	defer store.Close()
	zone, err := charprep.IDNA2008.Prepare("example")
	require.NoError(t, err)
	sessions := make([]*servertest.Session, 20)
	for i := range sessions { // each of another registrar, since one may take only a few connections
		s.Exec("INSERT INTO idnvard_registrars SELECT $1, password_hash, certificates, FALSE FROM idnvard_registrars WHERE id = 'registrar-a'", fmt.Sprint("registrar-", i))
		sessions[i] = s.Login(fmt.Sprint(i))
	}

	slow, err := store.DB().BeginTx(ctx, nil)
	require.NoError(t, err)
	require.NoError(t, store.In(slow).Write(ctx, func(tx policy.Tx) error {
		_, err := tx.LockZone(ctx, zone)
		return err
	}))
	var writers sync.WaitGroup
	for i, c := range sessions {
		writers.Go(func() {
			r, err := c.Try(servertest.Frame(fmt.Sprintf("create name%d.example", i)))
			assert.NoError(t, err)
			assert.Equal(t, epp.Success, r.Code, "it gave up its connection by timing out")
		})
	}
	pgtest.AwaitWaiters(t, slow, store.DB().Stats().MaxOpenConnections)
	s.Login("b").Must(epp.Success, "check other.example")
	require.NoError(t, slow.Rollback())
	writers.Wait()
}

func TestNoCommandThatReadsBeginsARegistry(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := &servertest.Site{TB: t, Dir: t.TempDir(), DSN: dsn}
		site.AddZone("example.toml", servertest.German)
		if !strings.HasPrefix(dsn, "postgres") {
			require.NoError(t, os.WriteFile(dsn, nil, 0o600))
		}
		for _, command := range []string{"zonefile", "export", "report", "verify", "history", "why haus", "reindex --dry-run", "review list", "registrar list", "zonefile"} {
			o := site.Try("", strings.Fields(command)...)
			requireFailure(t, o, "no registry's database")
			assert.Contains(t, o.Stderr, "the ledger's tables are not there", command)
			assert.Empty(t, o.Stdout, command)
		}
	})
}

func alterDatabase(t *testing.T, dsn, change string) {
	pgtest.Exec(t, dsn+"&default_transaction_read_only=off", "DO $$ BEGIN EXECUTE format('ALTER DATABASE %I "+change+"', current_database()); END $$")
}

func TestServiceResumesOnceADatabaseIsNoLongerReadOnly(t *testing.T) {
	site := servertest.NewSite(t, pgtest.Database(t), servertest.German)
	alterDatabase(t, site.DSN, "SET default_transaction_read_only = on")
	a := site.Serve().Login("a")
	a.Must(epp.Success, "check haus.example")
	a.Must(epp.CommandFailed, "create haus.example")
	alterDatabase(t, site.DSN, "RESET default_transaction_read_only")
	a.Must(epp.Success, "create haus.example")
}

func TestClientEncoding(t *testing.T) {
	stored := func(dsn string) (registrant string) {
		db, err := sql.Open("pgx", dsn+"&client_encoding=UTF8")
		require.NoError(t, err)
		defer db.Close()
		require.NoError(t, db.QueryRow("SELECT registrant FROM idnvar_names WHERE name = 'haus.example'").Scan(&registrant))
		return registrant
	}
	for _, encoding := range []string{"LATIN1", "EUC_JP"} {
		dsn := pgtest.Database(t)
		alterDatabase(t, dsn, "SET client_encoding = "+encoding)
		site := servertest.NewSite(t, dsn, servertest.German)
		importDomains(site, "haus a Müller")
		importDomains(site, "hof a Łukasz")
		assert.Equal(t, "Müller", stored(dsn))
		assert.Regexp(t, "(?s)Müller.*Łukasz", site.Operate("export"))
	}

	// The releases stored text through the database's setting.
	dsn := pgtest.Database(t)
	site := servertest.NewSite(t, dsn, servertest.German)
	site.DSN += "&client_encoding=LATIN1"
	importDomains(site, "haus a Müller")
	require.Equal(t, "MÃ¼ller", stored(dsn))
	alterDatabase(t, dsn, "SET client_encoding = LATIN1")
	site.DSN = dsn
	assert.Contains(t, site.Operate("export"), "Müller")

	empty := pgtest.Database(t)
	db, err := sql.Open("pgx", empty+"&client_encoding=LATIN1")
	require.NoError(t, err)
	defer db.Close()
	_, err = sqlstore.New(t.Context(), db, sqlstore.PostgreSQL)
	assert.ErrorContains(t, err, "put client_encoding=UTF8 in the URL")
}

func TestManyHostsInAZoneWithManyParents(t *testing.T) {
	zone, portfolio := servertest.German, ""
	for i := range 31 {
		zone += fmt.Sprintf("[[variant_zone]]\nname = 'parent%d'\n", i)
	}
	for i := range 600 {
		portfolio += fmt.Sprintf(`{"domain": {"name": "d%[1]d.example", "registrar": "registrar-a"}}
			{"host": {"name": "ns.d%[1]d.example", "registrar": "registrar-a", "addresses": ["192.0.2.1"]}}`+"\n", i)
	}
	site := servertest.NewSite(t, pgtest.DSN(t), zone)
	// However large this server's table of locks is, a transaction must fit in the default one.
	site.Exec(`CREATE FUNCTION few_locks() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
			IF (SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid()) > 2000 THEN RAISE out_of_memory; END IF; RETURN NEW;
		END $$;
		CREATE TRIGGER few_locks BEFORE INSERT ON idnvard_hosts FOR EACH ROW WHEN (NEW.name LIKE '%99.example') EXECUTE FUNCTION few_locks()`)
	assert.Contains(t, site.Try("", "import", site.Write("portfolio.jsonl", portfolio)).Stderr, "1200 added")
}

func TestOneRuleForIdentifiers(t *testing.T) {
	site := germanSite(t)
	a := site.Serve().Login("a")
	a.Must(epp.Success, "create hof.example holder-1")
	for _, id := range []string{"o\u0092neil", "del\u007f"} {
		for _, member := range []string{`"registrant": "%s"`, `"contacts": [{"type": "tech", "id": "%s"}]`, `"created_by": "%s"`} {
			line := `{"domain": {"name": "haus.example", "registrar": "registrar-a", ` + fmt.Sprintf(member, id) + "}}\n"
			o := site.Try("", "import", site.Write("portfolio.jsonl", line+`{"domain": {"name": "gut.example", "registrar": "registrar-a"}}`))
			requireFailure(t, o, "nothing was imported")
		}
		a.Must(epp.ValueSyntaxError, "create haus.example "+id)
		a.Must(epp.ValueSyntaxError, "registrant hof.example "+id)
		contact := "<domain:update><domain:name>hof.example</domain:name><domain:%[1]s><domain:contact type='tech'>%[2]s</domain:contact></domain:%[1]s></domain:update>"
		a.Must(epp.ValueSyntaxError, fmt.Sprintf(contact, "add", id))
		site.Exec("UPDATE idnvard_domains SET contacts = $1", `[{"type": "tech", "id": "`+id+`"}]`) // as a release may have
		a.Must(epp.Success, fmt.Sprintf(contact, "rem", id))
	}
}
