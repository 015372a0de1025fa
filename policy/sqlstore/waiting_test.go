package sqlstore_test

import (
	"context"
	"database/sql"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
)

func within(t *testing.T, d time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), d)
	t.Cleanup(cancel)
	return ctx
}

// holdKey returns a transaction that has the lock on the key of cafe.
func holdKey(t *testing.T, store *sqlstore.Store, zone *policy.Zone) *sql.Tx {
	must(policy.NewLedger(zone, store).Create(t.Context(), zt.Apply(zt.Ann, "first")))
	tx := begin(t, store.DB(), nil)
	require.NoError(t, policy.NewLedger(zone, store.In(tx)).Lock(t.Context(), zt.Name("cafe")))
	return tx
}

func TestChecksDoNotQueueBehindWriters(t *testing.T) {
	test := func(t *testing.T, store *sqlstore.Store, writes policy.Store, busy int) {
		zone := zt.Zone(t, policy.Config{})
		slow := holdKey(t, store, zone)
		var writers sync.WaitGroup
		for range 24 {
			writers.Go(func() { assert.NoError(t, policy.NewLedger(zone, writes).Lock(t.Context(), zt.Name("cafe"))) })
		}
		require.Eventually(t, func() bool { return store.DB().Stats().InUse >= busy }, time.Minute, time.Millisecond)
		if store.Dialect() == sqlstore.PostgreSQL {
			pgtest.AwaitWaiters(t, slow, busy-1)
		}
		_, err := policy.NewLedger(zone, store).Check(within(t, 20*time.Second), zt.Apply(zt.Bob, "other"))
		assert.NoError(t, err)
		assert.NoError(t, slow.Rollback())
		writers.Wait()
	}
	onEachDatabase(t, func(t *testing.T, dsn string) {
		store := open(t, dsn)
		test(t, store, callers{store}, 16)
	})
	t.Run("pooled", func(t *testing.T) {
		store := open(t, pgtest.Bouncer(t, pgtest.DSN(t)))
		test(t, store, store, 16)
	})
	t.Run("one pool", func(t *testing.T) {
		store := onPool(t, pgtest.DSN(t), bare)
		test(t, store, store, 7)
	})
}

func TestDeadlineWhileWaitingLeavesTheTransactionUsable(t *testing.T) {
	test := func(t *testing.T, store *sqlstore.Store) {
		ctx, zone := t.Context(), zt.Zone(t, policy.Config{})
		slow, tx := holdKey(t, store, zone), begin(t, store.DB(), nil)
		ledger := policy.NewLedger(zone, store.In(tx))
		// The lock is held throughout, so only the deadline can end the wait.
		_, err := ledger.Create(within(t, 100*time.Millisecond), zt.Apply(zt.Bob, "café"))
		require.ErrorIs(t, err, context.DeadlineExceeded)

		if store.Dialect() == sqlstore.PostgreSQL {
			require.NoError(t, tx.Commit())
			tx = begin(t, store.DB(), nil)
			ledger = policy.NewLedger(zone, store.In(tx))
			must(slow.ExecContext(ctx, "LOCK TABLE idnvar_names"))
			_, err = ledger.Check(within(t, 100*time.Millisecond), zt.Apply(zt.Bob, "café"))
			require.ErrorIs(t, err, context.DeadlineExceeded)
		} else {
			var timeout int
			require.NoError(t, tx.QueryRowContext(ctx, "PRAGMA busy_timeout").Scan(&timeout))
			assert.Equal(t, 30000, timeout)
		}

		time.AfterFunc(100*time.Millisecond, func() { _ = slow.Rollback() })
		_, err = ledger.Create(ctx, zt.Apply(zt.Bob, "café"))
		require.NoError(t, err)
		require.NoError(t, tx.Commit())
		assert.Len(t, zt.Collect(t, policy.NewLedger(zone, store).Bundles(ctx)), 2)
	}
	onEachLink(t, test)
	t.Run("sqlite", func(t *testing.T) {
		deferred := must(sql.Open("sqlite", freshDSN(t, sqlstore.SQLite)+"?_pragma=busy_timeout(30000)&_pragma=journal_mode(WAL)"))
		defer deferred.Close()
		store := must(sqlstore.New(t.Context(), deferred, sqlstore.SQLite))
		defer store.Close()
		test(t, store)
	})
}

func TestDeadlineAtAnyMomentLeavesTheTransactionUsable(t *testing.T) {
	test := func(t *testing.T, dsn string) {
		ctx, store, zone := t.Context(), open(t, dsn), zt.Zone(t, policy.Config{})
		tx := begin(t, store.DB(), nil)
		ledger := policy.NewLedger(zone, store.In(tx))
		created, patience := 0, 100*time.Microsecond
		for i := range 200 {
			a := zt.Apply(zt.Ann, fmt.Sprint("grün", i), "de")
			if _, err := ledger.Check(within(t, patience/4), a); err != nil {
				require.ErrorIs(t, err, context.DeadlineExceeded)
			}
			// The deadline keeps close to the time that a create takes.
			if _, err := ledger.Create(within(t, patience), a); err == nil {
				created, patience = created+1, patience/2
			} else {
				require.ErrorIs(t, err, context.DeadlineExceeded)
				patience += patience / 4
			}
		}
		require.NoError(t, tx.Commit())
		require.NotZero(t, created)
		assert.Len(t, zt.Collect(t, policy.NewLedger(zone, store).Bundles(ctx)), created)
	}
	onEachDatabase(t, test)
	t.Run("pooled", func(t *testing.T) { test(t, pgtest.Bouncer(t, pgtest.DSN(t))) })
}
