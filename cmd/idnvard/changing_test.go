package main

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

const (
	reloaded = `idnvard_automatic_reloads_total{result="ok"}`
	stale    = `idnvard_automatic_reloads_total{result="failed"}`

	editedZone = "format = 1\nname = \"example\"\ntables = [{ file = \"table.toml\" }]\n"
)

// relate writes a table in which one accented letter is a variant of e. The keys for
// one letter do not suit another, and the files are all of one size.
func relate(site *servertest.Site, letter string) {
	site.Write("table.toml", fmt.Sprintf("format = 1\nlanguage = \"fr\"\nrepertoire = [\"a..z\", \"é\", \"è\", \"ê\"]\nblocked = [[\"e\", %q]]\n", letter))
}

// editedSite returns a site with its own copy of the files, in which é is related.
func editedSite(t *testing.T, dsn string) *servertest.Site {
	site := servertest.NewSite(t, dsn, editedZone)
	relate(site, "é")
	return site
}

func requireHealth(s *servertest.Server, want int) {
	s.Helper()
	status, body := s.Get("/healthz")
	require.Equal(s, want, status, body)
}

func TestAStaleServerRefusesUntilItHasTheFiles(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site, forgotten := editedSite(t, dsn), editedSite(t, dsn)
		fresh, s := site.Serve(), forgotten.Serve()
		a, b := fresh.Login("a"), s.Login("b")
		relate(site, "è")
		site.Operate("reindex")
		a.Must(epp.Success, "create mère.example")
		assert.EqualValues(t, 1, fresh.Metric(reloaded))

		for _, command := range []string{"create mere.example", "check mere.example", "request mère.example placeholder-auth"} {
			assert.Regexp(t, "<extValue>.*does not have the zone.*s tables that are in force", b.Must(epp.CommandFailed, command).XML)
		}
		b.Must(epp.Success, "info mère.example")
		requireHealth(s, http.StatusServiceUnavailable)
		s.Await("will be refused.*have been replaced.*the files do not have")
		assert.EqualValues(t, 1, s.Metric(stale))

		forgotten.Write("table.toml", "format = 1\nrepertoire = [")
		b.Must(epp.CommandFailed, "create mere.example")
		s.Await(`will be refused.*table\.toml:2`)

		// Tables that are sound, and would suit the keys, are not the ones either.
		forgotten.Write("table.toml", "format = 1\nlanguage = \"fr\"\nrepertoire = [\"a..z\"]\n")
		b.Must(epp.CommandFailed, "create mere.example")
		requireHealth(fresh, http.StatusOK)

		relate(forgotten, "è")
		b.Must(epp.ValuePolicyError, "create mere.example")
		requireHealth(s, http.StatusOK)
	})
}

func TestAnEditThatKeepsAFilesSizeAndTime(t *testing.T) {
	site := editedSite(t, servertest.SQLite(t))
	path := filepath.Join(site.Dir, "table.toml")
	before, err := os.Stat(path)
	require.NoError(t, err)
	a := site.Serve().Login("a")
	relate(site, "è")
	require.NoError(t, os.Chtimes(path, before.ModTime(), before.ModTime()))
	site.Operate("reindex")
	a.Must(epp.Success, "create mère.example")
}

func TestAnIdleServerFollowsChangesInQuickSuccession(t *testing.T) {
	site := editedSite(t, servertest.SQLite(t))
	s := site.Serve()
	a, b := s.Login("a"), s.Login("b")
	relate(site, "è")
	site.Operate("reindex")
	relate(site, "ê") // whose reindex has yet to run
	a.Must(epp.Success, "create mère.example")
	b.Must(epp.ValuePolicyError, "create mere.example")

	site.Operate("reindex")
	site.Until("the server has caught up unasked", func() bool { return s.Metric(reloaded) == 2 })
	assert.Zero(t, s.Metric(stale))
}

func TestAnAutomaticReloadLeavesOtherZonesAlone(t *testing.T) {
	site := editedSite(t, servertest.SQLite(t))
	site.AddZone("sound.toml", zoneNamed("sound"))
	site.AddZone("broken.toml", zoneNamed("broken"))
	a := site.Serve().Login("a")
	site.Write("sound.toml", zoneNamed("sound")+`withheld = ["nic"]`)
	site.Write("broken.toml", "format = ")
	relate(site, "è")
	site.Operate("reindex", "--zone", site.Zones[0])
	for _, name := range []string{"mère.example", "nic.sound", "nic.broken"} {
		a.Must(epp.Success, "create "+name)
	}
}

func TestAServerThatStartsWithNewFilesWaitsForThem(t *testing.T) {
	site := editedSite(t, servertest.SQLite(t))
	site.Serve().Stop()
	relate(site, "è")
	s := site.Serve()
	a := s.Login("a")
	a.Must(epp.CommandFailed, "create mère.example")
	requireHealth(s, http.StatusServiceUnavailable)

	// The keys of the finished edit suit the half-made one, which must not take over.
	site.Write("table.toml", "format = 1\nlanguage = \"fr\"\nrepertoire = [\"a..z\", \"é\", \"è\"]\nblocked = [[\"e\", \"é\", \"è\"]]\n")
	site.Operate("reindex")
	a.Must(epp.Success, "create thé.example")
	s.Login("b").Must(epp.ValuePolicyError, "create the.example")
	site.Operate("report")
}

func TestTransfersAreApprovedAfterAChange(t *testing.T) {
	site := editedSite(t, servertest.SQLite(t))
	s := site.Serve("--transfer-wait", "1s")
	b := s.Login("b")
	s.Login("a").Must(epp.Success, "create mère.example")
	b.Must(epp.ActionPending, "request mère.example placeholder-auth")
	relate(site, "è")
	site.Operate("reindex")
	site.Until("the transfer is approved", func() bool { return strings.Contains(site.Operate("export"), `"registrar":"registrar-b"`) })
	assert.NotContains(t, s.Log(), "level=ERROR")
}

func TestCommandsThatOnlyReadPutNothingInForce(t *testing.T) {
	site := editedSite(t, servertest.SQLite(t))
	s := site.Serve()
	s.Login("a").Must(epp.Success, "create thé.example")
	site.Write("table.toml", "format = 1\nlanguage = \"fr\"\nrepertoire = [\"a..z\", \"é\"]\n") // which the keys suit
	for _, command := range []string{"export", "zonefile", "reindex --dry-run", "review list"} {
		site.Operate(strings.Fields(command)...)
	}
	requireFailure(t, site.Try("", "report"), "other tables or settings in force")
	b := s.Login("b")
	b.Must(epp.ValuePolicyError, "create the.example")

	site.Operate("status", "add", "thé.example", "serverHold")
	b.Must(epp.Success, "create the.example")
}

func TestTheReportBeforeAtAndAfterAChange(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		const german = "format = 1\nlanguage = \"de\"\nrepertoire = [\"a..z\", \"ü\", \"ß\"]\nequivalent = [[\"ü\", \"ue\"], [\"ß\", \"ss\"]]\n"
		site := servertest.NewSite(t, dsn, strings.Replace(servertest.German, `"de"`, `"de.toml", "fr"`, 1))
		site.Write("de.toml", german)
		s := site.Serve()
		a, b := s.Login("a"), s.Login("b")
		for _, label := range []string{"füße", "maß", "mass"} {
			a.Must(epp.Success, "create "+label+".example holder-1")
		}
		b.Must(epp.Success, "create fuße.example holder-2")
		assert.Contains(t, site.Operate("report", "--format", "json"), `"new":null`)

		site.Write("de.toml", german+`blocked = [["ü", "u"]]`)
		preview, previewJSON := site.Try("", "reindex", "--dry-run"), site.Try("", "reindex", "--dry-run", "--format", "json")
		assert.Equal(t, 1, preview.Status)
		page, err := os.ReadFile("../../docs/reference/changing.md")
		require.NoError(t, err)
		conflict, rest, _ := strings.Cut(preview.Stdout, "related:\n")
		assert.Contains(t, string(page), "```\n"+conflict+"```")
		assert.NotContains(t, rest, "new")
		assert.Equal(t, "groups: 1 conflict and 0 unclear, which need a decision; 1 related, which need none\n"+
			"new with this change: 1 conflict, 0 unclear, 0 related\n", preview.Stderr)

		done := site.Try("", "reindex")
		assert.Equal(t, servertest.Outcome{Status: 1, Stdout: preview.Stdout, Stderr: "zone example now has these tables in force\n" + preview.Stderr + replaced("de")}, done)
		assert.Equal(t, preview, site.Try("", "report"))
		assert.Equal(t, previewJSON, site.Try("", "report", "--format", "json"))
		assert.JSONEq(t, `{"groups": [
			{"zone": "example", "verdict": "conflict", "new": true, "names": [
				{"name": "xn--fe-gia9i.example", "unicode": "füße.example", "registrar": "registrar-a", "registrant": "holder-1"},
				{"name": "xn--fue-6ka.example", "unicode": "fuße.example", "registrar": "registrar-b", "registrant": "holder-2"}]},
			{"zone": "example", "verdict": "related", "new": false, "names": [
				{"name": "xn--ma-hia.example", "unicode": "maß.example", "registrar": "registrar-a", "registrant": "holder-1"},
				{"name": "mass.example", "unicode": "mass.example", "registrar": "registrar-a", "registrant": "holder-1"}]}],
			"counts": {"all": {"conflict": 1, "unclear": 0, "related": 1}, "new": {"conflict": 1, "unclear": 0, "related": 0},
				"undated": {"conflict": 0, "unclear": 0, "related": 0}}}`, previewJSON.Stdout)
		requireFailure(t, site.Try("", "report", "--format", "xml"), "text or json")
	})
}

func TestTheReportCoversEveryParentOnce(t *testing.T) {
	dsn := servertest.SQLite(t)
	site := servertest.NewSite(t, dsn, servertest.German, zoneTwo)
	assert.True(t, json.Valid([]byte(site.Operate("report", "--format", "json"))), "with no groups")
	s := site.Serve()
	s.Login("a").Must(epp.Success, "create maß.example holder-1")
	s.Login("b").Must(epp.Success, "create mass.two holder-2")
	s.Stop()

	joined := servertest.NewSite(t, dsn, joinedZone)
	for _, command := range []string{"reindex --dry-run", "reindex", "report"} {
		assert.Regexp(t, `^conflict:\n.*new group  maß.example\n  mass.example .*\n  mass.two .*new group\n$`, joined.Try("", strings.Fields(command)...).Stdout, command)
	}
}

func TestADryRunDoesNotMigrate(t *testing.T) {
	run := func(t *testing.T, driver, dsn, dump string) {
		site := &servertest.Site{TB: t, Dir: t.TempDir(), DSN: dsn}
		site.AddZone("example.toml", servertest.German+`conflicts = "block"`)
		db, err := sql.Open(driver, dsn)
		require.NoError(t, err)
		defer db.Close()
		require.NoError(t, db.PingContext(t.Context()))
		requireFailure(t, site.Try("", "reindex", "--dry-run"), "tables are not there")

		_, err = db.ExecContext(t.Context(), fixture(t, release1+dump))
		require.NoError(t, err)
		_, err = db.ExecContext(t.Context(), "UPDATE idnvar_names SET primary_name = name") // so that variants are related domains
		require.NoError(t, err)
		o := site.Try("", "reindex", "--dry-run")
		assert.Equal(t, 1, o.Status, o)
		assert.Regexp(t, `^conflict:\n.*grüße.example\n`, o.Stdout)
		_, err = sqlstore.Options{NoMigrate: true}.Open(t.Context(), dsn)
		require.ErrorContains(t, err, "are version 1")
	}
	t.Run("sqlite", func(t *testing.T) { run(t, "sqlite", servertest.SQLite(t), "registry.sql") })
	t.Run("postgres", func(t *testing.T) { run(t, "pgx", pgtest.DSN(t), "registry.postgres.sql") })
}

func TestServeLogsWhatZoneLintWarnsOf(t *testing.T) {
	site := servertest.NewSite(t, servertest.SQLite(t), strings.Replace(servertest.German, `"de"`, `"de", "cyrillic.toml"`, 1))
	site.Write("cyrillic.toml", "format = 1\nlanguage = \"ru\"\nrepertoire = [\"а..я\"]\n")
	site.Serve().Await(`level=WARN msg="zone lint" file=\S+ line=3 code=unrelated-lookalikes`)
}
