package variants_test

// Each benchmark reports its cost as a multiple of a baseline that it measures itself,
// on the same input.

import (
	"bytes"
	"encoding/xml"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/idna"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/lgr"
	"github.com/idnvar/idnvar/variants"
)

// eachList runs a benchmark on each list of labels in the corpus, with its table.
func eachList(b *testing.B, run func(b *testing.B, table *variants.Table, labels []string)) {
	for _, path := range corpus.Glob(b, "bench/*.txt") {
		stem := strings.TrimSuffix(filepath.Base(path), ".txt")
		b.Run(strings.Split(stem, "-")[3], func(b *testing.B) {
			b.ReportAllocs()
			run(b, icann(b, "icann-2022", stem), benchLabels(b, stem))
		})
	}
}

func benchLabels(b *testing.B, stem string) []string {
	return strings.Fields(string(corpus.Read(b, "bench", stem+".txt")))
}

// compare reports the time of one operation of a finished benchmark, as a multiple of
// the time of one of the operations that a call of baseline does.
func compare(b *testing.B, operations int, baseline func()) {
	runtime.GC()
	start, done := time.Now(), 0
	for ; time.Since(start) < b.Elapsed()/2; done += operations {
		baseline()
	}
	each := float64(time.Since(start)) / float64(done)
	b.ReportMetric(each, "baseline-ns")
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/each, "x-baseline")
}

// compareWithIDNA takes the conversion of one of the labels as the baseline.
func compareWithIDNA(b *testing.B, labels []string) {
	compare(b, len(labels), func() {
		for _, label := range labels {
			_, _ = idna.Registration.ToASCII(label)
		}
	})
}

func BenchmarkPrepareValidateKey(b *testing.B) {
	eachList(b, func(b *testing.B, table *variants.Table, labels []string) {
		keyer := variants.NewKeyer(table)
		for i := 0; b.Loop(); i++ {
			name, err := charprep.IDNA2008.Prepare(labels[i%len(labels)])
			if err == nil {
				_, err = table.Validate(name)
			}
			if err != nil {
				b.Fatal(err)
			}
			keyer.Key(name)
		}
		compareWithIDNA(b, labels)
	})
}

// BenchmarkList lists up to 1,000 variants of each label in turn, from sets whose
// states are built. An operation is one variant.
func BenchmarkList(b *testing.B) { benchList(b, false) }

// BenchmarkListFromText also charges each variant its share of preparing the label and
// building the states.
func BenchmarkListFromText(b *testing.B) { benchList(b, true) }

func benchList(b *testing.B, fromText bool) {
	eachList(b, func(b *testing.B, table *variants.Table, labels []string) {
		list := func(set *variants.Set, each func(variants.Variant)) (n int) {
			if fromText {
				set = setOf(set.Primary().Name.Label(), table)
			}
			for _, d := range set.Dispositions() {
				for v := range set.List(d) {
					if each(v); n == 999 {
						return n + 1
					}
					n++
				}
			}
			return n
		}
		var varied []*variants.Set
		var listed []string
		for _, label := range labels {
			set := setOf(label, table)
			if list(set, func(v variants.Variant) { listed = append(listed, v.Name.Unicode()) }) > 0 {
				varied = append(varied, set)
			}
		}
		b.ResetTimer()
		for i, n := 0, 0; n < b.N; i++ {
			n += list(varied[i%len(varied)], func(variants.Variant) {})
		}
		b.StopTimer()
		b.ReportMetric(float64(len(listed))/float64(len(varied)), "variants/label")
		compareWithIDNA(b, listed)
	})
}

func BenchmarkHugeSet(b *testing.B) {
	cases := append(corpus.Cases[hugeCase](b, "expected/huge.jsonl"),
		hugeCase{Table: "lgr-second-level-german-language-31may22-en", Label: strings.Repeat("s", 63)})
	for _, c := range cases {
		b.Run(string([]rune(c.Label)[:6]), func(b *testing.B) {
			table := icann(b, "icann-2022", c.Table)
			b.ReportAllocs()
			for b.Loop() {
				set := setOf(c.Label, table)
				if _, err := set.Count(); err != nil {
					b.Fatal(err)
				}
				labelsOf(set, tables.Activated, tables.Allocatable)
			}
			compareWithIDNA(b, benchLabels(b, c.Table))
		})
	}
}

// pairs returns each label with one of its variants, or with the next label.
func pairs(table *variants.Table, labels []string, related bool) (found [][2]charprep.Name) {
	for i, label := range labels {
		set, other := setOf(label, table), labels[(i+1)%len(labels)]
		if related {
			other = ""
			for _, d := range set.Dispositions() {
				tried := 0
				for v := range set.List(d) {
					if table.Accepts(v.Name) {
						other = v.Name.Label()
					}
					if tried++; tried == 50 {
						break
					}
				}
			}
		}
		if other != "" {
			found = append(found, [2]charprep.Name{set.Primary().Name, setOf(other, table).Primary().Name})
		}
	}
	return found
}

// benchPairs makes new sets for each operation, as a registry's check does.
func benchPairs(b *testing.B, op func(a, b *variants.Set) error) {
	for _, kind := range []string{"related", "unrelated"} {
		b.Run(kind, func(b *testing.B) {
			eachList(b, func(b *testing.B, table *variants.Table, labels []string) {
				all := pairs(table, labels, kind == "related")
				for i := 0; b.Loop(); i++ {
					x, _ := variants.Of(all[i%len(all)][0], table)
					y, _ := variants.Of(all[i%len(all)][1], table)
					if err := op(x, y); err != nil {
						b.Fatal(err)
					}
				}
				compareWithIDNA(b, labels)
			})
		})
	}
}

func BenchmarkMatch(b *testing.B) {
	benchPairs(b, func(x, y *variants.Set) error {
		_, _, err := x.Match(y.Primary().Name)
		return err
	})
}

func BenchmarkOverlap(b *testing.B) {
	benchPairs(b, func(x, y *variants.Set) error {
		_, err := x.Overlap(y)
		return err
	})
}

// BenchmarkOverlapHuge takes a label with 10^16 variants, and one that differs from it
// only at the end, so that the whole of both graphs is needed.
func BenchmarkOverlapHuge(b *testing.B) {
	const stem, start = "lgr-second-level-latin-script-31may22-en", "donaudampfschifffahrtsgesellschaftskap"
	table := icann(b, "icann-2022", stem)
	for kind, end := range map[string]string{"related": "ít", "unrelated": "ib"} {
		b.Run(kind, func(b *testing.B) {
			benchOverlap(b, table, start+"it", start+end, kind == "related")
			compareWithIDNA(b, benchLabels(b, stem))
		})
	}
}

// BenchmarkOverlapInAThirdName takes two labels of which neither is a variant of the other.
func BenchmarkOverlapInAThirdName(b *testing.B) {
	const stem = "lgr-second-level-latin-script-31may22-en"
	source, err := tables.Parse("t.toml", []byte(`format = 1
repertoire = ["a..z", "à", "á"]
equivalent = [["a", "à"], ["a", "á"]]`))
	require.NoError(b, err)
	table, err := variants.Compile(source)
	require.NoError(b, err)
	benchOverlap(b, table, "àbracadàbra", "ábracadábra", true)
	compareWithIDNA(b, benchLabels(b, stem))
}

func benchOverlap(b *testing.B, table *variants.Table, one, other string, want bool) {
	first, second := setOf(one, table).Primary().Name, setOf(other, table).Primary().Name
	for b.Loop() {
		x, _ := variants.Of(first, table)
		y, _ := variants.Of(second, table)
		if got, err := x.Overlap(y); err != nil || got != want {
			b.Fatal(got, err)
		}
	}
}

func BenchmarkLoadChinese(b *testing.B) {
	data := corpus.Read(b, "tables/icann-2022/lgr-second-level-chinese-language-31may22-en.xml")
	load := func() *variants.Table {
		source, err := lgr.Parse("zh.xml", data)
		require.NoError(b, err)
		table, err := variants.Compile(source)
		require.NoError(b, err)
		return table
	}
	for b.Loop() {
		load()
	}
	compare(b, 1, func() {
		for d := xml.NewDecoder(bytes.NewReader(data)); ; {
			if _, err := d.Token(); err != nil {
				return
			}
		}
	})

	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	table := load()
	runtime.GC()
	runtime.ReadMemStats(&after)
	runtime.KeepAlive(table)
	runtime.KeepAlive(data)
	b.ReportMetric(float64(after.HeapAlloc-before.HeapAlloc)/1e6, "MB-kept")
}
