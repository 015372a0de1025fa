package sqlstore

import (
	"context"
	"database/sql"

	"github.com/idnvar/idnvar/internal/migrate"
)

// A session runs statements, on a pool or in a transaction.
type session interface {
	// exec may leave the statement, and its error, to a later call or the commit.
	exec(ctx context.Context, statement string, args ...any) error
	// query scans each row into targets, and then calls each.
	query(ctx context.Context, query string, args, targets []any, each func() error) error
}

type querier = migrate.Querier

// A plainSession goes through database/sql.
type plainSession struct {
	db       querier
	prepared map[string]*sql.Stmt // by their text; from the pool that db is or belongs to
}

func (s plainSession) statement(ctx context.Context, text string) *sql.Stmt {
	stmt := s.prepared[text]
	if tx, ok := s.db.(*sql.Tx); ok && stmt != nil {
		return tx.StmtContext(ctx, stmt)
	}
	return stmt
}

func (s plainSession) exec(ctx context.Context, statement string, args ...any) (err error) {
	if stmt := s.statement(ctx, statement); stmt != nil {
		_, err = stmt.ExecContext(ctx, args...)
	} else {
		_, err = s.db.ExecContext(ctx, statement, args...)
	}
	return explain(err)
}

func (s plainSession) query(ctx context.Context, query string, args, targets []any, each func() error) (err error) {
	var rows *sql.Rows
	if stmt := s.statement(ctx, query); stmt != nil {
		rows, err = stmt.QueryContext(ctx, args...)
	} else {
		rows, err = s.db.QueryContext(ctx, query, args...)
	}
	if err != nil {
		return explain(err)
	}
	return scan(rows, targets, each)
}

func scan(rows *sql.Rows, targets []any, each func() error) error {
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := each(); err != nil {
			return err
		}
	}
	return explain(rows.Err())
}
