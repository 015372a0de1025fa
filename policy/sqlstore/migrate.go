package sqlstore

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/idnvar/idnvar/internal/migrate"
)

// A migration is a file that is run whole, in the order of the names. It is never
// edited once it is released. The databases in testdata hold every later one to what
// the first version wrote.
//
//go:embed migrations
var migrations embed.FS

func ledgerTables(dialect Dialect) (migrate.Set, error) {
	set := migrate.Set{
		Name: "the ledger's tables", VersionTable: "idnvar_migrations", Tables: []string{"idnvar_names", "idnvar_zones"},
		Newer: ErrNewerDatabase,
	}
	files, err := fs.Glob(migrations, "migrations/"+string(dialect)+"/*.sql")
	if err != nil {
		return set, err
	}
	for _, file := range files {
		script, err := migrations.ReadFile(file)
		if err != nil {
			return set, err
		}
		set.Steps = append(set.Steps, string(script))
	}
	return set, nil
}

// prepareTables migrates or checks the tables, and ties the store to them.
func (s *Store) prepareTables(ctx context.Context) error {
	set, err := ledgerTables(s.dialect)
	if err != nil {
		return err
	}
	prepare := set.Up
	if s.options.NoMigrate {
		prepare = set.Check
	}
	// SQLite does not wait its turn to put a new file in WAL mode.
	const attempts = 6
	for attempt := 1; ; attempt++ {
		schema, err := prepare(ctx, migrate.Database{Pool: s.db, PostgreSQL: s.dialect == PostgreSQL, Through: s.link.through})
		if err == nil && s.dialect == PostgreSQL {
			s.guard = guard(schema, set.Tables)
		}
		if !Retryable(err) || attempt == attempts {
			return explain(err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(10 * time.Millisecond << attempt):
		}
	}
}

// guard returns a clause that fails a query unless the tables' names still lead to
// schema. Naming the schema in each statement would not do, since idnvar_lock looks
// its tables up in the caller's search_path. Plain SQL has no way to raise an error,
// but an offset is worked out even when there are no rows, and may not be negative.
func guard(schema string, tables []string) string {
	literal := strings.NewReplacer(`\`, `\\`, `'`, `''`)
	same := make([]string, len(tables))
	for i, table := range tables {
		same[i] = fmt.Sprintf("to_regclass('%s') = to_regclass(E'%s')", table, literal.Replace(pgx.Identifier{schema, table}.Sanitize()))
	}
	return " OFFSET CASE WHEN " + strings.Join(same, " AND ") + " THEN 0 ELSE -1 END"
}
