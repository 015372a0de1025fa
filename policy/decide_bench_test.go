package policy_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables/tablefile"
)

// BenchmarkEvaluateAndDecide is a registry's check of a prepared name that has no
// neighbours, on each list of the corpus and on those of its labels that have no variants.
func BenchmarkEvaluateAndDecide(b *testing.B) {
	for _, path := range corpus.Glob(b, "bench/*.txt") {
		stem := strings.TrimSuffix(filepath.Base(path), ".txt")
		b.Run(strings.Split(stem, "-")[3], func(b *testing.B) {
			table, _, err := tablefile.Read(b.Context(), corpus.Path(b, "tables", "icann-2022", stem+".xml"), tablefile.Options{})
			require.NoError(b, err)
			zone, language := zt.Zone(b, with(table)), policy.Language(table.Name())
			var all, alone []charprep.Name
			for label := range strings.FieldsSeq(string(corpus.Read(b, "bench", stem+".txt"))) {
				name := zt.Name(label)
				e, err := zone.Evaluate(name, language)
				require.NoError(b, err)
				counts, err := e.Count()
				require.NoError(b, err)
				if all = append(all, name); len(counts.ByDisposition) == 0 {
					alone = append(alone, name)
				}
			}
			b.Run("all", func(b *testing.B) { benchDecide(b, zone, language, all) })
			b.Run("no-variants", func(b *testing.B) { benchDecide(b, zone, language, alone) })
		})
	}
}

// benchDecide takes the conversion of the names' first labels as its baseline. The two
// take turns over the whole list, so that the machine's noise falls on both.
func benchDecide(b *testing.B, zone *policy.Zone, language policy.Language, names []charprep.Name) {
	if len(names) == 0 {
		b.Skip("the list has no such label")
	}
	var decide, baseline time.Duration
	for b.Loop() {
		start := time.Now()
		for _, name := range names {
			e, err := zone.Evaluate(name, language)
			if err != nil {
				b.Fatal(err)
			}
			if d := e.Decide(ann, nil); d.Refusal != nil {
				b.Fatal(d.Refusal)
			}
		}
		middle := time.Now()
		for _, name := range names {
			_, _ = idna.Registration.ToASCII(name.Label())
		}
		decide, baseline = decide+middle.Sub(start), baseline+time.Since(middle)
	}
	b.ReportMetric(float64(decide)/float64(b.N*len(names)), "ns/op")
	b.ReportMetric(float64(baseline)/float64(b.N*len(names)), "baseline-ns")
	b.ReportMetric(float64(decide)/float64(baseline), "x-baseline")
}
