package sqlstore

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/idnvar/idnvar/internal/migrate"
	"github.com/idnvar/idnvar/policy"
)

// A Version1 is a [policy.Store] that only reads, from tables that are as the first
// release left them. It lets [policy.Ledger.PreviewGroups] run before an upgrade.
type Version1 struct {
	policy.Reader
	db *sql.DB
}

// OpenVersion1 opens such a database, named as for [Open], and changes nothing in it.
func OpenVersion1(ctx context.Context, dsn string) (*Version1, error) {
	db, dialect, err := openPlain(dsn)
	if err != nil {
		return nil, err
	}
	set, err := ledgerTables(dialect)
	var schema string
	if err == nil {
		set.Steps = set.Steps[:1]
		schema, err = set.Check(ctx, migrate.Database{Pool: db, PostgreSQL: dialect == PostgreSQL})
	}
	if err != nil {
		return nil, errors.Join(explain(err), db.Close())
	}
	r := reader{session: plainSession{db: db}, dialect: dialect}
	if dialect == PostgreSQL {
		r.guard = guard(schema, set.Tables)
	}
	return &Version1{r, db}, nil
}

// openPlain returns a pool that prepares nothing, and so works behind a pooler too.
func openPlain(dsn string) (*sql.DB, Dialect, error) {
	if isPostgreSQL(dsn) {
		config, err := pgx.ParseConfig(dsn)
		if err != nil {
			return nil, "", err
		}
		config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
		return stdlib.OpenDB(*config), PostgreSQL, nil
	}
	source, err := Options{NoMigrate: true}.sqliteSource(dsn)
	if err != nil {
		return nil, "", err
	}
	db, err := sql.Open("sqlite", source)
	return db, SQLite, err
}

// Write fails with [ErrNotMigrated].
func (*Version1) Write(context.Context, func(policy.Tx) error) error {
	return fmt.Errorf("%w: tables of version 1 can only be read", ErrNotMigrated)
}

// Close closes the database.
func (v *Version1) Close() error { return v.db.Close() }
