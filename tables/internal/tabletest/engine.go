package tabletest

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

// Sets returns the variants of a label under some tables, by disposition, or the
// error that refuses it. It fails unless the primary comes out valid.
func Sets(tb testing.TB, label string, in ...*tables.Table) (map[tables.Disposition][]string, error) {
	tb.Helper()
	var compiled []*variants.Table
	for _, table := range in {
		c, err := variants.Compile(table)
		require.NoError(tb, err)
		compiled = append(compiled, c)
	}
	name, err := charprep.IDNA2008.Prepare(label)
	require.NoError(tb, err)
	set, err := variants.Of(name, compiled...)
	if err != nil {
		return nil, err
	}
	require.Equal(tb, tables.Valid, set.Primary().Disposition, label)
	sets := map[tables.Disposition][]string{}
	for _, disposition := range set.Dispositions() {
		for v := range set.List(disposition) {
			sets[disposition] = append(sets[disposition], v.Name.Unicode())
		}
		require.NoError(tb, set.Err())
		slices.Sort(sets[disposition])
	}
	return sets, nil
}

// RequireExamples fails unless a table has examples, and the engine agrees with
// each.
func RequireExamples(tb testing.TB, table *tables.Table) {
	tb.Helper()
	require.NotEmpty(tb, table.Examples)
	for _, e := range table.Examples {
		sets, err := Sets(tb, e.Label, table)
		require.Equal(tb, e.Refused, err != nil, "%s: %v", e.Label, err)
		expect := func(what string, want []string, got ...[]string) {
			if want != nil {
				require.ElementsMatch(tb, want, slices.Concat(got...), "the %s set of %s", what, e.Label)
			}
		}
		expect("recommended", e.Recommended, sets[tables.Activated])
		expect("allocatable", e.Allocatable, sets[tables.Allocatable])
		expect("reserved", e.Reserved, sets[tables.Allocatable], sets[tables.Valid], sets[tables.Blocked])
	}
}
