// Package dberror puts in plain words the failures of SQLite that an operator can mend.
package dberror

import (
	"errors"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

const diskFull = "the disk is probably full, or a quota has been reached"

// causes are by extended result code, or else by primary one.
var causes = map[int]string{
	sqlite3.SQLITE_READONLY_DIRECTORY: "its folder is read-only, and SQLite must make two files beside the database even to read it",
	sqlite3.SQLITE_READONLY:           "the file, or its -wal or -shm file, is read-only for this user",
	sqlite3.SQLITE_CANTOPEN:           "it cannot be opened: it must be a file, which this user may read, in a folder where this user may write",
	sqlite3.SQLITE_NOTADB:             "it is not a SQLite database",
	sqlite3.SQLITE_CORRUPT:            "the database is damaged: restore it from a backup",
	sqlite3.SQLITE_FULL:               diskFull,
	sqlite3.SQLITE_IOERR_WRITE:        diskFull,
	sqlite3.SQLITE_IOERR_SHMSIZE:      diskFull,
	sqlite3.SQLITE_IOERR_SHMOPEN:      diskFull,
}

type explained struct {
	cause string
	error
}

func (e explained) Error() string { return e.cause + " (SQLite: " + e.error.Error() + ")" }

func (e explained) Unwrap() error { return e.error }

// Explain leads err with its cause, if that is known and has not been given yet.
func Explain(err error) error {
	failure, ok := errors.AsType[*sqlite.Error](err)
	if _, done := errors.AsType[explained](err); done || !ok {
		return err
	}
	const primary = 0xff
	for _, code := range []int{failure.Code(), failure.Code() & primary} {
		if cause, known := causes[code]; known {
			return explained{cause, err}
		}
	}
	return err
}
