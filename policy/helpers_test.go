package policy_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/charprep"
	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	"github.com/idnvar/idnvar/policy/internal/memstore"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/tables"
	"github.com/idnvar/idnvar/variants"
)

var ann, bob, cem = zt.Ann, zt.Bob, zt.Cem

// A registry is a ledger with short ways to say what must happen.
type registry struct {
	*policy.Ledger
	t     *testing.T
	store policy.Store
}

func newRegistry(t *testing.T, c policy.Config) registry {
	return registry{t: t, store: &memstore.Store{}}.reload(c)
}

func onEachDatabase(t *testing.T, test func(*testing.T, *sqlstore.Store)) {
	for name, dsn := range map[string]func(testing.TB) string{
		"sqlite":   func(tb testing.TB) string { return filepath.Join(tb.TempDir(), "db") },
		"postgres": pgtest.DSN,
	} {
		t.Run(name, func(t *testing.T) {
			store, err := sqlstore.Open(t.Context(), dsn(t))
			require.NoError(t, err)
			defer store.Close()
			test(t, store)
		})
	}
}

func (r registry) reload(c policy.Config) registry {
	r.Ledger = policy.NewLedger(zt.Zone(r.t, c), r.store)
	return r
}

// edit reloads with other tables, and reindexes.
func (r registry) edit(c policy.Config) registry {
	r = r.reload(c)
	require.NoError(r.t, r.Reindex(r.t.Context(), nil))
	return r
}

func with(in ...*tables.Table) policy.Config { return policy.Config{Tables: in} }

func (r registry) create(holder policy.Holder, label string, languages ...policy.Language) string {
	r.t.Helper()
	d, err := r.Create(r.t.Context(), zt.Apply(holder, label, languages...))
	require.NoError(r.t, err)
	return zt.Describe(d.Bundle)
}

// refuses requires a check and a create to give the same refusal.
func (r registry) refuses(a policy.Application, code policy.Code, conflict string) {
	r.t.Helper()
	d, err := r.Check(r.t.Context(), a)
	require.NoError(r.t, err)
	require.NotNil(r.t, d.Refusal, "%s is available", a.Name)
	assertRefusal(r.t, d.Refusal, code, conflict)
	assert.Zero(r.t, d.Bundle)
	_, err = r.Create(r.t.Context(), a)
	assertRefusal(r.t, err, code, conflict)
}

// update takes changes such as "add grüsse".
func (r registry) update(primary string, changes ...string) (policy.Updated, error) {
	var all []policy.Change
	for _, c := range changes {
		op, label, _ := strings.Cut(c, " ")
		all = append(all, policy.Change{Op: policy.Op(op), Name: zt.Name(label)})
	}
	return r.Update(r.t.Context(), zt.Name(primary), all...)
}

func (r registry) updates(primary string, changes ...string) {
	r.t.Helper()
	u, err := r.update(primary, changes...)
	require.NoError(r.t, err)
	for _, b := range append(u.Promoted, u.Bundle) {
		stored, err := r.Info(r.t.Context(), b.Primary)
		require.NoError(r.t, err)
		assert.Equal(r.t, stored, b)
	}
}

func (r registry) refusesUpdate(code policy.Code, conflict, primary string, changes ...string) {
	r.t.Helper()
	before := r.all()
	_, err := r.update(primary, changes...)
	assertRefusal(r.t, err, code, conflict)
	assert.Equal(r.t, before, r.all())
}

func (r registry) all() []string {
	return describe(zt.Collect(r.t, r.Bundles(r.t.Context())))
}

func (r registry) holds(want ...string) {
	r.t.Helper()
	assert.ElementsMatch(r.t, want, r.all())
}

func describe(bundles []policy.Bundle) (all []string) {
	for _, b := range bundles {
		all = append(all, b.Holder.Registrant+": "+zt.Describe(b))
	}
	return all
}

func assertRefusal(t *testing.T, err error, code policy.Code, conflict string) {
	t.Helper()
	refusal, ok := errors.AsType[*policy.Error](err)
	require.True(t, ok, "got %v, want a refusal with code %s", err, code)
	assert.Equal(t, code, refusal.Code, "%v", err)
	assert.Equal(t, conflict, refusal.Conflict.Label(), "%v", err)
}

func names(labels ...string) (all []charprep.Name) {
	for _, label := range labels {
		all = append(all, zt.Name(label))
	}
	return all
}

func labels(list []variants.Variant) (all []string) {
	for _, v := range list {
		all = append(all, v.Name.Label())
	}
	return all
}

func prepare(t *testing.T, profile charprep.Profile, text string) charprep.Name {
	name, err := profile.Prepare(text)
	require.NoError(t, err)
	return name
}
