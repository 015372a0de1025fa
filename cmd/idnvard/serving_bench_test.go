package main

// These benchmarks run the server and the reindex as processes of their own, as an
// operator does. Add -bundles 20000 for a quick run.
//
//	go test -run '^$' -bench DuringReindex -benchtime 1x -timeout 2h ./cmd/idnvard
//	go test -run '^$' -bench Throughput -benchtime 10x -timeout 1h ./cmd/idnvard

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/procfs"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/load"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
)

func buildProgram(b *testing.B) string {
	program := filepath.Join(b.TempDir(), "idnvard")
	output, err := exec.Command("go", "build", "-buildvcs=false", "-o", program, ".").CombinedOutput()
	require.NoError(b, err, "%s", output)
	return program
}

func filledSite(b *testing.B, dsn string) *servertest.Site {
	site := servertest.NewSite(b, dsn)
	site.AddZone("example.toml", servertest.German)
	file, start := writePortfolio(site, *manyBundles), time.Now()
	site.Operate("import", file)
	b.Logf("the import took %.0f s", time.Since(start).Seconds())
	return site
}

// randomName is registered half the time.
func randomName() string { return fmt.Sprintf("grüße-%d.example", rand.IntN(2**manyBundles)) }

func randomCheck(int) []byte { return load.Check(randomName(), "de") }

var pause = flag.Duration("pause", 0, "how long BenchmarkDuringReindex waits between checks")

// timeChecks sends one check after another, until it is told to stop.
func timeChecks(b *testing.B, c *servertest.Session, stop func() bool) (latencies []time.Duration) {
	for !stop() {
		frame, start := randomCheck(0), time.Now()
		reply, err := c.Exchange(frame)
		latencies = append(latencies, time.Since(start))
		require.NoError(b, err)
		require.Contains(b, string(reply), `<result code="1000">`)
		time.Sleep(*pause)
	}
	return latencies
}

func microseconds(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }

// BenchmarkDuringReindex compares the checks during a whole reindex, which changes every
// key, with those in the five seconds before it and the five after.
func BenchmarkDuringReindex(b *testing.B) {
	program := buildProgram(b)
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		var rest, during load.Result
		var took time.Duration
		for b.Loop() {
			site := filledSite(b, open(""))
			c := site.Spawn(exec.Command(program)).Login("b")
			atRest := func() []time.Duration {
				start := time.Now()
				return timeChecks(b, c, func() bool { return time.Since(start) > 5*time.Second })
			}
			atRest() // to warm the caches
			before := atRest()

			site.Write("example.toml", strings.Replace(servertest.German, `"de"`, `"de", "fr"`, 1))
			var stderr bytes.Buffer
			run, done := exec.CommandContext(b.Context(), program, "reindex", "--db", site.DSN, "--zone", site.Zones[0]), make(chan error, 1)
			run.Stderr = &stderr
			start := time.Now()
			go func() { done <- run.Run() }()
			during.Latencies = append(during.Latencies, timeChecks(b, c, func() bool { return len(done) > 0 })...)
			took += time.Since(start)
			require.NoError(b, <-done, stderr.String())
			require.Contains(b, stderr.String(), fmt.Sprint(*manyBundles, " bundles"))
			rest.Latencies = slices.Concat(rest.Latencies, before, atRest())
		}
		slices.Sort(rest.Latencies)
		slices.Sort(during.Latencies)
		for name, q := range map[string]float64{"median": 0.5, "p99": 0.99} {
			b.ReportMetric(microseconds(rest.Quantile(q)), "µs/"+name+"-rest")
			b.ReportMetric(microseconds(during.Quantile(q)), "µs/"+name+"-reindex")
			b.ReportMetric(float64(during.Quantile(q))/float64(rest.Quantile(q)), name+"-ratio")
		}
		b.ReportMetric(took.Seconds()/float64(b.N), "s/reindex")
		b.ReportMetric(0, "ns/op")
	})
}

// BenchmarkThroughput reports the checks a second that one server answers on 32
// connections, and the processor time that it spends on each. The clients and PostgreSQL
// take their share of the same machine. If that is seldom idle, the processors set the pace,
// and no lock or pool does.
func BenchmarkThroughput(b *testing.B) {
	if runtime.GOOS != "linux" {
		b.Skip("it reads /proc")
	}
	program := buildProgram(b)
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		s := filledSite(b, open("")).Spawn(exec.Command(program))
		const checks, processor = 20_000, "process_cpu_seconds_total"
		var r load.Result
		var cpu, idle float64
		for b.Loop() {
			loggedIn := sync.OnceFunc(func() { cpu, idle = cpu-s.Metric(processor), idle-idleSeconds(b) })
			run, err := load.Run(b.Context(), load.Plan{
				Address: s.Address, Registrar: "registrar-b", Password: servertest.Password,
				Sessions: 32, Commands: checks, Duration: load.MaxDuration,
				Frame: func(i int) []byte { loggedIn(); return randomCheck(i) },
			})
			idle, cpu = idle+idleSeconds(b), cpu+s.Metric(processor)
			require.NoError(b, err)
			require.Equal(b, map[epp.Code]int{epp.Success: checks}, run.Codes)
			r.Elapsed, r.Latencies = r.Elapsed+run.Elapsed, append(r.Latencies, run.Latencies...)
		}
		slices.Sort(r.Latencies)
		b.ReportMetric(float64(len(r.Latencies))/r.Elapsed.Seconds(), "checks/s")
		b.ReportMetric(cpu*1e6/float64(len(r.Latencies)), "µs-cpu/check")
		b.ReportMetric(100*idle/r.Elapsed.Seconds(), "%-idle")
		b.ReportMetric(microseconds(r.Quantile(0.5)), "µs/median")
		b.ReportMetric(microseconds(r.Quantile(0.99)), "µs/p99")
		b.ReportMetric(0, "ns/op")
	})
}

// idleSeconds returns how long the machine's average processor has had nothing to do.
func idleSeconds(b *testing.B) float64 {
	fs, err := procfs.NewDefaultFS()
	require.NoError(b, err)
	stat, err := fs.Stat()
	require.NoError(b, err)
	return (stat.CPUTotal.Idle + stat.CPUTotal.Iowait) / float64(len(stat.CPU))
}
