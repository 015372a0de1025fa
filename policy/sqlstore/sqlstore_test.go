package sqlstore_test

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/policy/storetest"
)

var dialects = []sqlstore.Dialect{sqlstore.SQLite, sqlstore.PostgreSQL}

func freshDSN(tb testing.TB, dialect sqlstore.Dialect) string {
	if dialect == sqlstore.PostgreSQL {
		return pgtest.DSN(tb)
	}
	return filepath.Join(tb.TempDir(), "registry.db")
}

func onEachDatabase(t *testing.T, test func(t *testing.T, dsn string)) {
	for _, dialect := range dialects {
		t.Run(string(dialect), func(t *testing.T) { test(t, freshDSN(t, dialect)) })
	}
}

func open(tb testing.TB, dsn string) *sqlstore.Store {
	tb.Helper()
	store, err := sqlstore.Open(tb.Context(), dsn)
	require.NoError(tb, err)
	tb.Cleanup(func() { assert.NoError(tb, store.Close()) })
	return store
}

func exec(tb testing.TB, db *sql.DB, statement string) {
	tb.Helper()
	_, err := db.ExecContext(tb.Context(), statement)
	require.NoError(tb, err)
}

func begin(t *testing.T, db *sql.DB, options *sql.TxOptions) *sql.Tx {
	t.Helper()
	tx, err := db.BeginTx(t.Context(), options)
	require.NoError(t, err)
	t.Cleanup(func() { _ = tx.Rollback() })
	return tx
}

// callers runs each write in a transaction of its caller's, as a registry does.
type callers struct{ *sqlstore.Store }

func (c callers) Write(ctx context.Context, do func(policy.Tx) error) error {
	tx, err := c.DB().BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	failure := c.In(tx).Write(ctx, do)
	if err := tx.Commit(); err != nil { // even after a failure, which must have left nothing
		return err
	}
	return failure
}

func TestStore(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		require.NoError(t, storetest.TestStore(t.Context(), open(t, dsn), open(t, dsn)))
	})
}

func TestStoreInCallersTransactions(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		require.NoError(t, storetest.TestStore(t.Context(), callers{open(t, dsn)}, callers{open(t, dsn)}))
	})
}

func TestUniqueIndexIsTheLastDefence(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		store := open(t, dsn)
		ledger := policy.NewLedger(zt.Zone(t, policy.Config{}), store)
		_, err := ledger.Create(t.Context(), zt.Apply(zt.Ann, "gruen"))
		require.NoError(t, err)
		exec(t, store.DB(), "UPDATE idnvar_names SET name_key = substr(name_key, 2)")
		_, err = ledger.Create(t.Context(), zt.Apply(zt.Bob, "grün"))
		assert.Equal(t, policy.CodeTaken, policy.CodeOf(err), "%v", err)
		assert.Len(t, zt.Collect(t, ledger.Bundles(t.Context())), 1)
	})
}

func TestDomainRowAndBundleStandOrFallTogether(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		ctx, store, zone := t.Context(), open(t, dsn), zt.Zone(t, policy.Config{})
		exec(t, store.DB(), "CREATE TABLE domains (name TEXT)")
		for rows, end := range []func(*sql.Tx) error{(*sql.Tx).Rollback, (*sql.Tx).Commit} {
			tx := begin(t, store.DB(), nil)
			ledger := policy.NewLedger(zone, store.In(tx))
			_, err := ledger.Create(ctx, zt.Apply(zt.Ann, "grün", "de"))
			require.NoError(t, err)
			_, err = ledger.Create(ctx, zt.Apply(zt.Bob, "gruén", "fr"))
			require.Equal(t, policy.CodeRelated, policy.CodeOf(err))
			_, err = tx.ExecContext(ctx, "INSERT INTO domains VALUES ('grün')")
			require.NoError(t, err, "a refusal leaves the transaction usable")
			require.NoError(t, end(tx))

			var domains int
			require.NoError(t, store.DB().QueryRowContext(ctx, "SELECT count(*) FROM domains").Scan(&domains))
			assert.Equal(t, rows, domains)
			assert.Len(t, zt.Collect(t, policy.NewLedger(zone, store).Bundles(ctx)), rows)
		}
	})
}

func TestCancelledWriteLeavesNothingForTheCallerToCommit(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		store, zone := open(t, dsn), zt.Zone(t, policy.Config{})
		tx := begin(t, store.DB(), nil)
		ctx, cancel := context.WithCancel(t.Context())
		err := store.In(tx).Write(ctx, func(w policy.Tx) error {
			require.NoError(t, w.Insert(ctx, zone.Records(policy.Bundle{Primary: zt.Name("half"), Holder: zt.Ann})...))
			cancel()
			return ctx.Err()
		})
		require.ErrorIs(t, err, context.Canceled)
		require.NoError(t, tx.Commit())
		assert.Empty(t, zt.Collect(t, policy.NewLedger(zone, store).Bundles(t.Context())))
	})
}

func TestPostgreSQLRefusesToWriteFromAnOldSnapshot(t *testing.T) {
	ctx, dsn, zone := t.Context(), pgtest.DSN(t), zt.Zone(t, policy.Config{})
	store := open(t, dsn)
	for _, level := range []sql.IsolationLevel{sql.LevelRepeatableRead, sql.LevelSerializable} {
		ledger := policy.NewLedger(zone, store.In(begin(t, store.DB(), &sql.TxOptions{Isolation: level})))
		_, err := ledger.Create(ctx, zt.Apply(zt.Ann, "grün"))
		require.ErrorIs(t, err, sqlstore.ErrIsolation)
		_, err = ledger.Check(ctx, zt.Apply(zt.Ann, "grün"))
		require.NoError(t, err, "reads need no lock")
	}

	strict := open(t, dsn+"&default_transaction_isolation=serializable")
	_, err := policy.NewLedger(zone, strict).Create(ctx, zt.Apply(zt.Ann, "grün"))
	require.NoError(t, err, "the store's own transactions choose their level")
}

func TestSQLiteRefusesToWriteFromAnOldSnapshot(t *testing.T) {
	ctx, path, zone := t.Context(), freshDSN(t, sqlstore.SQLite), zt.Zone(t, policy.Config{})
	store := open(t, path)
	deferred, err := sql.Open("sqlite", path)
	require.NoError(t, err)
	defer deferred.Close()

	tx := begin(t, deferred, nil)
	late := policy.NewLedger(zone, store.In(tx))
	d, err := late.Check(ctx, zt.Apply(zt.Bob, "café", "fr"))
	require.NoError(t, err)
	require.Nil(t, d.Refusal)
	_, err = policy.NewLedger(zone, store).Create(ctx, zt.Apply(zt.Ann, "cafe"))
	require.NoError(t, err)

	_, err = late.Create(ctx, zt.Apply(zt.Bob, "café", "fr"))
	require.True(t, sqlstore.Retryable(err), "got %v", err)
	require.NoError(t, tx.Rollback())
	_, err = policy.NewLedger(zone, store.In(begin(t, deferred, nil))).Create(ctx, zt.Apply(zt.Bob, "café", "fr"))
	assert.Equal(t, policy.CodeRelated, policy.CodeOf(err))
}

func TestServersMayStartTogether(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		var servers sync.WaitGroup
		for range 6 {
			servers.Go(func() {
				if store, err := sqlstore.Open(t.Context(), dsn); assert.NoError(t, err) {
					assert.NoError(t, store.Close())
				}
			})
		}
		servers.Wait()
	})
}

func TestNewerDatabaseIsRefused(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		exec(t, open(t, dsn).DB(), "INSERT INTO idnvar_migrations (version_id, is_applied) VALUES (999, true)")
		_, err := sqlstore.Open(t.Context(), dsn)
		require.ErrorIs(t, err, sqlstore.ErrNewerDatabase)
		assert.ErrorContains(t, err, "version 999")
	})
}

func TestDamagedRowIsNeitherFreeNorARefusal(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, dsn string) {
		store := open(t, dsn)
		ledger := policy.NewLedger(zt.Zone(t, policy.Config{}), store)
		_, err := ledger.Create(t.Context(), zt.Apply(zt.Ann, "cafe"))
		require.NoError(t, err)
		exec(t, store.DB(), "UPDATE idnvar_names SET name = 'caf e.example'")
		_, err = ledger.Check(t.Context(), zt.Apply(zt.Bob, "café"))
		require.ErrorContains(t, err, `"caf e.example" is damaged`)
		assert.Empty(t, policy.CodeOf(err))
	})
}

func TestOpenSQLite(t *testing.T) {
	ctx, dir := t.Context(), t.TempDir()
	odd := filepath.Join(dir, "zone #1 100%?.db")
	store := open(t, odd)
	info, err := os.Stat(odd)
	require.NoError(t, err)
	assert.NotZero(t, info.Size())
	assert.Zero(t, info.Mode().Perm()&0o077, "only its owner may read it")
	for pragma, want := range map[string]string{"journal_mode": "wal", "synchronous": "2"} {
		var got string
		require.NoError(t, store.DB().QueryRowContext(ctx, "PRAGMA "+pragma).Scan(&got))
		assert.Equal(t, want, got)
	}

	text := filepath.Join(dir, "zone.toml")
	require.NoError(t, os.WriteFile(text, fmt.Appendf(nil, "%0999d", 0), 0o600))
	for dsn, want := range map[string]string{
		"":                                   "postgres:// URL",
		":memory:":                           "postgres:// URL",
		"mysql://root:secret@db/registry":    "postgres:// URL",
		"host=db password=secret":            "postgres:// URL",
		filepath.Join(dir, "absent", "a.db"): "no such file",
		text:                                 "not a database",
	} {
		_, err := sqlstore.Open(ctx, dsn)
		require.ErrorContains(t, err, want)
		assert.NotContains(t, err.Error(), "secret")
	}
}
