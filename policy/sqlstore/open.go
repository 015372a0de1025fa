package sqlstore

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/idnvar/idnvar/internal/dberror"
)

// A Dialect is a kind of database.
type Dialect string

// The dialects, and the drivers that they need.
const (
	SQLite     Dialect = "sqlite"   // modernc.org/sqlite
	PostgreSQL Dialect = "postgres" // github.com/jackc/pgx/v5/stdlib
)

const poolSize = 16

// connectTime is how long PostgreSQL has to take a connection, unless the URL has a connect_timeout.
const connectTime = 10 * time.Second

// Open opens a PostgreSQL database by its postgres:// URL, or else the SQLite
// database at a file path, which it creates if need be. Then it does as [New] does.
//
// A SQLite database is in WAL mode and durable at commit, with foreign keys on.
// Its transactions take the write lock as they begin, unless they are read-only,
// and wait up to 30 seconds for it.
//
// The store has two pools of up to 16 connections: see [Store.DB] and [Store.ReadDB].
// If the URL leads to a pooler such as PgBouncer, neither prepares statements. Their
// client_encoding is UTF8, unless the database has text that was stored through another.
func Open(ctx context.Context, dsn string) (*Store, error) { return Options{}.Open(ctx, dsn) }

// Open is like the function [Open], with these options.
func (o Options) Open(ctx context.Context, dsn string) (*Store, error) {
	if isPostgreSQL(dsn) {
		s, err := o.openPostgreSQL(ctx, dsn)
		if err != nil {
			return nil, fmt.Errorf("PostgreSQL: %w", err) // the URL may hold a password
		}
		return s, nil
	}
	source, err := o.sqliteSource(dsn)
	if err != nil {
		return nil, err
	}
	s, err := o.openPools(ctx, SQLite, link{}, func(bool) (*sql.DB, error) { return sql.Open("sqlite", source) })
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dsn, dberror.Explain(err))
	}
	return s, nil
}

func isPostgreSQL(dsn string) bool {
	return strings.HasPrefix(dsn, "postgres://") || strings.HasPrefix(dsn, "postgresql://")
}

// openPools makes a store that owns its pools.
func (o Options) openPools(ctx context.Context, dialect Dialect, l link, open func(writes bool) (*sql.DB, error)) (*Store, error) {
	var db *sql.DB
	var owned []io.Closer
	for _, pool := range []**sql.DB{&db, &o.ReadDB} {
		if *pool != nil {
			continue
		}
		opened, err := open(pool == &db)
		if err != nil {
			return nil, errors.Join(err, closeAll(owned))
		}
		opened.SetMaxOpenConns(poolSize)
		opened.SetMaxIdleConns(poolSize)
		*pool, owned = opened, append(owned, opened)
	}
	s, err := o.store(ctx, db, dialect, l)
	if err != nil {
		return nil, errors.Join(err, closeAll(owned))
	}
	s.owned = append(s.owned, owned...)
	return s, nil
}

func (o Options) openPostgreSQL(ctx context.Context, dsn string) (*Store, error) {
	config, err := pgx.ParseConfig(dsn)
	if err != nil {
		return nil, err
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTime)
	first := stdlib.OpenDB(*config)
	found, err := probe(ctx, first)
	if path, ok := config.RuntimeParams["search_path"]; ok && err == nil {
		err = needPath(ctx, found.through(first), path)
	}
	if _, chosen := config.RuntimeParams["client_encoding"]; err == nil {
		var set bool
		if set, err = needsUTF8(ctx, found.through(first), !chosen); set {
			config.RuntimeParams["client_encoding"] = "UTF8"
		}
	}
	if err := errors.Join(explain(err), first.Close()); err != nil {
		return nil, err
	}
	if found.unprepared && !strings.Contains(dsn, "default_query_exec_mode=") {
		// For the pools as a whole, so that the caller's own statements work too.
		config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	return o.openPools(ctx, PostgreSQL, link{bare: true}, func(writes bool) (*sql.DB, error) {
		if writes {
			return stdlib.OpenDB(*config, stdlib.OptionResetSession(dropIfReadOnly)), nil
		}
		return stdlib.OpenDB(*config), nil
	})
}

// dropIfReadOnly keeps a connection from being used again if it began while its database or
// role was set to be read-only. It would stay so after that has been reset.
func dropIfReadOnly(_ context.Context, conn *pgx.Conn) error {
	if conn.PgConn().ParameterStatus("default_transaction_read_only") == "on" {
		return driver.ErrBadConn
	}
	return nil
}

// needPath fails if a pooler has dropped the URL's search_path, as it can be told to.
func needPath(ctx context.Context, db querier, want string) error {
	var got string
	if err := db.QueryRowContext(ctx, "SELECT current_setting('search_path')").Scan(&got); err != nil || got == want {
		return err
	}
	return fmt.Errorf("%w: the URL asks for %s, but a pooler has left it at %s; use ALTER ROLE ... SET instead", ErrSearchPath, want, got)
}

func (o Options) sqliteSource(path string) (string, error) {
	looksLikeDSN := strings.Contains(path, "://") || strings.HasPrefix(path, "file:") ||
		strings.Contains(path, "host=") || strings.Contains(path, "dbname=")
	if path == "" || path == ":memory:" || looksLikeDSN {
		return "", errors.New("a database is named by the path of a SQLite file, or by a postgres:// URL")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}

	settings := url.Values{"_pragma": {"busy_timeout(30000)", "synchronous(FULL)", "foreign_keys(ON)"}, "_txlock": {"immediate"}}
	if o.NoMigrate {
		if _, err = os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%w: %w", ErrNotMigrated, err)
		}
	} else {
		settings.Add("_pragma", "journal_mode(WAL)") // which is kept in the file
		err = create(path)
	}
	if err != nil {
		return "", err
	}
	rooted := "/" + strings.TrimPrefix(filepath.ToSlash(path), "/") // C:/ too
	return (&url.URL{Scheme: "file", Path: rooted, RawQuery: settings.Encode()}).String(), nil
}

// creating keeps one Open from closing a new file after another has locked it:
// closing any descriptor drops all of a process's POSIX locks on the file.
var creating sync.Mutex

// create makes the file unless it exists. SQLite would make it readable by all, and
// it names registrants.
func create(path string) error {
	creating.Lock()
	defer creating.Unlock()
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	return file.Close()
}
