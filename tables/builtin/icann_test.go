package builtin_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/corpus"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/tables/lgr"
)

// assertDocumented fails unless docs/reference/builtin.md has a figure that a test has measured.
func assertDocumented(t *testing.T, format string, cells ...any) {
	t.Helper()
	page, err := os.ReadFile("../../docs/reference/builtin.md")
	require.NoError(t, err)
	row := fmt.Sprintf(format, cells...)
	t.Log(row)
	assert.True(t, strings.Contains(strings.ReplaceAll(string(page), "\n", " "), row), "docs/reference/builtin.md lacks %s", row)
}

func icann(t *testing.T, folder, name string) *tables.Table {
	t.Helper()
	table, err := lgr.Parse(name, corpus.Read(t, "tables", folder, name+".xml"))
	require.NoError(t, err)
	return table
}

func TestChineseAgainstICANN(t *testing.T) {
	theirs := pairs(icann(t, "icann-2024", "zh"))
	share := func(name string) float64 {
		return 100 - 100*float64(len(missing(theirs, pairs(edition(t, name)))))/float64(len(theirs))
	}
	assertDocumented(t, "has %.0f%% of the pairs in ICANN's table, and the later editions %.0f%%", share("zh@1"), share("zh@3"))
}

func TestLookalikesAgainstICANN(t *testing.T) {
	cases := corpus.Cases[struct{ Names [2]string }](t, "expected/crossscript.jsonl")
	all, related := readingsOf(lookalikes(t, "lookalikes@2")), 0
	for _, c := range cases {
		if all.relate(c.Names[0], c.Names[1]) {
			related++
		}
	}
	assertDocumented(t, "`lookalikes@2` relates %d of %d", related, len(cases))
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
