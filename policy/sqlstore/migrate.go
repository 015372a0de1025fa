package sqlstore

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"
)

// A migration is never edited once it is released. The databases in testdata hold
// every later one to what the first version wrote.
//
//go:embed migrations
var migrations embed.FS

const (
	versionTable  = "idnvar_migrations"
	migrationLock = 0x69646e766172 // "idnvar"
)

// ErrNewerDatabase means that a later version of this package has changed the
// database, in ways that this one cannot know.
var ErrNewerDatabase = errors.New("the database is from a newer version of idnvar")

func migrate(ctx context.Context, db *sql.DB, dialect Dialect) error {
	provider, err := newProvider(db, dialect)
	if err != nil {
		return err
	}
	if err := db.PingContext(ctx); err != nil && !Retryable(err) {
		return err
	}
	// Servers that start together race to create the tables, since goose has no lock
	// for SQLite and none around its own table. The loser finds the work done.
	const attempts = 6
	for attempt := 1; ; attempt++ {
		err := upgrade(ctx, provider)
		if err == nil || errors.Is(err, ErrNewerDatabase) || attempt == attempts {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(10 * time.Millisecond << attempt):
		}
	}
}

func upgrade(ctx context.Context, provider *goose.Provider) error {
	current, known, err := provider.GetVersions(ctx)
	switch {
	case err != nil:
		return err
	case current > known:
		return fmt.Errorf("%w: its schema is version %d, and this program knows up to version %d", ErrNewerDatabase, current, known)
	case current < known:
		_, err = provider.Up(ctx)
	}
	return err
}

func newProvider(db *sql.DB, dialect Dialect) (*goose.Provider, error) {
	options := []goose.ProviderOption{goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true)}
	kind := goose.DialectSQLite3
	switch dialect {
	case SQLite:
	case PostgreSQL:
		locker, err := lock.NewPostgresSessionLocker(lock.WithLockID(migrationLock), lock.WithLockTimeout(1, 300))
		if err != nil {
			return nil, err
		}
		kind, options = goose.DialectPostgres, append(options, goose.WithSessionLocker(locker))
	default:
		return nil, fmt.Errorf("%q is not a dialect: use %q or %q", dialect, SQLite, PostgreSQL)
	}
	files, err := fs.Sub(migrations, "migrations/"+string(dialect))
	if err != nil {
		return nil, err
	}
	return goose.NewProvider(kind, db, files, options...)
}
