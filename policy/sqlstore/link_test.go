package sqlstore_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idnvar/idnvar/internal/pgtest"
	"github.com/idnvar/idnvar/policy"
	zt "github.com/idnvar/idnvar/policy/internal/zonetest"
	"github.com/idnvar/idnvar/policy/sqlstore"
	"github.com/idnvar/idnvar/policy/storetest"
)

// wrapping wraps connections as a tracing library does. Its Driver is still pgx's own.
type wrapping struct {
	driver.Connector
	wrap func(*stdlib.Conn) driver.Conn
}

func (w wrapping) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := w.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	return w.wrap(conn.(*stdlib.Conn)), nil
}

func bare(c *stdlib.Conn) driver.Conn    { return c }
func traced(c *stdlib.Conn) driver.Conn  { return struct{ *stdlib.Conn }{c} }
func minimal(c *stdlib.Conn) driver.Conn { return struct{ driver.Conn }{c} }

// unchecked passes on all but pgx's way with arguments.
func unchecked(c *stdlib.Conn) driver.Conn {
	return struct {
		driver.Conn
		driver.ConnBeginTx
		driver.ExecerContext
		driver.QueryerContext
	}{c, c, c, c}
}

func pool(t *testing.T, dsn string, wrap func(*stdlib.Conn) driver.Conn) *sql.DB {
	db := sql.OpenDB(wrapping{stdlib.GetConnector(*must(pgx.ParseConfig(dsn))), wrap})
	db.SetMaxOpenConns(8)
	db.SetMaxIdleConns(8)
	t.Cleanup(func() { db.Close() })
	return db
}

func onPool(t *testing.T, dsn string, wrap func(*stdlib.Conn) driver.Conn) *sqlstore.Store {
	store, err := sqlstore.New(t.Context(), pool(t, dsn, wrap), sqlstore.PostgreSQL)
	require.NoError(t, err)
	return store
}

// onEachLink runs a test on each way to PostgreSQL but a plain Open.
func onEachLink(t *testing.T, test func(*testing.T, *sqlstore.Store)) {
	for name, wrap := range map[string]func(*stdlib.Conn) driver.Conn{"bare": bare, "traced": traced, "unchecked": unchecked, "minimal": minimal} {
		t.Run(name, func(t *testing.T) { test(t, onPool(t, pgtest.DSN(t), wrap)) })
	}
	t.Run("pooled", func(t *testing.T) { test(t, open(t, pgtest.Bouncer(t, pgtest.DSN(t)))) })
	t.Run("pooled bare", func(t *testing.T) { test(t, onPool(t, pgtest.Bouncer(t, pgtest.DSN(t)), bare)) })
	t.Run("pooled traced", func(t *testing.T) { test(t, onPool(t, pgtest.Bouncer(t, pgtest.DSN(t)), traced)) })
	t.Run("pooled unchecked", func(t *testing.T) {
		test(t, onPool(t, pgtest.Bouncer(t, pgtest.DSN(t))+"&default_query_exec_mode=exec", unchecked))
	})
}

func TestStoreOnEachLink(t *testing.T) {
	onEachLink(t, func(t *testing.T, store *sqlstore.Store) {
		require.NoError(t, storetest.TestStore(t.Context(), store, callers{store}))
	})
}

func TestStoreOnTheCallersPool(t *testing.T) {
	for _, wrap := range []func(*stdlib.Conn) driver.Conn{bare, traced, minimal} {
		store := onPool(t, pgtest.DSN(t)+"&default_transaction_isolation=serializable", wrap)
		_, err := policy.NewLedger(zt.Zone(t, policy.Config{}), store).Create(t.Context(), zt.Apply(zt.Ann, "grün"))
		require.NoError(t, err, "the store's own transactions choose their level")
		require.NoError(t, store.Close())
		require.NoError(t, store.DB().PingContext(t.Context()), "the pool is still the caller's")
	}
}

func count(t *testing.T, db *sql.DB, from string) (n int) {
	t.Helper()
	require.NoError(t, db.QueryRowContext(t.Context(), "SELECT count(*) FROM "+from).Scan(&n))
	return n
}

func TestDirectConnectionsStillPrepare(t *testing.T) {
	dsn := pgtest.DSN(t)
	for _, store := range []*sqlstore.Store{open(t, dsn), onPool(t, dsn, traced)} {
		_, err := policy.NewLedger(zt.Zone(t, policy.Config{}), store).Check(t.Context(), zt.Apply(zt.Ann, "cafe"))
		require.NoError(t, err)
		assert.NotZero(t, count(t, store.ReadDB(), "pg_prepared_statements WHERE statement ~ 'FROM idnvar_[z]ones WHERE zone IN'"))
	}
}

func TestServersStartTogetherBehindPgBouncer(t *testing.T) {
	direct := pgtest.Database(t)
	watcher := pool(t, direct, bare)
	watcher.SetMaxOpenConns(1)
	exec(t, watcher, "SELECT pg_advisory_lock(x'69646e766172'::bigint)") // as version 1 could leave it

	dsn := pgtest.Bouncer(t, direct)
	together(6, func(int) {
		if store, err := sqlstore.Open(t.Context(), dsn); assert.NoError(t, err) {
			assert.NoError(t, store.Close())
		}
	})
	assert.Zero(t, count(t, watcher, `pg_locks JOIN pg_database d ON d.oid = database
		WHERE locktype = 'advisory' AND datname = current_database() AND pid <> pg_backend_pid()`))
	assert.Zero(t, count(t, open(t, dsn).DB(), "pg_prepared_statements"))
}

func TestSearchPathThatPgBouncerDoesNotPassOn(t *testing.T) {
	dsn := pgtest.DSN(t)
	_, err := sqlstore.Open(t.Context(), pgtest.WithPath(t, pgtest.Bouncer(t, dsn), "wanted"))
	require.ErrorContains(t, err, "ALTER ROLE")

	ignoring := pgtest.Bouncer(t, dsn, "ignore_startup_parameters = search_path")
	_, err = sqlstore.Open(t.Context(), pgtest.WithPath(t, ignoring, "wanted"))
	require.ErrorIs(t, err, sqlstore.ErrSearchPath)
	open(t, pgtest.WithPath(t, ignoring, pgtest.Path(t, dsn)))
}
