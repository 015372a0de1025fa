package main

import (
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

var (
	zoneTwo    = zoneNamed("two")
	joinedZone = servertest.German + variantZone("two")
)

func rewriteZone(site *servertest.Site, i int, text string) {
	require.NoError(site, os.WriteFile(site.Zones[i], []byte(text), 0o644))
}

func TestZonesAreJoinedAndPartedWhileTheyServe(t *testing.T) {
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := servertest.NewSite(t, dsn, zoneTwo, servertest.German)
		s := site.Serve()
		a, b := s.Login("a"), s.Login("b")
		b.Must(epp.Success, "create maß.two holder-2")

		rewriteZone(site, 1, joinedZone)
		site.Operate("reindex", "--zone", site.Zones[1])
		a.Must(epp.ValuePolicyError, "create mass.example holder-1")
		a.Must(epp.Success, "create fuß.example holder-1")
		b.Must(epp.ValuePolicyError, "create fuss.two holder-2")
		requireHealth(s, http.StatusOK)
		assert.Contains(t, s.Log(), "leave this one out at the next start")

		rewriteZone(site, 1, servertest.German)
		site.Operate("reindex")
		a.Must(epp.Success, "create mass.example holder-1")
		b.Must(epp.Success, "create fuss.two holder-2")
		requireHealth(s, http.StatusOK)
	})
}

func TestTakingOutAParentThatHasDomainsIsReported(t *testing.T) {
	site := servertest.NewSite(t, servertest.SQLite(t), joinedZone+variantZone("empty"))
	s := site.Serve()
	s.Login("b").Must(epp.Success, "create maß.two holder-2")
	s.Stop()

	rewriteZone(site, 0, servertest.German)
	own := site.Write("two.toml", zoneTwo)
	for _, command := range []string{"reindex --dry-run", "reindex", "report"} {
		o := site.Try("", strings.Fields(command)...)
		assert.Equal(t, 1, o.Status, command)
		assert.Contains(t, o.Stderr, "warning: two has domains, but this change takes it out of zone example", command)
		assert.NotContains(t, o.Stderr, "warning: empty", command)
		site.Operate("reindex", "--dry-run", "--zone", site.Zones[0], "--zone", own)
	}
	site.Operate("reindex", "--zone", own)
	site.Operate("report")
}

func replaced(table string) string {
	return "the policy of zone example has been replaced on every server. What differs: table " + table + ": changed\n"
}

func TestAReindexSaysWhatItDid(t *testing.T) {
	site := editedSite(t, servertest.SQLite(t))
	site.Serve().Login("a").Must(epp.Success, "create mère.example")
	says := func(want string, args ...string) {
		t.Helper()
		assert.Equal(t, servertest.Outcome{Stderr: want + "groups: none\n"}, site.Try("", args...))
	}
	says("zone example had these tables in force already; other settings need SIGHUP\n", "reindex")
	says("warning: this database has no domains in zone two\n", "reindex", "--dry-run", "--zone", site.Write("two.toml", zoneTwo))
	relate(site, "è")
	assert.Equal(t, servertest.Outcome{Stderr: "2 bundles of example reindexed\nzone example now has these tables in force\ngroups: none\n" + replaced("fr")}, site.Try("", "reindex"))

	relate(site, "é")
	o := site.Try("", "status", "add", "mère.example", "serverHold")
	assert.Regexp(t, `^idnvard: .*have been replaced; load those that are in force.*\n$`, o.Stderr)
}
