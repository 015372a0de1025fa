package impact

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/workbench"
	"github.com/idnvar/idnvar/internal/workbench/internal/worktest"
)

func TestImpact(t *testing.T) {
	a, err := Assess(
		worktest.Table(t, "repertoire = ['a..f']\nequivalent = [['c', 'd']]"),
		worktest.Table(t, "repertoire = ['a..e']\nequivalent = [['a', 'b']]\nrecommended = {a = 'b'}"))
	require.NoError(t, err)
	for _, text := range strings.Fields("a b c d e f g") {
		name, err := charprep.UTS46.Prepare(text)
		require.NoError(t, err)
		a.Add(name)
	}
	a.Skip()
	got, err := a.Impact(t.Context())
	require.NoError(t, err)
	names := func(labels ...string) []workbench.Name {
		all := []workbench.Name{}
		for _, label := range labels {
			all = append(all, workbench.Name{Unicode: label, ASCII: label})
		}
		return all
	}
	assert.Equal(t, &Impact{
		Names: 7, Foreign: 1, Unread: 1,
		Invalid:     []Refusal{{names("f")[0], "f (U+0066 LATIN SMALL LETTER F), character 1, is not in table t.toml"}},
		Recommended: []Recommendation{{Name: names("a")[0], Added: names("b"), Removed: names()}},
		Related:     [][]workbench.Name{names("a", "b")},
		Unrelated:   [][]workbench.Name{names("c", "d")},
	}, got)
	assert.True(t, got.Affected())
}

func TestNoImpactHasEmptyLists(t *testing.T) {
	table := worktest.Table(t, "repertoire = ['a']")
	a, err := Assess(table, table)
	require.NoError(t, err)
	got, err := a.Impact(t.Context())
	require.NoError(t, err)
	assert.False(t, got.Affected())
	assert.JSONEq(t, `{"names": 0, "invalid": [], "recommended": [], "related": [], "unrelated": []}`, worktest.JSON(t, got))
}
