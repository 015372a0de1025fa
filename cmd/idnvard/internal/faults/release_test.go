//go:build linux

package faults

import (
	"fmt"
	"net/http"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/release"
)

func TestAServerOfTheFirstReleaseThatIsStillRunning(t *testing.T) {
	released := release.First.Build(t, "idnvard")
	for name, edited := range map[string]string{
		"other keys": strings.Replace(servertest.German, `"de"`, `"de", "fr"`, 1),
		"same keys":  servertest.German + `conflicts = "block"`,
	} {
		t.Run(name, func(t *testing.T) {
			servertest.EachDatabase(t, func(t *testing.T, dsn string) { upgrade(t, released, dsn, edited) })
		})
	}
}

// releasedSite has a database that a release has made, and runs that release's commands on it.
func releasedSite(t *testing.T, released, dsn string) (site *servertest.Site, operate func(args ...string) (string, error)) {
	site = &servertest.Site{TB: t, Dir: t.TempDir(), DSN: dsn}
	site.AddZone("example.toml", servertest.German)
	operate = func(args ...string) (string, error) {
		command := exec.CommandContext(t.Context(), released, append(args, "--db", dsn)...)
		command.Stdin = strings.NewReader(servertest.Password)
		output, err := command.CombinedOutput()
		return string(output), err
	}
	for _, id := range []string{"registrar-a", "registrar-b"} {
		output, err := operate("registrar", "add", id)
		require.NoError(t, err, output)
	}
	return site, operate
}

func upgrade(t *testing.T, released, dsn, edited string) {
	site, operate := releasedSite(t, released, dsn)
	old := site.Spawn(exec.Command(released))
	a := old.Login("a")
	a.Must(epp.Success, "create grüße.example holder-1")
	site.Operate("reindex", "--dry-run")
	output, err := operate("registrar", "list")
	require.NoError(t, err, "after a dry run: %s", output)

	// The new one serves at once, and the two keep one holder between them.
	b := spawn(site).Login("b")
	b.Must(epp.ValuePolicyError, "create grüsse.example holder-2")
	for round := range 20 {
		codes := race(t, []*servertest.Session{a, b}, func(i int) string {
			return fmt.Sprintf("create %s-%d.example holder-%d", []string{"grüsse", "grueße"}[i], round, i)
		})
		require.ElementsMatch(t, []epp.Code{epp.Success, epp.ValuePolicyError}, codes)
	}
	assert.Equal(t, http.StatusOK, health(old))
	output, err = operate("registrar", "list")
	require.Error(t, err, "it cannot start again")
	assert.Contains(t, output, "newer")

	site.Write("example.toml", edited)
	site.Operate("reindex")
	b.Must(epp.Success, "create füße.example holder-2")
	for _, command := range []string{"check frei.example", "create frei.example", "delete grüße.example"} {
		a.Must(epp.CommandFailed, command)
	}
	assert.Equal(t, http.StatusServiceUnavailable, health(old))
}

func TestAServerOfTheSecondReleaseCannotFuseDomainsThatAreApart(t *testing.T) {
	released := release.Second.Build(t, "idnvard")
	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site, operate := releasedSite(t, released, dsn)
		output, _ := operate("import", "--zone", site.Zones[0], site.Write("portfolio.jsonl", `
			{"domain": {"name": "straße.example", "registrar": "registrar-a", "registrant": "one"}}
			{"domain": {"name": "strasse.example", "registrar": "registrar-a", "registrant": "two"}}`))
		require.Contains(t, output, "2 added")
		old := site.Spawn(exec.Command(released)).Login("a")

		a := spawn(site).Login("a") // with no reindex
		a.Must(epp.Success, "registrant straße.example proxy")
		a.Must(epp.Success, "registrant strasse.example proxy")
		for _, command := range []string{"registrant strasse.example two", "registrant straße.example two", "create straße.example proxy"} {
			old.Must(epp.CommandFailed, command)
		}
		old.Must(epp.Success, "create grüße.example holder-1")

		a.Must(epp.Success, "registrant strasse.example two")
		assert.Contains(t, old.Must(epp.Success, "info straße.example").XML, "<domain:registrant>proxy<")
		site.Operate("verify")
	})
}
