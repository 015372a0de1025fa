package main

// The Check benchmarks time <idn:check> from a client's side of TLS on loopback. Each
// has two sides that take turns, so that the machine's noise falls on both, and
// reports the median of each and their ratio.
//
//	go test -run '^$' -bench Check -benchtime 5000x -timeout 1h ./cmd/idnvard
//	go test -run '^$' -bench Import -benchtime 1x -timeout 1h ./cmd/idnvard

import (
	"bufio"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/cmd/idnvard/internal/load"
	"github.com/idnvar/idnvar/cmd/idnvard/internal/servertest"
	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/pgtest"
)

var (
	manyBundles = flag.Int("bundles", 1_000_000, "bundles that are imported, and in the larger database of BenchmarkCheckStored")
	keptIn      = flag.String("keep", "", "a `folder` that keeps BenchmarkCheckStored's SQLite databases between runs")
)

type side struct {
	name    string
	session *servertest.Session
	frame   func(i int) []byte
}

func compare(b *testing.B, base, other side) {
	sides := [2]side{base, other}
	var latencies [2][]time.Duration
	for i := 0; b.Loop(); i++ {
		for j, s := range sides {
			frame, start := s.frame(i), time.Now()
			reply, err := s.session.Exchange(frame)
			latencies[j] = append(latencies[j], time.Since(start))
			require.NoError(b, err)
			require.Contains(b, string(reply), `<result code="1000">`)
		}
	}
	var medians [2]float64
	for j, s := range sides {
		slices.Sort(latencies[j])
		medians[j] = float64(latencies[j][len(latencies[j])/2]) / float64(time.Microsecond)
		b.ReportMetric(medians[j], "µs/"+s.name)
	}
	b.ReportMetric(medians[1]/medians[0], "ratio")
	b.ReportMetric(0, "ns/op")
}

func eachDatabase(b *testing.B, run func(b *testing.B, open func(name string) string)) {
	b.Run("sqlite", func(b *testing.B) {
		run(b, func(name string) string {
			if *keptIn == "" || name == "" {
				return servertest.SQLite(b)
			}
			return filepath.Join(*keptIn, name+".db")
		})
	})
	b.Run("postgres", func(b *testing.B) { run(b, func(string) string { return pgtest.DSN(b) }) })
}

// BenchmarkCheckStored compares a database of 10,000 bundles with one of a million.
// Half the checks are for a registered name, chosen at random.
func BenchmarkCheckStored(b *testing.B) {
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		with := func(bundles int) side {
			name := fmt.Sprint(bundles, "-bundles")
			site := servertest.NewSite(b, open(name), servertest.German)
			c := site.Serve("--idle-timeout", "24h").Login("b")
			taken := func() bool {
				return c.Send(servertest.Frame(fmt.Sprintf("info grüße-%d.example", bundles-1))).Code == epp.Success
			}
			if !taken() {
				site.Operate("import", writePortfolio(site, bundles))
			}
			require.True(b, taken())
			random := rand.New(rand.NewPCG(1, 2))
			return side{name, c, func(int) []byte { return load.Check(fmt.Sprintf("grüße-%d.example", random.IntN(2*bundles)), "de") }}
		}
		compare(b, with(10_000), with(*manyBundles))
	})
}

// writePortfolio returns a file of bundles that each have a primary and an active variant.
func writePortfolio(site *servertest.Site, bundles int) string {
	file, err := os.Create(filepath.Join(site.Dir, "portfolio.jsonl"))
	require.NoError(site, err)
	defer file.Close()
	w := bufio.NewWriter(file)
	for i := range bundles {
		fmt.Fprintf(w, `{"domain": {"name": "grüße-%[1]d.example", "registrar": "registrar-a", "registrant": "holder-%[1]d", "languages": ["de"], `+
			`"variants": [{"name": "gruesse-%[1]d.example", "status": "active"}]}}`+"\n", i)
	}
	require.NoError(site, w.Flush())
	return file.Name()
}

// BenchmarkImport times the import of a million bundles into an empty database.
func BenchmarkImport(b *testing.B) {
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		for b.Loop() {
			b.StopTimer()
			site := servertest.NewSite(b, open(""), servertest.German)
			file := writePortfolio(site, *manyBundles)
			b.StartTimer()
			require.Contains(b, site.Try("", "import", file).Stderr, fmt.Sprint(*manyBundles, " added, 0 already there, 0 skipped"))
		}
		b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s/import")
		b.ReportMetric(0, "ns/op")
	})
}

// BenchmarkCreateDuringImport reports the longest that a registrar, which sends ten
// creates a second, waits for one while a million bundles are imported.
func BenchmarkCreateDuringImport(b *testing.B) {
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		var longest time.Duration
		for b.Loop() {
			site := servertest.NewSite(b, open(""), servertest.German)
			file, c, done := writePortfolio(site, *manyBundles), site.Serve().Login("b"), make(chan servertest.Outcome, 1)
			go func() { done <- site.Try("", "import", file) }()
			for i := 0; len(done) == 0; i++ {
				start := time.Now()
				c.Must(epp.Success, fmt.Sprintf("create füße-%d.example", i))
				longest = max(longest, time.Since(start))
				time.Sleep(100 * time.Millisecond)
			}
			require.Zero(b, (<-done).Status)
		}
		b.ReportMetric(float64(longest.Milliseconds()), "ms/longest-create")
		b.ReportMetric(0, "ns/op")
	})
}

// BenchmarkCheckVariants compares a name that has no variants with one that has
// 1.5e16, under ICANN's table for the Latin script.
func BenchmarkCheckVariants(b *testing.B) {
	const none, huge = "dbm.example", "donaudampfschifffahrtsgesellschaftskapit.example"
	table := corpus.Path(b, "tables", "icann-2022", "lgr-second-level-latin-script-31may22-en.xml")
	eachDatabase(b, func(b *testing.B, open func(string) string) {
		site := servertest.NewSite(b, open(""), fmt.Sprintf("format = 1\nname = \"example\"\ntables = [%q]\n", table))
		c := site.Serve().Login("a")
		c.Must(epp.Success, "create other.example")
		with := func(label, name string, hasVariants bool) side {
			frame := load.Check(name, "und-Latn")
			answer := c.Send(frame).Root.Child("response").Child("resData").Child("idn:chkData").Child("cd")
			require.Equal(b, "1", answer.Child("primary").Attr("avail"))
			require.Equal(b, hasVariants, answer.Child("char") != nil)
			return side{label, c, func(int) []byte { return frame }}
		}
		compare(b, with("no-variants", none, false), with("1e16-variants", huge, true))
	})
}
