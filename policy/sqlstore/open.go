package sqlstore

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
)

// A Dialect is a kind of database.
type Dialect string

// The dialects, and the drivers that they need.
const (
	SQLite     Dialect = "sqlite"   // modernc.org/sqlite
	PostgreSQL Dialect = "postgres" // github.com/jackc/pgx/v5/stdlib
)

const poolSize = 16

// Open opens a PostgreSQL database by its postgres:// URL, or else the SQLite
// database at a file path, which it creates if need be. Then it does as [New] does.
//
// A SQLite database is in WAL mode and durable at commit, with foreign keys on.
// Its transactions take the write lock as they begin, unless they are read-only,
// and wait up to 30 seconds for it.
func Open(ctx context.Context, dsn string) (*Store, error) {
	dialect, driver, source, place := PostgreSQL, "pgx", dsn, "PostgreSQL" // a URL may hold a password
	if !strings.HasPrefix(dsn, "postgres://") && !strings.HasPrefix(dsn, "postgresql://") {
		var err error
		if source, err = sqliteSource(dsn); err != nil {
			return nil, err
		}
		dialect, driver, place = SQLite, "sqlite", dsn
	}
	db, err := sql.Open(driver, source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", place, err)
	}
	db.SetMaxOpenConns(poolSize)
	db.SetMaxIdleConns(poolSize)
	s, err := New(ctx, db, dialect)
	if err != nil {
		db.Close()
		return nil, fmt.Errorf("%s: %w", place, err)
	}
	s.ownsDB = true
	return s, nil
}

// creating keeps one Open from closing a new file after another has locked it:
// closing any descriptor drops all of a process's POSIX locks on the file.
var creating sync.Mutex

func sqliteSource(path string) (string, error) {
	looksLikeDSN := strings.Contains(path, "://") || strings.HasPrefix(path, "file:") ||
		strings.Contains(path, "host=") || strings.Contains(path, "dbname=")
	if path == "" || path == ":memory:" || looksLikeDSN {
		return "", errors.New("a database is named by the path of a SQLite file, or by a postgres:// URL")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}

	// SQLite would make the file readable by all, and it names registrants.
	creating.Lock()
	defer creating.Unlock()
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o600)
	if err == nil {
		err = file.Close()
	}
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return "", err
	}

	settings := url.Values{
		"_pragma": {"busy_timeout(30000)", "journal_mode(WAL)", "synchronous(FULL)", "foreign_keys(ON)"},
		"_txlock": {"immediate"},
	}
	rooted := "/" + strings.TrimPrefix(filepath.ToSlash(path), "/") // C:/ too
	return (&url.URL{Scheme: "file", Path: rooted, RawQuery: settings.Encode()}).String(), nil
}
