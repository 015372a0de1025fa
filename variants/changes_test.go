package variants_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

func TestChangesAgreeWithNaiveEnumeration(t *testing.T) {
	type shift [2]tables.Disposition
	changed := 0
	rapid.Check(t, func(t *rapid.T) {
		letters := rapid.SampledFrom(alphabets).Draw(t, "alphabet")
		sources := []*tables.Table{randomTable(t, letters), randomTable(t, letters)}
		found, compiled := samples(t, letters, map[string]int{}, sources...)
		for _, s := range found {
			before, _ := naive{sources[0], map[string]int{}}.set(s.name.Label())
			after, _ := naive{sources[1], map[string]int{}}.set(s.name.Label())
			want := map[string]shift{}
			for text := range s.want {
				if d := (shift{cmp.Or(before[text], tables.Invalid), cmp.Or(after[text], tables.Invalid)}); d[0] != d[1] && text != s.name.Label() {
					want[text] = d
				}
			}
			x, _ := variants.Of(s.name, compiled[0])
			y, _ := variants.Of(s.name, compiled[1])
			changes, err := x.Changes(y)
			require.NoError(t, err)
			got := map[string]shift{}
			for _, c := range changes {
				known := len(got)
				for name := range c.List() {
					got[name.Label()] = shift{c.From, c.To}
				}
				require.Equal(t, shift{c.From, c.To}, got[c.First.Label()])
				if n, exact := c.Count(); exact {
					require.EqualValues(t, len(got)-known, n.Int64())
				}
			}
			require.Equal(t, want, got, "changes of %q", s.name)
			changed += len(got)
		}
	})
	assert.Greater(t, changed, 1000)
}

func TestOneChangeInAHugeSet(t *testing.T) {
	const table = "repertoire = ['a', 'b']\nequivalent = [['a', 'b']]\n"
	label := strings.Repeat("a", 60)
	before := setOf(label, compile(t, table))
	changes, err := before.Changes(setOf(label, compile(t, table)))
	require.NoError(t, err)
	assert.Empty(t, changes)

	changes, err = before.Changes(setOf(label, compile(t, table+`rule = [{name = "all", pattern = 'start "b"+ end'}]
action = [{disposition = "blocked", match = "all"}]`)))
	require.NoError(t, err)
	require.Len(t, changes, 1)
	count, exact := changes[0].Count()
	assert.Equal(t, []any{tables.Allocatable, tables.Blocked, strings.Repeat("b", 60), "1", true},
		[]any{changes[0].From, changes[0].To, changes[0].First.Label(), count.String(), exact})

	alone, err := variants.Of(before.Primary().Name)
	require.NoError(t, err)
	changes, err = alone.Changes(before)
	require.NoError(t, err)
	require.Len(t, changes, 1)
	count, _ = changes[0].Count()
	assert.EqualValues(t, 1<<60-1, count.Int64())
}
