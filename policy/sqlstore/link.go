package sqlstore

// Two things may stand between a store and PostgreSQL. A wrapper around the driver,
// for tracing, hides pgx's connection. A pooler such as PgBouncer gives each
// transaction another connection, which lacks the statements that pgx has prepared,
// or has another client's under the same names.

import (
	"context"
	"database/sql"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
)

// A link is what a store has found out about its way to PostgreSQL.
type link struct {
	bare       bool // the pool's connections are pgx's own, whatever its Driver method says
	opaque     bool // a wrapper keeps pgx's options, such as a connFinder, from reaching it
	unprepared bool // each statement must tell pgx not to prepare it
}

// A connFinder, as the first argument of a statement, is shown the connection that
// runs it. That works in a *sql.Tx and through most wrappers, as Conn.Raw does not.
type connFinder struct{ conn *pgx.Conn }

// RewriteQuery implements [pgx.QueryRewriter].
func (f *connFinder) RewriteQuery(_ context.Context, conn *pgx.Conn, query string, args []any) (string, []any, error) {
	f.conn = conn
	return query, args, nil
}

// probe knows a pooler by the process ID that it makes up for its client.
func probe(ctx context.Context, db *sql.DB) (link, error) {
	conn, err := db.Conn(ctx)
	if err != nil {
		return link{}, err
	}
	defer conn.Close()
	var finder connFinder
	var pid uint32
	err = conn.QueryRowContext(ctx, "SELECT pg_backend_pid()", &finder, pgx.QueryExecModeExec).Scan(&pid)
	if finder.conn == nil {
		return link{opaque: true}, conn.PingContext(ctx)
	}
	if err != nil {
		return link{}, err
	}
	mode := finder.conn.Config().DefaultQueryExecMode
	needsSession := mode == pgx.QueryExecModeCacheStatement || mode == pgx.QueryExecModeDescribeExec
	found := link{unprepared: needsSession && pid != finder.conn.PgConn().PID()}
	err = conn.Raw(func(raw any) error {
		_, found.bare = raw.(*stdlib.Conn)
		return nil
	})
	return found, err
}

// pipelines reports whether statements can go in batches, which take no options.
func (l link) pipelines() bool { return l.bare && !l.unprepared }

// through returns q as statements must use it.
func (l link) through(q querier) querier {
	if l.unprepared {
		return unprepared{q}
	}
	return q
}

// An unprepared querier leaves no statement behind in the session.
type unprepared struct{ q querier }

func (unprepared) with(args []any) []any { return append([]any{pgx.QueryExecModeExec}, args...) }

func (u unprepared) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	return u.q.ExecContext(ctx, query, u.with(args)...)
}

func (u unprepared) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	return u.q.QueryContext(ctx, query, u.with(args)...)
}

func (u unprepared) QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row {
	return u.q.QueryRowContext(ctx, query, u.with(args)...)
}
