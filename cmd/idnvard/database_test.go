package main

import (
	"fmt"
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
	grants := codeBlocks(t, "server.md", "sql")[0]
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
	s := servertest.NewSite(t, dsn, servertest.German).Serve("--max-sessions", "30")
	store, err := sqlstore.Open(ctx, dsn)
	require.NoError(t, err)
	defer store.Close()
	zone, err := charprep.IDNA2008.Prepare("example")
	require.NoError(t, err)
	sessions := make([]*servertest.Session, 20)
	for i := range sessions {
		sessions[i] = s.Login("a")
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
