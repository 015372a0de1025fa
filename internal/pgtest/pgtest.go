// Package pgtest gives tests a PostgreSQL schema, database, role or pooler of their
// own, on the server that IDNVAR_POSTGRES names.
package pgtest

import (
	"context"
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"
)

func server(tb testing.TB) string {
	tb.Helper()
	dsn := os.Getenv("IDNVAR_POSTGRES")
	if dsn == "" {
		tb.Skip("IDNVAR_POSTGRES does not name a PostgreSQL server")
	}
	return dsn
}

func parse(tb testing.TB, dsn string) *url.URL {
	tb.Helper()
	u, err := url.Parse(dsn)
	if err != nil || !strings.HasPrefix(u.Scheme, "postgres") {
		tb.Fatal("IDNVAR_POSTGRES must be a postgres:// URL")
	}
	return u
}

func newName() string { return "test_" + strings.ToLower(rand.Text()) }

// DSN creates an empty schema, and returns a postgres:// URL whose connections
// use it. The schema is dropped when the test ends. DSN skips the test when there
// is no server.
func DSN(tb testing.TB) string {
	tb.Helper()
	schema := newName()
	dsn := WithPath(tb, server(tb), schema)
	Exec(tb, dsn, "CREATE SCHEMA "+schema)
	tb.Cleanup(func() { Exec(tb, dsn, "DROP SCHEMA "+schema+" CASCADE") })
	return dsn
}

// Database is like DSN, but creates a whole database, with the default search_path.
func Database(tb testing.TB) string {
	tb.Helper()
	u, name := parse(tb, server(tb)), newName()
	Exec(tb, server(tb), "CREATE DATABASE "+name)
	tb.Cleanup(func() { Exec(tb, server(tb), "DROP DATABASE "+name+" WITH (FORCE)") })
	u.Path = name
	return u.String()
}

// Role creates a role that has been granted nothing, and returns its name, and dsn
// with it as the user.
func Role(tb testing.TB, dsn string) (name, its string) {
	tb.Helper()
	u, name, password := parse(tb, dsn), newName(), rand.Text()
	Exec(tb, dsn, "CREATE ROLE "+name+" LOGIN PASSWORD '"+password+"'")
	tb.Cleanup(func() { Exec(tb, dsn, "DROP OWNED BY "+name+" CASCADE; DROP ROLE "+name) })
	u.User = url.UserPassword(name, password)
	return name, u.String()
}

// Path returns the search_path that dsn names. For a URL from [DSN], it is the schema.
func Path(tb testing.TB, dsn string) string {
	tb.Helper()
	return parse(tb, dsn).Query().Get("search_path")
}

// WithPath returns dsn with another search_path.
func WithPath(tb testing.TB, dsn, path string) string {
	tb.Helper()
	u := parse(tb, dsn)
	query := u.Query()
	query.Set("search_path", path)
	// Connection URLs, unlike forms, do not read + as a space.
	u.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20")
	return u.String()
}

// Exec runs statements on a connection of their own.
func Exec(tb testing.TB, dsn, statement string) {
	tb.Helper()
	ctx := context.Background() // the test's own is cancelled before cleanups run
	conn, err := pgx.Connect(ctx, dsn)
	if err != nil {
		tb.Fatal(err)
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, statement); err != nil {
		tb.Fatal(err)
	}
}

// AwaitWaiters returns when n sessions wait for a lock of tx.
func AwaitWaiters(tb testing.TB, tx *sql.Tx, n int) {
	tb.Helper()
	require.Eventually(tb, func() bool {
		var waiting int
		err := tx.QueryRowContext(tb.Context(),
			"SELECT count(*) FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))").Scan(&waiting)
		return err == nil && waiting >= n
	}, time.Minute, 10*time.Millisecond)
}
