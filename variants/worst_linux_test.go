package variants_test

import (
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// BenchmarkWorstName takes the CPU time of the worst name of each table that has a costly one.
// An operation is all that the search counts. "create" is Evaluate and Decide, with allocatable
// variants recommended.
func BenchmarkWorstName(b *testing.B) {
	bench := func(name string, source *tables.Table) {
		worst, table := worstName(b, source)
		if worst.steps < hundredChecks/5 {
			return
		}
		b.Run(name, func(b *testing.B) {
			start := cpuTime(b)
			for b.Loop() {
				worst.work(table)
			}
			all := (cpuTime(b) - start) / float64(b.N)
			zone, err := policy.NewZone(policy.Config{Name: worst.name.Parent(), Tables: []*tables.Table{source}, RecommendAllocatable: true})
			require.NoError(b, err)
			create := timeCreate(b, zone, worst.name)
			b.Log(worst.name)
			b.ReportMetric(all, "ns/op")
			b.ReportMetric(float64(worst.steps), "steps")
			b.ReportMetric(all/float64(ordinaryCheck), "x-check")
			b.ReportMetric(create/float64(ordinaryCheck), "create-x-check")
			b.ReportMetric(create/timeCreate(b, zone, shortened(worst.name, table)), "create-x-short")
		})
	}
	eachBuiltinTable(b, bench)
	eachCorpusTable(b, bench)
}

// shortened returns the first valid beginning of name that has at least four characters.
func shortened(name charprep.Name, table *variants.Table) charprep.Name {
	label := []rune(name.Label())
	for n := 4; n < len(label); n++ {
		if short, err := name.WithLabel(string(label[:n])); err == nil && table.Accepts(short) {
			return short
		}
	}
	return name
}

func timeCreate(b *testing.B, zone *policy.Zone, name charprep.Name) (nanoseconds float64) {
	start, n := cpuTime(b), 0
	for began := time.Now(); time.Since(began) < b.Elapsed(); n++ {
		e, err := zone.Evaluate(name)
		require.NoError(b, err)
		e.Decide(policy.Holder{Registrar: "a", Registrant: "a"}, nil)
	}
	return (cpuTime(b) - start) / float64(n)
}

// cpuTime is that of the whole process, with its collector.
func cpuTime(b *testing.B) (nanoseconds float64) {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return float64(usage.Utime.Nano() + usage.Stime.Nano())
}
