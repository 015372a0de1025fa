package sqlstore_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/tables"
)

// spelling returns the ith of 64 related labels. With é or e in each place, none
// recommends another, so the unique index cannot do the locks' work for them.
func spelling(round, i int) string {
	label := fmt.Sprint("r", round)
	for bit := range 6 {
		label += []string{"e", "é"}[i>>bit&1]
	}
	return label
}

func together(n int, do func(i int)) {
	var all sync.WaitGroup
	start := make(chan struct{})
	for i := range n {
		all.Go(func() {
			<-start
			do(i)
		})
	}
	close(start)
	all.Wait()
}

func holders(t *testing.T, ledger *policy.Ledger) map[policy.Holder]int {
	found := map[policy.Holder]int{}
	for _, b := range zt.Collect(t, ledger.Bundles(t.Context())) {
		found[b.Holder]++
	}
	return found
}

func TestOneHolderWinsEveryRace(t *testing.T) {
	for _, conflicts := range []policy.Conflicts{policy.SameHolder, policy.Block, policy.FirstCome} {
		t.Run(string(conflicts), func(t *testing.T) {
			onEachDatabase(t, func(t *testing.T, dsn string) {
				zone := zt.Zone(t, policy.Config{Conflicts: conflicts})
				pools := []*policy.Ledger{policy.NewLedger(zone, open(t, dsn)), policy.NewLedger(zone, callers{open(t, dsn)})}
				const rounds = 6
				for round := range rounds {
					var won atomic.Int32
					together(64, func(i int) {
						label, want := spelling(round, i), policy.CodeRelated
						if conflicts == policy.FirstCome {
							label, want = spelling(round, 1), policy.CodeTaken
						}
						holder := policy.Holder{Registrar: "r", Registrant: fmt.Sprint(round, "-", i)}
						if _, err := pools[i%2].Create(t.Context(), zt.Apply(holder, label)); err == nil {
							won.Add(1)
						} else {
							assert.Equal(t, want, policy.CodeOf(err), "%v", err)
						}
					})
					require.EqualValues(t, 1, won.Load(), "round %d", round)
				}
				assert.Len(t, holders(t, pools[0]), rounds)
			})
		})
	}
}

func TestChangeOfHolderLeavesNoDomainBehind(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		ctx, zone := t.Context(), zt.Zone(t, policy.Config{})
		pools := []*policy.Ledger{policy.NewLedger(zone, open(t, dsn)), policy.NewLedger(zone, open(t, dsn))}
		for round := range 5 {
			_, err := pools[0].Create(ctx, zt.Apply(zt.Ann, spelling(round, 0), "fr"))
			require.NoError(t, err)
			together(16, func(i int) {
				if i == 8 {
					_, err := pools[0].ChangeHolder(ctx, zt.Name(spelling(round, 0)), zt.Cem)
					assert.NoError(t, err)
				} else if _, err := pools[i%2].Create(ctx, zt.Apply(zt.Ann, spelling(round, i+1), "fr")); err != nil {
					assert.Equal(t, policy.CodeRelated, policy.CodeOf(err), "%v", err)
				}
			})
			require.Zero(t, holders(t, pools[0])[zt.Ann])
		}
	})
}

func TestReindexUnderRunningServers(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		ctx, store := t.Context(), open(t, dsn)
		old := policy.NewLedger(zt.Zone(t, policy.Config{Tables: []*tables.Table{zt.Table("fr", "é")}}), open(t, dsn))
		fresh := policy.NewLedger(zt.Zone(t, policy.Config{}), store)
		require.NoError(t, old.Import(ctx, zt.Portfolio(1200, func(i int) policy.Existing {
			return policy.Existing{Name: zt.Name(fmt.Sprint("é", i)), Holder: zt.Ann}
		}), nil))

		// during repeats a step while it asks for more. The last turn waits for the end of the
		// reindex, so that neither the result nor the amount of work depends on the machine's speed.
		reindexed := make(chan struct{})
		during := func(turns int, step func(n int) (more bool)) {
			for n := range turns {
				if !step(n) {
					return
				}
				time.Sleep(5 * time.Millisecond)
			}
			<-reindexed
			step(turns)
		}
		together(6, func(i int) {
			var err error
			switch i {
			case 0:
				assert.NoError(t, fresh.Reindex(ctx, nil))
				close(reindexed)
			case 1: // a server with the new tables never sees a name as free for want of its key
				var d policy.Decision
				during(10_000, func(int) bool {
					d, err = fresh.Check(ctx, zt.Apply(zt.Bob, "e999"))
					return errors.Is(err, policy.ErrReindex)
				})
				assert.NoError(t, err)
				assert.NotNil(t, d.Refusal)
			default: // one with the old tables writes until the new ones are in force
				during(200, func(n int) bool {
					_, err = old.Create(ctx, zt.Apply(zt.Ann, fmt.Sprint("aé", i, "-", n)))
					return err == nil
				})
				assert.ErrorIs(t, err, policy.ErrReindex)
				assert.NoError(t, fresh.Ready(ctx))
			}
		})
		records, err := store.Page(ctx, fresh.Zone().Name(), "", 1_000_000)
		require.NoError(t, err)
		require.GreaterOrEqual(t, len(records), 1200)
		for _, r := range records {
			require.Equal(t, fresh.Zone().Key(r.Name), r.Key, r.Name)
		}
	})
}

func TestPostgreSQLWritersWaitOnlyForTheirKey(t *testing.T) {
	store, zone := open(t, pgtest.DSN(t)), zt.Zone(t, policy.Config{})
	ledger := policy.NewLedger(zone, store)
	_, err := ledger.Create(t.Context(), zt.Apply(zt.Ann, "first"))
	require.NoError(t, err)
	require.NoError(t, policy.NewLedger(zone, store.In(begin(t, store.DB(), nil))).Lock(t.Context(), zt.Name("cafe")))

	create := func(label string, patience time.Duration) error {
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		defer cancel()
		_, err := ledger.Create(ctx, zt.Apply(zt.Bob, label))
		return err
	}
	require.NoError(t, create("other", time.Minute))
	require.ErrorIs(t, create("café", 200*time.Millisecond), context.DeadlineExceeded)
}

func TestOneHolderWinsEveryRaceAcrossParents(t *testing.T) {
	parents := []string{"", ".b", ".a", ".c"}
	for _, conflicts := range []policy.Conflicts{policy.SameHolder, policy.Block, policy.FirstCome} {
		t.Run(string(conflicts), func(t *testing.T) {
			onEachDatabase(t, func(t *testing.T, dsn string) {
				zone := zt.Zone(t, policy.Config{Conflicts: conflicts, VariantZones: []policy.VariantZone{{Name: zt.Name("b")}, {Name: zt.Name("a")}, {Name: zt.Name("c")}}})
				// A deadlock would show, since nothing runs a caller's transaction again.
				var pools []*policy.Ledger
				for _, parent := range zone.Parents()[:3] {
					pools = append(pools, policy.NewLedger(parent, callers{open(t, dsn)}))
				}
				for round := range 4 {
					together(24, func(i int) {
						label := spelling(round, i/4)
						if conflicts == policy.FirstCome {
							label = spelling(round, 1)
						}
						name, holder := label+parents[i%4], policy.Holder{Registrar: "r", Registrant: fmt.Sprint(round, "-", i%5)}
						_, err := pools[i%3].Create(t.Context(), zt.Apply(holder, name, "fr"))
						if err == nil && i%2 == 0 {
							holder.Registrar = "another"
							_, err = pools[i%3].ChangeHolder(t.Context(), zt.Name(name), holder)
						}
						assert.True(t, err == nil || policy.CodeOf(err) != "", "%v", err)
					})
					require.Len(t, holders(t, pools[0]), round+1)
				}
			})
		})
	}
}
