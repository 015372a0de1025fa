package sqlstore

import (
	"context"
	"database/sql"
	"errors"

	"github.com/jackc/pgx/v5/stdlib"

	"github.com/idnvar/idnvar/policy"
)

// A Store is a [policy.Store] in which each write is a transaction of its own. It
// is safe for concurrent use.
type Store struct {
	reader
	db       *sql.DB
	ownsDB   bool
	prepared map[string]*sql.Stmt
	// turn queues this process's writers on SQLite, whose own way of waiting is to
	// sleep and try again, with no fairness.
	turn chan struct{}
}

var _ policy.Store = (*Store)(nil)

// New creates or upgrades the store's tables in db. It fails with
// [ErrNewerDatabase] if a later version has been there. A SQLite pool should set a
// busy_timeout, and is as durable as its own settings make it.
func New(ctx context.Context, db *sql.DB, dialect Dialect) (*Store, error) {
	if err := migrate(ctx, db, dialect); err != nil {
		return nil, err
	}
	prepared := map[string]*sql.Stmt{}
	s := &Store{reader: reader{plainSession{db, prepared}, dialect}, db: db, prepared: prepared, turn: make(chan struct{}, 1)}
	if dialect == SQLite {
		// Its driver keeps no statements, and parsing these takes longer than running them.
		for _, text := range []string{sharingQuery, takeWriteLock, insertStatement(1), insertStatement(2)} {
			stmt, err := db.PrepareContext(ctx, text)
			if err != nil {
				return nil, errors.Join(err, s.Close())
			}
			prepared[text] = stmt
		}
	}
	return s, nil
}

// DB returns the pool, for the registry's own tables and transactions.
func (s *Store) DB() *sql.DB { return s.db }

// Dialect returns the kind of database.
func (s *Store) Dialect() Dialect { return s.dialect }

// Close releases the store's statements, and the pool too if [Open] opened it.
func (s *Store) Close() error {
	var errs []error
	for _, stmt := range s.prepared {
		errs = append(errs, stmt.Close())
	}
	if s.ownsDB {
		errs = append(errs, s.db.Close())
	}
	return errors.Join(errs...)
}

// Write implements [policy.Store].
func (s *Store) Write(ctx context.Context, do func(policy.Tx) error) error {
	if s.dialect == SQLite {
		select {
		case s.turn <- struct{}{}:
			defer func() { <-s.turn }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	const attempts = 4
	for attempt := 1; ; attempt++ {
		if err := s.transact(ctx, do); attempt == attempts || sqlState(err) != deadlockDetected {
			return err
		}
	}
}

func (s *Store) transact(ctx context.Context, do func(policy.Tx) error) error {
	run := func(in session) error { return reader{in, s.dialect}.write(ctx, do) }
	if _, ok := s.db.Driver().(*stdlib.Driver); ok {
		return pipelined(ctx, s.db, run)
	}
	var options sql.TxOptions
	if s.dialect == PostgreSQL { // behind a wrapper, such as one for tracing
		options.Isolation = sql.LevelReadCommitted // whatever the server's default
	}
	tx, err := s.db.BeginTx(ctx, &options)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it follows a commit, or an error that says more
	if err := run(plainSession{tx, s.prepared}); err != nil {
		return err
	}
	return tx.Commit()
}

// In returns a store that works inside tx, a transaction on the same database, so
// that the registry's rows and the ledger's commit or roll back together. Locks
// last until tx ends. An operation that fails undoes its own writes only, and
// leaves tx usable.
//
// On PostgreSQL, writes need the default isolation level; see [ErrIsolation]. On
// SQLite, a deferred transaction that has read before another's commit can no
// longer write; see [Retryable].
func (s *Store) In(tx *sql.Tx) policy.Store {
	return nested{reader{plainSession{db: tx}, s.dialect}}
}

// nested is a store whose writes are savepoints in the caller's transaction.
type nested struct{ reader }

func (n nested) Write(ctx context.Context, do func(policy.Tx) error) (err error) {
	if err := n.exec(ctx, "SAVEPOINT idnvar"); err != nil {
		return err
	}
	kept := false
	defer func() {
		// The caller may yet commit, so this must run after a cancellation or a panic too.
		end := "ROLLBACK TO idnvar; RELEASE idnvar"
		if kept {
			end = "RELEASE idnvar"
		}
		if endErr := n.exec(context.WithoutCancel(ctx), end); endErr != nil {
			err = unfinished(err, endErr)
		}
	}()
	err = n.write(ctx, do)
	kept = err == nil
	return err
}

// unfinished reports a savepoint that could not be ended. A refusal gives way to
// it, because a refusal promises that the transaction is still good.
func unfinished(err, endErr error) error {
	if policy.CodeOf(err) != "" {
		return endErr
	}
	return errors.Join(err, endErr)
}
