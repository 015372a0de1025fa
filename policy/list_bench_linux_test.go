package policy_test

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

// BenchmarkList reads a million labels in the Clearinghouse's format, under ICANN's Latin,
// Arabic and Chinese tables, and checks real words with the list and without it.
func BenchmarkList(b *testing.B) {
	var words []string
	head := "format = 1\nname = 'example'\ntables = ["
	for _, table := range []string{"latin-script", "arabic-script", "chinese-language"} {
		stem := "lgr-second-level-" + table + "-31may22-en"
		words = append(words, strings.Fields(string(corpus.Read(b, "bench", stem+".txt")))...)
		head += strconv.Quote(corpus.Path(b, "tables", "icann-2022", stem+".xml")) + ","
	}
	path := filepath.Join(b.TempDir(), "zone.toml")
	writeMillion(b, filepath.Join(filepath.Dir(path), "dnl.csv"), words)
	read := func(effect policy.Effect) *policy.Zone {
		text := head + "]\n"
		if effect != "" {
			text += fmt.Sprintf("[[list]]\nname = 'claims'\nfile = 'dnl.csv'\neffect = %q", effect)
		}
		return must(policy.ParseZone(b.Context(), path, []byte(text)))
	}

	b.Run("load", func(b *testing.B) {
		debug.FreeOSMemory()
		require.NoError(b, os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)) // which resets the peak
		start := cpuTime(b)
		for b.Loop() {
			require.Equal(b, 1_000_000, read(policy.Withhold).Outline().Lists[0].Len())
		}
		b.ReportMetric((cpuTime(b)-start).Seconds()/float64(b.N), "cpu-s")
		peak := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(must(os.ReadFile("/proc/self/status")))[1]
		b.ReportMetric(float64(must(strconv.Atoi(string(peak))))/1024, "peak-MB")
	})
	sqlite := must(sqlstore.Open(b.Context(), filepath.Join(b.TempDir(), "db")))
	defer sqlite.Close()
	for _, effect := range []policy.Effect{policy.Flag, policy.Withhold} {
		without, with := read(""), read(effect)
		b.Run(string(effect)+"/memory", func(b *testing.B) { checkInTurns(b, without, with, &memstore.Store{}, words) })
		b.Run(string(effect)+"/sqlite", func(b *testing.B) { checkInTurns(b, without, with, sqlite, words) })
	}
}

// writeMillion makes each label of a word and a number.
func writeMillion(b *testing.B, path string, words []string) {
	file := must(os.Create(path))
	defer file.Close()
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, "1,2026-12-01T00:00:00.0Z\nDNL,lookup-key,insertion-datetime")
	for i, n := 0, 0; n < 1_000_000; i++ {
		if name, err := zt.Name("x").WithLabel(fmt.Sprint(words[i%len(words)], i/len(words))); err == nil {
			n++
			fmt.Fprintf(w, "%s,2026120100/1/2/3/placeholder%022d,2026-11-02T00:00:00.0Z\n", strings.TrimSuffix(name.ASCII(), ".example"), i)
		}
	}
	require.NoError(b, w.Flush())
}

// checkInTurns has the two zones take turns, so that the machine's noise falls on both. The
// third turn also asks which lists each name is on. Medians leave out the turns that a collection fell on.
func checkInTurns(b *testing.B, without, with *policy.Zone, store policy.Store, words []string) {
	var applications []policy.Application
	for _, word := range words {
		applications = append(applications, zt.Apply(ann, word))
	}
	var took [3][]time.Duration
	for b.Loop() {
		for turn, zone := range []*policy.Zone{without, with, with} {
			ledger, start := policy.NewLedger(zone, store), cpuTime(b)
			for _, a := range applications {
				if d := must(ledger.Check(b.Context(), a)); turn == 2 {
					zone.Listed(a.Name, d.Bundle.Variants...)
				}
			}
			took[turn] = append(took[turn], cpuTime(b)-start)
		}
	}
	median := func(turn int) float64 { return float64(slices.Sorted(slices.Values(took[turn]))[b.N/2]) }
	b.ReportMetric(median(0)/float64(len(words)), "ns/op")
	b.ReportMetric(median(1)/median(0), "x-check")
	b.ReportMetric(median(2)/median(0), "x-check-and-listed")
}

func cpuTime(b *testing.B) time.Duration {
	var used syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &used))
	return time.Duration(used.Utime.Nano() + used.Stime.Nano())
}
