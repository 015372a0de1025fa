package main

import (
	"database/sql"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/client"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/pgtest"
)

const release1 = "../../testdata/releases/1/idnvard/"

func TestVersion1DatabaseOpensWhole(t *testing.T) {
	t.Run("sqlite", func(t *testing.T) { openVersion1(t, "sqlite", servertest.SQLite(t), "registry.sql") })
	t.Run("postgres", func(t *testing.T) { openVersion1(t, "pgx", pgtest.DSN(t), "registry.postgres.sql") })
}

func openVersion1(t *testing.T, driver, dsn, dump string) {
	read := func(name string) string {
		data, err := os.ReadFile(release1 + name)
		require.NoError(t, err)
		return string(data)
	}
	site := &servertest.Site{TB: t, DSN: dsn, Zones: []string{release1 + "example.toml", release1 + "reviewed.toml"}}
	db, err := sql.Open(driver, dsn)
	require.NoError(t, err)
	_, err = db.ExecContext(t.Context(), read(dump))
	require.NoError(t, err)
	require.NoError(t, db.Close())

	assert.Equal(t, read("export.jsonl"), site.Operate("export"))

	// What export leaves out: accounts, keys, messages, a transfer and a review.
	s := site.Serve()
	a, b := s.Login("a"), s.Login("b")
	assert.Equal(t, epp.AuthenticationError, s.Connect().Send(client.Login("registrar-c", servertest.Password)).Code, "it is bound to a certificate")
	assert.Contains(t, b.Must(epp.AckToDequeue, `<poll op="req"/>`).XML, "<domain:reID>registrar-c<")
	b.Must(epp.Success, "approve fremd.example")
	a.Must(epp.Success, "unset grüße.example clientDeleteProhibited")
	a.Must(epp.Success, "remove grüße.example grueße.example")
	b.Must(epp.ValuePolicyError, "create grueße.example holder-2")
	site.Operate("review", "approve", "bücher.reviewed")
	assert.Contains(t, a.Must(epp.AckToDequeue, `<poll op="req"/>`).XML, "<domain:paTRID><clTRID>placeholder-trid<")
}

func TestNewerDatabaseIsRefused(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn)
		site.Exec("INSERT INTO idnvard_migrations (version_id, is_applied) VALUES (999, TRUE)")
		requireFailure(t, site.Try("", "registrar", "list"), "newer idnvard")
	})
}
