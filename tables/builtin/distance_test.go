package builtin_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/internal/ucd"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/lgr"
)

// These tests measure the rows of the tables in docs/builtin.md.

func assertDocumented(t *testing.T, format string, cells ...any) {
	t.Helper()
	page, err := os.ReadFile("../../docs/builtin.md")
	require.NoError(t, err)
	row := fmt.Sprintf(format, cells...)
	t.Log(row)
	assert.True(t, slices.Contains(strings.Split(string(page), "\n"), row), "docs/builtin.md lacks %s", row)
}

func icann(t *testing.T, folder, name string) *tables.Table {
	t.Helper()
	table, err := lgr.Parse(name, corpus.Read(t, "tables", folder, name+".xml"))
	require.NoError(t, err)
	return table
}

// nearest names ICANN's table for a language.
func nearest(tag string) string {
	return cmp.Or(map[string]string{
		"bn": "und-Beng", "el": "und-Grek", "fa": "und-Arab", "ta": "und-Taml", "tr": "und-Latn", "vi": "und-Latn",
		"zh-Hans": "zh", "zh-Hant": "zh",
	}[tag], tag)
}

func TestDistanceFromICANN(t *testing.T) {
	for _, e := range builtin.Editions() {
		name := nearest(e.Language.String())
		ours, theirs := edition(t, e.String()), icann(t, "icann-2024", name)
		assertDocumented(t, "| `%s` | `%s` | %s | %s |", strings.TrimSuffix(e.String(), "@1"), name,
			compare(repertoire(ours), repertoire(theirs)), compare(pairs(ours), pairs(theirs)))
	}
}

func TestDistanceInLabels(t *testing.T) {
	type label struct{ Label, Source string }
	for tag, script := range map[string]string{"bn": "bengali", "hi": "hindi", "ta": "tamil", "th": "thai"} {
		ours, theirs := compile(t, lookup(t, tag)), compile(t, icann(t, "icann-2024", nearest(tag)))
		labels := map[charprep.Name]bool{} // true for a real word
		for _, path := range corpus.Glob(t, "expected/variants/*-"+script+"-*.jsonl") {
			for _, c := range corpus.Cases[label](t, "expected/variants", filepath.Base(path)) {
				if name, err := charprep.IDNA2008.Prepare(c.Label); err == nil {
					labels[name] = labels[name] || c.Source == "word"
				}
			}
		}
		var onlyOurs, onlyTheirs, words, agreedWords int
		for name, isWord := range labels {
			switch here := ours.Accepts(name); {
			case here == theirs.Accepts(name):
				if isWord {
					agreedWords++
				}
			case here:
				onlyOurs++
			default:
				onlyTheirs++
			}
			if isWord {
				words++
			}
		}
		assertDocumented(t, "| `%s` | %d | %.0f%% | %d | %d | %d of %d |", tag, len(labels),
			100-100*float64(onlyOurs+onlyTheirs)/float64(len(labels)), onlyOurs, onlyTheirs, agreedWords, words)
	}
}

func TestDistanceOfLookalikes(t *testing.T) {
	ours, theirs := lookalikes(t), icann(t, "icann-other", "lgr-second-level-common-31may22-en")
	across := func(table *tables.Table, scripts ...string) map[[2]tables.Sequence]bool {
		all := pairs(table)
		maps.DeleteFunc(all, func(pair [2]tables.Sequence, _ bool) bool {
			if pair[0] == "" {
				return true
			}
			a, b := ucd.Script([]rune(pair[0])[0]), ucd.Script([]rune(pair[1])[0])
			return a == b || scripts != nil && (!slices.Contains(scripts, a) || !slices.Contains(scripts, b))
		})
		return all
	}
	four := []string{"Latn", "Cyrl", "Grek", "Armn"}
	assertDocumented(t, "| Across Latin, Cyrillic, Greek and Armenian | %s |", compare(across(ours, four...), across(theirs, four...)))
	assertDocumented(t, "| Across any two scripts | %s |", compare(across(ours), across(theirs)))
	assertDocumented(t, "| All | %s |", compare(pairs(ours), pairs(theirs)))

	cases := corpus.Cases[struct{ Names [2]string }](t, "expected/crossscript.jsonl")
	all, related := readingsOf(ours), 0
	for _, c := range cases {
		if all.relate(c.Names[0], c.Names[1]) {
			related++
		}
	}
	assertDocumented(t, "| Pairs of labels in the corpus | %d | | %d |", related, len(cases)-related)
}

func compare[K comparable](ours, theirs map[K]bool) string {
	both := 0
	for key := range ours {
		if theirs[key] {
			both++
		}
	}
	return fmt.Sprintf("%d | %d | %d", both, len(ours)-both, len(theirs)-both)
}

// repertoire returns the single code points that a primary can hold.
func repertoire(table *tables.Table) map[tables.Sequence]bool {
	all := map[tables.Sequence]bool{}
	for _, e := range table.Entries {
		chars := []rune(e.Chars)
		outside := slices.ContainsFunc(e.Mappings, func(m tables.Mapping) bool { return m.Type == "out-of-repertoire-var" })
		if len(chars) != 1 || outside || e.Outside() || e.Context == (tables.Condition{Rule: "extended-cp"}) {
			continue
		}
		for r := chars[0]; r <= max(chars[0], e.Last); r++ {
			all[tables.Sequence(r)] = true
		}
	}
	return all
}

// pairs returns the pairs of variants, whatever their direction, type or context.
func pairs(table *tables.Table) map[[2]tables.Sequence]bool {
	all := map[[2]tables.Sequence]bool{}
	for _, e := range table.Entries {
		for _, m := range e.Mappings {
			if m.Target != e.Chars {
				all[[2]tables.Sequence{min(e.Chars, m.Target), max(e.Chars, m.Target)}] = true
			}
		}
	}
	return all
}
