package policy_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

func TestACutListingBelongsToItsOwnSet(t *testing.T) {
	// Every blocked variant ends in a hyphen, and the one allocatable variant is a name.
	table, err := tables.Parse("t.toml", []byte(`format = 1
repertoire = ["a..z", "-"]
equivalent = [["x", "y"]]
entry = [{char = "é", variants = [{to = "è", type = "part"}]}, {char = "è"}]
blocked = [["z", "-"]]
action = [{disposition = "blocked", any_variant = ["blocked"]}, {disposition = "invalid", any_variant = ["part"]}]`))
	require.NoError(t, err)
	zone := zt.Zone(t, policy.Config{Tables: []*tables.Table{table}, RecommendAllocatable: true, RequireRecommended: true})
	e, err := zone.Evaluate(zt.Name("x" + strings.Repeat("é", 30) + "z"))
	require.NoError(t, err)

	sets, err := e.Sets(10)
	assert.ErrorIs(t, err, variants.ErrSearchLimit)
	assert.Len(t, sets.Recommended, 1)
	assert.NoError(t, e.RecommendedErr())
	assert.ErrorIs(t, e.ReservedErr(), variants.ErrSearchLimit)
	assert.Nil(t, e.Decide(ann, nil).Refusal)
}
