package main

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/corpus"
)

func importDomains(site *servertest.Site, domains ...string) {
	var lines strings.Builder
	for _, d := range domains {
		words := strings.Fields(d)
		fmt.Fprintf(&lines, `{"domain": {"name": "%s.example", "registrar": "registrar-%s", "registrant": %q}}`+"\n", words[0], words[1], words[2])
	}
	site.Try("", "import", site.Write("portfolio.jsonl", lines.String()))
}

func TestMarksOutliveAnExport(t *testing.T) {
	site := germanSite(t)
	importDomains(site, "straße a one", "strasse a two")
	site.Serve().Login("a").Must(epp.Success, "registrant strasse.example one")
	exported := site.Operate("export")
	require.Contains(t, exported, `"apart":1`)

	copied := germanSite(t)
	copied.Try("", "import", copied.Write("copy.jsonl", exported))
	assert.Equal(t, exported, copied.Operate("export"))
	a := copied.Serve().Login("a")
	a.Must(epp.Success, "registrant strasse.example two")
	assert.Contains(t, a.Must(epp.Success, "info straße.example").XML, "<domain:registrant>one<")
}

func TestAHeldNameThatICANNsTablesRefuse(t *testing.T) {
	var files []string
	for _, name := range []string{"und-Arab", "de", "fr"} {
		files = append(files, fmt.Sprintf("%q", corpus.Path(t, "tables/icann-2024/"+name+".xml")))
	}
	site := servertest.NewSite(t, servertest.SQLite(t), "format = 1\nname = 'example'\ntables = ["+strings.Join(files, ", ")+"]")
	importDomains(site, "كوکب a one", "straße-café a one")
	b := site.Serve().Login("b")
	for _, label := range []string{"كوكب", "strasse-café"} {
		assert.Contains(t, b.Must(epp.ValuePolicyError, "create "+label+".example two").XML, "related to")
	}
}

func TestVerifyNamesWhatDiffers(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, servertest.German)
		importDomains(site, "eins a one", "zwei a one", "drei a one", "vier a one")
		site.Exec("UPDATE idnvard_domains SET registrant = 'two' WHERE name = 'eins.example'")
		site.Exec("UPDATE idnvard_domains SET name = 'neu.example' WHERE name = 'zwei.example'")
		o := site.Try("", "verify", "--format", "json")
		assert.Equal(t, 1, o.Status)
		holder := `{"registrar": "registrar-a", "registrant": "one"}`
		assert.JSONEq(t, `{"domains": 4, "differences": [
			{"kind": "holder", "unicode": "eins.example", "ascii": "eins.example", "registry": {"registrar": "registrar-a", "registrant": "two"}, "ledger": `+holder+`},
			{"kind": "missing", "unicode": "neu.example", "ascii": "neu.example", "registry": `+holder+`},
			{"kind": "extra", "unicode": "zwei.example", "ascii": "zwei.example", "ledger": `+holder+`}]}`, o.Stdout)
	})
}

func TestAnImportMendsWhatVerifyFinds(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, servertest.German)
		server := site.Serve()
		server.Login("a").Must(epp.Success, "create grüße.example holder-1")
		b, backup := server.Login("b"), site.Write("backup.jsonl", site.Operate("export"))
		for damage, kind := range map[string]string{
			"UPDATE idnvar_names SET name_key = substr(name_key, 2)":                  "damaged",
			"UPDATE idnvar_names SET registrant = 'other' WHERE name <> primary_name": "damaged",
			"DELETE FROM idnvar_names WHERE name = primary_name":                      "missing",
			"DELETE FROM idnvar_names":                                                "missing",
			"DELETE FROM idnvard_domains":                                             "extra",
		} {
			site.Exec(damage)
			assert.Contains(t, site.Try("", "verify").Stdout, kind+": grüße.example", damage)
			site.Operate("import", backup)
			site.Operate("verify")
			assert.Equal(t, fixture(t, backup), site.Operate("export"), damage)
			b.Must(epp.ValuePolicyError, "create grüsse.example holder-2")
		}
	})
}

func TestAChangeOfPolicyThatJoinsDomainsSaysSo(t *testing.T) {
	site := germanSite(t)
	importDomains(site, "straße a one", "strasse a two")
	rewriteZone(site, 0, servertest.German+"holder = 'registrar'")
	o := site.Try("", "reindex")
	assert.Contains(t, o.Stderr, "new with this change: 0 conflict, 0 unclear, 1 related")
	assert.Contains(t, o.Stderr, "part them with idnvard move --alone")
	assert.Contains(t, site.Operate("move", "strasse", "--registrar", "registrar-a", "--alone", "--reason", "two customers"), "apart from")
	assert.Contains(t, site.Try("", "report").Stdout, "apart:")
}

// A step of a bulk move looks at 2,000 domains, in the order of their ASCII forms. Each group
// here has one domain near the start of that order, and one near its end.
func TestABulkMoveInSeveralSteps(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		const groups = 1100
		site := servertest.NewSite(t, dsn, servertest.German)
		domains := []string{"straße a one", "strasse b one"}
		for i := range groups {
			domains = append(domains, fmt.Sprintf("masse%d a one", i), fmt.Sprintf("maße%d a one", i))
		}
		importDomains(site, domains...)
		o := site.Try("", "move", "--from", "registrar-a", "--registrar", "registrar-b", "--reason", "merger")
		require.Contains(t, o.Stderr, fmt.Sprint(2*groups+1, " domains moved"))
		site.Operate("verify")
		assert.NotContains(t, site.Operate("export"), `"registrar":"registrar-a"`)
		assert.Contains(t, site.Try("", "report").Stderr, fmt.Sprintf("%d related", groups))
		assert.Contains(t, site.Try("", "report").Stderr, "1 apart")
		assert.Contains(t, site.Serve().Login("a").Must(epp.AckToDequeue, `<poll op="req"/>`).XML, fmt.Sprintf(`count="%d"`, 2*groups+1))
	})
}

func TestAStrayServer(t *testing.T) {
	const stray = servertest.German + "conflicts = 'first-come'\n"
	strayOf := func(site *servertest.Site) *servertest.Site {
		return &servertest.Site{TB: site.TB, DSN: site.DSN, Zones: []string{site.Write("stray.toml", stray)}}
	}
	const differs = "conflicts: first-come in place of same-holder"

	t.Run("takes over, and says so", func(t *testing.T) {
		site := germanSite(t)
		site.Serve().Login("a").Must(epp.Success, "create grüße.example holder-1")
		strayOf(site).Serve().Await(differs)
		assert.Contains(t, site.Operate("history"), differs)
	})
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, servertest.German+"takeover = false\n")
		a := site.Serve().Login("a")
		a.Must(epp.Success, "create grüße.example holder-1")

		other := strayOf(site)
		waiting := other.Serve()
		waiting.Await(differs)
		status, _ := waiting.Get("/healthz")
		assert.Equal(t, http.StatusServiceUnavailable, status)
		b := waiting.Login("b")
		b.Must(epp.CommandFailed, "create grüsse.example holder-2")
		requireFailure(t, other.Try("", "status", "add", "grüße.example", "serverHold"), differs)
		a.Must(epp.Success, "create haus.example holder-1")

		// Leaving the setting out of a file is no way round it.
		same := &servertest.Site{TB: t, DSN: dsn, Zones: []string{site.Write("same.toml", servertest.German)}}
		same.Serve().Login("a").Must(epp.Success, "create hof.example holder-1")
		requireFailure(t, other.Try("", "status", "add", "grüße.example", "serverHold"), "takeover = false")

		other.Operate("reindex", "--reason", "decision 4")
		b.Must(epp.Success, "create grüsse.example holder-2")
		assert.Regexp(t, "policy of zone example\n  "+differs+"\n  reason: decision 4", other.Operate("history"))
	})
}
