package policy_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
)

func TestABriefCheckListsOnlyWhatCouldChangeItsAnswer(t *testing.T) {
	for _, need := range []bool{false, true} {
		l := policy.NewLedger(zt.Zone(t, policy.Config{RequireRecommended: need}), &memstore.Store{})
		_, err := l.Create(t.Context(), zt.Apply(zt.Ann, "gruen", "de"))
		require.NoError(t, err)
		for _, c := range []struct {
			application policy.Application
			lists       bool
		}{
			{zt.Apply(zt.Ann, "blüte", "de"), need}, {zt.Apply(zt.Ann, "grün", "de"), true}, {zt.Apply(zt.Bob, "grün", "de"), false},
		} {
			full, err := l.Check(t.Context(), c.application)
			require.NoError(t, err)
			require.NotEmpty(t, full.Offers)
			c.application.Brief = true
			brief, err := l.Check(t.Context(), c.application)
			require.NoError(t, err)
			assert.Equal(t, full.Refusal, brief.Refusal)
			assert.Equal(t, c.lists, len(brief.Offers) > 0, "%v, %v", need, c.application)
		}
	}
}

func TestAPreparedCreateCanStartOver(t *testing.T) {
	a := zt.Apply(zt.Ann, "grün", "de")
	zone := zt.Zone(t, policy.Config{})
	want, err := policy.NewLedger(zone, &memstore.Store{}).Create(t.Context(), a)
	require.NoError(t, err)
	require.NotEmpty(t, want.Bundle.Variants)

	prepared, store := zone.Prepare(a), &memstore.Store{}
	for _, store := range []policy.Store{&memstore.Store{}, store} {
		got, err := prepared.Create(t.Context(), store)
		require.NoError(t, err)
		assert.Equal(t, want.Bundle, got.Bundle)
	}
	_, err = prepared.Create(t.Context(), store)
	assert.Equal(t, policy.CodeTaken, policy.CodeOf(err))
}
