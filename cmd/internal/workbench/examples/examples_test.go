package examples

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/cmd/internal/workbench/internal/worktest"
)

func TestRun(t *testing.T) {
	for example, want := range map[string][]string{
		``: nil,
		`{label = "ac", allocatable = ["BC"], recommended = []}`: {},
		`{label = "d", refused = true}`:                          {},
		`{label = "c", refused = true}`:                          {"it should be refused, but the table accepts it"},
		`{label = "c", reserved = ["c"]}`:                        {"c should be reserved, but is the label itself"},
		`{label = "a", reserved = []}`:                           {"reserved, but not in the example: b"},
		`{label = "c.example", reserved = []}`:                   {"an example is a name without its zone: write c"},
	} {
		got, err := Run(worktest.Table(t, "repertoire = ['a..c']\nequivalent = [['a', 'b']]\nexample = ["+example+"]"), charprep.UTS46)
		require.NoError(t, err)
		assert.Equal(t, want != nil && len(want) == 0, got.Passed(), example)
		if want != nil {
			assert.Equal(t, want, got.Examples[0].Problems, example)
		}
	}
}
