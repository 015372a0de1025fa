package sqlstore

import (
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5/pgconn"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/idnvar/idnvar/policy"
)

// ErrIsolation refuses a write in a PostgreSQL transaction above READ COMMITTED.
// Such a transaction reads from a snapshot that is older than its locks, and would
// miss a related name that was registered in between.
var ErrIsolation = errors.New("on PostgreSQL a ledger can write only in a READ COMMITTED transaction")

// The SQLSTATE codes of PostgreSQL, and the one that idnvar_lock raises.
const (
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
	case state == uniqueViolation, sqliteCode(err) == sqlite3.SQLITE_CONSTRAINT_UNIQUE:
		return fmt.Errorf("%w: %w", policy.ErrDuplicate, err)
	}
	return err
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
