//go:build linux

package faults

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

func TestImportKilledBesideAServer(t *testing.T) {
	const domains = 10_000
	var portfolio strings.Builder
	for i := range domains {
		fmt.Fprintf(&portfolio, `{"domain": {"name": "grüße-%[1]d.example", "roid": "D%[1]d-OLD", "registrar": "registrar-a", "name_servers": ["ns1.dns.invalid"], `+
			`"variants": [{"name": "gruesse-%[1]d.example", "status": "active"}]}}`+"\n", i)
	}
	portfolio.WriteString(`{"host": {"name": "ns1.dns.invalid", "registrar": "registrar-a"}}`)

	servertest.EachDatabase(t, func(t *testing.T, dsn string) {
		site := germanSite(t, dsn)
		file, b := site.Write("portfolio.jsonl", portfolio.String()), spawn(site).Login("b")
		store, err := sqlstore.Open(t.Context(), dsn)
		require.NoError(t, err)
		defer store.Close()
		count := func(table string) (n int) {
			require.NoError(t, store.ReadDB().QueryRowContext(t.Context(), "SELECT count(*) FROM "+table).Scan(&n))
			return n
		}
		for i, table := range []string{"idnvard_domains", "idnvard_delegations"} {
			run := exec.CommandContext(t.Context(), program, "import", file, "--db", dsn, "--zone", site.Zones[0])
			require.NoError(t, run.Start())
			site.Until("a batch is in "+table, func() bool { return count(table) > 0 })
			require.NoError(t, run.Process.Kill())
			_ = run.Wait() // it may just have finished
			b.Must(epp.Success, fmt.Sprintf("create füße-%d.example holder-2", i))
			assert.Equal(t, 2*count("idnvard_domains"), count("idnvar_names"), "a batch is stored whole or not at all")
		}
		assert.Equal(t, servertest.Outcome{Stderr: fmt.Sprint("0 added, ", domains+1, " already there, 0 skipped\n")}, site.Try("", "import", file))
		assert.Equal(t, domains, count("idnvard_delegations"))
		b.Must(epp.ValuePolicyError, "create grüsse-7.example holder-2")
	})
}
