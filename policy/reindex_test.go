package policy_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables"
)

// unmapped has the French letters, and no variants.
func unmapped() policy.Config { return with(zt.Table("fr", "é", "è")) }

func (r registry) groups() (all []string) {
	for _, g := range zt.Collect(r.t, r.Groups(r.t.Context())) {
		words := []string{fmt.Sprint(g.Conflict)}
		for _, record := range g.Records {
			words = append(words, record.Name.Label())
		}
		all = append(all, strings.Join(words, " "))
	}
	return all
}

func (r registry) assertStale() {
	r.t.Helper()
	ctx, name := r.t.Context(), zt.Name("cafe")
	second := func(_ any, err error) error { return err }
	var groups error
	for _, groups = range r.Groups(ctx) {
		continue
	}
	for i, err := range []error{
		r.Ready(ctx), r.Lock(ctx, name), groups,
		second(r.Check(ctx, zt.Apply(ann, "free"))), second(r.CheckVariants(ctx, name)), second(r.Together(ctx, name)),
		second(r.Create(ctx, zt.Apply(ann, "free"))), second(r.Update(ctx, name)), second(r.Delete(ctx, name)),
		second(r.ChangeHolder(ctx, name, bob)), r.Import(ctx, zt.Portfolio(0, nil), nil),
	} {
		require.ErrorIs(r.t, err, policy.ErrReindex, "operation %d", i)
		assert.Empty(r.t, policy.CodeOf(err))
	}
	_, err := r.Info(ctx, name)
	require.NoError(r.t, err)
}

func TestEditedTablesNeedAReindex(t *testing.T) {
	old := newRegistry(t, unmapped())
	old.create(ann, "cafe")
	old.create(bob, "café")
	old.create(ann, "the")
	old.create(ann, "thé")
	before := zt.Collect(t, old.Bundles(t.Context()))
	old.reload(policy.Config{}).assertStale()

	r := old.edit(policy.Config{})
	old.assertStale()
	assert.Equal(t, before, zt.Collect(t, r.Bundles(t.Context())), "bundles keep their variants and their record of the old tables")
	assert.Equal(t, []string{"true cafe café", "false the thé"}, r.groups())
	r.refuses(zt.Apply(cem, "cafè"), policy.CodeRelated, "cafe")

	moved, err := r.ChangeHolder(t.Context(), zt.Name("cafe"), cem)
	require.NoError(t, err)
	assert.Equal(t, []string{"cem: cafe"}, describe(moved), "a stranger's domain never moves")
}

func TestBundleRecordsItsTables(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	r.create(ann, "grün", "ger")
	b, err := r.Info(t.Context(), zt.Name("gruen"))
	require.NoError(t, err)
	assert.Equal(t, []policy.TableRef{{Name: "de", Version: "1", Digest: zt.German().Digest()}}, b.Tables)
}

func TestWhatTheTablesNoLongerGiveIsStillHeld(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	r.create(ann, "grün", "de")
	r = r.edit(with(zt.Table("fr", "e allocatable é", "é allocatable e"))) // which refuses ü
	r.holds("ann: grün gruen")
	r.refuses(zt.Apply(bob, "gruen"), policy.CodeTaken, "grün")
	r.refuses(zt.Apply(bob, "gruén"), policy.CodeRelated, "gruen")
	r.updates("grün", "reserve gruen")
	r.refusesUpdate(policy.CodeNotVariant, "grün", "grün", "activate gruen")
	r.updates("grün", "remove gruen")
	r.create(bob, "gruén")
}

func TestANameThatItsTableNowRefusesIsStillItself(t *testing.T) {
	r := newRegistry(t, unmapped())
	r.create(ann, "cafè")
	table := zt.Table("fr", "é allocatable è", "è gone è")
	table.Actions = []tables.Action{{Disposition: tables.Invalid, Trigger: tables.AnyVariant, Types: []tables.VariantType{"gone"}}}
	r = r.edit(with(table))
	r.refuses(zt.Apply(ann, "cafè"), policy.CodeInvalid, "")
	r.refuses(zt.Apply(bob, "café"), policy.CodeRelated, "cafè")
}

func TestANameThatTheProfileNowRefusesIsStillManaged(t *testing.T) {
	c := policy.Config{Name: prepare(t, charprep.Nameprep, "example"), Tables: []*tables.Table{zt.Table("en", "☃")}}
	r, snowman := newRegistry(t, c), prepare(t, charprep.Nameprep, "☃.example")
	_, err := r.Create(t.Context(), policy.Application{Name: snowman, Holder: ann})
	require.NoError(t, err)
	r = r.edit(policy.Config{})
	_, err = r.ChangeHolder(t.Context(), snowman, bob)
	require.NoError(t, err)
	r.holds("bob: ☃")
}

func TestAGroupCanSpreadFromKeyToKey(t *testing.T) {
	r := newRegistry(t, with(zt.Table("sv", "à activated á", "â", "ã", "ä activated ã")))
	for _, label := range []string{"à", "â", "ä"} {
		r.create(ann, label)
	}
	r = r.edit(with(zt.Table("sv", "à allocatable â", "á allocatable ã", "ä")))
	moved, err := r.ChangeHolder(t.Context(), zt.Name("â"), bob)
	require.NoError(t, err)
	assert.Equal(t, []string{"bob: â", "bob: à á", "bob: ä ã"}, describe(moved))
}

func largeRegistry(t *testing.T) registry {
	r := newRegistry(t, unmapped())
	r.create(ann, "cafe")
	require.NoError(t, r.Import(t.Context(), zt.Portfolio(1200, func(i int) policy.Existing {
		return policy.Existing{Name: zt.Name(fmt.Sprint([]string{"e", "é"}[i%2], i/2)), Holder: []policy.Holder{ann, bob}[i%2]}
	}), nil))
	return r
}

func TestReindexResumes(t *testing.T) {
	old := largeRegistry(t)
	r := old.reload(policy.Config{})
	ctx, cancel := context.WithCancel(t.Context())
	require.ErrorIs(t, r.Reindex(ctx, func(int) { cancel() }), context.Canceled)
	old.assertStale()
	r.assertStale()

	var steps []int
	for range 2 {
		require.NoError(t, r.Reindex(t.Context(), func(done int) { steps = append(steps, done) }))
	}
	assert.Equal(t, []int{500, 701}, steps)
	assert.Len(t, r.groups(), 600)
}

func TestALaterReindexTakesOver(t *testing.T) {
	old := largeRegistry(t)
	err := old.reload(policy.Config{}).Reindex(t.Context(), func(int) { require.NoError(t, old.Reindex(t.Context(), nil)) })
	require.ErrorContains(t, err, "taken over")
	old.refuses(zt.Apply(cem, "e1"), policy.CodeTaken, "e1")
}

func TestImport(t *testing.T) {
	r := newRegistry(t, policy.Config{})
	r.create(cem, "grün")
	domain := func(holder policy.Holder, label string, variants ...string) policy.Existing {
		e := policy.Existing{Name: zt.Name(label), Holder: holder}
		for _, name := range names(variants...) {
			e.Variants = append(e.Variants, policy.Variant{Name: name, Status: policy.Reserved})
		}
		return e
	}
	rows := []struct {
		policy.Existing
		outcome policy.Outcome
		code    policy.Code
	}{
		{domain(ann, "café", "cafe", "cafe"), policy.Added, ""},
		{domain(bob, "cafè"), policy.Added, ""},
		{domain(ann, "süß"), policy.Added, ""},
		{domain(ann, "señor"), policy.Added, policy.CodeInvalid},
		{domain(ann, "tea", "chai"), policy.Added, policy.CodeNotVariant},
		{domain(ann, "café"), policy.Present, ""},
		{domain(bob, "café"), policy.Skipped, policy.CodeTaken},
		{domain(ann, "tea", "cha"), policy.Skipped, policy.CodeTaken},
		{domain(ann, "other", "gruen"), policy.Skipped, policy.CodeTaken},
		{domain(ann, "a.b"), policy.Skipped, policy.CodeOutsideZone},
		{domain(ann, "a", "a.b"), policy.Skipped, policy.CodeOutsideZone},
		{domain(policy.Holder{}, "b"), policy.Skipped, policy.CodeNoHolder},
		{policy.Existing{Name: zt.Name("c"), Holder: ann, Languages: languages{"es"}}, policy.Added, policy.CodeUnknownLanguage},
		{policy.Existing{Name: zt.Name("d"), Holder: ann, Variants: []policy.Variant{{Name: zt.Name("e")}}}, policy.Skipped, policy.CodeInvalid},
	}
	portfolio := zt.Portfolio(len(rows), func(i int) policy.Existing { return rows[i].Existing })
	var got []policy.Imported
	require.NoError(t, r.Import(t.Context(), portfolio, func(i policy.Imported) { got = append(got, i) }))
	require.Len(t, got, len(rows))
	for i, row := range rows {
		assert.Equal(t, row.outcome, got[i].Outcome, row.Name)
		if assert.Equal(t, row.code == "", got[i].Problem == nil, row.Name) && row.code != "" {
			assert.Equal(t, row.code, got[i].Problem.Code, row.Name)
		}
	}
	r.holds("cem: grün gruen", "ann: café [cafe]", "bob: cafè", "ann: süß", "ann: señor", "ann: tea [chai]", "ann: c")
	assert.Equal(t, []string{"true café cafe cafè"}, r.groups())

	got = nil
	require.NoError(t, r.Import(t.Context(), portfolio, func(i policy.Imported) { got = append(got, i) }))
	assert.False(t, slices.ContainsFunc(got, func(i policy.Imported) bool { return i.Outcome == policy.Added }))

	errRead := errors.New("line 2 is bad")
	assert.ErrorIs(t, r.Import(t.Context(), func(yield func(policy.Existing, error) bool) { yield(policy.Existing{}, errRead) }, nil), errRead)
}
