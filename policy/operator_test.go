package policy_test

// What an operator's acts do is in the scenarios. This file has what only a library's caller sees.

import (
	"context"
	"iter"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
)

func existing(domains ...policy.Existing) iter.Seq2[policy.Existing, error] {
	return func(yield func(policy.Existing, error) bool) {
		for _, d := range domains {
			if !yield(d, nil) {
				return
			}
		}
	}
}

// markless is a store that was written before records had marks.
type markless struct{ policy.Store }

type marklessTx struct{ policy.Tx }

func (s markless) Write(ctx context.Context, do func(policy.Tx) error) error {
	return s.Store.Write(ctx, func(tx policy.Tx) error { return do(marklessTx{tx}) })
}

func (tx marklessTx) Update(ctx context.Context, records ...policy.Record) error {
	records = slices.Clone(records)
	for i := range records {
		records[i].Apart = 0
	}
	return tx.Tx.Update(ctx, records...)
}

func TestAStoreThatDropsMarksCannotFuseDomains(t *testing.T) {
	r := registry{t: t, store: markless{&memstore.Store{}}}.reload(with(zt.German()))
	require.NoError(t, r.Import(t.Context(), existing(policy.Existing{Name: zt.Name("straße"), Holder: ann}, policy.Existing{Name: zt.Name("strasse"), Holder: bob}), nil))
	before := r.all()
	_, err := r.ChangeHolder(t.Context(), zt.Name("strasse"), ann)
	assert.Equal(t, policy.CodeNoMark, policy.CodeOf(err))
	assert.Equal(t, before, r.all())
	_, err = r.ChangeHolder(t.Context(), zt.Name("strasse"), cem)
	assert.NoError(t, err, "that needs no mark")
}

func TestAnImportWithNoReportSaysThatItSkipped(t *testing.T) {
	r := newRegistry(t, with(zt.German()))
	r.create(ann, "haus")
	err := r.Import(t.Context(), existing(
		policy.Existing{Name: zt.Name("haus"), Holder: bob},
		policy.Existing{Name: zt.Name("grüße"), Holder: bob, Languages: []policy.Language{"sv"}},
	), nil)
	require.ErrorIs(t, err, policy.ErrSkipped)
	assert.ErrorContains(t, err, "1 domain")
	r.refuses(zt.Apply(cem, "grüsse"), policy.CodeRelated, "grüße")
}

func TestVerify(t *testing.T) {
	r := newRegistry(t, with(zt.German()))
	for _, label := range []string{"grüße", "füße", "haus", "hof"} {
		r.create(ann, label)
	}
	found := map[string]policy.DiscrepancyKind{}
	for d, err := range r.Verify(t.Context(), existing(
		policy.Existing{Name: zt.Name("grüße"), Holder: ann},
		policy.Existing{Name: zt.Name("gruesse"), Holder: ann},
		policy.Existing{Name: zt.Name("füße"), Holder: ann, Variants: []policy.Variant{}},
		policy.Existing{Name: zt.Name("haus"), Holder: bob},
		policy.Existing{Name: zt.Name("neu"), Holder: ann},
	)) {
		require.NoError(t, err)
		found[d.Name.Label()] = d.Kind
	}
	assert.Equal(t, map[string]policy.DiscrepancyKind{
		"gruesse": policy.Missing, "füße": policy.OtherVariants, "haus": policy.OtherHolder, "neu": policy.Missing, "hof": policy.Extra,
	}, found)
}

func TestAnOperatorNeedsAReason(t *testing.T) {
	for _, reason := range []string{"", "  ", "two\nlines"} {
		_, err := newRegistry(t, with(zt.German())).Operator(reason)
		assert.ErrorContains(t, err, "needs a reason")
	}
}
