// Package migrate creates, upgrades and checks a set of tables in SQLite or
// PostgreSQL. It serves the ledger's tables and idnvard's.
//
// An upgrade is one transaction, and leaves nothing in the session, so it can go
// through a pooler that gives each transaction another connection. goose keeps the
// table of versions. Its runner is not used, because it locks the session and looks
// for that table in the first schema of the search_path alone.
package migrate

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/pressly/goose/v3/database"
)

// The reasons to refuse a database. Package sqlstore exports and explains them.
var (
	ErrNotMigrated = errors.New("the database has not been migrated")
	ErrSearchPath  = errors.New("the search_path does not lead to one set of tables")
)

// ErrAbsent comes with ErrNotMigrated if the tables are not merely old.
var ErrAbsent = errors.New("are not there")

// A Querier is a pool, a connection or a transaction.
type Querier = database.DBTxConn

// A Database is a pool, and how to speak to it.
type Database struct {
	Pool       *sql.DB
	PostgreSQL bool                  // or else SQLite
	Through    func(Querier) Querier // if not nil, what statements must go through
}

func (d Database) through(q Querier) Querier {
	if d.Through == nil {
		return q
	}
	return d.Through(q)
}

// A Set is tables that are versioned together.
type Set struct {
	Name         string   // for messages, such as "the ledger's tables"
	VersionTable string   // records the steps that have run
	Tables       []string // others by which the set is recognised
	Beside       string   // if not empty, a table in whose schema a new set is created
	Steps        []string // scripts; version n is what the first n leave
	Newer        error    // what a version beyond the last step is refused with
}

// A state is what a database has of a set.
type state struct {
	schema  string // on PostgreSQL, where the set is or would be created
	present bool   // the table of versions exists
	version int
}

// Check changes nothing, and fails unless the set is there and up to date. On
// PostgreSQL it returns the set's schema.
func (s Set) Check(ctx context.Context, db Database) (schema string, err error) {
	found, err := s.inspect(ctx, db, db.through(db.Pool))
	switch {
	case err != nil:
		return "", err
	case !found.present:
		return "", fmt.Errorf("%w: %s %w", ErrNotMigrated, s.Name, ErrAbsent)
	case found.version < len(s.Steps):
		return "", fmt.Errorf("%w: %s are version %d, and this program needs version %d", ErrNotMigrated, s.Name, found.version, len(s.Steps))
	}
	return found.schema, nil
}

// lockQuery does not take the lock that version 1 took for its session, since a
// pooler's connection may hold that one for good.
const lockQuery = "SELECT pg_advisory_xact_lock(x'69646e76'::int, x'6172'::int)" // "idnv", "ar"

// Up is like Check, but first runs the steps that are missing: all of them, or none.
// If none is missing it takes no lock and needs only the right to read.
func (s Set) Up(ctx context.Context, db Database) (schema string, err error) {
	if schema, err := s.Check(ctx, db); !errors.Is(err, ErrNotMigrated) {
		return schema, err
	}
	conn, err := db.Pool.Conn(ctx)
	if err != nil {
		return "", err
	}
	defer conn.Close()
	q := db.through(conn)
	if schema, err = s.upgrade(ctx, db, q); err != nil {
		_, _ = q.ExecContext(context.WithoutCancel(ctx), "ROLLBACK") // the failure may have done so already
	}
	return schema, err
}

func (s Set) upgrade(ctx context.Context, db Database, q Querier) (schema string, err error) {
	begin := []string{"BEGIN IMMEDIATE"}
	if db.PostgreSQL {
		begin = []string{"BEGIN ISOLATION LEVEL READ COMMITTED", lockQuery}
	}
	for _, statement := range begin {
		if _, err := q.ExecContext(ctx, statement); err != nil {
			return "", err
		}
	}
	found, err := s.inspect(ctx, db, q) // another server may have come first
	if err != nil {
		return "", err
	}
	if err := s.run(ctx, db, q, found); err != nil {
		return "", fmt.Errorf("bringing %s from version %d to version %d: %w", s.Name, found.version, len(s.Steps), err)
	}
	_, err = q.ExecContext(ctx, "COMMIT")
	return found.schema, err
}

func (s Set) run(ctx context.Context, db Database, q Querier, from state) error {
	if db.PostgreSQL {
		if err := enter(ctx, q, from.schema); err != nil {
			return err
		}
	}
	versions, err := s.versions(db)
	if err != nil {
		return err
	}
	if !from.present {
		if err := versions.CreateVersionTable(ctx, q); err != nil {
			return err
		}
		if err := versions.Insert(ctx, q, database.InsertRequest{Version: 0}); err != nil {
			return err
		}
	}
	for version := from.version + 1; version <= len(s.Steps); version++ {
		script := s.Steps[version-1]
		if db.PostgreSQL { // as one statement, for a wrapped driver that prepares them all
			script = "DO $do$ BEGIN EXECUTE $script$" + script + "$script$; END $do$"
		}
		if _, err := q.ExecContext(ctx, script); err != nil {
			return err
		}
		if err := versions.Insert(ctx, q, database.InsertRequest{Version: int64(version)}); err != nil {
			return err
		}
	}
	return nil
}

func (s Set) versions(db Database) (database.Store, error) {
	if db.PostgreSQL {
		return database.NewStore(database.DialectPostgres, s.VersionTable)
	}
	return database.NewStore(database.DialectSQLite3, s.VersionTable)
}

func (s Set) inspect(ctx context.Context, db Database, q Querier) (found state, err error) {
	if db.PostgreSQL {
		found, err = s.locate(ctx, q)
	} else {
		err = q.QueryRowContext(ctx, "SELECT EXISTS (SELECT 1 FROM sqlite_schema WHERE name = $1)", s.VersionTable).Scan(&found.present)
	}
	if err != nil || !found.present {
		return found, err
	}
	versions, err := s.versions(db)
	if err != nil {
		return found, err
	}
	version, err := versions.GetLatestVersion(ctx, q)
	if err != nil {
		return found, fmt.Errorf("reading %s: %w", s.VersionTable, err)
	}
	if found.version = int(version); found.version > len(s.Steps) {
		return found, fmt.Errorf("%w: %s are version %d, and this program knows up to version %d", s.Newer, s.Name, version, len(s.Steps))
	}
	return found, nil
}
