package sqlstore

// On PostgreSQL a create costs mostly round trips. The store's own transactions
// therefore hold back every statement that returns no rows, and send it with the
// next one that does or with the commit. A create is then two trips, not four:
// BEGIN with the lock, and INSERT with COMMIT.

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
)

// A pipeline is a session in a transaction on one connection.
type pipeline struct {
	conn   *pgx.Conn
	held   *pgx.Batch
	failed error // after which PostgreSQL would answer COMMIT by rolling back
}

// pipelined runs do in a transaction and commits it. The connections must be pgx's own.
func pipelined(ctx context.Context, db *sql.DB, do func(session) error) error {
	return onBare(ctx, db, func(conn *pgx.Conn) (fit bool, err error) {
		p := pipeline{conn: conn, held: &pgx.Batch{}}
		p.held.Queue("BEGIN ISOLATION LEVEL READ COMMITTED") // whatever the server's default
		if err = do(&p); err == nil {
			p.held.Queue("COMMIT")
			err = p.send(ctx)
		}
		return err == nil || p.rollBack(ctx), err
	})
}

// onBare lends a connection of pgx's own to use, which says whether it is fit to be used again.
func onBare(ctx context.Context, db *sql.DB, use func(*pgx.Conn) (fit bool, err error)) error {
	conn, err := db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	var outcome error
	err = conn.Raw(func(raw any) error {
		bare, ok := raw.(*stdlib.Conn)
		if !ok {
			return fmt.Errorf("the pool's connections were pgx's own when the store was made, but one is now a %T", raw)
		}
		var fit bool
		if fit, outcome = use(bare.Conn()); !fit {
			return driver.ErrBadConn // which keeps the connection out of the pool
		}
		return nil
	})
	if outcome != nil {
		return outcome
	}
	return err
}

func (p *pipeline) exec(_ context.Context, statement string, args ...any) error {
	p.held.Queue(statement, args...)
	return p.failed
}

func (p *pipeline) query(ctx context.Context, query string, args, targets []any, each func() error) error {
	p.held.Queue(query, args...).Query(func(rows pgx.Rows) error {
		_, err := pgx.ForEachRow(rows, targets, each)
		return err
	})
	return p.send(ctx)
}

func (p *pipeline) send(ctx context.Context) error {
	if p.failed == nil {
		p.failed = explain(p.conn.SendBatch(ctx, p.held).Close())
	}
	p.held = &pgx.Batch{}
	return p.failed
}

// rollBack reports whether the connection is fit for use again.
func (p *pipeline) rollBack(ctx context.Context) bool {
	const idle = 'I'
	if !p.conn.IsClosed() && p.conn.PgConn().TxStatus() == idle {
		return true
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	_, err := p.conn.Exec(ctx, "ROLLBACK")
	return err == nil
}
