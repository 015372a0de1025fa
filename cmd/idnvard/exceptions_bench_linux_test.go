package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
)

// BenchmarkOperator times verify and a bulk move of a million bundles, each in a process of
// its own, and reports the most memory that it held.
//
//	go test -run '^$' -bench Operator -benchtime 1x -timeout 1h ./cmd/idnvard
func BenchmarkOperator(b *testing.B) {
	program := filepath.Join(b.TempDir(), "idnvard")
	require.NoError(b, exec.Command("go", "build", "-o", program, ".").Run())
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		site := servertest.NewSite(b, open(""), servertest.German)
		idnvard := func(args ...string) *exec.Cmd {
			return exec.Command(program, append(args, "--db", site.DSN, "--zone", site.Zones[0])...)
		}
		// A child's peak starts at its parent's, so this process must stay small.
		require.NoError(b, idnvard("import", writePortfolio(site, *manyBundles)).Run())
		run := func(name string, args ...string) {
			command, start := idnvard(args...), time.Now()
			output, err := command.CombinedOutput()
			require.NoError(b, err, "%s", output)
			require.Regexp(b, fmt.Sprintf(`%d domains moved|: 0 differences`, *manyBundles), string(output))
			b.ReportMetric(time.Since(start).Seconds(), "s/"+name)
			b.ReportMetric(float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1000, "MB/"+name)
		}
		for from, to := "registrar-a", "registrar-b"; b.Loop(); from, to = to, from {
			run("move", "move", "--from", from, "--registrar", to, "--reason", "a benchmark")
			run("verify", "verify")
		}
		b.ReportMetric(0, "ns/op")
	})
}
