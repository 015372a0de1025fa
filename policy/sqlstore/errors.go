package sqlstore

import (
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5/pgconn"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/idnvar/idnvar/internal/dberror"
	"github.com/idnvar/idnvar/internal/migrate"
	"github.com/idnvar/idnvar/policy"
)

// ErrIsolation refuses a write in a PostgreSQL transaction above READ COMMITTED.
// Such a transaction reads from a snapshot that is older than its locks, and would
// miss a related name that was registered in between.
var ErrIsolation = errors.New("on PostgreSQL a ledger can write only in a READ COMMITTED transaction")

// ErrNewerDatabase means that a later version of this package has changed the
// database, in ways that this one cannot know.
var ErrNewerDatabase = errors.New("the database is from a newer version of idnvar")

// ErrNotMigrated means that the tables are absent or older than this package, and
// that [Options.NoMigrate] forbids doing anything about it.
var ErrNotMigrated = migrate.ErrNotMigrated

// ErrSearchPath means that PostgreSQL's search_path leads to two ledgers, or past
// the one that exists, or no longer to the one that the store opened. To go on could
// give a name out twice.
var ErrSearchPath = migrate.ErrSearchPath

// The SQLSTATE codes of PostgreSQL, and the one that idnvar_lock raises.
const (
	protocolViolation    = "08P01"
	negativeOffset       = "2201X"
	untranslatable       = "22P05"
	unknownStatement     = "26000"
	duplicateStatement   = "42P05"
	queryCanceled        = "57014"
	uniqueViolation      = "23505"
	serializationFailure = "40001"
	deadlockDetected     = "40P01"
	wrongIsolation       = "ID001"
)

// Retryable reports whether err says only that a transaction lost to another: a
// deadlock on PostgreSQL, or a busy database or a stale snapshot on SQLite. Roll
// the transaction back and run it again.
func Retryable(err error) bool {
	const primaryCode = 0xff
	state := sqlState(err)
	return state == deadlockDetected || state == serializationFailure || sqliteCode(err)&primaryCode == sqlite3.SQLITE_BUSY
}

// explain gives a driver's error the meaning that it has for a ledger.
func explain(err error) error {
	switch state := sqlState(err); {
	case state == wrongIsolation:
		return ErrIsolation
	case state == negativeOffset: // see guard
		return fmt.Errorf("%w: it no longer leads to the ledger's tables that were opened", ErrSearchPath)
	case state == unknownStatement, state == duplicateStatement:
		return fmt.Errorf("%w; behind a pooler, put default_query_exec_mode=exec in the URL", err)
	case state == protocolViolation && errors.As(err, new(*pgconn.ConnectError)):
		return fmt.Errorf("%w; if this is a pooler that does not pass a setting on, take that out of the URL and use ALTER ROLE ... SET", err)
	case state == uniqueViolation, sqliteCode(err) == sqlite3.SQLITE_CONSTRAINT_UNIQUE:
		return fmt.Errorf("%w: %w", policy.ErrDuplicate, err)
	}
	return dberror.Explain(err)
}

func sqlState(err error) string {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		return e.Code
	}
	return ""
}

func sqliteCode(err error) int {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		return e.Code()
	}
	return 0
}
