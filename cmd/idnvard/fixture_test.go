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

const (
	release1 = "../../testdata/releases/1/idnvard/"
	release2 = "../../testdata/releases/2/idnvard/"
)

// eachDump runs a test on a release's database of each kind. The files that differ between
// the kinds have infix in their names.
func eachDump(t *testing.T, release string, zones []string, test func(t *testing.T, site *servertest.Site, infix string)) {
	restore := func(t *testing.T, driver, dsn, infix string) {
		db, err := sql.Open(driver, dsn)
		require.NoError(t, err)
		_, err = db.ExecContext(t.Context(), fixture(t, release+"registry"+infix+".sql"))
		require.NoError(t, err)
		require.NoError(t, db.Close())
		site := &servertest.Site{TB: t, DSN: dsn}
		for _, zone := range zones {
			site.Zones = append(site.Zones, release+zone)
		}
		test(t, site, infix)
	}
	t.Run("sqlite", func(t *testing.T) { restore(t, "sqlite", servertest.SQLite(t), "") })
	t.Run("postgres", func(t *testing.T) { restore(t, "pgx", pgtest.DSN(t), ".postgres") })
}

func fixture(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestVersion1DatabaseOpensWhole(t *testing.T) {
	eachDump(t, release1, []string{"example.toml", "reviewed.toml"}, openVersion1)
}

func openVersion1(t *testing.T, site *servertest.Site, _ string) {
	assert.Equal(t, fixture(t, release1+"export.jsonl"), site.Operate("export"))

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

func TestVersion2DatabaseOpensWhole(t *testing.T) {
	eachDump(t, release2, []string{"example.toml", "reviewed.toml"}, openVersion2)
}

func openVersion2(t *testing.T, site *servertest.Site, infix string) {
	assert.Equal(t, fixture(t, release2+"export"+infix+".jsonl"), site.Operate("export"))

	// Both zones serve by their stored keys, one of them in the middle of a reindex.
	s := site.Serve()
	a, b := s.Login("a"), s.Login("b")
	a.Must(epp.ValuePolicyError, "create coco.exämple holder-1")
	a.Must(epp.Success, "create sonst.exämple holder-1")
	b.Must(epp.ValuePolicyError, "create fuesse.exämple holder-2")
	b.Must(epp.ActionPending, "create bucher.reviewed holder-2")
	site.Operate("review", "approve", "buecher.reviewed")
	assert.Contains(t, site.Try("", "report").Stderr, "new with this change: 1 conflict", "the earlier tables can be read")
	replaced := site.Try("", "status", "add", "fuße.example", "serverHold", "--zone", release2+"example-replaced.toml")
	requireFailure(t, replaced, "reindex")

	finished := site.Try("", "reindex", "--zone", release2+"reviewed-next.toml")
	assert.Contains(t, finished.Stderr, "now has these tables in force")
	assert.Contains(t, finished.Stdout, `bucher.reviewed  registrar "registrar-b", registrant "holder-2", new group`)
}

func TestNewerDatabaseIsRefused(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn)
		site.Exec("INSERT INTO idnvard_migrations (version_id, is_applied) VALUES (999, TRUE)")
		requireFailure(t, site.Try("", "registrar", "list"), "newer idnvard")
	})
}
