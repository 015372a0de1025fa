package migrate_test

import (
	"database/sql"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/jackc/pgx/v5/stdlib"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	_ "modernc.org/sqlite"

	"github.com/idnvar/idnvar/internal/migrate"
	"github.com/idnvar/idnvar/internal/pgtest"
)

var errNewer = errors.New("newer")

func version(n int) migrate.Set {
	steps := []string{
		"CREATE TABLE first (a TEXT); INSERT INTO first VALUES ('kept');",
		"CREATE TABLE second (a TEXT); ALTER TABLE first ADD COLUMN b TEXT; -- a comment",
		"a mistake",
	}
	return migrate.Set{Name: "the tables", VersionTable: "versions", Tables: []string{"first"}, Steps: steps[:n], Newer: errNewer}
}

func open(t *testing.T, dsn string) migrate.Database {
	db := migrate.Database{PostgreSQL: strings.HasPrefix(dsn, "postgres")}
	var err error
	db.Pool, err = sql.Open(map[bool]string{true: "pgx", false: "sqlite"}[db.PostgreSQL], dsn)
	require.NoError(t, err)
	db.Pool.SetMaxOpenConns(1)
	t.Cleanup(func() { db.Pool.Close() })
	return db
}

func up(t *testing.T, set migrate.Set, db migrate.Database) string {
	t.Helper()
	schema, err := set.Up(t.Context(), db)
	require.NoError(t, err)
	return schema
}

func failure(_ string, err error) error { return err }

func text(t *testing.T, db migrate.Database, query string, args ...any) (s string) {
	t.Helper()
	require.NoError(t, db.Pool.QueryRowContext(t.Context(), query, args...).Scan(&s))
	return s
}

func TestVersions(t *testing.T) {
	for name, dsn := range map[string]func(testing.TB) string{
		"sqlite":   func(tb testing.TB) string { return filepath.Join(tb.TempDir(), "a.db") },
		"postgres": pgtest.DSN,
	} {
		t.Run(name, func(t *testing.T) {
			ctx, db := t.Context(), open(t, dsn(t))
			require.ErrorContains(t, failure(version(1).Check(ctx, db)), "the tables are not there")
			up(t, version(1), db)
			require.ErrorContains(t, failure(version(3).Up(ctx, db)), "from version 1 to version 3")
			err := failure(version(2).Check(ctx, db))
			require.ErrorIs(t, err, migrate.ErrNotMigrated, "a failed upgrade keeps none of its steps")
			require.ErrorContains(t, err, "are version 1, and this program needs version 2")

			up(t, version(2), db)
			require.NoError(t, failure(version(2).Check(ctx, db)))
			assert.Equal(t, "kept", text(t, db, "SELECT a FROM first WHERE b IS NULL"))
			require.ErrorIs(t, failure(version(1).Check(ctx, db)), errNewer)
			require.ErrorIs(t, failure(version(1).Up(ctx, db)), errNewer)
		})
	}
}

func TestLaterTablesJoinTheFirst(t *testing.T) {
	front, dsn := pgtest.Path(t, pgtest.DSN(t)), pgtest.DSN(t)
	home := up(t, version(1), open(t, dsn))
	path := front + ", " + strings.ToUpper(home)
	db := open(t, pgtest.WithPath(t, dsn, path))
	assert.Equal(t, home, up(t, version(2), db))
	assert.Equal(t, home, up(t, migrate.Set{VersionTable: "other", Beside: "first", Steps: []string{"CREATE TABLE third ()"}}, db))
	assert.Equal(t, "0", text(t, db, "SELECT count(*) FROM pg_tables WHERE schemaname = $1", front))
	assert.Equal(t, path, text(t, db, "SHOW search_path"), "the session is as it was")
	assert.Equal(t, "0", text(t, db, "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()"))
}

func TestDoubtfulPathIsRefused(t *testing.T) {
	refused := func(t *testing.T, dsn, want string) {
		t.Helper()
		db := open(t, dsn)
		for _, err := range []error{failure(version(2).Up(t.Context(), db)), failure(version(2).Check(t.Context(), db))} {
			require.ErrorIs(t, err, migrate.ErrSearchPath)
			require.ErrorContains(t, err, want)
		}
	}
	t.Run("two sets", func(t *testing.T) {
		a, b := pgtest.DSN(t), pgtest.DSN(t)
		both := up(t, version(1), open(t, a)) + "," + up(t, version(1), open(t, b))
		refused(t, pgtest.WithPath(t, a, both), "in both schema")
		pgtest.Exec(t, a, "DROP TABLE versions")
		refused(t, pgtest.WithPath(t, a, both), "in both schema")
	})
	t.Run("no USAGE", func(t *testing.T) {
		dsn := pgtest.DSN(t)
		role, its := pgtest.Role(t, dsn)
		pgtest.Exec(t, dsn, "CREATE SCHEMA AUTHORIZATION "+role)
		refused(t, pgtest.WithPath(t, its, `"$user", `+up(t, version(1), open(t, dsn))), "lacks USAGE")
	})
	t.Run("the role's path has changed", func(t *testing.T) {
		dsn := pgtest.DSN(t)
		other := pgtest.Path(t, dsn)
		role, its := pgtest.Role(t, dsn)
		plain := strings.Replace(its, "search_path=", "application_name=", 1)
		pgtest.Exec(t, dsn, "CREATE SCHEMA AUTHORIZATION "+role+"; GRANT ALL ON SCHEMA "+other+" TO "+role+"; ALTER ROLE "+role+` SET search_path = "$user"`)
		assert.Equal(t, role, up(t, version(1), open(t, plain)))
		pgtest.Exec(t, dsn, "ALTER ROLE "+role+" SET search_path = "+other)
		refused(t, plain, "not in the search_path")
		assert.Equal(t, other, up(t, version(1), open(t, its)), "a URL may ask for a separate set")
	})
	t.Run("no schema", func(t *testing.T) {
		db := open(t, pgtest.WithPath(t, pgtest.DSN(t), "absent"))
		require.ErrorContains(t, failure(version(1).Up(t.Context(), db)), "names no schema that exists")
	})
}
