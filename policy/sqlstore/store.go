package sqlstore

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"

	"github.com/idnvar/idnvar/policy"
)

// A Store is a [policy.Store] in which each write is a transaction of its own. It
// is safe for concurrent use.
type Store struct {
	reader   // on the pool for reads
	db       *sql.DB
	options  Options
	link     link
	prepared map[string]*sql.Stmt // on db
	gathers  statements           // on the pool for reads
	owned    []io.Closer
	// turn, if not nil, queues this process's writers before they take a connection.
	turn chan struct{}
}

var _ policy.Store = (*Store)(nil)

// Options are the settings of a store. [Open] and [New] use the zero value.
type Options struct {
	// NoMigrate opens the database without changing it, so that a role which may
	// not create tables can use it. Tables that are absent or older than this
	// package are refused with [ErrNotMigrated].
	NoMigrate bool

	// ReadDB is a second pool, for reads, which then never queue behind writers
	// that wait for a lock. It must reach the same server in the same way, and not
	// a replica. It stays the caller's to close. Open makes one if it is nil.
	ReadDB *sql.DB

	// DisposableTx says that a transaction given to [Store.In] is rolled back
	// whenever an operation's context ends, as when it was begun with that context.
	// In need not then keep it usable, which on PostgreSQL costs each read a savepoint.
	DisposableTx bool
}

// New creates or upgrades the store's tables in db. It fails with
// [ErrNewerDatabase] if a later version has been there, and with [ErrSearchPath]
// if it is not clear which tables are meant. A SQLite pool should set a
// busy_timeout, and is as durable as its own settings make it.
//
// If db has a limit on open connections, the store's own writes leave a quarter of
// them to reads.
func New(ctx context.Context, db *sql.DB, dialect Dialect) (*Store, error) {
	return Options{}.New(ctx, db, dialect)
}

// New is like the function [New], with these options.
func (o Options) New(ctx context.Context, db *sql.DB, dialect Dialect) (*Store, error) {
	switch dialect {
	case SQLite:
		return o.store(ctx, db, dialect, link{})
	case PostgreSQL:
		found, err := probe(ctx, db)
		if err == nil {
			_, err = needsUTF8(ctx, found.through(db), false)
		}
		if err != nil {
			return nil, explain(err)
		}
		return o.store(ctx, db, dialect, found)
	}
	return nil, fmt.Errorf("%q is not a dialect: use %q or %q", dialect, SQLite, PostgreSQL)
}

func (o Options) store(ctx context.Context, db *sql.DB, dialect Dialect, l link) (*Store, error) {
	o.ReadDB = cmp.Or(o.ReadDB, db)
	s := &Store{reader: reader{dialect: dialect}, db: db, options: o, link: l}
	if err := s.prepareTables(ctx); err != nil {
		return nil, err
	}
	reads := plainSession{db: l.through(o.ReadDB)}
	if dialect == SQLite {
		// Its own way of waiting is to sleep and try again, with no fairness.
		s.turn = make(chan struct{}, 1)
		// Its driver keeps no statements, and parsing these takes longer than running them.
		queries := []string{sharingQuery}
		for _, shape := range commonShapes {
			queries = append(queries, shape.query(""))
		}
		var err error
		if s.prepared, err = s.prepare(ctx, db, append(queries, takeWriteLock, insertStatement(1), insertStatement(2))...); err == nil {
			reads.prepared, err = s.prepare(ctx, o.ReadDB, queries...)
		}
		if err != nil {
			return nil, errors.Join(err, s.Close())
		}
	} else if limit := db.Stats().MaxOpenConnections; limit > 1 && o.ReadDB == db {
		s.turn = make(chan struct{}, limit*3/4)
	}
	s.session = reads
	return s, nil
}

func (s *Store) prepare(ctx context.Context, db *sql.DB, texts ...string) (map[string]*sql.Stmt, error) {
	prepared := map[string]*sql.Stmt{}
	for _, text := range texts {
		stmt, err := db.PrepareContext(ctx, text)
		if err != nil {
			return nil, err
		}
		prepared[text], s.owned = stmt, append(s.owned, stmt)
	}
	return prepared, nil
}

// DB returns the pool, for the registry's own tables and transactions.
func (s *Store) DB() *sql.DB { return s.db }

// ReadDB returns the pool that the store reads from: [Options.ReadDB], or else the
// same as DB. Use it for your own reads, and for nothing that may wait for a lock.
func (s *Store) ReadDB() *sql.DB { return s.options.ReadDB }

// Dialect returns the kind of database.
func (s *Store) Dialect() Dialect { return s.dialect }

// Close releases the store's statements, and the pools that [Open] opened.
func (s *Store) Close() error { return errors.Join(s.gathers.Close(), closeAll(s.owned)) }

func closeAll(all []io.Closer) error {
	var errs []error
	for _, c := range all {
		errs = append(errs, c.Close())
	}
	return errors.Join(errs...)
}

// Write implements [policy.Store].
func (s *Store) Write(ctx context.Context, do func(policy.Tx) error) error {
	if s.turn != nil {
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
	run := func(in session) error { return s.over(in).write(ctx, do) }
	if s.link.pipelines() {
		return pipelined(ctx, s.db, run)
	}
	var options sql.TxOptions
	if s.dialect == PostgreSQL && !s.link.opaque {
		options.Isolation = sql.LevelReadCommitted // whatever the server's default
	}
	tx, err := s.db.BeginTx(ctx, &options)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it follows a commit, or an error that says more
	in := plainSession{s.link.through(tx), s.prepared}
	if s.link.opaque { // it may not pass on the options of a transaction either
		if err := in.exec(ctx, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED"); err != nil {
			return err
		}
	}
	if err := run(in); err != nil {
		return err
	}
	return tx.Commit()
}
