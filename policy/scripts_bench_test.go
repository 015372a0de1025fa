package policy_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// icannZone reads a zone of those of ICANN's tables of 2024 that match a pattern.
func icannZone(tb testing.TB, pattern, more string) *policy.Zone {
	files := corpus.Glob(tb, "tables/icann-2024/"+pattern+".xml")
	text := fmt.Sprintf("format = 1\nname = 'example'\ntables = ['%s']\n%s", strings.Join(files, "', '"), more)
	zone, err := policy.ParseZone(tb.Context(), "zone.toml", []byte(text))
	require.NoError(tb, err)
	return zone
}

func commonLGR(tb testing.TB) string {
	return fmt.Sprintf("related = ['%s']\n", corpus.Path(tb, "tables", "icann-other", "lgr-second-level-common-31may22-en.xml"))
}

// BenchmarkLoadEveryScript gives the peak of its process, so run it alone and once.
func BenchmarkLoadEveryScript(b *testing.B) {
	var zone *policy.Zone
	for b.Loop() {
		zone = icannZone(b, "*", commonLGR(b))
		zone.KeyerID()
	}
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.HeapAlloc)/1e6, "MB-kept")
	b.ReportMetric(float64(stats.HeapSys)/1e6, "MB-peak")
	require.Len(b, zone.Tables(), 59)
}

// BenchmarkCheckInLargeZones checks real words by turns in a zone of their own table, in
// one of every table with the Common LGR, and in one with four parents. Every tenth word is
// registered. Half of the checks give no language.
func BenchmarkCheckInLargeZones(b *testing.B) {
	scripts := icannZone(b, "*", commonLGR(b))
	for _, c := range []struct{ list, table string }{
		{"arabic-script", "und-Arab"}, {"chinese", "und-Hani"}, {"devanagari", "und-Deva"}, {"german", "de"}, {"latin", "und-Latn"},
	} {
		lists := corpus.Glob(b, "bench/*"+c.list+"*")
		require.Len(b, lists, 1)
		text, err := os.ReadFile(lists[0])
		require.NoError(b, err)
		one := icannZone(b, c.table, "")
		parents := icannZone(b, c.table, "variant_zone = [{name = 'a'}, {name = 'b'}, {name = 'c'}]")
		var words []policy.Application
		for i, word := range strings.Fields(string(text)) {
			a := zt.Apply(ann, word, languages{"", one.Tables()[0].Name}[i%2])
			if _, err := one.Validate(a.Name); err == nil {
				words = append(words, a)
			}
		}
		b.Run(c.table+"/sqlite", func(b *testing.B) {
			compareChecks(b, func(testing.TB) string { return filepath.Join(b.TempDir(), "db") }, words, one, scripts, parents)
		})
		b.Run(c.table+"/postgres", func(b *testing.B) { compareChecks(b, pgtest.DSN, words, one, scripts, parents) })
	}
}

func compareChecks(b *testing.B, dsn func(testing.TB) string, words []policy.Application, zones ...*policy.Zone) {
	ledgers, took := make([]*policy.Ledger, len(zones)), make([]time.Duration, len(zones))
	for i, zone := range zones {
		store, err := sqlstore.Open(b.Context(), dsn(b))
		require.NoError(b, err)
		defer store.Close()
		ledgers[i] = policy.NewLedger(zone, store)
		require.NoError(b, ledgers[i].Import(b.Context(), zt.Portfolio(len(words)/10, func(i int) policy.Existing {
			return policy.Existing{Name: words[10*i].Name, Holder: bob}
		}), nil))
	}
	for n := 0; b.Loop(); n++ {
		for i, ledger := range ledgers {
			start := time.Now()
			if _, err := ledger.Check(b.Context(), words[n%len(words)]); err != nil {
				b.Fatal(err)
			}
			took[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(took[0].Microseconds())/float64(b.N), "µs-one-table")
	b.ReportMetric(float64(took[1])/float64(took[0]), "x-59-tables")
	b.ReportMetric(float64(took[2])/float64(took[0]), "x-4-parents")
}
