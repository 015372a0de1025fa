package sqlstore

import (
	"context"
	"database/sql"
	"errors"

	"github.com/idnvar/idnvar/policy"
)

// In returns a store that works inside tx, a transaction on the same database, so
// that the registry's rows and the ledger's commit or roll back together. Locks
// last until tx ends. An operation that fails undoes its own writes only, and
// leaves tx usable. So does one whose context ends, even while it waits for a lock,
// unless tx was begun with that context: then database/sql rolls tx back.
//
// On PostgreSQL, writes need the default isolation level; see [ErrIsolation]. On
// SQLite, a deferred transaction that has read before another's commit can no
// longer write; see [Retryable].
func (s *Store) In(tx *sql.Tx) policy.Store { return s.in(tx, nil) }

// InRead is [Store.In] for a transaction that was begun on [Store.ReadDB]. On SQLite it
// uses that pool's prepared statements, which spares a check a third of its work.
func (s *Store) InRead(tx *sql.Tx) policy.Store {
	reads, _ := s.session.(plainSession)
	return s.in(tx, reads.prepared)
}

func (s *Store) in(tx *sql.Tx, prepared map[string]*sql.Stmt) policy.Store {
	n := &nested{store: s, tx: plainSession{s.link.through(tx), prepared}}
	n.reader = s.over(outside{n})
	return n
}

// nested is a store whose writes are savepoints in the caller's transaction.
type nested struct {
	reader
	store *Store
	tx    plainSession
}

func (n *nested) Write(ctx context.Context, do func(policy.Tx) error) error {
	return n.savepoint(ctx, func(in session) error { return n.store.over(in).write(ctx, do) })
}

// savepoint runs do, and undoes what it did if it fails.
func (n *nested) savepoint(ctx context.Context, do func(session) error) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	in, err := n.begin(ctx)
	if err != nil {
		return err
	}
	kept := false
	defer func() {
		// The caller may yet commit, so this must run after a cancellation or a panic too.
		if endErr := n.end(ctx, kept); endErr != nil {
			err = unfinished(err, endErr)
		}
	}()
	err = do(in)
	kept = err == nil
	return err
}

// begin sets the savepoint, and returns the session for the statements under it.
func (n *nested) begin(ctx context.Context) (session, error) {
	const statement = "SAVEPOINT idnvar"
	ctx, release := withGrace(ctx)
	defer release()
	switch s := n.store; {
	case s.options.DisposableTx:
		return n.tx, n.tx.exec(ctx, statement)
	case s.dialect == SQLite:
		return uninterrupted{n.tx}, n.tx.exec(ctx, statement)
	case s.link.opaque:
		var pid int64
		if err := n.tx.db.QueryRowContext(ctx, "SELECT pg_backend_pid()").Scan(&pid); err != nil {
			return nil, err
		}
		cancel := func(ctx context.Context) error { return s.exec(ctx, "SELECT pg_cancel_backend($1)", pid) }
		return cancellable{n.tx, cancel}, n.tx.exec(ctx, statement)
	default:
		var finder connFinder
		cancel := func(ctx context.Context) error { return finder.conn.PgConn().CancelRequest(ctx) }
		return cancellable{n.tx, cancel}, n.tx.exec(ctx, statement, &finder)
	}
}

func (n *nested) end(ctx context.Context, keep bool) error {
	ctx, release := withGrace(ctx)
	defer release()
	if !keep {
		if err := n.tx.exec(ctx, "ROLLBACK TO idnvar"); err != nil {
			return err
		}
	}
	return n.tx.exec(ctx, "RELEASE idnvar")
}

// unfinished reports a savepoint that could not be ended. A refusal gives way to
// it, because a refusal promises that the transaction is still good.
func unfinished(err, endErr error) error {
	if policy.CodeOf(err) != "" {
		return endErr
	}
	return errors.Join(err, endErr)
}

// outside is the session of a nested store between its writes.
type outside struct{ n *nested }

func (o outside) exec(ctx context.Context, statement string, args ...any) error {
	return o.n.savepoint(ctx, func(in session) error { return in.exec(ctx, statement, args...) })
}

func (o outside) query(ctx context.Context, query string, args, targets []any, each func() error) error {
	read := func(in session) error { return in.query(ctx, query, args, targets, each) }
	switch s := o.n.store; {
	case s.options.DisposableTx || ctx.Done() == nil:
		return read(o.n.tx)
	case s.dialect == SQLite:
		return read(uninterrupted{o.n.tx})
	default: // a cancelled read, too, would abort the transaction
		return o.n.savepoint(ctx, read)
	}
}
