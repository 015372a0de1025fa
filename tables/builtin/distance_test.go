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
	"github.com/idnvar/idnvar/tables/builtin"
	"github.com/idnvar/idnvar/tables/lgr"
)

// TestDistanceFromICANN measures the rows of the table in docs/builtin.md.
func TestDistanceFromICANN(t *testing.T) {
	page, err := os.ReadFile("../../docs/builtin.md")
	require.NoError(t, err)
	nearest := map[string]string{"el": "und-Grek", "fa": "und-Arab", "zh-Hans": "zh", "zh-Hant": "zh"}
	for _, tag := range builtin.Languages() {
		name := tag.String()
		if nearest[name] != "" {
			name = nearest[name]
		}
		icann, err := lgr.Parse(name, corpus.Read(t, "tables/icann-2024", name+".xml"))
		require.NoError(t, err)
		ours := lookup(t, tag.String())
		row := fmt.Sprintf("| `%s` | `%s` | %s | %s |", tag, name, compare(repertoire(ours), repertoire(icann)), compare(pairs(ours), pairs(icann)))
		t.Log(row)
		assert.True(t, slices.Contains(strings.Split(string(page), "\n"), row), "docs/builtin.md lacks %s", row)
	}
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
