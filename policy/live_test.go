package policy_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/tables"
)

// Under accents é is a variant of e, and under graves è is. Neither's keys suit the other.
func accents() policy.Config {
	return with(zt.Table("fr", "è", "é allocatable e", "e allocatable é"))
}
func graves() policy.Config {
	return with(zt.Table("fr", "é", "è allocatable e", "e allocatable è"))
}

// onLiveStores runs a test on a zone with the tables of c, and 250 names on each side of
// "m", which a reindex takes in five steps.
func onLiveStores(t *testing.T, c policy.Config, test func(*testing.T, registry)) {
	onEachDatabase(t, func(t *testing.T, store *sqlstore.Store) {
		r := registry{t: t, store: store}.reload(c)
		require.NoError(t, r.Import(t.Context(), zt.Portfolio(500, func(i int) policy.Existing {
			return policy.Existing{Name: zt.Name(fmt.Sprint([]string{"a", "z"}[i%2], i, "-éè")), Holder: ann}
		}), nil))
		test(t, r)
	})
}

func (r registry) assertInForce(want bool) {
	r.t.Helper()
	got, err := r.InForce(r.t.Context())
	require.NoError(r.t, err)
	assert.Equal(r.t, want, got)
}

func (r registry) assertOwnKeys() {
	r.t.Helper()
	for _, parent := range r.Zone().Parents() {
		records, err := r.store.Page(r.t.Context(), parent.Name(), "", 10_000)
		require.NoError(r.t, err)
		for _, record := range records {
			require.Equal(r.t, r.Zone().Key(record.Name), record.Key, record.Name)
		}
		index, _, err := r.store.Sharing(r.t.Context(), policy.Query{Zone: parent.Name()})
		require.NoError(r.t, err)
		assert.Equal(r.t, policy.Index{Keyer: r.Zone().KeyerID()}, index)
	}
}

// report gives the groups as "new conflict cafe café".
func report(t *testing.T, groups []policy.Group) (all []string) {
	t.Helper()
	for _, g := range groups {
		words := []string{string(g.Novelty), map[bool]string{true: "conflict", false: "related"}[g.Conflict]}
		for _, record := range g.Records {
			words = append(words, strings.TrimSuffix(record.Name.Unicode(), ".example"))
		}
		all = append(all, strings.Join(words, " "))
	}
	return all
}

func TestAZoneServesAtEveryStepOfAReindex(t *testing.T) {
	onLiveStores(t, accents(), func(t *testing.T, old registry) {
		fresh, served := old.reload(graves()), map[bool]int{}
		require.NoError(t, fresh.Reindex(t.Context(), func(done int) {
			switched, err := fresh.InForce(t.Context())
			require.NoError(t, err)
			server, idle, letter, variant := old, fresh, "é", "-eè"
			if served[switched]++; switched {
				server, idle, letter, variant = fresh, old, "è", "-ée"
			}
			require.ErrorIs(t, idle.Ready(t.Context()), policy.ErrReindex)
			for _, name := range []string{"a0", "a498", "z1", "z499"} { // rekeyed or not yet
				server.refuses(zt.Apply(bob, name+variant), policy.CodeRelated, name+"-éè")
			}
			for _, side := range []string{"a", "z"} {
				label := fmt.Sprint(side, "-", done, "-", len(served))
				server.create(ann, label+letter)
				server.updates(label+letter, "add "+label+"e", "promote "+label+"e")
				moved, err := server.ChangeHolder(t.Context(), zt.Name(label+"e"), cem)
				require.NoError(t, err)
				assert.Len(t, moved, 2)
			}
		}))
		assert.GreaterOrEqual(t, min(served[false], served[true]), 5, "steps before and after the new tables came into force")
		fresh.assertOwnKeys()
		old.assertInForce(false)
	})
}

func TestAReindexCanBeStoppedAtAnyStep(t *testing.T) {
	onLiveStores(t, accents(), func(t *testing.T, old registry) {
		fresh := old.reload(graves())
		stopAfter := func(r registry, steps int) error {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			return r.Reindex(ctx, func(int) {
				if steps--; steps == 0 {
					cancel()
				}
			})
		}
		for _, steps := range []int{2, 5, 7} { // in the first pass, at its end, and in the second
			require.ErrorIs(t, stopAfter(fresh, steps), context.Canceled)
			require.NoError(t, old.Reindex(t.Context(), nil), "abandoning it")
			old.assertOwnKeys()
			old.refuses(zt.Apply(bob, "a0-eè"), policy.CodeRelated, "a0-éè")
		}
		runs := 1
		for ; stopAfter(fresh, 1) != nil; runs++ {
			require.Less(t, runs, 20)
		}
		assert.Equal(t, 11, runs, "no step is done twice")
		fresh.assertOwnKeys()
	})
}

func TestALaterChangeStopsALiveReindex(t *testing.T) {
	onLiveStores(t, accents(), func(t *testing.T, old registry) {
		third := old.reload(policy.Config{})
		err := old.reload(graves()).Reindex(t.Context(), func(int) { require.NoError(t, third.Reindex(t.Context(), nil)) })
		require.ErrorContains(t, err, "taken over")
		third.assertInForce(true)
		third.assertOwnKeys()
	})
}

// A forgetfulStore fails to read the notes that were added through it.
type forgetfulStore struct {
	*sqlstore.Store
	added map[policy.NoteName]bool
}

type forgetfulTx struct {
	policy.LiveTx
	added map[policy.NoteName]bool
}

func (s forgetfulStore) Write(ctx context.Context, do func(policy.Tx) error) error {
	return s.Store.Write(ctx, func(tx policy.Tx) error { return do(forgetfulTx{tx.(policy.LiveTx), s.added}) })
}

func (tx forgetfulTx) AddNote(ctx context.Context, name policy.NoteName, body []byte) error {
	tx.added[name] = true
	return tx.LiveTx.AddNote(ctx, name, body)
}

func (tx forgetfulTx) Note(ctx context.Context, name policy.NoteName) ([]byte, bool, error) {
	if tx.added[name] {
		return nil, false, assert.AnError
	}
	return tx.LiveTx.Note(ctx, name)
}

func TestAFailureOfTheStoreIsNoTakeover(t *testing.T) {
	onLiveStores(t, accents(), func(t *testing.T, old registry) {
		failing := registry{t: t, store: forgetfulStore{old.store.(*sqlstore.Store), map[policy.NoteName]bool{}}}
		err := failing.reload(graves()).Reindex(t.Context(), nil)
		require.ErrorIs(t, err, assert.AnError)
		assert.NotErrorIs(t, err, policy.ErrReindex)
		old.edit(graves()).assertOwnKeys()
	})
}

func TestAnEditThatKeepsTheKeysSupersedesTheOldTables(t *testing.T) {
	french := zt.Table("fr", "ü allocatable u", "u allocatable ü")
	german := []string{"ü activated ue", "ue allocatable ü", "ß activated ss", "ss allocatable ß"}
	before, after := with(zt.Table("de", german...), french), with(zt.Table("de", append(german, "ü blocked u", "u blocked ü")...), french)
	for _, reindex := range []bool{true, false} {
		onEachDatabase(t, func(t *testing.T, store *sqlstore.Store) {
			old := registry{t: t, store: store}.reload(before)
			fresh := old.reload(after)
			require.Equal(t, old.Zone().KeyerID(), fresh.Zone().KeyerID())
			require.NoError(t, old.TakeOver(t.Context()))
			require.NoError(t, fresh.Ready(t.Context()))
			fresh.assertInForce(false)
			old.create(ann, "cafe")

			if reindex {
				require.NoError(t, fresh.Reindex(t.Context(), nil))
			}
			fresh.create(ann, "füße", "de")
			old.assertStale()
			require.ErrorContains(t, old.TakeOver(t.Context()), "have been replaced")
			fresh.refuses(zt.Apply(bob, "fuße"), policy.CodeRelated, "füße")

			require.NoError(t, old.Reindex(t.Context(), nil), "going back")
			old.create(ann, "back")
			fresh.assertStale()
		})
	}
}

func TestSettingsThatDoNotBearOnHoldersAreNoChangeOfPolicy(t *testing.T) {
	onLiveStores(t, accents(), func(_ *testing.T, old registry) {
		c := accents()
		c.Withheld, c.MaxActive, c.Review = names("nic"), new(1), true
		old.reload(c).assertInForce(true)
		c.Conflicts = policy.Block
		old.reload(c).assertInForce(false)
	})
}

func TestRemovingAMappingNeedsNoReindex(t *testing.T) {
	onLiveStores(t, with(zt.Table("fr", "é allocatable e", "è allocatable e")), func(t *testing.T, old registry) {
		fresh := old.reload(accents())
		fresh.refuses(zt.Apply(bob, "a0-eè"), policy.CodeRelated, "a0-éè")
		fresh.create(bob, "a0-ée")
		fresh.assertInForce(true)
		assert.Empty(t, fresh.groups())
	})
}

func TestTheReportSaysWhichGroupsAreNew(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, store *sqlstore.Store) {
		old := registry{t: t, store: store}.reload(accents())
		for _, label := range []string{"thé", "the", "père", "pere", "mère"} {
			old.create(ann, label)
		}
		old.create(bob, "mere")
		assert.Equal(t, []string{" related thé the"}, report(t, zt.Collect(t, old.Groups(t.Context()))))

		fresh := old.reload(with(zt.Table("fr", "é allocatable e", "è allocatable e")))
		want := []string{"new conflict mère mere", "new related père pere", "old related thé the"}
		assert.Equal(t, want, report(t, zt.Collect(t, fresh.PreviewGroups(t.Context()))))
		old.assertInForce(true)
		for range 2 {
			require.NoError(t, fresh.Reindex(t.Context(), nil))
			assert.Equal(t, want, report(t, zt.Collect(t, fresh.Groups(t.Context()))))
		}

		blocking := fresh.reload(policy.Config{Tables: fresh.Zone().Config().Tables, Conflicts: policy.Block})
		want = []string{"old conflict mère mere", "new conflict père pere", "new conflict thé the"}
		assert.Equal(t, want, report(t, zt.Collect(t, blocking.PreviewGroups(t.Context()))))
	})
}

func TestAZoneThatGainsAParentSeesItsConflicts(t *testing.T) {
	onLiveStores(t, accents(), func(t *testing.T, first registry) {
		c := graves()
		c.Name = zt.Name("two")
		second := first.reload(c)
		first.create(ann, "café")
		second.create(bob, "cafe.two")
		second.create(cem, "mère.two")
		second.create(cem, "mere.two")

		c = accents()
		c.VariantZones = []policy.VariantZone{{Name: zt.Name("two"), Tables: graves().Tables}}
		both := first.reload(c)
		require.ErrorIs(t, both.Ready(t.Context()), policy.ErrReindex)
		require.NoError(t, both.Reindex(t.Context(), func(int) { first.refuses(zt.Apply(bob, "cafe"), policy.CodeRelated, "café") }))
		both.assertOwnKeys()
		require.ErrorIs(t, second.Ready(t.Context()), policy.ErrReindex)
		assert.Equal(t, []string{"new conflict café cafe.two", "old related mère.two mere.two"}, report(t, zt.Collect(t, both.Groups(t.Context()))))
		both.refuses(zt.Apply(ann, "mere"), policy.CodeRelated, "mère")
	})
}

// released hides all but the methods that the first release had.
type released struct{ policy.Store }

func TestAStoreWithOnlyTheReleasedMethodsSharesADatabaseSafely(t *testing.T) {
	onLiveStores(t, accents(), func(t *testing.T, live registry) {
		plain := registry{t: t, store: released{live.store}}.reload(accents())
		plain.create(ann, "cafe")
		require.NoError(t, live.reload(graves()).Reindex(t.Context(), func(int) {
			plain.assertStale()
			plain.reload(graves()).assertStale()
		}))
		plain.reload(graves()).refuses(zt.Apply(bob, "cafè"), policy.CodeRelated, "cafe")

		ctx, cancel := context.WithCancel(t.Context())
		require.ErrorIs(t, plain.Reindex(ctx, func(int) { cancel() }), context.Canceled)
		live.assertStale()
		require.NoError(t, live.Reindex(t.Context(), nil), "which goes on with the outage")
		live.assertOwnKeys()
		live.refuses(zt.Apply(bob, "café"), policy.CodeRelated, "cafe")
	})
}

func TestThePolicysIDStaysAsItIs(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, store *sqlstore.Store) {
		c := policy.Config{Related: []*tables.Table{zt.Erasing()}, BlockVariants: languages{"de"}, VariantZones: []policy.VariantZone{{Name: zt.Name("two")}}}
		r := registry{t: t, store: store}.reload(c)
		require.NoError(t, r.TakeOver(t.Context()))
		states, _, err := store.Gather(t.Context(), policy.Span{Zones: names("two")})
		require.NoError(t, err)
		assert.EqualValues(t, "1f50c1c35f95eb8458f7aa71030602dc", states[0].Policy, "a new ID would be a new policy")

		c.Tables = r.Zone().Config().Tables
		slices.Reverse(c.Tables)
		r.reload(c).assertInForce(true)
	})
}

func TestAPolicyThatWasTurnedAwayDoesNotTakeOverLater(t *testing.T) {
	onLiveStores(t, accents(), func(t *testing.T, old registry) {
		old.create(ann, "cafe")
		waiting := old.reload(graves())
		require.ErrorIs(t, waiting.TakeOver(t.Context()), policy.ErrReindex)
		both := old.reload(with(zt.Table("fr", "é allocatable e", "è allocatable e")))
		require.NoError(t, both.Reindex(t.Context(), nil), "whose keys suit the waiting server too")
		waiting.assertStale()
		both.assertInForce(true)

		require.NoError(t, waiting.Reindex(t.Context(), nil))
		waiting.create(ann, "mère")
	})
}

func TestOnlyAReindexPartsTheParents(t *testing.T) {
	onLiveStores(t, withSecondParent(accents()), func(t *testing.T, both registry) {
		both.create(ann, "cafe")
		c := accents()
		first := both.reload(c)
		c.Name = zt.Name("two")
		second := both.reload(c)
		first.assertStale()
		_, err := second.Create(t.Context(), zt.Apply(bob, "café.two"))
		require.ErrorContains(t, err, "shares its names with example")
		both.assertInForce(true)

		require.NoError(t, second.Reindex(t.Context(), nil))
		second.create(bob, "café.two")
		both.assertStale()
	})
}
