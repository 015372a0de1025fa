// Package pgtest gives tests a PostgreSQL schema of their own, on the server that
// IDNVAR_POSTGRES names.
package pgtest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// DSN creates an empty schema, and returns a postgres:// URL whose connections
// use it. The schema is dropped when the test ends. DSN skips the test when there
// is no server.
func DSN(tb testing.TB) string {
	tb.Helper()
	server := os.Getenv("IDNVAR_POSTGRES")
	if server == "" {
		tb.Skip("IDNVAR_POSTGRES does not name a PostgreSQL server")
	}
	u, err := url.Parse(server)
	if err != nil || !strings.HasPrefix(u.Scheme, "postgres") {
		tb.Fatal("IDNVAR_POSTGRES must be a postgres:// URL")
	}

	schema := "test_" + strings.ToLower(rand.Text())
	exec(tb, server, "CREATE SCHEMA "+schema)
	tb.Cleanup(func() { exec(tb, server, "DROP SCHEMA "+schema+" CASCADE") })

	query := u.Query()
	query.Set("search_path", schema)
	// Connection URLs, unlike forms, do not read + as a space.
	u.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20")
	return u.String()
}

func exec(tb testing.TB, dsn, statement string) {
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
